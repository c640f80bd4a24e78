package window

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"atmsim/internal/sphere"
	"atmsim/internal/testenv"
	"atmsim/internal/testflight"
	"atmsim/traffic"
	"atmsim/traffic/unit"
)

var enRoute = Rules{Lateral: 5, Vertical: 800, Floor: 19500}

func newTracks(flights []traffic.Flight) (tracks []Track) {
	for _, f := range flights {
		tracks = append(tracks, NewTrack(f))
	}
	return tracks
}

func detect(t *testing.T, flights []traffic.Flight) []Conflict {
	t.Helper()
	found, err := Detect(t.Context(), newTracks(flights), enRoute, 1)
	testenv.Check(t, err)
	return found
}

func configOf(rules Rules) Config {
	return Config{Rules: rules, Length: 1200, Step: 300, Lead: 60, Lambda: 0.3}
}

func deviating(c Config, flights int) Config {
	rng := rand.New(rand.NewPCG(3, 3))
	c.Error = 0.03
	for range flights {
		c.Deviations = append(c.Deviations, Deviation{Speed: 0.06*rng.Float64() - 0.03, Climb: 0.06*rng.Float64() - 0.03})
	}
	return c
}

// The window indexes only what is new or changed. It must still see what a
// search of all pairs sees, while routes are bent and bends withdrawn.
func TestWindowAgreesWithAllPairs(t *testing.T) {
	for seed, m := range testflight.Everywhere {
		flights := m.Swarm(uint64(seed), 90, unit.Hour)
		odd := Config{Rules: enRoute, Length: 1000, Step: 170, Lambda: 0.3}
		for _, config := range []Config{configOf(enRoute), odd, deviating(configOf(enRoute), len(flights))} {
			w, rng, compared := New(flights, newTracks(flights), config), rand.New(rand.NewPCG(uint64(seed), 1)), 0
			for w.Advance() {
				var want []Conflict
				for b := range flights {
					for a := range b {
						if w.inner.Shows(a) && w.inner.Shows(b) {
							want = w.NewScanner().AppendBetween(want, a, w.Route(a), b, w.Route(b))
						}
					}
				}
				slices.SortFunc(want, func(c, d Conflict) int { return cmp.Or(cmp.Compare(c.Start, d.Start), c.A-d.A, c.B-d.B) })
				if got := w.Conflicts(); !slices.Equal(got, want) {
					t.Fatalf("%s: got %v, want %v", m.Name, got, want)
				}
				compared += len(want)
				for _, c := range want {
					s := w.NewScanner()
					if !slices.Contains(s.AppendPartners(nil, c.B), c.A) || !slices.Contains(s.AppendNear(nil, w.Route(c.A).Track), c.B) {
						t.Fatalf("%s: a scanner misses %+v", m.Name, c)
					}
				}
				for _, c := range want[:min(len(want), 3)] {
					_, pending := w.Route(c.A).Withdrawn(w.Period().Start)
					w.Stitch(Bend{Flight: c.A, Withdraw: pending, Span: from(w, 400*unit.Seconds(rng.Float64())), U: rng.Float64() - 0.5})
				}
			}
			if compared == 0 {
				t.Fatalf("%s: no conflict to compare", m.Name)
			}
		}
	}
}

