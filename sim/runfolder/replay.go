package runfolder

import (
	"io"

	"atmsim/sim"
	"atmsim/sim/complexity"
	"atmsim/sim/flows"
	"atmsim/traffic/unit"
)

// The files that say what mattered in a day.
const (
	FlowsFile      = "flows.csv"
	ComplexityFile = "complexity.csv"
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

func flowColumns() []column[flows.Pair] {
	type row = flows.Pair
	return []column[row]{
		text("flow_a", func(p *row) *string { return &p.A }),
		text("flow_b", func(p *row) *string { return &p.B }),
		whole("conflicts", func(p *row) *int { return &p.Conflicts }),
		whole("certain", func(p *row) *int { return &p.Certain }),
		text("sector", func(p *row) *string { return &p.Sector }),
		decimal("lat", 3, func(p *row) *float64 { return &p.Pos[1] }),
		decimal("lon", 3, func(p *row) *float64 { return &p.Pos[0] }),
		decimal("altitude_ft", 0, func(p *row) *unit.Feet { return &p.Alt }),
		whole("within_30_nm", func(p *row) *int { return &p.Near }),
		decimal("track_a_deg", 0, func(p *row) *unit.Degrees { return &p.TrackA }),
		decimal("track_b_deg", 0, func(p *row) *unit.Degrees { return &p.TrackB }),
	}
}

func complexityColumns() []column[complexity.Score] {
	type row = complexity.Score
	hour := instant("hour", func(s *row) *unit.Time { return &s.Hour })
	return []column[row]{
		text("sector", func(s *row) *string { return &s.Sector }),
		{hour.name, // empty for the whole day
			func(s *row) string {
				if s.Hour == 0 {
					return ""
				}
				return hour.format(s)
			},
			func(s *row, cell string) error {
				if cell == "" {
					return nil
				}
				return hour.parse(s, cell)
			}},
		decimal("flight_hours", 3, func(s *row) *float64 { return &s.FlightHours }),
		decimal("score", 3, func(s *row) *float64 { return &s.Score }),
		decimal("density", 3, func(s *row) *float64 { return &s.Density }),
		decimal("vertical", 3, func(s *row) *float64 { return &s.Vertical }),
		decimal("horizontal", 3, func(s *row) *float64 { return &s.Horizontal }),
		decimal("speed", 3, func(s *row) *float64 { return &s.Speed }),
	}
}

// WriteFlows writes flows.csv.
func WriteFlows(w io.Writer, pairs []flows.Pair) error { return writeTable(w, flowColumns(), pairs) }

// ReadFlows reads a run's flows.csv. For a run stored without it, the error wraps fs.ErrNotExist.
func ReadFlows(dir string) ([]flows.Pair, error) { return readTable(dir, FlowsFile, flowColumns()) }

// WriteComplexity writes complexity.csv.
func WriteComplexity(w io.Writer, scores []complexity.Score) error {
	return writeTable(w, complexityColumns(), scores)
}

// ReadComplexity reads a run's complexity.csv. For a run stored without it, the error wraps fs.ErrNotExist.
func ReadComplexity(dir string) ([]complexity.Score, error) {
	return readTable(dir, ComplexityFile, complexityColumns())
}
