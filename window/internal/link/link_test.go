package link

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"testing"

	"atmsim/internal/sphere"
	"atmsim/internal/testflight"
	"atmsim/traffic"
	"atmsim/traffic/unit"
	"atmsim/traffic/wind"
	"atmsim/window/internal/intent"
	"atmsim/window/internal/prediction"
	"atmsim/window/internal/separation"
	"atmsim/window/internal/track"
	"atmsim/window/internal/truth"
)

type fix = testflight.Fix

const noon = testflight.Noon

var (
	france  = testflight.France
	climber = france.Flight("climber", fix{0, 0, 0, 2000}, fix{1800, 240, 0, 36000}, fix{3600, 480, 0, 36000})
)

func tracksOf(flights []traffic.Flight) (tracks []track.Track) {
	for _, f := range flights {
		tracks = append(tracks, track.New(f.Points))
	}
	return tracks
}

// open starts a day on which the first flights have the given draws.
func open(flights []traffic.Flight, errors intent.Errors, margin separation.Margin, draws ...truth.Draw) *Link {
	l := Open(flights, tracksOf(flights), prediction.Config{Legal: separation.Legal(5, 800, 19500, nil), Margin: margin, Length: 1200, Step: 300, Lead: 60, Errors: errors, Workers: 2}, 1, false)
	for f, d := range draws {
		l.Aircraft.SetDraw(f, d)
	}
	return l
}

func openClimber(errors intent.Errors, draws ...truth.Draw) *Link {
	return open([]traffic.Flight{climber}, errors, separation.Margin{}, draws...)
}

func (l *Link) advanceTo(at unit.Time) *prediction.Window {
	for l.Window.Period().Start < at && l.Window.Advance() {
		continue
	}
	return l.Window
}

func (l *Link) flownClimber() traffic.Flight {
	flown, _ := l.Flown(0, climber)
	return flown
}

func apart(p, q traffic.Point) float64 {
	return float64(sphere.Distance(sphere.FromLonLat(p.Pos), sphere.FromLonLat(q.Pos)))
}

// detour is an instruction for tests: the route passes a mile to the north in the middle of the span,
// or so many more.
type detour struct{ more float64 }

func (d detour) Fly(route track.Track, span unit.Interval, _ wind.Field) (intent.Path, bool) {
	t, first, last := route.Cut(nil, span.Start, (span.Start+span.End)/2, span.End)
	for i := first + 1; i < last; i++ {
		t[i].Pos = t[i].Pos.Add(sphere.Vec{Z: 1 + d.more}).Surface()
	}
	return intent.Path{Track: t, First: first, Last: last}, true
}

func TestTheWatchAgreesWithAllPairs(t *testing.T) {
	flights := france.Swarm(2, 130, unit.Hour)
	drawn := intent.Errors{Speed: 0.02, Wind: 10, Departure: 200, Response: 30, Drift: 10, Radar: 0.1, Missed: 0.2}
	for name, errors := range map[string]intent.Errors{"no error": {}, "every error": drawn} {
		l, compared := open(flights, errors, separation.Margin{Lateral: 1, Time: 10}), 0
		for s := l.Window; s.Advance(); {
			wantAllPartners(t, s)
			var want []separation.Conflict
			for b := range flights {
				for a := range b {
					if s.Shows(a) && s.Shows(b) {
						want = s.NewScanner().AppendBetween(want, a, s.Predicted(a), b, s.Predicted(b))
					}
				}
			}
			if separation.Sort(want); !slices.Equal(s.Conflicts(), want) {
				t.Fatalf("%s, at %v: got %v, want %v", name, s.Period().Start, s.Conflicts(), want)
			}
			compared += len(want)
			for _, c := range want[:min(len(want), 8)] {
				if span := (unit.Interval{Start: max(s.Period().Start+100, s.Route(c.A).Track.Start()+20), End: min(s.Period().End+280, s.Route(c.A).Track.End()-20)}); span.Duration() > 100 {
					_, pending := s.Predicted(c.A).Withdrawn(s.Period().Start + 100)
					l.Give(intent.Order{Flight: c.A, Withdraw: pending, Instruction: detour{more: 15}, Span: span})
				}
			}
			wantAllPartners(t, s)
			// What is remembered of a pair is what a search finds, for which copies of the routes call.
			for _, c := range want {
				a, b := s.Predicted(c.A), s.Predicted(c.B)
				if got, want := s.NewScanner().AppendBetween(nil, c.A, a, c.B, b), s.NewScanner().AppendBetween(nil, c.A, new(*a), c.B, new(*b)); !slices.Equal(got, want) {
					t.Fatalf("%s, at %v: %v is remembered, and %v found", name, s.Period().Start, got, want)
				}
			}
		}
		if compared < 100 {
			t.Errorf("%s: only %d conflicts to compare", name, compared)
		}
	}
}

