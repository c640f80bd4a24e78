package report

import (
	"math"
	"slices"

	"atmsim/internal/sphere"
	"atmsim/sim"
	"atmsim/traffic"
	"atmsim/traffic/unit"
)

const (
	// A point is left out of the page if the track without it passes this near,
	// at the same time. That is a pixel when the map shows 50 NM.
	sideTolerance   unit.NM   = 0.05
	heightTolerance unit.Feet = 20
	// shortLeg is a leg on which rounded ends would show a speed over 1% off.
	shortLeg unit.Seconds = 10

	// Within nearby of the lateral minimum and margin, a pair's tracks are kept exact. It is
	// ten times the error of the others, so that never decides a loss of separation.
	nearby unit.NM = 0.5
	// closing is the fastest that two aircraft near each other, in NM a second:
	// 750 kt each. Too high a value only costs time.
	closing = 1500.0 / 3600
	// encounterMargin is how long before and after a loss of separation the
	// page measures its pair, as in web/js/conflict/encounter.js.
	encounterMargin = 4 * unit.Minute
)

// closeSpells returns, by flight id, when a flight is near the other of one of
// its conflicts. flights are the day's planned or flown ones.
func (d *runFiles) closeSpells(flights []traffic.Flight, s sim.Settings) map[string][]unit.Interval {
	spells, index := map[string][]unit.Interval{}, newFlightIndex(flights)
	for _, c := range slices.Concat(d.conflicts, d.inMargin, mapSlice(d.residuals, func(r sim.Residual) sim.Conflict { return r.Conflict })) {
		i, j := index.of(c.A), index.of(c.B)
		margin := encounterMargin + max(d.lateness(i), d.lateness(j))
		a, b := follower{points: flights[i].Points}, follower{points: flights[j].Points}
		for t := c.Start.Add(-margin); t < c.End.Add(margin); {
			room := sphere.Distance(a.at(t), b.at(t)) - s.Separation - s.Margin - nearby
			next := t.Add(max(unit.Seconds(room/closing), shortLeg))
			if room < closing*unit.NM(shortLeg) {
				for _, id := range []string{c.A, c.B} {
					spells[id] = append(spells[id], unit.Interval{Start: t, End: next})
				}
				next = max(next, min(a.leg.End, b.leg.End)) // a spell keeps its legs exact to their ends
			}
			t = next
		}
	}
	return spells
}

// follower gives a flight's places at times that never go back. Before and after
// the flight, it stays at that end.
type follower struct {
	points   []traffic.Point
	next     int
	leg      unit.Interval
	from, to sphere.Vec
}

func (f *follower) at(t unit.Time) sphere.Vec {
	if t >= f.leg.End || f.leg == (unit.Interval{}) {
		for f.next < len(f.points) && f.points[f.next].Time <= t {
			f.next++
		}
		a, b := f.points[max(f.next-1, 0)], f.points[min(f.next, len(f.points)-1)]
		f.leg, f.from, f.to = unit.Interval{Start: a.Time, End: b.Time}, sphere.FromLonLat(a.Pos), sphere.FromLonLat(b.Pos)
		if f.next == len(f.points) {
			f.leg.End = unit.Time(math.Inf(1))
		}
	}
	if f.from == f.to {
		return f.from
	}
	return sphere.Along(f.from, f.to, float64((t-f.leg.Start)/(f.leg.End-f.leg.Start)))
}

// lateness is how far a flight's times, as flown, get from those of its plan.
func (d *runFiles) lateness(i int) unit.Seconds {
	planned, flown := d.planned[i].Period(), d.flown[i].Period()
	first, last := unit.Seconds(flown.Start-planned.Start), unit.Seconds(flown.End-planned.End)
	return max(first, -first, last, -last)
}

// keptPoint is a point that the page carries. One that is not exact is rounded.
type keptPoint struct {
	traffic.Point
	exact bool
}

// thin keeps exact the legs that are flown during some spells. Of the other
// points, it keeps those that the tolerances need, by Douglas and Peucker's method.
func thin(points []traffic.Point, spells []unit.Interval) []keptPoint {
	exact, places := make([]bool, len(points)), make([]sphere.Vec, len(points))
	for i, p := range points {
		if places[i] = sphere.FromLonLat(p.Pos); i > 0 && slices.ContainsFunc(spells, unit.Interval{Start: points[i-1].Time, End: p.Time}.Overlaps) {
			exact[i-1], exact[i] = true, true
		}
	}
	kept := []keptPoint{{points[0], exact[0]}}
	// between adds the points after first, up to and with last.
	var between func(first, last int)
	between = func(first, last int) {
		a, b := points[first], points[last]
		worst, most := 0, 1.0
		for i := first + 1; i < last; i++ {
			share := float64((points[i].Time - a.Time) / (b.Time - a.Time))
			side := unit.NM(roughlyAlong(places[first], places[last], share).Sub(places[i]).Norm())
			height := a.Alt + unit.Feet(share)*(b.Alt-a.Alt) - points[i].Alt
			if off := max(float64(side/sideTolerance), float64(max(height, -height)/heightTolerance)); off > most {
				worst, most = i, off
			}
		}
		if worst > 0 {
			between(first, worst)
			between(worst, last)
			return
		}
		short := unit.Seconds(b.Time-a.Time) < shortLeg
		kept[len(kept)-1].exact = kept[len(kept)-1].exact || short
		kept = append(kept, keptPoint{b, exact[last] || short})
	}
	// longestRun bounds the method's work, which can grow with the square of the points.
	const longestRun = 256
	for first, last := 0, 1; last < len(points); last++ {
		if exact[last] || last == len(points)-1 || last-first == longestRun {
			between(first, last)
			first = last
		}
	}
	return kept
}

// roughlyAlong is sphere.Along, to within a metre. On a short arc, two terms of
// the sines' series do.
func roughlyAlong(a, b sphere.Vec, share float64) sphere.Vec {
	const short = 0.04 // radians, or 138 NM
	chord := b.Sub(a)
	square := chord.Dot(chord) / (sphere.Radius * sphere.Radius)
	if square > short*short {
		return sphere.Along(a, b, share)
	}
	weight := func(s float64) float64 { return s * (1 + square*(1-s*s)/6) }
	return a.Scale(weight(1-share)).Step(b, weight(share))
}
