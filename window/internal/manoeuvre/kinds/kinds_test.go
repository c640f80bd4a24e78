package kinds

import (
	"math"
	"slices"
	"strings"
	"testing"

	"atmsim/internal/testflight"
	"atmsim/resolver"
	"atmsim/resolver/auto"
	"atmsim/traffic"
	"atmsim/traffic/unit"
	"atmsim/window/internal/intent"
	"atmsim/window/internal/manoeuvre"
	"atmsim/window/internal/prediction"
	"atmsim/window/internal/separation"
	"atmsim/window/internal/track"
)

type fix = testflight.Fix

const noon = testflight.Noon

// fits returns each way in which a kind gets the first flight round its conflict with the second.
// A pilot may take up to some response time.
func fits(t *testing.T, kind, designator string, response unit.Seconds, own, other []fix) (route track.Track, a *manoeuvre.Aircraft, paths []intent.Path) {
	t.Helper()
	flights := []traffic.Flight{testflight.France.Flight("own", own...), testflight.France.Flight("other", other...)}
	flights[0].AircraftType = designator
	tracks := []track.Track{track.New(flights[0].Points), track.New(flights[1].Points)}
	w := prediction.New(flights, tracks, prediction.Config{Legal: separation.Legal(5, 800, 19500, nil), Length: 1200, Step: 300, Lead: 60, Errors: intent.Errors{Response: response}}, nil)
	w.MoveTo(noon)
	conflicts := w.Conflicts()
	if len(conflicts) != 1 {
		t.Fatalf("the conflicts are %v", conflicts)
	}
	fleet, room := manoeuvre.NewFleet(flights, nil, nil), unit.Interval{Start: noon + 60, End: noon + 1200}
	entry := All()[slices.IndexFunc(All(), func(e Entry) bool { return e.Name == kind })]
	mover := &manoeuvre.Mover{Route: *w.Predicted(0), Room: room, Focus: conflicts[0].Interval, Until: conflicts[0].End}
	apart := []manoeuvre.Constraint{{Pair: resolver.Pair{J: resolver.Fixed}, Fixed: tracks[1], During: room, Minima: w.Solving(0, w.Predicted(0), w.Predicted(1))}}
	for _, c := range entry.New(manoeuvre.Means{Window: w, Fleet: fleet, Solver: auto.New(), Lambda: 0.3}).Propose(nil, mover) {
		if moves, _ := c.Fit(apart, 1); moves != nil && c.Flyable() {
			path, ok := c.Instruction(0).Fly(tracks[0], moves[0].Span, nil)
			if !ok || path.Span().Start < room.Start || apart[0].Minima.Lost(path.Track, tracks[1], room.Start, room.End) {
				t.Fatalf("%q is fitted, but cannot be flown, starts too soon, or leaves the conflict", path.Words.Text)
			}
			late := unit.Interval{Start: moves[0].Span.Start.Add(response / 2), End: moves[0].Span.End}
			if slow, ok := c.Instruction(0).Fly(tracks[0], late, nil); kind != "level" && (!ok || w.Config().Legal.Lost(slow.Track, tracks[1], room.Start, room.End)) {
				t.Errorf("%q leaves the conflict if the pilot is slow", path.Words.Text)
			}
			path.Cost = moves[0].Path.Cost
			paths = append(paths, path)
		}
	}
	return tracks[0], fleet.Of(0), paths
}

func texts(paths []intent.Path) (all []string) {
	for _, p := range paths {
		all = append(all, p.Words.Text)
	}
	return all
}

// grazing crosses just behind a flight that is at the map's centre after 900 s, at a speed in knots.
func grazing(alt, knots float64) (own, other []fix) {
	return []fix{{0, -knots / 4, 0, alt}, {3600, knots * 3 / 4, 0, alt}}, []fix{{0, 0, -knots/4 - 3, alt}, {3600, 0, knots*3/4 - 3, alt}}
}

func TestAMoveCostsWhatTheWholeFlightGains(t *testing.T) {
	own, other := grazing(35000, 440)
	other[0][2], other[1][2] = other[0][2]-3, other[1][2]-3
	for _, entry := range All() {
		route, a, paths := fits(t, entry.Name, "A320", 0, own, other)
		whole := func(t track.Track) (fuel unit.Kilograms, length float64) {
			for leg := range len(t) - 1 {
				length += t.Chord(leg).Norm()
			}
			return a.Burnt(t, unit.Interval{Start: t.Start(), End: t.End()}), length
		}
		fuel, length := whole(route)
		for _, p := range paths {
			newFuel, newLength := whole(p.Track)
			if want := (intent.Cost{Distance: unit.NM(newLength - length), Fuel: newFuel - fuel, Delay: p.Track.End().Sub(route.End())}); math.Abs(float64(p.Cost.Distance-want.Distance)) > 0.002 ||
				math.Abs(float64(p.Cost.Delay-want.Delay)) > 0.01 || math.Abs(float64(p.Cost.Fuel-want.Fuel)) > 0.4+0.1*math.Abs(float64(want.Fuel)) {
				t.Errorf("%q costs %+v, and the flight gains %+v", p.Words.Text, p.Cost, want)
			}
		}
		if len(paths) == 0 {
			t.Errorf("no %s is offered", entry.Name)
		}
	}
}

