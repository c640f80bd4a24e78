package speed

import (
	"math"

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
	first  int8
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
	most := c.mostSteps(a)
	for steps := c.first; steps != 0 && max(steps, -steps) <= most; steps += c.first {
		work.Solved, c.fitted = true, change(steps)
		work.Search++
		path, ok := c.fitted.lay(m.Path.Track, c.Route.Track, c.span, c.Window.Config().Air)
		if m.Path = path; ok && meets(path.Track, constraints, c.lostToResponse(steps)) {
			m.Span, m.Penalty = c.span, perStep*unit.NM(max(steps, -steps))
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
	perSecond := float64(max(steps, -steps)) * float64(step) * float64(isa.SpeedOfSound(isa.SeaLevelTemperature)) * track.Knot
	return unit.NM(perSecond * float64(c.Window.Config().Errors.Response/2))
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

// mostSteps returns the largest change, in the candidate's sense, that keeps every leg
// within its share of the planned speed, through the air and over the ground, and
// within the type's envelope. A plan that is outside the envelope may move towards it.
func (c *candidate) mostSteps(a *manoeuvre.Aircraft) int8 {
	t, allowed := c.Route.Track, unit.Mach(math.MaxInt8)*step
	for leg := t.Leg(c.span.Start); leg < len(t)-1 && t[leg].Time < c.span.End && allowed >= step; leg++ {
		state := a.On(t, leg)
		changed := unit.Mach(t[leg].MachSteps) * step
		planned := state.Mach - changed
		overGround := unit.Mach(t.Velocity(leg).Norm()/track.Knot/float64(isa.SpeedOfSound(state.Temperature))) - changed
		least, most := a.MachRange(state)
		if c.first < 0 {
			allowed = min(allowed, mostSlower*min(planned, overGround), planned-least)
		} else {
			allowed = min(allowed, mostFaster*min(planned, overGround), most-planned)
		}
	}
	return int8(max(allowed, 0) / step)
}
