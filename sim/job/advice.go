package job

import (
	"cmp"
	"context"
	"slices"

	flow "atmsim/sim/capacity"
	"atmsim/sim/runfolder"
)

// advise makes the run's list of restrictions, and sets the day with it beside the
// day with no measure. Both are regulated by fpfs, as they would be in operations.
func (r *run) advise(ctx context.Context, chosen *fitted) error {
	advice := &runfolder.Advice{Restrictions: []runfolder.AdvisedRestriction{}}
	list, listed := r.sectors.restrictions, chosen
	if method := chosen.options.Regulate; method != "" {
		advice.Chosen = chosen.outcome()
		nothing, err := chosen.fit(ctx, nil, flow.FirstPlannedFirstServed, nil)
		if err != nil {
			return err
		}
		if method != flow.FirstPlannedFirstServed {
			if listed, err = chosen.fit(ctx, list, flow.FirstPlannedFirstServed, nil); err != nil {
				return err
			}
		}
		advice.Nothing, advice.Listed = nothing.outcome(), listed.outcome()
	}
	for _, restriction := range list {
		advice.Restrictions = append(advice.Restrictions, runfolder.NewAdvisedRestriction(restriction))
	}
	for i, flight := range listed.restricted {
		for _, n := range flight.Obeyed {
			flight.Sector = list[n].Sector
			row := listed.describe(i, flight.Alternative)
			row.Restriction = n + 1
			advice.Restrictions[n].Flights++
			r.restrictedFlights = append(r.restrictedFlights, row)
		}
	}
	slices.SortStableFunc(r.restrictedFlights, func(a, b runfolder.FlowMeasure) int { return cmp.Compare(a.Restriction, b.Restriction) })
	r.summary.Advice = advice
	return nil
}
