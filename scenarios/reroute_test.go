package scenarios

import (
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/paulmach/orb"

	"atmsim/internal/sphere"
	"atmsim/internal/testflight"
	"atmsim/traffic"
	"atmsim/traffic/airspace"
	"atmsim/traffic/unit"
)

func area(floor, ceiling unit.Feet, ring ...orb.Point) airspace.Area {
	return airspace.Area{Volumes: []airspace.Volume{{Shape: orb.MultiPolygon{{append(ring, ring[0])}}, Floor: floor, Ceiling: ceiling}}}
}

// cruising flies through the positions at FL350 and 480 kt, from 10:00.
func cruising(id string, positions ...orb.Point) traffic.Flight {
	f := traffic.Flight{ID: id}
	for _, pos := range positions {
		f.Points = append(f.Points, traffic.Point{Pos: pos, Alt: 35000})
	}
	for i, along := range pathOf(f.Points).along {
		f.Points[i].Time = 36000 + unit.Time(along/480*3600)
	}
	return f
}

// checkRerouted wants the same ends, and no speed or altitude outside the plan's.
func checkRerouted(t *testing.T, plans, flights []traffic.Flight) {
	t.Helper()
	checkValid(t, flights)
	extremes := func(f traffic.Flight) (slow, fast unit.Knots, top unit.Feet) {
		slow, top = 1e9, f.Points[0].Alt
		for i, p := range f.Points[1:] {
			v := speed(f.Points[i], p)
			slow, fast, top = min(slow, v), max(fast, v), max(top, p.Alt)
		}
		return slow, fast, top
	}
	for i, f := range flights {
		plan := plans[i]
		slow, fast, top := extremes(f)
		planSlow, planFast, planTop := extremes(plan)
		if f.Points[0] != plan.Points[0] || f.Points[len(f.Points)-1].Pos != plan.Points[len(plan.Points)-1].Pos ||
			slow < 0.98*planSlow || fast > 1.02*planFast || top != planTop {
			t.Fatalf("%s is planned as\n%v\nand flies, at %v to %v kt,\n%v", f.ID, plan.Points, slow, fast, f.Points)
		}
	}
}

func TestDirectCutsBendsOnlyInsideTheRegion(t *testing.T) {
	region := airspace.NewRegion(area(0, 50000, orb.Point{0, -2}, orb.Point{4, -2}, orb.Point{4, 2}, orb.Point{0, 2}))
	plans := []traffic.Flight{
		cruising("bent", orb.Point{-3, 1}, orb.Point{-1, 0}, orb.Point{1, 0}, orb.Point{2, 1}, orb.Point{3, 0}, orb.Point{5, 0}, orb.Point{6, 1}),
		cruising("straight", orb.Point{-1, 0}, orb.Point{2, 0}, orb.Point{5, 0}),
		cruising("turns back", orb.Point{-1, 0}, orb.Point{3, 0}, orb.Point{-1, 0.5}),
		cruising("outside", orb.Point{-1, 5}, orb.Point{2, 6}, orb.Point{5, 5}),
	}
	direct, shortened, kept := Direct(plans, region)
	checkRerouted(t, plans, direct)
	want := cruising("", orb.Point{-3, 1}, orb.Point{-1, 0}, orb.Point{5, 0}, orb.Point{6, 1})
	if shortened != 1 || kept != 1 || !reflect.DeepEqual(direct[1:], plans[1:]) ||
		math.Abs(float64(direct[0].Length()-want.Length())) > 1e-3 || math.Abs(float64(direct[0].Period().End-want.Period().End)) > 0.01 {
		t.Errorf("%d shortened, %d kept: %v", shortened, kept, direct)
	}
}

func TestDirectOnTheBuiltInDay(t *testing.T) {
	day := builtInDay()[:2000]
	for _, region := range []*airspace.Region{nil, airspace.NewRegion(airspace.France())} {
		direct, shortened, _ := Direct(day, region)
		checkRerouted(t, day, direct)
		for i, f := range direct {
			if f.Length() > day[i].Length()+1e-3 {
				t.Fatalf("%s gets longer", f.ID)
			}
		}
		if shortened < len(day)*3/4 {
			t.Errorf("only %d flights are shortened", shortened)
		}
	}
}

