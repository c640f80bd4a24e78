package planner

import (
	"slices"

	"atmsim/traffic/unit"
	"atmsim/window/internal/manoeuvre"
)

func (s *search) offer(kind manoeuvre.Kind, c manoeuvre.Candidate, movers []mover, goals ...constraint) *option {
	o := s.optionPool.Get()
	*o = option{kind: kind, candidate: c, outline: c.Outline(), movers: append(o.movers[:0], movers...), goals: append(o.goals[:0], goals...)}
	o.price = -o.relief()
	for i := range o.movers {
		m := &o.movers[i]
		o.price += s.fee(o, m)
		if m.withdraw || o.outline.Amends {
			o.price -= s.Tariff.of(s.route(m.Flight).Spent) - s.Tariff.of(m.Route.Spent)
		}
	}
	o.price += s.Tariff.Penalty*Price(o.outline.Penalty) + s.timingOf(o)
	s.options = append(s.options, o)
	return o
}

// focus is the part of a goal in which the pair is now in conflict.
func (s *search) focus(goal constraint) unit.Interval {
	return unit.Interval{Start: max(s.target.Start, goal.during.Start), End: min(s.target.End, goal.during.End)}
}

func (s *search) newMover(f int, focus unit.Interval) mover {
	m := s.moverPool.Get()
	*m = manoeuvre.Mover{Flight: f, Route: s.routeInWindow(f), Room: s.times.room(), Focus: focus, Until: max(s.target.End, focus.End)}
	return mover{Mover: m}
}

// hasRoom reports whether an aircraft has time to get out of the way before the
// target, and back after it.
func (s *search) hasRoom(f int) bool {
	m := s.newMover(f, s.focus(s.constraintFor(s.target)))
	free, ok := m.Free()
	return ok && m.Focus.Start.Sub(free.Start) >= manoeuvre.LeastArm && free.End.Sub(m.Focus.End) >= manoeuvre.LeastArm
}

// maxGoals bounds the conflicts that one move is fitted to. More are seldom met at once.
const maxGoals = 8

// offerAlone offers the options in which one aircraft moves: by a new manoeuvre or
// in place of one not yet begun, and for the target alone or for its other
// conflicts as well.
func (s *search) offerAlone(f int, goal constraint) {
	var room [maxGoals]constraint
	all := append(room[:0], goal)
	for _, c := range s.conflictsOf(f) {
		if !same(c, s.target) && !goal.partial && len(all) < maxGoals && c.Start > s.times.earliest && (s.times.Due(c) || c.End < s.times.wholeBy) {
			all = append(all, s.constraintFor(c))
		}
	}
	for _, withdraw := range []bool{false, true} {
		m := s.newMover(f, s.focus(goal))
		if withdraw {
			if m.Route, m.withdraw = m.Route.Withdrawn(s.times.earliest); !m.withdraw {
				continue
			}
		}
		for _, kind := range s.Kinds {
			s.proposed = kind.Propose(s.proposed[:0], m.Mover)
			n := len(s.proposed)
			if len(all) > 1 { // a candidate serves one option
				s.proposed = kind.Propose(s.proposed, m.Mover)
			}
			for i, c := range s.proposed[:n] {
				if withdraw && c.Outline().Amends { // it would be the withdrawal that counts
					continue
				}
				s.offer(kind, c, []mover{m}, goal)
				if len(all) > 1 {
					s.offer(kind, s.proposed[n+i], []mover{m}, all...)
				}
			}
		}
	}
}

// offerAlternative offers what else an option's candidate can do, when its fit has a
// drawback that the fit could not see.
func (s *search) offerAlternative(o *option) {
	if c := o.candidate.Alternative(); c != nil {
		s.offer(o.kind, c, o.movers, o.goals...).price = o.price
	}
}

// offerTogether offers to move both aircraft of the target. It is priced so that it
// is only fitted if it may beat the best option so far: two equal moves cost at
// least half of one.
func (s *search) offerTogether(goal constraint, best *option) (offered bool) {
	for _, kind := range s.Kinds {
		joiner, ok := kind.(manoeuvre.Joiner)
		if !ok {
			continue
		}
		a, b := s.newMover(s.target.A, s.focus(goal)), s.newMover(s.target.B, s.focus(goal))
		c := joiner.Join(nil, a.Mover)
		if c == nil {
			continue
		}
		if c = joiner.Join(c, b.Mover); c == nil {
			continue
		}
		o := s.offer(kind, c, []mover{a, b}, goal)
		if offered = true; best != nil {
			o.price += max((best.price+best.relief()-s.fee(best, &best.movers[0]))/2-s.timingOf(o), 0)
		}
	}
	return offered
}

// offerWithNeighbours takes the last joint option, and offers it again with one more
// aircraft moving: one that was in its way.
func (s *search) offerWithNeighbours(goal constraint, limit int) bool {
	if s.spent() {
		return false
	}
	for _, last := range slices.Backward(s.options) {
		if joiner, ok := last.kind.(manoeuvre.Joiner); ok {
			return len(last.movers) < limit && s.offerJoined(joiner, last, goal)
		}
	}
	return false
}

func (s *search) offerJoined(joiner manoeuvre.Joiner, last *option, goal constraint) bool {
	for _, obstacle := range s.obstacles {
		for _, f := range [2]int{obstacle.pair.A, obstacle.pair.B} {
			if last.moverOf(f) >= 0 || !last.involves(obstacle.pair) {
				continue
			}
			m := s.newMover(f, obstacle.during)
			if c := joiner.Join(last.candidate, m.Mover); c != nil {
				s.offer(last.kind, c, append(slices.Clone(last.movers), m), goal)
				return true
			}
		}
	}
	return false
}
