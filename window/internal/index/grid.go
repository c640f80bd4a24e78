package index

import (
	"math"
	"slices"

	"atmsim/traffic/unit"
)

// Slice numbers a period of five minutes. Slices start at multiples of that.
type Slice int64

const sliceSeconds = 300

// SliceOf returns the slice that holds an instant.
func SliceOf(t unit.Time) Slice { return Slice(math.Floor(float64(t) / sliceSeconds)) }

// SliceBefore returns the slice that holds the moment before an instant.
func SliceBefore(t unit.Time) Slice { return Slice(math.Ceil(float64(t)/sliceSeconds)) - 1 }

// Start is when the slice begins.
func (s Slice) Start() unit.Time { return unit.Time(s * sliceSeconds) }

// End is when the next slice begins.
func (s Slice) End() unit.Time { return (s + 1).Start() }

// grid is a spatial hash of the envelopes of one slice. Cells are cubes, so that
// no place on the globe is special. Cells that share a bucket only cost time.
type grid struct {
	envelopes []Envelope
	buckets   [1 << bucketBits][]entry
	used      []uint32
	// wide holds the boxes that cover too many cells to list in each.
	wide []entry
	// marked counts the envelopes that were there at the last mark.
	marked int32
}

type entry struct {
	box
	envelope int32
	later    axes
}

// axes has a bit for each axis along which a cell is not the first of its box. Two boxes
// that overlap may share many cells, and just one of those has no such bit for both.
type axes uint32

// cell is one that a box covers.
type cell struct {
	bucket uint32
	later  axes
}

// one is 1 for true, without a branch.
func one(b bool) int {
	if b {
		return 1
	}
	return 0
}

const (
	bucketBits = 11
	cellShift  = 9 // 128 NM: three or four times a jet's box
	maxCells   = 27
)

func (g *grid) clear() {
	for _, b := range g.used {
		g.buckets[b] = g.buckets[b][:0]
	}
	g.envelopes, g.used, g.wide, g.marked = g.envelopes[:0], g.used[:0], g.wide[:0], 0
}

// hashCell mixes a cell's coordinates into the given number of bits.
func hashCell(x, y, z, bits int) uint32 {
	return uint32(x<<20|y<<10|z) * 0x9E3779B1 >> (32 - bits)
}

// appendCells appends the cells that a box covers, or nothing for a wide box.
func (a box) appendCells(dst []cell) []cell {
	x0, y0, z0 := coarse(a.low, cellShift)
	x1, y1, z1 := coarse(a.high, cellShift)
	if (x1-x0+1)*(y1-y0+1)*(z1-z0+1) > maxCells {
		return dst
	}
	for x := x0; x <= x1; x++ {
		for y := y0; y <= y1; y++ {
			for z := z0; z <= z1; z++ {
				dst = append(dst, cell{hashCell(x, y, z, bucketBits), axes(one(x > x0)<<2 | one(y > y0)<<1 | one(z > z0))})
			}
		}
	}
	return dst
}

func (g *grid) add(e *Envelope) {
	var room [maxCells]cell
	cells, index := e.appendCells(room[:0]), int32(len(g.envelopes))
	g.envelopes = append(g.envelopes, *e)
	if len(cells) == 0 {
		g.wide = append(g.wide, entry{box: e.box, envelope: index})
	}
	for _, c := range cells {
		if len(g.buckets[c.bucket]) == 0 {
			g.used = append(g.used, c.bucket)
		}
		g.buckets[c.bucket] = append(g.buckets[c.bucket], entry{e.box, index, c.later})
	}
}

// appendMet appends the index of each envelope that e meets, once and in order. It may
// leave out those whose index is under since.
func (g *grid) appendMet(dst []int32, e *Envelope, since int32) []int32 {
	var room [maxCells]cell
	cells, first := e.appendCells(room[:0]), len(dst)
	if len(g.wide) > 0 {
		dst = e.appendOverlapping(dst, g.wide, 0)
	}
	for _, c := range cells {
		dst = e.appendOverlapping(dst, recent(g.buckets[c.bucket], since), c.later)
	}
	if len(cells) == 0 {
		for _, b := range g.used {
			dst = e.appendOverlapping(dst, g.buckets[b], 0)
		}
	}
	met := dst[:first]
	for _, k := range dst[first:] {
		if e.meets(&g.envelopes[k]) {
			met = append(met, k)
		}
	}
	return SortedOnce(met, first)
}

// recent returns a bucket's entries from an index on.
func recent(entries []entry, since int32) []entry {
	if since == 0 {
		return entries
	}
	i := len(entries)
	for i > 0 && entries[i-1].envelope >= since {
		i--
	}
	return entries[i:]
}

// appendOverlapping writes every entry, and moves on only from those that count:
// a branch on that would often be mispredicted.
func (a box) appendOverlapping(dst []int32, entries []entry, later axes) []int32 {
	n := len(dst)
	dst = slices.Grow(dst, len(entries))[:n+len(entries)]
	for i := range entries {
		e := &entries[i]
		dst[n] = e.envelope
		n += one(a.apart(e.box)|uint64(later&e.later) == 0)
	}
	return dst[:n]
}

// SortedOnce sorts all[first:], and drops its repeats.
func SortedOnce[T int | int32](all []T, first int) []T {
	if len(all)-first < 2 {
		return all
	}
	slices.Sort(all[first:])
	return all[:first+len(slices.Compact(all[first:]))]
}
