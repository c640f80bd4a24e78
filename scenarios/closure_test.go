package scenarios

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"atmsim/traffic"
	"atmsim/traffic/airspace"
	"atmsim/traffic/unit"
)

// blob is a concave outline of about a radius in degrees, whose vertices stray by up to a share of it.
func blob(rng *rand.Rand, centre orb.Point, radius, rough float64, vertices int) orb.Ring {
	ring, lobes, phase := make(orb.Ring, vertices), float64(2+rng.IntN(5)), 6*rng.Float64()
	for i := range ring {
		angle := 2 * math.Pi * float64(i) / float64(vertices)
		r := radius * (1 + 0.4*math.Sin(lobes*angle+phase)) * (1 + rough*rng.Float64())
		ring[i] = orb.Point{centre[0] + r*math.Cos(angle)/math.Cos(centre[1]*math.Pi/180), centre[1] + r*math.Sin(angle)}
	}
	return ring
}

// restrictedAreas overlap all over France. One in fifteen reaches cruising levels.
func restrictedAreas(n, vertices int) []airspace.Area {
	rng := rand.New(rand.NewPCG(7, 8))
	areas := make([]airspace.Area, n)
	for i := range areas {
		floor, ceiling := unit.Feet(0), unit.Feet(1500*(i%15))
		if ceiling == 0 {
			floor, ceiling = 19500, airspace.NoCeiling
		}
		areas[i] = area(floor, ceiling, blob(rng, orb.Point{-2 + 9*rng.Float64(), 43 + 7*rng.Float64()}, 0.03+0.2*rng.Float64(), 0, vertices)...)
	}
	return areas
}

func TestARimHoldsItsMarginAndLittleMore(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, rough := range []float64{0, 0.02, 0.3} {
		ring := blob(rng, orb.Point{}, 0.3, rough, 1000)
		ring = append(ring, ring[0])
		shape, _ := rimOf(orb.Polygon{ring}, 5, new(atomic.Int64))
		rim := airspace.NewRegion(airspace.Area{Volumes: []airspace.Volume{{Shape: shape, Ceiling: 1}}})
		for range 2000 {
			p := orb.Point{1.4*rng.Float64() - 0.7, 1.4*rng.Float64() - 0.7}
			if miles, inside := 60*planar.DistanceFrom(ring, p), rim.Contains(p, 0); miles < 5 && !inside || miles > 5.7 && inside {
				t.Fatalf("%v is %v NM from the outline, and inside is %v", p, miles, inside)
			}
		}
		if rough == 0 && len(shape) > 100 {
			t.Errorf("a smooth outline takes %d strips", len(shape))
		}
	}
}

func TestCloseAmongManyDetailedAreas(t *testing.T) {
	day, areas := builtInDay()[2000:2200], restrictedAreas(200, 200)
	for _, hours := range []Hours{{}, mustHours(t, "07:00-07:45,08:00-08:30")} {
		c, err := CloseContext(t.Context(), day, areas, hours, 5, 2)
		if err != nil || c.Rerouted < 15 || len(c.Trapped) > c.Rerouted {
			t.Fatalf("%d go round and %d are trapped; error %v", c.Rerouted, len(c.Trapped), err)
		}
		checkRerouted(t, day, c.Flights)
		checkFlyable(t, day, c.Flights)
		for _, f := range c.Flights {
			inside := slices.ContainsFunc(c.Closures[0].Region.AppendVisits(nil, f.Points), func(stay unit.Interval) bool { return len(hours.during(stay)) > 0 })
			if inside != slices.Contains(c.Trapped, f.ID) {
				t.Errorf("%s: inside is %v, but the trapped are %v", f.ID, inside, c.Trapped)
			}
		}
		if alone, _ := CloseContext(t.Context(), day, areas, hours, 5, 1); !reflect.DeepEqual(alone.Flights, c.Flights) {
			t.Error("the routes depend on the number of cores")
		}
	}
}

