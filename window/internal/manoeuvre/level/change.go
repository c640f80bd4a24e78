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
	// There and back, each as a speed that is positive.
	climb, descent         unit.FeetPerMinute
	climbBack, descentBack unit.FeetPerMinute
}

// sameAlt is the difference under which two altitudes are one. It is well over the
// rounding of a node's planned altitude.
const sameAlt unit.Feet = 0.5

func near(a, b unit.Feet) bool { return max(a-b, b-a) < sameAlt }

func onPlan(n *track.Node) bool { return near(n.Alt, unit.Feet(n.PlannedAlt)) }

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

// Fly implements intent.Instruction.
func (c change) Fly(route track.Track, span unit.Interval, air wind.Field) (intent.Path, bool) {
	var p profile
	// An aircraft that errs can be some hundred feet from where the change was worked out,
	// and has to make that up on a plan as steep as its own return.
	const hurry, steepest = 1.25, 8000
	for !c.lay(&p, route, span, air) {
		if c.climbBack, c.descentBack = hurry*c.climbBack, hurry*c.descentBack; c.climbBack > steepest {
			return intent.Path{}, false
		}
	}
	p.Words = intent.Words{Kind: Name, Text: fmt.Sprintf("%s FL%03.0f", c.verb(route, p.Span().Start), c.level/unit.FL), Level: c.level}
	return p.Path, true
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
		if onPlan(&t[i]) && !onPlan(&t[i+1]) && i > first {
			return false
		}
	}
	if onPlan(&t[first]) && !onPlan(&t[first+1]) && !near(t[first].Alt, c.level) {
		return false
	}
	for p.settled < len(t)-1 && !onPlan(&t[p.settled]) {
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
	if !onPlan(&end) {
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
		case !onPlan(n):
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
