package areafile

import (
	"math"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"
)

// tidy repairs a shape whose outlines cross themselves, so that the even-odd and the non-zero rule agree on what
// is inside: all that the outlines enclose, less the holes. A shape that needs no repair comes back as it is.
func (r *reader) tidy(shape orb.MultiPolygon, code string) (orb.MultiPolygon, error) {
	var tidied orb.MultiPolygon
	for _, polygon := range shape {
		var loops []loop
		var holes []orb.Ring
		shells := 0
		for i, ring := range polygon {
			pieces, err := r.untangle(ring, code)
			if err != nil {
				return nil, err
			}
			if i == 0 {
				shells = len(pieces)
			}
			for _, piece := range pieces {
				loops = append(loops, loopOf(piece[0]))
				holes = append(holes, piece[1:]...)
			}
		}
		for _, hole := range holes {
			loops = append(loops, loopOf(hole))
		}
		nested, doubled, err := r.nest(loops, false)
		if err != nil {
			return nil, err
		}
		if doubled > 0 {
			r.note(roundTwice, code)
		}
		if len(nested) > shells || len(nested) == 1 && &nested[0][0][0] != &loops[0].ring[0] {
			r.note("a hole that is not inside its outline is taken as an outline of its own", code)
		}
		if len(nested) == 1 && len(nested[0]) == len(loops) && &nested[0][0][0] == &loops[0].ring[0] {
			for i, l := range loops { // keep the order of the holes
				nested[0][i] = l.ring
			}
		}
		tidied = append(tidied, nested...)
	}
	return tidied, nil
}

const (
	// A loop under leastLoopShare of its outline's area, or a spike shorter than
	// leastSpike degrees (0.6 NM), is noise of digitising, and is left as it is.
	leastLoopShare = 1e-3
	leastSpike     = 0.01
)

const roundTwice = "an outline that goes round a place more than once is taken once"

// untangle returns what one outline goes round, as polygons that do not cross themselves.
func (r *reader) untangle(ring orb.Ring, code string) (orb.MultiPolygon, error) {
	const empty = "an outline with no inside is left out"
	ring, err := closeRing(ring)
	if err != nil {
		r.note(empty, code)
		return nil, nil //nolint:nilerr // the note reports it
	}
	cycles, err := r.uncross(ring)
	if err != nil {
		return nil, err
	}
	loops, spiked := []loop{loopOf(ring)}, false
	if cycles != nil {
		loops = nil
		for _, cycle := range cycles {
			loops = append(loops, loopsOf(cycle)...)
		}
	}
	loops = slices.DeleteFunc(loops, func(l loop) bool {
		spiked = spiked || l.flat() && l.size() > leastSpike
		return l.flat()
	})
	if len(loops) == 0 {
		r.note(empty, code)
		return nil, nil
	} else if cycles == nil || !spiked && isOneButForNoise(loops) {
		return orb.MultiPolygon{{ring}}, nil
	}
	pieces, doubled, err := r.nest(loops, true)
	if err != nil {
		return nil, err
	}
	var lesser float64
	for _, piece := range pieces[1:] {
		lesser += math.Abs(planar.Area(piece[0]))
	}
	switch least := leastLoopShare * math.Abs(planar.Area(pieces[0][0])); {
	case doubled > least:
		r.note(roundTwice, code)
	case lesser > least:
		r.note("an outline that crosses or touches itself is taken as all that it goes round: check the order of its vertices", code)
	case spiked && len(pieces[0]) == 1: // with a hole, it is the way there
		r.note("a spike with no inside is cut from an outline", code)
	default:
		return orb.MultiPolygon{{ring}}, nil
	}
	return pieces, nil
}

// isOneButForNoise reports whether all loops but one are too small to matter. Such an outline is left alone, which
// saves nesting hundreds of tiny loops.
func isOneButForNoise(loops []loop) bool {
	var all, largest float64
	for _, l := range loops {
		all, largest = all+math.Abs(l.area), max(largest, math.Abs(l.area))
	}
	return all-largest <= leastLoopShare*largest
}
