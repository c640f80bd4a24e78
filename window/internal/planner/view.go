package planner

import (
	"slices"

	"atmsim/window/internal/index"
	"atmsim/window/internal/intent"
	"atmsim/window/internal/prediction"
	"atmsim/window/internal/separation"
)

// view shows the window as the cluster's orders so far have changed it.
type view struct {
	scanner *prediction.Scanner
	// changed holds each flight's place in the resolution's routes, plus one.
	changed []int32
	near    []int
}

// NewRoute is a flight's route in the window once a resolution's orders are given.
type NewRoute struct {
	Flight int
	Route  intent.Route
	// Envelopes bound the route, for searches of its neighbours.
	Envelopes []index.Envelope
}

func newView(s *prediction.Window) view {
	return view{scanner: s.NewScanner(), changed: make([]int32, s.Flights())}
}

func (p *Planner) forgetRoutes() {
	for i := range p.resolution.Routes {
		p.changed[p.resolution.Routes[i].Flight] = 0
	}
}

// route returns all that is predicted of a flight, with the cluster's orders so far.
// It is valid until the next order.
func (p *Planner) route(f int) *intent.Route {
	if i := p.changed[f]; i > 0 {
		return &p.resolution.Routes[i-1].Route
	}
	return p.Window.Predicted(f)
}

// routeInWindow is route with no more nodes than a manoeuvre needs.
func (p *Planner) routeInWindow(f int) intent.Route {
	if p.changed[f] > 0 {
		return *p.route(f)
	}
	return p.Window.Route(f)
}

func (p *Planner) setRoute(f int, route intent.Route) {
	routes := &p.resolution.Routes
	if p.changed[f] == 0 {
		*routes = append(*routes, NewRoute{})
		p.changed[f] = int32(len(*routes))
	}
	(*routes)[p.changed[f]-1] = NewRoute{f, route, slices.Clone(p.scanner.Envelopes(route.Track))}
}

// appendConflicts appends the conflicts that flight f would have on a route,
// with every flight but those for which skip is true.
func (p *Planner) appendConflicts(dst []separation.Conflict, f int, route *intent.Route, skip func(int) bool) []separation.Conflict {
	envelopes := p.scanner.Envelopes(route.Track)
	p.near = p.scanner.AppendNear(p.near[:0], envelopes)
	return p.appendWithNear(dst, f, route, envelopes, skip)
}

// appendStanding appends the conflicts that flight f has now.
func (p *Planner) appendStanding(dst []separation.Conflict, f int) []separation.Conflict {
	none := func(int) bool { return false }
	if p.changed[f] > 0 {
		return p.appendConflicts(dst, f, p.route(f), none)
	}
	p.near = p.scanner.AppendPartners(p.near[:0], f)
	var envelopes []index.Envelope
	if len(p.resolution.Routes) > 0 {
		envelopes = p.scanner.Envelopes(p.route(f).Track)
	}
	return p.appendWithNear(dst, f, p.route(f), envelopes, none)
}

// appendWithNear tests a route against the flights in near, and those that have
// moved, as the index knows only their old routes. Each costs one evaluation.
func (p *Planner) appendWithNear(dst []separation.Conflict, f int, route *intent.Route, envelopes []index.Envelope, skip func(int) bool) []separation.Conflict {
	indexed := p.near
	*p.budget -= float64(len(indexed))
	for i := range p.resolution.Routes {
		moved := &p.resolution.Routes[i]
		if _, known := slices.BinarySearch(indexed, moved.Flight); !known {
			if *p.budget--; index.Meet(envelopes, moved.Envelopes) {
				p.near = append(p.near, moved.Flight)
			}
		}
	}
	for _, other := range p.near {
		if other != f && !skip(other) {
			dst = p.scanner.AppendBetween(dst, f, route, other, p.route(other))
		}
	}
	return dst
}
