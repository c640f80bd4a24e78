package clean

import (
	"atmsim/internal/sphere"
	"atmsim/traffic/unit"
)

// dropOutliers removes reports that could be flown, but lie off the line that
// their neighbours draw.
func (c cleaner) dropOutliers(fixes []Fix) []Fix {
	const passes = 3 // each uncovers the outliers that another has hidden
	for pass := 0; pass < passes && len(fixes) >= 5; pass++ {
		at := positions(fixes)
		heights := make([]sphere.Vec, len(fixes))
		for i := range fixes {
			heights[i].Z = float64(fixes[i].Alt)
		}
		// In NM: a time stamp that is a second off, and a bank of 30°.
		place := series{fixes: fixes, values: at, noise: 0.15, acceleration: 0.003}
		// In feet: one step of the coarsest encoder, and a brisk level-off.
		height := series{fixes: fixes, values: heights, noise: 110, acceleration: 1.5}
		kept := make([]Fix, 0, len(fixes))
		for i := range fixes {
			switch {
			case place.isOutlier(i):
				c.note(offTrack, &fixes[i])
			case height.isOutlier(i):
				c.note(tooSteep, &fixes[i])
			default:
				kept = append(kept, fixes[i])
			}
		}
		if len(kept) == len(fixes) {
			break
		}
		fixes = kept
	}
	return fixes
}

// series is the positions or the altitudes of five fixes or more.
type series struct {
	fixes        []Fix
	values       []sphere.Vec
	noise        float64
	acceleration float64 // a second squared
}

// miss returns the distance of value i from the straight line, in time, through values a and b.
func (s *series) miss(i, a, b int) float64 {
	share := float64(s.fixes[i].Time-s.fixes[a].Time) / float64(s.fixes[b].Time-s.fixes[a].Time)
	return s.values[a].Step(s.values[b].Sub(s.values[a]), share).Sub(s.values[i]).Norm()
}

// follows reports whether value i is as near the line through a and b as an
// aircraft could be: within acceleration·t₁·t₂/2, for its times from the two.
func (s *series) follows(i, a, b int) bool {
	if a < 0 || b >= len(s.fixes) {
		return false
	}
	when := s.fixes[i].Time
	return s.miss(i, a, b) <= s.noise+s.acceleration*abs(float64(when-s.fixes[a].Time)*float64(when-s.fixes[b].Time))/2
}

// isOutlier reports whether value i fits none of its neighbours. A value that continues the two before it, leads
// into the two after it, or lies between the nearest two is no outlier, so corners and level-offs are kept.
func (s *series) isOutlier(i int) bool {
	switch last := len(s.fixes) - 1; i {
	case 0: // an end has only one side: ask two pairs, in case one is wrong
		return !s.follows(0, 1, 2) && !s.follows(0, 2, 3)
	case last:
		return !s.follows(i, i-2, i-1) && !s.follows(i, i-3, i-2)
	}
	return s.leavesStraightLine(i) || !s.follows(i, i-1, i+1) && !s.follows(i, i-2, i-1) && !s.follows(i, i+1, i+2)
}

// leavesStraightLine reports whether value i alone is off a line that its four
// close neighbours keep to. A real turn would have moved them too.
func (s *series) leavesStraightLine(i int) bool {
	const longest = 2 * unit.Minute
	if i < 2 || i+2 >= len(s.fixes) || s.fixes[i+2].Time.Sub(s.fixes[i-2].Time) > longest {
		return false
	}
	// At a sharp corner, this is how far the lines on either side pass from the chord.
	gap := func(a, b int) float64 { return float64(s.fixes[b].Time - s.fixes[a].Time) }
	corner := max(s.miss(i-1, i-2, i+2)*gap(i-2, i)/gap(i-2, i-1), s.miss(i+1, i-2, i+2)*gap(i, i+2)/gap(i+1, i+2))
	return s.miss(i, i-1, i+1) > s.noise+corner
}
