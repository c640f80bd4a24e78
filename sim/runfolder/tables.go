package runfolder

import (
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

// Residuals is residuals.csv.
var Residuals = Table[sim.Residual]{
	Name: "residuals.csv", Meaning: "Each one that was flown",
	columns: append(lossColumns(asFlown),
		text("cause", func(r *sim.Residual) *sim.Cause { return &r.Cause }),
		flag("induced", func(r *sim.Residual) *bool { return &r.Induced })),
	added: append(encounterColumns(asFlown),
		later[sim.Residual]{text("instructions", func(r *sim.Residual) *sim.Rows { return &r.Instructions }), ""}),
}

// Manoeuvres is manoeuvres.csv.
var Manoeuvres = Table[sim.Manoeuvre]{
	Name: "manoeuvres.csv", Meaning: "Each instruction, with its return to the plan",
	columns: []column[sim.Manoeuvre]{
		text("flight_id", func(m *sim.Manoeuvre) *string { return &m.FlightID }),
		instant("decided_at", func(m *sim.Manoeuvre) *unit.Time { return &m.DecidedAt }),
		instant("start", func(m *sim.Manoeuvre) *unit.Time { return &m.Start }),
		instant("end", func(m *sim.Manoeuvre) *unit.Time { return &m.End }),
		decimal("u", 7, func(m *sim.Manoeuvre) *float64 { return &m.U }),
		whole("cluster", func(m *sim.Manoeuvre) *int { return &m.Cluster }),
		decimal("max_offset_nm", 4, func(m *sim.Manoeuvre) *unit.NM { return &m.Offset }),
		decimal("extra_nm", 4, func(m *sim.Manoeuvre) *unit.NM { return &m.Extra }),
		decimal("delay_s", 3, func(m *sim.Manoeuvre) *unit.Seconds { return &m.Delay }),
		decimal("lat", 5, func(m *sim.Manoeuvre) *float64 { return &m.Pos[1] }),
		decimal("lon", 5, func(m *sim.Manoeuvre) *float64 { return &m.Pos[0] }),
		decimal("altitude_ft", 0, func(m *sim.Manoeuvre) *unit.Feet { return &m.Alt }),
		flag("needless", func(m *sim.Manoeuvre) *bool { return &m.Needless }),
	},
	added: []later[sim.Manoeuvre]{
		{text("kind", func(m *sim.Manoeuvre) *sim.Kind { return &m.Kind }), string(sim.Turn)},
		{text("text", func(m *sim.Manoeuvre) *string { return &m.Text }), ""},
		{decimal("level_ft", 0, func(m *sim.Manoeuvre) *unit.Feet { return &m.Level }), "0"},
		{decimal("mach", 2, func(m *sim.Manoeuvre) *unit.Mach { return &m.Mach }), "0"},
	},
}

// Clusters is clusters.csv.
var Clusters = Table[sim.Cluster]{
	Name: "clusters.csv", Meaning: "Each cluster of each window",
	columns: []column[sim.Cluster]{
		whole("cluster", func(c *sim.Cluster) *int { return &c.ID }),
		instant("decided_at", func(c *sim.Cluster) *unit.Time { return &c.DecidedAt }),
		whole("conflicts", func(c *sim.Cluster) *int { return &c.Conflicts }),
		whole("remaining", func(c *sim.Cluster) *int { return &c.Remaining }),
		decimal("evaluations", 1, func(c *sim.Cluster) *float64 { return &c.Evaluations }),
		list("flights", func(c *sim.Cluster) *[]string { return &c.Flights }),
	},
}

// Conflicts is conflicts.csv.
var Conflicts = Table[sim.Conflict]{
	Name: "conflicts.csv", Meaning: "Each loss of separation in the plan",
	columns: lossColumns(asPlanned),
	added: append(encounterColumns(asPlanned),
		later[sim.Conflict]{text("outcome", func(c *sim.Conflict) *sim.Outcome { return &c.Outcome }), ""},
		later[sim.Conflict]{text("instructions", func(c *sim.Conflict) *sim.Rows { return &c.Instructions }), ""}),
}

// ClosePairs is close_pairs.csv.
var ClosePairs = Table[sim.Conflict]{
	Name: "close_pairs.csv", Meaning: "With a margin: each stay inside it",
	columns: lossColumns(asPlanned),
	added:   encounterColumns(asPlanned),
}
