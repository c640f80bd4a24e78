package airspace

import (
	"math"

	"github.com/paulmach/orb"
)

// chord is the straight line, on the map of longitude and latitude, between the ends of a great-circle arc.
// Boundaries are straight on that map, and the arc is not.
type chord struct {
	edge
	// bulge bounds how far the arc strays from the chord, in degrees of
	// longitude and of latitude.
	bulge orb.Point
	// box holds the arc.
	box orb.Bound
}

// newChord bounds how far the arc strays from its chord, without trigonometry. Along a great circle flown in unit
// time, lat″ = −sin(lat)·cos(lat)·lon′² and lon″ = 2·tan(lat)·lat′·lon′, and a curve strays from its chord by at
// most an eighth of its second derivative.
func newChord(a, b orb.Point) chord {
	const degree = math.Pi / 180
	c := chord{edge: edge{a, b}}
	east, north := math.Abs(b[0]-a[0]), math.Abs(b[1]-a[1])
	toPole := 90 - max(math.Abs(a[1]), math.Abs(b[1]))
	// The way along a parallel, then a meridian, is no shorter than the arc.
	arc := north + min(east, 360-east)*min(1, toPole*degree)
	if east > 180 || arc >= toPole/4 {
		// Across longitude 180, or near a pole, only latitude has a bound.
		c.bulge = orb.Point{360, arc / 2}
	} else {
		// This far from the pole, lon′ is at most twice its mean.
		top := 90 - toPole + north + east*east*degree/4
		tangent := top / (toPole - arc/2) * (math.Pi / 2)
		c.bulge = orb.Point{tangent * arc * east * degree / 2, min(0.5, top*degree) * east * east * degree / 2}
	}
	c.box = c.bound()
	for axis, bulge := range c.bulge {
		c.box.Min[axis] -= bulge + hair
		c.box.Max[axis] += bulge + hair
	}
	return c
}

// straight reports whether the chord is as good as the arc.
func (c *chord) straight() bool { return c.bulge[0]+c.bulge[1] < hair/10 }

// mayMeet is true if the arc meets e, and false if it passes well clear.
func (c *chord) mayMeet(e edge) bool {
	box := e.bound()
	return overlap(&box, &c.box) && c.straddles(e, c.edge) && c.straddles(c.edge, e)
}

// mayCross is true if the arc meets the box. The box of a long slanting leg holds
// much that its line passes well clear of.
func (c *chord) mayCross(box *orb.Bound) bool {
	if !overlap(box, &c.box) {
		return false
	}
	east, north := c.b[0]-c.a[0], c.b[1]-c.a[1]
	off := east*((box.Min[1]+box.Max[1])/2-c.a[1]) - north*((box.Min[0]+box.Max[0])/2-c.a[0])
	return math.Abs(off) <= math.Abs(east)*((box.Max[1]-box.Min[1])/2+c.bulge[1]+2*hair)+math.Abs(north)*((box.Max[0]-box.Min[0])/2+c.bulge[0]+2*hair)
}

// straddles is false if f lies on one side of e's line, by more than the bulge.
func (c *chord) straddles(e, f edge) bool {
	slack := math.Abs(e.b[0]-e.a[0])*(c.bulge[1]+hair) + math.Abs(e.b[1]-e.a[1])*(c.bulge[0]+hair)
	p, q := e.side(f.a), e.side(f.b)
	return min(p, q) <= slack && max(p, q) >= -slack
}

// crossing returns the share of the chord at which it crosses e's line.
func (c *chord) crossing(e edge) (share float64, ok bool) {
	p, q := e.side(c.a), e.side(c.b)
	share = p / (p - q)
	return min(max(share, 0), 1), p != q
}

// nearest returns the share of the chord's line that is nearest to p on the map.
func (c *chord) nearest(p orb.Point) float64 {
	east, north := c.b[0]-c.a[0], c.b[1]-c.a[1]
	return ((p[0]-c.a[0])*east + (p[1]-c.a[1])*north) / (east*east + north*north)
}
