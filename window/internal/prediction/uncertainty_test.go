package prediction

import (
	"math"
	"testing"

	"atmsim/internal/testflight"
	"atmsim/window/internal/intent"
	"atmsim/window/internal/track"
)

type fix = testflight.Fix

func windowOf(c Config) *Window {
	w := &Window{config: c, erring: true}
	w.setTiers(testflight.Noon)
	return w
}

func TestABandGrowsWithEachClimbAndNeverPassesItsLevel(t *testing.T) {
	w := windowOf(Config{Step: 300, Lead: 60})
	for _, up := range []float64{1, -1} {
		// It gains 2,000 ft twice, levels off, and then flies level for 12 s and for a minute more.
		route := track.New(testflight.France.Flight("", fix{0, 0, 0, 30000}, fix{100, 12, 0, 30000 + up*2000}, fix{200, 24, 0, 30000 + up*4000},
			fix{212, 25.5, 0, 30000 + up*4000}, fix{272, 33, 0, 30000 + up*4000}).Points)
		w.SetBands(route, intent.Uncertainty{Climb: 0.1})
		for i, want := range [][2]track.WholeFeet{{0, 0}, {200, 200}, {400, 0}, {200, 0}, {0, 0}} {
			behind, ahead := route[i].Below, route[i].Above
			if up < 0 {
				behind, ahead = ahead, behind
			}
			if got := [2]track.WholeFeet{behind, ahead}; got != want {
				t.Errorf("in the sense %+v, node %d may be %v ft behind and ahead, want %v", up, i, got, want)
			}
		}
	}
}

func TestUncertaintyNarrowsWithWhatIsObserved(t *testing.T) {
	// The wind's share is 2.5 standard deviations of 16 kt along one axis, at 400 kt.
	const wind = 0.0707
	w := windowOf(Config{Step: 260, Lead: 100, Errors: intent.Errors{Speed: 0.02, Wind: 16, Response: 20}})
	near := func(got, want float64) bool { return math.Abs(got-want) < 1e-6 }
	for _, c := range []struct {
		seen         Estimate
		speed, climb float64
	}{
		{Estimate{}, 0.02 + wind, 0.04},
		{Estimate{reported: true, steeperVar: 0.01 * 0.01}, 0.001 + 0.15*wind, 0.025},
		{Estimate{reported: true}, 0.001 + 0.15*wind, 0.003},
	} {
		if u := w.uncertainty(&tracked{Estimate: c.seen}, 0); !near(u.Speed.Share, c.speed) || !near(u.Climb, c.climb) {
			t.Errorf("%+v: got %+v", c, u)
		}
	}
	if u := w.widest().Uncertainty; u.Horizon != 380 || u.Response != 10 || !near(u.Wind, 0.35*wind) || !near(float64(w.config.Notice()), 100*(1.02+wind)+10) {
		t.Errorf("got %+v, and %v s of notice", u, w.config.Notice())
	}
}
