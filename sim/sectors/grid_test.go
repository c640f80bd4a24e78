package sectors_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"strconv"
	"testing"

	"github.com/paulmach/orb"

	"atmsim/internal/sphere"
	"atmsim/internal/testenv"
	"atmsim/sim"
	"atmsim/sim/sectors"
	"atmsim/traffic"
	"atmsim/traffic/unit"
)

const (
	noon  unit.Time = 1784289600 // 2026-07-17
	floor           = 195 * unit.FL
)

func grid(tb testing.TB, size unit.Degrees) *sectors.Grid {
	tb.Helper()
	g, err := sectors.NewGrid(size)
	testenv.Check(tb, err)
	return g
}

// flight joins positions by legs of ten minutes, at FL350.
func flight(id string, start unit.Time, route ...orb.Point) traffic.Flight {
	f := traffic.Flight{ID: id}
	for i, pos := range route {
		f.Points = append(f.Points, traffic.Point{Time: start + unit.Time(600*i), Pos: pos, Alt: 35000})
	}
	return f
}

// wander makes a flight that turns, climbs and descends at random near a place.
func wander(rng *rand.Rand, id int, near orb.Point, legNM float64) traffic.Flight {
	f := traffic.Flight{ID: strconv.Itoa(id)}
	at, when := sphere.FromLonLat(near), noon+unit.Time(7200*rng.Float64())
	for range 2 + rng.IntN(5) {
		at = at.Step(sphere.Vec{X: rng.NormFloat64(), Y: rng.NormFloat64(), Z: rng.NormFloat64()}, legNM*rng.Float64()).Surface()
		when += unit.Time(5 + 600*rng.Float64())
		f.Points = append(f.Points, traffic.Point{Time: when, Pos: at.LonLat(), Alt: unit.Feet(15000 + 20000*rng.Float64())})
	}
	return f
}

func plainCell(size float64) func(traffic.Point) []string {
	return func(p traffic.Point) []string {
		if p.Alt < floor {
			return nil
		}
		lon, lat := math.Floor(p.Pos.Lon()/size)*size, math.Floor(p.Pos.Lat()/size)*size
		return []string{fmt.Sprint(orb.Point{lon + 0, lat + 0})}
	}
}

func TestGridMatchesPlainCount(t *testing.T) {
	places := map[string]orb.Point{
		"France": {2, 47}, "zero": {0, 0}, "date line": {180, -40}, "north pole": {0, 90}, "south pole": {30, -89},
	}
	for name, near := range places {
		for _, c := range []struct{ size, legNM float64 }{{0.5, 30}, {1, 100}, {2, 400}, {30, 3000}} {
			t.Run(fmt.Sprint(name, c.size), func(t *testing.T) {
				rng := rand.New(rand.NewPCG(7, uint64(c.legNM)))
				day, plain := &sim.Result{}, newPlainCount(2, plainCell(c.size))
				for id := range 40 {
					f := wander(rng, id, near, c.legNM)
					day.Flown = append(day.Flown, f)
					plain.follow(f, f.Period())
				}
				g := grid(t, unit.Degrees(c.size))
				areas, loads := g.Count(day, nil, floor, sectors.Options{Workers: 1})
				corners := map[string]string{}
				for _, area := range areas {
					corners[area.Code] = fmt.Sprint(area.Volumes[0].Shape.Bound().Min)
					if !g.Has(area.Code) {
						t.Errorf("the grid disowns its cell %s", area.Code)
					}
				}
				for i := range loads {
					loads[i].Sector = corners[loads[i].Sector]
				}
				if plain.check(t, loads) < 40 {
					t.Error("too few entries for a fair test")
				}
			})
		}
	}
}

func TestGridRoutesOnItsLines(t *testing.T) {
	for name, c := range map[string]struct {
		route []orb.Point
		want  map[string]int
	}{
		"along a meridian":        {[]orb.Point{{2, 46}, {2, 48}}, map[string]int{"N46E002": 1, "N47E002": 1}},
		"along the equator":       {[]orb.Point{{1, 0}, {-1, 0}}, map[string]int{"N00E000": 1, "N00W001": 1}},
		"bulging north":           {[]orb.Point{{0, 47}, {2, 47}}, map[string]int{"N47E000": 1, "N47E001": 1}},
		"bulging south":           {[]orb.Point{{0, -47}, {2, -47}}, map[string]int{"S48E000": 1, "S48E001": 1}},
		"through a corner":        {[]orb.Point{{-0.5, -0.5}, {0.5, 0.5}}, map[string]int{"S01W001": 1, "N00E000": 1}},
		"touching an edge":        {[]orb.Point{{1.5, 40.5}, {2, 40.5}, {1.5, 40.6}}, map[string]int{"N40E001": 1}},
		"over the pole":           {[]orb.Point{{10.5, 89.5}, {-169.5, 89.5}}, map[string]int{"N89E010": 1, "N89W170": 1}},
		"from the pole":           {[]orb.Point{{0, -90}, {100.5, -89.5}}, map[string]int{"S90E100": 1}},
		"stopping on 180 degrees": {[]orb.Point{{179.5, 5.5}, {180, 5.5}, {-179.5, 5.5}}, map[string]int{"N05E179": 1, "N05W180": 1}},
		"hovering":                {[]orb.Point{{3, 3}, {3, 3}}, map[string]int{"N03E003": 1}},
	} {
		_, loads := grid(t, 1).Count(&sim.Result{Flown: []traffic.Flight{flight("a", noon, c.route...)}}, nil, floor, sectors.Options{})
		got := map[string]int{}
		for _, l := range loads {
			got[l.Sector] += l.Entries
		}
		if !reflect.DeepEqual(got, c.want) {
			t.Errorf("%s: entries %v, want %v", name, got, c.want)
		}
	}
}

func TestGridSizesAndNames(t *testing.T) {
	for _, size := range []float64{0, -1, 0.05, 0.7, 4, 45, math.NaN()} {
		if _, err := sectors.NewGrid(unit.Degrees(size)); err == nil {
			t.Errorf("size %v was accepted", size)
		}
	}
	for code, want := range map[string]bool{
		"N47E002": true, "S09.5W120": true, "N47.3E002": false, "N47E2": false, "N90E000": false, "N47E999": false, "LFBB": false, "": false,
	} {
		if grid(t, 0.5).Has(code) != want {
			t.Errorf("Has(%q) is not %v", code, want)
		}
	}
}
