package job

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/simplify"

	"atmsim/internal/words"
	"atmsim/sim/measures"
	"atmsim/sim/runfolder"
	"atmsim/traffic"
	"atmsim/traffic/unit"
)

// recordMeasures lists the flights that are capped or rerouted, and gives the advice.
func (r *run) recordMeasures(ctx context.Context, f *fitted) error {
	if !r.spec.Sectors.movesFlights() {
		return nil
	}
	s := &r.summary.MeasureFigures
	for i, a := range f.moved {
		if !isMoved(a) {
			continue
		}
		row := f.describe(i, a)
		if a.Kind == measures.Level {
			s.CappedFlights++
		} else {
			s.ReroutedFlights++
		}
		if row.Leaves {
			s.LeavingFlights++
		}
		r.flowMeasures = append(r.flowMeasures, row)
	}
	r.warnOfRestrictions(f)
	if r.spec.Output.FiguresOnly {
		return nil
	}
	return r.advise(ctx, f)
}

// warnOfRestrictions tells which of the user's restrictions did not do what they say.
func (r *run) warnOfRestrictions(f *fitted) {
	list, file := r.sectors.restrictions, r.spec.Sectors.Restrictions.Name
	binds := make([]bool, len(list))
	var unable, idle []string
	for i, flight := range f.restricted {
		for _, n := range slices.Concat(flight.Obeyed, flight.Unmet) {
			binds[n] = true
		}
		if len(flight.Unmet) > 0 {
			unable = append(unable, fmt.Sprintf("%s (line %d)", f.asked[i].ID, list[flight.Unmet[0]].Line))
		}
	}
	for n, restriction := range list {
		if !binds[n] {
			idle = append(idle, fmt.Sprintf("line %d (%s)", restriction.Line, restriction))
		}
	}
	r.warnIf(len(idle) > 0, "%s: no flight is changed by %s: check the airports, the level and the hours, which are in UTC", file, words.Some(idle, 3))
	r.warnIf(len(unable) > 0, "%s: %s cannot obey a restriction, for want of a flyable cap or of a reroute within %v%%: %s",
		file, flightCount(len(unable)), measures.LongestReroute, words.Some(unable, 3))
	r.warnIf(f.counted && f.plan == nil, "%s: with these restrictions, no flight enters any sector", file)
}

// describe makes the row of a flight that takes an alternative.
func (d *demand) describe(flight int, a measures.Alternative) runfolder.FlowMeasure {
	plan := d.asked[flight]
	row := runfolder.FlowMeasure{
		FlightID: plan.ID, Callsign: plan.Callsign, Origin: plan.Origin, Destination: plan.Destination,
		Kind: a.Kind, Sector: a.Sector, MaxLevel: a.MaxLevel, Added: a.Added, Longer: a.Longer, AddedFuel: a.AddedFuel,
		Leaves: d.planner.Leaves(plan, a.Flight), Before: sketch(plan.Points), ProfileBefore: profile(plan), ProfileAfter: profile(a.Flight),
	}
	if a.Kind == measures.Route {
		row.After = sketch(a.Flight.Points)
	}
	if inside, ok := d.planner.Inside(plan, a.Sector); ok {
		row.SectorFrom, row.SectorTo = flownBy(plan, inside.Start), flownBy(plan, inside.End)
	}
	return row
}

// flownBy is the distance from a flight's first point to where it is at an instant.
func flownBy(f traffic.Flight, t unit.Time) unit.NM {
	f.Points = append(slices.DeleteFunc(slices.Clone(f.Points), func(p traffic.Point) bool { return p.Time >= t }), f.At(t))
	return f.Length()
}

// profile draws a flight's feet against its NM, to within about 100 ft.
func profile(f traffic.Flight) orb.LineString {
	const feetToTheMile = 100 // the scale at which the line is thinned
	line := make(orb.LineString, len(f.Points))
	for i, p := range f.Points {
		if line[i][1] = float64(p.Alt) / feetToTheMile; i > 0 {
			line[i][0] = line[i-1][0] + float64(traffic.Flight{Points: f.Points[i-1 : i+1]}.Length())
		}
	}
	line = slices.Clone(simplify.DouglasPeucker(0.5).LineString(line))
	for i, p := range line {
		line[i] = orb.Point{math.Round(p[0]*10) / 10, math.Round(p[1] * feetToTheMile)}
	}
	return line
}

func (r *run) storeMeasures(context.Context) error {
	advice := r.summary.Advice
	if advice == nil {
		return nil
	}
	return cmp.Or(put(r, runfolder.FlowMeasures, r.flowMeasures), put(r, runfolder.Restrictions, advice.Restrictions),
		put(r, runfolder.RestrictedFlights, r.restrictedFlights))
}

// price gives the run its cost. It needs every other figure of the summary.
func (r *run) price() {
	s := &r.summary
	p := &runfolder.Priced{Prices: r.spec.Sectors.Prices}
	p.Regulation.Delay, p.Instructions.Fuel = unit.Seconds(s.ATFMDelay)*unit.Minute, s.NetFuel
	if s.SectorHours != nil {
		p.Regulation.Positions = unit.Seconds(*s.SectorHours) * unit.Hour
	}
	for _, m := range r.flowMeasures {
		p.Measures = p.Measures.Plus(measures.Use{Delay: m.Longer, Fuel: m.AddedFuel})
	}
	for _, change := range r.reroutes {
		p.WhatIf = p.WhatIf.Plus(measures.Use{Delay: change.Delay, Fuel: change.AddedFuel})
	}
	for _, f := range r.costs {
		p.Instructions.Delay += f.Delay
	}
	s.Priced, s.Cost = p, new(p.Prices.Of(p.Use()).Rounded())
}
