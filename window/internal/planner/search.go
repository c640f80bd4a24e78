package planner

import (
	"slices"

	"atmsim/window/internal/manoeuvre"
	"atmsim/window/internal/separation"
)

// search finds the cheapest way to solve one conflict.
//
// It is best-first. An option starts with a bound on its price, is then fitted
// to the obstacles known so far, and at last is checked against all traffic. A
// check that finds a new conflict adds an obstacle for every option, and sends
// this one back to be fitted. So most options are never checked, and no kind of
// manoeuvre sees an aircraft that is not in the way.
type search struct {
	*Planner
	// target is the conflict to solve.
	target separation.Conflict
	// overlooked is a flight whose conflicts block no option, as they will be solved next.
	overlooked int
	// givesUpAt is the budget that is left when the search gives up.
	givesUpAt float64
	// timing is the surcharge on a turn or a speed change, which errors along the track may spoil.
	timing  Price
	options []*option
	// obstacles are the other aircraft that options have run into so far.
	obstacles []constraint
	// present holds, for each aircraft looked at, its conflicts before any move.
	present []standing

	// Buffers, and values that are reused from one conflict to the next.
	imposed    []manoeuvre.Constraint
	found      []separation.Conflict
	proposed   []manoeuvre.Candidate
	optionPool manoeuvre.Pool[option]
	moverPool  manoeuvre.Pool[manoeuvre.Mover]
}

type standing struct {
	flight    int
	conflicts []separation.Conflict
}

// maxMovers is the most aircraft that move together for one conflict: the size of
// the published operational problems. More solves more, slowly.
const maxMovers = 6

// nobody stands for no flight.
const nobody = -1

func (s *search) begin(c separation.Conflict) {
	s.overlooked = nobody
	s.target, s.givesUpAt, s.present = c, max(*s.budget-conflictBudget, 0), s.present[:0]
}

func (s *search) spent() bool { return *s.budget <= s.givesUpAt }

func (s *search) recycle() {
	s.options, s.obstacles = s.options[:0], s.obstacles[:0]
	s.optionPool.Recycle()
	s.moverPool.Recycle()
	for _, kind := range s.Kinds {
		kind.Recycle()
	}
}

// try looks for moves of up to limit aircraft that meet a constraint on the target,
// and adopts the best.
func (s *search) try(goal constraint, limit int) bool {
	s.recycle()
	if s.Window.Erring() {
		m := s.Window.Solving(s.scanner.Tier, s.route(s.target.A), s.route(s.target.B))
		s.timing = s.Tariff.Timing * Price(m.Uncertainty.AlongTrack(s.target.Closest))
	}
	s.offerAlone(s.target.A, goal)
	s.offerAlone(s.target.B, goal)
	best := s.cheapest()
	if s.offerTogether(goal, best) {
		best = s.cheapest()
	}
	for best == nil && s.offerWithNeighbours(goal, limit) {
		best = s.cheapest()
	}
	if best != nil {
		s.adopt(best)
	}
	return best != nil
}

// cheapest fits and checks whichever option is cheapest, until that one has passed its
// check. It returns nil if none does.
func (s *search) cheapest() *option {
	for {
		var best *option
		spent, price := s.spent(), unaffordable
		for _, o := range s.options {
			if o.price < price && (o.state == checked || !spent) {
				best, price = o, o.price
			}
		}
		switch {
		case best == nil || best.state == checked:
			return best
		case best.state == offered || s.outdated(best):
			s.fit(best)
		default:
			s.check(best)
		}
	}
}

// outdated reports whether an obstacle to an option was found after it was fitted.
func (s *search) outdated(o *option) bool {
	return slices.ContainsFunc(s.obstacles[o.obstacles:], func(c constraint) bool { return o.involves(c.pair) })
}

// conflictsOf returns an aircraft's conflicts before any move of this search.
func (s *search) conflictsOf(f int) []separation.Conflict {
	for _, known := range s.present {
		if known.flight == f {
			return known.conflicts
		}
	}
	s.present = slices.Grow(s.present, 1)[:len(s.present)+1]
	next := &s.present[len(s.present)-1]
	next.flight, next.conflicts = f, s.appendStanding(next.conflicts[:0], f)
	return next.conflicts
}
