package level

import (
	"fmt"
	"math"

	"atmsim/traffic/unit"
	"atmsim/traffic/wind"
	"atmsim/window/internal/intent"
	"atmsim/window/internal/track"
)

// change is the instruction to go to a level when its span starts, and back to the
// plan's altitudes when the span ends. It takes over from any level change that the
// aircraft is flying then.
type change struct {
	level unit.Feet
	// The vertical speeds on the way to the level, and on the way back. All are positive.
	climb, descent         unit.FeetPerMinute
	climbBack, descentBack unit.FeetPerMinute
	// stops says that it stops a climb or a descent. The pilot then levels off on reaching the
	// level, even if that is sooner or later than predicted.
	stops bool
}

func near(a, b unit.Feet) bool { return max(a-b, b-a) < track.SameAlt }

func takes(height unit.Feet, rate unit.FeetPerMinute) unit.Seconds {
	return unit.Seconds(math.Abs(float64(height))/float64(rate)) * unit.Minute
}

func (c *change) rateFrom(alt unit.Feet) unit.FeetPerMinute {
	if alt < c.level {
		return c.climb
	}
	return c.descent
}

// profile is a change laid on a route.
type profile struct {
	intent.Path
	// The level is held from node reached to node left. From node settled on, the
	// path is the route again.
	reached, left, settled int
}

func (p *profile) hold() unit.Interval {
	return unit.Interval{Start: p.Track[p.reached].Time, End: p.Track[p.left].Time}
}

// Fly implements intent.Instruction. A pilot who would have to reverse a climb or a descent is unable.
func (c change) Fly(route track.Track, span unit.Interval, air wind.Field) (intent.Path, bool) {
	if c.stops {
		span.Start = passing(route, c.level, span.Start)
	}
	// An aircraft that errs may find its plan still on the way to the level, and waits for it.
	var p profile
	if arrives := planArrives(route, c.level, span.End); arrives.Sub(span.End) < settling || c.lay(&p, route, span, air) && p.reverses(route, whenOffered) {
		span.End = arrives
	}
	// It may also need longer to get back. It then leaves the level sooner, within the time that was kept spare.
	for sooner := unit.Seconds(0); !c.lay(&p, route, unit.Interval{Start: span.Start, End: span.End.Add(-sooner)}, air); sooner += settling / 2 {
		if sooner >= settling {
			return intent.Path{}, false
		}
	}
	p.Words = intent.Words{Kind: Name, Text: fmt.Sprintf("%s FL%03.0f", c.verb(route, p.Span().Start), c.level/unit.FL), Level: c.level}
	return p.Path, !p.reverses(route, whenFlown)
}

// passing tells when a route passes a level, within a few minutes of a guess. If it does not, it returns the guess.
func passing(t track.Track, level unit.Feet, guess unit.Time) unit.Time {
	best, least := guess, 3*unit.Minute
	for leg, last := t.Leg(guess.Add(-least)), t.Leg(guess.Add(least)); leg <= last; leg++ {
		if a, b := t[leg].Alt-level, t[leg+1].Alt-level; !near(a, b) && min(a, b) < track.SameAlt && max(a, b) > -track.SameAlt {
			if at := min(max(t.Passes(leg, level), t[leg].Time), t[leg+1].Time); max(at.Sub(guess), guess.Sub(at)) < least {
				best, least = at, max(at.Sub(guess), guess.Sub(at))
			}
		}
	}
	return best
}

// reversal says what counts as one: a rate the other way, within some time.
type reversal struct {
	within unit.Seconds
	rate   unit.FeetPerMinute
}

// A change is offered only well clear of a reversal, so that errors seldom make the pilot unable.
var (
	whenOffered = reversal{unit.Minute, 80}
	whenFlown   = reversal{track.MinLeg, 120}
)

// reverses reports whether the way to the level opposes what the route does where the aircraft
// leaves it, or the way back opposes what the flight does next.
func (p *profile) reverses(route track.Track, r reversal) bool {
	t := p.Track
	start, end := &t[p.First], &t[p.Last]
	return r.opposes(route, start.Time.Add(-r.within), start.Time.Add(r.within), t[p.reached].Alt-start.Alt) ||
		r.opposes(t, end.Time, end.Time.Add(r.within), end.Alt-t[p.left].Alt)
}

// opposes reports whether a track climbs in a period although a height is negative, or descends
// although it is positive. A recorded cruise that wobbles does neither.
func (r reversal) opposes(t track.Track, from, to unit.Time, height unit.Feet) bool {
	const wobble unit.Feet = 50
	if max(height, -height) < track.SameAlt {
		return false
	}
	up, lost := unit.Feet(math.Copysign(1, float64(height))), unit.Feet(0)
	for leg := t.Leg(from); leg < len(t)-1 && t[leg].Time < to; leg++ {
		if -float64(up)*float64(t.Climb(leg)) > float64(r.rate) {
			lost += up * (t[leg].Alt - t[leg+1].Alt)
		}
	}
	return lost > wobble
}

