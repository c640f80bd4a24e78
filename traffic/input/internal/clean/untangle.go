package clean

import (
	"slices"
	"sort"

	"atmsim/internal/sphere"
	"atmsim/traffic/unit"
)

// This file tells apart aircraft that report under one id at the same time.

// isTangled reports whether the sorted fixes jump about again and again. It is
// the quick test that most tracks pass.
func isTangled(fixes []Fix) bool {
	const within = 100 // fixes, for three jumps
	var jumps [2]int   // the last two, or zero
	for i := 1; i < len(fixes); i++ {
		a, b := &fixes[i-1], &fixes[i]
		if reports.reaches(a, b) && (a.Callsign == b.Callsign && a.Labels == b.Labels || reports.climbs(a, b)) || a.OnGround && b.OnGround || !known(a.Pos[0]+b.Pos[0]) {
			continue
		}
		if jumps[0] > 0 && i-jumps[0] <= within {
			return true
		}
		jumps = [2]int{jumps[1], i}
	}
	return false
}

// mostlyJumps reports whether half of the legs cannot be flown. A thinned recording must pass this before it is
// taken for two aircraft: thinning keeps every spike and few other points, so spikes alone can look like a second
// aircraft.
func mostlyJumps(fixes []Fix) bool {
	jumps := 0
	for i := 1; i < len(fixes); i++ {
		if !reports.reaches(&fixes[i-1], &fixes[i]) {
			jumps++
		}
	}
	return 2*jumps >= len(fixes)
}

// untangle returns the sorted fixes of each aircraft in the track. There are
// several only if two strands report steadily, at the same time, on paths of
// their own. Any other tangle is a fault of the reports.
func (c cleaner) untangle(fixes []Fix) [][]Fix {
	if !isTangled(fixes) || c.Nature == Recorded && !mostlyJumps(fixes) {
		return [][]Fix{fixes}
	}
	strands, unplaced := c.follow(fixes)
	strands, faults := steady(strands)
	aircraft, rivals := c.group(strands)
	if len(rivals) == 0 {
		return [][]Fix{fixes}
	}
	for _, s := range rivals {
		c.note(sharedID, &s.fixes[0])
	}
	for _, s := range faults {
		for i := range s.fixes {
			c.note(tooFast, &s.fixes[i])
		}
	}
	parts := make([][]Fix, len(aircraft))
	parts[0] = unplaced
	for i, group := range aircraft {
		for _, s := range group {
			parts[i] = append(parts[i], s.fixes...)
		}
		slices.SortStableFunc(parts[i], compareFixes)
	}
	return parts
}

// steady returns the strands that may be an aircraft, the longest first, and
// those that are too short or report too rarely.
func steady(strands []*strand) (kept, faults []*strand) {
	const rarest = 12 // times the longest strand's interval
	slices.SortStableFunc(strands, func(a, b *strand) int { return len(b.fixes) - len(a.fixes) })
	fewest := min(5, max(3, len(strands[0].fixes)/2))
	for _, s := range strands {
		if len(s.fixes) >= fewest {
			s.usual = max(1, usualInterval(s.fixes))
		}
		if s.usual == 0 || s.usual > rarest*strands[0].usual {
			faults = append(faults, s)
		} else {
			kept = append(kept, s)
		}
	}
	return kept, faults
}

// group puts together the strands of each aircraft. It also returns those that
// start a group because they cannot be in another.
func (c cleaner) group(strands []*strand) (aircraft [][]*strand, rivals []*strand) {
	const mostTried = 1000 // groups; bounds the work
	for _, s := range strands {
		home, isRival := -1, false
		for i, group := range aircraft[:min(len(aircraft), mostTried)] {
			meets, clashes := false, false
			for _, other := range group {
				m, c := c.compare(s, other)
				meets, clashes = meets || m, clashes || c
			}
			if isRival = isRival || clashes; meets && !clashes {
				home = i
				break
			}
		}
		if home >= 0 {
			aircraft[home] = append(aircraft[home], s)
			continue
		}
		if aircraft = append(aircraft, []*strand{s}); isRival {
			rivals = append(rivals, s)
		}
	}
	return aircraft, rivals
}

// compare reports whether two strands meet, as when one continues or repeats the other, and whether they clash:
// both report steadily at the same time from different places.
func (c cleaner) compare(s, other *strand) (meets, clashes bool) {
	const (
		samples = 30
		silent  = 3 // times its usual interval, after which a strand is not reporting
	)
	theirs, margin := other.fixes, silent*other.usual
	from, to := firstAfter(s.fixes, theirs[0].Time.Add(-margin)), firstAfter(s.fixes, theirs[len(theirs)-1].Time.Add(margin))
	if from == to {
		return false, false
	}
	a, b := c.callsignAmong(s.fixes), c.callsignAmong(theirs)
	strangers := a != "" && b != "" && a != b
	met, clashed := 0, 0
	for i := from; i < to; i += 1 + (to-from)/samples {
		f, own := &s.fixes[i], &s.fixes[max(i-1, 1-i)] // the fix before, or the second
		next := min(max(1, firstAfter(theirs, f.Time)), len(theirs)-1)
		before, after := &theirs[next-1], &theirs[next]
		switch {
		case before.Time <= f.Time && f.Time <= after.Time && after.Time.Sub(before.Time) <= margin && abs(f.Time.Sub(own.Time)) <= silent*s.usual:
			if !strangers && (f.Pos == own.Pos || reports.reaches(before, f) && reports.reaches(f, after) || isEcho(f, theirs)) {
				met++
			} else {
				clashed++
			}
		case strangers:
		case abs(f.Time.Sub(before.Time)) <= margin && MayFlyOn(before, f), abs(after.Time.Sub(f.Time)) <= margin && MayFlyOn(f, after):
			met++
		}
	}
	return met > 0, clashed >= min(3, len(s.fixes)-1) && 2*clashed > met
}

// isEcho reports whether a fix lies on a path, allowing for the error of another receiver's clock.
func isEcho(f *Fix, path []Fix) bool {
	const (
		lag  unit.Seconds = 45
		near float64      = 1.5 // NM
	)
	at := sphere.FromLonLat(f.Pos)
	for shift := -lag; shift <= lag; shift += 5 {
		if there, ok := placeAt(path, f.Time.Add(shift)); ok && there.Sub(at).Norm() <= near {
			return true
		}
	}
	return false
}

func firstAfter(fixes []Fix, t unit.Time) int {
	return sort.Search(len(fixes), func(i int) bool { return fixes[i].Time > t })
}

// placeAt returns where sorted fixes are at an instant of their period.
func placeAt(fixes []Fix, t unit.Time) (sphere.Vec, bool) {
	next := firstAfter(fixes, t)
	if next == 0 || next == len(fixes) {
		return sphere.Vec{}, false
	}
	a, b := &fixes[next-1], &fixes[next]
	return sphere.FromLonLat(a.Pos).Step(way(a, b), float64((t-a.Time)/(b.Time-a.Time))), true
}
