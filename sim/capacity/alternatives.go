package capacity

import (
	"context"
	"fmt"
	"math"
	"slices"

	"atmsim/internal/parallel"
	"atmsim/sim/capacity/internal/slots"
	"atmsim/traffic"
)

// crossings returns the pairs of flight and volume in which the flight crosses a
// volume that is full: it asks to enter during a regulation of the allotment, or near one.
// A flight that crosses many gets those with the longest regulations, which bounds the
// work on a day when every sector is full.
func (p *planner) crossings(a allotment) (pairs [][2]int) {
	const near, mostPerFlight = hourMinutes, 8
	counts := make([]int, len(p.flights))
	for _, regulation := range slices.SortedStableFunc(slices.Values(a.solved.Regulations), func(a, b slots.Regulation) int { return b.To - b.From - (a.To - a.From) }) {
		volume := a.problem.volumes[regulation.Counter]
		for _, pass := range p.filed.tallies[volume].passages {
			pair, minute := [2]int{pass.flight, volume}, pass.first-a.problem.origin
			if regulation.From-near <= minute && minute < regulation.To+near && !p.offered[pair] && counts[pass.flight] < mostPerFlight && !p.isExempt(pass.flight) {
				p.offered[pair], pairs = true, append(pairs, pair)
				counts[pass.flight]++
			}
		}
	}
	return pairs
}

// offerAlternatives adds routes for the flights that cross a full volume, unless they
// have them already. It keeps their traces, and not their trajectories.
func (p *planner) offerAlternatives(ctx context.Context, firstServed allotment) error {
	const batch = 2000 // bounds the trajectories that are in memory at once
	for pairs := range slices.Chunk(p.crossings(firstServed), batch) {
		offers := make([][]Alternative, len(pairs))
		parallel.Each(p.Workers, len(pairs), func(_, i int) {
			if ctx.Err() == nil {
				offers[i] = p.Alternatives(p.flights[pairs[i][0]], p.volumes[pairs[i][1]].code)
			}
		})
		var trajectories []traffic.Flight
		for _, a := range slices.Concat(offers...) {
			if !(a.Cost >= 0) || math.IsInf(a.Cost, 0) {
				return fmt.Errorf("an alternative of flight %s costs %v: want zero or more euros", a.Flight.ID, a.Cost)
			}
			trajectories = append(trajectories, a.Flight)
		}
		routes, err := p.trace(ctx, trajectories)
		if err != nil {
			return err
		}
		for i, pair := range pairs {
			for index, a := range offers[i] {
				r := routes[0]
				routes, r.avoids, r.index, r.euros = routes[1:], pair[1], index, a.Cost
				// One cap often keeps a flight out of several volumes.
				if !slices.ContainsFunc(p.routes[pair[0]], func(known route) bool { return known.euros <= r.euros && slices.Equal(known.stays, r.stays) }) {
					p.routes[pair[0]] = append(p.routes[pair[0]], r)
				}
			}
		}
	}
	return nil
}
