package turn

import (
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