func TestCloseGoesRoundWithItsMargin(t *testing.T) {
	for _, lon := range []float64{0, 179.8} {
		at := func(east, north float64) orb.Point { return orb.Point{math.Remainder(lon+east, 360), north} }
		box := area(20000, 40000, orb.Point{lon, -0.2}, orb.Point{lon + 0.5, -0.2}, orb.Point{lon + 0.5, 0.6}, orb.Point{lon, 0.6})
		through := cruising("through", at(-3, 0), at(3, 0))
		above := cruising("above", at(-3, 0), at(3, 0))
		above.Points[0].Alt, above.Points[1].Alt = 40000, 40000
		later := shifted(through, 2*unit.Hour)
		later.ID = "later"
		plans := []traffic.Flight{through, above, later, cruising("ends inside", at(-3, 0), at(0.3, 0)), cruising("starts beside", at(-0.03, 0), at(-3, 0))}

		c := Close(plans, []airspace.Area{box}, mustHours(t, "10-11"), 5)
		checkRerouted(t, plans, c.Flights)
		if c.Rerouted != 1 || c.Grazing != 1 || !slices.Equal(c.Trapped, []string{"ends inside"}) || !reflect.DeepEqual(c.Flights[1:], plans[1:]) || c.Added < 1 || c.Added > 15 {
			t.Fatalf("got %+v", c)
		}
		if len(c.Closures) != 1 || c.Closures[0].During != (unit.Interval{Start: 36000, End: 39600}) || !c.Closures[0].Region.Contains(at(0.3, 0), 35000) {
			t.Errorf("closures are %v", c.Closures)
		}
		nearest := unit.NM(1e9)
		for f, now := c.Flights[0], unit.Time(36000); now < f.Period().End; now++ {
			p := f.At(now).Pos
			wall := at(min(max(math.Remainder(p.Lon()-lon, 360), 0), 0.5), min(max(p.Lat(), -0.2), 0.6))
			nearest = min(nearest, sphere.Distance(sphere.FromLonLat(p), sphere.FromLonLat(wall)))
			if p.Lat() > 1e-6 {
				t.Fatalf("goes round the longer side, by %v", p)
			}
		}
		if nearest < 5 || nearest > 6.5 {
			t.Errorf("passes %v NM from the box", nearest)
		}
	}
}

// militaryAreas are an L and a box next to it, far from any airport.
func militaryAreas() []airspace.Area {
	return []airspace.Area{
		area(19500, 36000, orb.Point{1, 46}, orb.Point{2.4, 46}, orb.Point{2.4, 46.3}, orb.Point{1.5, 46.3}, orb.Point{1.5, 47}, orb.Point{1, 47}),
		area(airspace.NoFloor, airspace.NoCeiling, orb.Point{2.7, 46.6}, orb.Point{3.3, 46.6}, orb.Point{3.3, 47}, orb.Point{2.7, 47}),
	}
}

func TestCloseOnTheBuiltInDay(t *testing.T) {
	day, hours := builtInDay()[:3000], mustHours(t, "05:00-07:30")
	c := Close(day, militaryAreas(), hours, 5)
	checkRerouted(t, day, c.Flights)
	checkFlyable(t, day, c.Flights)
	if c.Rerouted < 100 || len(c.Trapped) > 0 || c.Added > 20*unit.NM(c.Rerouted) {
		t.Errorf("%d go round, adding %v NM; trapped: %v", c.Rerouted, c.Added, c.Trapped)
	}
	for _, f := range c.Flights {
		for now := f.Period().Start; now < f.Period().End; now += 15 {
			if p := f.At(now); hours.contain(now) && c.Closures[0].Region.Contains(p.Pos, p.Alt) {
				t.Fatalf("%s is inside at %v", f.ID, p)
			}
		}
	}
}

func BenchmarkClose(b *testing.B) {
	day := builtInDay()
	for b.Loop() {
		Close(day, militaryAreas(), Hours{}, 5)
	}
}

func TestATurnBetweenTwoNearPointsKeepsTheSpeed(t *testing.T) {
	f := testflight.France.Flight("a", testflight.Fix{0, 0, 0, 35000}, testflight.Fix{399.4, 0, 49.925, 35000},
		testflight.Fix{400.6, 0, 50.075, 35000}, testflight.Fix{800, 0, 100, 35000})
	s, _ := newStretch(f, f.Period())
	turned, _ := s.via(sphere.FromLonLat(testflight.France.Pos(19, 50)))
	speed := func(g traffic.Flight) float64 { return float64(g.Length()) / float64(g.Period().Duration()) }
	for i := range turned.Points[1:] {
		if share := speed(traffic.Flight{Points: turned.Points[i : i+2]}) / speed(f); math.Abs(share-1) > 0.005 {
			t.Errorf("leg %d is flown at %.3f of the planned speed", i, share)
		}
	}
}
