package sim

import (
	"context"
	"maps"
	"slices"

	"atmsim/internal/parallel"
	"atmsim/internal/sphere"
	"atmsim/traffic/recording"
	"atmsim/traffic/unit"
	"atmsim/window"
)

func (d *simulation) result(ctx context.Context, plan *planFindings, flown *window.Outcome) (*Result, error) {
	r := &Result{Planned: d.planned, Flown: flown.Flights, Undisturbed: flown.Undisturbed, Conflicts: plan.described, Clusters: d.ledger.clusters}
	r.Manoeuvres = slices.Grow(r.Manoeuvres, len(flown.Instructions))
	for _, in := range flown.Instructions {
		r.Manoeuvres = append(r.Manoeuvres, Manoeuvre{
			Kind: Kind(in.Kind), Text: in.Text, FlightID: d.planned[in.Flight].ID, DecidedAt: in.DecidedAt, Interval: in.Interval, Cluster: in.Cluster,
			U: in.U, Offset: in.Offset, Level: in.Level, Mach: in.Mach, Extra: in.Extra, Delay: in.Delay, Pos: in.From.Pos, Alt: in.From.Alt, Needless: in.Needless, Missed: in.Missed,
		})
	}
	plannedPairs, residualPairs := map[window.Pair]bool{}, map[window.Pair]bool{}
	for _, c := range plan.Conflicts {
		plannedPairs[c.Pair] = true
	}
	residuals := plan.described
	if flown != plan.Outcome {
		residuals = d.describeAll(flown.Conflicts, flown, plan.quality, d.Workers)
	}
	for i, c := range flown.Conflicts {
		left := Residual{Conflict: residuals[i], Cause: d.cause(c, flown), Induced: !plannedPairs[c.Pair]}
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
	}
	r.Close = d.describeAll(flown.Close, flown, plan.quality, d.Workers)
	r.Totals.Flights, r.Totals.Period = len(d.planned), period(d.planned)
	r.Totals.PlannedPairs, r.Totals.ResidualPairs, r.Totals.ClosePairs = len(plannedPairs), len(residualPairs), len(closePairs)
	r.Totals.Traffic, r.Totals.UncertainPairs = plan.quality, len(plannedPairs)-certainPairs(r.Conflicts)
	r.tallyFlights(plan.lengths, d.Workers)
	r.tallyClusters()
	r.Clearances, r.Work = d.clearances(flown.Clearances), workOf(flown.Work)
	return r, d.judge(ctx, r, plan.Outcome, flown)
}

// describeAll describes some conflicts of a day, each with its encounter.
func (d *simulation) describeAll(found []window.Conflict, day *window.Outcome, q recording.Quality, workers int) []Conflict {
	if len(found) == 0 {
		return nil
	}
	all := make([]Conflict, len(found))
	parallel.Each(workers, len(found), func(_, i int) {
		c := found[i]
		pair := [2]aircraftInLoss{{&day.Flights[c.A], &d.planned[c.A]}, {&day.Flights[c.B], &d.planned[c.B]}}
		all[i] = describe(c, day)
		all[i].Encounter = measureEncounter(&all[i], pair, q, d.settings)
	})
	return all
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
func (r *Result) tallyFlights(planned []unit.NM, workers int) {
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
	lengths, extras := slices.Clone(planned), make([]unit.NM, len(r.Flown))
	parallel.Each(workers, len(r.Flown), func(_, f int) {
		if !slices.Equal(r.Flown[f].Points, r.Planned[f].Points) {
			lengths[f] = r.Flown[f].Length()
		}
		if _, moved := delays[r.Flown[f].ID]; moved {
			extras[f] = lengths[f] - planned[f]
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
