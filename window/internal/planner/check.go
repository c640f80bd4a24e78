package planner

import (
	"slices"

	"atmsim/traffic"
	"atmsim/traffic/airspace"
	"atmsim/traffic/unit"
	"atmsim/window/internal/intent"
	"atmsim/window/internal/separation"
	"atmsim/window/internal/track"
)

// lessened is the share of a loss of separation that a manoeuvre may leave, and
// still be worth flying. It is a judgement; a larger one flies more half-measures.
const lessened = 0.8

// check flies a fitted option against all traffic, and settles its price.
func (s *search) check(o *option) {
	if !o.candidate.Flyable() || s.trespasses(o) {
		s.offerAlternative(o)
		o.fail()
		return
	}
	before, after := s.worthBefore(o), Price(0)
	blocked, learnt, left := false, false, 0.0
	for _, c := range s.conflictsAfter(o) {
		after += s.worth(c)
		if c.Pair == s.target.Pair && s.times.Due(c) {
			left += s.severity(c)
		}
		switch {
		case c.A == s.overlooked || c.B == s.overlooked:
		case s.times.Due(c) && !s.tolerated(o, c):
			blocked, learnt = true, s.learn(o, c) || learnt
		case s.target.MarginOnly && !c.MarginOnly && !s.tolerated(o, c):
			blocked = true // a margin is never worth a loss of separation, however far ahead
		}
	}
	const rounding = 1e-9
	switch price := s.cost(o) + after - before; {
	case learnt:
		o.state = offered
	case blocked, o.goals[0].partial && left >= lessened*s.severity(s.target):
		o.fail()
	default:
		if price > o.price+rounding {
			s.offerAlternative(o)
		}
		o.state, o.price = checked, price
	}
}

func (s *search) trespasses(o *option) bool {
	for i := range o.moves {
		if m := &o.moves[i]; !m.Stays && Trespasses(s.Closed, o.movers[i].Route.Track, &m.Path, s.times.end) {
			return true
		}
	}
	return false
}

// Trespasses reports whether a path spends longer in closed airspace, up to an
// instant or its own end if that is later, than the route did.
func Trespasses(closed []airspace.Closure, route track.Track, path *intent.Path, until unit.Time) bool {
	// rounding is what the same stay may differ by, on legs that are cut differently.
	const rounding unit.Seconds = 0.01
	if len(closed) == 0 {
		return false
	}
	span := path.Span()
	until = max(until, span.End)
	inside := func(t track.Track, closure airspace.Closure) (total unit.Seconds) {
		during := unit.Interval{Start: max(span.Start, closure.During.Start), End: min(until, t.End(), closure.During.End)}
		if during.Start < during.End {
			var room [32]traffic.Point
			for _, visit := range closure.Region.AppendVisits(nil, t.AppendPoints(room[:0], during)) {
				total += visit.Duration()
			}
		}
		return total
	}
	return slices.ContainsFunc(closed, func(closure airspace.Closure) bool {
		now := inside(path.Track, closure)
		if now == 0 {
			return false
		}
		before := inside(route, closure)
		return before == 0 || now > before+rounding
	})
}

// worthBefore sums the worth of the conflicts that an option's movers have now.
func (s *search) worthBefore(o *option) (sum Price) {
	for i, m := range o.movers {
		for _, c := range s.conflictsOf(m.Flight) {
			if o.moverOf(c.Other(m.Flight)) < i { // once, where both move
				sum += s.worth(c)
			}
		}
	}
	return sum
}

// conflictsAfter returns the conflicts that an option's movers would have.
func (s *search) conflictsAfter(o *option) []separation.Conflict {
	trial := func(i int) intent.Route { return trialOf(&o.movers[i].Route, o.moves[i].Path.Track) }
	s.found = s.found[:0]
	for i, m := range o.movers {
		route := trial(i)
		s.found = s.appendConflicts(s.found, m.Flight, &route, func(f int) bool { return o.moverOf(f) >= 0 })
		for j, other := range o.movers[:i] {
			its := trial(j)
			s.found = s.scanner.AppendBetween(s.found, m.Flight, &route, other.Flight, &its)
		}
	}
	return s.found
}

// trialOf wraps a trial track as a route, with only the fields that a scanner reads.
func trialOf(base *intent.Route, t track.Track) intent.Route {
	return intent.Route{Track: t, Instructions: 1, Uncertainty: base.Uncertainty}
}

// tolerated reports whether a conflict was there already, no less grave, and is not
// this search's to end.
func (s *search) tolerated(o *option, c separation.Conflict) bool {
	if same(c, s.target) {
		return o.goals[0].partial
	}
	f := c.A
	if o.moverOf(f) < 0 {
		f = c.B
	}
	return slices.ContainsFunc(s.conflictsOf(f), func(old separation.Conflict) bool {
		return same(c, old) && (s.times.Due(old) || c.Start > old.Start.Add(-sameWithin)) &&
			(c.MarginOnly || !old.MarginOnly) && (c.Unlikely || !old.Unlikely || !s.times.Due(c))
	})
}

// learn adds a conflict that an option ran into to the obstacles. It reports false
// if that one was known already, so that another fit would be of no use.
func (s *search) learn(o *option, c separation.Conflict) bool {
	due := c.Interval
	due.End = min(due.End, s.times.horizon)
	covers := func(d constraint) bool {
		return d.pair == c.Pair && !d.partial && d.during.Start <= due.Start && d.during.End >= due.End
	}
	if slices.ContainsFunc(o.goals, covers) || slices.ContainsFunc(s.obstacles, covers) {
		return false
	}
	s.obstacles = append(s.obstacles, s.constraintFor(c))
	return true
}
