package scenarios

import (
	"slices"

	"atmsim/internal/sphere"
	"atmsim/traffic"
	"atmsim/traffic/unit"
)

// These limits keep a detour from replacing a departure, an approach or a hold.
// They are judgements.
const (
	// finalLength is the part at each end of a flight that is never changed, if that
	// end lies under FL100: a final approach, or the first climb from the runway.
	finalLength unit.NM = 10
	// Outside the obstacle, a detour replaces no part of the route that has turned
	// by more than this: en route, and under FL100.
	enRouteBend  unit.Degrees = 45
	terminalBend unit.Degrees = 20
	// A leg that points more than turnBack away from where a stretch leads belongs
	// to a hold, a circuit or a return.
	turnBack unit.Degrees = 80
	// shortestCourse is the shortest leg whose direction is more than noise.
	shortestCourse unit.NM = 0.2
)

// course is the direction from a to b, as the pole of their great circle.
func course(a, b sphere.Vec) sphere.Vec { return a.Cross(b) }

// roomAround returns the part of a flight that a detour round a breach may replace.
// It does not cover a breach on the final approach or the first climb.
func roomAround(f traffic.Flight, breach unit.Interval) unit.Interval {
	path, last := pathOf(f.Points), len(f.Points)-1
	timeAt := func(distance unit.NM) unit.Time {
		leg, share := path.locate(distance)
		return f.Points[leg].Time + (f.Points[leg+1].Time-f.Points[leg].Time)*unit.Time(share)
	}
	// straightUntil follows the route from t, by steps of one leg forwards or
	// backwards, and returns the time of the point at which it turns away.
	straightUntil := func(t unit.Time, step int) unit.Time {
		next, _ := slices.BinarySearchFunc(f.Points, t, func(p traffic.Point, t unit.Time) int { return int(min(max(1e3*(p.Time-t), -1), 1)) })
		var first sphere.Vec
		leg := min(max(next-1, 0), last-1)
		for ; leg >= 0 && leg < last; leg += step {
			if path.along[leg+1]-path.along[leg] < shortestCourse {
				continue
			}
			now, most := course(path.vertices[leg], path.vertices[leg+1]), enRouteBend
			if f.Points[leg+(1-step)/2].Alt < terminalCeiling {
				most = terminalBend
			}
			if first == (sphere.Vec{}) {
				first = now
			} else if sphere.Angle(first, now) > most {
				break
			}
		}
		return f.Points[leg+(1-step)/2].Time
	}
	room := unit.Interval{Start: straightUntil(breach.Start, -1), End: straightUntil(breach.End, 1)}
	if f.Points[0].Alt < terminalCeiling {
		room.Start = max(room.Start, timeAt(finalLength))
	}
	if f.Points[last].Alt < terminalCeiling {
		room.End = min(room.End, timeAt(path.length()-finalLength))
	}
	return room
}

// turnsBack reports whether the stretch holds, circles or returns.
func (s stretch) turnsBack() bool {
	onward := course(s.ends())
	for at := unit.NM(0); at+1 < s.path.length(); at++ { // by the mile, which evens out a recorded track
		if sphere.Angle(onward, course(s.path.at(at), s.path.at(at+1))) > turnBack {
			return true
		}
		if leg, _ := s.path.locate(at); at+3 < s.path.along[leg+1] { // the miles up to the leg's last go the same way
			at = unit.NM(int(s.path.along[leg+1])) - 2
		}
	}
	return false
}

func (s stretch) lowest() unit.Feet {
	low := s.flight.Points[s.from].Alt
	for _, p := range s.flight.Points[s.from : s.to+1] {
		low = min(low, p.Alt)
	}
	return low
}

// junctions returns the turns that another path makes where it leaves the route at
// the stretch's start, and rejoins it at its end. Each is zero if the route itself
// turns as much there.
func (s stretch) junctions(other polyline) (leave, join unit.Degrees) {
	const reach unit.Seconds = 10 // about a mile
	a, b := s.ends()
	turn := func(outside, own, other sphere.Vec) unit.Degrees {
		if outside.Norm() < sphere.Radius*float64(shortestCourse)/10 { // the flight starts or ends here
			outside = own
		}
		if now := sphere.Angle(outside, other); now > sphere.Angle(outside, own) {
			return now
		}
		return 0
	}
	before := sphere.FromLonLat(s.flight.At(s.flight.Points[s.from].Time.Add(-reach)).Pos)
	after := sphere.FromLonLat(s.flight.At(s.flight.Points[s.to].Time.Add(reach)).Pos)
	return turn(course(before, a), course(a, s.path.at(1)), course(a, other.at(1))),
		turn(course(b, after), course(s.path.at(s.path.length()-1), b), course(other.at(other.length()-1), b))
}

// turnRoom is about the distance that a jet needs for the sharpest turn of a detour.
const turnRoom unit.NM = 3

// sharpest returns the most that a path turns within turnRoom, at the vertices between its ends.
func (p polyline) sharpest() (most unit.Degrees) {
	for i, j := 1, 1; i+1 < len(p.vertices); i++ {
		for j = max(j, i); j+2 < len(p.vertices) && p.along[j+1]-p.along[i] < turnRoom; {
			j++
		}
		most = max(most, sphere.Angle(course(p.vertices[i-1], p.vertices[i]), course(p.vertices[j], p.vertices[j+1])))
	}
	return most
}
