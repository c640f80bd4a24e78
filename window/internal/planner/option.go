package planner

import (
	"slices"

	"atmsim/resolver"
	"atmsim/window/internal/manoeuvre"
	"atmsim/window/internal/separation"
)

// option is one way to go about a conflict: who moves, by which candidate, to meet
// which goals.
type option struct {
	kind      manoeuvre.Kind
	candidate manoeuvre.Candidate
	outline   manoeuvre.Outline
	movers    []mover
	// goals are the conflicts that it must end: the search's target first, then any others of its aircraft.
	goals []constraint
	state state
	// moves are the result of its last fit, one for each mover.
	moves []manoeuvre.Move
	// price is an estimate from below until the option is checked.
	price Price
	// obstacles is how many of the search's obstacles its last fit knew of.
	obstacles int
}

type state int

const (
	offered state = iota
	fitted
	checked
)

type mover struct {
	*manoeuvre.Mover
	// withdraw says that the move replaces a manoeuvre that has not begun.
	withdraw bool
}

func (o *option) moverOf(f int) int {
	return slices.IndexFunc(o.movers, func(m mover) bool { return m.Flight == f })
}

func (o *option) involves(p separation.Pair) bool { return o.moverOf(p.A) >= 0 || o.moverOf(p.B) >= 0 }

func (o *option) fail() { o.state, o.price = offered, unaffordable }

// maxCharge is the most evaluations that one fit takes from a budget, so that the
// published solvers, which need far more than the default, get to try as many options.
const maxCharge = 300

// fit asks the option's kind for its moves.
func (s *search) fit(o *option) {
	s.imposed = s.imposed[:0]
	for _, c := range o.goals {
		s.impose(o, c)
	}
	for _, c := range s.obstacles {
		s.impose(o, c)
	}
	moves, work := o.candidate.Fit(s.imposed, s.seed+1)
	if work.Solved {
		s.seed++
		s.resolution.Evaluations += work.Search
		s.resolution.Evaluations += work.Tidying
		*s.budget -= 1 + min(work.Search, maxCharge)
	}
	if o.moves = moves; moves == nil {
		o.fail()
		return
	}
	o.state, o.obstacles, o.price = fitted, len(s.obstacles), s.cost(o)-o.relief()
}

// impose passes a constraint on to the next fit, if it concerns one of the option's movers.
func (s *search) impose(o *option, c constraint) {
	a, b := c.pair.A, c.pair.B
	if o.moverOf(a) < 0 {
		a, b = b, a
	}
	i, j := o.moverOf(a), o.moverOf(b)
	if i < 0 {
		return
	}
	other := s.route(b)
	s.imposed = append(s.imposed, manoeuvre.Constraint{
		Pair: resolver.Pair{I: i, J: j}, During: c.during, Short: c.short, Minima: s.Window.Solving(s.scanner.Tier, s.route(a), other),
	})
	if j < 0 {
		added := &s.imposed[len(s.imposed)-1]
		added.J, added.Fixed = resolver.Fixed, other.Track.During(s.times.now.Add(-maxShift), s.times.end)
	}
}
