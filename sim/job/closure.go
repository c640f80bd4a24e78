package job

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/dustin/go-humanize/english"
	"github.com/paulmach/orb"

	"atmsim/internal/parallel"
	"atmsim/scenarios"
	"atmsim/sim/runfolder"
	"atmsim/traffic"
	"atmsim/traffic/airspace"
	"atmsim/traffic/unit"
)

// closeAirspace leads the plan round the closed airspace.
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
	var trapped []runfolder.Reroute
	for _, f := range r.flights {
		if _, is := slices.BinarySearch(closed.Trapped, f.ID); is && ctx.Err() == nil {
			inside, _ := timeInside(f, r.closed)
			trapped = append(trapped, passage(f, inside, runfolder.Trapped))
		}
	}
	slices.SortFunc(trapped, func(a, b runfolder.Reroute) int { return cmp.Compare(a.FlightID, b.FlightID) })
	r.reroutes = append(r.reroutes, trapped...)
	r.note("%s round the closed airspace, adding %.0f NM", english.Plural(effect.Rerouted, "flight goes", "flights go"), effect.Added)
	r.warnIf(effect.Grazing > 0, "close: %s out of the closed airspace, but cannot keep the margin of %v NM",
		english.Plural(effect.Grazing, "flight stays", "flights stay"), w.CloseMargin)
	r.warnIf(effect.Trapped > 0, "close: %s no flyable way round the closed airspace, such as %s: a flight that starts, ends, holds or makes its approach there keeps its route",
		english.Plural(effect.Trapped, "flight finds", "flights find"), firstIDs(trapped))
	return nil
}

func firstIDs(rows []runfolder.Reroute) string {
	ids := make([]string, min(len(rows), 3))
	for i := range ids {
		ids[i] = rows[i].FlightID
	}
	return strings.Join(ids, ", ")
}

// judgeClosure finds the flights that were flown through the closed airspace. Regulation, errors and instructions
// can move a flight into it after the plan went round it.
func (r *run) judgeClosure(ctx context.Context) error {
	effect := r.summary.WhatIf.Closure
	if effect == nil {
		return nil
	}
	trapped := map[string]bool{}
	for _, row := range r.reroutes {
		trapped[row.FlightID] = trapped[row.FlightID] || row.Outcome == runfolder.Trapped
	}
	flown := r.result.Flown
	inside := make([]runfolder.Reroute, len(flown))
	parallel.Each(r.Workers, len(flown), func(_, i int) {
		if during, ok := timeInside(flown[i], r.closed); ok {
			inside[i] = passage(flown[i], during, runfolder.Entered)
		}
	})
	inside = slices.DeleteFunc(inside, func(row runfolder.Reroute) bool { return row.FlightID == "" })
	all := len(inside)
	entered := slices.DeleteFunc(inside, func(row runfolder.Reroute) bool { return trapped[row.FlightID] })
	r.reroutes, effect.Entered, effect.Missed = append(r.reroutes, entered...), len(entered), effect.Trapped-(all-len(entered))
	r.warnIf(len(entered) > 0, "close: %s through the closed airspace though planned clear of it, such as %s: see %s",
		english.Plural(len(entered), "flight flies", "flights fly"), firstIDs(entered), runfolder.Reroutes.Name)
	if effect.Rerouted+effect.Grazing+effect.Trapped+effect.Entered == 0 {
		r.warn(r.whyNoDetour(ctx))
	}
	return ctx.Err()
}

// whyNoDetour explains a closure that no flight had to go round. Such a closure may
// still rule out a delay or a manoeuvre, and then it does change the day.
func (r *run) whyNoDetour(ctx context.Context) string {
	why := cmp.Or(whyUntouched(ctx, r.flights, r.closedAreas, "close"), "flights cross it only at other times than "+r.spec.WhatIf.CloseHours.String()+", which are in UTC")
	regulated := r.spec.Sectors.Regulation.Method != ""
	resolved := !r.spec.Settings.NoResolve && r.result.Totals.PlannedPairs+r.result.Totals.ClosePairs+len(r.result.Manoeuvres) > 0
	if (regulated || resolved) && anyEnters(ctx, r.flights, surroundings(r.closedAreas)) {
		return "close reroutes no flight, though it may still rule out a delay or a manoeuvre that would lead one into the closed airspace: " + why
	}
	return "close changes nothing, as no flight comes near the closed airspace: " + why
}

// surroundings are the areas' boxes, widened by more than any manoeuvre or flow measure moves a flight.
func surroundings(areas []airspace.Area) []airspace.Area {
	const degrees, feet = 4, 10_000
	var around airspace.Area
	for _, area := range areas {
		for _, v := range area.Volumes {
			box := v.Shape.Bound().Pad(degrees)
			box.Min[1], box.Max[1] = max(box.Min[1], -90), min(box.Max[1], 90)
			around.Volumes = append(around.Volumes, airspace.Volume{
				Shape: orb.MultiPolygon{box.ToPolygon()}, Floor: max(v.Floor-feet, airspace.NoFloor), Ceiling: min(v.Ceiling+feet, airspace.NoCeiling),
			})
		}
	}
	return []airspace.Area{around}
}

// passage makes the row of rerouted.csv for a flight that is in closed airspace for a period.
func passage(f traffic.Flight, inside unit.Interval, outcome runfolder.RouteOutcome) runfolder.Reroute {
	path := slices.DeleteFunc(slices.Clone(f.Points), func(p traffic.Point) bool { return p.Time <= inside.Start || p.Time >= inside.End })
	return runfolder.Reroute{
		FlightID: f.ID, Callsign: f.Callsign, Change: runfolder.ByClosure, Outcome: outcome, Interval: inside,
		Before: sketch(slices.Concat([]traffic.Point{f.At(inside.Start)}, path, []traffic.Point{f.At(inside.End)})),
	}
}

// timeInside runs from a flight's first moment in closed airspace to its last.
func timeInside(f traffic.Flight, closed []airspace.Closure) (inside unit.Interval, ok bool) {
	inside = unit.Interval{Start: f.Period().End, End: f.Period().Start}
	for _, closure := range closed {
		if !closure.During.Overlaps(f.Period()) {
			continue
		}
		for _, stay := range closure.Region.AppendVisits(nil, f.Points) {
			if stay.Overlaps(closure.During) {
				inside, ok = unit.Interval{Start: min(inside.Start, max(stay.Start, closure.During.Start)), End: max(inside.End, min(stay.End, closure.During.End))}, true
			}
		}
	}
	inside.End = max(inside.Start, inside.End)
	return inside, ok
}
