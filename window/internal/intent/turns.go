package intent

import (
	"atmsim/internal/sphere"
	"atmsim/traffic"
	"atmsim/traffic/unit"
)

const (
	// maxTurn is the most that manoeuvres may add to the plan's turn at one place. It
	// leaves room over one full bend of the published curve, 31°, for a slight one more.
	maxTurn    unit.Degrees = 40
	cosMaxTurn float64      = 0.766
	// shortLeg is the length, in NM, under which a leg is part of the turn around it.
	shortLeg = 0.25
)

// TurnsWithinLimit reports whether the path, with any earlier manoeuvres, turns at most
// maxTurn more than its plan does at the same place.
func (p *Path) TurnsWithinLimit(plan []traffic.Point) bool {
	t := p.Track
	// One leg before the span and one after it, where the track has them.
	first, last := max(p.First-1, 0), min(p.Last, len(t)-2)
	for first > 0 && t.Chord(first).Norm() < shortLeg {
		first--
	}
	for last < len(t)-2 && t.Chord(last).Norm() < shortLeg {
		last++
	}
	var heading sphere.Vec
	for k, since := first, first; k <= last; k++ {
		leg := t.Chord(k)
		length := leg.Norm()
		if length < shortLeg {
			continue
		}
		if leg = leg.Scale(1 / length); k > first && heading.Dot(leg) < cosMaxTurn &&
			sphere.Angle(heading, leg) > maxTurn+t[since+1:k+1].PlannedTurn(plan) {
			return false
		}
		heading, since = leg, k
	}
	return true
}
