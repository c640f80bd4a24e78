package wind

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"atmsim/internal/designator"
	"atmsim/internal/sphere"
	"atmsim/traffic"
	"atmsim/traffic/unit"
)

// levelLeg is a piece of level flight, from which the wind is estimated.
type levelLeg struct {
	traffic.Point
	// east and north are the ground speed, in knots.
	east, north float64
	// share is the leg's weight. The shares of a flight sum to at most 1, as its
	// legs have one crew and one airspeed, and so much the same error.
	share float64
	// kind numbers the aircraft type, or is −1 for a rare one.
	kind int
}

// What makes a level leg.
const (
	// lowestLeg keeps out speed limits and approaches.
	lowestLeg unit.Feet = 100 * unit.FL
	// steepestLeg lets satellite heights drift, and keeps out any climb or descent.
	steepestLeg unit.FeetPerMinute = 100
	// shortestLeg keeps the error of times rounded to the second under 1%.
	shortestLeg = 2 * unit.Minute
	// straightest is the least ratio of a leg's chord to the way flown along it.
	straightest = 0.995
	// Ground speeds beyond these are faults of the track, or no aeroplane's.
	slowestLeg, fastestLeg = 80, 750 // kt
	// fullWeight is the level flight that gives a flight its whole weight.
	fullWeight = 10 * unit.Minute
	// mostTypes bounds the unknowns. A European day has some 150 types.
	mostTypes = 100
)

// levelLegs returns the legs, and the number of flights and of types among them.
func levelLegs(flights []traffic.Flight) (legs []levelLeg, flown, types int) {
	counts := map[string]int{}
	for _, f := range flights {
		counts[designator.In(f.AircraftType)]++
	}
	common := slices.SortedFunc(maps.Keys(counts), func(a, b string) int { return cmp.Or(counts[b]-counts[a], cmp.Compare(a, b)) })
	common = common[:min(len(common), mostTypes)]
	for _, f := range flights {
		first, kind := len(legs), slices.Index(common, designator.In(f.AircraftType))
		var total unit.Seconds
		eachLevelStretch(f, func(a, b traffic.Point) {
			eachPiece(a, b, func(p piece) {
				toEast := sphere.Vec{Z: 1}.Cross(p.at).Unit()
				hours := float64(p.duration / unit.Hour)
				east, north := p.way.Dot(toEast)/hours, p.way.Dot(p.at.Unit().Cross(toEast))/hours
				if speed := math.Hypot(east, north); speed >= slowestLeg && speed <= fastestLeg {
					legs, total = append(legs, levelLeg{p.middle, east, north, float64(p.duration), kind}), total+p.duration
				}
			})
		})
		for i := first; i < len(legs); i++ {
			legs[i].share /= float64(max(total, fullWeight))
		}
		if total > 0 {
			flown++
		}
	}
	return legs, flown, len(common)
}

// eachLevelStretch visits the ends of a flight's straight and level stretches.
// Legs that are too short alone are joined. What no receiver saw is left out.
func eachLevelStretch(f traffic.Flight, visit func(a, b traffic.Point)) {
	start, gaps := f.Points[0], f.Gaps
	var way unit.NM
	for i, end := range f.Points[1:] {
		before := f.Points[i]
		for len(gaps) > 0 && gaps[0].End <= before.Time {
			gaps = gaps[1:]
		}
		if len(gaps) > 0 && gaps[0].Start < end.Time || min(before.Alt, end.Alt) < lowestLeg {
			start, way = end, 0
			continue
		}
		to := sphere.FromLonLat(end.Pos)
		way += sphere.Distance(sphere.FromLonLat(before.Pos), to)
		duration := end.Time.Sub(start.Time)
		if duration < shortestLeg {
			continue
		}
		level := math.Abs(float64(end.Alt-start.Alt)) <= float64(steepestLeg)*float64(duration/unit.Minute)
		if level && sphere.Distance(sphere.FromLonLat(start.Pos), to) >= straightest*way {
			visit(start, end)
		}
		start, way = end, 0
	}
}
