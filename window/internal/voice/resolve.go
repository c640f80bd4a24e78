package voice

import (
	"context"
	"slices"

	"atmsim/internal/parallel"
	"atmsim/traffic/unit"
	"atmsim/window/internal/clearance"
	"atmsim/window/internal/control"
	"atmsim/window/internal/intent"
	"atmsim/window/internal/planner"
	"atmsim/window/internal/prediction"
	"atmsim/window/internal/separation"
)

// Real controllers act 5 to 10 minutes ahead. This one acts actsAhead before a conflict at the latest, if it
// is known by then. A conflict that only an error would bring about is watched until lastChance.
const actsAhead, lastChance = 5 * unit.Minute, 4 * unit.Minute

// halfMargin is the tier with half of the margin, or with none if there is none.
func (c *Controller) halfMargin() prediction.Tier { return c.Window.LegalTier() / 2 }

// horizon is the instant before which a conflict must be solved in this window.
func (c *Controller) horizon() unit.Time { return c.now().Add(actsAhead + c.config.Step) }

// Due reports whether the controller acts on a conflict of the window now. It aims for the whole
// margin, but acts only when less than half is left, so that no pair is solved again for a little noise.
func (c *Controller) Due(x separation.Conflict) bool {
	if x.Start >= c.horizon() && !x.Merging || !planner.TimesOf(c.Window).Due(x) || c.leave(x) {
		return false
	}
	if x.Unlikely && x.Start > c.now().Add(lastChance) {
		return false
	}
	if !x.MarginOnly {
		return true
	}
	_, stands := c.refresh(x, c.halfMargin())
	return stands
}

// refresh returns what the clearances so far have left of a conflict, by a tier, which it makes the one in use.
func (c *Controller) refresh(x separation.Conflict, tier prediction.Tier) (separation.Conflict, bool) {
	c.scanner.Tier = tier
	c.found = c.scanner.AppendBetween(c.found[:0], x.A, c.Window.Predicted(x.A), x.B, c.Window.Predicted(x.B))
	for _, now := range c.found {
		if same(x, now) {
			return now, true
		}
	}
	return x, false
}

// Resolve decides the present window. The resolver answers for all clusters side by side. Their
// conflicts are then given clearances one after another, each with all earlier ones in view.
func (c *Controller) Resolve(ctx context.Context, clusters []control.Cluster) []planner.Resolution {
	answers := make([]planner.Resolution, len(clusters))
	parallel.Each(len(c.Planners), len(clusters), func(worker, i int) {
		answers[i] = c.Planners[worker].Resolve(ctx, clusters[i].Conflicts, clusters[i].Seed)
	})
	results := make([]planner.Resolution, len(clusters))
	for i, cluster := range clusters {
		r := &results[i]
		c.clusters, c.trials = c.clusters+1, 0
		for _, x := range cluster.Conflicts {
			if ctx.Err() == nil {
				c.solve(x, answers[i].Orders, r)
			}
		}
		r.Evaluations = answers[i].Evaluations + c.trials
	}
	return results
}

// solve tries for each tier in turn. If not even the least can be had, it lessens the conflict,
// and then tries again, as a second clearance may end what one could not.
func (c *Controller) solve(x separation.Conflict, advice []planner.Order, r *planner.Resolution) {
	const mostClearances = 2
	for range mostClearances {
		best, stands := c.bestFor(&x, advice)
		if !stands {
			return
		}
		// Half-measures must gain this share of what the conflict loses.
		const worthwhile = 0.25
		if best == nil || !best.solves && best.harm > -worthwhile*c.harm(x) {
			break
		}
		c.adopt(best.strip, best.steps)
		if r.Orders = append(r.Orders, planner.Order{Order: intent.Order{Flight: best.strip.f}}); best.solves {
			return
		}
	}
	failure := planner.Failure{Conflict: x, Reason: planner.NoFeasibleManoeuvre}
	if x.Start < c.soonest(clearance.Clearance{}).Add(unit.Minute) {
		failure.Reason = planner.NoRoom
	}
	r.Failures = append(r.Failures, failure)
}

// bestFor searches tier by tier until an option solves a conflict, which it brings up to date. stands is
// false if the legal minima are safe whatever the errors, and no more can be had.
func (c *Controller) bestFor(x *separation.Conflict, advice []planner.Order) (best *option, stands bool) {
	for tier := range c.Window.Tiers() {
		now, found := c.refresh(*x, tier)
		if !found {
			return best, tier > c.Window.LegalTier()
		}
		// To move a loss over the region's edge is no solution, unless it has begun there, or nothing else will do.
		*x, c.scanner.Everywhere = now, tier < c.Window.Tiers()-1 && now.Loss.Start > c.now().Add(2*unit.Minute)
		best, c.scanner.Everywhere = c.search(now, advice, tier >= c.Window.LegalTier()), false
		if best != nil && best.solves {
			break
		}
	}
	return best, true
}

// search finds the best option for a conflict. A clearance that is only held for longer comes first,
// then those that stand for the resolver's answer, and any others only if none of these will do.
func (c *Controller) search(x separation.Conflict, advice []planner.Order, lessens bool) *option {
	s := search{Controller: c, reason: clearance.Reason{DecidedAt: c.now(), Cluster: c.clusters}, lessens: lessens}
	var movers []*mover
	for _, f := range [2]int{x.A, x.B} {
		if c.mine(f) {
			movers = append(movers, c.moverOf(f, x))
			s.postpone(movers[len(movers)-1])
		}
	}
	if s.solved() {
		return s.best
	}
	for _, m := range movers {
		for _, order := range advice {
			if order.Flight == m.f && order.Instruction != nil && slices.Contains(order.For, x.Pair) {
				if path, ok := order.Lay(c.Window.Route(m.f).Track, order.Span, c.config.Air); ok {
					s.follow(m, path.Words)
				}
			}
		}
	}
	if s.solved() {
		return s.best
	}
	s.anything(movers)
	return s.best
}
