package sim

import (
	"context"
	"maps"
	"slices"

	"atmsim/internal/parallel"
	"atmsim/internal/sphere"
	"atmsim/traffic/unit"
	"atmsim/window"
)

func (d *simulation) result(ctx context.Context, plan, flown *window.Outcome) (*Result, error) {
	r := &Result{Planned: d.planned, Flown: flown.Flights, Undisturbed: flown.Undisturbed, Clusters: d.ledger.clusters}
	r.Manoeuvres, r.Conflicts = slices.Grow(r.Manoeuvres, len(flown.Instructions)), slices.Grow(r.Conflicts, len(plan.Conflicts))
	for _, in := range flown.Instructions {
		r.Manoeuvres = append(r.Manoeuvres, Manoeuvre{
			Kind: Kind(in.Kind), Text: in.Text, FlightID: d.planned[in.Flight].ID, DecidedAt: in.DecidedAt, Interval: in.Interval, Cluster: in.Cluster,
			U: in.U, Offset: in.Offset, Level: in.Level, Mach: in.Mach, Extra: in.Extra, Delay: in.Delay, Pos: in.From.Pos, Alt: in.From.Alt, Needless: in.Needless, Missed: in.Missed,
		})
	}
	plannedPairs, residualPairs := map[window.Pair]bool{}, map[window.Pair]bool{}
	for _, c := range plan.Conflicts {
		plannedPairs[c.Pair] = true
		r.Conflicts = append(r.Conflicts, describe(c, plan))
	}
	for _, c := range flown.Conflicts {
		left := Residual{Conflict: describe(c, flown), Cause: d.cause(c, flown), Induced: !plannedPairs[c.Pair]}
		if left.Induced && !residualPairs[c.Pair] {
			r.Totals.InducedPairs++
		}
		residualPairs[c.Pair] = true
		r.Residuals = append(r.Residuals, left)
		d.Log.Warn().Str("flight_a", left.A).Str("flight_b", left.B).Stringer("start", left.Start).Stringer("end", left.End).
			Float64("min_distance_nm", float64(left.MinDistance)).Str("cause", string(left.Cause)).Bool("induced", left.Induced).Msg("residual")
	}
	closePairs := maps.Clone(residualPairs)
	for _, c := range flown.Close {
		closePairs[c.Pair] = true
		r.Close = append(r.Close, describe(c, flown))
	}
	r.Totals.Flights, r.Totals.Period = len(d.planned), period(d.planned)
	r.Totals.PlannedPairs, r.Totals.ResidualPairs, r.Totals.ClosePairs = len(plannedPairs), len(residualPairs), len(closePairs)
	r.tallyFlights(d.Workers)
	r.tallyClusters()
	r.Clearances, r.Work = d.clearances(flown.Clearances), workOf(flown.Work)
	r.describeEncounters(d.settings, d.Workers)
	return r, d.judge(ctx, r, plan, flown)
}

func describe(c window.Conflict, day *window.Outcome) Conflict {
	a, b, angle := day.Closest(c)
	geometry := Crossing
	if angle < 45 {
		geometry = SameTrack
	} else if angle > 135 {
		geometry = HeadOn
	}
	first, second := &day.Flights[c.A], &day.Flights[c.B]
	return Conflict{
		A: first.ID, B: second.ID, Interval: c.Interval, Closest: c.Closest,
		MinDistance: c.Distance, Vertical: max(a.Alt-b.Alt, b.Alt-a.Alt), Geometry: geometry,
		Pos: sphere.FromLonLat(a.Pos).Add(sphere.FromLonLat(b.Pos)).LonLat(), Alt: (a.Alt + b.Alt) / 2,
		InGap: slices.ContainsFunc(first.Gaps, c.Overlaps) || slices.ContainsFunc(second.Gaps, c.Overlaps),
	}
}

// tallyFlights measures distances on the stored points, as an outsider would.
func (r *Result) tallyFlights(workers int) {
	t := &r.Totals
	delays, counts := map[string]unit.Seconds{}, map[string]int{}
	t.ManoeuvreKinds = map[Kind]int{}
	for _, kind := range window.Kinds() {
		t.ManoeuvreKinds[Kind(kind)] = 0
	}
	for _, m := range r.Manoeuvres {
		if !m.Missed {
			delays[m.FlightID] += m.Delay
		}
		counts[m.FlightID]++
		t.ManoeuvreKinds[m.Kind]++
		t.MostManoeuvres = max(t.MostManoeuvres, counts[m.FlightID])
		if m.Needless {
			t.NeedlessManoeuvres++
		}
	}
	t.Manoeuvres, t.MovedFlights = len(r.Manoeuvres), len(delays)
	lengths, extras := make([]unit.NM, len(r.Flown)), make([]unit.NM, len(r.Flown))
	parallel.Each(workers, len(r.Flown), func(_, f int) {
		lengths[f] = r.Flown[f].Length()
		if _, moved := delays[r.Flown[f].ID]; moved {
			extras[f] = lengths[f] - r.Planned[f].Length()
		}
	})
	for f, flight := range r.Flown {
		t.Distance, t.FlightTime = t.Distance+lengths[f], t.FlightTime+flight.Period().Duration()
		t.Added, t.Net = t.Added+max(extras[f], 0), t.Net+extras[f]
		t.Delay, t.MaxDelay = t.Delay+max(delays[flight.ID], 0), max(t.MaxDelay, delays[flight.ID])
	}
}

func (r *Result) tallyClusters() {
	t := &r.Totals
	t.Clusters, t.ClusterSizes = len(r.Clusters), map[int]int{}
	for _, c := range r.Clusters {
		t.ClusterSizes[len(c.Flights)]++
		t.Evaluations += c.Evaluations
	}
}
