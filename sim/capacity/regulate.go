package capacity

import (
	"context"
	"slices"

	"atmsim/sim/capacity/internal/slots"
)

// allotment is a day that was regulated under a scheme.
type allotment struct {
	scheme  Scheme
	problem *problem
	solved  slots.Allotment
	// choices are those of all the planner's flights.
	choices []slots.Choice
	// stranded, unless zero, proves that the day cannot fit: that many flights cannot
	// get through the volume overfull within the longest delay.
	stranded, overfull int
}

// regulate makes the traffic fit under a scheme. The methods that optimise start
// from first planned, first served, and so are never worse than that.
func (p *planner) regulate(ctx context.Context, scheme Scheme, method Method, effort slots.Effort) (a allotment, err error) {
	a = allotment{scheme: scheme, problem: p.pose(scheme, method)}
	if a.solved, err = slots.FirstServed(ctx, &a.problem.Problem); err != nil {
		return a, err
	}
	if method == LeastCost && p.Alternatives != nil {
		if err := p.offerAlternatives(ctx, a); err != nil {
			return a, err
		}
		a.problem = p.pose(scheme, method)
	}
	if a.solved.Unmet > 0 {
		counter, stranded := slots.Overfull(&a.problem.Problem)
		a.stranded, a.overfull = stranded, a.problem.volumes[counter]
	}
	if method == LeastCost || method == LeastDelay && a.stranded == 0 {
		if a.solved, err = optimise(ctx, &a.problem.Problem, a.solved, effort); err != nil {
			return a, err
		}
	}
	a.choices = p.asFiled()
	for i, flight := range a.problem.flights {
		a.choices[flight] = a.solved.Choices[i]
	}
	return a, nil
}

// optimise improves on a first allotment. If that passes the limits, a quick try comes
// first, and ends the search if it still leaves much of the overload.
func optimise(ctx context.Context, q *slots.Problem, first slots.Allotment, effort slots.Effort) (slots.Allotment, error) {
	if first.Over > 0 && effort > slots.Quick {
		quick, err := slots.Optimise(ctx, q, first.Choices, slots.Quick)
		const few = 100 // one flight too many counts in up to 80 windows
		if err != nil || quick.Over > max(first.Over/5, few) {
			return quick, err
		}
	}
	return slots.Optimise(ctx, q, first.Choices, effort)
}

// euros is the cost of an allotment, with its positions if the scheme is ours to choose.
func (p *planner) euros(a allotment, delayAndAlternatives float64) float64 {
	euros := delayAndAlternatives * p.delayPrice()
	if p.Auto {
		euros += p.trim(a.scheme, p.load(a.choices)).SectorHours() * p.Prices.Position
	}
	return euros
}

// better reports whether a beats b: by the limits that it keeps, then by what the
// method makes least, and then by its sector-hours.
func (p *planner) better(a, b allotment, method Method) bool {
	rank := func(a allotment) []float64 {
		cost := a.solved.Cost
		if method == LeastCost {
			cost = p.euros(a, cost)
		}
		return []float64{float64(a.solved.Over), cost, a.scheme.SectorHours()}
	}
	return b.problem == nil || slices.Compare(rank(a), rank(b)) < 0
}

// openAndRegulate puts the scheme and the regulation into the result, and returns
// the traffic as it then flies.
func (p *planner) openAndRegulate(ctx context.Context, r *Result) (*loading, error) {
	var schemeFor func(Method) (Scheme, error)
	if p.Auto {
		search := schemeSearch{planner: p}
		schemeFor = func(method Method) (Scheme, error) { return search.schemeFor(ctx, method) }
	} else {
		scheme, _, err := p.open(ctx)
		schemeFor = func(Method) (Scheme, error) { return scheme, err }
	}
	scheme, err := schemeFor(p.Regulate)
	if err != nil {
		return nil, err
	}
	a, err := p.regulate(ctx, scheme, p.Regulate, slots.Thorough)
	if err == nil && p.Regulate == LeastCost && !p.NoDelay {
		if scheme, err = schemeFor(LeastDelay); err == nil {
			a, err = p.neverDearerThanWaiting(ctx, a, scheme)
		}
	}
	if err != nil {
		return nil, err
	}
	flown := p.load(a.choices)
	r.Scheme = a.scheme
	p.record(r, a, flown)
	return flown, nil
}

// neverDearerThanWaiting returns the plan of LeastDelay under its own scheme, if that
// is cheaper than a plan of LeastCost. A quick bound nearly always shows that it is not.
func (p *planner) neverDearerThanWaiting(ctx context.Context, a allotment, scheme Scheme) (allotment, error) {
	if !p.Auto && len(p.offered) == 0 { // it was the same problem
		return a, nil
	}
	first, err := p.regulate(ctx, scheme, FirstPlannedFirstServed, slots.Quick)
	if err != nil {
		return a, err
	}
	least := slots.Bound(ctx, &first.problem.Problem, first.solved.Cost)
	if first.choices = p.asFiled(); a.solved.Over == 0 && p.euros(a, a.solved.Cost) <= p.euros(first, least) {
		return a, nil
	}
	waiting, err := p.regulate(ctx, scheme, LeastDelay, slots.Thorough)
	if err != nil || !p.better(waiting, a, LeastCost) {
		return a, err
	}
	// Its bound has to allow for the alternatives.
	q := p.pose(scheme, LeastCost)
	waiting.solved.Bound = slots.Bound(ctx, &q.Problem, waiting.solved.Cost)
	return waiting, ctx.Err()
}
