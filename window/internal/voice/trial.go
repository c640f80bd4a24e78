package voice

import (
	"slices"

	"atmsim/traffic/unit"
	"atmsim/window/internal/clearance"
	"atmsim/window/internal/intent"
	"atmsim/window/internal/planner"
	"atmsim/window/internal/separation"
	"atmsim/window/internal/surveillance"
)

// This file tries clearances: it flies them as the aircraft will, against all traffic.

// buffers serve one trial after another.
type buffers struct {
	path    clearance.Path
	near    []int
	found   []separation.Conflict
	reports []surveillance.Report
	// trials counts the paths that have been flown.
	trials float64
}

// mover is an aircraft that may move for a conflict, with the conflicts that it has as things stand.
type mover struct {
	*strip
	target   separation.Conflict
	standing []separation.Conflict
}

func (c *Controller) moverOf(f int, target separation.Conflict) *mover {
	return &mover{c.stripOf(f), target, slices.Clone(c.conflictsOn(f, c.Window.Predicted(f)))}
}

// option is other steps for one aircraft, that have been tried.
type option struct {
	strip *strip
	steps []*step
	price float64
	// solves says that the target is ended, and no conflict comes soon in its place.
	// If not, harm is the separation that the aircraft would still lose.
	solves bool
	harm   float64
}

// better reports whether an option is to be preferred to another, which may be nil.
func (o *option) better(than *option) bool {
	switch {
	case o == nil || than == nil:
		return o != nil
	case o.solves != than.solves:
		return o.solves
	case !o.solves && o.harm != than.harm:
		return o.harm < than.harm
	}
	return o.price < than.price
}

// Prices are in NM of detour, and are judgements.
const (
	perClearance = 10.0
	// perConflict is a little under the two clearances that a conflict takes, as some never come about.
	perConflict = 15.0
	perOffset   = 0.1
	// perHeight is for each foot off the plan, and perHeld for each second on a clearance.
	perHeight, perHeld = 1.0 / 1000, 1.0 / 120
)

// A manoeuvre keeps within these bounds of its plan, unless it is further off already. They are judgements.
const (
	farthestAside unit.NM = 25
	// A climb can be held for long. An aircraft that is kept high has to get down in time.
	farthestOver, farthestUnder unit.Feet = 6000, 15000
	// The shares of the planned speed are those of ERASMUS, with room for the rounding of a spoken speed.
	slowest, fastest = 0.93, 1.04
	steepest         = 1.15
	// shortestHold is the least time from a clearance to its return.
	shortestHold = unit.Minute
)

// route flies steps into c.path, and predicts the aircraft on it. ok is false if no controller would have that flown.
func (c *Controller) route(s *strip, steps []*step) (route intent.Route, ok bool) {
	const lookPast = 5 * unit.Minute // so that a faster aircraft still fills the window
	p, end := &c.path, c.Window.Period().End
	s.fly(p, steps, s.routeTime(end).Add(lookPast))
	c.trials++
	if !sensible(p, &s.path) {
		return route, false
	}
	route = c.Window.Forecast(s.f, p.Track)
	return route, !planner.Trespasses(c.Closed, c.Window.Predicted(s.f).Track, &intent.Path{Track: route.Track, Last: len(route.Track) - 1}, end)
}

// sensible reports whether a path comes back to its plan, and passes no bound that the present one keeps.
func sensible(p, present *clearance.Path) bool {
	return p.Back != forever && (!p.Reverses() || present.Reverses()) &&
		p.Offset <= max(farthestAside, present.Offset) && p.Steepest <= max(steepest, present.Steepest) &&
		p.Over <= max(farthestOver, present.Over) && p.Under <= max(farthestUnder, present.Under) &&
		p.Slowest >= min(slowest, present.Slowest) && p.Fastest <= max(fastest, present.Fastest)
}

// conflictsOn returns the conflicts that a flight has on a route. They are valid until the next trial.
func (c *Controller) conflictsOn(f int, route *intent.Route) []separation.Conflict {
	c.near, c.found = c.scanner.AppendNear(c.near[:0], c.scanner.Envelopes(route.Track)), c.found[:0]
	for _, other := range c.near {
		if other != f {
			c.found = c.scanner.AppendBetween(c.found, f, route, other, c.Window.Predicted(other))
		}
	}
	return c.found
}

// same reports whether two conflicts are one, seen before and after a manoeuvre.
func same(a, b separation.Conflict) bool {
	const shift = unit.Minute
	return a.Pair == b.Pair && a.Start.Add(-shift) <= b.End && b.Start.Add(-shift) <= a.End
}

// harm is the separation that a conflict loses, in NM·s, with a little for any loss at all.
func (c *Controller) harm(x separation.Conflict) float64 {
	return (0.2 + float64(max(c.config.Legal.Lateral-x.Distance, 0))) * float64(10+x.Duration())
}

// judged is what a trial found.
type judged struct {
	*option
	// caused is the first conflict that the steps leave of the target, or bring about. Its Start is +Inf if there is none.
	caused separation.Conflict
}

// try flies steps for a mover. The option is nil if they are not to be flown, or, unless
// lessening will do, if they leave the target as it is.
func (c *Controller) try(m *mover, steps []*step, lessens bool) (j judged) {
	route, ok := c.route(m.strip, steps)
	if j.caused.Start = forever; !ok {
		return j
	}
	soon, other := c.horizon().Add(c.config.Step), m.target.Other(m.f)
	if m.target.Merging { // it may be solved from further ahead
		soon = max(soon, m.target.End)
	}
	if c.found = c.scanner.AppendBetween(c.found[:0], m.f, &route, other, c.Window.Predicted(other)); !lessens && len(c.found) > 0 && c.found[0].Start < soon {
		j.caused = c.found[0]
		return j
	}
	p := &c.path
	j.option = &option{strip: m.strip, steps: steps, solves: true, price: float64(max(p.Extra, 0)) + perOffset*float64(p.Offset) + perHeight*float64(max(p.Over, p.Under))}
	for _, st := range steps {
		if !st.spoken {
			j.price += perClearance
		}
		if st.back {
			j.price += perHeld * float64(st.at.Sub(c.now()))
		}
	}
	for _, st := range m.steps {
		if !st.spoken {
			j.price -= perClearance
		}
	}
	for _, x := range m.standing {
		if j.price -= perConflict; x.Start < soon {
			j.harm -= c.harm(x)
		}
	}
	for _, x := range c.conflictsOn(m.f, &route) {
		if j.price += perConflict; x.Start < soon {
			j.harm += c.harm(x)
		}
		stood := x.Pair != m.target.Pair && slices.ContainsFunc(m.standing, func(old separation.Conflict) bool {
			return same(x, old) && (x.MarginOnly || !old.MarginOnly) && (x.Unlikely || !old.Unlikely) && x.Distance > old.Distance-0.5
		})
		if !stood {
			if j.solves = j.solves && x.Start >= soon; x.Start < j.caused.Start {
				j.caused = x
			}
		}
	}
	return j
}
