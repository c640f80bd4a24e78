package areafile

import (
	"cmp"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"
)

// uncross splits a ring that crosses or touches itself into rings that do not cross, or returns nil if there is no
// need. The new rings have the same edges, and a vertex at each former crossing.
func (r *reader) uncross(ring orb.Ring) ([]orb.Ring, error) {
	n := noder{reader: r, ring: ring, boxes: make([]orb.Bound, 4*(len(ring)/edgesInRun+2)), added: map[int][]orb.Point{}, crossed: map[orb.Point]int{}}
	whole := run{1, 0, len(ring) - 1}
	n.bound(whole)
	if n.compare(whole, whole); n.err != nil || !n.tangled {
		return nil, n.err
	}
	var noded orb.Ring
	for i, p := range ring {
		slices.SortFunc(n.added[i], func(a, b orb.Point) int {
			return cmp.Compare(planar.DistanceSquared(p, a), planar.DistanceSquared(p, b))
		})
		noded = append(append(noded, p), n.added[i]...)
	}
	noded = slices.Compact(noded)
	return cyclesOf(noded[:len(noded)-1], n.crossed), nil
}

// cyclesOf follows an open ring, and changes to the other strand at each crossing.
// crossed holds −1 for each of them.
func cyclesOf(ring orb.Ring, crossed map[orb.Point]int) []orb.Ring {
	next := make([]int, len(ring))
	for i, p := range ring {
		next[i] = (i + 1) % len(ring)
		if other, ok := crossed[p]; ok && other >= 0 {
			next[i], next[other], crossed[p] = next[other], next[i], -1
		} else if ok {
			crossed[p] = i
		}
	}
	var cycles []orb.Ring
	for first := range ring {
		var cycle orb.Ring
		for i := first; next[i] >= 0; i, next[i] = next[i], -1 {
			cycle = append(cycle, ring[i])
		}
		if cycle != nil {
			cycles = append(cycles, append(cycle, cycle[0]))
		}
	}
	return cycles
}

// noder compares a ring's edges with each other, through a binary tree of boxes.
type noder struct {
	*reader
	ring  orb.Ring
	boxes []orb.Bound
	// added holds the new vertices of each edge.
	added   map[int][]orb.Point
	crossed map[orb.Point]int
	tangled bool
	err     error
}

// run is the edges from one vertex to another. Its halves have the boxes 2·box and 2·box+1.
type run struct{ box, from, to int }

const edgesInRun = 4

func (r run) short() bool { return r.to-r.from <= edgesInRun }

func (r run) halves() (run, run) {
	middle := (r.from + r.to) / 2
	return run{2 * r.box, r.from, middle}, run{2*r.box + 1, middle, r.to}
}

func (n *noder) bound(r run) orb.Bound {
	box := n.ring[r.to].Bound()
	if a, b := r.halves(); !r.short() {
		box = union(n.bound(a), n.bound(b))
	} else {
		for _, p := range n.ring[r.from:r.to] {
			box = union(box, p.Bound())
		}
	}
	n.boxes[r.box] = box
	return box
}

// compare intersects each edge of a with each later edge of b.
func (n *noder) compare(a, b run) {
	switch {
	case n.err != nil || a.from >= b.to || !n.boxes[a.box].Intersects(n.boxes[b.box]):
	case a.short() && b.short():
		for i := a.from; i < a.to; i++ {
			for j := max(b.from, i+1); j < b.to; j++ {
				n.meet(i, j)
			}
		}
		n.err = n.spend((a.to - a.from) * (b.to - b.from))
	case a.to-a.from > b.to-b.from:
		first, second := a.halves()
		n.compare(first, b)
		n.compare(second, b)
	default:
		first, second := b.halves()
		n.compare(a, first)
		n.compare(a, second)
	}
}

func (n *noder) meet(i, j int) {
	a, b, c, d := n.ring[i], n.ring[i+1], n.ring[j], n.ring[j+1]
	sideC, sideD := cross(a, b, c), cross(a, b, d)
	if sideC*sideD > 0 {
		return
	}
	sideA, sideB := cross(c, d, a), cross(c, d, b)
	// Some processors round the side of a shared vertex to more than zero.
	if shared := a == c || a == d || b == c || b == d; !shared && sideA*sideB < 0 && sideC*sideD < 0 {
		share := sideA / (sideA - sideB)
		p := orb.Point{a[0] + share*(b[0]-a[0]), a[1] + share*(b[1]-a[1])}
		n.add(i, p)
		n.add(j, p)
		n.crossed[p] = -1
		return
	}
	if a == c {
		const dear = 100 // so that an outline that goes round thousands of times is soon refused
		n.tangled, n.steps = true, n.steps+dear
	}
	for _, end := range [...]struct {
		edge int
		side float64
		p    orb.Point
	}{{i, sideC, c}, {i, sideD, d}, {j, sideA, a}, {j, sideB, b}} {
		if from, to := n.ring[end.edge], n.ring[end.edge+1]; end.side == 0 && end.p != from && end.p != to && union(from.Bound(), to.Bound()).Contains(end.p) {
			n.add(end.edge, end.p)
		}
	}
}

func (n *noder) add(edge int, p orb.Point) {
	n.added[edge], n.tangled = append(n.added[edge], p), true
	n.crossings++
}

// cross is twice the area of a triangle, and positive if p is left of the line from a to b.
func cross(a, b, p orb.Point) float64 { return (b[0]-a[0])*(p[1]-a[1]) - (b[1]-a[1])*(p[0]-a[0]) }

// union returns the box round two others. It is several times quicker than orb's.
func union(a, b orb.Bound) orb.Bound {
	return orb.Bound{
		Min: orb.Point{min(a.Min[0], b.Min[0]), min(a.Min[1], b.Min[1])},
		Max: orb.Point{max(a.Max[0], b.Max[0]), max(a.Max[1], b.Max[1])},
	}
}