// wantAllPartners checks that no flight's partners leave out one that it has a conflict with.
func wantAllPartners(t *testing.T, s *prediction.Window) {
	t.Helper()
	scanner := s.NewScanner()
	for f := range s.Flights() {
		if !s.Shows(f) {
			continue
		}
		partners, route := scanner.AppendPartners(nil, f), *s.Predicted(f)
		for other := range s.Flights() {
			conflicts := other != f && s.Shows(other) && len(scanner.AppendBetween(nil, f, &route, other, s.Predicted(other))) > 0
			if listed := slices.Contains(partners, other); conflicts && !listed || other == f && listed {
				t.Fatalf("at %v, the partners of %d are %v, which is wrong about %d", s.Period().Start, f, partners, other)
			}
		}
	}
}

func TestAPredictionLearnsWhatItHasSeenAndNothingElse(t *testing.T) {
	l := openClimber(intent.Errors{Speed: 0.03}, truth.Draw{Speed: 0.03, Climb: -0.03})
	s, other := l.advanceTo(noon), openClimber(intent.Errors{Speed: 0.03}, truth.Draw{Speed: -0.01, Climb: 0.02}).advanceTo(noon)
	unseen := s.Route(0)
	if !reflect.DeepEqual(unseen, other.Route(0)) {
		t.Error("a flight that has not flown yet is predicted by its draw")
	}
	if got, u := s.Unobserved(), unseen.Uncertainty; got.Climb != u.Climb || got.Speed.Share != u.Speed.Share {
		t.Errorf("an unobserved flight is uncertain by %+v, and this one by %+v", got, u)
	}
	flown := l.flownClimber()
	for _, n := range unseen.Track[1:3] { // within the horizon, its band holds the truth
		low, high := n.Band()
		if alt := flown.At(noon + (n.Time-noon)/1.03).Alt; n.Time < noon+400 && (alt < low || alt > high || low == high) {
			t.Errorf("%v ft is outside %v to %v", alt, low, high)
		}
	}
	seen := l.advanceTo(noon + 900).Route(0)
	for at := s.Period().Start; at < s.Period().End; at += 10 {
		if p, q := seen.Track.At(at), flown.At(at); apart(p, q) > 0.005 || math.Abs(float64(p.Alt-q.Alt)) > 15 {
			t.Fatalf("at %v it is predicted at %v, and flies at %v", at, p, q)
		}
	}
	if u, was := seen.Uncertainty, unseen.Uncertainty; was.Speed.Share != 0.03 || !(u.Speed.Share > 0 && u.Speed.Share < 0.01 && u.Climb > 0 && u.Climb < was.Climb/4) {
		t.Errorf("its uncertainty goes from %+v to %+v", was, u)
	}
}

func TestATakeOffIsLearntWhenItHappens(t *testing.T) {
	cruiser := france.Flight("from FL300", fix{0, 0, 0, 30000}, fix{1800, 240, 0, 30000})
	l := open([]traffic.Flight{climber, cruiser}, intent.Errors{Departure: 300}, separation.Margin{}, truth.Draw{Late: 200}, truth.Draw{Late: -250})
	if a, b := l.Aircraft.TakesOff(0)-noon, l.Aircraft.TakesOff(1)-noon; a != 200-60 || b != -250-900 {
		t.Errorf("they took off at %v and %v s", float64(a), float64(b))
	}
	s := l.Window
	for s.Advance() && s.Period().Start < noon+600 {
		if now := s.Period().Start; s.Shows(0) != (now >= noon+140) || s.Shows(1) != (now >= noon-1150) {
			t.Errorf("at %v the window shows %v and %v", now, s.Shows(0), s.Shows(1))
		}
	}
	if got := s.Route(0).Track.At(noon + 1100); apart(got, climber.At(noon+900)) > 0.001 || l.Aircraft.Track(1).Start() != noon-250 {
		t.Errorf("predicted at %v, flown from %v", got, l.Aircraft.Track(1).Start())
	}
}

