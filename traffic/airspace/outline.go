package airspace

import (
	"iter"

	"github.com/paulmach/orb"
)

// outline holds the edges of a polygon, holes included, under a binary tree of
// boxes. Neighbours along a ring are neighbours on the map, so the tree needs
// no sorting.
type outline struct {
	edges []edge
	// nodes are in depth-first order.
	nodes []node
}

type edge struct{ a, b orb.Point }

func (e edge) bound() orb.Bound {
	return orb.Bound{
		Min: orb.Point{min(e.a[0], e.b[0]), min(e.a[1], e.b[1])},
		Max: orb.Point{max(e.a[0], e.b[0]), max(e.a[1], e.b[1])},
	}
}

// side is positive left of the edge's line, and grows with the distance to it.
func (e edge) side(p orb.Point) float64 {
	return (e.b[0]-e.a[0])*(p[1]-e.a[1]) - (e.b[1]-e.a[1])*(p[0]-e.a[0])
}

// node bounds edges[from:to]. Its subtree ends before nodes[next].
type node struct {
	box            orb.Bound
	from, to, next int32
}

const edgesInLeaf = 4

func newOutline(polygon orb.Polygon, shift float64) outline {
	vertices := 0
	for _, ring := range polygon {
		vertices += len(ring)
	}
	o := outline{edges: make([]edge, 0, vertices), nodes: make([]node, 0, vertices*2/3+1)}
	for _, ring := range polygon {
		for i, a := range ring {
			if b := ring[(i+1)%len(ring)]; a != b {
				o.edges = append(o.edges, edge{orb.Point{a[0] + shift, a[1]}, orb.Point{b[0] + shift, b[1]}})
			}
		}
	}
	if len(o.edges) > 0 {
		o.addNode(0, int32(len(o.edges)))
	}
	return o
}

func (o *outline) addNode(from, to int32) orb.Bound {
	at := len(o.nodes)
	o.nodes = append(o.nodes, node{})
	box := o.edges[from].bound()
	if to-from > edgesInLeaf {
		box = union(o.addNode(from, (from+to)/2), o.addNode((from+to)/2, to))
	} else {
		for _, e := range o.edges[from:to] {
			box = union(box, e.bound())
		}
	}
	o.nodes[at] = node{box, from, to, int32(len(o.nodes))}
	return box
}

// near yields at least every edge that meets the box.
func (o *outline) near(box orb.Bound) iter.Seq[edge] {
	return func(yield func(edge) bool) {
		for i := 0; i < len(o.nodes); i++ {
			switch n := &o.nodes[i]; {
			case !overlap(&n.box, &box):
				i = int(n.next) - 1
			case n.to-n.from <= edgesInLeaf:
				for _, e := range o.edges[n.from:n.to] {
					if !yield(e) {
						return
					}
				}
			}
		}
	}
}

// union returns the box round two others. It is several times quicker than orb's.
func union(a, b orb.Bound) orb.Bound {
	return orb.Bound{
		Min: orb.Point{min(a.Min[0], b.Min[0]), min(a.Min[1], b.Min[1])},
		Max: orb.Point{max(a.Max[0], b.Max[0]), max(a.Max[1], b.Max[1])},
	}
}

func overlap(a, b *orb.Bound) bool {
	return a.Min[0] <= b.Max[0] && b.Min[0] <= a.Max[0] && a.Min[1] <= b.Max[1] && b.Min[1] <= a.Max[1]
}

// contains reports whether p is inside, by counting the edges due east of it.
func (o *outline) contains(p orb.Point) bool {
	if !o.nodes[0].box.Contains(p) {
		return false
	}
	inside := false
	for e := range o.near(orb.Bound{Min: p, Max: orb.Point{o.nodes[0].box.Max[0], p[1]}}) {
		if e.a[1] > e.b[1] { // so that two polygons round alike along the edge that they share
			e.a, e.b = e.b, e.a
		}
		if e.a[1] <= p[1] && p[1] < e.b[1] && e.side(p) > 0 {
			inside = !inside
		}
	}
	return inside
}

func (o *outline) touches(box orb.Bound) bool {
	for e := range o.near(box) {
		if e.bound().Intersects(box) {
			return true
		}
	}
	return o.contains(box.Min)
}

// borders is true if an edge meets the box, and false if all pass well clear.
func (o *outline) borders(box orb.Bound) bool {
	for e := range o.near(box) {
		if straight := (chord{edge: e, box: e.bound()}); straight.mayCross(&box) {
			return true
		}
	}
	return false
}
