package scenarios_test

import (
	"context"
	"fmt"
	"log"
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/paulmach/orb"

	"atmsim/internal/sphere"
	"atmsim/internal/testenv"
	"atmsim/internal/testflight"
	"atmsim/scenarios"
	"atmsim/traffic"
	"atmsim/traffic/unit"
	"atmsim/traffic/wind"
)

type airFunc func(traffic.Point) wind.Air

func (f airFunc) At(p traffic.Point) wind.Air { return f(p) }

func flyAgain(t *testing.T, f traffic.Flight, planned, air wind.Field) traffic.Flight {
	t.Helper()
	before := slices.Clone(f.Points)
	flown, err := scenarios.Refly(t.Context(), []traffic.Flight{f}, planned, air)
	if err != nil || len(flown.Stalled) > 0 || !slices.Equal(before, f.Points) {
		t.Fatalf("%v; stalled %v", err, flown.Stalled)
	}
	return flown.Flights[0]
}

func TestReflyTakesTheTimeOfTheWindTriangle(t *testing.T) {
	triangle := func(speed, from, track float64) float64 {
		sin, cos := math.Sincos((from - track) * math.Pi / 180)
		return math.Sqrt(450*450-speed*speed*sin*sin) - speed*cos
	}
	for _, m := range testflight.Everywhere[:3] {
		for track := 0.0; track < 360; track += 30 {
			east, north := math.Sincos(track * math.Pi / 180)
			leg := m.Flight("A", testflight.Fix{0, -100 * east, -100 * north, 35000}, testflight.Fix{3600 * 200 / triangle(40, 20, track), 100 * east, 100 * north, 35000})
			got, want := float64(flyAgain(t, leg, wind.Steady(40, 20), wind.Steady(120, 250)).Period().Duration()), 3600*200/triangle(120, 250, track)
			if math.Abs(got/want-1) > 0.0005 {
				t.Errorf("%s, track %v: took %v s, want %v", m.Name, track, got, want)
			}
		}
	}
}

var gusty = airFunc(func(p traffic.Point) wind.Air {
	later := float64(p.Time - testflight.Noon)
	return wind.Air{East: unit.Knots(80*math.Sin(p.Pos[0]) + float64(p.Alt)/1000 + 50*math.Sin(later/5000)), North: unit.Knots(60 * math.Sin(later/2000))}
})

func TestReflyInThePlansOwnAirChangesNothing(t *testing.T) {
	for _, m := range testflight.Everywhere {
		for _, f := range m.Swarm(1, 10, unit.Hour) {
			if got := flyAgain(t, f, gusty, gusty); !reflect.DeepEqual(got, f) {
				t.Fatalf("%s: %v became %v", m.Name, f, got)
			}
		}
	}
}

// The plain twin flies along the equator, a second at a time.
func TestReflyFollowsAWindThatChangesAlongALeg(t *testing.T) {
	m := testflight.Everywhere[1]
	plan := m.Flight("A", testflight.Fix{0, 0, 0, 35000}, testflight.Fix{7200, 900, 0, 35000})
	plan.Gaps = []unit.Interval{{Start: m.Zero + 1000, End: m.Zero + 7200}}
	got := flyAgain(t, plan, nil, gusty)
	off := func(a, b traffic.Point) unit.NM {
		return sphere.Distance(sphere.FromLonLat(a.Pos), sphere.FromLonLat(b.Pos))
	}
	for east, now := 0.0, m.Zero; east < 900; now++ {
		p := traffic.Point{Time: now, Pos: m.Pos(east, 0), Alt: 35000}
		if miles := off(got.At(now), p); miles > 0.5 {
			t.Fatalf("%v NM along, it is %v NM off", east, miles)
		}
		air := gusty(p)
		east += (math.Sqrt(450*450-float64(air.North*air.North)) + float64(air.East)) / 3600
	}
	if gap := got.Gaps[0]; off(got.At(gap.Start), plan.At(plan.Gaps[0].Start)) > 0.01 || gap.End != got.Period().End || plan.Gaps[0].Start != m.Zero+1000 {
		t.Errorf("the gap is %v, in a flight of %v", gap, got.Period())
	}
}

