package clean

import (
	"slices"

	"atmsim/traffic/unit"
)

// unfold adds an hour to the fixes that belong to the second of the two hours that have the same local time when
// summer time ends. It tries several ways to share the fixes out, and takes the one that gives the steadiest
// speed.
func (c cleaner) unfold(fixes []Fix) {
	fold := c.Clock.Fold
	var doubtful []int // in the file's order
	for i := range fixes {
		if fixes[i].Time >= fold.Start && fixes[i].Time < fold.End {
			doubtful = append(doubtful, i)
		}
	}
	if len(doubtful) == 0 {
		return
	}
	byTime := slices.SortedStableFunc(slices.Values(doubtful), func(i, j int) int { return compareFixes(fixes[i], fixes[j]) })
	choices := [][]int{nil, doubtful}
	// The rows may be in flying order, or in its reverse; or in none, and then
	// the flight's end wraps round to before its start.
	step := func(order []int, k int) unit.Time { return fixes[order[k]].Time - fixes[order[k-1]].Time }
	if len(doubtful) > 1 {
		back, forth, hole := 1, 1, 1
		for k := 2; k < len(doubtful); k++ {
			if step(doubtful, k) < step(doubtful, back) {
				back = k
			}
			if step(doubtful, k) > step(doubtful, forth) {
				forth = k
			}
			if step(byTime, k) > step(byTime, hole) {
				hole = k
			}
		}
		choices = append(choices, doubtful[back:], doubtful[:forth], byTime[:hole])
	}
	costs := make([]unit.Seconds, len(choices))
	usual, best := unit.Knots(0), 0
	for _, late := range choices {
		usual = max(usual, usualSpeed(shifted(fixes, late, fold.Duration())))
	}
	for i, late := range choices {
		if costs[i] = unsteadiness(shifted(fixes, late, fold.Duration()), usual); costs[i] < costs[best]-unit.Minute {
			best = i
		}
	}
	if best == 0 && costs[1] < costs[0]+unit.Minute {
		c.note(eitherHour, &fixes[doubtful[0]])
	}
	for _, i := range choices[best] {
		fixes[i].Time = fixes[i].Time.Add(fold.Duration())
		c.note(secondHour, &fixes[i])
	}
}

// shifted returns the fixes that have a position, sorted, with some made later.
func shifted(fixes []Fix, late []int, by unit.Seconds) []Fix {
	fixes = slices.Clone(fixes)
	for _, i := range late {
		fixes[i].Time = fixes[i].Time.Add(by)
	}
	slices.SortFunc(fixes, compareFixes)
	return slices.DeleteFunc(fixes, func(f Fix) bool { return !known(f.Pos[0]) })
}

// usualSpeed returns the median speed of the legs that can be flown, or zero.
func usualSpeed(fixes []Fix) unit.Knots {
	var speeds []unit.Knots
	for i := 1; i < len(fixes); i++ {
		if a, b := &fixes[i-1], &fixes[i]; b.Time > a.Time && airliner.reaches(a, b) {
			speeds = append(speeds, speed(a, b))
		}
	}
	if len(speeds) == 0 {
		return 0
	}
	return median(speeds)
}

// unsteadiness adds up the time that the legs take more or less than their
// lengths ask for. A stop between two flights counts the same whatever it lasts.
func unsteadiness(fixes []Fix, usual unit.Knots) (sum unit.Seconds) {
	for i := 1; i < len(fixes); i++ {
		off := unexplained(&fixes[i-1], &fixes[i], max(usual, slowestFlight))
		sum += min(abs(off), shortestTurnaround)
	}
	return sum
}
