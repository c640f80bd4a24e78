package airspace

import (
	"cmp"
	"iter"
	"math"
	"slices"

	"github.com/paulmach/orb"

	"atmsim/traffic"
	"atmsim/traffic/unit"
)

// extent is a box on the map, from a floor up to a ceiling.
type extent struct {
	box            orb.Bound
	floor, ceiling unit.Feet
}

// meets reports whether e holds some of a box, between two altitudes that both count.
func (e *extent) meets(box *orb.Bound, low, high unit.Feet) bool {
	return overlap(&e.box, box) && high >= e.floor && low < e.ceiling
}

// branch bounds a region's prisms[from:to]. Its subtree ends before branches[next].
type branch struct {
	extent
	from, to, next int32
}

const prismsInLeaf = 4

// addBranch reorders prisms[from:to], and adds their tree of boxes in depth-first order.
func (r *Region) addBranch(from, to int32) {
	prisms, at := r.prisms[from:to], len(r.branches)
	all, centres := prisms[0].extent, prisms[0].box.Center().Bound()
	for _, p := range prisms[1:] {
		all = extent{union(all.box, p.box), min(all.floor, p.floor), max(all.ceiling, p.ceiling)}
		centres = union(centres, p.box.Center().Bound())
	}
	r.branches = append(r.branches, branch{all, from, to, 0})
	if to-from > prismsInLeaf {
		axis := 0
		if centres.Top()-centres.Bottom() > centres.Right()-centres.Left() {
			axis = 1
		}
		slices.SortFunc(prisms, func(a, b *prism) int {
			return cmp.Compare(a.box.Min[axis]+a.box.Max[axis], b.box.Min[axis]+b.box.Max[axis])
		})
		r.addBranch(from, (from+to)/2)
		r.addBranch((from+to)/2, to)
	}
	r.branches[at].next = int32(len(r.branches))
}

// near yields the prisms whose own boxes meet a box between two altitudes.
func (r *Region) near(box *orb.Bound, low, high unit.Feet) iter.Seq[*prism] {
	return func(yield func(*prism) bool) {
		for i := 0; i < len(r.branches); i++ {
			switch b := &r.branches[i]; {
			case !b.meets(box, low, high):
				i = int(b.next) - 1
			case b.to-b.from <= prismsInLeaf:
				for _, p := range r.prisms[b.from:b.to] {
					if p.meets(box, low, high) && !yield(p) {
						return
					}
				}
			}
		}
	}
}

// along yields the prisms whose own boxes an arc may meet between two altitudes.
func (r *Region) along(c *chord, low, high unit.Feet) iter.Seq[*prism] {
	return func(yield func(*prism) bool) {
		for i := 0; i < len(r.branches); i++ {
			switch b := &r.branches[i]; {
			case !b.meets(&c.box, low, high) || !c.mayCross(&b.box):
				i = int(b.next) - 1
			case b.to-b.from <= prismsInLeaf:
				for _, p := range r.prisms[b.from:b.to] {
					if p.meets(&c.box, low, high) && !yield(p) {
						return
					}
				}
			}
		}
	}
}

// farFrom is true only if a path stays clear of every prism's box. It costs a
// few comparisons a point, and spares most paths all other work.
func (r *Region) farFrom(points []traffic.Point) bool {
	box, low, high := points[0].Pos.Bound(), points[0].Alt, points[0].Alt
	var widest float64
	for i := 1; i < len(points); i++ {
		p := &points[i]
		box.Min[0], box.Max[0] = min(box.Min[0], p.Pos[0]), max(box.Max[0], p.Pos[0])
		box.Min[1], box.Max[1] = min(box.Min[1], p.Pos[1]), max(box.Max[1], p.Pos[1])
		low, high = min(low, p.Alt), max(high, p.Alt)
		if east := math.Abs(p.Pos[0] - points[i-1].Pos[0]); east > widest {
			widest = east
		}
	}
	if widest >= 180 || box.Max[0] >= 180 {
		return false
	}
	// Longitude changes one way along a leg. Latitude passes that of its ends by
	// under a quarter of the square of that change, in radians.
	bulge := widest*widest*(math.Pi/180)/4 + 2*hair
	box = orb.Bound{Min: orb.Point{box.Min[0] - 2*hair, box.Min[1] - bulge}, Max: orb.Point{box.Max[0] + 2*hair, box.Max[1] + bulge}}
	for range r.near(&box, low, high) {
		return false
	}
	return true
}
