package complexity

import (
	"math"

	"github.com/paulmach/orb"

	"atmsim/internal/sphere"
	"atmsim/traffic"
	"atmsim/traffic/unit"
)

// leg is a straight line through the blocks, flown at one speed.
type leg struct {
	unit.Interval
	// from is where it starts, in blocks, and rate how many it passes in a second.
	from, rate [3]float64
	motion
}

// eachLeg visits the legs of a flight that reach into a period and may be over the floor.
func (s *space) eachLeg(flight int32, points []traffic.Point, during unit.Interval, visit func(*leg)) {
	var to sphere.Vec
	toIndex := -1
	for i := 1; i < len(points) && points[i-1].Time < during.End; i++ {
		a, b := &points[i-1], &points[i]
		if b.Time <= during.Start || a.Alt < s.Floor-500 && b.Alt < s.Floor-500 || !s.mayCount(a.Pos, b.Pos) {
			continue
		}
		from := to
		if toIndex != i-1 {
			from = sphere.FromLonLat(a.Pos)
		}
		to, toIndex = sphere.FromLonLat(b.Pos), i
		s.straighten(flight, from, to, *a, *b, visit)
	}
}

// mayCount is false for most legs that pass through no block of the region.
func (s *space) mayCount(a, b orb.Point) bool {
	// Within these limits, a great circle's bulge and a block's size are under the degree that the bound has to spare.
	if math.Abs(a.Lon()-b.Lon()) > 10 || math.Abs(a.Lat()) > 70 || math.Abs(b.Lat()) > 70 {
		return true
	}
	low, high := s.bound.Min, s.bound.Max
	return (a[0] >= low[0] || b[0] >= low[0]) && (a[0] <= high[0] || b[0] <= high[0]) && (a[1] >= low[1] || b[1] >= low[1]) && (a[1] <= high[1] || b[1] <= high[1])
}

// straighten visits a leg. It halves a long one, as a great circle is not quite straight on the map.
func (s *space) straighten(flight int32, from, to sphere.Vec, a, b traffic.Point, visit func(*leg)) {
	const longest = 200 // NM
	length := to.Sub(from).Norm()
	if length > longest {
		middle, halfway := from.Add(to).Surface(), traffic.Point{Time: (a.Time + b.Time) / 2, Alt: (a.Alt + b.Alt) / 2}
		s.straighten(flight, from, middle, a, halfway, visit)
		s.straighten(flight, middle, to, halfway, b, visit)
		return
	}
	length *= 1 + length*length/(24*sphere.Radius*sphere.Radius) // from the chord to the arc
	x0, y0 := s.project(from)
	x1, y1 := s.project(to)
	seconds := float64(b.Time - a.Time)
	s.leg = leg{
		Interval: unit.Interval{Start: a.Time, End: b.Time},
		from:     [3]float64{x0, y0, float64(a.Alt)/1000 + 0.5},
		rate:     [3]float64{(x1 - x0) / seconds, (y1 - y0) / seconds, float64(b.Alt-a.Alt) / 1000 / seconds},
		motion:   newMotion(flight, math.Atan2(y1-y0, x1-x0), 3600*length/seconds, 60*float64(b.Alt-a.Alt)/seconds),
	}
	visit(&s.leg)
}
