package clean

import (
	"cmp"
	"math"
	"slices"

	"atmsim/internal/sphere"
	"atmsim/traffic/unit"
)

// strand is a series of fixes that one aircraft could have flown.
type strand struct {
	fixes    []Fix
	usual    unit.Seconds // between its fixes, once it is whole
	index    int          // of its last fix, in the track
	at       sphere.Vec
	velocity sphere.Vec   // NM a second
	beat     unit.Seconds // about how long its latest legs are
	beats    int          // how many of them
	callsign string       // the last one that it had
}

// follow sorts the fixes into strands, as a radar's tracker does. Each fix joins the strand that predicts it best,
// or starts a new one if none can reach it.
func (c cleaner) follow(fixes []Fix) (strands []*strand, unplaced []Fix) {
	const mostOpen = 256 // strands; bounds the work on hopeless tracks
	var open []*strand
	for i, at := range positions(fixes) {
		f := &fixes[i]
		if !known(f.Pos[0]) {
			unplaced = append(unplaced, *f)
			continue
		}
		callsign := c.callsignOf(f)
		var best *strand
		least := math.Inf(1)
		for _, s := range open {
			if miss := s.miss(f, at, callsign); miss < least {
				best, least = s, miss
			}
		}
		if best == nil {
			best = &strand{}
			if strands = append(strands, best); len(open) < mostOpen {
				open = append(open, best)
			} else {
				open[slices.Index(open, slices.MinFunc(open, func(a, b *strand) int { return a.index - b.index }))] = best
			}
		}
		best.add(f, i, at, callsign)
	}
	return strands, unplaced
}

// miss returns how badly a fix continues the strand, in NM, or infinity if it cannot.
func (s *strand) miss(f *Fix, at sphere.Vec, callsign string) float64 {
	const (
		feetPerNM     = 1000
		otherCallsign = 1 // NM
	)
	last := &s.fixes[len(s.fixes)-1]
	elapsed := float64(f.Time.Sub(last.Time))
	reach := float64(reports.speed)*elapsed/3600 + float64(reports.slack)
	if moved := at.Sub(s.at); moved.Dot(moved) > reach*reach || !reports.climbs(last, f) {
		return math.Inf(1)
	}
	miss := s.at.Step(s.velocity, elapsed).Sub(at).Norm()
	// After a silence, another aircraft is likelier than one that has not flown on as it was.
	if s.beats >= 4 && elapsed > max(60, 4*float64(s.beat)) && miss > 1+s.velocity.Norm()*elapsed/10 {
		return math.Inf(1)
	}
	if known(f.Alt - last.Alt) {
		miss += float64(abs(f.Alt-last.Alt)) / feetPerNM
	}
	if callsign != "" && s.callsign != "" && callsign != s.callsign {
		miss += otherCallsign
	}
	if elapsed == 0 { // where two cross, each takes one fix
		miss += float64(reports.slack)
	}
	return miss
}

func (s *strand) add(f *Fix, index int, at sphere.Vec, callsign string) {
	if n := len(s.fixes); n > 0 {
		if leg := f.Time.Sub(s.fixes[n-1].Time); leg <= 2*s.beat && 2*leg >= s.beat {
			s.beats++
		} else {
			s.beat, s.beats = leg, 1
		}
		const furthest = 40 // fixes
		from := n - 1
		for from > max(0, n-furthest) && f.Time.Sub(s.fixes[from].Time) < speedSpan {
			from--
		}
		if elapsed := f.Time.Sub(s.fixes[from].Time); elapsed > 0 {
			s.velocity = at.Sub(sphere.FromLonLat(s.fixes[from].Pos)).Scale(1 / float64(elapsed))
		}
	}
	s.fixes, s.index, s.at, s.callsign = append(s.fixes, *f), index, at, cmp.Or(callsign, s.callsign)
}