func TestTheLevelsOffered(t *testing.T) {
	// The other flight is level, and met head-on after 600 s.
	at := func(alt float64) []fix { return []fix{{0, 70, 0, alt}, {1800, -140, 0, alt}} }
	profile := func(points ...[2]float64) (fixes []fix) {
		for _, p := range points {
			fixes = append(fixes, fix{p[0], -70 + p[0]*7/60, 0, p[1]})
		}
		return fixes
	}
	type p = [2]float64
	for name, c := range map[string]struct {
		own, other []fix
		want       []string
	}{
		"in cruise, within 4,000 ft": {profile(p{0, 28000}, p{2400, 28000}), at(28000),
			[]string{"descend FL240", "descend FL250", "descend FL260", "descend FL270", "climb FL290", "climb FL300", "climb FL310", "climb FL320"}},
		// From FL300 it would have to come down again to its plan, which is still climbing.
		"a slow climb is stopped or hurried": {profile(p{0, 25500}, p{1200, 30500}, p{2400, 30500}), at(28000),
			[]string{"maintain FL260", "maintain FL270", "climb FL290"}},
		"a slow descent likewise": {profile(p{0, 30500}, p{1200, 25500}, p{2400, 25500}), at(28000),
			[]string{"descend FL270", "maintain FL290", "maintain FL300"}},
		"a climb is never reversed": {profile(p{0, 22000}, p{1200, 34000}, p{2400, 34000}), at(28000),
			[]string{"stop climb at FL250", "stop climb at FL260", "stop climb at FL270", "climb FL290", "climb FL300", "climb FL310"}},
	} {
		if _, _, paths := fits(t, "level", "A320", 0, c.own, c.other); !slices.Equal(texts(paths), c.want) {
			t.Errorf("%s: got %q, want %q", name, texts(paths), c.want)
		}
	}
}

func TestSpeedsAreToldInKnotsUnderFL250(t *testing.T) {
	for _, c := range []struct {
		designator string
		alt, knots float64
		want       string
		// gain is the change of true airspeed: 10 kt indicated are 13.3 kt true at FL210.
		gain float64
	}{
		{"AT76", 21000, 260, "reduce speed by 10 knots", -13.3},
		{"A320", 24000, 400, "reduce speed by 10 knots", -13.6},
		{"A320", 25000, 400, "reduce speed by Mach 0.01", -6.0},
	} {
		own, other := grazing(c.alt, c.knots)
		other[0][2], other[1][2] = other[0][2]+9.5, other[1][2]+9.5 // just ahead, so that slowing down helps
		_, _, paths := fits(t, "speed", c.designator, 0, own, other)
		if len(paths) == 0 || paths[0].Words.Text != c.want || math.Abs(paths[0].Track.Velocity(paths[0].First).Norm()/track.Knot-c.knots-c.gain) > 0.4 {
			t.Errorf("%s at %v ft: got %q, want %q and %v kt more", c.designator, c.alt, texts(paths), c.want, c.gain)
		}
	}
}

func TestAFitAllowsForASlowPilot(t *testing.T) {
	for north := -5.5; north > -6.5; north -= 0.125 {
		own, other := grazing(35000, 440)
		other[0][2], other[1][2] = other[0][2]+3+north, other[1][2]+3+north
		if _, _, paths := fits(t, "speed", "A320", 120, own, other); len(paths) == 0 {
			t.Errorf("%v NM behind, no speed change is offered", -north)
		}
	}
	_, _, paths := fits(t, "turn", "A320", 60, []fix{{0, -50, 0, 35000}, {1800, 175, 0, 35000}}, []fix{{0, 50, 2, 35000}, {1800, -175, 2, 35000}})
	if len(paths) == 0 || !strings.HasPrefix(paths[0].Words.Text, "turn right") {
		t.Errorf("eastbound, with traffic to the north, it is offered %q", texts(paths))
	}
}

func TestALevelIsReachedInTimeAtARateThatTheTypeHas(t *testing.T) {
	_, _, paths := fits(t, "level", "AT76", 0, []fix{{0, -60, 0, 23000}, {3600, 200, 0, 23000}}, []fix{{0, 60, 0, 23000}, {3600, -200, 0, 23000}})
	const meet, lasts = 60.0 / 260 * 3600, 5.0 / 260 * 3600
	for _, p := range paths {
		level := p.Words.Level
		if p.Track.AltAt(noon+meet-lasts/2-19) != level || p.Track.AltAt(noon+meet+lasts/2+19) != level || p.Track.Climb(p.First) > 1200 || level > 25000 {
			t.Errorf("%q starts at %.0f ft/min, or is not held for 20 s on each side of the conflict", p.Words.Text, p.Track.Climb(p.First))
		}
	}
	if got := texts(paths); !slices.Contains(got, "climb FL240") {
		t.Errorf("got %q", got)
	}
}
