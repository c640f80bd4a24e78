package invent_test

import (
	"context"
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/paulmach/orb"

	"atmsim/internal/testenv"
	"atmsim/internal/testflight"
	"atmsim/sim/capacity"
	"atmsim/sim/capacity/invent"
	"atmsim/traffic"
	"atmsim/traffic/airspace"
	"atmsim/traffic/unit"
)

const floor = 100 * unit.FL

// star is far from convex, has a hole, and loses a square up to FL200.
func star(centre orb.Point) []airspace.Area {
	var outline orb.Ring
	for i := range 15 {
		sin, cos := math.Sincos(float64(i%14) * math.Pi / 7)
		reach := 2.2 - float64(i%2)
		outline = append(outline, orb.Point{centre[0] + reach*sin, centre[1] + reach*cos})
	}
	square := func(shift float64) orb.Ring {
		return orb.Point{centre[0] + shift, centre[1]}.Bound().Pad(0.2).ToRing()
	}
	return []airspace.Area{{Code: "STAR", Volumes: []airspace.Volume{
		{Shape: orb.MultiPolygon{{outline, square(-0.5)}}, Ceiling: 50000},
		{Shape: orb.MultiPolygon{{square(0.5)}}, Ceiling: 20000, Subtract: true},
	}}}
}

func TestSectorsFillTheRegionOnceAndEvenly(t *testing.T) {
	for i, n := range []int{1, 2, 7, 12, 20} {
		place := testflight.Everywhere[i%3]
		flights, areas := place.Swarm(uint64(n), 500, 4*unit.Hour), star(place.Centre)
		if i%2 == 0 {
			areas[0].Volumes = areas[0].Volumes[:1]
		}
		centre, err := invent.Centre(t.Context(), flights, areas, floor, n)
		if err != nil || len(centre.Sectors) != n || !invent.Made(centre.Sectors[0]) || invent.Made(areas[0]) {
			t.Fatalf("%d sectors: got %d, %v", n, len(centre.Sectors), err)
		}
		var sectors []*airspace.Region
		for _, area := range centre.Sectors {
			sectors = append(sectors, airspace.NewRegion(area))
		}
		rng, region := rand.New(rand.NewPCG(1, 0)), airspace.NewRegion(areas...)
		for range 3000 {
			pos := orb.Point{math.Remainder(place.Centre[0]+5*rng.Float64()-2.5, 360), place.Centre[1] + 5*rng.Float64() - 2.5}
			alt, holders, want := unit.Feet(rng.IntN(550)*100), 0, 0
			for _, sector := range sectors {
				if sector.Contains(pos, alt) {
					holders++
				}
			}
			if alt >= floor && region.Contains(pos, alt) {
				want = 1
			}
			if holders != want {
				t.Fatalf("%d sectors: %d hold %v at %v ft, want %d", n, holders, pos, alt, want)
			}
		}
		if loads := loadsOf(t, flights, centre); len(loads) != n || slices.Max(loads) > 2*slices.Min(loads) {
			t.Errorf("%d sectors hold %v flights", n, loads)
		}
		if err := capacity.Check(centre, capacity.Options{Auto: true, Positions: 1}); err != nil {
			t.Errorf("%d sectors: %v", n, err)
		}
	}
}

func loadsOf(t *testing.T, flights []traffic.Flight, centre capacity.Centre) (loads []int) {
	plan, err := capacity.Plan(t.Context(), flights, centre, capacity.Options{})
	testenv.Check(t, err)
	for i, e := range plan.Entries {
		if i == 0 || e.Sector != plan.Entries[i-1].Sector {
			loads = append(loads, 0)
		}
		loads[len(loads)-1]++
	}
	return loads
}

func TestTrafficOnOneLevelIsCutSideBySide(t *testing.T) {
	for _, place := range testflight.Everywhere[:3] {
		flights := place.Swarm(1, 300, unit.Hour)
		for _, f := range flights {
			for i := range f.Points {
				f.Points[i].Alt = 35000
			}
		}
		centre, err := invent.Centre(t.Context(), flights, nil, floor, 6)
		testenv.Check(t, err)
		if loads := loadsOf(t, flights, centre); len(loads) != 6 || 2*slices.Max(loads) > 3*slices.Min(loads) || centre.Sectors[5].Code != "F1" {
			t.Errorf("%s: the sectors hold %v flights", place.Name, loads)
		}
		if box := centre.Sectors[0].Volumes[0].Shape.Bound(); box.Max[0]-box.Min[0] > 10 {
			t.Errorf("%s: a sector spans %v", place.Name, box)
		}
	}
}

func TestCentreRefuses(t *testing.T) {
	flights := testflight.France.Swarm(1, 1, unit.Hour)
	for _, c := range []struct {
		floor unit.Feet
		n     int
		want  string
	}{{floor, 0, "want 1 to"}, {unit.Feet(math.NaN()), 3, "the floor"}, {60000, 3, "none of the 1 flights"}, {floor, 200, "too thin"}} {
		if _, err := invent.Centre(t.Context(), flights, nil, c.floor, c.n); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
}

func ExampleCentre() {
	var flights []traffic.Flight
	for i := range 100 { // eastbound, side by side, on two levels
		lat, alt := 45+float64(i)/50, unit.Feet(33000+i%2*4000)
		flights = append(flights, traffic.Flight{ID: fmt.Sprint(i), Points: []traffic.Point{
			{Time: unit.Time(60 * i), Pos: orb.Point{1, lat}, Alt: alt}, {Time: unit.Time(60*i + 900), Pos: orb.Point{4, lat}, Alt: alt},
		}})
	}
	centre, err := invent.Centre(context.Background(), flights, []airspace.Area{airspace.France()}, 195*unit.FL, 4)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(centre.Sectors[0].Name)
	fmt.Println(centre.Groups[len(centre.Groups)-1])
	// Output:
	// Invented sector A1
	// {ALL [A1 A2 B1 B2]}
}
