package planner

import (
	"slices"

	"atmsim/traffic/unit"
	"atmsim/window/internal/intent"
	"atmsim/window/internal/manoeuvre"
	"atmsim/window/internal/separation"
)

// Busy is a flight with a manoeuvre that is not over.
type Busy struct {
	Flight int
	// Kind is the manoeuvre's place in Setup.Kinds, and Until its end.
	Kind  int
	Until unit.Time
	// For are the conflicts that it was chosen for.
	For []separation.Pair
}

// Release lets a flight off what is left of its last manoeuvre, if the danger has
// passed: no error could bring it inside the margin of any other flight. The
// resolution is empty if it has not.
func (p *Planner) Release(b Busy) Resolution {
	p.begin(0)
	p.useTier(0)
	p.search.recycle()
	m := manoeuvre.Mover{Flight: b.Flight, Route: p.routeInWindow(b.Flight), Room: p.times.room(), Until: b.Until}
	if route, pending := m.Route.Withdrawn(p.times.earliest); pending {
		if p.clear(b, &route) {
			p.give(Order{Order: intent.Order{Flight: b.Flight, Withdraw: true}}, &route, nil)
		}
		return p.resolution
	}
	ready := p.Kinds[b.Kind].Resume(&m)
	if ready == nil {
		return p.resolution
	}
	if route := trialOf(&m.Route, ready.Path.Track); p.clear(b, &route) && !Trespasses(p.Closed, m.Route.Track, &ready.Path, p.times.end) {
		p.give(Order{Order: intent.Order{Flight: b.Flight, Instruction: ready.Told, Amends: true}}, &m.Route, &ready.Move)
	}
	return p.resolution
}

// clear reports whether a route is safe from all traffic. The aircraft that it
// was turned away from come first, as they most often rule it out.
func (p *Planner) clear(b Busy, route *intent.Route) bool {
	p.scanner.Wary = true
	defer func() { p.scanner.Wary = false }()
	var room [4]separation.Conflict
	if slices.ContainsFunc(b.For, func(pair separation.Pair) bool {
		other := pair.Other(b.Flight)
		return (pair.A == b.Flight || pair.B == b.Flight) && p.Window.Shows(other) &&
			len(p.scanner.AppendBetween(room[:0], b.Flight, route, other, p.route(other))) > 0
	}) {
		return false
	}
	return len(p.appendConflicts(room[:0], b.Flight, route, func(int) bool { return false })) == 0
}
