// Package flyable checks that an aircraft could fly a trajectory. It judges rates of
// climb, turns and speeds against the flight's plan and its type. What the plan itself
// does nearby is always allowed, as a recorded flight shows that it can be done.
package flyable

import (
	"fmt"
	"math"
	"sort"

	"atmsim/internal/sphere"
	"atmsim/traffic"
	"atmsim/traffic/aircraft"
	"atmsim/traffic/unit"
)

// Limits say how far a flight may leave its plan. The zero value allows only what the
// plan does, and level changes within the type's performance.
type Limits struct {
	// Turn is what a corner may add to the plan's own turns nearby.
	Turn unit.Degrees
	// TurnRate, if not zero, also bounds that, in degrees for each second of the two legs' mean duration.
	TurnRate float64
	// Slower and Faster are shares of the planned ground speed. Wind is allowed on top, either way.
	Slower, Faster float64
	Wind           unit.Knots
	// Steeper is a further share on every rate of climb and descent, for errors.
	Steeper float64
}

const (
	// nearby is how far along the plan, either way, a leg is compared, beyond what the flight
	// gains or loses in length.
	nearby unit.NM = 20
	// Rounding hides the speed and heading of a leg under shortLeg, and the rate of one that
	// gains under smallStep. Speeds are compared to within speedSlack, as a share.
	shortLeg   unit.NM   = 0.2
	smallStep  unit.Feet = 25
	speedSlack           = 0.003
	// A shortcut may make the plan's climb or descent steeper by this factor.
	steeperThanPlan = 1.25
	// Any aircraft may climb at leastClimb, the rate advised for the last 1,000 ft to a level,
	// and descend at the rate of its class. These are assumptions.
	leastClimb, propellerDescent, jetDescent unit.FeetPerMinute = 1000, 2500, 3125
	// lightMass is the share of its maximum mass at which a type's best climb is taken.
	lightMass = 0.6
)

// Check returns the first thing in a flown flight that no aircraft of its type could do, or nil.
func Check(plan, flown traffic.Flight, t *aircraft.Type, limits Limits) error {
	planned, legs := legsOf(plan), legsOf(flown)
	extra, ceiling := flown.Length()-plan.Length(), t.MaxAlt()
	for _, p := range plan.Points {
		ceiling = max(ceiling, p.Alt)
	}
	for _, l := range legs {
		near := extremesOf(planned, l.along-max(extra, 0)-nearby, l.along+l.length-min(extra, 0)+nearby)
		if fault := limits.fault(l, near, t, ceiling); fault != "" {
			return fmt.Errorf("flight %s %s at %v", flown.ID, fault, l.from.Time)
		}
	}
	return nil
}

func (limits Limits) fault(l leg, plan extremes, t *aircraft.Type, ceiling unit.Feet) string {
	height, rate, errors := l.to.Alt-l.from.Alt, l.rate(), unit.FeetPerMinute(1+limits.Steeper)
	descent := jetDescent
	if t.Propeller() {
		descent = propellerDescent
	}
	turn := limits.Turn
	if limits.TurnRate > 0 {
		turn = min(turn, unit.Degrees(limits.TurnRate*float64(l.turnTakes)))
	}
	switch speed := l.speed(); {
	case !(l.to.Time > l.from.Time):
		return "takes no time over a leg"
	case l.to.Alt > ceiling+smallStep:
		return fmt.Sprintf("reaches %.0f ft, over its ceiling", l.to.Alt)
	case height > smallStep && rate > errors*max(steeperThanPlan*plan.climb, leastClimb)+1 && rate > errors*bestClimb(t, l.from.Alt):
		return fmt.Sprintf("climbs %.0f ft at %.0f ft/min", height, rate)
	case -height > smallStep && -rate > errors*max(steeperThanPlan*plan.descent, descent):
		return fmt.Sprintf("descends %.0f ft at %.0f ft/min", -height, -rate)
	case l.length < shortLeg:
	case speed < plan.slowest*unit.Knots(1-limits.Slower-speedSlack)-limits.Wind || speed > plan.fastest*unit.Knots(1+limits.Faster+speedSlack)+limits.Wind:
		return fmt.Sprintf("flies %.0f kt where its plan has %.0f to %.0f", speed, plan.slowest, plan.fastest)
	case l.turn > plan.turns+turn+0.1:
		return fmt.Sprintf("turns by %.0f° where its plan turns by %.0f°", l.turn, plan.turns)
	}
	return ""
}

// bestClimb is that of a light aircraft at its best speed.
func bestClimb(t *aircraft.Type, alt unit.Feet) (best unit.FeetPerMinute) {
	s := aircraft.State{Alt: max(alt, 0), Mach: t.CruiseMach(), Mass: lightMass * t.MaxMass()}
	least, most := t.MachRange(s)
	for s.Mach = least; s.Mach <= most; s.Mach += 0.02 {
		best = max(best, t.ClimbRate(s))
	}
	return best
}

type leg struct {
	from, to traffic.Point
	// along is the distance flown before the leg.
	along, length unit.NM
	// turn is the change of track since the last leg that is long enough to have one,
	// and turnTakes the time from the middle of that leg to the middle of this.
	turn      unit.Degrees
	turnTakes unit.Seconds
}

func (l leg) speed() unit.Knots {
	return unit.Knots(float64(l.length) / float64(l.to.Time.Sub(l.from.Time)/unit.Hour))
}

func (l leg) rate() unit.FeetPerMinute {
	return unit.FeetPerMinute(float64(l.to.Alt-l.from.Alt) / float64(l.to.Time.Sub(l.from.Time)/unit.Minute))
}

func legsOf(f traffic.Flight) []leg {
	var (
		legs   = make([]leg, len(f.Points)-1)
		along  unit.NM
		normal sphere.Vec
		middle unit.Time
	)
	for i := range legs {
		from, to := f.Points[i], f.Points[i+1]
		a, b := sphere.FromLonLat(from.Pos), sphere.FromLonLat(to.Pos)
		l := leg{from: from, to: to, along: along, length: sphere.Distance(a, b)}
		if l.length >= shortLeg {
			if normal != (sphere.Vec{}) {
				l.turn, l.turnTakes = sphere.Angle(normal, a.Cross(b)), ((from.Time + to.Time) / 2).Sub(middle)
			}
			normal, middle = a.Cross(b), (from.Time+to.Time)/2
		}
		legs[i], along = l, along+l.length
	}
	return legs
}

// extremes are the most that a stretch of a plan does. turns is a sum.
type extremes struct {
	slowest, fastest unit.Knots
	climb, descent   unit.FeetPerMinute
	turns            unit.Degrees
}

func extremesOf(plan []leg, from, to unit.NM) extremes {
	x := extremes{slowest: unit.Knots(math.Inf(1))}
	first := sort.Search(len(plan)-1, func(i int) bool { return plan[i].along+plan[i].length >= from })
	for _, l := range plan[first:] {
		if l.along > to {
			break
		}
		x.slowest, x.fastest = min(x.slowest, l.speed()), max(x.fastest, l.speed())
		x.climb, x.descent = max(x.climb, l.rate()), max(x.descent, -l.rate())
		if l.along >= from {
			x.turns += l.turn
		}
	}
	return x
}
