package level

import (
	"atmsim/traffic/unit"
	"atmsim/window/internal/intent"
	"atmsim/window/internal/manoeuvre"
	"atmsim/window/internal/separation"
	"atmsim/window/internal/track"
)

// candidate is one level for one aircraft. A fit finds how long to hold it.
type candidate struct {
	manoeuvre.Single
	*kind
	*manoeuvre.Mover
	change
	outline manoeuvre.Outline
	free    unit.Interval
	// leave is when an amendment starts: shortly before the present hold would end.
	leave unit.Time
	// climbs says that the type can climb to the level.
	climbs bool

	profile profile
	moves   [1]manoeuvre.Move
	losses  []separation.Conflict
}

const (
	// settling is how long before and after a conflict the level is held. It is a
	// judgement; more is safer, and takes more room.
	settling unit.Seconds = 20
	// maxWidenings bounds a fit: each pass stretches the hold past one more aircraft.
	maxWidenings = 6
	// worthWaiting is how long a level is held on for a plan that is coming to it anyway.
	worthWaiting = 6 * unit.Minute
)

func (c *candidate) Outline() manoeuvre.Outline { return c.outline }

func (c *candidate) Instruction(int) intent.Instruction { return c.change }

// Fit holds the level through the conflict, and then for as much longer as it takes
// to get there and back clear of the other aircraft.
func (c *candidate) Fit(constraints []manoeuvre.Constraint, _ uint64) (_ []manoeuvre.Move, work manoeuvre.Work) {
	if constraints[0].Short > 0 { // another level ends a conflict, or does nothing for it
		return nil, work
	}
	spare := settling + constraints[0].Minima.Leeway(c.Focus.End)
	need := unit.Interval{Start: c.Focus.Start.Add(-spare), End: max(c.Focus.End, c.Until).Add(spare)}
	// A flight that ends soon after a long conflict must be back by then.
	for _, end := range [...]unit.Time{need.End, c.Focus.End.Add(spare), c.Focus.End} {
		if end > need.End {
			continue
		}
		if need.End = end; c.place(need) {
			return c.widen(constraints, need, spare)
		}
		need.End -= 1e-3
	}
	return nil, work
}

// widen lengthens the hold until the way to the level and back is clear of the other aircraft.
func (c *candidate) widen(constraints []manoeuvre.Constraint, need unit.Interval, spare unit.Seconds) (_ []manoeuvre.Move, work manoeuvre.Work) {
	work.Solved = true
	for range maxWidenings {
		work.Search++
		c.losses = c.losses[:0]
		for k := range constraints {
			other := &constraints[k]
			c.losses = other.Minima.AppendLosses(c.losses, separation.Pair{}, c.profile.Track, other.Fixed, other.During.Start, other.During.End)
		}
		if len(c.losses) == 0 {
			m := &c.moves[0]
			m.Path, m.Penalty = c.profile.Path, c.outline.Penalty
			m.Path.Cost.Fuel = c.Fleet.Of(c.Flight).Added(c.Route.Track, &m.Path, c.profile.settled)
			return c.moves[:], work
		}
		hold, was := c.profile.hold(), c.moves[0].Span
		for _, loss := range c.losses {
			if loss.Start < hold.End && loss.End > hold.Start.Add(spare) { // the level is taken
				return nil, work
			}
			need = unit.Interval{Start: min(need.Start, loss.Start.Add(-spare)), End: max(need.End, loss.End.Add(spare))}
		}
		if !c.place(need) || c.moves[0].Span == was {
			break
		}
	}
	return nil, work
}

