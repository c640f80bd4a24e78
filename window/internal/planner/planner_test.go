package planner

import (
	"slices"
	"testing"

	"atmsim/internal/sphere"
	"atmsim/internal/testflight"
	"atmsim/resolver/auto"
	"atmsim/traffic"
	"atmsim/traffic/unit"
	"atmsim/traffic/wind"
	"atmsim/window/internal/intent"
	"atmsim/window/internal/manoeuvre"
	"atmsim/window/internal/manoeuvre/turn"
	"atmsim/window/internal/prediction"
	"atmsim/window/internal/separation"
	"atmsim/window/internal/track"
)

type fix = testflight.Fix

const noon = testflight.Noon

// headOn meet at the map's centre after 600 s. The first is the one that test kinds move.
var headOn = [][]fix{{{0, -80, 0, 35000}, {1800, 160, 0, 35000}}, {{0, 80, 0, 35000}, {1800, -160, 0, 35000}}}

// westbound passes the first of headOn at an instant, some miles to its north.
func westbound(at, north float64) []fix {
	east := -80 + at*2/15
	return []fix{{0, east + at*2/15, north, 35000}, {1800, east - (1800-at)*2/15, north, 35000}}
}

func windowAtNoon(margin separation.Margin, flights ...[]fix) *prediction.Window {
	var all []traffic.Flight
	var tracks []track.Track
	for _, fixes := range flights {
		f := testflight.France.Flight("", fixes...)
		all, tracks = append(all, f), append(tracks, track.New(f.Points))
	}
	s := prediction.New(all, tracks, prediction.Config{Legal: separation.Legal(5, 800, 19500, nil), Margin: margin, Length: 1200, Step: 300, Lead: 60}, nil)
	for s.Advance() && s.Period().Start < noon {
		continue
	}
	return s
}

// sidestep is a kind of manoeuvre that the planner has never heard of: one
// flight jumps some miles to the north, whatever is in the way, and stays there.
type sidestep struct {
	flight    int
	north     float64
	price     unit.NM
	unflyable bool
	// work is what each fit claims to take, and hopeless has it fail.
	work     float64
	hopeless bool
	route    track.Track
	room     unit.Interval
}

type sidesteps []sidestep

func (k sidesteps) Propose(dst []manoeuvre.Candidate, m *manoeuvre.Mover) []manoeuvre.Candidate {
	for _, s := range k {
		if s.route, s.room = m.Route.Track, m.Room; m.Flight == s.flight {
			dst = append(dst, &s)
		}
	}
	return dst
}
func (sidesteps) Resume(*manoeuvre.Mover) *manoeuvre.Ready { return nil }
func (sidesteps) Recycle()                                 {}
func (s *sidestep) Outline() manoeuvre.Outline             { return manoeuvre.Outline{} }
func (s *sidestep) Flyable() bool                          { return !s.unflyable }
func (s *sidestep) Alternative() manoeuvre.Candidate       { return nil }
func (s *sidestep) Instruction(int) intent.Instruction     { return s }

func (s *sidestep) Fit([]manoeuvre.Constraint, uint64) ([]manoeuvre.Move, manoeuvre.Work) {
	work := manoeuvre.Work{Solved: true, Search: s.work}
	if s.hopeless {
		return nil, work
	}
	path, _ := s.Fly(s.route, s.room, nil)
	return []manoeuvre.Move{{Span: s.room, Path: path}}, work
}

func (s *sidestep) Fly(route track.Track, span unit.Interval, _ wind.Field) (intent.Path, bool) {
	t, first, last := route.Cut(nil, span.Start, span.Start+10)
	north := sphere.FromLonLat(testflight.France.Pos(0, s.north)).Sub(sphere.FromLonLat(testflight.France.Centre))
	for i := last; i < len(t); i++ {
		t[i].Pos = t[i].Pos.Add(north)
	}
	return intent.Path{Track: t, First: first, Last: last, Cost: intent.Cost{Distance: s.price}}, true
}

func resolve(t *testing.T, s *prediction.Window, kind manoeuvre.Kind) Resolution {
	t.Helper()
	due := slices.DeleteFunc(s.Conflicts(), func(c separation.Conflict) bool { return !TimesOf(s).Due(c) })
	if len(due) == 0 {
		t.Fatal("no conflict is due")
	}
	return New(Setup{Window: s, Kinds: []manoeuvre.Kind{kind}, Tariff: ByDistance(), Lateral: 5}).Resolve(t.Context(), due[:1], 1)
}

// chosen is how far north the resolution's one order goes, or zero if it has none.
func chosen(r Resolution) float64 {
	if len(r.Orders) != 1 {
		return 0
	}
	return r.Orders[0].Instruction.(*sidestep).north
}

