package scenarios

import (
	"slices"

	"atmsim/internal/sphere"
	"atmsim/traffic"
	"atmsim/traffic/unit"
)

// plan is a flight that has no start time yet: its times count from zero.
type plan struct {
	points []traffic.Point
	calls  []fixPassage
}

// fixPassage is the passage of a flight over a fix.
type fixPassage struct {
	fix  int
	time unit.Time
	alt  unit.Feet
	// in and out are the normals of the legs before and after the fix.
	in, out sphere.Vec
}

// newPlan flies the profile along the part of the route between two distances.
func newPlan(r *route, gates []profilePoint, from, to unit.NM) plan {
	const beside = 1 // NM
	marks := append(make([]unit.NM, 0, len(gates)+len(r.path.along)), from, to)
	for _, along := range r.path.along {
		if from < along && along < to {
			marks = append(marks, along)
		}
	}
	// A point of the profile that lies next to a turn is moved onto the turn.
	for i, g := range gates {
		if at := slices.IndexFunc(marks, func(m unit.NM) bool { return max(m-g.along, g.along-m) < beside }); at >= 0 {
			gates[i].along = marks[at]
		} else if from < g.along && g.along < to {
			marks = append(marks, g.along)
		}
	}
	slices.Sort(marks)

	p := plan{points: make([]traffic.Point, len(marks)), calls: make([]fixPassage, 0, len(r.fixes))}
	var now unit.Time
	for i, along := range marks {
		for len(gates) > 2 && gates[1].along < along {
			gates = gates[1:]
		}
		a, b := gates[0], gates[1]
		if i > 0 {
			now = now.Add(unit.Seconds(along-marks[i-1]) / unit.Seconds(a.speed) * unit.Hour)
		}
		alt := a.alt + (b.alt-a.alt)*unit.Feet((along-a.along)/(b.along-a.along))
		p.points[i] = traffic.Point{Time: now, Pos: r.path.at(along).LonLat(), Alt: alt}
		if v := slices.Index(r.path.along, along); v > 0 && v <= len(r.fixes) {
			at := r.path.vertices[v-1 : v+2]
			p.calls = append(p.calls, fixPassage{r.fixes[v-1], now, alt, at[0].Cross(at[1]).Unit(), at[1].Cross(at[2]).Unit()})
		}
	}
	return p
}

func (p plan) duration() unit.Seconds { return unit.Seconds(p.points[len(p.points)-1].Time) }
