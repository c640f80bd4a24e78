package sim

import (
	"context"
	"slices"

	"atmsim/clustering"
	"atmsim/traffic/unit"
	"atmsim/window"
)

// fly steps the window through the day, and returns what was flown.
func (d *simulation) fly(ctx context.Context) (*window.Outcome, error) {
	whole := period(d.planned)
	minutes := func(t unit.Time) int { return int(min(max(t, whole.Start), whole.End).Sub(whole.Start) / unit.Minute) }
	for !d.settings.NoResolve && d.window.Advance() {
		if d.step(ctx); ctx.Err() != nil {
			return nil, ctx.Err()
		}
		if d.Progress != nil {
			d.Progress(minutes(d.window.Period().Start), minutes(whole.End)+1)
		}
	}
	return d.window.Flown(ctx)
}

// step decides one window: it detects, clusters and resolves.
func (d *simulation) step(ctx context.Context) {
	due, shown := d.window.Due()
	clusters := clustering.Group(due)
	d.Log.Info().Stringer("at", d.window.Period().Start).Int("aircraft", d.window.Aircraft()).Int("conflicts", shown).
		Int("due", len(due)).Int("clusters", len(clusters)).Msg("window")
	conflicts := make([][]window.Conflict, len(clusters))
	for i, cluster := range clusters {
		conflicts[i] = cluster.Conflicts
	}
	for i, decision := range d.window.Resolve(ctx, conflicts) {
		d.record(clusters[i], decision)
	}
}

func (d *simulation) record(cluster clustering.Cluster, decision window.Decision) {
	record := Cluster{
		ID: len(d.ledger.clusters) + 1, DecidedAt: d.window.Period().Start,
		Conflicts: len(cluster.Conflicts), Remaining: len(decision.Left), Evaluations: decision.Evaluations,
	}
	members := slices.Concat(cluster.Flights, decision.Moved)
	slices.Sort(members)
	for _, f := range slices.Compact(members) {
		record.Flights = append(record.Flights, d.planned[f].ID)
	}
	d.ledger.clusters = append(d.ledger.clusters, record)
	for _, failure := range decision.Left {
		d.ledger.fail(failure)
	}
	d.Log.Info().Stringer("at", record.DecidedAt).Int("cluster", record.ID).Strs("flights", record.Flights).
		Int("conflicts", record.Conflicts).Int("remaining", record.Remaining).Int("moves", len(decision.Moved)).
		Float64("evaluations", record.Evaluations).Msg("cluster")
}
