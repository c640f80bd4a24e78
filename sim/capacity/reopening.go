package capacity

import (
	"context"
	"math"
	"slices"

	"atmsim/sim/capacity/internal/slots"
)

// schemeSearch looks for the scheme of a day that is to be regulated. A scheme that is
// fitted to the demand has no room for the flights that a peak pushes later, and so
// would cost far more delay than it must. So the search regulates under a roomy
// scheme, and then fits one to the result.
type schemeSearch struct {
	*planner
	// roomy is the best roomy scheme, regulated first planned, first served.
	roomy allotment
}

// schemeFor returns the scheme with the least delay and then the fewest sector-hours,
// or for LeastCost the one with the least cost.
func (s *schemeSearch) schemeFor(ctx context.Context, method Method) (Scheme, error) {
	if s.roomy.problem == nil {
		if err := s.findRoomy(ctx); err != nil {
			return nil, err
		}
	}
	roomy, err := s.regulate(ctx, s.roomy.scheme, method, slots.Quick)
	if err != nil {
		return nil, err
	}
	flown := s.load(roomy.choices)
	if method == LeastDelay { // it finds its way back to the plan that the scheme is fitted to
		found, err := s.search(ctx, s.period(flown), s.excess(flown), anyPrice)
		return found.Scheme, err
	}
	best, err := s.fit(ctx, flown, s.excess(flown), method, anyPrice, allotment{})
	if err != nil {
		return nil, err
	}
	if method == FirstPlannedFirstServed {
		return s.refit(ctx, flown, best, roomy)
	}
	// What it costs to remove one excess entry depends on the queue and the alternatives.
	// So try a few prices for it, in minutes of delay, until the plan gets dearer.
	for _, minutes := range []float64{4, 1, 0.25} {
		if s.Prices.Position == 0 {
			break
		}
		a, err := s.fit(ctx, flown, s.excess(flown), method, minutes*s.delayPrice()/(s.Prices.Position/stepsPerHour), best)
		if err != nil || s.better(best, a, method) {
			return best.scheme, err
		}
		best = a
	}
	return best.scheme, nil
}

// refit mends a fitted scheme under which FirstPlannedFirstServed costs more delay than
// under the roomy one. Flights then take other slots than those that it was fitted to.
// So the next scheme opens only groups that also have room for those, and for the demand.
func (s *schemeSearch) refit(ctx context.Context, flown *loading, best, roomy allotment) (Scheme, error) {
	const nearly, tooMuch = 1.03, 1.25 // times the delay under the roomy scheme
	within := func(times float64) bool {
		return best.solved.Over <= roomy.solved.Over && best.solved.Cost <= times*roomy.solved.Cost
	}
	if within(nearly) {
		return best.scheme, nil
	}
	fitted, others := s.excess(flown), []penalty{s.excess(s.load(best.choices)), s.excess(s.filed)}
	a, err := s.fit(ctx, flown, func(position, step int) (open, opening float64) {
		open, opening = fitted(position, step)
		for i := 0; i < len(others) && position >= s.sectors; i++ {
			excess, onOpening := others[i](position, step)
			open, opening = open+excess, opening+onOpening
		}
		return open, opening
	}, FirstPlannedFirstServed, anyPrice, best)
	if err != nil {
		return nil, err
	}
	if s.better(a, best, FirstPlannedFirstServed) {
		best = a
	}
	if !within(tooMuch) {
		best = roomy
	}
	return best.scheme, nil
}

// fit regulates under the scheme that has the least penalty, at a worth, over the time
// of a loading. It spares that work if the scheme is that of a known allotment.
func (s *schemeSearch) fit(ctx context.Context, flown *loading, excess penalty, method Method, worth float64, known allotment) (allotment, error) {
	found, err := s.search(ctx, s.period(flown), excess, worth)
	if err != nil || slices.Equal(found.Scheme, known.scheme) {
		return known, err
	}
	return s.regulate(ctx, found.Scheme, method, slots.Quick)
}

func (s *schemeSearch) findRoomy(ctx context.Context) (err error) {
	const rounds = 3
	if s.fewestPositions() == s.sectors {
		s.roomy, err = s.regulate(ctx, s.allOpen(), FirstPlannedFirstServed, slots.Quick)
		return err
	}
	for round, flown := 0, s.filed; round < rounds; round++ {
		found, err := s.search(ctx, s.period(flown), s.crowding(flown), anyPrice)
		if err != nil {
			return err
		}
		a, err := s.regulate(ctx, found.Scheme, FirstPlannedFirstServed, slots.Quick)
		if err != nil {
			return err
		}
		if s.better(a, s.roomy, FirstPlannedFirstServed) {
			s.roomy = a
		}
		if a.solved.Cost == 0 {
			break
		}
		flown = s.load(a.choices)
	}
	return nil
}

// crowding is a penalty that leaves room for flights to be delayed into. It starts
// under the capacity and grows ever faster. Joining sectors has a penalty of its own,
// so that every position is used, even when there seems to be no traffic for it.
func (p *planner) crowding(flown *loading) penalty {
	// These change the delay, never whether sectors fit.
	const (
		comfortable = 0.7 // of the capacity
		joining     = 1.0 // for each sector, as much as one entry over what is comfortable
	)
	return func(position, step int) (open, opening float64) {
		v, capacity := &p.volumes[position], p.hourlyRate(watch{position, position}, step)
		if open = joining * float64(len(v.sectors)-1); math.IsInf(capacity, 1) {
			return open, 0
		}
		// A queue shows in the demand while it grows, and in the regulated traffic after that.
		count := func(of func(*tally, int) int) float64 {
			asked, regulated := of(&p.filed.tallies[position], step), of(&flown.tallies[position], step)
			return max(float64(asked+regulated)/2, float64(regulated))
		}
		entries, inside := count((*tally).hour), count((*tally).inherited)
		load := entries
		if peak := p.capacityAt(position, step*stepMinutes).Occupancy; peak > 0 && v.duration() == 1 {
			load = max(load, capacity*inside/peak)
		}
		squared := func(over float64) float64 { return max(0, over) * max(0, over) }
		return open + squared(load-comfortable*capacity), squared(entries+inside-capacity) - squared(entries-capacity)
	}
}
