package separation

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"atmsim/internal/testflight"
	"atmsim/traffic"
	"atmsim/traffic/unit"
	"atmsim/window/internal/track"
)

type fix = testflight.Fix

var (
	enRoute  = Legal(5, 800, 19500, nil)
	forever  = unit.Time(math.Inf(1))
	eastward = []fix{{0, -120, 0, 35000}, {1800, 120, 0, 35000}}
)

func trackOf(fixes ...fix) track.Track {
	return track.New(testflight.France.Flight("", fixes...).Points)
}

func lost(m Minima, a, b []fix) bool { return m.Lost(trackOf(a...), trackOf(b...), 0, forever) }

// Rounding moves a stored point, so a route that will be stored is held to more.
func TestEachUseKeepsMoreThanTheOneBefore(t *testing.T) {
	abeam := func(nm float64) []fix {
		return []fix{{0, 120, nm, 35000}, {900, 0, nm, 35000}, {1800, -120, nm, 35000}}
	}
	climber := []fix{{0, -120, 0, 21000}, {1800, 120, 0, 35000}}
	over := func(ft float64) []fix { return []fix{{0, -120, 0, 21000 + ft}, {1800, 120, 0, 35000 + ft}} }
	for name, c := range map[string]struct {
		a, b                     []fix
		legal, watching, solving bool
	}{
		"inside the minimum":        {eastward, abeam(4.995), true, true, true},
		"a rounding from it":        {eastward, abeam(5.0006), false, true, true},
		"two roundings from it":     {eastward, abeam(5.0016), false, false, true},
		"clear of it":               {eastward, abeam(5.003), false, false, false},
		"a rounding over a climb":   {climber, over(800.3), false, true, true},
		"two roundings over it":     {climber, over(800.7), false, false, true},
		"clear over it":             {climber, over(801), false, false, false},
		"level flight needs no pad": {eastward, []fix{{0, -120, 0, 35800}, {1800, 120, 0, 35800}}, false, false, false},
	} {
		got := [3]bool{lost(enRoute, c.a, c.b), lost(enRoute.Watching(), c.a, c.b), lost(enRoute.Solving(), c.a, c.b)}
		if got != [3]bool{c.legal, c.watching, c.solving} {
			t.Errorf("%s: lost by the legal, watching and solving minima: %v", name, got)
		}
	}
}

// The plain twin of a time margin shifts one flight, second by second.
func TestATimeMarginHoldsEveryShift(t *testing.T) {
	for _, margin := range []unit.Seconds{10, 45} {
		m, flights := enRoute.With(Margin{Time: margin}), testflight.France.Swarm(uint64(margin), 70, 10*unit.Minute)
		actual, found := 0, 0
		for j, b := range flights {
			var shifted []track.Track
			for by := -2 * margin; by <= 2*margin; by += margin / 5 {
				shifted = append(shifted, track.New(b.Shifted(by).Points))
			}
			for _, f := range flights[:j] {
				a := track.New(f.Points)
				got := m.Lost(a, track.New(b.Points), 0, forever)
				want := slices.ContainsFunc(shifted, func(b track.Track) bool { return enRoute.Lost(a, b, 0, forever) })
				if want && !got {
					t.Fatalf("%v s: %s and %s lose separation under a shift", margin, f.ID, b.ID)
				}
				if want {
					actual++
				}
				if got {
					found++
				}
			}
		}
		if actual < 40 || found*2 > actual*3 {
			t.Errorf("%v s: %d pairs are found, for %d real ones", margin, found, actual)
		}
	}
}