func TestReflyOnTheGroundAndInImpossibleAir(t *testing.T) {
	m := testflight.France
	taxi := m.Flight("T", testflight.Fix{0, 0, 0, 400}, testflight.Fix{600, 0, 0, 400}, testflight.Fix{900, 1, 0, 400})
	if got := flyAgain(t, taxi, nil, wind.Steady(40, 90)); !reflect.DeepEqual(got, taxi) {
		t.Errorf("the wind moved a taxiing aircraft: %v", got)
	}
	slow := []traffic.Flight{m.Flight("S", testflight.Fix{0, 0, 0, 9000}, testflight.Fix{900, 0, 25, 9000})}
	if got, err := scenarios.Refly(t.Context(), slow, nil, wind.Steady(150, 0)); err != nil || !slices.Equal(got.Stalled, []string{"S"}) || math.Abs(float64(got.Flights[0].Period().Duration())-3600) > 1 {
		t.Errorf("got %+v, %v", got, err)
	}
	broken := airFunc(func(traffic.Point) wind.Air { return wind.Air{East: unit.Knots(math.NaN())} })
	if _, err := scenarios.Refly(t.Context(), slow, nil, broken); err == nil {
		t.Error("a wind that is not a number was flown")
	}
}

// jetStream is a stream along 47°N that grows with height, and veers through the day.
type jetStream struct{}

func (jetStream) At(p traffic.Point) wind.Air {
	speed := (30 + 90*math.Exp(-math.Pow((p.Pos.Lat()-47)/4, 2))) * float64(p.Alt) / 35000
	return wind.Steady(unit.Knots(speed), unit.Degrees(270+2*p.Time.Sub(testflight.Noon)/unit.Hour)).At(p)
}

func TestAKnownWindIsRecoveredFromTheGeneratedDay(t *testing.T) {
	var flights []traffic.Flight
	for i, f := range scenarios.FrenchDay(1) {
		if i%4 == 0 {
			flights = append(flights, f)
		}
	}
	for name, air := range map[string]wind.Field{"steady": wind.Steady(60, 20), "jet": jetStream{}} {
		flown, err := scenarios.Refly(t.Context(), flights, nil, air)
		testenv.Check(t, err)
		day, err := wind.NewDay(t.Context(), flown.Flights, nil, 195*unit.FL)
		testenv.Check(t, err)
		fit, err := wind.Estimate(t.Context(), day)
		testenv.Check(t, err)
		got, want := day.Mean(fit), day.Mean(air)
		knots, degrees := unit.Knots(math.Abs(float64(got.Speed()-want.Speed()))), unit.Degrees(math.Abs(float64(got.From()-want.From())))
		var squares float64
		for _, f := range flights {
			p := f.At(f.Period().Start.Add(f.Period().Duration() / 2))
			got, want := fit.At(p), air.At(p)
			squares += math.Pow(float64(wind.Air{East: got.East - want.East, North: got.North - want.North}.Speed()), 2)
		}
		local := math.Sqrt(squares / float64(len(flights)))
		t.Logf("%s: the mean is off by %.1f kt and %.1f°, stated ± %.1f kt and %.1f°; one place by %.1f kt", name, knots, degrees, fit.SpeedUncertainty, fit.FromUncertainty, local)
		if knots > min(7, fit.SpeedUncertainty) || degrees > min(10, fit.FromUncertainty) || fit.SpeedUncertainty > 7 || local > 15 {
			t.Errorf("%s was not recovered", name)
		}
	}
}

func ExampleRefly() {
	// 450 NM due north in an hour, and then against a wind of 50 kt.
	plan := traffic.Flight{ID: "A", Points: []traffic.Point{
		{Time: 0, Pos: orb.Point{2, 43}, Alt: 35000},
		{Time: 3600, Pos: orb.Point{2, 50.5}, Alt: 35000},
	}}
	flown, err := scenarios.Refly(context.Background(), []traffic.Flight{plan}, nil, wind.Steady(50, 0))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.1f min\n", flown.Flights[0].Period().Duration()/unit.Minute)
	// Output: 67.5 min
}
