package clean

import (
	"math"
	"slices"

	"atmsim/traffic/unit"
)

// envelope bounds what an aircraft can do between two points. Each bound is a
// rate plus a slack, so any part of a possible leg is possible too: a
// manoeuvre's short legs never make a written file need repair.
type envelope struct {
	speed, topSpeed unit.Knots // a flight that is fast throughout may reach topSpeed
	slack           unit.NM
	climb           unit.Feet // a minute
	climbSlack      unit.Feet
	ceiling         unit.Feet
	// splitCost is how many points it is better to lose than to cut a flight in two.
	splitCost float64
}

var (
	// lenient passes made-up test traffic, and everything the others pass.
	lenient = envelope{speed: 2500, topSpeed: 10_000, slack: 0.5, climb: 30_000, climbSlack: 2000, ceiling: 200_000, splitCost: 2.5}
	// airliner passes a ground speed in a record jet stream, and an emergency descent.
	airliner = envelope{speed: 800, topSpeed: 1300, slack: 0.05, climb: 8000, climbSlack: 300, ceiling: 70_000, splitCost: 2.5}
	// reports allows for time stamps that are two seconds off, and for long bursts of bad reports.
	reports = envelope{speed: 800, topSpeed: 1300, slack: 0.3, climb: 12_000, climbSlack: 200, ceiling: 70_000, splitCost: 29.5}
)

// roughDistance is never less than the distance, and needs no trigonometry.
func roughDistance(a, b *Fix) unit.NM {
	const nmPerDegree = 60.05
	east, north := a.Pos[0]-b.Pos[0], a.Pos[1]-b.Pos[1]
	return unit.NM(nmPerDegree * math.Sqrt(east*east+north*north))
}

func (e *envelope) reaches(a, b *Fix) bool {
	const antipode = 10_800 // NM; no one great circle leads there
	reach := min(antipode, unit.NM(float64(e.speed)*float64(b.Time.Sub(a.Time))*(1.0/3600))+e.slack)
	return roughDistance(a, b) <= reach || distance(a, b) <= reach
}

func (e *envelope) climbs(a, b *Fix) bool {
	return !(abs(b.Alt-a.Alt) > e.climb*unit.Feet(b.Time.Sub(a.Time))*(1.0/60)+e.climbSlack) // an unknown altitude passes
}

func (e *envelope) allows(a, b *Fix) bool {
	return b.Time > a.Time && e.climbs(a, b) && e.reaches(a, b)
}

// MayFlyOn reports whether one flight may hold two fixes, in either order.
func MayFlyOn(a, b *Fix) bool {
	if b.Time < a.Time {
		a, b = b, a
	}
	return reports.reaches(a, b) && reports.climbs(a, b) && !isStop(a, b)
}

func (e *envelope) allowsAll(fixes []Fix) bool {
	for i := 1; i < len(fixes); i++ {
		if !e.allows(&fixes[i-1], &fixes[i]) {
			return false
		}
	}
	return true
}

// widenFor raises the speed bound for a flight that is fast both on its median leg and from end to end. A few bad
// points cannot cause both.
func (e *envelope) widenFor(fixes []Fix) {
	var speeds []unit.Knots
	for i := 1; i < len(fixes); i++ {
		if fixes[i].Time > fixes[i-1].Time {
			speeds = append(speeds, speed(&fixes[i-1], &fixes[i]))
		}
	}
	if len(speeds) > 0 {
		usual := min(median(speeds), speed(&fixes[0], &fixes[len(fixes)-1]))
		e.speed = min(e.topSpeed, max(e.speed, 1.5*usual))
	}
}

// flyable removes as few of the sorted fixes as it can, so that the envelope
// allows every leg. Where that would cost too many, it splits the flight.
func (c cleaner) flyable(fixes []Fix, e envelope) (parts [][]Fix) {
	if len(fixes) < 2 {
		return nil
	}
	if e.allowsAll(fixes) {
		return [][]Fix{fixes}
	}
	e.widenFor(fixes)
	kept := e.longestChains(fixes)
	var part []Fix
	for i, next := 0, 0; i < len(fixes); i++ {
		if next < len(kept) && kept[next] == i {
			part, next = append(part, fixes[i]), next+1
			continue
		}
		c.note(e.fault(&fixes[i], &fixes[kept[max(next-1, 0)]], &fixes[kept[min(next, len(kept)-1)]]), &fixes[i])
	}
	return c.split(part, jump, func(i int) bool { return !e.allows(&part[i-1], &part[i]) })
}

// fault says why f does not fit between the nearest fixes that were kept.
func (e *envelope) fault(f, before, after *Fix) Kind {
	switch {
	case f.Time == before.Time || f.Time == after.Time:
		return sameTime
	case before.Time < f.Time && !e.reaches(before, f), f.Time < after.Time && !e.reaches(f, after):
		return tooFast
	case before.Time < f.Time && !e.climbs(before, f), f.Time < after.Time && !e.climbs(f, after):
		return tooSteep
	}
	return tooFast // it fits these two, but not another fix that does
}

// longestChains returns the indexes of the fixes to keep, at least one, found
// by dynamic programming. A fix earns one point and a split costs splitCost. Of
// two equal choices, the one with less climb and distance wins.
func (e *envelope) longestChains(fixes []Fix) []int {
	const lookBack = 300 // fixes; bounds the work on hopeless tracks
	type state struct {
		score  float64 // of the best choice that ends with this fix
		before int     // the fix before it in that choice, or -1
		best   int     // the fix with the best score so far
	}
	states := make([]state, len(fixes))
	earlier := -1 // the last fix with an earlier time
	for i := range fixes {
		s := state{score: 1, before: -1, best: i}
		if i > 0 && fixes[i].Time > fixes[i-1].Time {
			earlier = i - 1
		}
		if earlier >= 0 {
			if j := states[earlier].best; states[j].score > e.splitCost {
				s.score, s.before = states[j].score-e.splitCost+1, j
			}
		}
		for j := earlier; j >= max(0, i-lookBack) && states[states[j].best].score+1 > s.score; j-- {
			a, b := &fixes[j], &fixes[i]
			effort := min(0.25, float64(abs(b.Alt-a.Alt))/1e6+float64(roughDistance(a, b))/1e5)
			if score := states[j].score + 1 - effort; score > s.score && e.allows(a, b) {
				s.score, s.before = score, j
			}
		}
		if i > 0 && states[states[i-1].best].score >= s.score {
			s.best = states[i-1].best
		}
		states[i] = s
	}
	var kept []int
	for i := states[len(fixes)-1].best; i >= 0; i = states[i].before {
		kept = append(kept, i)
	}
	slices.Reverse(kept)
	return kept
}
