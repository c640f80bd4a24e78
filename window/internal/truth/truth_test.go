package truth

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"atmsim/internal/sphere"
	"atmsim/internal/testflight"
	"atmsim/traffic"
	"atmsim/traffic/unit"
	"atmsim/traffic/wind"
	"atmsim/window/internal/intent"
	"atmsim/window/internal/track"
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

// flownWith is the climber with a draw.
func flownWith(d Draw) (whole track.Track, stored traffic.Flight) {
	flights := []traffic.Flight{climber}
	fl := New(flights, tracksOf(flights), nil, intent.Errors{Speed: 0.05}, 1)
	fl.SetDraw(0, d)
	return fl.Track(0), traffic.Flight{Points: fl.Track(0).Stored(climber.Points)}
}

func TestAnAircraftLateOnItsLevelCatchesUpAndNoneOvershoots(t *testing.T) {
	withClimb := func(share float64) traffic.Flight {
		_, stored := flownWith(Draw{Climb: share})
		return stored
	}
	slow := withClimb(-0.03)
	for at, want := range map[unit.Time]unit.Feet{1800: 34980, 1830: 35480, 1862: 36000} {
		if got := slow.At(noon + at).Alt; math.Abs(float64(got-want)) > 1 {
			t.Errorf("after %v s it is at %v ft, want %v", float64(at), got, want)
		}
	}
	if fast := withClimb(0.03); slices.ContainsFunc(fast.Points, func(p traffic.Point) bool { return p.Alt > 36000 }) || fast.At(noon+900).Alt < 19500 {
		t.Errorf("a fast climb flies %v", fast.Points)
	}
}

func TestDrawsFillTheirBoundsAndBelongToTheirFlights(t *testing.T) {
	flights, errors := france.Swarm(1, 500, unit.Hour), intent.Errors{Speed: 0.02, Departure: 300, Wind: 5, Drift: 10, Missed: 0.2}
	plans := tracksOf(flights)
	all, few, reseeded := New(flights, plans, nil, errors, 7), New(flights[400:], plans[400:], nil, errors, 7), New(flights, plans, nil, errors, 8)
	missed := 0
	for f := range 100 {
		if !slices.Equal(all.Track(400+f), few.Track(f)) || all.Misses(400+f, noon) != few.Misses(f, noon) || slices.Equal(all.Track(f), reseeded.Track(f)) {
			t.Fatal("a draw depends on the other flights, or not on the seed")
		}
		for k := range 20 {
			if all.Misses(f, noon+60*unit.Time(k)) {
				missed++
			}
		}
	}
	if missed < 350 || missed > 450 {
		t.Errorf("%d of 2,000 instructions are missed, want a fifth", missed)
	}
	for name, share := range map[string]func(d Draw) float64{
		"speed":     func(d Draw) float64 { return d.Speed / 0.02 },
		"climb":     func(d Draw) float64 { return d.Climb / 0.02 },
		"departure": func(d Draw) float64 { return float64(d.Late / 300) },
	} {
		least, most := 0.0, 0.0
		for f := range flights {
			least, most = min(least, share(all.aircraft[f].Draw)), max(most, share(all.aircraft[f].Draw))
		}
		if least < -1 || least > -0.95 || most < 0.95 || most > 1 {
			t.Errorf("%s runs from %v to %v of its bound", name, least, most)
		}
	}
}

func TestTheUnknownWindHasItsRMSAndIsSmooth(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, m := range testflight.Everywhere {
		w := newWaves(10, rng.Uint64())
		var square, nearby, distant float64
		const n = 4000
		for range n {
			x, y, at := 600*rng.Float64()-300, 600*rng.Float64()-300, noon+unit.Time(rng.Float64()*1e8)
			off := func(east float64) sphere.Vec {
				return w.at(sphere.FromLonLat(m.Pos(x+east, y)), 35000, at).Scale(1 / track.Knot)
			}
			here, near, far := off(0), off(0).Sub(off(10)), off(0).Sub(off(600))
			square, nearby, distant = square+here.Dot(here)/n, nearby+near.Dot(near)/n, distant+far.Dot(far)/n
		}
		if math.Abs(math.Sqrt(square)-10) > 0.4 || math.Sqrt(nearby) > 1 || math.Sqrt(distant) < 9 {
			t.Errorf("%s: RMS %.1f kt, and %.1f and %.1f kt between places 10 and 600 NM apart", m.Name, math.Sqrt(square), math.Sqrt(nearby), math.Sqrt(distant))
		}
	}
}