func TestStitchKeepsThePastAndTheEnds(t *testing.T) {
	flights := testflight.France.Swarm(5, 20, unit.Minute)
	for _, config := range []Config{configOf(enRoute), deviating(configOf(enRoute), len(flights))} {
		w := New(flights, newTracks(flights), config)
		for w.Advance() && w.Period().Start < testflight.Noon+300 {
			continue
		}
		for f := range flights {
			before, after := flights[f], flights[f]
			before.Points, _ = w.Flown(f)
			bend := w.Stitch(Bend{Flight: f, Span: from(w, 60), U: 0.4})
			after.Points, _ = w.Flown(f)
			for at := before.Period().Start; at < bend.Start; at += 7 {
				if p, q := before.At(at), after.At(at); apart(p, q) > 3e-4 || math.Abs(float64(p.Alt-q.Alt)) > 0.1 {
					t.Fatalf("flight %d at %v moved from %v to %v", f, at, p, q)
				}
			}
			last, newLast := before.At(before.Period().End), after.At(after.Period().End)
			if bend.Offset == 0 || newLast.Pos != last.Pos || math.Abs(float64(newLast.Time.Sub(last.Time)-bend.Delay)) > 0.002 {
				t.Errorf("flight %d ends at %v, was %v, with %+v", f, newLast, last, bend)
			}
			if extra := after.Length() - before.Length(); math.Abs(float64(extra-bend.Extra)) > 0.002 {
				t.Errorf("flight %d is %v NM longer, said %v", f, extra, bend.Extra)
			}
		}
	}
}

func apart(p, q traffic.Point) unit.NM {
	return sphere.Distance(sphere.FromLonLat(p.Pos), sphere.FromLonLat(q.Pos))
}

// A prediction starts from where the aircraft really is, and goes on at the
// planned speed and rate, whatever error was drawn.
func TestPredictionKnowsOnlyThePresent(t *testing.T) {
	flights := []traffic.Flight{testflight.France.Flight("climber", testflight.Fix{0, 0, 0, 2000}, testflight.Fix{3600, 480, 0, 38000})}
	config := configOf(enRoute)
	config.Error, config.Deviations = 0.03, []Deviation{{Speed: 0.03, Climb: -0.02}}
	w := New(flights, newTracks(flights), config)
	for w.Advance() && w.Period().Start < testflight.Noon+1200 {
		continue
	}
	truth := flights[0]
	truth.Points, _ = w.Flown(0)
	now, later := w.Period().Start, w.Period().Start+900
	near := func(what string, got, want, within float64) {
		if math.Abs(got-want) > within {
			t.Errorf("%s is %v, want %v", what, got, want)
		}
	}
	predicted := w.Route(0).Track
	near("the error in the present position", float64(apart(predicted.At(now), truth.At(now))), 0, 1e-3)
	near("the present altitude", float64(predicted.At(now).Alt), float64(truth.At(now).Alt), 0.1)
	near("the predicted distance", float64(apart(predicted.At(now), predicted.At(later))), 120, 1e-3)
	near("the predicted climb", float64(predicted.At(later).Alt-predicted.At(now).Alt), 9000, 0.1)
	near("the real distance", float64(apart(truth.At(now), truth.At(later))), 120*1.03, 1e-3)
	near("the real climb", float64(truth.At(later).Alt-truth.At(now).Alt), 9000*0.98, 0.1)
}

// An aircraft that climbs too slowly is still low when its climb flattens out.
func TestMarginOutlastsASteepClimb(t *testing.T) {
	type fix = testflight.Fix
	flights := []traffic.Flight{
		testflight.France.Flight("climber", fix{0, -52, 0, 25000}, fix{300, -12, 0, 35900}, fix{1500, 148, 0, 36000}),
		testflight.France.Flight("level", fix{0, 32.8, 0, 35000}, fix{1500, -167.2, 0, 35000}),
	}
	config := configOf(enRoute)
	config.Error, config.Deviations = 0.03, []Deviation{{Climb: -0.03}, {}}
	w := New(flights, newTracks(flights), config)
	for w.Advance() && w.Period().Start < testflight.Noon {
		continue
	}
	if planned := detect(t, flights); len(planned) > 0 || !w.WouldConflict(Pair{0, 1}) {
		t.Fatalf("want a conflict that only the error makes, but the plan has %v", planned)
	}
	if len(w.Conflicts()) != 1 {
		t.Errorf("the window shows %v", w.Conflicts())
	}
}

// from is the window's period, less its start.
func from(w *Window, lead unit.Seconds) unit.Interval {
	return unit.Interval{Start: w.Period().Start.Add(lead), End: w.Period().End}
}