func TestTheCheapestSoundCandidateIsChosen(t *testing.T) {
	cheap, dear := sidestep{north: 7, price: 1}, sidestep{north: -7, price: 1.2}
	unflyable, short := cheap, cheap
	unflyable.unflyable, short.north = true, 3
	oneMile := separation.Margin{Lateral: 1}
	for name, c := range map[string]struct {
		margin separation.Margin
		others [][]fix
		kind   sidesteps
		want   float64
	}{
		"by price":                             {kind: sidesteps{dear, cheap}, want: 7},
		"not one that is unflyable":            {kind: sidesteps{dear, unflyable}, want: -7},
		"not one that leaves the conflict":     {kind: sidesteps{dear, short}, want: -7},
		"not one into a third aircraft":        {others: [][]fix{westbound(400, 9)}, kind: sidesteps{dear, cheap}, want: -7},
		"even if there is no other":            {others: [][]fix{westbound(400, 9)}, kind: sidesteps{cheap}},
		"rather not one into a later conflict": {others: [][]fix{westbound(1000, 9)}, kind: sidesteps{dear, cheap}, want: -7},
		"unless there is no other":             {others: [][]fix{westbound(1000, 9)}, kind: sidesteps{cheap}, want: 7},
		"one that ends a later conflict too":   {others: [][]fix{westbound(900, 4)}, kind: sidesteps{dear, {north: 7.5, price: 1.1}}, want: -7},
		"not one into another's margin":        {margin: oneMile, others: [][]fix{westbound(400, 12.2)}, kind: sidesteps{dear, cheap}, want: -7},
		"unless separation needs it":           {margin: oneMile, others: [][]fix{westbound(400, 12.2)}, kind: sidesteps{cheap}, want: 7},
		"half of the margin before none":       {margin: oneMile, kind: sidesteps{{north: 5.1, price: 1}, {north: -5.7, price: 2}}, want: -5.7},
		"the legal minimum before nothing":     {margin: oneMile, kind: sidesteps{{north: 5.1, price: 1}}, want: 5.1},
	} {
		r := resolve(t, windowAtNoon(c.margin, slices.Concat(headOn, c.others)...), c.kind)
		if got := chosen(r); got != c.want || (len(r.Failures) == 0) != (c.want != 0) {
			t.Errorf("%s: it goes %v NM north, want %v; left: %v", name, got, c.want, r.Failures)
		}
	}
}

func TestAnAircraftInTheWayIsAskedToMakeRoom(t *testing.T) {
	// The first flight can only step into the third's way, and that one into the fourth's.
	fourth := []fix{{0, -80, 18, 35000}, {1800, 160, 18, 35000}}
	steps := sidesteps{{north: 7}, {flight: 2, north: 7}, {flight: 3, north: 7}}
	for name, c := range map[string]struct {
		kind     sidesteps
		persists bool
		moved    []int
	}{
		"each in turn":                    {steps, true, []int{0, 2, 3}},
		"and none if the last one cannot": {steps[:2], true, nil},
		"but not in the published method": {steps, false, nil},
	} {
		s := windowAtNoon(separation.Margin{}, headOn[0], headOn[1], westbound(400, 9), fourth)
		p := New(Setup{Window: s, Kinds: []manoeuvre.Kind{c.kind}, Tariff: ByDistance(), Lateral: 5, Persists: c.persists})
		r := p.Resolve(t.Context(), s.Conflicts(), 1)
		var moved []int
		for _, order := range r.Orders {
			moved = append(moved, order.Flight)
		}
		if !slices.Equal(moved, c.moved) || len(r.Routes) != len(c.moved) || (len(r.Failures) == 0) != (c.moved != nil) {
			t.Errorf("%s: %v move on %d routes, want %v; left: %v", name, moved, len(r.Routes), c.moved, r.Failures)
		}
	}
}

func TestAMarginIsNeverBoughtWithALoss(t *testing.T) {
	margin, near := separation.Margin{Lateral: 1}, westbound(600, -5.2)
	kind := sidesteps{{north: 2}}
	if r := resolve(t, windowAtNoon(margin, headOn[0], near), kind); chosen(r) != 2 {
		t.Fatalf("the margin is not won: %+v", r)
	}
	for name, third := range map[string][]fix{
		"due":                      westbound(650, 6.5),
		"far ahead":                westbound(1100, 6.5),
		"inside the margin before": westbound(700, 5.5),
	} {
		if r := resolve(t, windowAtNoon(margin, headOn[0], near, third), kind); len(r.Orders)+len(r.Failures) > 0 {
			t.Errorf("a loss that is %s: %+v", name, r)
		}
	}
}

