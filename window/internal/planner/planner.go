// Package planner turns one cluster of conflicts into orders.
//
// It takes the cluster's conflicts in order, and for each weighs who moves, by
// which kind of manoeuvre, and at what price. It knows no kind by name.
package planner

import (
	"context"
	"slices"

	"atmsim/traffic/airspace"
	"atmsim/traffic/unit"
	"atmsim/window/internal/intent"
	"atmsim/window/internal/manoeuvre"
	"atmsim/window/internal/prediction"
	"atmsim/window/internal/separation"
)

// Setup is what a planner works with.
type Setup struct {
	Window *prediction.Window
	// Kinds are the kinds of manoeuvre allowed. They hold buffers, so planners do not share them.
	Kinds  []manoeuvre.Kind
	Tariff Tariff
	// Lateral is the legal minimum.
	Lateral unit.NM
	// Persists lets several manoeuvres, one after another, end a conflict that none ends alone.
	Persists bool
	// Closed is airspace that no manoeuvre may enter.
	Closed []airspace.Closure
}

// Planner resolves one cluster at a time. It only reads its window, so several can
// work side by side.
type Planner struct {
	Setup
	view

	// The cluster in hand.
	times Times
	seed  uint64
	// budget points to the evaluations that are left for the present tier: legalBudget or marginBudget.
	budget                    *float64
	legalBudget, marginBudget float64
	resolution                Resolution

	search search
}

// Resolution is the answer for a cluster.
type Resolution struct {
	// Orders are to be stitched in order.
	Orders []Order
	// Routes are those of the flights that the orders move, in the window.
	Routes      []NewRoute
	Failures    []Failure
	Evaluations float64
}

// Order is an order to one flight. For are the pairs whose conflicts it is meant to end.
type Order struct {
	intent.Order
	For []separation.Pair
}

// Failure is a loss of separation that a resolution leaves, perhaps lessened.
type Failure struct {
	separation.Conflict
	Reason Reason
}

// Reason says why a conflict could not be solved.
type Reason int

// The reasons.
const (
	NoRoom Reason = iota
	NoFeasibleManoeuvre
	BudgetSpent
)

// Budgets are in evaluations. A cluster starts with clusterBudget, and earns
// solvedBudget more for each conflict that it solves. So a large cluster that yields
// is worked to its end, and a hopeless one is soon given up. One conflict may take
// conflictBudget, some hundred times what most need. More only costs time. Margins
// have a budget of their own, so that they never use up that of the legal minima.
const (
	clusterBudget  = 100_000
	solvedBudget   = 5_000
	conflictBudget = 20_000
)

// New returns a planner.
func New(setup Setup) *Planner {
	p := &Planner{Setup: setup, view: newView(setup.Window)}
	p.search.Planner = p
	return p
}

func (p *Planner) begin(seed uint64) {
	p.forgetRoutes()
	p.times, p.seed, p.resolution = TimesOf(p.Window), seed, Resolution{}
	p.legalBudget, p.marginBudget = clusterBudget, clusterBudget
}

// Resolve solves a cluster's conflicts, which are in order of start. The result
// depends on the window and the seed alone. It is cut short if ctx ends.
func (p *Planner) Resolve(ctx context.Context, conflicts []separation.Conflict, seed uint64) Resolution {
	p.begin(seed)
	for _, c := range conflicts {
		if p.legalBudget <= 0 || ctx.Err() != nil {
			p.fail(c, BudgetSpent)
		} else {
			p.solve(c)
		}
	}
	return p.resolution
}

func (p *Planner) fail(c separation.Conflict, why Reason) {
	p.resolution.Failures = append(p.resolution.Failures, Failure{c, why})
}

// useTier makes a tier the one that conflicts are judged by.
func (p *Planner) useTier(tier prediction.Tier) {
	if p.scanner.Tier, p.budget = tier, &p.legalBudget; tier < p.Window.LegalTier() {
		p.budget = &p.marginBudget
	}
}

// solve tries for each tier in turn. A lesser tier holds for the aircraft in the way
// too, so a margin elsewhere never stands in the way of separation here.
func (p *Planner) solve(c separation.Conflict) {
	s := &p.search
	for tier := range p.Window.Tiers() {
		p.useTier(tier)
		var stands bool
		if c, stands = p.refresh(c); !stands {
			return
		}
		s.begin(c)
		inTime := c.Start > p.times.earliest
		if inTime && *p.budget > 0 && s.try(p.constraintFor(c), maxMovers) {
			*p.budget += solvedBudget
			return
		}
		switch {
		case tier != p.Window.LegalTier():
		case inTime && s.spent():
			p.fail(c, BudgetSpent)
		case inTime && (s.hasRoom(c.A) || s.hasRoom(c.B)):
			p.fail(c, NoFeasibleManoeuvre)
		default:
			p.fail(c, NoRoom)
		}
	}
	if p.remedy(c) {
		p.resolution.Failures = slices.DeleteFunc(p.resolution.Failures, func(f Failure) bool { return same(f.Conflict, c) })
	}
}

// refresh returns what the orders so far, and the present tier, have left of a conflict.
func (p *Planner) refresh(c separation.Conflict) (separation.Conflict, bool) {
	var room [4]separation.Conflict
	for _, now := range p.scanner.AppendBetween(room[:0], c.A, p.route(c.A), c.B, p.route(c.B)) {
		if same(c, now) && p.times.Due(now) {
			return now, true
		}
	}
	return c, false
}

// adopt adds an option's moves to the resolution.
func (p *Planner) adopt(o *option) {
	for i, m := range o.movers {
		move := &o.moves[i]
		if move.Stays && !m.withdraw {
			continue
		}
		order := Order{Order: intent.Order{Flight: m.Flight, Withdraw: m.withdraw}}
		for _, goal := range o.goals {
			order.For = append(order.For, goal.pair)
		}
		if !move.Stays {
			order.Instruction, order.Amends = o.candidate.Instruction(i), o.outline.Amends
		}
		p.give(order, &m.Route, move)
	}
}

// give adds an order to the resolution, and shows its effect to later searches. base is the
// route on which its move was worked out.
func (p *Planner) give(order Order, base *intent.Route, move *manoeuvre.Move) {
	route := *base
	if order.Instruction != nil {
		order.Span, order.Fuel = move.Span, move.Path.Cost.Fuel
		path := move.Path
		path.Track = append(path.Track[:0:0], path.Track...) // the candidate's buffer will serve again
		route = base.With(&path, order.Amends)
	}
	p.resolution.Orders = append(p.resolution.Orders, order)
	p.setRoute(order.Flight, route)
}
