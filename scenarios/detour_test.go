package scenarios

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/paulmach/orb"

	"atmsim/internal/flyable"
	"atmsim/internal/testflight"
	"atmsim/traffic"
	"atmsim/traffic/aircraft"
	"atmsim/traffic/airspace"
	"atmsim/traffic/unit"
)

// through flies at 360 kt through points given as NM east, NM north and feet.
func through(id string, points ...[3]float64) traffic.Flight {
	fixes, seconds := make([]testflight.Fix, len(points)), 0.0
	for i, p := range points {
		if i > 0 {
			seconds += 10 * math.Hypot(p[0]-points[i-1][0], p[1]-points[i-1][1])
		}
		fixes[i] = testflight.Fix{seconds, p[0], p[1], p[2]}
	}
	return testflight.France.Flight(id, fixes...)
}

// square reaches from the ground up, some NM either side of a centre.
func square(east, north, half float64) airspace.Area {
	at := testflight.France.Pos
	return area(airspace.NoFloor, airspace.NoCeiling, at(east-half, north-half), at(east+half, north-half), at(east+half, north+half), at(east-half, north+half))
}

func checkFlyable(t *testing.T, plans, flights []traffic.Flight) {
	t.Helper()
	for i, f := range flights {
		kind, _ := aircraft.Builtin().Lookup(f.AircraftType)
		if err := flyable.Check(plans[i], f, kind, flyable.Limits{Turn: 45, Slower: 0.01, Faster: 0.01}); err != nil {
			t.Errorf("%v\nplan %v\nflown %v", err, plans[i].Points, f.Points)
		}
	}
}

func TestADetourKeepsTheRestOfTheRoute(t *testing.T) {
	const high = 30000
	for _, c := range []struct {
		flight traffic.Flight
		// kept indexes the plan's points that must still be flown over. A trapped flight has none.
		kept []int
	}{
		{through("holds beyond", [3]float64{-200, 0, high}, [3]float64{45, 0, high}, [3]float64{45, 8, high}, [3]float64{30, 8, high}, [3]float64{30, 0, high}, [3]float64{200, 0, high}), []int{1, 2, 3, 4}},
		{through("turns before", [3]float64{-42, -150, high}, [3]float64{-42, 0, high}, [3]float64{200, 0, high}), []int{1}},
		{through("lands beyond", [3]float64{-200, 0, high}, [3]float64{45, 0, 6000}, [3]float64{52, 4, 4000}, [3]float64{52, 12, 0}), []int{1, 2}},
		{through("bends inside", [3]float64{-200, 20, high}, [3]float64{0, 0, high}, [3]float64{200, 20, high}), []int{0, 2}},
		{through("holds inside", [3]float64{-200, 0, high}, [3]float64{8, 0, high}, [3]float64{8, 6, high}, [3]float64{-6, 6, high}, [3]float64{-6, 0, high}, [3]float64{200, 0, high}), nil},
		{through("lands inside and leaves again", [3]float64{-200, 0, high}, [3]float64{0, 0, 0}, [3]float64{-200, 60, high}), nil},
		{through("its final approach is inside", [3]float64{-200, 9, high}, [3]float64{17, 9, 0}), nil},
		{through("its first climb is inside", [3]float64{17, 9, 0}, [3]float64{-200, 9, high}), nil},
	} {
		plans := []traffic.Flight{c.flight}
		closed := Close(plans, []airspace.Area{square(0, 0, 10)}, Hours{}, 5)
		checkFlyable(t, plans, closed.Flights)
		if trapped := len(closed.Trapped) > 0; trapped != (c.kept == nil) || trapped == (closed.Rerouted > 0) || closed.Added < 0 {
			t.Errorf("%s: %d trapped, %d rerouted, %v NM added", c.flight.ID, len(closed.Trapped), closed.Rerouted, closed.Added)
		}
		for _, i := range c.kept {
			if !slices.ContainsFunc(closed.Flights[0].Points, func(p traffic.Point) bool { return p.Pos == c.flight.Points[i].Pos }) {
				t.Errorf("%s: point %d is cut off", c.flight.ID, i)
			}
		}
	}
}

// Routes wander, climb and descend past areas of any shape, with wide margins and none.
func TestEveryDetourIsFlyableAndNoShortcut(t *testing.T) {
	rng, rerouted := rand.New(rand.NewPCG(3, 4)), 0
	for round := range 24 {
		plans := make([]traffic.Flight, 40)
		for i := range plans {
			heading, bends := rng.Float64()*2*math.Pi, []float64{0.1, 0.4, 1}[i%3]
			points := [][3]float64{{-90 * math.Sin(heading), -90 * math.Cos(heading), 30000 * rng.Float64()}}
			for range 9 {
				p, miles := points[len(points)-1], 3+40*rng.Float64()
				points = append(points, [3]float64{p[0] + miles*math.Sin(heading), p[1] + miles*math.Cos(heading), min(max(p[2]+miles*300*rng.NormFloat64(), 0), 36000)})
				heading += bends * rng.NormFloat64()
			}
			plans[i] = through(strconv.Itoa(i), points...)
		}
		areas := []airspace.Area{
			area(0, 25000, blob(rng, orb.Point{2, 47}, 0.05+0.2*rng.Float64(), 0.2, 3+rng.IntN(12))...),
			square(50*rng.Float64(), 40, 1+8*rng.Float64()),
		}
		closed := Close(plans, areas, Hours{}, []unit.NM{0, 1, 5}[round%3])
		checkFlyable(t, plans, closed.Flights)
		for i, f := range closed.Flights {
			if added := f.Length() - plans[i].Length(); added < -5 {
				t.Errorf("round %d: %s saves %v NM", round, f.ID, -added)
			}
			if inside := closed.Closures[0].Region.Entered(f.Points); inside != slices.Contains(closed.Trapped, f.ID) {
				t.Errorf("round %d: %s is inside: %v; trapped: %v", round, f.ID, inside, closed.Trapped)
			}
		}
		rerouted += closed.Rerouted
	}
	if rerouted < 250 {
		t.Errorf("only %d flights go round", rerouted)
	}
}
