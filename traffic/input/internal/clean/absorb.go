package clean

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"atmsim/traffic/unit"
)

// This file makes one flight of two pieces that are one aircraft.

// compareRank orders pieces from the most trusted: an aircraft's own reports with a callsign, then those without,
// then plans, then ghosts (see isGhost). Among equals the longer comes first.
func compareRank(a, b *Piece) int {
	rank := func(p *Piece) int {
		return slices.Index([]bool{!p.isGhost() && p.isRecord() && p.sign != "", !p.isGhost() && p.isRecord(), !p.isGhost(), true}, true)
	}
	return cmp.Or(rank(a)-rank(b), cmp.Compare(b.Period().Duration(), a.Period().Duration()), strings.Compare(a.ID, b.ID))
}

// absorb returns the one flight that p and its twin are. It has p's path, and
// the twin's where only that was seen. A plan that does not join up with its
// record is dropped, unless the record shows less than half of it.
func (p *Piece) absorb(twin *Piece, log *Log) *Piece {
	if flyTogether(p, twin, ofNamesakes) {
		p.splice(twin)
	} else if 2*p.Period().Duration() < twin.Period().Duration() {
		p, twin = twin, p
	}
	labelsOfFlight(&p.Flight).or(labelsOfFlight(&twin.Flight)).give(&p.Flight)
	log.Note(merged, func() string {
		return fmt.Sprintf("%s, into flight %.40q of %s", describe(twin.place(), twin.ID, twin.Points[0]), p.ID, p.place())
	})
	return p
}

// splice takes the twin's points from before, after and within the gaps of p.
func (p *Piece) splice(twin *Piece) {
	const seam unit.Seconds = 30 // spreads the offset between the two over a long enough leg
	own := p.Period()
	points := slices.Clone(p.Points)
	for _, point := range twin.Points {
		if t := point.Time; t < own.Start.Add(-seam) || t > own.End.Add(seam) || slices.ContainsFunc(p.Gaps, func(gap unit.Interval) bool {
			return t > gap.Start.Add(seam) && t < gap.End.Add(-seam)
		}) {
			points = append(points, point)
		}
	}
	slices.SortFunc(points, ComparePoints)
	for i := 1; i < len(points); i++ {
		if !lenient.allows(&Fix{Point: points[i-1]}, &Fix{Point: points[i]}) {
			return
		}
	}
	whole := unit.Interval{Start: points[0].Time, End: points[len(points)-1].Time}
	var gaps []unit.Interval
	for _, a := range p.unseen(whole) {
		if !twin.sampled && !(a.Start >= own.Start && a.End <= own.End) {
			continue // a plan fills no gap, but goes on where the reports end
		}
		others := []unit.Interval{whole}
		if twin.sampled {
			others = twin.unseen(whole)
		}
		for _, b := range others {
			if both := (unit.Interval{Start: max(a.Start, b.Start), End: min(a.End, b.End)}); both.Duration() >= shortestGap {
				gaps = append(gaps, both)
			}
		}
	}
	p.Points, p.Gaps = points, gaps
}

// unseen returns the parts of a period that the piece does not cover, in order.
func (p *Piece) unseen(whole unit.Interval) []unit.Interval {
	return slices.Concat([]unit.Interval{{Start: whole.Start, End: p.Period().Start}}, p.Gaps, []unit.Interval{{Start: p.Period().End, End: whole.End}})
}
