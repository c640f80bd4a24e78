package measures

import (
	"iter"
	"math"
	"slices"

	"atmsim/internal/isa"
	"atmsim/traffic"
	"atmsim/traffic/aircraft"
	"atmsim/traffic/unit"
)

const (
	// spacing is that of flight levels up to highestRVSM. Over it, it is twice as wide.
	spacing     unit.Feet = 1000
	highestRVSM           = 410 * unit.FL
	// lowestCap keeps caps out of the airspace in which speeds are limited to 250 kt.
	lowestCap = 100 * unit.FL

	// The rates are assumptions within what airliners fly. A climb is as fast as the
	// type's thrust allows, between the two given. The plan shows that the aircraft
	// can reach its level, whatever the model makes of its mass.
	descentRate                unit.FeetPerMinute = 1500
	slowestClimb, fastestClimb unit.FeetPerMinute = 400, 2000

	// settled is how long before and after the sector the level is held.
	settled = unit.Minute
	// No flight plan goes down and up again if it can help it. So a cap holds from
	// the flight's climb, or until its descent, if one of them is within longestHold.
	// A stay over the cap shorter than shortestCruise is not worth the climb.
	longestHold    = 90 * unit.Minute
	shortestCruise = 15 * unit.Minute

	// shortestLeg is the least time between points. On less, rounding would show in the speed.
	shortestLeg unit.Seconds = 1
)

// levelsOf lists the levels of a flight's direction at or under an altitude, from the highest down.
func levelsOf(f traffic.Flight, during unit.Interval, most unit.Feet) iter.Seq[unit.Feet] {
	odd := fliesOdd(f, during)
	return func(yield func(unit.Feet) bool) {
		for level := spacing * unit.Feet(math.Floor(float64(most/spacing))); level >= lowestCap; level -= spacing {
			if is, exists := isOdd(level); exists && is == odd && !yield(level) {
				return
			}
		}
	}
}

// isOdd tells whether a whole level belongs to the direction that flies FL350 and FL370.
// Over FL410, that direction has FL450 and FL490, and the other FL430 and FL470.
func isOdd(level unit.Feet) (odd, exists bool) {
	n := int(level / spacing)
	if level > highestRVSM {
		return n%4 == 1, n%2 == 1
	}
	return n%2 == 1, true
}

// fliesOdd tells which levels belong to a flight during a period. A plan that cruises
// on a whole level then, or else at another time, shows that for its own airway.
// Otherwise the rule of France holds: odd levels southbound, even ones northbound.
func fliesOdd(f traffic.Flight, during unit.Interval) bool {
	top := highest(f, f.Period())
	odd, nearest := f.At(during.End).Pos.Lat() < f.At(during.Start).Pos.Lat(), unit.Seconds(math.Inf(1))
	for i, b := range f.Points[1:] {
		a := f.Points[i]
		cruises := a.Alt == b.Alt && math.Mod(float64(a.Alt), float64(spacing)) == 0 && a.Alt >= top-DeepestCap && b.Time.Sub(a.Time) >= unit.Minute
		is, exists := isOdd(a.Alt)
		if apart := max(a.Time.Sub(during.End), during.Start.Sub(b.Time)); cruises && exists && apart < nearest {
			odd, nearest = is, apart
		}
	}
	return odd
}

// highest is a flight's greatest altitude in some periods.
func highest(f traffic.Flight, periods ...unit.Interval) unit.Feet {
	top := unit.Feet(math.Inf(-1))
	for _, during := range periods {
		top = max(top, f.At(during.Start).Alt, f.At(during.End).Alt)
		for _, p := range f.Points {
			if during.Start < p.Time && p.Time < during.End {
				top = max(top, p.Alt)
			}
		}
	}
	return top
}

// depth is the most that a capped flight lies under its plan.
func depth(plan, capped traffic.Flight) (most unit.Feet) {
	for _, p := range capped.Points {
		most = max(most, plan.At(p.Time).Alt-p.Alt)
	}
	return most
}

// profile is altitude against time, linear between its points and level beyond them.
// Their positions mean nothing.
type profile []traffic.Point

func (p profile) at(t unit.Time) unit.Feet {
	next := slices.IndexFunc(p, func(q traffic.Point) bool { return q.Time > t })
	switch next {
	case -1:
		return p[len(p)-1].Alt
	case 0:
		return p[0].Alt
	}
	a, b := p[next-1], p[next]
	return a.Alt + (b.Alt-a.Alt)*unit.Feet((t-a.Time)/(b.Time-a.Time))
}

// capped returns the flight at or under a level during a period, on the same route
// at the same times. It is false if the flight could not then start and end at its
// planned altitudes, or keep its speed.
func (p plan) capped(during unit.Interval, level unit.Feet) (traffic.Flight, bool) {
	top := highest(p.Flight, p.Period())
	if level < lowestCap || !p.keepsSpeed(during.Start, min(top, highest(p.Flight, during)), level) {
		return p.Flight, false
	}
	hold := p.hold(unit.Interval{Start: during.Start.Add(-settled), End: during.End.Add(settled)}, level)
	ceiling := profile{
		{Time: hold.Start.Add(-takes(top-level, descentRate)), Alt: top}, {Time: hold.Start, Alt: level}, {Time: hold.End, Alt: level},
	}
	for at := ceiling[2]; at.Alt < top; ceiling = append(ceiling, at) {
		step := min(spacing, top-at.Alt)
		at = traffic.Point{Time: at.Time.Add(takes(step, p.climbRate(at.Time, at.Alt+step/2))), Alt: at.Alt + step}
	}
	for _, end := range []traffic.Point{p.Points[0], p.Points[len(p.Points)-1]} {
		if end.Alt > ceiling.at(end.Time) {
			return p.Flight, false
		}
	}
	return under(p.Flight, ceiling), true
}

