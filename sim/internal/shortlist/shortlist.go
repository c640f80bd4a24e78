// Package shortlist gathers the caps and reroutes of single flights into a short
// list of restrictions by flow, sector and hours, which a flow manager can publish.
//
// The single measures suggest the candidates. A rough model of each sector's queue
// picks the most promising one and its hours. The day is then regulated with it, and
// it joins the list if the delay that it really saves pays for the flights that it moves.
package shortlist

import (
	"cmp"
	"context"
	"slices"

	"atmsim/internal/parallel"
	"atmsim/sim/capacity"
	"atmsim/sim/measures"
	"atmsim/traffic"
	"atmsim/traffic/airspace"
)

const (
	// Longest is the most restrictions that are suggested.
	Longest = 30
	// mostTrials bounds the times that the day is regulated for them.
	mostTrials = 45
	// thoroughEvery is the number of restrictions after which every candidate is estimated again.
	thoroughEvery = 6
)

// Day is the traffic to restrict, and the means to judge a list.
type Day struct {
	Flights []traffic.Flight
	Sectors []airspace.Area
	// Queued is the plan with no measure. It tells what is open, and its capacities.
	Queued  *capacity.Result
	Planner *measures.Planner
	Prices  measures.Prices
	// Regulate returns the delay of some flights, first planned first served.
	Regulate func(context.Context, []traffic.Flight) (capacity.DelayTotals, error)
	Workers  int
}

// Ranked is a restriction with its worth.
type Ranked struct {
	measures.Restriction
	// Saved is the minutes of delay that it took away when it joined the list. It is
	// nil for the user's own restrictions, if there are more than Longest.
	Saved *int
}

// Make returns the given restrictions, in their order, and then those that the
// chosen measures suggest, the largest saving first.
func Make(ctx context.Context, day Day, given []measures.Restriction, chosen []measures.Alternative) ([]Ranked, error) {
	s, err := newSearch(ctx, day)
	if err != nil {
		return nil, err
	}
	ranked := make([]Ranked, len(given))
	for i, r := range given {
		if ranked[i].Restriction = r; len(given) <= Longest {
			next, err := s.try(ctx, r)
			if err != nil {
				return nil, err
			}
			ranked[i].Saved, s.state = new(s.delay.Minutes-next.delay.Minutes), next
		}
	}
	if len(given) > Longest && len(chosen) > 0 {
		if s.state, err = s.try(ctx, given...); err != nil {
			return nil, err
		}
	}
	found, err := s.suggest(ctx, candidatesOf(chosen, day.Planner))
	slices.SortStableFunc(found, func(a, b Ranked) int { return cmp.Compare(*b.Saved, *a.Saved) })
	return append(ranked, found...), err
}

// search is a list as it grows. Its Flights are only those that enter a sector.
type search struct {
	Day
	state
	queues *queues
	// entries are the flights' as they were in traced, which the queues were loaded with.
	traced  []measures.Restricted
	entries [][]entry
}

// state is the day under a list.
type state struct {
	list []measures.Restriction
	// flown holds each flight as it obeys the list.
	flown []measures.Restricted
	delay capacity.DelayTotals
}

func newSearch(ctx context.Context, day Day) (s *search, err error) {
	s = &search{Day: day, queues: newQueues(day.Queued, day.Sectors)}
	region := airspace.NewRegion(day.Sectors...)
	s.Flights = slices.DeleteFunc(slices.Clone(day.Flights), func(f traffic.Flight) bool { return !region.Entered(f.Points) })
	s.flown = make([]measures.Restricted, len(s.Flights))
	for i, f := range s.Flights {
		s.flown[i].Flight = f
	}
	s.delay, err = s.Regulate(ctx, s.Flights)
	return s, err
}

// with returns the state with more restrictions. Its delay is not yet known.
func (s *search) with(more ...measures.Restriction) state {
	next := state{list: slices.Concat(s.list, more), flown: slices.Clone(s.flown)}
	parallel.Each(s.Workers, len(s.Flights), func(_, i int) {
		if f := s.Flights[i]; slices.ContainsFunc(more, func(r measures.Restriction) bool {
			return r.InFlow(f) && (s.flown[i].Kind != "" || s.Planner.Breaks(f, []measures.Restriction{r}))
		}) {
			next.flown[i] = s.Planner.Restrict(f, next.list)
		}
	})
	return next
}

// try regulates the day with more restrictions.
func (s *search) try(ctx context.Context, more ...measures.Restriction) (next state, err error) {
	next = s.with(more...)
	next.delay, err = s.Regulate(ctx, next.flights())
	return next, err
}

func (s state) flights() []traffic.Flight {
	flights := make([]traffic.Flight, len(s.flown))
	for i, f := range s.flown {
		flights[i] = f.Flight
	}
	return flights
}

// cost prices the delay and the moved flights, as least-cost regulation does.
func (s state) cost(prices measures.Prices) measures.Euros {
	cost := prices.Delay * measures.Euros(s.delay.Minutes)
	for _, f := range s.flown {
		cost += f.Cost
	}
	return cost
}

// suggest adds the best candidate to the list for as long as one pays.
func (s *search) suggest(ctx context.Context, actions []*action) (found []Ranked, err error) {
	changed := true
	for trials := 0; len(actions) > 0 && len(found) < Longest && trials < mostTrials; {
		if changed {
			if err := s.refresh(ctx, actions); err != nil {
				return nil, err
			}
		}
		best := s.best(actions, len(found)%thoroughEvery == 0)
		if changed = false; best == nil {
			break
		}
		r := best.restriction()
		next := s.with(r)
		if best.refuse(); !s.acceptable(next) {
			continue
		}
		trials++
		if next.delay, err = s.Regulate(ctx, next.flights()); err != nil {
			return nil, err
		}
		if next.delay.Unmet <= s.delay.Unmet && next.cost(s.Prices) < s.cost(s.Prices) {
			found, s.state, changed = append(found, Ranked{r, new(s.delay.Minutes - next.delay.Minutes)}), next, true
		}
	}
	return found, ctx.Err()
}

// acceptable reports whether a new state leaves no further flight too low, or unable
// to obey. One restriction can lead a flight into another, which the estimate does not foresee.
func (s *search) acceptable(next state) bool {
	for i, f := range next.flown {
		if f.Depth > max(deepest, s.flown[i].Depth) || len(f.Unmet) > len(s.flown[i].Unmet) {
			return false
		}
	}
	return true
}
