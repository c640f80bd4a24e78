package job

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/dustin/go-humanize/english"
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
	effect := &runfolder.DirectEffect{Rerouting: r.reroute(ctx, direct, runfolder.ByDirect), Kept: kept}
	r.summary.WhatIf.Direct = effect
	r.note("%s shortened by direct routes, saving %.0f NM", flightCount(effect.Rerouted), math.Abs(float64(effect.Added)))
	r.warnIf(effect.Rerouted == 0, "direct changes nothing: no flight has a bend to cut in the region above FL100")
	r.warnIf(kept > 0, "direct: a hold or a turn back in the region is kept as planned for %s", flightCount(kept))
	return nil
}

func (r *run) closeAirspace(ctx context.Context) error {
	w := &r.spec.WhatIf
	areas, warnings, err := w.Close.readAs(ctx, "close")
	if err != nil {
		return fmt.Errorf("close: %w", err)
	} else if len(areas) == 0 {
		return nil
	}
	r.warn(warnings...)
	closed, err := scenarios.CloseContext(ctx, r.flights, areas, w.CloseHours, w.CloseMargin, r.Workers)
	if err != nil {
		return fmt.Errorf("close: %w", err)
	}
	r.closed, r.closedAreas = closed.Closures, areas
	effect := &runfolder.ClosureEffect{
		Rerouting: r.reroute(ctx, closed.Flights, runfolder.ByClosure), Trapped: len(closed.Trapped), Grazing: closed.Grazing,
		Name: describe(w.Close, areas), Areas: len(areas), Hours: w.CloseHours.String(), Margin: w.CloseMargin,
	}
	r.summary.WhatIf.Closure = effect
	r.listTrapped(ctx, closed.Trapped)
	r.note("%s round the closed airspace, adding %.0f NM", english.Plural(effect.Rerouted, "flight goes", "flights go"), effect.Added)
	if closed.Rerouted+effect.Grazing+effect.Trapped == 0 {
		why := cmp.Or(whyUntouched(ctx, r.flights, areas, "close"), "flights cross it only at other times than "+effect.Hours+", which are in UTC")
		r.warn("close changes nothing, as no flight comes near the closed airspace: " + why)
	}
	r.warnIf(effect.Grazing > 0, "close: %s out of the closed airspace, but cannot keep the margin of %v NM",
		english.Plural(effect.Grazing, "flight stays", "flights stay"), w.CloseMargin)
	r.warnIf(effect.Trapped > 0, "close: flights that start or end in the closed airspace, or find no way round it, fly through: %d (such as %s)",
		effect.Trapped, strings.Join(closed.Trapped[:min(effect.Trapped, 3)], ", "))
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
		plane, _ := r.aircraft.Lookup(before.AircraftType)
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

// listTrapped adds a row for each of the flights with the given ids, which are in order.
func (r *run) listTrapped(ctx context.Context, ids []string) {
	first := len(r.reroutes)
	for _, f := range r.flights {
		if _, trapped := slices.BinarySearch(ids, f.ID); !trapped || ctx.Err() != nil {
			continue
		}
		inside := r.timeInClosure(f)
		path := slices.DeleteFunc(slices.Clone(f.Points), func(p traffic.Point) bool { return p.Time <= inside.Start || p.Time >= inside.End })
		r.reroutes = append(r.reroutes, runfolder.Reroute{
			FlightID: f.ID, Callsign: f.Callsign, Change: runfolder.ByClosure, Outcome: runfolder.Trapped, Interval: inside,
			Before: sketch(slices.Concat([]traffic.Point{f.At(inside.Start)}, path, []traffic.Point{f.At(inside.End)})),
		})
	}
	slices.SortFunc(r.reroutes[first:], func(a, b runfolder.Reroute) int { return cmp.Compare(a.FlightID, b.FlightID) })
}

// timeInClosure runs from a flight's first moment in closed airspace to its last.
func (r *run) timeInClosure(f traffic.Flight) unit.Interval {
	inside := unit.Interval{Start: f.Period().End, End: f.Period().Start}
	for _, closure := range r.closed {
		if !closure.During.Overlaps(f.Period()) {
			continue
		}
		for _, stay := range closure.Region.AppendVisits(nil, f.Points) {
			if stay.Overlaps(closure.During) {
				inside = unit.Interval{Start: min(inside.Start, max(stay.Start, closure.During.Start)), End: max(inside.End, min(stay.End, closure.During.End))}
			}
		}
	}
	inside.End = max(inside.Start, inside.End)
	return inside
}
