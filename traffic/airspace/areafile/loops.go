package areafile

import (
	"cmp"
	"math"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"
)

// loop is a ring, with what nesting needs to know of it.
type loop struct {
	ring orb.Ring
	box  orb.Bound
	// area is positive if the ring runs anticlockwise.
	area float64
}

func loopOf(ring orb.Ring) loop {
	l := loop{ring: ring, box: ring[0].Bound()}
	for i, p := range ring[1:] {
		l.box = union(l.box, p.Bound())
		l.area += cross(ring[0], ring[i], p) / 2
	}
	return l
}

func (l loop) size() float64 { return max(l.box.Right()-l.box.Left(), l.box.Top()-l.box.Bottom()) }

// flat reports whether the loop encloses nothing: its mean width is under a tenth of a millimetre.
func (l loop) flat() bool { return math.Abs(l.area) <= 1e-9*l.size() }

// loopsOf cuts a closed ring into loops, wherever it comes back to a vertex.
func loopsOf(ring orb.Ring) []loop {
	var loops []loop
	var path orb.Ring
	index := map[orb.Point]int{}
	for _, p := range ring {
		i, again := index[p]
		if !again {
			index[p], path = len(path), append(path, p)
			continue
		}
		loops = append(loops, loopOf(append(slices.Clone(path[i:]), p)))
		for _, q := range path[i+1:] {
			delete(index, q)
		}
		path = path[:i+1]
	}
	return loops
}

// nest makes polygons of loops that do not cross, the largest first. A loop
// inside another is a hole in it, unless byDirection is set and it runs the same
// way. doubled is the area of the loops that add nothing, as they go round what
// another does.
func (r *reader) nest(loops []loop, byDirection bool) (shape orb.MultiPolygon, doubled float64, err error) {
	loops = slices.Clone(loops)
	slices.SortStableFunc(loops, func(a, b loop) int { return cmp.Compare(math.Abs(b.area), math.Abs(a.area)) })
	// For the inside of each loop, laps is the number of loops round it, and polygon its index in shape.
	insides := make([]struct{ laps, polygon int }, len(loops))
	for i := range loops {
		l := &loops[i]
		parent, steps := smallestRound(l, loops[:i])
		if err := r.spend(steps); err != nil {
			return nil, 0, err
		}
		lap := int(math.Copysign(1, l.area))
		if parent >= 0 {
			insides[i] = insides[parent]
		}
		outside := insides[i].laps
		if outside != 0 && !byDirection {
			lap = -outside
		}
		switch {
		case parent >= 0 && loops[parent].same(l):
			doubled, lap = doubled+math.Abs(l.area), 0
		case outside == 0:
			insides[i].polygon, shape = len(shape), append(shape, orb.Polygon{l.ring})
		case outside+lap == 0:
			shape[insides[i].polygon] = append(shape[insides[i].polygon], l.ring)
		default:
			doubled += math.Abs(l.area)
		}
		insides[i].laps += lap
	}
	return shape, doubled, nil
}

// smallestRound returns the index of the last of the larger loops that holds l, or −1.
func smallestRound(l *loop, larger []loop) (index, steps int) {
	for i := len(larger) - 1; i >= 0; i-- {
		if outer := &larger[i]; outer.box.Contains(l.box.Min) && outer.box.Contains(l.box.Max) {
			if steps += samples * len(outer.ring); outer.same(l) || outer.holds(l) {
				return i, steps + len(larger)
			}
		}
	}
	return -1, steps + len(larger)
}

// samples is how many places of one loop are tried in another.
const samples = 5

// count takes a point on each of a few of m's edges, at a share of the way along, and returns how many lie inside
// l.
func (l *loop) count(m *loop, share float64) (inside int) {
	for k := range samples {
		i := k * (len(m.ring) - 1) / samples
		a, b := m.ring[i], m.ring[min(i+1, len(m.ring)-1)]
		if planar.RingContains(l.ring, orb.Point{a[0] + share*(b[0]-a[0]), a[1] + share*(b[1]-a[1])}) {
			inside++
		}
	}
	return inside
}

func (l *loop) same(m *loop) bool {
	return l.box == m.box && math.Abs(math.Abs(l.area)-math.Abs(m.area)) <= 1e-9*math.Abs(l.area) && l.count(m, 0) == samples
}

// holds reports whether m lies inside l, by a majority of sample points, as a hole may stray over an outline that
// it follows. It samples no vertex, since loops may touch there.
func (l *loop) holds(m *loop) bool { return l.count(m, 0.5) > samples/2 }
