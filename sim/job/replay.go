package job

import (
	"context"
	"fmt"
	"math"

	"atmsim/internal/words"
	"atmsim/sim"
	"atmsim/sim/complexity"
	"atmsim/sim/flows"
	"atmsim/sim/runfolder"
	"atmsim/sim/sectors"
	"atmsim/traffic"
)

// locator finds places in the run's sectors, or in the grid that stands in for them.
func (r *run) locator() sectors.Locator {
	if r.sectors.grid != nil {
		return r.sectors.grid.Locator()
	}
	return sectors.Locate(r.sectors.Sectors)
}

// measureComplexity scores the plan, which is the traffic that controllers are given.
func (r *run) measureComplexity(ctx context.Context, planned []traffic.Flight) (err error) {
	r.complexity, err = complexity.Measure(ctx, planned, complexity.Options{Region: r.region, Floor: r.spec.Settings.Floor, Sectors: r.locator()})
	if err != nil {
		return err
	}
	day, round := r.complexity[0], func(x float64) float64 { return math.Round(1000*x) / 1000 }
	r.summary.ComplexityScore = new(round(day.Score))
	r.summary.Complexity = &runfolder.ComplexityParts{Density: round(day.Density), Vertical: round(day.Vertical), Horizontal: round(day.Horizontal), Speed: round(day.Speed)}
	return put(r, runfolder.Complexity, r.complexity)
}

// placeConflicts gives each conflict its sector: the first, where sectors overlap.
func (r *run) placeConflicts(context.Context) error {
	locate := r.locator()
	place := func(c *sim.Conflict) {
		if codes := locate(nil, c.Pos, c.Alt); len(codes) > 0 {
			c.Sector = codes[0]
		}
	}
	for i := range r.result.Conflicts {
		place(&r.result.Conflicts[i])
	}
	for i := range r.result.Residuals {
		place(&r.result.Residuals[i].Conflict)
	}
	for i := range r.result.Close {
		place(&r.result.Close[i])
	}
	return nil
}

// storeFlows also warns of a recording whose conflicts say little about the real day.
func (r *run) storeFlows(context.Context) error {
	if t := r.result.Totals; t.Traffic.Coarse() && t.UncertainPairs > 0 {
		why := fmt.Sprintf("its points are %.0f s apart at the median", t.Traffic.Spacing)
		if t.Traffic.Offset > 100 {
			why += fmt.Sprintf(", and its altitudes lie up to %.0f ft off the flight levels", t.Traffic.Offset)
		}
		r.warn(fmt.Sprintf("the recording is too coarse to show %s of its %s for certain: %s", words.Count(t.UncertainPairs), words.Plural(t.PlannedPairs, "conflicting pair"), why))
	}
	r.flows = flows.Pairs(r.result.Conflicts)
	return put(r, runfolder.Flows, r.flows)
}
