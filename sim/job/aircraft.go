package job

import (
	"context"
	"os"
	"path/filepath"
	"strings"

	"atmsim/sim/costs"
	"atmsim/sim/runfolder"
	"atmsim/traffic"
	"atmsim/traffic/aircraft"
)

// Aircraft names the table of aircraft performance. A source with no name is not given.
type Aircraft struct {
	// Table is read before the built-in table.
	Table traffic.Source `json:"table,omitzero"`
	// Synonyms is the list of synonyms that the user named. Without one, Beside is used: the list that lies beside
	// the table, if any.
	Synonyms traffic.Source `json:"synonyms,omitzero"`
	Beside   traffic.Source `json:"synonyms_beside,omitzero"`
}

// lookBeside finds the list of synonyms that pycontrails keeps beside its
// table, under the same date. The job then names it, so that it is digested and
// travels like any other file.
func (a *Aircraft) lookBeside() {
	a.Beside = traffic.Source{}
	folder, name := filepath.Split(a.Table.Path)
	if date, ok := strings.CutPrefix(name, "ps-aircraft-params"); ok {
		name = "ps-synonym-list" + date
		if _, err := os.Stat(filepath.Join(folder, name)); err == nil {
			a.Beside = traffic.Source{Name: name, Path: filepath.Join(folder, name)}
		}
	}
}

func (a *Aircraft) synonyms() *traffic.Source {
	if a.Synonyms.Name != "" {
		return &a.Synonyms
	}
	return &a.Beside
}

// load reads the table of aircraft and its synonyms. With an error, it returns the name of the setting to blame.
func (a *Aircraft) load(ctx context.Context) (table *aircraft.Table, warnings []string, option string, err error) {
	table = aircraft.Builtin()
	if a.Table.Name != "" {
		if table, warnings, err = aircraft.ReadTable(ctx, a.Table); err != nil {
			return nil, nil, "aircraft", err
		}
	}
	var more []string
	if list := a.synonyms(); list.Name != "" {
		table, more, err = table.WithSynonyms(ctx, *list)
	}
	return table, append(warnings, more...), "aircraft-synonyms", err
}

func (a *Aircraft) checkFiles() error {
	_, _, option, err := a.load(context.Background())
	return unusable(option, err)
}

func (r *run) loadAircraft(ctx context.Context) error {
	table, warnings, _, err := r.spec.Aircraft.load(ctx)
	r.aircraft = table
	r.warn(warnings...)
	return err
}

func (r *run) storeCosts(ctx context.Context) error {
	day, err := costs.Count(ctx, r.result, costs.Options{Aircraft: r.aircraft, Air: r.air, ATFMDelays: r.atfmDelays, Workers: r.Workers})
	if err != nil {
		return err
	}
	r.summary.CostFigures, r.costs = runfolder.NewCostFigures(day), day.Flights
	return put(r, runfolder.Costs, day.Flights)
}
