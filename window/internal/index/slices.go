package index

import (
	"atmsim/traffic/airspace"
	"atmsim/traffic/unit"
)

// Slices holds the envelopes of the present routes, for each slice that a window
// overlaps. Between changes, any number of goroutines may search it.
type Slices struct {
	first    Slice
	grids    []*grid
	spare    []*grid
	vicinity vicinity
	// editions counts each flight's changes of route.
	editions []uint32
}

// NewSlices returns an empty index. It leaves out what is further than beyond from the region.
func NewSlices(flights int, region *airspace.Region, beyond unit.NM) *Slices {
	x := &Slices{editions: make([]uint32, flights)}
	x.vicinity.region, x.vicinity.beyond = region, beyond
	return x
}

// Forget drops the slices before one.
func (x *Slices) Forget(slice Slice) {
	for len(x.grids) > 0 && x.first < slice {
		x.spare, x.grids = append(x.spare, x.grids[0]), x.grids[1:]
		x.first++
	}
}

// Next returns the first slice that is not open, or ifEmpty if none is.
func (x *Slices) Next(ifEmpty Slice) Slice {
	if len(x.grids) == 0 {
		return ifEmpty
	}
	return x.first + Slice(len(x.grids))
}

// Open adds the next slice, empty.
func (x *Slices) Open(slice Slice) {
	if len(x.grids) == 0 {
		x.first = slice
	}
	if len(x.spare) == 0 {
		x.spare = append(x.spare, new(grid))
	}
	g := x.spare[len(x.spare)-1]
	g.clear()
	x.spare, x.grids = x.spare[:len(x.spare)-1], append(x.grids, g)
}

// Renew replaces a flight's envelopes with those of its new route. It
// returns those that are near the region, which are yet to be added.
func (x *Slices) Renew(flight int, envelopes []Envelope) []Envelope {
	x.editions[flight]++
	near := envelopes[:0]
	for i := range envelopes {
		if e := &envelopes[i]; x.vicinity.includes(e.box) {
			e.Flight, e.edition = int32(flight), x.editions[flight]
			near = append(near, *e)
		}
	}
	return near
}

// Current reports whether an envelope is of its flight's present route.
func (x *Slices) Current(e *Envelope) bool { return e.edition == x.editions[e.Flight] }

// Add puts an envelope into its slice, which is open. Different slices may be filled at once.
func (x *Slices) Add(e *Envelope) { x.grids[e.Slice-x.first].add(e) }

// Mark notes which envelopes are there now, so that MetLately can skip them.
func (x *Slices) Mark() {
	for _, g := range x.grids {
		g.marked = int32(len(g.envelopes))
	}
}

// Search holds the buffers of one goroutine's searches.
type Search struct {
	met   []int32
	found []*Envelope
}

// Met returns the present envelopes that one meets, until the next search or change.
func (s *Search) Met(x *Slices, e *Envelope) []*Envelope { return s.metSince(x, e, 0) }

// MetLately is Met, but may leave out the envelopes that were added before the last Mark.
func (s *Search) MetLately(x *Slices, e *Envelope) []*Envelope {
	return s.metSince(x, e, x.grids[e.Slice-x.first].marked)
}

func (s *Search) metSince(x *Slices, e *Envelope, since int32) []*Envelope {
	g := x.grids[e.Slice-x.first]
	s.met, s.found = g.appendMet(s.met[:0], e, since), s.found[:0]
	for _, k := range s.met {
		if other := &g.envelopes[k]; x.Current(other) {
			s.found = append(s.found, other)
		}
	}
	return s.found
}
