package turn

import (
	"math"
	"slices"

	"atmsim/internal/sphere"
	"atmsim/resolver"
	"atmsim/traffic/unit"
	"atmsim/traffic/wind"
	"atmsim/window/internal/intent"
	"atmsim/window/internal/track"
)

// Curve is the family of bends of one route over one span of time. It adds the
// offset u·q·B(s) to the route, where q is normal to the chord between the
// span's ends and s grows with distance along the route. Airspeed and altitude
// stay tied to progress, so the rest of the flight shifts by the delay.
//
// It is the very polyline that will be flown, so a solution needs no margin for
// sampling. The zero Curve is ready for Reset, and keeps its buffers.
type Curve struct {
	// base is the route with the curve's nodes, from first to last, added.
	base        track.Track
	first, last int
	q           sphere.Vec
	// For each node of base: B(s), and the length of the leg that ends there.
	bump, length []float64
	// air is empty in a calm, and otherwise holds that of the leg that ends at each node.
	air []legAir
	// The added length is about linear·u + square·u².
	linear, square float64
	maxU           float64

	// The placement at u, and the derivative of each node's time by u.
	u     float64
	bent  track.Track
	lag   []float64
	extra unit.NM
	delay unit.Seconds
}

// legAir is in NM a second. airspeed is zero for a leg that is not flown by the wind triangle.
type legAir struct {
	wind     sphere.Vec
	airspeed float64
}

const (
	// A curve has at least minLegs legs, which keeps it within about 1% of its offset
	// from the spline, and none longer than maxLeg NM before bending, which keeps its
	// chords near those of a plan.
	minLegs = 12
	maxLeg  = 17.0
	// maxTangent bounds one curve's first turn, atan(2λu), to 38°, whatever λ is.
	maxTangent = 0.78
	// minChord is the least distance between a span's ends, in NM. Under it, q has no direction.
	minChord = 0.1
)

// Reset lays the curve on a route, unbent. It reports false if the span is too
// short, or ends where it starts.
func (c *Curve) Reset(t track.Track, span unit.Interval, lambda float64, air wind.Field) bool {
	from, to := t.ClearOfNodes(span.Start, track.Later), t.ClearOfNodes(span.End, track.Earlier)
	if to.Sub(from) < minLegs*track.MinLeg || from < t.Start() || to > t.End() {
		return false
	}
	i, j := t.Leg(from), t.Leg(to)
	start, end := t.Place(i, from), t.Place(j, to)
	chord := end.Pos.Sub(start.Pos).Norm()
	if chord < minChord {
		return false
	}
	c.q, c.maxU = start.Pos.Cross(end.Pos).Unit().Scale(lambda*chord), min(1, maxTangent/(2*lambda))
	if t[i].Time < from {
		i++
	}
	c.base = append(append(c.base[:0], t[:i]...), start)
	c.first = i
	c.fill(t, from, to)
	c.base = append(c.base, end)
	c.last = len(c.base) - 1
	if j++; t[j].Time == to {
		j++
	}
	c.base = append(c.base, t[j:]...)
	c.measure()
	c.readWind(air)
	return true
}

// fill appends the nodes strictly inside the span: the route's own corners,
// and evenly spaced ones between them.
func (c *Curve) fill(t track.Track, from, to unit.Time) {
	const overrun = 0.25 // of a leg: so little over a whole number of legs gets no more
	spacing := float64(to-from) / minLegs
	leg := t.Leg(from)
	for next, at := leg+1, from; at < to; next++ {
		if t[next].Time < to && t[next].Filler() {
			continue
		}
		stop := min(t[next].Time, to)
		seconds := float64(stop - at)
		legs := math.Ceil(max(seconds/spacing-overrun, seconds*t.Velocity(next-1).Norm()/maxLeg))
		for k := 1.0; k < legs; k++ {
			when := at + unit.Time(seconds*k/legs)
			for t[leg+1].Time < when {
				leg++
			}
			c.base = append(c.base, t.Place(leg, when))
		}
		if at = stop; at < to {
			c.base = append(c.base, t.Place(next-1, at))
		}
	}
}

