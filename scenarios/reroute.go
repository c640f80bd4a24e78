package scenarios

import (
	"math"
	"slices"
	"sort"

	"atmsim/internal/sphere"
	"atmsim/traffic"
	"atmsim/traffic/unit"
)

// shortestLeg is the least time between a new point and its neighbours. On a
// shorter leg, rounding would show in the speed.
const shortestLeg unit.Seconds = 1

// stretch is a part of a flight, ready to be given another path.
type stretch struct {
	flight traffic.Flight
	// from and to index the stretch's ends in flight.Points.
	from, to int
	path     polyline
}

// newStretch cuts the flight at the ends of a period, or at points of its own
// that lie next to them. ok is false if nothing lies between.
func newStretch(f traffic.Flight, period unit.Interval) (s stretch, ok bool) {
	f, s.from = withPointAt(f, period.Start)
	s.flight, s.to = withPointAt(f, period.End)
	if s.to <= s.from {
		return s, false
	}
	s.path = pathOf(s.flight.Points[s.from : s.to+1])
	return s, s.path.length() > 0
}

func pathOf(points []traffic.Point) polyline {
	vertices := make([]sphere.Vec, len(points))
	for i, p := range points {
		vertices[i] = sphere.FromLonLat(p.Pos)
	}
	return newPolyline(vertices)
}

func withPointAt(f traffic.Flight, t unit.Time) (traffic.Flight, int) {
	i := sort.Search(len(f.Points)-1, func(i int) bool { return f.Points[i].Time > t.Add(-shortestLeg) })
	if f.Points[i].Time >= t.Add(shortestLeg) && i > 0 {
		f.Points = slices.Concat(f.Points[:i], []traffic.Point{f.At(t).Rounded()}, f.Points[i:])
	}
	return f, i
}

func (s stretch) ends() (a, b sphere.Vec) {
	return s.path.vertices[0], s.path.vertices[len(s.path.vertices)-1]
}

// via returns the flight with the stretch flown through the given turns, and
// the index of the point at which it rejoins its route. Speed and altitude stay tied to the
// share of the stretch that is flown, and the rest shifts by the time gained or lost.
func (s stretch) via(turns ...sphere.Vec) (f traffic.Flight, rejoin int) {
	a, b := s.ends()
	path := newPolyline(slices.Concat([]sphere.Vec{a}, turns, []sphere.Vec{b}))
	ratio := path.length() / s.path.length()
	f, old := s.flight, s.flight.Points[s.from:s.to+1]
	points := append(make([]traffic.Point, 0, len(f.Points)+len(turns)), f.Points[:s.from+1]...)
	retime := func(t unit.Time) unit.Time { return old[0].Time + (t-old[0].Time)*unit.Time(ratio) }
	// A turn too near a point is left out, so that leg cuts the corner. To keep its
	// speed it takes less time, and all that follows comes earlier.
	var lastAlong unit.NM
	var earlier unit.Seconds
	add := func(p traffic.Point, along unit.NM, room unit.Seconds) {
		last := points[len(points)-1]
		takes := p.Time.Sub(last.Time) - earlier
		if takes < room {
			return
		}
		if share := sphere.Distance(path.at(lastAlong), path.at(along)) / (along - lastAlong); share < 0.999 && takes >= shortestLeg/2 {
			earlier += takes * unit.Seconds(1-share)
		}
		p.Time, lastAlong = p.Time.Add(-earlier), along
		points = append(points, p.Rounded())
	}
	const resolution = 0.002 // seconds; two points nearer than this would round to one time
	turn := 1
	for i := 1; i < len(old); i++ {
		for ; turn <= len(turns) && path.along[turn] < s.path.along[i]*ratio; turn++ {
			_, share := s.path.locate(path.along[turn] / ratio)
			p := traffic.Point{
				Time: retime(old[i-1].Time + (old[i].Time-old[i-1].Time)*unit.Time(share)),
				Pos:  path.vertices[turn].LonLat(), Alt: old[i-1].Alt + (old[i].Alt-old[i-1].Alt)*unit.Feet(share),
			}
			if retime(old[i].Time).Sub(p.Time) >= shortestLeg {
				add(p, path.along[turn], shortestLeg)
			}
		}
		add(traffic.Point{Time: retime(old[i].Time), Pos: path.at(s.path.along[i] * ratio).LonLat(), Alt: old[i].Alt}, s.path.along[i]*ratio, resolution)
	}
	rejoin = len(points) - 1
	points[rejoin].Pos = old[len(old)-1].Pos
	delay := math.Round(float64(points[rejoin].Time-old[len(old)-1].Time)*1e3) / 1e3
	rest := shifted(traffic.Flight{Points: f.Points[s.to+1:]}, unit.Seconds(delay))
	f.Points, f.Gaps = slices.Concat(points, rest.Points), slices.Clone(f.Gaps)
	moved := func(t unit.Time) unit.Time {
		if t >= old[len(old)-1].Time {
			return t.Add(unit.Seconds(delay))
		} else if t > old[0].Time {
			return retime(t)
		}
		return t
	}
	for i, gap := range f.Gaps {
		f.Gaps[i] = unit.Interval{Start: moved(gap.Start), End: moved(gap.End)}
	}
	return f, rejoin
}
