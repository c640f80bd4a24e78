package job

import (
	"context"
	"errors"
	"fmt"
	"reflect"

	"github.com/dustin/go-humanize/english"

	"atmsim/scenarios"
	"atmsim/sim/runfolder"
	"atmsim/traffic/airspace"
	"atmsim/traffic/airspace/areafile"
	"atmsim/traffic/unit"
)

// WhatIf changes the traffic before it is simulated.
type WhatIf struct {
	// Scatter is the most by which a flight is shifted, either way.
	Scatter unit.Seconds `json:"scatter_s,omitempty"`
	// Direct flies straight across the region.
	Direct bool `json:"direct,omitempty"`
	// Growth multiplies the number of flights in GrowthFlow.
	Growth     float64        `json:"growth"`
	GrowthFlow scenarios.Flow `json:"growth_flow,omitzero"`
	// Close is airspace that flights go round during CloseHours, at CloseMargin.
	Close       Airspace        `json:"close,omitzero"`
	CloseHours  scenarios.Hours `json:"close_hours,omitzero"`
	CloseMargin unit.NM         `json:"close_margin_nm"`
}

func defaultWhatIf() WhatIf { return WhatIf{Growth: 1, CloseMargin: 5} }

func (w *WhatIf) validate() error {
	errs := outOfLimits(reflect.ValueOf(*w), "what_if.")
	want := func(ok bool, setting, format string, args ...any) {
		if !ok {
			errs = append(errs, refuse(setting, fmt.Sprintf(format, args...)))
		}
	}
	want(w.Growth != 0 || !w.GrowthFlow.IsZero(), "growth", "is 0, which leaves no flight: choose a flow to remove")
	want(w.Scatter <= 0 || w.Scatter >= 1, "scatter", "is %v s: want 0, or 1 s or more", w.Scatter)
	want(w.CloseHours.IsZero() || !w.Close.empty(), "close-hours", "needs close, the airspace to close")
	want(len(w.Close.Codes) == 0 || !w.Close.empty(), "close-code", "needs close, the file to pick from")
	want(w.Close.Levels == areafile.Levels{} || !w.Close.empty(), "close-levels", "needs close, the file whose levels it names")
	return errors.Join(errs...)
}

// changed is what the what-if changes leave for the later stages.
type changed struct {
	// closed are the volumes that manoeuvres must stay out of, and closedAreas draw them.
	closed      []airspace.Closure
	closedAreas []airspace.Area
	reroutes    []runfolder.Reroute
}

// note adds a line to the summary's account of the changes.
func (r *run) note(format string, args ...any) {
	r.summary.Changes = append(r.summary.Changes, fmt.Sprintf(format, args...))
}

func (r *run) warnIf(condition bool, format string, args ...any) {
	if condition {
		r.warn(fmt.Sprintf(format, args...))
	}
}

// applyWhatIf makes the what-if changes. Growth comes after scatter and direct routes, which would undo the
// spacing of its copies. The closure comes last, when every flight has its final time.
func (r *run) applyWhatIf(ctx context.Context) error {
	r.summary.Changes = append([]string{}, r.summary.Changes...)
	return inOrder(ctx, r.checkGrowth, r.scatter, r.flyDirect, r.grow, r.closeAirspace)
}

func (r *run) scatter(ctx context.Context) error {
	most := r.spec.WhatIf.Scatter
	if most == 0 {
		return nil
	}
	flights, crowded, err := scenarios.ScatterContext(ctx, r.flights, most, r.spec.Settings.Seed)
	if err != nil {
		return fmt.Errorf("scatter: %w", err)
	}
	effect := &runfolder.ScatterEffect{Most: most, Crowded: crowded}
	for i, f := range flights {
		if f.Points[0].Rounded().Time != r.flights[i].Points[0].Rounded().Time {
			effect.Shifted++
		}
	}
	r.flights, r.summary.WhatIf.Scatter = flights, effect
	r.note("flights shifted by up to %g min either way", most/unit.Minute)
	r.warnIf(crowded > 0, "scatter: no room for %s to start a minute apart and clear of other flights, so they are spaced more tightly", flightCount(crowded))
	return nil
}

// The most that growth may make of a day. docs/scenarios.md gives the memory that they take.
const (
	mostGrownFlights = 120_000
	mostGrownPoints  = 20_000_000
)

func (w *WhatIf) grows() bool { return w.Growth != 1 || !w.GrowthFlow.IsZero() }

// checkGrowth refuses a day that would be too large, before any of it is made.
func (r *run) checkGrowth(context.Context) error {
	w := &r.spec.WhatIf
	if w.Growth <= 1 {
		return nil
	}
	flights, points, err := scenarios.GrownSize(r.flights, w.GrowthFlow, w.Growth, r.spec.Settings.Seed)
	switch {
	case err != nil:
		return fmt.Errorf("growth %v: %w", w.Growth, err)
	case flights > mostGrownFlights:
		return fmt.Errorf("growth %v would turn %d flights into %d, over the limit of %d: choose a smaller factor, or grow one flow",
			w.Growth, len(r.flights), flights, mostGrownFlights)
	case points > mostGrownPoints:
		return fmt.Errorf("growth %v would give %d trajectory points, over the limit of %d: choose a smaller factor, or grow one flow", w.Growth, points, mostGrownPoints)
	}
	return nil
}

func (r *run) grow(ctx context.Context) error {
	w := &r.spec.WhatIf
	if !w.grows() {
		return nil
	}
	grown, crowded, err := scenarios.GrowContext(ctx, r.flights, w.GrowthFlow, w.Growth, r.spec.Settings.Seed)
	if err != nil {
		return fmt.Errorf("growth %v: %w", w.Growth, err)
	}
	r.warnIf(len(grown) == len(r.flights), "growth %v adds and removes no flight", w.Growth)
	r.warnIf(crowded > 0, "growth: no room for %d of the copies to start a minute apart and clear of other flights, so they are spaced more tightly: their airports are full", crowded)
	r.note("growth %v turns %s into %d", w.Growth, flightCount(len(r.flights)), len(grown))
	r.summary.WhatIf.Growth = &runfolder.GrowthEffect{Factor: w.Growth, Before: len(r.flights), After: len(grown), Crowded: crowded}
	r.flights = grown
	return nil
}

func flightCount(n int) string { return english.Plural(n, "flight", "") }

func (r *run) storeWhatIf(ctx context.Context) error {
	if err := r.judgeClosure(ctx); err != nil {
		return err
	}
	if effects := r.summary.WhatIf; r.spec.Output.FiguresOnly || effects.Direct == nil && effects.Closure == nil {
		return nil
	}
	if err := r.writeAreas(runfolder.ClosedFile, r.closedAreas); err != nil {
		return err
	}
	return put(r, runfolder.Reroutes, r.reroutes)
}
