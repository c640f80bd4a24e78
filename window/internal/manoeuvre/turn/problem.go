package turn

import (
	"math"

	"atmsim/internal/sphere"
	"atmsim/resolver"
	"atmsim/traffic/unit"
	"atmsim/window/internal/manoeuvre"
	"atmsim/window/internal/separation"
	"atmsim/window/internal/track"
)

// Problem is a resolver.Problem on real routes, whose cost is distance in NM.
// The zero Problem is empty, and keeps its buffers.
type Problem struct {
	movers      []problemMover
	pairs       []resolver.Pair
	constraints []constraint
}

type problemMover struct {
	*Curve
	lo, hi float64
	// saved is how much shorter than planned the route is already.
	saved unit.NM
}

type constraint struct {
	*manoeuvre.Constraint
	// inTrail says that the two hardly move past each other in the period.
	inTrail bool
}

// Reset empties the problem.
func (p *Problem) Reset() {
	p.movers, p.pairs, p.constraints = p.movers[:0], p.pairs[:0], p.constraints[:0]
}

// Add lets the next aircraft move on a curve, with u from lo to hi at most. Its
// earlier manoeuvres have added extra to its route.
func (p *Problem) Add(c *Curve, lo, hi float64, extra unit.NM) {
	c.Move(0)
	p.movers = append(p.movers, problemMover{c, max(lo, -c.maxU), min(hi, c.maxU), max(-extra, 0)})
}

// Separate adds a constraint, which must outlive the problem.
func (p *Problem) Separate(c *manoeuvre.Constraint) {
	// A pair is in trail if it would not cross its protected zone in the constraint's
	// period, or in this long. It only chooses the axes, on which no result's safety rests.
	const passing unit.Seconds = 240
	p.pairs, p.constraints = append(p.pairs, c.Pair), append(p.constraints, constraint{Constraint: c})
	k := len(p.pairs) - 1
	a, b := p.tracks(k)
	mid := manoeuvre.Middle(c.During)
	closing := a.Velocity(a.Leg(mid)).Sub(b.Velocity(b.Leg(mid)))
	p.constraints[k].inTrail = unit.NM(closing.Norm()*float64(max(c.During.Duration(), passing))) < 2*c.Minima.Lateral
}

func (p *Problem) tracks(k int) (a, b track.Track) {
	pair := p.pairs[k]
	if pair.J == resolver.Fixed {
		return p.movers[pair.I].bent, p.constraints[k].Fixed
	}
	return p.movers[pair.I].bent, p.movers[pair.J].bent
}

// Size implements resolver.Problem.
func (p *Problem) Size() int { return len(p.movers) }

// Bounds implements resolver.Problem.
func (p *Problem) Bounds(i int) (lo, hi float64) { return p.movers[i].lo, p.movers[i].hi }

// Pairs implements resolver.Problem.
func (p *Problem) Pairs() []resolver.Pair { return p.pairs }

// Move implements resolver.Problem.
func (p *Problem) Move(i int, u float64) { p.movers[i].Move(u) }

// swerve is the share of a bend's own length that counts even where the bend
// cuts a corner, so that no flight is moved further than its conflict needs.
const swerve = 0.05

// Cost is the distance by which a bend makes the flight longer than its plan.
func (p *Problem) Cost(i int, u float64) (value, derivative float64) {
	m := &p.movers[i]
	value, derivative = swerve*m.square*u*u, 2*swerve*m.square*u
	if longer := (m.linear+m.square*u)*u - float64(m.saved); longer > 0 {
		value, derivative = value+longer, derivative+m.linear+2*m.square*u
	}
	return value, derivative
}

// ample is a slack, in minima, at which a pair is of no more interest to a solver.
const ample = 9

// Approach implements resolver.Problem.
func (p *Problem) Approach(k int) resolver.Approach {
	c, pair := &p.constraints[k], p.pairs[k]
	a, b := p.tracks(k)
	var (
		e        = separation.Encounter{Interest: c.Minima.Lateral}
		gap      sphere.Vec
		i, j     int
		at       unit.Time
		required unit.NM
		least    = unit.NM(math.Inf(1))
	)
	for e.Begin(a, b, &c.Minima, c.During.Start, c.During.End); e.Next(); {
		t, here := e.Closest()
		if slack := unit.NM(here.Norm()) - e.Required; slack < least {
			least, gap, i, j, at, required = slack, here, e.I, e.J, e.Origin.Add(t), e.Required
			e.Interest = min(e.Interest, least) // only a nearer piece matters from here on
		}
	}
	if math.IsInf(float64(least), 1) {
		return resolver.Approach{Gap: resolver.Gap{Across: (1 + ample) * float64(c.Minima.Lateral)}, Required: float64(c.Minima.Lateral)}
	}
	along, across := frame(a[i].Pos, a.Velocity(i), b.Velocity(j), c.inTrail)
	inFrame := func(v sphere.Vec) resolver.Gap { return resolver.Gap{Across: v.Dot(across), Along: v.Dot(along)} }
	found := resolver.Approach{Gap: inFrame(gap), ByI: inFrame(p.movers[pair.I].sensitivity(i, at)), Required: float64(required - c.Short)}
	if pair.J != resolver.Fixed {
		found.ByJ = inFrame(p.movers[pair.J].sensitivity(j, at).Scale(-1))
	}
	return found
}

// frame returns the horizontal axes of an encounter near a position.
func frame(near, va, vb sphere.Vec, inTrail bool) (along, across sphere.Vec) {
	if along = va.Sub(vb); inTrail || along.Dot(along) <= separation.StillSpeed2 {
		along = va.Add(vb)
	}
	if along.Dot(along) <= separation.StillSpeed2 { // both hover: any horizontal axis will do
		along = sphere.Vec{X: -near.Y, Y: near.X + 1}
	}
	across = near.Cross(along).Unit()
	return across.Cross(near).Scale(1 / sphere.Radius), across
}

// Intrusion implements resolver.Problem.
func (p *Problem) Intrusion(k int) float64 {
	c := &p.constraints[k]
	a, b := p.tracks(k)
	sum := 0.0
	var e separation.Encounter
	for e.Begin(a, b, &c.Minima, c.During.Start, c.During.End); e.Next(); {
		e.Required -= c.Short
		if _, gap := e.Closest(); e.TooClose(gap) {
			from, to := e.Inside()
			depth := func(t unit.Seconds) float64 {
				gap := e.GapAt(t)
				return float64(e.Required*e.Required) - gap.Dot(gap)
			}
			sum += float64(to-from) / 6 * (depth(from) + 4*depth((from+to)/2) + depth(to)) // Simpson's rule is exact for a parabola
		}
	}
	return sum
}
