package job

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"slices"
	"strings"

	flow "atmsim/sim/capacity"
	"atmsim/sim/capacity/invent"
	"atmsim/sim/efficiency"
	"atmsim/sim/runfolder"
	"atmsim/sim/sectors"
	"atmsim/traffic"
	"atmsim/traffic/airspace"
	"atmsim/traffic/unit"
)

// capacity is what a run knows of its sectors.
type capacity struct {
	sectors *sectorFiles
	// flowPlan is nil for a grid with no capacities.
	flowPlan *flow.Result
	// unchanged is the traffic before the what-if changes, until it is regulated.
	unchanged []traffic.Flight
	// atfmDelays holds each delayed flight's delay, by id.
	atfmDelays map[string]unit.Seconds
	// flowMeasures are the flights that are capped or rerouted, and restrictedFlights
	// those that the advice's restrictions change.
	flowMeasures, restrictedFlights []runfolder.FlowMeasure
}

func (r *run) loadSectors(ctx context.Context) (err error) {
	if r.sectors, _, err = r.spec.Sectors.load(ctx); err == nil {
		r.warn(r.sectors.warnings...)
	}
	spec, zone := &r.spec.Sectors, r.spec.Reading.TimeZone
	if err != nil || zone == "" || strings.EqualFold(zone, "UTC") {
		return err
	}
	timed := []traffic.Source{spec.Opening.Roster}
	if len(spec.Opening.Files) > 0 {
		timed = append(timed, spec.Opening.Files[0])
	}
	if r.sectors.Capacities.Vary() {
		timed = append(timed, spec.Capacities)
	}
	for _, file := range timed {
		if file.Name != "" {
			r.warn(fmt.Sprintf("--time-zone %s is for the traffic alone: times in %s are UTC, unless they carry an offset", zone, file.Name))
		}
	}
	return nil
}

// keepUnchanged lets a regulated run say what its what-if changes cost.
func (r *run) keepUnchanged(context.Context) error {
	// Least cost trades delay for other measures, so its delay alone would mislead.
	if method := r.spec.Sectors.Regulation.Method; method != "" && method != flow.LeastCost && !r.spec.Output.FiguresOnly {
		r.unchanged = r.flights
	}
	return nil
}

// regulate applies the restrictions, opens the sectors, counts the plan in them, and
// moves or delays flights if asked to.
func (r *run) regulate(ctx context.Context) error {
	spec := &r.spec.Sectors
	if r.sectors.grid != nil && !spec.HasCapacities() && spec.Restrictions.Name == "" {
		return nil
	}
	if r.sectors.grid == nil {
		if why := whyUntouched(ctx, r.flights, r.sectors.Sectors, "sectors"); why != "" {
			return fmt.Errorf("no flight enters any sector of %s: %s", describe(spec.Areas, nil), why)
		}
	}
	fitted, err := r.fit(ctx, r.flights, r.closed)
	if err != nil {
		return err
	}
	if err := r.recordMeasures(ctx, fitted); err != nil {
		return err
	}
	if r.flights, r.flowPlan = fitted.flights, fitted.plan; r.flowPlan == nil {
		return nil
	}
	r.warn(r.flowPlan.Warnings...)
	r.atfmDelays = map[string]unit.Seconds{}
	for _, d := range r.flowPlan.Delays {
		r.atfmDelays[d.FlightID] = unit.Seconds(d.Minutes) * unit.Minute
	}

	figures := runfolder.NewCapacityFigures(r.flowPlan)
	figures.Opening.Source, figures.Opening.Sectors = "all", len(r.sectors.Sectors)
	switch {
	case spec.Opening.Auto:
		figures.Opening.Source = "auto"
	case len(spec.Opening.Files) > 0:
		figures.Opening.Source = spec.Opening.Files[0].Name
	case r.sectors.grid != nil:
		figures.Opening.Sectors = figures.Opening.MostPositions
	}
	if r.unchanged != nil && len(r.summary.Changes) > 0 {
		// The run stands even if the other day cannot be planned.
		if other, err := r.fit(ctx, r.unchanged, nil); err == nil && other.outcome().Unmet == 0 {
			figures.Regulation.UnchangedMinutes = new(other.outcome().Minutes)
		}
	}
	r.summary.CapacityFigures, r.unchanged = figures, nil
	return ctx.Err()
}

