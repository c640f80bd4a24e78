package turn

import (
	"math"

	"atmsim/traffic/unit"
	"atmsim/window/internal/intent"
	"atmsim/window/internal/manoeuvre"
)

// candidate bends some aircraft, each over a given span.
type candidate struct {
	*kind
	bends []bend
	// penalty is added to that of each of its moves.
	penalty unit.NM
	moves   []manoeuvre.Move
}

type bend struct {
	*manoeuvre.Mover
	span   unit.Interval
	lo, hi float64
	// curve is nil until the first fit.
	curve *Curve
	u     float64
}

const (
	// minOffset is the least that an aircraft is told to move: 90 m.
	minOffset unit.NM = 0.05
	// offsetPenalty, in NM for each NM² of offset, prefers the smaller of two
	// bends that both cut a corner and so add nothing. It is too small to do more.
	offsetPenalty = 0.001
)

func (c *candidate) Outline() manoeuvre.Outline {
	return manoeuvre.Outline{Penalty: c.penalty, Timed: true}
}

func (c *candidate) Fit(constraints []manoeuvre.Constraint, seed uint64) (_ []manoeuvre.Move, work manoeuvre.Work) {
	p := &c.problem
	p.Reset()
	for i := range c.bends {
		b := &c.bends[i]
		if b.curve == nil {
			curve := c.curves.Get()
			if !curve.Reset(b.Route.Track, b.span, c.Lambda, c.Window.Config().Air) {
				return nil, work
			}
			b.curve = curve
		}
		p.Add(b.curve, b.lo, b.hi, b.Route.Spent.Distance)
	}
	for k := range constraints {
		p.Separate(&constraints[k])
	}
	result := c.Solver.Solve(p, seed)
	work.Solved = true
	if result.Evaluations > 0 { // a user's solver may say anything
		work.Search = result.Evaluations
	}
	if !result.Feasible || len(result.U) != len(c.bends) {
		return nil, work
	}
	for i, u := range result.U {
		if c.bends[i].u = u; !(math.Abs(u) <= 1) {
			return nil, work
		}
	}
	work.Tidying = c.tidy()
	c.moves = c.moves[:0]
	for i := range c.bends {
		c.moves = append(c.moves, c.move(&c.bends[i]))
	}
	return c.moves, work
}

func (c *candidate) move(b *bend) manoeuvre.Move {
	offset := unit.NM(b.u) * b.curve.FullOffset()
	m := manoeuvre.Move{Stays: b.u == 0, Span: b.span, Path: b.curve.Path(), Penalty: c.penalty + offsetPenalty*offset*offset}
	if !c.Published {
		// The aircraft keeps its airspeed, so it burns as before for so much longer.
		a, t := c.Fleet.Of(b.Flight), b.Route.Track
		m.Path.Cost.Fuel = unit.Kilograms(float64(a.FuelFlow(a.On(t, t.Leg(manoeuvre.Middle(b.span))))) * float64(m.Path.Cost.Delay))
	}
	return m
}

// tidy spares each aircraft of a joint solution that need not move at all, rounds the
// slightest bends up to ones worth an instruction, and allows for a pilot's response.
func (c *candidate) tidy() (evaluations float64) {
	for i := range c.bends {
		c.bends[i].curve.Move(c.bends[i].u)
	}
	for i := range c.bends {
		b := &c.bends[i]
		if len(c.bends) > 1 && b.u != 0 {
			evaluations++
			if b.curve.Move(0); c.separated() {
				b.u = 0
			}
		}
		if least := float64(minOffset / b.curve.FullOffset()); b.u != 0 && math.Abs(b.u) < least {
			b.u = math.Copysign(min(least, 1), b.u)
		}
		if late := c.Window.Config().Errors.Response / 2; late > 0 {
			// The offset grows no faster than the time since the turn, so this much more makes up for a late one.
			arm := max(b.Focus.Start.Sub(b.span.Start), 2*late)
			b.u = min(max(b.u*float64(arm/(arm-late)), -b.curve.maxU), b.curve.maxU)
		}
		b.curve.Move(b.u)
	}
	return evaluations
}

func (c *candidate) separated() bool {
	for k := range c.problem.Pairs() {
		if c.problem.Approach(k).Slack() < 0 {
			return false
		}
	}
	return true
}

func (c *candidate) Flyable() bool {
	for i := range c.moves {
		if m := &c.moves[i]; !m.Stays && (!m.Path.TurnsWithinLimit(c.bends[i].Route.Plan) || !c.Published && c.bends[i].curve.steepens()) {
			return false
		}
	}
	return true
}

// Alternative turns a lone aircraft to the other side than its last fit did.
func (c *candidate) Alternative() manoeuvre.Candidate {
	b := c.bends[0]
	if len(c.bends) > 1 || b.lo == 0 || b.hi == 0 || b.u == 0 {
		return nil
	}
	if b.u > 0 {
		b.hi = 0
	} else {
		b.lo = 0
	}
	other := c.candidate(nil, b)
	other.penalty = c.penalty
	return other
}

func (c *candidate) Instruction(i int) intent.Instruction { return Bend{c.bends[i].u, c.Lambda} }
