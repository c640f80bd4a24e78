package planner

import (
	"atmsim/traffic/unit"
	"atmsim/window/internal/separation"
)

// constraint is separation that a pair must keep for a period.
type constraint struct {
	pair   separation.Pair
	during unit.Interval
	// short is how far inside the lateral minimum the pair may still pass.
	short unit.NM
	// partial says that the conflict is lessened, not ended.
	partial bool
	// worth is the price that is saved if the conflict is ended.
	worth Price
}

const (
	// maxShift is how far a manoeuvre may move a conflict in time: the delay of a full
	// bend over a whole window. More only asks for separation that is there anyway.
	maxShift unit.Seconds = 120
	// borderShift is the same for a crossing of the region's edge, where more would
	// mend a loss that goes on outside. Too little only costs another fit.
	borderShift unit.Seconds = 4
	// sameWithin is how far apart in time two sightings of one conflict may lie, before
	// and after a manoeuvre. Less makes the planner take more conflicts for new ones.
	sameWithin unit.Seconds = 30
)

// constraintFor returns what it takes to solve a conflict.
func (p *Planner) constraintFor(c separation.Conflict) constraint {
	t := p.times
	during := padded(c.Interval, maxShift)
	if c.Loss.Start < c.Start {
		during.Start = c.Start.Add(-borderShift)
	}
	if c.Loss.End > c.End {
		during.End = c.End.Add(borderShift)
	}
	limit := t.wholeBy
	if c.Merging {
		limit = t.end
	} else if c.End >= t.wholeBy {
		limit = (t.horizon + t.wholeBy) / 2
	}
	return constraint{pair: c.Pair, worth: p.worth(c), during: unit.Interval{Start: max(during.Start, t.now), End: min(during.End, limit)}}
}

// lesserConstraints lists, best first, what may still be had where a conflict
// cannot be avoided: to end it early, or to pass further apart.
func (p *Planner) lesserConstraints(c separation.Conflict) []constraint {
	// leastLack keeps the steps of a graze, at 0.1 NM, well over the solver's own slack.
	const leastLack unit.NM = 0.4
	var all []constraint
	full := p.constraintFor(c)
	full.partial = true
	full.during.Start = max(full.during.Start, p.times.earliest)
	for _, minutes := range []unit.Seconds{1, 2, 4, 7} {
		late := full
		if late.during.Start = max(c.Start, p.times.earliest).Add(minutes * unit.Minute); late.during.Start < min(c.End, full.during.End) {
			all = append(all, late)
		}
	}
	if lack := p.Lateral - c.Distance; c.Closest > p.times.earliest {
		for _, share := range []unit.NM{0.25, 0.5, 0.75} {
			near := full
			near.short = share * max(lack, leastLack)
			all = append(all, near)
		}
	}
	return all
}

// same reports whether two conflicts are one, seen before and after a manoeuvre.
func same(c, d separation.Conflict) bool {
	return c.Pair == d.Pair && c.Overlaps(padded(d.Interval, sameWithin))
}

func padded(i unit.Interval, by unit.Seconds) unit.Interval {
	return unit.Interval{Start: i.Start.Add(-by), End: i.End.Add(by)}
}
