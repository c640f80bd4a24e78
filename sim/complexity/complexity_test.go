package complexity

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/paulmach/orb"

	"atmsim/internal/sphere"
	"atmsim/internal/testenv"
	"atmsim/scenarios"
	"atmsim/traffic"
	"atmsim/traffic/airspace"
	"atmsim/traffic/input"
	"atmsim/traffic/unit"
)

const noon unit.Time = 1784289600

func measure(tb testing.TB, flights []traffic.Flight, opts Options) []Score {
	tb.Helper()
	scores, err := Measure(tb.Context(), flights, opts)
	testenv.Check(tb, err)
	return scores
}

func straight(id string, start unit.Time, took unit.Seconds, from, to orb.Point, low, high unit.Feet) traffic.Flight {
	return traffic.Flight{ID: id, Points: []traffic.Point{{Time: start, Pos: from, Alt: low}, {Time: start.Add(took), Pos: to, Alt: high}}}
}

// crowd returns straight flights through two degrees square, over two hours.
func crowd(seed uint64, n int, at orb.Point) (flights []traffic.Flight) {
	rng := rand.New(rand.NewPCG(seed, 0))
	for i := range n {
		angle, aside := 2*math.Pi*rng.Float64(), rng.Float64()-0.5
		end := func(way float64) orb.Point {
			return orb.Point{math.Remainder(at[0]+way*math.Cos(angle)+aside, 360), at[1] + way*math.Sin(angle)}
		}
		level := unit.Feet(30+rng.IntN(6)) * 1000
		f := straight(fmt.Sprint(i), noon+unit.Time(rng.IntN(7200)), 1, end(-1), end(1), level, level+[]unit.Feet{0, 0, 2000, 12000, -14000}[rng.IntN(5)])
		f.Points[1].Time = f.Points[0].Time + unit.Time(3600*float64(f.Length())/(380+100*rng.Float64()))
		flights = append(flights, f)
	}
	return flights
}

// plainCount follows the definition: it notes where each flight is four times a second,
// and sums (Σt)² − Σt² over each cell and hour of each of twelve grids.
func plainCount(flights []traffic.Flight, floor unit.Feet) Score {
	const tick = 0.25
	s := newSpace(flights, Options{})
	type cell struct{ grid, x, y, z, hour int }
	hours := map[cell]map[int]float64{}
	var total sums
	track, knots, phase := make([]float64, len(flights)), make([]float64, len(flights)), make([]float64, len(flights))
	for i, f := range flights {
		x0, y0 := s.project(sphere.FromLonLat(f.Points[0].Pos))
		x1, y1 := s.project(sphere.FromLonLat(f.Points[1].Pos))
		took := float64(f.Period().Duration())
		track[i], knots[i] = math.Atan2(y1-y0, x1-x0)*180/math.Pi, float64(f.Length())*3600/took
		phase[i] = min(max(math.Trunc(float64(f.Points[1].Alt-f.Points[0].Alt)*60/took/500), -1), 1)
		blocks := map[cell]float64{}
		for t := f.Period().Start + tick/2; t < f.Period().End; t += tick {
			if p := f.At(t); p.Alt >= floor {
				x, y := s.project(sphere.FromLonLat(p.Pos))
				blocks[cell{0, int(x), int(y), int(p.Alt/1000 + 0.5), int(t / 3600)}] += tick / 3600
				total.flight += tick / 3600
			}
		}
		for b, spent := range blocks {
			for grid := range 12 {
				c := cell{grid, (b.x + grid%2) / 2, (b.y + grid/2%2) / 2, (b.z + grid/4) / 3, b.hour}
				if hours[c] == nil {
					hours[c] = map[int]float64{}
				}
				hours[c][i] += spent
			}
		}
	}
	for _, inside := range hours {
		var sum, squares float64
		for i, ti := range inside {
			sum, squares = sum+ti, squares+ti*ti
			for j, tj := range inside {
				share := ti * tj / 12
				total.vertical += share * float64(bit(phase[i] != phase[j]))
				total.horizontal += share * float64(bit(math.Abs(math.Remainder(track[i]-track[j], 360)) > 20))
				total.speed += share * float64(bit(math.Abs(knots[i]-knots[j]) > 35))
			}
		}
		total.any += (sum*sum - squares) / 12
	}
	return total.score("", 0)
}

func near(got, want, share float64) bool { return math.Abs(got-want) <= share*math.Abs(want) }

