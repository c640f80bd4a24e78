package separation

import (
	"cmp"
	"slices"

	"atmsim/traffic/unit"
	"atmsim/window/internal/track"
)

// Pair is two flights, with A < B. A flight is named by its index in the day.
type Pair struct{ A, B int }

// PairOf orders two flights.
func PairOf(a, b int) Pair { return Pair{min(a, b), max(a, b)} }

// Other returns the pair's flight that is not f.
func (p Pair) Other(f int) int { return p.A + p.B - f }

// Compare orders pairs.
func (p Pair) Compare(q Pair) int {
	if p.A != q.A {
		return p.A - q.A
	}
	return p.B - q.B
}

// Conflict is one unbroken stay inside some minima.
type Conflict struct {
	Pair
	unit.Interval
	// Distance is the least distance, reached at Closest.
	Closest  unit.Time
	Distance unit.NM
	// Loss is the whole stay, which may go on outside the region.
	Loss unit.Interval
	// MarginOnly says that the legal minima are safe, and Unlikely that the pair
	// is too close only if its prediction is off. A scanner of predictions sets them.
	MarginOnly, Unlikely bool
	// Merging says that both flights end so soon after it that only a delay can part them.
	Merging bool
}

// Sort orders conflicts by start.
func Sort(all []Conflict) {
	slices.SortFunc(all, func(c, d Conflict) int {
		if c.Start != d.Start {
			return cmp.Compare(c.Start, d.Start)
		}
		return c.Compare(d.Pair)
	})
}

// seam is the widest break, in seconds, that rounding can leave between two
// pieces of one loss. An instant of this century is stored to 2e-7 s.
const seam = 1e-4

// AppendLosses appends, in order, the losses of separation of two tracks during
// a period, in or out of the region. Swapping the tracks changes nothing, and
// raising a minimum never shortens a loss.
func (m *Minima) AppendLosses(dst []Conflict, pair Pair, a, b track.Track, from, to unit.Time) []Conflict {
	var e Encounter
	e.Begin(a, b, m, from, to)
	for first := len(dst); e.Next(); {
		t, gap := e.Closest()
		if !e.TooClose(gap) {
			continue
		}
		start, end := e.Inside()
		during := unit.Interval{Start: e.Origin.Add(start), End: e.Origin.Add(end)}
		piece := Conflict{Pair: pair, Interval: during, Closest: e.Origin.Add(t), Distance: unit.NM(gap.Norm()), Loss: during}
		if len(dst) == first || !dst[len(dst)-1].absorb(piece) {
			dst = append(dst, piece)
		}
	}
	return dst
}

// Lost reports whether two tracks lose separation at all during a period.
func (m *Minima) Lost(a, b track.Track, from, to unit.Time) bool {
	var e Encounter
	for e.Begin(a, b, m, from, to); e.Next(); {
		if _, gap := e.Closest(); e.TooClose(gap) {
			return true
		}
	}
	return false
}

// absorb extends c by a later piece of the same loss, if it is one.
func (c *Conflict) absorb(piece Conflict) bool {
	if piece.Pair != c.Pair || piece.Start > c.End+seam {
		return false
	}
	c.End = max(c.End, piece.End)
	c.Loss = c.Interval
	if piece.Distance < c.Distance {
		c.Closest, c.Distance = piece.Closest, piece.Distance
	}
	return true
}

// Join joins, in place, the pieces of each loss.
func Join(pieces []Conflict) []Conflict {
	joined := pieces[:0]
	slices.SortFunc(pieces, func(c, d Conflict) int {
		if c.Pair != d.Pair {
			return c.Compare(d.Pair)
		}
		return cmp.Or(cmp.Compare(c.Start, d.Start), cmp.Compare(c.End, d.End))
	})
	for _, piece := range pieces {
		if len(joined) == 0 || !joined[len(joined)-1].absorb(piece) {
			joined = append(joined, piece)
		}
	}
	return joined
}