func TestGapsMoveWithTheirFlights(t *testing.T) {
	plan := cruising("gaps", orb.Point{-4, 0}, orb.Point{-3.5, 0}, orb.Point{-1, 0}, orb.Point{0, 0.5}, orb.Point{1, 0}, orb.Point{4, 0}, orb.Point{5, 0})
	gapsOf := func(f traffic.Flight) []unit.Interval {
		p, n := f.Points, len(f.Points)
		return []unit.Interval{{Start: p[0].Time, End: p[1].Time}, {Start: p[n-2].Time, End: p[n-1].Time}}
	}
	plan.Gaps = gapsOf(plan)
	plans := []traffic.Flight{plan}
	scattered, _ := Scatter(plans, 600, 1)
	direct, _, _ := Direct(plans, nil)
	closed := Close(plans, []airspace.Area{area(0, 50000, orb.Point{-0.1, 0.3}, orb.Point{0.1, 0.3}, orb.Point{0, 0.7})}, Hours{}, 5)
	for i, f := range []traffic.Flight{scattered[0], mustGrow(t, plans, Flow{}, 2)[1], direct[0], closed.Flights[0], plan} {
		near := func(a, b unit.Interval) bool {
			return math.Abs(float64(a.Start-b.Start))+math.Abs(float64(a.End-b.End)) < 0.005
		}
		if !slices.EqualFunc(f.Gaps, gapsOf(f), near) || i < 4 && near(f.Gaps[1], plan.Gaps[1]) {
			t.Errorf("change %d: gaps are %v, want %v", i, f.Gaps, gapsOf(f))
		}
	}
}

// changes makes each change with the given size: a margin, a shift or a factor.
func changes(ctx context.Context, flights []traffic.Flight, size float64) map[string]error {
	all := map[string]error{}
	_, all["close"] = CloseContext(ctx, flights, militaryAreas(), Hours{}, unit.NM(size), 1)
	_, _, all["scatter"] = ScatterContext(ctx, flights, unit.Seconds(size), 1)
	_, _, all["grow"] = GrowContext(ctx, flights, Flow{}, size, 1)
	if size == 2 {
		_, _, _, all["direct"] = DirectContext(ctx, flights, nil)
	}
	return all
}

func TestChangesRefuseTheImpossibleAndStop(t *testing.T) {
	for _, c := range []struct {
		flights []traffic.Flight
		size    float64
	}{{popUps(3), -1}, {popUps(3), math.NaN()}, {popUps(3), math.Inf(1)}, {[]traffic.Flight{{ID: "no points"}}, 2}} {
		for name, err := range changes(t.Context(), c.flights, c.size) {
			if err == nil {
				t.Errorf("%s takes %v for %s", name, c.size, c.flights[0].ID)
			}
		}
	}
	stopped, stop := context.WithCancel(t.Context())
	stop()
	for name, err := range changes(stopped, popUps(3), 2) {
		if !errors.Is(err, context.Canceled) {
			t.Errorf("%s does not stop: %v", name, err)
		}
	}
	if _, err := findStartConflicts(t.Context(), popUps(200), unit.Hour, 10); err == nil {
		t.Error("clashes have no limit")
	}
	defer func() {
		if recover() == nil {
			t.Error("an area with no height is closed")
		}
	}()
	Close(popUps(3), []airspace.Area{area(0, 0, orb.Point{0, 0}, orb.Point{1, 0}, orb.Point{1, 1})}, Hours{}, 5)
}

func TestGrownSizeForetellsGrowth(t *testing.T) {
	day := builtInDay()[:300]
	for _, factor := range []float64{0, 0.4, 1, 2.7} {
		flow := Flow{Types: []string{"A3*"}}
		grown, points := mustGrow(t, day, flow, factor), 0
		for _, f := range grown {
			points += len(f.Points)
		}
		if gotFlights, gotPoints, err := GrownSize(day, flow, factor, 7); err != nil || gotFlights != len(grown) || gotPoints != points {
			t.Errorf("growth %v: got %d and %d, %v, want %d and %d", factor, gotFlights, gotPoints, err, len(grown), points)
		}
	}
}

func BenchmarkCloseRestrictedAreas(b *testing.B) {
	day, areas := realDay(b, "france-day.csv.gz"), restrictedAreas(500, 2000)
	for b.Loop() {
		Close(day, areas, Hours{}, 5)
	}
}