func TestEachFailureHasItsReason(t *testing.T) {
	tooSoon := [][]fix{{{0, -4, 0, 35000}, {1800, 236, 0, 35000}}, {{0, 4, 0, 35000}, {1800, -236, 0, 35000}}}
	ending := [][]fix{{{0, -80, 0, 35000}, {630, 4, 0, 35000}}, {{0, 80, 0, 35000}, {630, -4, 0, 35000}}}
	hopeless := sidestep{hopeless: true}
	for name, c := range map[string]struct {
		flights [][]fix
		kind    sidesteps
		want    Reason
	}{
		"before any manoeuvre": {tooSoon, sidesteps{hopeless}, NoRoom},
		"at both ends":         {ending, sidesteps{hopeless}, NoRoom},
		"nothing works":        {headOn, sidesteps{hopeless}, NoFeasibleManoeuvre},
		"the search is long":   {headOn, slices.Repeat(sidesteps{{hopeless: true, work: 1e9}}, 2*conflictBudget/maxCharge), BudgetSpent},
	} {
		if r := resolve(t, windowAtNoon(separation.Margin{}, c.flights...), c.kind); len(r.Failures) != 1 || r.Failures[0].Reason != c.want {
			t.Errorf("%s: %+v", name, r.Failures)
		}
	}
}

func TestAHalfMeasureMustBeWorthFlying(t *testing.T) {
	for north, want := range map[float64]float64{4: 4, 0.5: 0} {
		if r := resolve(t, windowAtNoon(separation.Margin{}, headOn...), sidesteps{{north: north}}); chosen(r) != want || len(r.Failures) != 1 {
			t.Errorf("passing %v NM apart: %+v", north, r)
		}
	}
}

// A useless bend is replaced if it starts after the lead time, and flown if not.
func TestAWithdrawalNeedsTheLeadTime(t *testing.T) {
	for start, want := range map[unit.Time]bool{30: false, 90: true} {
		s := windowAtNoon(separation.Margin{}, headOn...)
		give(s, intent.Order{Instruction: turn.Bend{U: 0.5, Lambda: 0.3}, Span: unit.Interval{Start: noon + start, End: noon + 400}})
		r := resolve(t, s, turn.New(manoeuvre.Means{Window: s, Solver: auto.New(), Lambda: 0.3, Published: true}))
		if len(r.Orders) != 1 || r.Orders[0].Withdraw != want || r.Orders[0].Span.Start < noon+60 {
			t.Errorf("a bend from %v s: %+v", float64(start), r.Orders)
		}
	}
}

func TestAConflictIsDueWhenItIsLikelyOrCannotWait(t *testing.T) {
	times := TimesOf(windowAtNoon(separation.Margin{}, headOn...))
	for _, c := range []struct {
		in                unit.Time
		unlikely, merging bool
		want              bool
	}{{749, false, false, true}, {750, false, false, false}, {539, true, false, true}, {540, true, false, false}, {1100, false, true, true}, {1100, true, true, false}} {
		if got := times.Due(separation.Conflict{Interval: unit.Interval{Start: noon + c.in}, Unlikely: c.unlikely, Merging: c.merging}); got != c.want {
			t.Errorf("%+v: due is %v", c, got)
		}
	}
}

func TestAFlightIsReleasedOnceTheDangerHasPassed(t *testing.T) {
	for name, c := range map[string]struct {
		other []fix
		start unit.Time
		// withdrawn and amended say what the release does, if anything.
		withdrawn, amended bool
	}{
		"not begun":         {westbound(600, -9), 100, true, false},
		"begun":             {westbound(600, -9), 20, false, true},
		"needed, not begun": {headOn[1], 100, false, false},
		"needed, and begun": {headOn[1], 20, false, false},
	} {
		s := windowAtNoon(separation.Margin{}, headOn[0], c.other)
		done := give(s, intent.Order{Instruction: turn.Bend{U: 0.4, Lambda: 0.3}, Span: unit.Interval{Start: noon + c.start, End: noon + 1100}})
		p := New(Setup{Window: s, Kinds: []manoeuvre.Kind{turn.New(manoeuvre.Means{Window: s})}})
		r := p.Release(Busy{Until: done.End})
		if len(r.Orders) > 0 != (c.withdrawn || c.amended) || len(r.Orders) > 0 && (r.Orders[0].Withdraw != c.withdrawn || r.Orders[0].Amends != c.amended) {
			t.Errorf("%s: %+v", name, r.Orders)
		} else if c.amended && r.Routes[0].Route.Spent.Distance > done.Cost.Distance/4 {
			t.Errorf("%s: %v NM are left of %v", name, r.Routes[0].Route.Spent.Distance, done.Cost.Distance)
		}
	}
}

func give(s *prediction.Window, o intent.Order) intent.Manoeuvre {
	expected, _ := s.Prepare(o)
	s.Expect(&expected)
	return expected.Path.Manoeuvre()
}