func TestTheUnknownWindKeepsItsStatedCorrelations(t *testing.T) {
	here := sphere.FromLonLat(france.Pos(0, 0))
	for name, there := range map[string]func(*waves) sphere.Vec{
		"150 NM away":     func(w *waves) sphere.Vec { return w.at(sphere.FromLonLat(france.Pos(150, 0)), 25000, noon) },
		"10,000 ft above": func(w *waves) sphere.Vec { return w.at(here, 35000, noon) },
		"3 hours later":   func(w *waves) sphere.Vec { return w.at(here, 25000, noon.Add(3*unit.Hour)) },
	} {
		var shared, own float64
		for seed := range uint64(3000) {
			w := newWaves(10, seed)
			wind := w.at(here, 25000, noon)
			shared, own = shared+wind.Dot(there(w)), own+wind.Dot(wind)
		}
		if math.Abs(shared/own-0.61) > 0.05 {
			t.Errorf("%s, the correlation is %.2f, want 0.61", name, shared/own)
		}
	}
}

// A long leg has nodes that only keep its chords short. They are stored where an error bends the flight.
func TestAFlownTrackStoresEveryCornerOfItsErrors(t *testing.T) {
	for _, climb := range []float64{-0.05, 0, 0.05} {
		whole, stored := flownWith(Draw{Climb: climb})
		for _, n := range whole {
			if got := stored.At(n.Time).Alt; math.Abs(float64(got-n.Alt)) > 0.1 {
				t.Errorf("climbing %+v: at %v it is stored at %v ft, and flies at %v", climb, n.Time, got, n.Alt)
			}
		}
		inCruise := func(p traffic.Point) bool { return p.Time > noon+2300 && p.Time < noon+3500 }
		if slices.ContainsFunc(stored.Points, inCruise) {
			t.Errorf("climbing %+v: a straight cruise is stored with points in it: %v", climb, stored.Points)
		}
	}
}

func TestTheUnknownWindIsFlown(t *testing.T) {
	flights := []traffic.Flight{climber}
	fl := New(flights, tracksOf(flights), nil, intent.Errors{Wind: 20}, 1)
	east := sphere.FromLonLat(france.Pos(1, 0)).Sub(sphere.FromLonLat(france.Pos(0, 0))).Unit()
	*fl.unknownWind = waves{{blows: east.Scale(20 * track.Knot)}}
	if got := fl.Track(0).End().Sub(noon); math.Abs(float64(got)-3600*480/500.0) > 1 {
		t.Errorf("an hour's flight takes %v s with 20 kt behind it", got)
	}
}

// Real climbs missed the last minute's rate by 340 ft after one minute.
func TestAClimbWandersAsRealOnesDo(t *testing.T) {
	flights := slices.Repeat([]traffic.Flight{france.Flight("", fix{0, 0, 0, 5000}, fix{900, 100, 0, 35000})}, 300)
	for f := range flights {
		flights[f].ID = fmt.Sprint(f)
	}
	fl, square := New(flights, tracksOf(flights), nil, intent.Errors{Drift: 10}, 1), 0.0
	for f := range flights {
		climb := fl.Track(f)
		miss := float64(climb.AltAt(noon+420) - 2*climb.AltAt(noon+360) + climb.AltAt(noon+300))
		square += miss * miss / float64(len(flights))
	}
	if got := math.Sqrt(square); math.Abs(got/340-1) > 0.2 {
		t.Errorf("they miss by %.0f ft", got)
	}
}

// edit is an instruction that changes two nodes inside its span.
type edit func(*track.Node, *intent.Path)

func (e edit) Fly(route track.Track, span unit.Interval, _ wind.Field) (p intent.Path, ok bool) {
	p.Track, p.First, p.Last = route.Cut(nil, span.Start, span.Start+30, span.End-30, span.End)
	e(&p.Track[p.First+1], &p)
	e(&p.Track[p.First+2], &p)
	p.Track.SetSenses(p.First, p.Last)
	return p, true
}

func TestAPilotTurnsOnlySoFarAndALevelChangeLeavesThePlanAlone(t *testing.T) {
	flights := []traffic.Flight{france.Flight("", fix{0, 0, 0, 35000}, fix{180, 24, 0, 35000})}
	fl := New(flights, tracksOf(flights), nil, intent.Errors{Speed: 0.2}, 1)
	fl.SetDraw(0, Draw{Climb: -0.2})
	fly := func(e edit) bool {
		o := intent.Order{Instruction: e, Span: unit.Interval{Start: noon + 10, End: noon + 130}}
		o.From, _ = fl.At(0, o.Span.Start)
		o.To, _ = fl.At(0, o.Span.End)
		_, able := fl.Fly(o, noon, 0)
		return able
	}
	if fly(func(n *track.Node, p *intent.Path) { n.Pos, p.Cost.Distance = sphere.FromLonLat(france.Pos(9, 8)), 6 }) {
		t.Error("it turns by 90°")
	}
	fly(func(n *track.Node, p *intent.Path) { n.Alt, p.Words.Level = 34000, 34000 })
	if flown := fl.Track(0); math.Abs(float64(flown.AltAt(noon+130)-34800)) > 1 || slices.ContainsFunc(flown, func(n track.Node) bool { return n.PlannedAlt != 35000 }) {
		t.Errorf("a fifth too slow, it flies %v", flown)
	}
}
