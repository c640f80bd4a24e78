package areafile

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/clip"
	"github.com/paulmach/orb/planar"
	"github.com/paulmach/orb/project"
)

// onGlobe checks a vertex. It allows longitudes up to ±360, which outlines across longitude 180 use, and corrects
// a latitude that rounding has put just past a pole.
func onGlobe(p orb.Point) (orb.Point, error) {
	const rounding = 1e-5 // degrees; a metre, which covers a float32
	if !(math.Abs(p.Lat()) <= 90+rounding && math.Abs(p.Lon()) <= 360+rounding) {
		return p, fmt.Errorf("latitude %v, longitude %v is not on the globe", p.Lat(), p.Lon())
	}
	return orb.Point{p.Lon(), min(max(p.Lat(), -90), 90)}, nil
}

// closeRing returns the ring with its first vertex repeated last.
func closeRing(ring orb.Ring) (orb.Ring, error) {
	ring = slices.Compact(ring)
	if len(ring) > 0 && ring[0] != ring[len(ring)-1] {
		ring = append(ring, ring[0])
	}
	if len(ring) < 4 {
		return nil, errors.New("an outline has fewer than 3 vertices")
	}
	return ring, nil
}

// leaps reports whether an edge spans over half the globe, and so may be meant
// to cross longitude 180. An edge from −180 to 180 goes right round.
func leaps(a, b orb.Point) bool {
	span := math.Abs(b[0] - a[0])
	return span > 180 && span != 360
}

// unwrap redraws a closed ring so that every edge goes the short way round, past
// longitude ±180 if need be. A ring that circles a pole is closed over that pole.
func unwrap(ring orb.Ring) orb.Ring {
	drawn, turn := slices.Clone(ring), 0.0
	for i := 1; i < len(ring); i++ {
		if leaps(ring[i-1], ring[i]) {
			turn += math.Copysign(360, ring[i-1][0]-ring[i][0])
		}
		drawn[i][0] += turn
	}
	if first := drawn[0]; turn != 0 {
		pole := math.Copysign(90, ring.Bound().Center().Lat())
		drawn = append(drawn, orb.Point{first[0] + turn, pole}, orb.Point{first[0], pole}, first)
	}
	return drawn
}

// shapeOf makes polygons of a list of vertices in which each outline ends by
// repeating its first. An outline inside another is a hole. The polygons
// are split at longitude 180, as GeoJSON wants them.
func (r *reader) shapeOf(vertices orb.Ring, code string) (orb.MultiPolygon, error) {
	var loops []loop
	for vertices = slices.Compact(vertices); len(vertices) > 0; {
		end := slices.Index(vertices[1:], vertices[0]) + 2
		if end < 4 || len(vertices)-end < 3 { // not closed, or only touching itself
			end = len(vertices)
		}
		ring, err := closeRing(slices.Clone(vertices[:end]))
		if err != nil {
			return nil, err
		}
		if err := r.countOutlines(1); err != nil {
			return nil, err
		}
		loops, vertices = append(loops, loopOf(unwrap(ring))), vertices[end:]
	}
	if len(loops) == 0 {
		return nil, errors.New("an outline has no vertex")
	}
	shape, doubled, err := r.nest(loops, false)
	if err != nil {
		return nil, err
	} else if doubled > 0 {
		r.note(roundTwice, code)
	}
	shape, err = r.tidy(shape, code)
	return splitAt180(shape), err
}

func splitAt180(shape orb.MultiPolygon) orb.MultiPolygon {
	if b := shape.Bound(); len(shape) == 0 || b.Min[0] >= -180 && b.Max[0] <= 180 {
		return shape
	}
	var parts orb.MultiPolygon
	for _, turn := range []float64{0, -360, 360} {
		turned := project.MultiPolygon(shape.Clone(), func(p orb.Point) orb.Point { return orb.Point{p[0] + turn, p[1]} })
		for _, polygon := range clip.MultiPolygon(orb.Bound{Min: orb.Point{-180, -90}, Max: orb.Point{180, 90}}, turned) {
			if planar.Area(polygon[0]) != 0 {
				parts = append(parts, slices.DeleteFunc(polygon, func(r orb.Ring) bool { return planar.Area(r) == 0 }))
			}
		}
	}
	return parts
}
