package sim

import (
	"math"
	"sort"

	"atmsim/internal/sphere"
	"atmsim/traffic"
	"atmsim/traffic/unit"
)

// gap is where one aircraft is from the other.
type gap struct {
	at      unit.Time
	lateral sphere.Vec
	height  unit.Feet
}

func gapAt(a, b *traffic.Flight, t unit.Time) gap {
	return gapOf(legAt(a, t), legAt(b, t), t)
}

func gapOf(p, q leg, t unit.Time) gap {
	return gap{t, q.pos(t).Sub(p.pos(t)), q.alt(t) - p.alt(t)}
}

// leg is the part of a flight between two of its points.
type leg struct {
	a, b     traffic.Point
	from, to sphere.Vec
}

// legAt returns the leg flown at t. At a point, it is the leg that starts there.
func legAt(f *traffic.Flight, t unit.Time) leg {
	i := sort.Search(len(f.Points)-2, func(i int) bool { return f.Points[i+1].Time > t })
	a, b := f.Points[i], f.Points[i+1]
	return leg{a, b, sphere.FromLonLat(a.Pos), sphere.FromLonLat(b.Pos)}
}

func (l leg) share(t unit.Time) float64 { return float64(t.Sub(l.a.Time) / l.b.Time.Sub(l.a.Time)) }

func (l leg) pos(t unit.Time) sphere.Vec { return sphere.Along(l.from, l.to, l.share(t)) }

func (l leg) alt(t unit.Time) unit.Feet { return l.a.Alt + unit.Feet(l.share(t))*(l.b.Alt-l.a.Alt) }

// towards returns the gap at a share of the way to another, if neither aircraft turns in between.
func (g gap) towards(h gap, share float64) gap {
	return gap{g.at + (h.at-g.at)*unit.Time(share), g.lateral.Step(h.lateral.Sub(g.lateral), share), g.height + (h.height-g.height)*unit.Feet(share)}
}

func (g gap) kept(s Settings) float64 {
	return max(g.lateral.Norm()/float64(s.Separation), math.Abs(float64(g.height/s.Vertical)))
}

// worst returns the gap on the way to another that keeps least of the minima. The
// share kept is convex in time, so a search by thirds finds it.
func (g gap) worst(h gap, s Settings) gap {
	for range 20 {
		early, late := g.towards(h, 1.0/3), g.towards(h, 2.0/3)
		if early.kept(s) <= late.kept(s) {
			h = late
		} else {
			g = early
		}
	}
	return g
}

// closure returns how fast the gap shrinks to one a moment later, laterally and vertically.
func (g gap) closure(next gap) (unit.Knots, unit.FeetPerMinute) {
	moment := next.at.Sub(g.at)
	lateral := (g.lateral.Norm() - next.lateral.Norm()) * float64(unit.Hour/moment)
	vertical := (math.Abs(float64(g.height)) - math.Abs(float64(next.height))) * float64(unit.Minute/moment)
	return unit.Knots(max(lateral, 0)), unit.FeetPerMinute(max(vertical, 0))
}
