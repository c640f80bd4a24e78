package clean

import "atmsim/traffic/unit"

// This file finds the stops between flights in tracks whose points lie minutes
// apart, where a long leg is no gap in coverage.

// isStop reports whether a leg covers too little ground for too long: the
// aircraft has landed unseen, and what follows is another flight.
func isStop(a, b *Fix) bool {
	duration := b.Time.Sub(a.Time)
	switch top := max(a.Alt, b.Alt); {
	case duration >= 2*unit.Hour && top >= 250*unit.FL:
		return speed(a, b) < 300 || min(a.Alt, b.Alt) < 100*unit.FL
	case duration >= 2*unit.Hour, duration >= 30*unit.Minute && top >= highestAirport:
		return speed(a, b) < 150
	}
	return duration >= longSilence && speed(a, b) < 50
}

// splitAtStops cuts a recording at each stop.
func (c cleaner) splitAtStops(fixes []Fix) [][]Fix {
	return c.split(fixes, gap, func(i int) bool { return isStop(&fixes[i-1], &fixes[i]) })
}

// splitAtStatedStops cuts a stated track at each leg that is a stop, or that
// leaves time for one, and is far slower than the track is elsewhere. A flight
// that is slow throughout is left alone, and so is the taxi at either end.
func (c cleaner) splitAtStatedStops(fixes []Fix) [][]Fix {
	var fastest unit.Knots
	return c.split(fixes, gap, func(i int) bool {
		a, b := &fixes[i-1], &fixes[i]
		duration, atEnd := b.Time.Sub(a.Time), i == 1 || i == len(fixes)-1
		if duration < longSilence || atEnd && duration < 2*unit.Hour && max(a.Alt, b.Alt) < highestAirport {
			return false
		}
		own := speed(a, b)
		if !atEnd {
			sides := min(speed(&fixes[i-2], a), speed(b, &fixes[i+1]))
			if sides >= slowestFlight && own < sides/2 && unexplained(a, b, sides) >= shortestTurnaround {
				return true
			}
		}
		if !isStop(a, b) {
			return false
		}
		if fastest == 0 {
			fastest = fastestLeg(fixes)
		}
		return fastest >= max(slowestFlight, 1.5*own)
	})
}

// splitDeclared cuts a track whose file says which points make a flight, and so needs strong evidence. It cuts at
// a stop after which the labels differ, where the route starts again, and where the aircraft seems to stand still
// at height. The last is only a warning if the flight has a known origin and destination.
func (c cleaner) splitDeclared(fixes []Fix) [][]Fix {
	const longestStopover = 6 * unit.Hour
	var fastest unit.Knots
	isKnown := func(aerodrome string) bool { return aerodrome != "" && aerodrome != "ZZZZ" }
	return c.split(fixes, gap, func(i int) bool {
		a, b := &fixes[i-1], &fixes[i]
		if b.Time.Sub(a.Time) < longSilence {
			return false
		}
		if a.Labels != b.Labels && isStop(a, b) {
			if before, after := c.labels[a.Labels], c.labels[b.Labels]; before.or(after) != after.or(before) {
				return true
			}
		}
		if i < len(fixes)-1 && startsAgain(&fixes[0], a, b) {
			return true
		}
		if !hangs(a, b) {
			return false
		}
		if fastest == 0 {
			fastest = fastestLeg(fixes)
		}
		if fastest < max(150, 3*speed(a, b)) {
			return false // it is slow throughout
		}
		if isKnown(c.Flight.Origin) && isKnown(c.Flight.Destination) && b.Time.Sub(a.Time) < longestStopover {
			c.note(hanging, a)
			return false
		}
		return true
	})
}

// startsAgain reports whether a stop, from a to b, takes a flight from far away
// back to its first fix on a later day, as when an id is that of a daily service.
func startsAgain(first, a, b *Fix) bool {
	const far unit.NM = 50
	if b.Time.Sub(first.Time) < 20*unit.Hour || !isStop(a, b) {
		return false
	}
	away := distance(first, a)
	return away >= far && distance(first, b) < away/10
}

// hangs reports whether a leg at height is far too slow to fly. Its bounds lie
// well inside those of isStop, so no flight that was read once, and then moved
// or slowed, is cut when it is read again.
func hangs(a, b *Fix) bool {
	duration := b.Time.Sub(a.Time)
	if duration < 15*unit.Minute || max(a.Alt, b.Alt) < highestAirport || abs(a.Pos[1]-b.Pos[1]) > 2*float64(duration/unit.Hour) {
		return false // two degrees an hour are 120 kt
	}
	own := speed(a, b)
	return own < 40 || own < 120 && duration >= 40*unit.Minute
}

// fastestLeg returns the highest speed over speedSpan or more, or else over all the fixes.
func fastestLeg(fixes []Fix) (fastest unit.Knots) {
	for from, to := 0, 1; to < len(fixes); to++ {
		if elapsed := fixes[to].Time.Sub(fixes[from].Time); elapsed >= speedSpan || elapsed > 0 && from == 0 && to == len(fixes)-1 {
			fastest, from = max(fastest, speed(&fixes[from], &fixes[to])), to
		}
	}
	return fastest
}
