package window

import (
	"slices"

	"atmsim/resolver"
	"atmsim/traffic/airspace"
	"atmsim/traffic/unit"
	"atmsim/window/internal/intent"
	"atmsim/window/internal/manoeuvre"
	"atmsim/window/internal/manoeuvre/turn"
	"atmsim/window/internal/planner"
	"atmsim/window/internal/separation"
)

// Route is what a flight has been told to fly: its plan with its manoeuvres.
//
// Deprecated: A [Day] keeps its own routes.
type Route struct {
	Track Track
	// Manoeuvres counts the bends in it, and Extra is the distance that they add.
	Manoeuvres int
	Extra      unit.NM

	rest intent.Route
}

func routeOf(r intent.Route) Route {
	return Route{trackOf(r.Track), r.Instructions, r.Spent.Distance, r}
}

func (r Route) inner() intent.Route {
	r.rest.Track, r.rest.Instructions, r.rest.Spent.Distance = r.Track.inner(), r.Manoeuvres, r.Extra
	return r.rest
}

// Withdrawn returns the route without its latest manoeuvre, provided that this
// starts no sooner than earliest.
func (r Route) Withdrawn(earliest unit.Time) (Route, bool) {
	inner := r.inner()
	without, ok := inner.Withdrawn(earliest)
	return routeOf(without), ok
}

// Curve is the family of bends of one route over one span of time. The zero Curve
// is ready for Reset, and keeps its buffers.
//
// Deprecated: A [Day] lays its own curves, and takes any resolver.Solver.
type Curve struct {
	inner turn.Curve
	route intent.Route
}

// Reset lays the curve on a route, unbent. It reports false if the span is too
// short, or ends where it starts. It panics if lambda or the span is not a number.
func (c *Curve) Reset(route Route, span unit.Interval, lambda float64) bool {
	must(finite("curve", lambda, float64(span.Start), float64(span.End)))
	ok := c.inner.Reset(route.Track.inner(), span, lambda, nil)
	if ok {
		c.route = route.inner()
	}
	return ok
}

// Move places the curve at u. It panics if that is not a number.
func (c *Curve) Move(u float64) {
	must(finite("bend", u))
	c.inner.Move(u)
}

// Track is the route as now placed. It is valid until the next Move or Reset.
func (c *Curve) Track() Track { return trackOf(c.inner.Path().Track) }

// Extra is the distance that the placement adds to the route.
func (c *Curve) Extra() unit.NM { return c.inner.Path().Cost.Distance }

// Reach is the largest offset at u = 1.
func (c *Curve) Reach() unit.NM { return c.inner.FullOffset() }

// Route returns the curve's route with the placement stitched in.
func (c *Curve) Route() Route {
	if c.inner.U() == 0 {
		return routeOf(c.route)
	}
	path := c.inner.Path()
	path.Track = slices.Clone(path.Track)
	return routeOf(c.route.With(&path, false))
}

// Flyable reports whether the placement, with any earlier manoeuvres, turns at
// most 40° more than the plan does at the same place.
func (c *Curve) Flyable() bool { return new(c.inner.Path()).TurnsWithinLimit(c.route.Plan) }

// Trespasses reports whether the placement spends longer in closed airspace,
// up to an instant, than the route did.
func (c *Curve) Trespasses(closed []airspace.Closure, until unit.Time) bool {
	return planner.Trespasses(closed, c.route.Track, new(c.inner.Path()), until)
}

// Problem is a resolver.Problem on real routes, whose cost is distance in NM.
// The zero Problem is ready for Reset, and keeps its buffers.
//
// Deprecated: A [Day] poses its own problems, to any resolver.Solver.
type Problem struct {
	inner       turn.Problem
	minima      separation.Minima
	constraints manoeuvre.Pool[manoeuvre.Constraint]
}

// Reset empties the problem, for use in a window.
func (p *Problem) Reset(w *Window) {
	unobserved := &intent.Route{Uncertainty: w.inner.Unobserved()}
	p.minima = w.inner.Solving(0, unobserved, unobserved)
	p.inner.Reset()
	p.constraints.Recycle()
}

// Add lets the next aircraft move on a curve, with u from lo to hi at most.
func (p *Problem) Add(c *Curve, lo, hi float64) {
	p.inner.Add(&c.inner, lo, hi, c.route.Spent.Distance)
}

// Separate requires that a pair keep the minimum, less short, during a period.
// If pair.J is resolver.Fixed, that aircraft flies the track fixed. It panics
// before Reset, or if short or the period is not a number.
func (p *Problem) Separate(pair resolver.Pair, fixed Track, during unit.Interval, short unit.NM) {
	must(want(p.minima.Lateral > 0, "problem's minimum", p.minima.Lateral, ": call Reset first"))
	must(finite("constraint", float64(short), float64(during.Start), float64(during.End)))
	c := p.constraints.Get()
	*c = manoeuvre.Constraint{Pair: pair, Fixed: fixed.inner(), During: during, Minima: p.minima, Short: short}
	p.inner.Separate(c)
}

// Size implements resolver.Problem.
func (p *Problem) Size() int { return p.inner.Size() }

// Bounds implements resolver.Problem.
func (p *Problem) Bounds(i int) (lo, hi float64) { return p.inner.Bounds(i) }

// Pairs implements resolver.Problem.
func (p *Problem) Pairs() []resolver.Pair { return p.inner.Pairs() }

// Move implements resolver.Problem.
func (p *Problem) Move(i int, u float64) { p.inner.Move(i, u) }

// Cost is the distance by which a bend makes the flight longer than its plan.
func (p *Problem) Cost(i int, u float64) (value, slope float64) { return p.inner.Cost(i, u) }

// Approach implements resolver.Problem.
func (p *Problem) Approach(k int) resolver.Approach { return p.inner.Approach(k) }

// Intrusion implements resolver.Problem.
func (p *Problem) Intrusion(k int) float64 { return p.inner.Intrusion(k) }
