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
	// Under a fitted scheme, flights take other slots than those that it was fitted to.
	// If that costs delay, the next scheme is fitted to both loadings.
	const rounds, nearly = 4, 1.02
	var best allotment
	loadings := []*loading{s.load(roomy.choices)}
	if method == LeastDelay { // it finds its way back to the plan that the scheme was fitted to
		found, err := s.search(ctx, s.period(loadings[0]), s.excess(loadings[0]), anyPrice)
		return found.Scheme, err
	}
	for range rounds {
		a, err := s.fit(ctx, loadings, method, anyPrice, best)
		if err != nil {
			return nil, err
		}
		if s.better(a, best, method) {
			best = a
		}
		if method == LeastCost || a.solved.Over <= roomy.solved.Over && a.solved.Cost <= nearly*roomy.solved.Cost {
			break
		}
		if loadings = append(loadings, s.load(a.choices)); len(loadings) == 2 {
			loadings = append(loadings, s.filed)
		}
	}
	// What it costs to remove one excess entry depends on the queue and the alternatives.
	// So try a few prices for it, in minutes of delay, until the plan gets dearer.
	for _, minutes := range []float64{4, 1, 0.25} {
		if method != LeastCost || s.Prices.Position == 0 {
			break
		}
		a, err := s.fit(ctx, loadings[:1], method, minutes*s.delayPrice()/(s.Prices.Position/stepsPerHour), best)
		if err != nil || s.better(best, a, method) {
			return best.scheme, err
		}
		best = a
	}
	return best.scheme, nil
}

// fit regulates under the scheme that has the least excess for some loadings, at a
// worth. It spares that work if the scheme is that of a known allotment.
func (s *schemeSearch) fit(ctx context.Context, loadings []*loading, method Method, worth float64, known allotment) (allotment, error) {
	found, err := s.search(ctx, s.period(loadings[0]), func(position, step int) (open, opening float64) {
		for i, l := range loadings {
			if i == 0 || position >= s.sectors { // the others can only speak against a group
				excess, onOpening := s.excess(l)(position, step)
				open, opening = open+excess, opening+onOpening
			}
		}
		return open, opening
	}, worth)
	if err != nil || slices.Equal(found.Scheme, known.scheme) {
		return known, err
	}
	return s.regulate(ctx, found.Scheme, method, slots.Quick)
}

func (s *schemeSearch) findRoomy(ctx context.Context) (err error) {
	const rounds = 4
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
// under the capacity and grows ever faster, on the mean of the load as asked for and
// as regulated. Positions that are left over split the busiest groups.
func (p *planner) crowding(flown *loading) penalty {
	const comfortable = 0.7 // of the capacity; it changes the delay, never whether sectors fit
	return func(position, step int) (open, opening float64) {
		capacity, asked, delayed := p.hourlyRate(watch{position, position}, step), &p.filed.tallies[position], &flown.tallies[position]
		load := float64(asked.hour(step)+delayed.hour(step)) / 2
		over, handedOver := max(0, load-comfortable*capacity), float64(asked.inherited(step)+delayed.inherited(step))/2
		excess, withHandover := max(0, load-capacity), max(0, load+handedOver-capacity)
		return math.Round(10*over*over + (1+load)*(1-1/float64(len(p.volumes[position].sectors)))), math.Round(10 * (withHandover*withHandover - excess*excess))
	}
}
