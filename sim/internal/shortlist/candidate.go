package shortlist

import (
	"cmp"
	"context"
	"math"
	"slices"

	"atmsim/internal/parallel"
	"atmsim/sim/measures"
	"atmsim/sim/sectors"
	"atmsim/traffic"
	"atmsim/traffic/unit"
)

const (
	// deepest is the most that a suggested cap takes a flight under its plan.
	deepest = measures.DeepestCap + 1
	// mostActions bounds the work on a large airspace.
	mostActions = 60
	hoursOfDay  = 24
)

// action is a cap or a reroute for one sector, with the flows that it might be for.
type action struct {
	// Restriction binds all flights, all day.
	measures.Restriction
	// chosen counts the single measures that suggest it.
	chosen int
	flows  []*candidate
	// effects holds what it would do to each flight that it binds.
	effects map[int]effect
}

// effect is what an action would do to a flight that obeys the list so far.
type effect struct {
	move
	// hour is that of the day in which the flight enters the sector.
	hour int
	// cost is infinite for a flight that could not obey, or would be taken too low.
	cost measures.Euros
}

// candidate is an action for one flow.
type candidate struct {
	action              *action
	origin, destination measures.Airports
	// flights are those in the flow.
	flights []int
	// gain is what the model expects of its best hours, from up to to. It is stale
	// if the list has grown since.
	gain     measures.Euros
	from, to int
	stale    bool
}

// candidatesOf returns the actions that the chosen measures suggest, the commonest first.
func candidatesOf(chosen []measures.Alternative, planner *measures.Planner) (actions []*action) {
	for _, a := range chosen {
		r := measures.Restriction{Kind: a.Kind, Sector: a.Sector}
		if a.Kind == measures.Level {
			r.MaxLevel = planner.ForBothDirections(a)
		}
		i := slices.IndexFunc(actions, func(known *action) bool { return known.Restriction == r })
		if i < 0 {
			i, actions = len(actions), append(actions, &action{Restriction: r, effects: map[int]effect{}})
		}
		actions[i].add(a.Flight)
	}
	slices.SortStableFunc(actions, func(a, b *action) int { return b.chosen - a.chosen })
	return actions[:min(len(actions), mostActions)]
}

// add offers the action to each flow that a flight belongs to, the narrowest first.
// All traffic is no flow, unless the flight names no airport.
func (a *action) add(f traffic.Flight) {
	a.chosen++
	origins, destinations := widening(f.Origin), widening(f.Destination)
	for _, origin := range origins {
		for _, destination := range destinations {
			if origin+destination == "" && len(origins)+len(destinations) > 2 {
				continue
			}
			if !slices.ContainsFunc(a.flows, func(c *candidate) bool { return c.origin == origin && c.destination == destination }) {
				a.flows = append(a.flows, &candidate{action: a, origin: origin, destination: destination})
			}
		}
	}
}

// widening returns an airport, its country and its region by ICAO's letters, and any airport.
func widening(code string) []measures.Airports {
	isCode := code != "" && !slices.ContainsFunc([]byte(code), func(c byte) bool { return (c < 'A' || c > 'Z') && (c < '0' || c > '9') })
	switch airport := measures.Airports(code); {
	case !isCode:
		return []measures.Airports{""}
	case len(code) != 4:
		return []measures.Airports{airport, ""}
	default:
		return []measures.Airports{airport, airport[:2] + "*", airport[:1] + "*", ""}
	}
}

func (c *candidate) restriction() measures.Restriction {
	r := c.action.Restriction
	r.Origin, r.Destination = c.origin, c.destination
	r.Period = sectors.Period{Interval: unit.Interval{Start: unit.Time(c.from) * unit.Time(unit.Hour), End: unit.Time(c.to) * unit.Time(unit.Hour)}, Daily: true}
	return r
}

