package airspace

import (
	"slices"

	"atmsim/internal/sphere"
	"atmsim/traffic"
	"atmsim/traffic/unit"
)

// Entered reports whether an aircraft that flies through the points is ever
// inside: whether AppendVisits finds a stay. It stops at the first sign of one,
// and so is far quicker among many polygons.
func (r *Region) Entered(points []traffic.Point) bool {
	if r == nil || len(points) == 0 {
		return len(points) > 0
	}
	if r.farFrom(points) {
		return false
	}
	if r.Contains(points[0].Pos, points[0].Alt) {
		return true
	}
	for i := 1; i < len(points); i++ {
		if ends := points[i-1 : i+1]; !r.farFrom(ends) && r.enteredFromOutside(ends) {
			return true
		}
	}
	return false
}

// enteredFromOutside is Entered for one leg that starts outside the region.
func (r *Region) enteredFromOutside(ends []traffic.Point) bool {
	l := leg{ends[0], ends[1]}
	low, high := min(l.from.Alt, l.to.Alt), max(l.from.Alt, l.to.Alt)
	c := newChord(l.from.Pos, l.to.Pos)
	if r.Contains(l.to.Pos, l.to.Alt) {
		return true
	}
	var buffer [16]float64
	doubt := false
	for p := range r.along(&c, low, high) {
		doubt = doubt || low < p.floor || high >= p.ceiling
		e, ok := p.firstMet(&c)
		if !ok {
			continue
		}
		const justPast = 0.002 // of the leg
		met, _ := c.crossing(e)
		// Placing a crossing is slow, so first try the likeliest places inside.
		for _, at := range [...]float64{c.nearest(p.box.Center()), met - justPast, met + justPast} {
			if at > 0 && at < 1 && r.holds(&l, at) {
				return true
			}
		}
		cuts := p.appendCrossings(buffer[:0], &c, arc{sphere.FromLonLat(c.a), sphere.FromLonLat(c.b), 0, 1})
		slices.Sort(cuts)
		for i := 1; i < len(cuts); i++ {
			if cuts[i] > cuts[i-1] && r.holds(&l, (cuts[i-1]+cuts[i])/2) {
				return true
			}
		}
		doubt = doubt || len(cuts) > 0
	}
	var stays [4]unit.Interval
	return doubt && len(r.AppendVisits(stays[:0], ends)) > 0
}
