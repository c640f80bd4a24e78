package job

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"atmsim/traffic"
	"atmsim/traffic/airspace"
	"atmsim/traffic/unit"
)

func (r *run) loadRegion(ctx context.Context) (err error) {
	region := r.spec.Region
	if r.summary.Synthetic && region.empty() {
		region.Builtin = builtinFrance
	}
	var warnings []string
	if r.areas, warnings, err = region.readAs(ctx, "region"); err != nil {
		return err
	}
	if len(r.areas) > 0 {
		r.region = airspace.NewRegion(r.areas...)
	}
	r.summary.Region = describe(region, r.areas)
	r.warn(warnings...)
	return nil
}

func describe(region Airspace, areas []airspace.Area) string {
	switch {
	case region.empty():
		return "everywhere"
	case region.Builtin != "":
		return region.Builtin + " (built-in, approximate outline)"
	case len(region.Codes) > 0:
		return strings.Join(region.Codes, ", ") + " of " + region.Files[0].Name
	case len(areas) > 1:
		return fmt.Sprintf("%s (%d areas)", region.Files[0].Name, len(areas))
	}
	return region.Files[0].Name
}

// checkCoverage refuses a region that no flight crosses, and warns if none reaches the floor in it. Either would
// pass for a day with no conflict.
func (r *run) checkCoverage(ctx context.Context) error {
	floor := r.spec.Settings.Floor
	crossed := false
	var visits []unit.Interval
	for _, f := range r.flights {
		if err := ctx.Err(); err != nil {
			return err
		}
		visits = r.region.AppendVisits(visits[:0], f.Points)
		crossed = crossed || len(visits) > 0
		if slices.ContainsFunc(visits, func(v unit.Interval) bool { return highest(f, v) >= floor }) {
			return nil
		}
	}
	if !crossed {
		return fmt.Errorf("none of the %d flights crosses the region %s: %s", len(r.flights), r.summary.Region, whyUntouched(ctx, r.flights, r.areas, "region"))
	}
	r.warn(fmt.Sprintf("no flight reaches the floor, FL%g, in the region, so no conflict can count: check the altitudes' unit, or lower --floor", floor/unit.FL))
	return nil
}

func highest(f traffic.Flight, during unit.Interval) unit.Feet {
	top := max(f.At(during.Start).Alt, f.At(during.End).Alt)
	for _, p := range f.Points {
		if during.Start <= p.Time && p.Time <= during.End {
			top = max(top, p.Alt)
		}
	}
	return top
}