func TestAPilotsResponseIsFlownAndNotForeseen(t *testing.T) {
	order := intent.Order{Instruction: detour{}, Span: unit.Interval{Start: noon + 1000, End: noon + 1400}}
	var predictions []track.Track
	var starts []unit.Time
	for _, id := range []string{"a", "b", "c", "d", "e", "f", "g", "h"} {
		named := climber
		named.ID = id
		l := open([]traffic.Flight{named}, intent.Errors{Response: 40}, separation.Margin{})
		if notice := l.advanceTo(noon + 600).Config().Notice(); notice != 80 {
			t.Errorf("the notice is %v s", notice)
		}
		flown, _ := l.Give(order)
		starts, predictions = append(starts, flown.Start-order.Span.Start), append(predictions, slices.Clone(l.advanceTo(noon+900).Route(0).Track))
		if got, want := l.advanceTo(noon+1200).Route(0).Track.At(noon+1390), l.flownClimber().At(noon+1390); apart(got, want) > 0.1 {
			t.Errorf("once begun, it is predicted at %v, and flies at %v", got, want)
		}
		if !slices.Equal(predictions[0], predictions[len(predictions)-1]) {
			t.Error("a response shows before the manoeuvre has begun")
		}
	}
	if first, last := slices.Min(starts), slices.Max(starts); first < -20 || last > 20 || last-first < 20 {
		t.Errorf("pilots start from %.0f to %.0f s after the middle of a response of 40 s", float64(first), float64(last))
	}
}

func TestOnlyWhatHasNotBegunIsWithdrawn(t *testing.T) {
	l := openClimber(intent.Errors{})
	s := l.advanceTo(noon)
	l.Give(intent.Order{Instruction: detour{}, Span: unit.Interval{Start: noon + 500, End: noon + 900}})
	if _, ok := s.Predicted(0).Withdrawn(noon + 501); ok {
		t.Error("withdrawn too late")
	}
	if r, ok := s.Predicted(0).Withdrawn(noon + 500); !ok || r.Instructions != 0 || !slices.Equal(r.Track, track.New(climber.Points)) {
		t.Errorf("withdrawn in time: %v", ok)
	}
	l.Give(intent.Order{Instruction: detour{}, Span: unit.Interval{Start: noon + 600, End: noon + 800}, Amends: true})
	if _, ok := s.Predicted(0).Withdrawn(noon); ok || s.Predicted(0).Instructions != 1 {
		t.Error("an amendment can be withdrawn, or counts as an instruction")
	}
}

func TestAGapInCoverageMovesWithItsFlight(t *testing.T) {
	plan := climber
	plan.Gaps = []unit.Interval{{Start: noon + 1800, End: noon + 3600}}
	flown, _ := openClimber(intent.Errors{Speed: 0.25, Departure: 100}, truth.Draw{Speed: 0.25, Climb: 0.25, Late: 100}).Flown(0, plan)
	if got := flown.Gaps; len(got) != 1 || math.Abs(float64(got[0].Start-noon-1540)) > 0.01 || math.Abs(float64(got[0].End-noon-2980)) > 0.01 {
		t.Errorf("got %v", got)
	}
}

func TestReportsAreNoisyAndTheFilterDoesBetter(t *testing.T) {
	var reported, filtered, n float64
	for i := range 20 {
		cruiser := france.Flight(fmt.Sprint(i), fix{0, 0, 0, 35000}, fix{3600, 480, 0, 35000})
		l := open([]traffic.Flight{cruiser}, intent.Errors{Drift: 10, Radar: 0.2}, separation.Margin{})
		for now := noon + 600; now < noon+3000; now += 600 {
			pos, _ := l.Aircraft.At(0, now)
			route := l.advanceTo(now).Route(0).Track
			estimate, _ := route.State(route.Leg(now), now)
			off, left := l.Radar.AppendReports(nil, 0, now-1, now)[0].Pos.Sub(pos), estimate.Sub(pos)
			reported, filtered, n = reported+off.Dot(off), filtered+left.Dot(left), n+1
		}
	}
	if reported, filtered = math.Sqrt(reported/n), math.Sqrt(filtered/n); math.Abs(reported-0.2) > 0.03 || filtered > 0.1 || filtered < 0.01 {
		t.Errorf("reports are off by %.3f NM, and the estimate by %.3f", reported, filtered)
	}
}