// refresh brings the queues and the actions' effects up to date with the list.
func (s *search) refresh(ctx context.Context, actions []*action) error {
	var changed []int
	for i, f := range s.flown {
		if s.traced == nil || !slices.Equal(f.Flight.Points, s.traced[i].Flight.Points) {
			changed = append(changed, i)
		}
	}
	if s.traced == nil {
		s.entries = make([][]entry, len(s.flown))
		s.findFlows(actions)
	}
	s.traced = s.flown
	flights := make([]traffic.Flight, len(changed))
	for n, i := range changed {
		flights[n] = s.flown[i].Flight
	}
	entries, err := s.queues.trace(ctx, flights, s.Workers)
	if err != nil {
		return err
	}
	for n, i := range changed {
		s.entries[i] = entries[n]
	}
	s.queues.load(s.entries)
	errs := make([]error, len(actions))
	parallel.Each(s.Workers, len(actions), func(_, n int) { errs[n] = s.foresee(ctx, actions[n], changed) })
	return cmp.Or(errs...)
}

// findFlows gives each candidate the flights of its flow that plan to enter its sector.
func (s *search) findFlows(actions []*action) {
	parallel.Each(s.Workers, len(actions), func(_, n int) {
		a := actions[n]
		for i, f := range s.Flights {
			if _, enters := s.Planner.Inside(f, a.Sector); enters {
				for _, c := range a.flows {
					if c.origin.Has(f.Origin) && c.destination.Has(f.Destination) {
						c.flights, a.effects[i] = append(c.flights, i), effect{}
					}
				}
			}
		}
	})
}

// foresee works out what an action would do to some flights.
func (s *search) foresee(ctx context.Context, a *action, flights []int) error {
	var bound []int
	var moved []traffic.Flight
	for _, i := range flights {
		now := s.flown[i]
		if _, known := a.effects[i]; !known || ctx.Err() != nil {
			continue
		}
		a.effects[i] = effect{}
		then := s.Planner.Restrict(now.Flight, []measures.Restriction{a.Restriction})
		if inside, _ := s.Planner.Inside(now.Flight, a.Sector); then.Kind != "" || then.Unmet != nil {
			e := effect{hour: inside.Start.UTC().Hour(), cost: then.Cost}
			if then.Unmet != nil || then.Depth+now.Depth > deepest {
				e.cost = measures.Euros(math.Inf(1))
			}
			a.effects[i], bound, moved = e, append(bound, i), append(moved, then.Flight)
		}
	}
	entries, err := s.queues.trace(ctx, moved, 1)
	if err != nil {
		return err
	}
	for n, i := range bound {
		e := a.effects[i]
		e.move = newMove(s.entries[i], entries[n])
		a.effects[i] = e
	}
	for _, c := range a.flows {
		c.stale = true
	}
	return nil
}

// best returns the candidate with the largest gain, or nil if none gains. Gains mostly
// fall as the list grows, so a stale one is estimated again only if it would win. But
// relief in one sector makes room for another's flights, so thorough estimates them all.
func (s *search) best(actions []*action, thorough bool) *candidate {
	var all []*candidate
	for _, a := range actions {
		all = append(all, a.flows...)
	}
	slices.SortStableFunc(all, func(a, b *candidate) int { return cmp.Compare(b.gain, a.gain) })
	var best *candidate
	for _, c := range all {
		if !thorough && best != nil && c.gain <= best.gain {
			break
		}
		if c.stale {
			s.estimate(c)
		}
		if c.gain > 0 && (best == nil || c.gain > best.gain) {
			best = c
		}
	}
	return best
}

// refuse drops a candidate until the list has changed.
func (c *candidate) refuse() { c.gain = 0 }

// estimate finds a candidate's best hours, and their gain.
func (s *search) estimate(c *candidate) {
	var byHour [hoursOfDay][]effect
	for _, i := range c.flights {
		if e := c.action.effects[i]; e.cost > 0 {
			byHour[e.hour] = append(byHour[e.hour], e)
		}
	}
	c.gain, c.stale = 0, false
	var touched []int
	for from := range byHour {
		if len(byHour[from]) == 0 {
			continue
		}
		var cost measures.Euros
		to := from
		for touched = touched[:0]; to < hoursOfDay && !math.IsInf(float64(cost), 1); to++ {
			for _, e := range byHour[to] {
				touched, cost = s.queues.apply(e.move, 1, touched), cost+e.cost
			}
			if len(byHour[to]) == 0 {
				continue
			}
			if gain := s.Prices.Delay*measures.Euros(s.queues.saved(touched)) - cost; gain > c.gain {
				c.gain, c.from, c.to = gain, from, to+1
			}
		}
		for _, effects := range byHour[from:to] {
			for _, e := range effects {
				s.queues.apply(e.move, -1, touched)
			}
		}
	}
}
