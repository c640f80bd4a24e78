package job

import (
	"cmp"
	"context"
	"errors"
	"slices"

	flow "atmsim/sim/capacity"
	"atmsim/sim/internal/shortlist"
	"atmsim/sim/runfolder"
	"atmsim/traffic"
)

// advise makes the run's list of restrictions, and sets the day with it beside the
// day with no measure. Both are regulated by fpfs, as they would be in operations.
func (r *run) advise(ctx context.Context, chosen *fitted) error {
	const fpfs = flow.FirstPlannedFirstServed
	advice := &runfolder.Advice{Restrictions: []runfolder.AdvisedRestriction{}}
	list, listed := r.sectors.restrictions, chosen
	for _, restriction := range list {
		advice.Restrictions = append(advice.Restrictions, runfolder.NewAdvisedRestriction(restriction))
	}
	if method := chosen.options.Regulate; method != "" {
		nothing, err := chosen.fit(ctx, nil, fpfs, nil)
		if err != nil {
			return err
		}
		ranked, err := shortlist.Make(ctx, nothing.toRestrict(), list, chosen.chosen)
		if err != nil {
			return err
		}
		list, advice.Restrictions = nil, advice.Restrictions[:0]
		for _, restriction := range ranked {
			row := runfolder.NewAdvisedRestriction(restriction.Restriction)
			row.Saved = restriction.Saved
			list, advice.Restrictions = append(list, restriction.Restriction), append(advice.Restrictions, row)
		}
		if method != fpfs {
			if listed, err = chosen.fit(ctx, list, fpfs, nil); err != nil {
				return err
			}
		}
		advice.Nothing, advice.Listed, advice.Chosen = nothing.outcome(), listed.outcome(), chosen.outcome()
	}
	for i, flight := range listed.restricted {
		for _, n := range flight.Obeyed {
			flight.Sector = list[n].Sector
			row := listed.describe(i, flight.Alternative)
			row.Restriction = n + 1
			if advice.Restrictions[n].Flights++; row.Leaves {
				advice.Restrictions[n].Leaving++
			}
			r.restrictedFlights = append(r.restrictedFlights, row)
		}
	}
	slices.SortStableFunc(r.restrictedFlights, func(a, b runfolder.FlowMeasure) int { return cmp.Compare(a.Restriction, b.Restriction) })
	r.summary.Advice = advice
	return nil
}

// toRestrict describes a day under fpfs for the search of a short list. An opening
// scheme that was searched for stays as it is during that.
func (f *fitted) toRestrict() shortlist.Day {
	options := f.options
	if options.Regulate = flow.FirstPlannedFirstServed; options.Auto {
		options.Auto, options.Scheme, options.Positions, options.Roster = false, f.plan.Scheme, 0, nil
	}
	return shortlist.Day{
		Flights: f.asked, Sectors: f.centre.Sectors, Queued: f.plan, Planner: f.planner, Prices: f.prices, Workers: options.Workers,
		Regulate: func(ctx context.Context, flights []traffic.Flight) (flow.DelayTotals, error) {
			plan, err := flow.Plan(ctx, flights, f.centre, options)
			if errors.Is(err, flow.ErrNoTraffic) {
				return flow.DelayTotals{}, nil
			} else if err != nil {
				return flow.DelayTotals{}, err
			}
			return *plan.Regulated, nil
		},
	}
}