func TestScoreEqualsAPlainCount(t *testing.T) {
	for seed, at := range []orb.Point{{2, 46}, {179.8, -17}, {-40, 70}} {
		flights := crowd(uint64(seed), 25, at)
		got, want := measure(t, flights, Options{Floor: 19500})[0], plainCount(flights, 19500)
		for _, pair := range [][2]float64{
			{got.FlightHours, want.FlightHours}, {got.Density, want.Density}, {got.Score, want.Score},
			{got.Vertical, want.Vertical}, {got.Horizontal, want.Horizontal}, {got.Speed, want.Speed},
		} {
			if pair[1] == 0 || !near(pair[0], pair[1], 0.005) {
				t.Fatalf("at %v: got %+v, want %+v", at, got, want)
			}
		}
	}
}

// At 480 kt a cell takes 1/24 h, so two flights on one line see each other for 2.5 minutes an hour.
func TestTwoFlightsByHand(t *testing.T) {
	south, north := orb.Point{0.1, 42}, orb.Point{0.1, 48}
	first := straight("1", noon, 2700, south, north, 35000, 35000)
	for name, c := range map[string]struct {
		second         traffic.Flight
		density, score float64
	}{
		"in trail":             {first.Shifted(600), 2.5, 0},
		"head on":              {straight("2", noon, 2700, north, south, 35000, 35000), 2.5, 2.5},
		"head on, one level":   {straight("2", noon, 2700, north, south, 36000, 36000), 2.5 * 2 / 3, 2.5 * 2 / 3},
		"head on, three above": {straight("2", noon, 2700, north, south, 38000, 38000), 0, 0},
		"in another hour":      {first.Shifted(3600), 0, 0},
	} {
		got := measure(t, []traffic.Flight{first, c.second}, Options{})[0]
		if !near(got.Density, c.density, 0.03) || !near(got.Score, c.score, 0.03) {
			t.Errorf("%s: got %+v, want a density of %v and a score of %v", name, got, c.density, c.score)
		}
	}
}

func TestScoreDoublesWithTheTraffic(t *testing.T) {
	flights := crowd(1, 1200, orb.Point{2, 46})
	half, whole := measure(t, flights[:600], Options{})[0], measure(t, flights, Options{})[0]
	if !near(whole.Score, 2*half.Score, 0.1) {
		t.Errorf("the score goes from %v to %v", half.Score, whole.Score)
	}
}

func TestSectorsAndHoursAddUpToTheRegion(t *testing.T) {
	box := orb.Bound{Min: orb.Point{1, 44}, Max: orb.Point{3, 46}}
	opts := Options{
		Region: airspace.NewRegion(airspace.Area{Code: "R", Volumes: []airspace.Volume{{Shape: orb.MultiPolygon{box.ToPolygon()}, Ceiling: 50000}}}),
		Sectors: func(codes []string, _ orb.Point, alt unit.Feet) []string {
			return append(codes, map[bool]string{true: "LOW", false: "HIGH"}[alt < 32500])
		},
	}
	flights := crowd(2, 200, orb.Point{2, 46})
	scores := measure(t, flights, opts)
	minutes := map[[2]bool]float64{}
	for _, s := range scores {
		minutes[[2]bool{s.Sector == "", s.Hour == 0}] += s.Score * s.FlightHours
	}
	for _, sum := range minutes {
		if len(minutes) != 4 || sum == 0 || !near(sum, scores[0].Score*scores[0].FlightHours, 1e-9) {
			t.Fatalf("the minutes of interaction differ: %v", minutes)
		}
	}
	if all := measure(t, flights, Options{})[0]; !near(scores[0].FlightHours, all.FlightHours/2, 0.15) {
		t.Errorf("half of the square holds %v of %v flight-hours", scores[0].FlightHours, all.FlightHours)
	}
}

func BenchmarkBuiltInDay(b *testing.B) {
	flights, opts := scenarios.FrenchDay(1), Options{Region: airspace.NewRegion(airspace.France()), Floor: 19500}
	for b.Loop() {
		b.ReportMetric(measure(b, flights, opts)[0].Score, "score")
	}
}

func BenchmarkFiledDay(b *testing.B) {
	path := testenv.Shared(b, "data/france-filed.csv.gz")
	day, err := input.Read(b.Context(), []traffic.Source{{Name: path, Path: path}}, input.Options{})
	testenv.Check(b, err)
	opts := Options{Region: airspace.NewRegion(airspace.France()), Floor: 19500}
	b.ReportAllocs()
	for b.Loop() {
		b.ReportMetric(measure(b, day.Flights, opts)[0].Score, "score")
	}
}
