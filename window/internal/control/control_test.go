package control

import (
	"testing"

	"atmsim/internal/testflight"
	"atmsim/resolver/auto"
	"atmsim/traffic"
	"atmsim/traffic/unit"
	"atmsim/window/internal/intent"
	"atmsim/window/internal/link"
	"atmsim/window/internal/manoeuvre"
	"atmsim/window/internal/manoeuvre/turn"
	"atmsim/window/internal/planner"
	"atmsim/window/internal/prediction"
	"atmsim/window/internal/separation"
	"atmsim/window/internal/track"
	"atmsim/window/internal/truth"
)

type fix = testflight.Fix

const noon = testflight.Noon

// atNoon controls flights that may be up to 1% off their speeds, and are so by the given shares.
func atNoon(speeds []float64, flights ...[]fix) *Control {
	var all []traffic.Flight
	var tracks []track.Track
	for _, fixes := range flights {
		f := testflight.France.Flight("", fixes...)
		all, tracks = append(all, f), append(tracks, track.New(f.Points))
	}
	l := link.Open(all, tracks, prediction.Config{Legal: separation.Legal(5, 800, 19500, nil), Length: 1200, Step: 300, Lead: 60, Errors: intent.Errors{Speed: 0.01}}, 1, false)
	for f, share := range speeds {
		l.Aircraft.SetDraw(f, truth.Draw{Speed: share})
	}
	s := l.Window
	for s.Advance() && s.Period().Start < noon {
		continue
	}
	kind := turn.New(manoeuvre.Means{Window: s, Solver: auto.New(), Lambda: 0.3, Published: true})
	return New(s, l, []*planner.Planner{planner.New(planner.Setup{Window: s, Kinds: []manoeuvre.Kind{kind}, Tariff: planner.ByDistance(), Lateral: 5})}, kinds)
}

func eastbound(north float64) []fix { return []fix{{0, -80, north, 35000}, {1800, 160, north, 35000}} }

func TestAnInstructionIsNeedlessIfThePairWouldHavePassedClear(t *testing.T) {
	// As planned, the two cross 4.8 NM apart. The first can gain or lose 0.6 NM on that.
	northbound := []fix{{0, 0, -86.8, 35000}, {1800, 0, 153.2, 35000}}
	for speed, want := range map[float64]bool{-0.01: false, 0.01: true} {
		c := atNoon([]float64{speed, 0}, eastbound(0), northbound)
		c.Resolve(t.Context(), []Cluster{{Conflicts: c.window.Conflicts()}})
		if got := c.Instructions(); len(got) != 1 || got[0].Needless != want || got[0].Cluster != 1 {
			t.Errorf("%+v off its speed: %+v", speed, got)
		}
	}
}

func TestNeighboursAreNotReleasedIntoEachOther(t *testing.T) {
	for name, c := range map[string]struct {
		// apart is the distance between two routes. Each flight is told to bend away from the other's.
		apart float64
		left  int
	}{"far apart": {60, 0}, "each safe only while the other bends": {3, 1}} {
		// They would pass head-on 900 s after noon.
		control := atNoon([]float64{0, 0}, []fix{{0, -120, 0, 35000}, {1800, 120, 0, 35000}}, []fix{{0, 120, c.apart, 35000}, {1800, -120, c.apart, 35000}})
		for f := range 2 {
			order := intent.Order{Flight: f, Instruction: turn.Bend{U: -0.5, Lambda: 0.3}, Span: unit.Interval{Start: noon + 600, End: noon + 1190}}
			control.stitch(&planner.Resolution{Orders: []planner.Order{{Order: order}}})
		}
		control.window.Advance()
		control.Resolve(t.Context(), nil)
		if got := control.Instructions(); len(got) != c.left || len(control.window.Conflicts()) > 0 {
			t.Errorf("%s: %+v stand, with the conflicts %v", name, got, control.window.Conflicts())
		}
	}
}
