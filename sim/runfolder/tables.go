package runfolder

import (
	"io"

	"atmsim/sim"
	"atmsim/traffic/unit"
)

// lossColumns are the columns that conflicts.csv and residuals.csv share.
func lossColumns[T any](of func(*T) *sim.Conflict) []column[T] {
	return []column[T]{
		text("flight_a", func(r *T) *string { return &of(r).A }),
		text("flight_b", func(r *T) *string { return &of(r).B }),
		instant("start", func(r *T) *unit.Time { return &of(r).Start }),
		instant("end", func(r *T) *unit.Time { return &of(r).End }),
		decimal("min_distance_nm", 4, func(r *T) *unit.NM { return &of(r).MinDistance }),
		instant("closest_at", func(r *T) *unit.Time { return &of(r).Closest }),
		decimal("lat", 5, func(r *T) *float64 { return &of(r).Pos[1] }),
		decimal("lon", 5, func(r *T) *float64 { return &of(r).Pos[0] }),
		decimal("altitude_ft", 0, func(r *T) *unit.Feet { return &of(r).Alt }),
		decimal("vertical_ft", 0, func(r *T) *unit.Feet { return &of(r).Vertical }),
		text("geometry", func(r *T) *sim.Geometry { return &of(r).Geometry }),
	}
}

func asPlanned(c *sim.Conflict) *sim.Conflict { return c }
func asFlown(r *sim.Residual) *sim.Conflict   { return &r.Conflict }

func conflictColumns() []column[sim.Conflict] {
	return lossColumns(asPlanned)
}

func residualColumns() []column[sim.Residual] {
	return append(lossColumns(asFlown),
		text("cause", func(r *sim.Residual) *sim.Cause { return &r.Cause }),
		flag("induced", func(r *sim.Residual) *bool { return &r.Induced }))
}

// A run that was stored without an outcome reads as having none.
func laterConflictColumns() []later[sim.Conflict] {
	return append(encounterColumns(asPlanned),
		later[sim.Conflict]{text("outcome", func(c *sim.Conflict) *sim.Outcome { return &c.Outcome }), ""},
		later[sim.Conflict]{text("instructions", func(c *sim.Conflict) *sim.Rows { return &c.Instructions }), ""})
}

func laterResidualColumns() []later[sim.Residual] {
	return append(encounterColumns(asFlown),
		later[sim.Residual]{text("instructions", func(r *sim.Residual) *sim.Rows { return &r.Instructions }), ""})
}

func manoeuvreColumns() []column[sim.Manoeuvre] {
	type row = sim.Manoeuvre
	return []column[row]{
		text("flight_id", func(m *row) *string { return &m.FlightID }),
		instant("decided_at", func(m *row) *unit.Time { return &m.DecidedAt }),
		instant("start", func(m *row) *unit.Time { return &m.Start }),
		instant("end", func(m *row) *unit.Time { return &m.End }),
		decimal("u", 7, func(m *row) *float64 { return &m.U }),
		whole("cluster", func(m *row) *int { return &m.Cluster }),
		decimal("max_offset_nm", 4, func(m *row) *unit.NM { return &m.Offset }),
		decimal("extra_nm", 4, func(m *row) *unit.NM { return &m.Extra }),
		decimal("delay_s", 3, func(m *row) *unit.Seconds { return &m.Delay }),
		decimal("lat", 5, func(m *row) *float64 { return &m.Pos[1] }),
		decimal("lon", 5, func(m *row) *float64 { return &m.Pos[0] }),
		decimal("altitude_ft", 0, func(m *row) *unit.Feet { return &m.Alt }),
		flag("needless", func(m *row) *bool { return &m.Needless }),
	}
}

func instructionColumns() []later[sim.Manoeuvre] {
	type row = sim.Manoeuvre
	return []later[row]{
		{text("kind", func(m *row) *sim.Kind { return &m.Kind }), string(sim.Turn)},
		{text("text", func(m *row) *string { return &m.Text }), ""},
		{decimal("level_ft", 0, func(m *row) *unit.Feet { return &m.Level }), "0"},
		{decimal("mach", 2, func(m *row) *unit.Mach { return &m.Mach }), "0"},
	}
}

func clusterColumns() []column[sim.Cluster] {
	type row = sim.Cluster
	return []column[row]{
		whole("cluster", func(c *row) *int { return &c.ID }),
		instant("decided_at", func(c *row) *unit.Time { return &c.DecidedAt }),
		whole("conflicts", func(c *row) *int { return &c.Conflicts }),
		whole("remaining", func(c *row) *int { return &c.Remaining }),
		decimal("evaluations", 1, func(c *row) *float64 { return &c.Evaluations }),
		list("flights", func(c *row) *[]string { return &c.Flights }),
	}
}

// Tables returns, by file name, a writer for each table of a result.
func Tables(r *sim.Result) map[string]func(io.Writer) error {
	return map[string]func(io.Writer) error{
		ConflictsFile: func(w io.Writer) error {
			return writeTable(w, conflictColumns(), r.Conflicts, laterConflictColumns()...)
		},
		ResidualsFile: func(w io.Writer) error {
			return writeTable(w, residualColumns(), r.Residuals, laterResidualColumns()...)
		},
		CloseFile: func(w io.Writer) error {
			return writeTable(w, conflictColumns(), r.Close, encounterColumns(asPlanned)...)
		},
		ManoeuvresFile: func(w io.Writer) error {
			return writeTable(w, manoeuvreColumns(), r.Manoeuvres, instructionColumns()...)
		},
		ClustersFile: func(w io.Writer) error { return writeTable(w, clusterColumns(), r.Clusters) },
	}
}

// ReadConflicts reads a run's conflicts.csv.
func ReadConflicts(dir string) ([]sim.Conflict, error) {
	return readTable(dir, ConflictsFile, conflictColumns(), laterConflictColumns()...)
}

// ReadClose reads a run's close_pairs.csv. For a run with no margin, the error wraps fs.ErrNotExist.
func ReadClose(dir string) ([]sim.Conflict, error) {
	return readTable(dir, CloseFile, conflictColumns(), encounterColumns(asPlanned)...)
}

// ReadResiduals reads a run's residuals.csv.
func ReadResiduals(dir string) ([]sim.Residual, error) {
	return readTable(dir, ResidualsFile, residualColumns(), laterResidualColumns()...)
}

// ReadManoeuvres reads a run's manoeuvres.csv.
func ReadManoeuvres(dir string) ([]sim.Manoeuvre, error) {
	return readTable(dir, ManoeuvresFile, manoeuvreColumns(), instructionColumns()...)
}

// ReadClusters reads a run's clusters.csv.
func ReadClusters(dir string) ([]sim.Cluster, error) {
	return readTable(dir, ClustersFile, clusterColumns())
}
