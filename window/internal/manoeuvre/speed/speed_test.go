package speed

import (
	"math"
	"testing"

	"atmsim/internal/isa"
	"atmsim/internal/testflight"
	"atmsim/traffic"
	"atmsim/traffic/unit"
	"atmsim/traffic/wind"
	"atmsim/window/internal/intent"
	"atmsim/window/internal/manoeuvre"
	"atmsim/window/internal/track"
)

const noon = testflight.Noon

// soundAtFL350 is in knots, in standard air.
const soundAtFL350 = 576.4

func cruise(mach float64) traffic.Flight {
	f := testflight.France.Flight("a", testflight.Fix{0, 0, 0, 35000}, testflight.Fix{1800, mach * soundAtFL350 / 2, 0, 35000})
	f.AircraftType = "A320"
	return f
}

func span(from, to unit.Time) unit.Interval { return unit.Interval{Start: noon + from, End: noon + to} }

func TestAChangeShiftsTheRestOfTheFlight(t *testing.T) {
	route := track.New(cruise(0.78).Points)
	slowed, _ := change{Steps: -3}.Fly(route, span(100, 700), nil)
	for _, c := range []struct {
		steps change
		route track.Track
		span  unit.Interval
		text  string
		delay float64
	}{
		{change{Steps: -3}, route, span(100, 700), "reduce speed by Mach 0.03", 600 * (0.78/0.75 - 1)},
		{change{Steps: 2}, route, span(100, 700), "increase speed by Mach 0.02", 600 * (0.78/0.80 - 1)},
		// A change counts from the plan, and not from an earlier change.
		{change{Steps: -3}, slowed.Track, span(424, 1024), "reduce speed by Mach 0.03", 300 * (0.78/0.75 - 1)},
	} {
		path, ok := c.steps.Fly(c.route, c.span, nil)
		if !ok || path.Words.Text != c.text || math.Abs(float64(path.Cost.Delay)-c.delay) > 0.1 || math.Abs(float64(path.Track.End()-c.route.End())-c.delay) > 0.1 {
			t.Errorf("%v, %q: %v s later, want %q and %.1f s", ok, path.Words.Text, path.Cost.Delay, c.text, c.delay)
		}
	}
	resumed, ok := change{}.Fly(slowed.Track, span(412, 724), nil)
	if late := float64(resumed.Track.End() - route.End()); !ok || math.Abs(late-12) > 0.1 {
		t.Errorf("let off half-way, it ends %.1f s late, want 12", late)
	}
}

func TestTheEnvelopeLimitsTheChangeAndNeverThePlan(t *testing.T) {
	for name, c := range map[string]struct {
		mach           float64
		slower, faster int8
	}{
		"6% slower and 3% faster": {0.78, 4, 2},
		"near the top speed":      {0.805, 4, 1},
		"past the top speed":      {0.90, 5, 0},
		"under the least speed":   {0.50, 0, 1},
	} {
		f := cruise(c.mach)
		a, m := manoeuvre.NewFleet([]traffic.Flight{f}, nil, nil).Of(0), &manoeuvre.Mover{Route: intent.Route{Track: track.New(f.Points)}}
		most := func(sign int8) (steps int8) {
			for (&candidate{Mover: m, span: span(100, 700)}).allows(a, change{Steps: sign * (steps + 1)}) {
				steps++
			}
			return steps
		}
		if most(-1) != c.slower || most(1) != c.faster {
			t.Errorf("%s: %d steps slower and %d faster, want %d and %d", name, most(-1), most(1), c.slower, c.faster)
		}
	}
}

func TestAChangeKeepsToTheLevelsOfItsUnit(t *testing.T) {
	descent := track.New(testflight.France.Flight("", testflight.Fix{0, 0, 0, 30000}, testflight.Fix{1000, 110, 0, 20000}).Points)
	if until := (change{Steps: -1}).lastsUntil(descent, span(100, 900)); math.Abs(float64(until-noon-500)) > 0.01 {
		t.Errorf("a change in Mach lasts until %v", until)
	}
	if _, ok := (change{Steps: -1}).Fly(descent, span(510, 900), nil); ok {
		t.Error("a change in Mach starts under FL250")
	}
}

type westerly struct{}

func (westerly) At(p traffic.Point) wind.Air {
	return wind.Air{East: 100, Temperature: isa.Temperature(p.Alt)}
}

func TestAChangeIsOneOfAirspeed(t *testing.T) {
	f := cruise(0.78 + 100/soundAtFL350)
	route := track.New(f.Points)
	path, _ := change{Steps: -3}.Fly(route, span(100, 700), westerly{})
	a := manoeuvre.NewFleet([]traffic.Flight{f}, nil, westerly{}).Of(0)
	if before, after := a.On(route, 0).Mach, a.On(path.Track, path.First).Mach; math.Abs(float64(before-0.78)) > 0.001 || math.Abs(float64(after-0.75)) > 0.001 {
		t.Errorf("with 100 kt behind it, it slows from Mach %.3f to %.3f", before, after)
	}
}
