// Package control decides each window: it has clusters resolved side by side,
// stitches their orders in turn, and keeps the record of what was told.
package control

import (
	"context"
	"slices"

	"atmsim/internal/parallel"
	"atmsim/window/internal/index"
	"atmsim/window/internal/intent"
	"atmsim/window/internal/planner"
	"atmsim/window/internal/prediction"
	"atmsim/window/internal/separation"
)

// Pilots carry out orders. What they answer goes into the record, and into no decision.
type Pilots interface {
	// Give passes an order on. If the pilot is unable, nothing changes.
	Give(intent.Order) (flown intent.Manoeuvre, able bool)
	// WouldConflict tells whether a pair would really conflict if it were left alone.
	WouldConflict(separation.Pair) bool
}

// Control gives the orders of one day.
type Control struct {
	window   *prediction.Window
	pilots   Pilots
	planners []*planner.Planner
	scanner  *prediction.Scanner
	// stitched holds the flights whose route the present window has changed.
	stitched map[int]bool
	record
}

// New takes one planner for each worker. kinds names their kinds of manoeuvre.
func New(s *prediction.Window, pilots Pilots, planners []*planner.Planner, kinds []string) *Control {
	return &Control{window: s, pilots: pilots, planners: planners, scanner: s.NewScanner(), stitched: map[int]bool{}, record: newRecord(s.Flights(), kinds)}
}

// Cluster is conflicts that are solved together, in order of start.
type Cluster struct {
	Conflicts []separation.Conflict
	Seed      uint64
}

// Resolve decides the present window. Clusters are resolved side by side against the
// same predictions, then stitched in order. A resolution that an earlier one has outdated is
// made again with that one in view, so the result is the same on any number of cores.
func (c *Control) Resolve(ctx context.Context, clusters []Cluster) []planner.Resolution {
	resolutions := make([]planner.Resolution, len(clusters))
	largestFirst := make([]int, len(clusters)) // so that no core is left with a long one at the end
	for i := range largestFirst {
		largestFirst[i] = i
	}
	slices.SortFunc(largestFirst, func(i, j int) int { return len(clusters[j].Conflicts) - len(clusters[i].Conflicts) })
	parallel.Each(len(c.planners), len(clusters), func(worker, k int) {
		i := largestFirst[k]
		resolutions[i] = c.planners[worker].Resolve(ctx, clusters[i].Conflicts, clusters[i].Seed)
	})
	clear(c.stitched)
	for i, cluster := range clusters {
		if r := &resolutions[i]; c.moved(cluster) || c.obstructed(r) {
			spent := r.Evaluations
			*r = c.planners[0].Resolve(ctx, cluster.Conflicts, cluster.Seed)
			r.Evaluations += spent
		}
		c.clusters++
		c.stitch(&resolutions[i])
	}
	if c.window.Erring() {
		c.release()
	}
	return resolutions
}

// moved reports whether the window's earlier orders moved one of a cluster's aircraft.
func (c *Control) moved(cluster Cluster) bool {
	return slices.ContainsFunc(cluster.Conflicts, func(x separation.Conflict) bool { return c.stitched[x.A] || c.stitched[x.B] })
}

// obstructed reports whether the window's earlier orders moved an aircraft that a
// resolution moves, or put one in the way of its new routes.
func (c *Control) obstructed(r *planner.Resolution) bool {
	if len(c.stitched) == 0 {
		return false
	}
	var nearRoom [32]int
	var room [4]separation.Conflict
	due := planner.TimesOf(c.window).Due
	for i := range r.Routes {
		moved := &r.Routes[i]
		if c.stitched[moved.Flight] {
			return true
		}
		for _, other := range c.scanner.AppendNearStitched(nearRoom[:0], moved.Envelopes) {
			if c.stitched[other] && slices.ContainsFunc(c.scanner.AppendBetween(room[:0], moved.Flight, &moved.Route, other, c.window.Predicted(other)), due) {
				return true
			}
		}
	}
	return false
}

// stitch gives a resolution's orders, and records them.
func (c *Control) stitch(r *planner.Resolution) {
	needless := make([]bool, len(r.Orders))
	for i, order := range r.Orders {
		needless[i] = c.window.Erring() && !slices.ContainsFunc(order.For, c.pilots.WouldConflict)
	}
	for i, order := range r.Orders {
		flown, able := c.pilots.Give(order.Order)
		if !able { // the next window shows the conflict again
			continue
		}
		c.stitched[order.Flight] = true
		if order.Withdraw {
			replaced := c.withdraw(order.Flight)
			needless[i], order.For = needless[i] && replaced.Needless, slices.Concat(order.For, replaced.For)
		}
		switch {
		case order.Instruction == nil:
		case order.Amends:
			c.amend(order, flown, c.window.Period().Start, needless[i])
		default:
			c.add(order, flown, c.window.Period().Start, needless[i])
		}
	}
}

// release lets flights off the manoeuvres that later predictions show to be needless.
func (c *Control) release() {
	busy := slices.DeleteFunc(c.busy(c.window.Period().Start), func(b planner.Busy) bool { return c.stitched[b.Flight] || !c.window.Shows(b.Flight) })
	releases := make([]planner.Resolution, len(busy))
	parallel.Each(len(c.planners), len(busy), func(worker, i int) { releases[i] = c.planners[worker].Release(busy[i]) })
	var released []planner.NewRoute
	for i := range releases {
		// Each was checked against the routes that the others had, so neighbours wait their turn.
		if r := &releases[i]; len(r.Routes) > 0 && !slices.ContainsFunc(released, func(o planner.NewRoute) bool { return index.Meet(o.Envelopes, r.Routes[0].Envelopes) }) {
			released = append(released, r.Routes[0])
			c.stitch(r)
		}
	}
}
