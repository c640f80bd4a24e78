package job

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/simplify"

	"atmsim/internal/parallel"
	"atmsim/internal/sphere"
	"atmsim/scenarios"
	"atmsim/sim/runfolder"
	"atmsim/traffic"
	"atmsim/traffic/unit"
)

func (r *run) flyDirect(ctx context.Context) error {
	if !r.spec.WhatIf.Direct {
		return nil
	}
	direct, _, kept, err := scenarios.DirectContext(ctx, r.flights, r.region)
	if err != nil {
		return fmt.Errorf("direct: %w", err)
	}
	for i, plan := range r.flights {
		if !departs(direct[i], plan) {
			direct[i] = plan
		}
	}
	effect := &runfolder.DirectEffect{Rerouting: r.reroute(ctx, direct, runfolder.ByDirect), Kept: kept}
	r.summary.WhatIf.Direct = effect
	r.note("%s shortened by direct routes, saving %.0f NM", flightCount(effect.Rerouted), math.Abs(float64(effect.Added)))
	r.warnIf(effect.Rerouted == 0, "direct changes nothing: no flight that crosses the region above FL100 has a bend to cut there")
	r.warnIf(kept > 0, "direct: a hold or a turn back in the region is kept as planned for %s", flightCount(kept))
	return nil
}

// reroute puts the new routes in the plan, lists those that differ, the largest
// change first, and sums their cost. It gives up once ctx ends.
func (r *run) reroute(ctx context.Context, routes []traffic.Flight, change runfolder.RouteChange) (sum runfolder.Rerouting) {
	rows := make([]runfolder.Reroute, len(routes))
	parallel.Each(r.Workers, len(routes), func(_, i int) {
		before, after := r.flights[i], routes[i]
		if ctx.Err() != nil || !departs(after, before) {
			return
		}
		plane, _ := r.aircraft.ForFlight(before)
		old, fresh := differingParts(before.Points, after.Points)
		rows[i] = runfolder.Reroute{
			FlightID: before.ID, Callsign: before.Callsign, Change: change, Outcome: runfolder.Rerouted,
			Interval: traffic.Flight{Points: fresh}.Period(), Before: sketch(old), After: sketch(fresh),
			Added: after.Length() - before.Length(), Delay: after.Period().End.Sub(before.Period().End),
			AddedFuel: plane.Burn(before, r.air).Added(after),
		}
	})
	rows = slices.DeleteFunc(rows, func(row runfolder.Reroute) bool { return row.FlightID == "" })
	slices.SortFunc(rows, func(a, b runfolder.Reroute) int {
		return cmp.Or(cmp.Compare(max(b.Added, -b.Added), max(a.Added, -a.Added)), cmp.Compare(a.FlightID, b.FlightID))
	})
	for _, row := range rows {
		sum.Added, sum.AddedMinutes, sum.AddedFuel = sum.Added+row.Added, sum.AddedMinutes+float64(row.Delay/unit.Minute), sum.AddedFuel+row.AddedFuel
	}
	r.flights, r.reroutes = routes, append(r.reroutes, rows...)
	return runfolder.Rerouting{Rerouted: len(rows), Added: tenths(sum.Added), AddedMinutes: tenths(sum.AddedMinutes), AddedFuel: tenths(sum.AddedFuel)}
}

// A flight counts as rerouted if it is ever this far from where it would have
// been. Less is a bend that no controller could see, or rounding.
const (
	leastReroute       unit.NM   = 0.02
	leastRerouteHeight unit.Feet = 100
)

func departs(f, plan traffic.Flight) bool {
	return !slices.Equal(f.Points, plan.Points) && slices.ContainsFunc(f.Points, func(p traffic.Point) bool {
		q := plan.At(p.Time)
		return sphere.Distance(sphere.FromLonLat(p.Pos), sphere.FromLonLat(q.Pos)) > leastReroute || max(p.Alt-q.Alt, q.Alt-p.Alt) > leastRerouteHeight
	})
}

// differingParts cuts two routes down to the last point that they share before
// they part, and the first after they meet for good.
func differingParts(a, b []traffic.Point) (_, _ []traffic.Point) {
	for len(a) > 2 && len(b) > 2 && a[1].Pos == b[1].Pos {
		a, b = a[1:], b[1:]
	}
	for len(a) > 2 && len(b) > 2 && a[len(a)-2].Pos == b[len(b)-2].Pos {
		a, b = a[:len(a)-1], b[:len(b)-1]
	}
	return a, b
}

// sketch thins a path to what a map shows: 0.002° is about 0.1 NM.
func sketch(points []traffic.Point) orb.LineString {
	line := make(orb.LineString, len(points))
	for i, p := range points {
		line[i] = orb.Point{math.Round(p.Pos[0]*1e4) / 1e4, math.Round(p.Pos[1]*1e4) / 1e4}
	}
	return slices.Clone(simplify.DouglasPeucker(0.002).LineString(line))
}
