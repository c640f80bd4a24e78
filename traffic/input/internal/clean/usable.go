package clean

import (
	"math"
	"slices"

	"github.com/paulmach/orb"

	"atmsim/traffic/unit"
)

// This file holds the steps for single values that are wrong or missing.

// usable rounds the fixes, and removes those that are wrong by themselves. A
// fix that lacks only its altitude stays for now, and so does one from the
// ground, which marks the end of a flight.
func (c cleaner) usable(fixes []Fix) []Fix {
	kept, newLeg := 0, false
	for i := range fixes {
		f := &fixes[i]
		if f.Pos[0] > 180 && f.Pos[0] <= 360 {
			c.note(wrapped, f)
			f.Pos[0] -= 360
		}
		f.Point, f.NewLeg = f.Rounded(), f.NewLeg || newLeg
		if why := c.faultOf(f); why != nil {
			c.note(*why, f)
			newLeg = f.NewLeg
			continue
		}
		if kept < i {
			fixes[kept] = *f
		}
		kept, newLeg = kept+1, false
	}
	return fixes[:kept]
}

// faultOf returns why a fix must be removed, or nil. A fix on the ground is kept, with its wrong values set to
// NaN.
func (c cleaner) faultOf(f *Fix) *Kind {
	const (
		lowest    = -5000 // ft: the Dead Sea under high pressure, with room to spare
		endOfTime = 7258118400 - 1
	)
	highest := lenient.ceiling
	if c.Nature >= Recorded {
		highest = airliner.ceiling
	}
	timely := f.Time >= 0 && f.Time < endOfTime
	placed := abs(f.Pos[0]) <= 180 && abs(f.Pos[1]) <= 90
	levelled := !(f.Alt < lowest || f.Alt > highest)
	switch {
	case f.OnGround && timely:
		if !placed || f.Stale || f.Pos == (orb.Point{}) {
			f.Pos = orb.Point{math.NaN(), math.NaN()}
		}
		if !levelled {
			f.Alt = unit.Feet(math.NaN())
		}
		return nil
	case f.Stale:
		return &stale
	case c.Nature != Written && (f.Alt == 99_999 || f.Alt == 999*unit.FL):
		return &Placeholder
	case timely && placed && levelled:
		return nil
	case math.IsInf(float64(f.Time), 0) || math.IsInf(f.Pos[0], 0) || math.IsInf(f.Pos[1], 0) || math.IsInf(float64(f.Alt), 0):
		return &infinite
	case !known(float64(f.Time) + f.Pos[0] + f.Pos[1]):
		return &missing
	}
	return &outOfRange
}

// dropZeroZero removes the sorted fixes at latitude 0, longitude 0, which
// stands for no position, unless the flight does pass there.
func (c cleaner) dropZeroZero(fixes []Fix) []Fix {
	isZero := func(f Fix) bool { return f.Pos == orb.Point{} }
	if !slices.ContainsFunc(fixes, isZero) {
		return fixes
	}
	kept := make([]Fix, 0, len(fixes))
	var before *Fix
	for i, next := 0, 0; i < len(fixes); i++ {
		f := &fixes[i]
		if !isZero(*f) {
			if kept = append(kept, *f); known(f.Pos[0]) {
				before = f
			}
			continue
		}
		for next = max(next, i); next < len(fixes) && (isZero(fixes[next]) || !known(fixes[next].Pos[0])); {
			next++
		}
		var after *Fix
		if next < len(fixes) {
			after = &fixes[next]
		}
		if c.passes(before, f, after) {
			kept = append(kept, *f)
		} else {
			c.note(Placeholder, f)
		}
	}
	return kept
}

// passes reports whether f, at latitude 0 and longitude 0, plausibly lies on the way between its neighbours.
// Either neighbour may be nil.
func (c cleaner) passes(before, f, after *Fix) bool {
	const near unit.NM = 600
	const detour = 1.3 // times the direct distance
	e := &airliner
	if c.Nature == Written {
		e = &lenient
	}
	switch {
	case before != nil && distance(before, f) <= near, after != nil && distance(f, after) <= near:
		return true
	case c.Nature >= Recorded, before == nil && after == nil, before != nil && !e.reaches(before, f), after != nil && !e.reaches(f, after):
		return false
	}
	return c.Nature == Written || before == nil || after == nil || distance(before, f)+distance(f, after) <= detour*distance(before, after)
}

// fillAltitudes interpolates a missing altitude between the fix's neighbours, so that a turn at that fix is kept.
// A fix that has no airborne neighbour on one side is removed: nothing is extrapolated.
func (c cleaner) fillAltitudes(fixes []Fix) []Fix {
	lacks := func(f Fix) bool { return !known(f.Alt) && !f.OnGround }
	if !slices.ContainsFunc(fixes, lacks) {
		return fixes
	}
	kept := make([]Fix, 0, len(fixes))
	for from := 0; from < len(fixes); {
		to := from
		for to < len(fixes) && lacks(fixes[to]) {
			to++
		}
		if to == from {
			kept, from = append(kept, fixes[from]), from+1
			continue
		}
		between := from > 0 && to < len(fixes) && !fixes[from-1].OnGround && !fixes[to].OnGround && fixes[to].Time > fixes[from-1].Time
		for i := from; i < to; i++ {
			f := fixes[i]
			if !between {
				c.note(missing, &f)
				if to < len(fixes) && f.NewLeg {
					fixes[to].NewLeg = true
				}
				continue
			}
			start, end := steadyAltitude(fixes, from-1, -1), steadyAltitude(fixes, to, 1)
			f.Alt = start + (end-start)*unit.Feet((f.Time-fixes[from-1].Time)/(fixes[to].Time-fixes[from-1].Time))
			f.Point = f.Rounded()
			c.note(filled, &f)
			kept = append(kept, f)
		}
		from = to
	}
	return kept
}

// steadyAltitude returns the altitude of fix i or, if that is a spike, of the
// next one in the direction of step.
func steadyAltitude(fixes []Fix, i, step int) unit.Feet {
	if far := i + 2*step; far >= 0 && far < len(fixes) && known(fixes[i+step].Alt+fixes[far].Alt) {
		agree := func(a, b int) bool { return reports.climbs(&fixes[min(a, b)], &fixes[max(a, b)]) }
		if !agree(i, i+step) && agree(i+step, far) {
			return fixes[i+step].Alt
		}
	}
	return fixes[i].Alt
}