// place lays the change so that it holds the level through a period, as far as there is time.
func (c *candidate) place(need unit.Interval) bool {
	t := c.Route.Track
	c.climbs = c.rates(c.Fleet.Of(c.Flight), t, need)
	span := unit.Interval{Start: c.leave, End: max(need.End, planArrives(t, c.level, need.End))}
	if !c.outline.Amends {
		span.Start = c.latestStart(need.Start)
		toGo, sense := c.level-t.AltAt(span.Start), t.Sense(t.Leg(span.Start))
		c.stops = near(toGo, 0)
		if !c.climbs && toGo > spacing/10 || sense != 0 && c.mayHavePassed(sense, span.Start) {
			return false
		}
	}
	c.moves[0].Span = span
	if !c.lay(&c.profile, t, span, c.Window.Config().Air) || !withinLimits(&c.profile) || c.profile.Span().Start < c.Room.Start || c.profile.reverses(t, whenOffered) {
		return false
	}
	c.Window.SetBands(c.profile.Track, c.Route.Uncertainty)
	return true
}

// mayHavePassed reports whether an aircraft that climbs or descends could, through an error,
// be past the level before it can act on the instruction.
func (c *candidate) mayHavePassed(sense unit.Feet, start unit.Time) bool {
	t := c.Route.Track
	if c.stops {
		start = max(c.Room.Start, t.Start(), start.Add(-whenOffered.within))
	}
	low, high := t.Band(t.Leg(start), start)
	return sense > 0 && high > c.level+track.SameAlt || sense < 0 && low < c.level-track.SameAlt
}

// latestStart returns when to leave the route so as to be at the level by an
// instant, or else the first chance.
func (c *candidate) latestStart(by unit.Time) unit.Time {
	t, first := c.Route.Track, c.free.Start
	if first > t.Start() || first < c.Room.Start.Add(2*track.MinLeg) {
		first = first.Add(2 * track.MinLeg) // laying a change may move its start that much sooner
	}
	if by <= first {
		return first
	}
	// A route that passes the level, or leaves it, is stopped there.
	for leg := t.Leg(by); leg >= 0 && t[leg+1].Time > first; leg-- {
		if a, b := t[leg].Alt-c.level, t[leg+1].Alt-c.level; a != b && a*b <= 0 {
			if at := t.Passes(leg, c.level); first <= at && at <= by {
				return at
			}
		}
	}
	late := func(at unit.Time) unit.Seconds {
		alt := t.AltAt(at)
		return takes(c.level-alt, c.rateFrom(alt)) - by.Sub(at)
	}
	for at, leg := by, t.Leg(by); at > first; leg-- {
		earlier := max(t[leg].Time, first)
		if over, under := late(at), late(earlier); under <= 0 {
			return earlier + (at-earlier)*unit.Time(-under/max(over-under, 1e-9))
		}
		at = earlier
	}
	return first
}

// planArrives tells when the plan itself comes to a level soon after an instant. It
// returns that instant if it does not.
func planArrives(t track.Track, level unit.Feet, after unit.Time) unit.Time {
	for leg := t.Leg(after); leg < len(t)-1 && t[leg].Time < after.Add(worthWaiting); leg++ {
		if a, b := unit.Feet(t[leg].PlannedAlt)-level, unit.Feet(t[leg+1].PlannedAlt)-level; a != b && a*b <= 0 {
			at := t[leg].Time + (t[leg+1].Time-t[leg].Time)*unit.Time(a/(a-b))
			if at > after && at < after.Add(worthWaiting) && at.Add(3*track.MinLeg) < t.End() {
				return at
			}
		}
	}
	return after
}

// turnsRound reports whether going back to the plan now would soon be undone by the plan itself.
func turnsRound(t track.Track, level unit.Feet, at unit.Time) bool {
	return planArrives(t, level, at) > at
}

// withinLimits reports whether the aircraft stays near its plan, passes FL410 only
// where the plan does, and is back before the lowest altitude for a manoeuvre.
func withinLimits(p *profile) bool {
	for i := p.First + 1; i <= p.Last; i++ {
		alt, planned := p.Track[i].Alt, unit.Feet(p.Track[i].PlannedAlt)
		if max(alt-planned, planned-alt) > farthest+track.SameAlt || alt > max(planned, highestRVSM)+track.SameAlt || alt < manoeuvre.Lowest {
			return false
		}
	}
	return true
}