func (c *change) verb(route track.Track, at unit.Time) string {
	const arrived = 500 // feet: nearer than this, a climb or descent is only stopped
	toGo, sense := c.level-route.AltAt(at), route.Sense(route.Leg(at))
	switch {
	case sense > 0 && max(toGo, -toGo) < arrived:
		return "stop climb at"
	case sense < 0 && max(toGo, -toGo) < arrived:
		return "stop descent at"
	case max(toGo, -toGo) < arrived/5:
		return "maintain"
	case toGo > 0:
		return "climb"
	}
	return "descend"
}

// lay reuses the buffer of p. It reports false if the aircraft cannot be back on its
// plan before its route ends, or before another level change begins.
func (c *change) lay(p *profile, route track.Track, span unit.Interval, air wind.Field) bool {
	after := func(earlier, at unit.Time) unit.Time {
		return route.ClearOfNodes(max(at, earlier.Add(track.MinLeg)), track.Later)
	}
	leave := max(route.ClearOfNodes(span.Start, track.Earlier), route.Start())
	from := route.AltAt(leave)
	reach := after(leave, leave.Add(takes(c.level-from, c.rateFrom(from))))
	turnBack := after(reach, span.End)
	if turnBack.Add(track.MinLeg) > route.End() || reach <= leave || turnBack <= reach {
		return false
	}
	rejoin, ok := c.meetsPlan(route, turnBack)
	if rejoin = after(turnBack, rejoin); !ok || rejoin > route.End() || rejoin <= turnBack {
		return false
	}
	t, first, last := route.Cut(p.Track, leave, reach, turnBack, rejoin)
	*p = profile{Path: intent.Path{Track: t, First: first, Last: last}, settled: last}
	for i := first; i < last; i++ {
		if t[i].OnPlan() && !t[i+1].OnPlan() && i > first {
			return false
		}
	}
	if t[first].OnPlan() && !t[first+1].OnPlan() && !near(t[first].Alt, c.level) {
		return false
	}
	for p.settled < len(t)-1 && !t[p.settled].OnPlan() {
		p.settled++
	}
	var room [32]float64
	airspeeds := room[:0]
	for leg := first; leg < p.settled && air != nil; leg++ {
		wind, _ := t.Air(leg, air)
		airspeeds = append(airspeeds, t.Velocity(leg).Sub(wind).Norm())
	}
	c.setAltitudes(p, reach, turnBack)
	t.SetSenses(first, p.settled)
	if air != nil { // the wind differs with the level
		p.Cost.Delay = t.Retime(first, p.settled, func(leg int) unit.Seconds {
			if wind, _ := t.Air(leg, air); t.Flying(leg) {
				return track.TimeToFly(t.Chord(leg), airspeeds[leg-first], wind)
			}
			return t.Duration(leg)
		})
	}
	return true
}

func (c *change) setAltitudes(p *profile, reach, turnBack unit.Time) {
	t := p.Track
	start, end := t[p.First], t[p.Last]
	if !end.OnPlan() {
		end.Alt = unit.Feet(end.PlannedAlt)
	}
	for i := p.First + 1; i <= p.settled; i++ {
		switch n := &t[i]; {
		case n.Time < reach:
			n.Alt = start.Alt + (c.level-start.Alt)*unit.Feet((n.Time-start.Time)/(reach-start.Time))
		case n.Time <= turnBack:
			if n.Alt, p.left = c.level, i; n.Time == reach {
				p.reached = i
			}
		case i < p.Last:
			n.Alt = c.level + (end.Alt-c.level)*unit.Feet((n.Time-turnBack)/(end.Time-turnBack))
		case !n.OnPlan():
			n.Alt = unit.Feet(n.PlannedAlt)
		}
	}
}

// meetsPlan tells when an aircraft that leaves the level at an instant is back at its planned altitude.
func (c *change) meetsPlan(route track.Track, from unit.Time) (unit.Time, bool) {
	leg := route.Leg(from)
	toGo := unit.Feet(route.On(leg, from).PlannedAlt) - c.level
	up, rate := unit.Feet(1), c.climbBack
	if toGo < 0 {
		up, rate, toGo = -1, c.descentBack, -toGo
	}
	for at := from; leg < len(route)-1; leg++ {
		next := &route[leg+1]
		left := up*(unit.Feet(next.PlannedAlt)-c.level) - unit.Feet(rate)*unit.Feet(next.Time.Sub(from)/unit.Minute)
		if left <= 0 {
			return at + (next.Time-at)*unit.Time(toGo/max(toGo-left, 1e-9)), true
		}
		at, toGo = next.Time, left
	}
	return 0, false
}
