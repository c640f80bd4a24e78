package turn

import (
	"math"
	"testing"

	"atmsim/internal/testflight"
	"atmsim/traffic/unit"
	"atmsim/window/internal/intent"
	"atmsim/window/internal/manoeuvre"
	"atmsim/window/internal/track"
)

func TestABendMayNotSteepenABriskClimb(t *testing.T) {
	type fix = testflight.Fix
	// The flight climbs to the north for two minutes, and then turns east.
	for name, c := range map[string]struct {
		from, u   float64
		published bool
		flyable   bool
	}{
		"cutting the corner at 3,000 ft/min": {14000, -0.6, false, false},
		"cutting it a little":                {14000, -0.05, false, true},
		"going round it":                     {14000, 0.3, false, true},
		"cutting it at 1,000 ft/min":         {18000, -0.6, false, true},
		"in the published method":            {14000, -0.6, true, true},
	} {
		f := testflight.France.Flight("", fix{0, 0, 0, c.from}, fix{120, 0, 12, 20000}, fix{1200, 130, 12, 20000})
		b := bend{Mover: &manoeuvre.Mover{Route: intent.Route{Track: track.New(f.Points), Plan: f.Points}}, curve: new(Curve)}
		b.curve.Reset(b.Route.Track, unit.Interval{Start: testflight.Noon, End: testflight.Noon + 900}, 0.3, nil)
		b.curve.Move(c.u)
		bent := candidate{kind: &kind{Means: manoeuvre.Means{Published: c.published}}, bends: []bend{b}, moves: []manoeuvre.Move{{Path: b.curve.Path()}}}
		if bent.Flyable() != c.flyable {
			t.Errorf("%s: flyable is %v", name, !c.flyable)
		}
	}
}

func TestBendsAddUpToALimitAndFlyingDirectUndoesOne(t *testing.T) {
	f := testflight.France.Flight("", testflight.Fix{0, 0, 0, 35000}, testflight.Fix{1800, 240, 0, 35000})
	span := unit.Interval{Start: testflight.Noon + 100, End: testflight.Noon + 1000}
	once, _ := Bend{1, 0.3}.Fly(track.New(f.Points), span, nil)
	twice, _ := Bend{1, 0.3}.Fly(once.Track, span, nil)
	if !once.TurnsWithinLimit(f.Points) || twice.TurnsWithinLimit(f.Points) {
		t.Error("one full bend is too sharp, or two at one place are not")
	}
	straight, _ := direct{}.Fly(once.Track, once.Span(), nil)
	once.Cost.Fuel, straight.Cost.Fuel = 30, -30
	if sum := once.Cost.Plus(straight.Cost); once.Cost.Distance < 5 || math.Abs(float64(sum.Distance)) > 0.01 || math.Abs(float64(sum.Delay)) > 0.1 || sum.Fuel != 0 {
		t.Errorf("a bend costs %+v, and flying direct in its place %+v", once.Cost, straight.Cost)
	}
}
