package scenarios

import (
	"cmp"
	"math"
	"slices"

	"github.com/paulmach/orb"

	"atmsim/internal/sphere"
	"atmsim/traffic"
)

// side is the side of a route on which a detour passes.
type side float64

const left, right side = 1, -1

// pass pulls a string round the blocks that are in the way, on the given sides, and
// takes in each further block that it meets. It returns the shortest way, or nil
// if there is none. A string only gets longer and turns more, so the shorter one is
// always the one to work on, and one that turns too sharply need not be finished.
// The flown result is checked in position, level and time, so this flat geometry need not be exact.
func (o obstacle) pass(s stretch, hours Hours, sides []side) *wayRound {
	met := o.appendMet(nil, s.flight.Points[s.from:s.to+1], s.path, hours)
	var cords []*tautString
	for _, side := range sides {
		c := &tautString{frame: newFrame(s, side)}
		c.chain = []orb.Point{{-c.half, 0}, {c.half, 0}}
		if c.takeIn(s, slices.Clone(met)) {
			cords = append(cords, c)
		}
	}
	for len(cords) > 0 {
		if len(cords) == 2 && cords[1].path.length() < cords[0].path.length() {
			slices.Reverse(cords)
		}
		c := cords[0]
		w := &wayRound{added: c.path.length() - s.path.length()}
		if w.leave, w.join = s.junctions(c.path); w.turn() > sharpestTurn {
			return w
		}
		f, rejoin := s.via(c.path.vertices[1 : len(c.path.vertices)-1]...)
		flown := f.Points[s.from : rejoin+1]
		met := o.appendMet(c.met, flown, c.path, hours)
		// A block that the string has taken in may still be in its way, and one
		// that it meets may have a hole cut out for it.
		if (len(met) == len(c.met) || o.holed) && !enters(flown, o.zone, hours) {
			if c.path.sharpest() > sharpestTurn {
				return nil
			}
			w.flight, w.rejoin = f, rejoin
			return w
		}
		if !c.takeIn(s, met) {
			cords = cords[1:]
		}
	}
	return nil
}

// appendMet appends the blocks, other than those in met, that a flight along a path enters.
func (o obstacle) appendMet(met []*block, flown []traffic.Point, path polyline, hours Hours) []*block {
	around := ballOf(path.vertices)
	for i := range o.blocks {
		if b := &o.blocks[i]; b.meets(around) && b.beside(path) && !slices.Contains(met, b) && enters(flown, b.zone, hours) {
			met = append(met, b)
		}
	}
	return met
}

// tautString is the shortest path between the ends of a stretch that passes on one side
// of the blocks met so far, as a string pulled tight round them would lie.
type tautString struct {
	frame
	met []*block
	// chain is the string in the frame, and path the same on the globe.
	chain []orb.Point
	path  polyline
}

// takeIn pulls the string round the blocks that met has gained. It is false if
// there are none, or if the string gets too long.
func (c *tautString) takeIn(s stretch, met []*block) bool {
	if len(met) == len(c.met) {
		return false
	}
	for _, b := range met[len(c.met):] {
		c.chain = c.appendBeside(c.chain, b.corners)
	}
	sortPoints(c.chain)
	c.met, c.chain = met, leftChain(c.chain)
	if c.path = c.onGlobe(s, c.chain); c.path.sharpest() > sharpestTurn {
		c.path = c.onGlobe(s, blunted(c.chain))
	}
	return c.path.length() <= longestDetour*s.path.length()
}

// onGlobe returns a chain of the frame as a path between the ends of the stretch.
func (f frame) onGlobe(s stretch, chain []orb.Point) polyline {
	vertices := make([]sphere.Vec, len(chain))
	for i, p := range chain {
		vertices[i] = f.centre.Step(f.ahead, p[0]).Step(f.aside, p[1]).Surface()
	}
	vertices[0], vertices[len(vertices)-1] = s.ends()
	return newPolyline(vertices)
}

// blunted gives a chain a straight leg at its outermost point, which splits the turn there in two.
func blunted(chain []orb.Point) []orb.Point {
	const half = 0.6 * float64(turnRoom) / sphere.Radius
	tip := slices.MaxFunc(chain, func(a, b orb.Point) int { return cmp.Compare(a[1], b[1]) })
	if math.Abs(tip[0])+half >= chain[len(chain)-1][0] {
		return chain
	}
	points := append(slices.Clone(chain), orb.Point{tip[0] - half, tip[1]}, orb.Point{tip[0] + half, tip[1]})
	sortPoints(points)
	return leftChain(points)
}

// frame is a gnomonic projection, in which great circles are straight. A
// stretch runs along its x axis from −half to half.
type frame struct {
	centre, ahead, aside sphere.Vec
	half                 float64
}

func newFrame(s stretch, on side) frame {
	a, b := s.ends()
	f := frame{centre: a.Add(b).Unit(), ahead: b.Sub(a).Unit(), aside: a.Cross(b).Unit().Scale(float64(on))}
	f.half = b.Dot(f.ahead) / b.Dot(f.centre)
	return f
}

// appendBeside appends the corners that lie beside the stretch, on the frame's side.
func (f frame) appendBeside(points []orb.Point, corners []sphere.Vec) []orb.Point {
	for _, c := range corners {
		depth := c.Dot(f.centre)
		if p := (orb.Point{c.Dot(f.ahead) / depth, c.Dot(f.aside) / depth}); depth > 0 && math.Abs(p[0]) < f.half && p[1] > 0 {
			points = append(points, p)
		}
	}
	return points
}
