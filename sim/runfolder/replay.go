package runfolder

import (
	"atmsim/sim"
	"atmsim/sim/complexity"
	"atmsim/sim/flows"
	"atmsim/traffic/unit"
)

// ComplexityFigures are the complexity of the plan, over the whole region and day.
// They are nil for a run that was stored without them.
type ComplexityFigures struct {
	ComplexityScore *float64         `json:"complexity_score,omitempty"`
	Complexity      *ComplexityParts `json:"complexity,omitempty"`
}

// ComplexityParts make the score: the density times the sum of the three shares.
type ComplexityParts struct {
	Density    float64 `json:"density"`
	Vertical   float64 `json:"vertical"`
	Horizontal float64 `json:"horizontal"`
	Speed      float64 `json:"speed"`
}

// encounterColumns are those that every table of conflicts ends with.
func encounterColumns[T any](of func(*T) *sim.Conflict) []later[T] {
	all := []later[T]{{flag("in_gap", func(r *T) *bool { return &of(r).InGap }), "false"}}
	both := func(name string, field func(*sim.Party) *string) {
		all = append(all,
			later[T]{text(name+"_a", func(r *T) *string { return field(&of(r).First) }), ""},
			later[T]{text(name+"_b", func(r *T) *string { return field(&of(r).Second) }), ""})
	}
	both("callsign", func(p *sim.Party) *string { return &p.Callsign })
	both("origin", func(p *sim.Party) *string { return &p.Origin })
	both("destination", func(p *sim.Party) *string { return &p.Destination })
	both("aircraft_type", func(p *sim.Party) *string { return &p.AircraftType })
	both("flow", func(p *sim.Party) *string { return &p.Flow })
	return append(all, []later[T]{
		{decimal("track_a_deg", 0, func(r *T) *unit.Degrees { return &of(r).First.Track }), "NaN"},
		{decimal("track_b_deg", 0, func(r *T) *unit.Degrees { return &of(r).Second.Track }), "NaN"},
		{text("sector", func(r *T) *string { return &of(r).Sector }), ""},
		{decimal("separation_percent", 1, func(r *T) *unit.Percent { return &of(r).Kept }), "NaN"},
		{decimal("closure_kt", 0, func(r *T) *unit.Knots { return &of(r).Closure }), "NaN"},
		{decimal("closure_ft_min", 0, func(r *T) *unit.FeetPerMinute { return &of(r).VerticalClosure }), "NaN"},
		{flag("certain", func(r *T) *bool { return &of(r).Certain }), "true"},
	}...)
}

// Flows is flows.csv.
var Flows = Table[flows.Pair]{
	Name: "flows.csv", Meaning: "Each pair of flows that meet in the plan, and where they meet most",
	columns: []column[flows.Pair]{
		text("flow_a", func(p *flows.Pair) *string { return &p.A }),
		text("flow_b", func(p *flows.Pair) *string { return &p.B }),
		whole("conflicts", func(p *flows.Pair) *int { return &p.Conflicts }),
		whole("certain", func(p *flows.Pair) *int { return &p.Certain }),
		text("sector", func(p *flows.Pair) *string { return &p.Sector }),
		decimal("lat", 3, func(p *flows.Pair) *float64 { return &p.Pos[1] }),
		decimal("lon", 3, func(p *flows.Pair) *float64 { return &p.Pos[0] }),
		decimal("altitude_ft", 0, func(p *flows.Pair) *unit.Feet { return &p.Alt }),
		whole("within_30_nm", func(p *flows.Pair) *int { return &p.Near }),
		decimal("track_a_deg", 0, func(p *flows.Pair) *unit.Degrees { return &p.TrackA }),
		decimal("track_b_deg", 0, func(p *flows.Pair) *unit.Degrees { return &p.TrackB }),
	},
}

// Complexity is complexity.csv.
var Complexity = Table[complexity.Score]{
	Name: "complexity.csv", Meaning: "The plan's complexity, by sector and hour. An empty sector is the region, and an empty hour the day",
	columns: []column[complexity.Score]{
		text("sector", func(s *complexity.Score) *string { return &s.Sector }),
		emptyIfZero(instant("hour", func(s *complexity.Score) *unit.Time { return &s.Hour })),
		decimal("flight_hours", 3, func(s *complexity.Score) *float64 { return &s.FlightHours }),
		decimal("score", 3, func(s *complexity.Score) *float64 { return &s.Score }),
		decimal("density", 3, func(s *complexity.Score) *float64 { return &s.Density }),
		decimal("vertical", 3, func(s *complexity.Score) *float64 { return &s.Vertical }),
		decimal("horizontal", 3, func(s *complexity.Score) *float64 { return &s.Horizontal }),
		decimal("speed", 3, func(s *complexity.Score) *float64 { return &s.Speed }),
	},
}
