// Package flows finds which flows of traffic meet most, and where.
package flows

import (
	"cmp"
	"slices"
	"strings"

	"github.com/paulmach/orb"

	"atmsim/internal/sphere"
	"atmsim/sim"
	"atmsim/traffic/unit"
)

// Pair is two flows whose flights are in conflict. A flow can meet itself.
type Pair struct {
	// A and B are the flows' names, as sim.Party has them, with A ≤ B.
	A, B string
	// Conflicts counts the pairs of flights in conflict in the plan, and Certain
	// those of them that the data shows for certain.
	Conflicts, Certain int
	// Pos is the conflict with most of the others within Radius, and Near counts
	// those, itself included. Sector, Alt and the two tracks are that conflict's.
	Pos            orb.Point
	Near           int
	Sector         string
	Alt            unit.Feet
	TrackA, TrackB unit.Degrees
}

// Radius is about the size of a place where routes cross or merge.
const Radius unit.NM = 30

// Pairs gathers conflicts by their two flows, the pair with most first. Two
// flights count once, where they first lose separation.
func Pairs(conflicts []sim.Conflict) []Pair {
	certain := make(map[[2]string]bool, len(conflicts))
	byFlows := make(map[[2]string][]*sim.Conflict, len(conflicts))
	for i := range conflicts {
		c := &conflicts[i]
		flights := [2]string{c.A, c.B}
		wasCertain, seen := certain[flights]
		certain[flights] = wasCertain || c.Certain
		if !seen {
			names := [2]string{min(c.First.Flow, c.Second.Flow), max(c.First.Flow, c.Second.Flow)}
			byFlows[names] = append(byFlows[names], c)
		}
	}
	pairs := make([]Pair, 0, len(byFlows))
	for names, met := range byFlows {
		c, near := busiest(met)
		p := Pair{A: names[0], B: names[1], Conflicts: len(met), Pos: c.Pos, Near: near, Sector: c.Sector, Alt: c.Alt, TrackA: c.First.Track, TrackB: c.Second.Track}
		if c.First.Flow != p.A {
			p.TrackA, p.TrackB = p.TrackB, p.TrackA
		}
		for _, c := range met {
			if certain[[2]string{c.A, c.B}] {
				p.Certain++
			}
		}
		pairs = append(pairs, p)
	}
	slices.SortFunc(pairs, func(p, q Pair) int {
		return cmp.Or(q.Conflicts-p.Conflicts, strings.Compare(p.A, q.A), strings.Compare(p.B, q.B))
	})
	return pairs
}

// busiest returns the conflict that has most others within Radius, and their number.
// It tries about a hundred, spread through the list: a busy place holds one of those.
func busiest(conflicts []*sim.Conflict) (best *sim.Conflict, most int) {
	places := make([]sphere.Vec, len(conflicts))
	for i, c := range conflicts {
		places[i] = sphere.FromLonLat(c.Pos)
	}
	for i := 0; i < len(places); i += 1 + len(places)/100 {
		near := 0
		for _, place := range places {
			if unit.NM(place.Sub(places[i]).Norm()) <= Radius {
				near++
			}
		}
		if near > most {
			best, most = conflicts[i], near
		}
	}
	return best, most
}