func takes(height unit.Feet, rate unit.FeetPerMinute) unit.Seconds {
	return unit.Seconds(float64(height)/float64(rate)) * unit.Minute
}

// state is the aircraft at an altitude, at its usual Mach number as far as it can fly that there.
func (p plan) state(t unit.Time, alt unit.Feet) aircraft.State {
	s := aircraft.State{Alt: alt, Mach: p.kind.CruiseMach(), Mass: p.burn.MassAt(t)}
	_, most := p.kind.MachRange(s)
	s.Mach = min(s.Mach, most)
	return s
}

func (p plan) climbRate(t unit.Time, alt unit.Feet) unit.FeetPerMinute {
	return min(max(p.kind.ClimbRate(p.state(t, alt)), slowestClimb), fastestClimb)
}

// keepsSpeed reports whether the true airspeed that the type usually has at one altitude is allowed at a lower one.
func (p plan) keepsSpeed(t unit.Time, from, to unit.Feet) bool {
	const slack = 1.05 // the planned speed is not known that well, as it holds a wind
	_, most := p.kind.MachRange(p.state(t, to))
	airspeed := func(mach unit.Mach, alt unit.Feet) float64 {
		return float64(mach) * float64(isa.SpeedOfSound(isa.Temperature(alt)))
	}
	return airspeed(p.state(t, from).Mach, from) <= slack*airspeed(most, to)
}

// hold widens the period for which a level must be held, back to where the plan
// climbs through it, or on to where the plan descends through it, or both.
func (p plan) hold(need unit.Interval, level unit.Feet) unit.Interval {
	never := unit.Time(math.Inf(1))
	// The plan is at or under the level at both of these instants.
	climb, descent := -never, never
	for _, t := range slices.Concat(crossings(p.Flight, profile{{Alt: level}}), []unit.Time{need.Start, need.End}) {
		if p.At(t).Alt > level+1 {
			continue
		}
		if t <= need.Start {
			climb = max(climb, t)
		} else if t >= need.End {
			descent = min(descent, t)
		}
	}
	before, after := need.Start.Sub(climb), descent.Sub(need.End)
	if before <= shortestCruise || before <= min(after, longestHold) {
		need.Start = climb
	}
	if after <= shortestCruise || after < before && after <= longestHold {
		need.End = descent
	}
	return need
}

// timesOf returns the times of a flight's points, and those of a profile's that lie among them.
func timesOf(f traffic.Flight, p profile) []unit.Time {
	var times []unit.Time
	for _, point := range slices.Concat(f.Points, p) {
		if f.Points[0].Time <= point.Time && point.Time <= f.Period().End {
			times = append(times, point.Time)
		}
	}
	slices.Sort(times)
	return slices.Compact(times)
}

// crossings returns the times at which a flight passes through a profile, joins it or leaves it.
func crossings(f traffic.Flight, p profile) (found []unit.Time) {
	times := timesOf(f, p)
	before := f.Points[0].Alt - p.at(times[0])
	for i, t := range times[1:] {
		over := f.At(t).Alt - p.at(t)
		if before != over && before*over <= 0 {
			found = append(found, times[i]+(t-times[i])*unit.Time(before/(before-over)))
		}
		before = over
	}
	return found
}

// under returns the flight at its planned altitude or that of a ceiling, whichever is lower.
func under(f traffic.Flight, ceiling profile) traffic.Flight {
	bends := crossings(f, ceiling)
	for _, c := range ceiling {
		if f.At(c.Time).Alt > c.Alt {
			bends = append(bends, c.Time)
		}
	}
	points := slices.Clone(f.Points)
	// add puts a point at t, unless there is one too near. It then returns the time of that.
	add := func(t unit.Time) (unit.Time, bool) {
		t = min(max(t, points[0].Time), f.Period().End)
		next := slices.IndexFunc(points, func(p traffic.Point) bool { return p.Time > t.Add(-0.99*shortestLeg) })
		if near := points[next].Time; near < t.Add(0.99*shortestLeg) {
			return near, false
		}
		points = slices.Insert(points, next, f.At(t).Rounded())
		return t, true
	}
	for _, t := range bends {
		// A bend too near a point is closed in by one on its other side, so that the legs beyond are exact.
		if near, ok := add(t); !ok && math.Abs(float64(t-near)) > 1e-3 {
			add(near.Add(unit.Seconds(math.Copysign(float64(shortestLeg), float64(t-near)))))
		}
	}
	for i, p := range points {
		if most := ceiling.at(p.Time); p.Alt > most || math.Abs(float64(p.Alt-most)) < 0.5 && i > 0 && i < len(points)-1 {
			points[i].Alt = unit.Feet(math.Round(float64(most)))
		}
	}
	f.Points = points
	return f
}
