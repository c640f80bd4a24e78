package planner

import (
	"slices"

	"atmsim/window/internal/separation"
)

// This file holds what is tried for a conflict that no single option solves.

const (
	// maxDisplaced bounds the aircraft in the way that are each asked to make room for one
	// conflict, maxChain how often one of those may ask the same of another, and maxRemedies
	// the manoeuvres that lessen a conflict in one window. More only costs time.
	maxDisplaced = 3
	maxChain     = 3
	maxRemedies  = 2
)

// remedy follows a failed search at the last tier. It reports whether the conflict is ended after all.
func (p *Planner) remedy(c separation.Conflict) bool {
	s := &p.search
	if p.Persists && p.makeRoom(c, maxChain) {
		return true
	}
	for range maxRemedies {
		s.begin(c)
		if !slices.ContainsFunc(p.lesserConstraints(c), func(lesser constraint) bool { return s.try(lesser, 2) }) || !p.Persists {
			return false
		}
		var stands bool
		if c, stands = p.refresh(c); !stands || p.end(c, nobody) {
			return true
		}
	}
	return false
}

// end makes one search for a way to end a conflict. Conflicts with the overlooked flight, if
// there is one, block no option.
func (p *Planner) end(c separation.Conflict, overlooked int) bool {
	s := &p.search
	s.begin(c)
	s.overlooked = overlooked
	return c.Start > p.times.earliest && s.try(p.constraintFor(c), maxMovers)
}

// makeRoom follows a failed search, and displaces each aircraft that was in its way until one will do.
func (p *Planner) makeRoom(c separation.Conflict, chain int) bool {
	return chain > 0 && c.Start > p.times.earliest &&
		slices.ContainsFunc(p.search.inTheWay(), func(f int) bool { return p.displace(c, f, chain) })
}

// inTheWay lists the third aircraft that the last search ran into first.
func (s *search) inTheWay() (flights []int) {
	for _, obstacle := range s.obstacles {
		for _, f := range [2]int{obstacle.pair.A, obstacle.pair.B} {
			if f != s.target.A && f != s.target.B && len(flights) < maxDisplaced && !slices.Contains(flights, f) {
				flights = append(flights, f)
			}
		}
	}
	return flights
}

// displace solves a conflict as if a third aircraft were not there, and then the
// conflicts that this gives it. If one is left, all of that is undone. So three flights
// that end at one place are put in sequence.
func (p *Planner) displace(c separation.Conflict, third, chain int) bool {
	orders, routes := len(p.resolution.Orders), slices.Clone(p.resolution.Routes)
	solved := p.end(c, third)
	for _, order := range p.resolution.Orders[orders:] {
		for _, made := range p.scanner.AppendBetween(nil, order.Flight, p.route(order.Flight), third, p.route(third)) {
			if made, due := p.refresh(made); solved && due {
				solved = p.end(made, nobody) || p.makeRoom(made, chain-1)
			}
		}
	}
	if !solved {
		for _, undone := range p.resolution.Routes[len(routes):] {
			p.changed[undone.Flight] = 0
		}
		p.resolution.Orders, p.resolution.Routes = p.resolution.Orders[:orders], routes
	}
	return solved
}
