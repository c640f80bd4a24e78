package speed

import (
	"atmsim/internal/isa"
	"atmsim/traffic/unit"
	"atmsim/window/internal/intent"
	"atmsim/window/internal/manoeuvre"
	"atmsim/window/internal/track"
)

// candidate slows one aircraft, or speeds it up, over a span. A fit finds the
// fewest steps that will do.
type candidate struct {
	manoeuvre.Single
	*kind
	*manoeuvre.Mover
	span unit.Interval
	// first is the change to try first, and the only one for an amendment.
	first  change
	amends bool

	fitted change
	moves  [1]manoeuvre.Move
}

func (c *candidate) Outline() manoeuvre.Outline {
	return manoeuvre.Outline{Penalty: perStep, Amends: c.amends, Timed: true}
}

func (c *candidate) Instruction(int) intent.Instruction { return c.fitted }

func (c *candidate) Fit(constraints []manoeuvre.Constraint, _ uint64) (_ []manoeuvre.Move, work manoeuvre.Work) {
	a, m := c.Fleet.Of(c.Flight), &c.moves[0]
	for c.fitted = c.first; c.allows(a, c.fitted); c.fitted.Steps += c.first.Steps {
		steps := max(c.fitted.Steps, -c.fitted.Steps)
		work.Solved = true
		work.Search++
		path, ok := c.fitted.lay(m.Path.Track, c.Route.Track, c.span, c.Window.Config().Air)
		if m.Path = path; ok && meets(path.Track, constraints, c.lostToResponse(steps)) {
			m.Span, m.Penalty = c.span, perStep*unit.NM(steps)
			m.Path.Cost.Fuel = a.Added(c.Route.Track, &m.Path, path.Last)
			return c.moves[:], work
		}
		if !ok || c.amends {
			break
		}
	}
	return nil, work
}

// lostToResponse bounds how far from its expected place a pilot's response leaves the aircraft.
func (c *candidate) lostToResponse(steps int8) unit.NM {
	trueStep := unit.Knots(machStep) * isa.SpeedOfSound(isa.SeaLevelTemperature)
	if c.first.Knots {
		trueStep = 1.5 * knotStep // as at FL250
	}
	return unit.NM(float64(steps) * float64(trueStep) * track.Knot * float64(c.Window.Config().Errors.Response/2))
}

func meets(t track.Track, constraints []manoeuvre.Constraint, pad unit.NM) bool {
	for k := range constraints {
		c := &constraints[k]
		m := c.Minima
		if m.Lateral += pad - c.Short; m.Lost(t, c.Fixed, c.During.Start, c.During.End) {
			return false
		}
	}
	return true
}

// allows reports whether a change keeps every leg within its share of the planned speed, through the
// air and over the ground, and within the type's envelope. A plan that is outside the envelope may move towards it.
func (c *candidate) allows(a *manoeuvre.Aircraft, ch change) bool {
	t := c.Route.Track
	for leg := t.Leg(c.span.Start); leg < len(t)-1 && t[leg].Time < c.span.End; leg++ {
		state := a.On(t, leg)
		planned := plannedMach(t, leg, state.Mach)
		overGround := unit.Mach(t.Velocity(leg).Norm()/track.Knot/float64(isa.SpeedOfSound(state.Temperature))) + planned - state.Mach
		least, most := a.MachRange(state)
		gain, base := ch.applied(planned, state.Alt)-planned, min(planned, overGround)
		if slower := ch.Steps < 0; slower && !(-gain <= min(mostSlower*base, planned-least)) || !slower && !(gain <= min(mostFaster*base, most-planned)) {
			return false
		}
	}
	return true
}