// measure derives all that does not depend on u.
func (c *Curve) measure() {
	c.bump, c.length, c.lag = zeros(c.bump, len(c.base)), zeros(c.length, len(c.base)), zeros(c.lag, len(c.base))
	total := 0.0
	for k := c.first + 1; k <= c.last; k++ {
		c.length[k] = c.base.Chord(k - 1).Norm()
		total += c.length[k]
	}
	c.linear, c.square = 0, 0
	along, q2 := 0.0, c.q.Dot(c.q)
	for k := c.first + 1; k <= c.last; k++ {
		along += c.length[k]
		c.bump[k] = resolver.Bump(2 * along / total)
		if c.length[k] > 0 {
			rise := c.bump[k] - c.bump[k-1]
			ahead := c.base.Chord(k-1).Dot(c.q) / c.length[k]
			c.linear += rise * ahead
			c.square += rise * rise * (q2 - ahead*ahead) / (2 * c.length[k])
		}
	}
	c.bent = append(c.bent[:0], c.base...)
	c.u = math.NaN()
}

func zeros[T float64 | legAir](s []T, n int) []T {
	s = slices.Grow(s[:0], n)[:n]
	clear(s)
	return s
}

// readWind looks up the wind on each leg of the unbent route. A bend is too small to change it.
func (c *Curve) readWind(air wind.Field) {
	if c.air = c.air[:0]; air == nil {
		return
	}
	c.air = zeros(c.air, len(c.base))
	for leg := c.first; leg < c.last; leg++ {
		if c.base.Flying(leg) {
			wind, _ := c.base.Air(leg, air)
			c.air[leg+1] = legAir{wind, c.base.Velocity(leg).Sub(wind).Norm()}
		}
	}
}

// Move places the curve at u.
func (c *Curve) Move(u float64) {
	if u == c.u {
		return
	}
	const hovering = 1e-6 // NM: a leg as short keeps its time
	base, bent := c.base, c.bent
	extra, delay, lag := 0.0, 0.0, 0.0
	for k := c.first + 1; k <= c.last; k++ {
		if k < c.last {
			bent[k].Pos = track.OnSurface(base[k].Pos.Step(c.q, u*c.bump[k]))
		}
		leg := bent[k].Pos.Sub(bent[k-1].Pos)
		if length := leg.Norm(); c.length[k] > hovering {
			planned := float64(base[k].Time - base[k-1].Time)
			slowness := planned / c.length[k]
			extra += length - c.length[k]
			if len(c.air) == 0 || c.air[k].airspeed == 0 {
				delay += (length - c.length[k]) * slowness
			} else {
				delay += float64(track.TimeToFly(leg, c.air[k].airspeed, c.air[k].wind)) - planned
			}
			lag += leg.Dot(c.q) * (c.bump[k] - c.bump[k-1]) / length * slowness
		}
		bent[k].Time, c.lag[k] = base[k].Time+unit.Time(delay), lag
	}
	for k := c.last + 1; k < len(bent); k++ {
		bent[k].Time, c.lag[k] = base[k].Time+unit.Time(delay), lag
	}
	c.u, c.extra, c.delay = u, unit.NM(extra), bent[c.last].Time.Sub(base[c.last].Time)
}

// sensitivity is the derivative by u of the position at a fixed instant of a
// leg: the offset, less the ground lost to the longer path. It leaves out how the
// wind changes with the heading, which only slows a solver a little.
func (c *Curve) sensitivity(leg int, at unit.Time) sphere.Vec {
	share := c.bent.Share(leg, at)
	bump := c.bump[leg] + share*(c.bump[leg+1]-c.bump[leg])
	lag := c.lag[leg] + share*(c.lag[leg+1]-c.lag[leg])
	return c.q.Scale(bump).Step(c.bent.Velocity(leg), -lag)
}

// U is the present placement.
func (c *Curve) U() float64 { return c.u }

// Path is the route as now placed. It is valid until the next Move or Reset.
func (c *Curve) Path() intent.Path {
	return intent.Path{Track: c.bent, First: c.first, Last: c.last, Cost: intent.Cost{Distance: c.extra, Delay: c.delay}}
}

// FullOffset is the largest offset at u = 1.
func (c *Curve) FullOffset() unit.NM { return unit.NM(resolver.MaxBump * c.q.Norm()) }
