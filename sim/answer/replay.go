package answer

import (
	"cmp"
	"slices"
	"strconv"

	"atmsim/internal/words"
	"atmsim/sim"
)

// certainty counts the certain and the uncertain pairs of a recording apart.
func (r run) certainty(f *Finding) {
	if !r.Traffic.Recorded || r.PlannedPairs == 0 {
		return
	}
	certain := r.PlannedPairs - r.UncertainPairs
	s := Say("The traffic is a recording, and shows {} of the {} for certain.", Strong(words.Count(certain)), Plain(words.Plural(r.PlannedPairs, "pair")))
	if n := r.UncertainPairs; n > 0 {
		s = s.And(" {} {} uncertain: the time between its points, or its altitudes' offset, could explain the loss.", Strong(words.Count(n)), agree(n, "is", "are"))
	}
	f.Add(s)
	if r.Settings.NoResolve {
		f.Figure, f.Caption = words.Count(certain)+" certain", "and "+words.Count(r.UncertainPairs)+" uncertain"
	}
}

// closest lists the certain encounters that kept least of the minima.
func (r run) closest() (list []Sentence) {
	const shown = 3
	certain := slices.DeleteFunc(slices.Clone(r.planned), func(c sim.Conflict) bool { return !c.Certain || !(c.Kept >= 0) })
	slices.SortStableFunc(certain, func(a, b sim.Conflict) int { return cmp.Compare(a.Kept, b.Kept) })
	for _, c := range certain[:min(shown, len(certain))] {
		a, b := cmp.Or(c.First.Callsign, c.A), cmp.Or(c.Second.Callsign, c.B)
		if a == b {
			a, b = a+" (id "+c.A+")", b+" (id "+c.B+")"
		}
		// The share is rounded down, so that a loss never reads as 100%.
		s := Say("{} and {} keep {} of the minima at {}", Plain(a), Plain(b),
			Strong(words.Count(int(c.Kept))+"%").To("#conflict=c"+strconv.Itoa(1+slices.Index(r.planned, c))), Plain(words.Clock(c.Closest)))
		if c.Sector != "" {
			s = s.And(" in {}", Plain(c.Sector))
		}
		list = append(list, s.And(", closing at {}", Plain(words.Fixed(float64(c.Closure), 0)+" kt")))
	}
	return list
}

// complexity gives the plan's score, and the two flows that meet most.
func (r run) complexity() Finding {
	if r.Complexity == nil || r.ComplexityScore == nil || *r.ComplexityScore == 0 {
		return Finding{}
	}
	score, parts := words.Fixed(*r.ComplexityScore, 2), r.Complexity
	f := Finding{Key: "complexity", Topic: "Complexity", Figure: score, Caption: "minutes of interaction a flight-hour"}
	f.Add(Say("The plan scores {}: a density of {}, times the sum of three shares: {} vertical, {} horizontal and {} of speed.", Strong(score).To("#measure=complexity"),
		Plain(words.Fixed(parts.Density, 2)), Plain(words.Fixed(parts.Vertical, 2)), Plain(words.Fixed(parts.Horizontal, 2)), Plain(words.Fixed(parts.Speed, 2))))
	if len(r.flows) == 0 || r.flows[0].Conflicts < 2 {
		return f
	}
	top := r.flows[0]
	s := Say("The flows that meet most are {} and {}", Plain(top.A), Plain(top.B))
	if top.A == top.B {
		s = Say("The flights that meet most are both of the flow {}", Plain(top.A))
	}
	s = s.And(": {}", counted(top.Conflicts, "pair").To("#flows"))
	if n := top.Conflicts - top.Certain; n > 0 {
		s = s.And(" ({} uncertain)", Plain(words.Count(n)))
	}
	if top.Sector != "" && top.Near > 1 {
		s = s.And(", {} of them in or near {}", Plain(words.Count(top.Near)), Plain(top.Sector))
	}
	f.Add(s.And("."))
	return f
}