func TestMarginsAtTheirEdges(t *testing.T) {
	timed := enRoute.With(Margin{Lateral: 1, Time: 10})
	// It passes 1,000 ft over the other at 900 s, and is 800 ft over it 6 s before it levels off.
	levelsOff := func(at float64) []fix {
		return []fix{{0, 120, 0, 30000}, {at - 180, 120 - (at-180)*2/15, 0, 30000}, {at, 120 - at*2/15, 0, 36000}, {1800, -120, 0, 36000}}
	}
	for name, c := range map[string]struct {
		m    Minima
		b    []fix
		want bool
	}{
		"inside a lateral margin":                  {enRoute.With(Margin{Lateral: 1}), []fix{{0, 120, 5.9, 35000}, {1800, -120, 5.9, 35000}}, true},
		"inside it, with a time margin":            {timed, []fix{{0, 120, 5.9, 35000}, {1800, -120, 5.9, 35000}}, true},
		"head-on, where time is nothing":           {timed, []fix{{0, 120, 6.1, 35000}, {1800, -120, 6.1, 35000}}, false},
		"in trail by under 20 s more":              {timed, []fix{{0, -127.6, 0, 35000}, {1800, 112.4, 0, 35000}}, true},
		"in trail by over that":                    {timed, []fix{{0, -127.8, 0, 35000}, {1800, 112.2, 0, 35000}}, false},
		"levelling off just in time":               {enRoute, levelsOff(880), false},
		"which a time margin sees":                 {timed, levelsOff(880), true},
		"levelling off well in time":               {timed, levelsOff(860), false},
		"climbing away from 1,000 ft up":           {timed, []fix{{0, 120, 0, 36000}, {900, 0, 0, 36000}, {1020, -16, 0, 40000}}, false},
		"appearing just after the other has ended": {timed, []fix{{1815, 120, 0, 35000}, {2700, 120, 120, 35000}}, true},
	} {
		if got := lost(c.m, eastward, c.b); got != c.want || lost(c.m, c.b, eastward) != got {
			t.Errorf("%s: lost is %v", name, got)
		}
	}
}

// Within the horizon, no speed error inside the bound brings about a loss that was not foreseen.
func TestUncertaintyHoldsEveryError(t *testing.T) {
	const share, horizon = 0.03, 20 * unit.Minute
	m, rng := enRoute, rand.New(rand.NewPCG(1, 1))
	m.Uncertainty = Uncertainty{Now: testflight.Noon, Horizon: horizon, Own: [2]SpeedError{{Share: share}, {Share: share}}}
	erring := func(f traffic.Flight) track.Track {
		t, pace := track.New(f.Points), unit.Time(1+share*float64(2*rng.IntN(2)-1)*0.96)
		for i := range t {
			t[i].Time = testflight.Noon + (t[i].Time-testflight.Noon)/pace
		}
		return t
	}
	flights, surprises, end := testflight.France.Swarm(4, 150, 0), 0, testflight.Noon.Add(horizon)
	for j, b := range flights {
		for _, a := range flights[:j] {
			if enRoute.Lost(erring(a), erring(b), 0, end-60) && !enRoute.Lost(track.New(a.Points), track.New(b.Points), 0, end) {
				if surprises++; !m.Lost(track.New(a.Points), track.New(b.Points), testflight.Noon, end) {
					t.Errorf("%s and %s were not foreseen", a.ID, b.ID)
				}
			}
		}
	}
	if surprises < 5 {
		t.Errorf("only %d losses came of the errors", surprises)
	}
}

func TestUncertaintyGrowsAndIsShared(t *testing.T) {
	u := Uncertainty{Now: 1000, Horizon: 360, Own: [2]SpeedError{{Share: 0.02}, {Share: 0.04, Since: 1100}}, Wind: 0.01}
	for at, want := range map[unit.Time]unit.Seconds{900: 0, 1100: 2, 1360: 12.4, 1760: 16.4} {
		if got := u.AlongTrack(at); math.Abs(float64(got-want)) > 1e-9 {
			t.Errorf("at %v s: %v s, want %v", float64(at), got, want)
		}
	}
	// A wind that both fly in cannot close a gap in trail, and can at a crossing.
	m := enRoute
	m.Uncertainty = Uncertainty{Now: testflight.Noon, Horizon: unit.Hour, Wind: 0.02}
	inTrail, crossing := []fix{{0, -125.2, 0, 35000}, {1800, 114.8, 0, 35000}}, []fix{{0, 0, -128, 35000}, {1800, 0, 112, 35000}}
	if lost(m, eastward, inTrail) || lost(enRoute, eastward, crossing) || !lost(m, eastward, crossing) {
		t.Errorf("in trail %v, crossing %v", lost(m, eastward, inTrail), lost(m, eastward, crossing))
	}
}