func (r *run) storeSectors(ctx context.Context) error {
	areas, loads := r.countSectors()
	r.loads = loads
	figures := &r.summary.CapacityFigures
	figures.WorkloadOverloads = runfolder.WorkloadOverloads(loads)
	figures.GridSectors, figures.InventedSectors = r.sectors.grid != nil, slices.ContainsFunc(areas, invent.Made)
	if err := r.writeAreas(runfolder.SectorShapesFile, areas); err != nil {
		return err
	}
	if err := r.draft.Write(runfolder.SectorsFile, func(w io.Writer) error { return sectors.WriteCSV(w, loads) }); err != nil {
		return err
	}
	return cmp.Or(r.storeFlowPlan(), r.measureExtension(ctx))
}

func (r *run) storeFlowPlan() error {
	plan := r.flowPlan
	if plan == nil {
		return nil
	}
	errs := []error{put(r, runfolder.Opening, plan.Scheme), put(r, runfolder.SteppedLoad, plan.Loads), put(r, runfolder.SectorEntries, plan.Entries)}
	if len(plan.Groups) > 0 && !r.spec.Output.FiguresOnly {
		errs = append(errs, r.draft.Write(runfolder.OpenGroups.Name, func(w io.Writer) error { return runfolder.WriteGroups(w, plan.Groups) }))
	}
	if len(plan.Roster) > 0 {
		errs = append(errs, put(r, runfolder.Roster, plan.Roster))
	}
	if plan.Regulated != nil {
		errs = append(errs, put(r, runfolder.Regulations, plan.Regulations), put(r, runfolder.ATFMDelays, plan.Delays),
			put(r, runfolder.SectorDelays, flow.DelayByHour(plan.Delays)))
	}
	return cmp.Or(errs...)
}

// countSectors returns the sectors, and their load as flown.
func (r *run) countSectors() ([]airspace.Area, []sectors.Load) {
	options := sectors.Options{Tasks: r.spec.Sectors.Tasks, Capacities: r.sectors.Capacities, Workers: r.Workers}
	if r.sectors.grid != nil {
		return r.sectors.grid.Count(r.result, r.region, r.spec.Settings.Floor, options)
	}
	return r.sectors.Sectors, sectors.Count(r.result, r.sectors.Sectors, options)
}

// measureExtension takes a fifth of a plain run's time, so it is done only where
// it is asked for, for direct routes, and for a study.
func (r *run) measureExtension(ctx context.Context) error {
	if !r.spec.Sectors.RouteExtension && !r.spec.WhatIf.Direct && !r.spec.Output.FiguresOnly {
		return nil
	}
	const unmoved, planned, flown = 0, 1, 2
	var flights [3][]traffic.Flight
	for i, f := range r.result.Flown {
		if plan := r.result.Planned[i]; slices.Equal(plan.Points, f.Points) {
			flights[unmoved] = append(flights[unmoved], f)
		} else {
			flights[planned], flights[flown] = append(flights[planned], plan), append(flights[flown], f)
		}
	}
	var parts [3]efficiency.Extension
	for i := range parts {
		var err error
		if parts[i], err = efficiency.RouteExtension(ctx, flights[i], r.region, r.Workers); err != nil {
			return err
		}
	}
	if percent, ok := parts[unmoved].Add(parts[planned]).Percent(); ok {
		r.summary.PlannedRouteExtension = &percent
	}
	if percent, ok := parts[unmoved].Add(parts[flown]).Percent(); ok {
		r.summary.RouteExtension = &percent
	}
	return nil
}
