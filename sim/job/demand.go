package job

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"atmsim/internal/parallel"
	"atmsim/sim"
	flow "atmsim/sim/capacity"
	"atmsim/sim/measures"
	"atmsim/sim/runfolder"
	"atmsim/sim/sectors"
	"atmsim/traffic"
	"atmsim/traffic/airspace"
	"atmsim/traffic/unit"
)

// demand is the flights as they ask to fly, and the sectors that must take them.
type demand struct {
	asked   []traffic.Flight
	centre  flow.Centre
	options flow.Options
	planner *measures.Planner
	prices  measures.Prices
	// counted is false for a grid with no capacity or no traffic, which needs no plan.
	counted bool
}

// fitted is a demand once it is restricted and regulated.
type fitted struct {
	*demand
	// restricted holds what the restrictions did to each flight. It is nil without any.
	restricted []measures.Restricted
	// moved holds each flight's cap or reroute before any delay, with no Kind if it has none.
	moved []measures.Alternative
	// chosen are those of them that least-cost regulation chose.
	chosen []measures.Alternative
	// flights are the new plan, delays included.
	flights []traffic.Flight
	// plan is nil where no flight is counted in a sector.
	plan *flow.Result
}

// fit restricts and regulates some flights as the job asks.
func (r *run) fit(ctx context.Context, flights []traffic.Flight, closed []airspace.Closure) (*fitted, error) {
	spec := &r.spec.Sectors
	d := &demand{asked: flights, centre: r.sectors.Centre, options: r.sectors.options, prices: spec.Prices, counted: true}
	d.options.Closed, d.options.Workers = closed, r.Workers
	if grid := r.sectors.grid; grid != nil {
		d.centre.Sectors, _ = grid.Count(&sim.Result{Flown: flights}, r.region, r.spec.Settings.Floor, sectors.Options{Workers: r.Workers})
		if len(d.centre.Sectors) == 0 && d.options.Regulate != "" {
			return nil, fmt.Errorf("%w: there is nothing to regulate from FL%g up", flow.ErrNoTraffic, r.spec.Settings.Floor/unit.FL)
		}
		d.counted = len(d.centre.Sectors) > 0 && spec.HasCapacities()
	}
	groups := map[string][]string{}
	for _, g := range d.centre.Groups {
		groups[g.Code] = g.Sectors
	}
	var err error
	if d.planner, err = measures.NewPlanner(d.centre.Sectors, groups, measures.Options{Prices: d.prices, Aircraft: r.aircraft, Air: r.air, Closed: closed}); err != nil {
		return nil, err
	}
	return d.fit(ctx, r.sectors.restrictions, d.options.Regulate, spec.Regulation.Measures)
}

// fit applies some restrictions, and then a method of regulation, which may be none.
func (d *demand) fit(ctx context.Context, list []measures.Restriction, method flow.Method, kinds measures.Kinds) (*fitted, error) {
	f := &fitted{demand: d, moved: make([]measures.Alternative, len(d.asked)), flights: d.asked}
	if len(list) > 0 {
		f.restricted, f.flights = make([]measures.Restricted, len(d.asked)), slices.Clone(d.asked)
		parallel.Each(d.options.Workers, len(d.asked), func(_, i int) {
			if ctx.Err() == nil {
				f.restricted[i] = d.planner.Restrict(d.asked[i], list)
				f.moved[i], f.flights[i] = f.restricted[i].Alternative, f.restricted[i].Flight
			}
		})
	}
	if err := ctx.Err(); err != nil || !d.counted {
		return f, err
	}
	options := d.options
	options.Regulate = method
	if method == flow.LeastCost {
		f.offer(&options, list, kinds)
	}
	plan, err := flow.Plan(ctx, f.flights, d.centre, options)
	if errors.Is(err, flow.ErrNoTraffic) && slices.ContainsFunc(f.moved, isMoved) {
		return f, nil // the restrictions have emptied the sectors
	} else if err != nil {
		return nil, err
	}
	for _, m := range plan.Measures {
		a := f.alternatives(f.flights[m.Flight], m.Sector, list, kinds)[m.Alternative]
		f.moved[m.Flight], f.chosen = a, append(f.chosen, a)
	}
	f.plan, f.flights = plan, plan.Flights
	return f, nil
}

// offer gives least-cost regulation its prices and alternatives. A flight that a
// restriction has changed is not troubled again.
func (f *fitted) offer(options *flow.Options, list []measures.Restriction, kinds measures.Kinds) {
	options.Prices = flow.Prices{Delay: float64(f.prices.Delay), Position: float64(f.prices.Position)}
	if options.NoDelay = !kinds.Has(measures.Delay); !kinds.Has(measures.Level) && !kinds.Has(measures.Route) {
		return
	}
	restricted := map[string]bool{}
	for i, a := range f.moved {
		restricted[f.asked[i].ID] = isMoved(a)
	}
	options.Alternatives = func(flight traffic.Flight, sector string) (offered []flow.Alternative) {
		if !restricted[flight.ID] {
			for _, a := range f.alternatives(flight, sector, list, kinds) {
				offered = append(offered, flow.Alternative{Flight: a.Flight, Cost: float64(a.Cost)})
			}
		}
		return offered
	}
}

// alternatives returns those of a flight that break no restriction.
func (d *demand) alternatives(f traffic.Flight, sector string, list []measures.Restriction, kinds measures.Kinds) []measures.Alternative {
	return slices.DeleteFunc(d.planner.Alternatives(f, sector, kinds), func(a measures.Alternative) bool { return d.planner.Breaks(a.Flight, list) })
}

func isMoved(a measures.Alternative) bool { return a.Kind != "" }

// measuresUse is the flight time and fuel that the caps and reroutes add.
func (f *fitted) measuresUse() (use measures.Use) {
	for _, a := range f.moved {
		use = use.Plus(measures.Use{Delay: a.Longer, Fuel: a.AddedFuel})
	}
	return use
}

func (f *fitted) outcome() *runfolder.Outcome {
	o := &runfolder.Outcome{}
	if f.plan != nil && f.plan.Regulated != nil {
		o.Minutes, o.Unmet, o.SectorHours = f.plan.Regulated.Minutes, f.plan.Regulated.Unmet, f.plan.Scheme.SectorHours()
	}
	for i, a := range f.moved {
		if isMoved(a) {
			if o.Moved++; f.planner.Leaves(f.asked[i], a.Flight) {
				o.Leaving++
			}
		}
	}
	o.Cost = f.prices.Of(f.measuresUse().Plus(measures.Use{Delay: unit.Seconds(o.Minutes) * unit.Minute})).Rounded().Total
	return o
}
