package scenarios

import (
	"slices"
	"sort"

	"atmsim/traffic"
	"atmsim/traffic/unit"
)

// enters reports whether a flight through the points is in the zone during the hours.
func enters(points []traffic.Point, z zone, hours Hours) bool {
	if hours.IsZero() {
		return z.entered(points)
	}
	f := traffic.Flight{Points: points}
	return slices.ContainsFunc(hours.during(f.Period()), func(closed unit.Interval) bool { return z.entered(pointsDuring(f, closed)) })
}

// pointsDuring returns the part of a flight in a period that it overlaps.
func pointsDuring(f traffic.Flight, period unit.Interval) []traffic.Point {
	if own := f.Period(); period.Start <= own.Start && own.End <= period.End {
		return f.Points
	}
	after := func(t unit.Time) int {
		return sort.Search(len(f.Points), func(i int) bool { return f.Points[i].Time > t })
	}
	points := append([]traffic.Point{f.At(period.Start)}, f.Points[after(max(period.Start, f.Points[0].Time)):after(period.End)]...)
	if last := f.At(period.End); last.Time > points[len(points)-1].Time {
		points = append(points, last)
	}
	return points
}

const (
	// breachStep is how often a flight is looked at inside an obstacle. A shorter
	// gap between two breaches may go unseen, and could hold no turn anyway.
	breachStep unit.Seconds = 15
	// breachPrecision is that of a breach's ends. They only suggest where a
	// detour starts and ends, minutes away.
	breachPrecision unit.Seconds = 0.25
)

// firstBreach returns the flight's first stay in the zone that falls, wholly
// or partly, in the hours. It starts at the point whose index is from. It does not use
// AppendVisits, which would be slow to locate each crossing of a margin's many polygons.
func firstBreach(f traffic.Flight, from int, z zone, hours Hours) (breach unit.Interval, ok bool) {
	for from++; from < len(f.Points) && !enters(f.Points[from-1:from+1], z, hours); {
		from++
	}
	if from >= len(f.Points) {
		return breach, false
	}
	start := f.Points[from-1]
	entry := boundary(start.Time, f.Points[from].Time, func(t unit.Time) bool {
		return !enters([]traffic.Point{start, f.At(t)}, z, hours)
	})
	inside := func(t unit.Time) bool { return z.contains(f.At(t)) }
	leave := func(step unit.Seconds) unit.Time {
		t := entry
		for ; inside(t.Add(step)); t = t.Add(step) {
			if t < f.Period().Start || t > f.Period().End {
				return t
			}
		}
		return boundary(t, t.Add(step), inside)
	}
	return unit.Interval{Start: leave(-breachStep), End: leave(breachStep)}, true
}

// boundary returns a time just past the one at which holds, true at from and false at to, changes.
func boundary(from, to unit.Time, holds func(unit.Time) bool) unit.Time {
	for max(to.Sub(from), from.Sub(to)) > breachPrecision {
		if middle := (from + to) / 2; holds(middle) {
			from = middle
		} else {
			to = middle
		}
	}
	return to
}
