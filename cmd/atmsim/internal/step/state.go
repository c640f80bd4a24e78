package step

import (
	"math"

	"atmsim/sim"
	"atmsim/traffic/unit"
)

// state is one line of output. Its lists are never null.
type state struct {
	Time unit.Time `json:"time"`
	Done bool      `json:"done"`
	// Error says why the line was not carried out.
	Error     string     `json:"error,omitempty"`
	Aircraft  []aircraft `json:"aircraft"`
	Conflicts []conflict `json:"conflicts"`
	Losses    []conflict `json:"losses"`
	Spoken    []spoken   `json:"spoken"`
	Refused   []refusal  `json:"refused"`
}

type aircraft struct {
	FlightID     string  `json:"flight_id"`
	Callsign     string  `json:"callsign"`
	AircraftType string  `json:"aircraft_type"`
	Lat          float64 `json:"lat"`
	Lon          float64 `json:"lon"`
	Alt          int     `json:"altitude_ft"`
	GroundSpeed  float64 `json:"ground_speed_kt"`
	Track        float64 `json:"track_deg"`
	Climb        int     `json:"climb_ft_min"`
	Position     string  `json:"position"`
	Yours        bool    `json:"yours"`
	NextPoint    int     `json:"next_point"`
	// These are null while the aircraft follows its plan.
	Heading *float64 `json:"cleared_heading_deg"`
	Level   *float64 `json:"cleared_level_ft"`
	Speed   *float64 `json:"cleared_speed"`
}

type conflict struct {
	A           string    `json:"flight_a"`
	B           string    `json:"flight_b"`
	Start       unit.Time `json:"start"`
	End         unit.Time `json:"end"`
	MinDistance float64   `json:"min_distance_nm"`
}

// spoken is a clearance of any controller.
type spoken struct {
	FlightID string            `json:"flight_id"`
	Position string            `json:"position"`
	Kind     sim.ClearanceKind `json:"kind"`
	Text     string            `json:"text"`
}

type refusal struct {
	// Index is the clearance's place in its line, from 0.
	Index    int               `json:"index"`
	FlightID string            `json:"flight_id"`
	Kind     sim.ClearanceKind `json:"kind"`
	Reason   string            `json:"reason"`
}

func stateOf(p sim.Picture) state {
	s := state{
		Time: p.Time, Done: p.Done, Aircraft: make([]aircraft, len(p.Aircraft)),
		Conflicts: conflictsOf(p.Conflicts), Losses: conflictsOf(p.Losses), Spoken: []spoken{}, Refused: []refusal{},
	}
	for _, c := range p.Clearances {
		s.Spoken = append(s.Spoken, spoken{c.FlightID, c.Position, c.Kind, c.Text})
	}
	for i, t := range p.Aircraft {
		s.Aircraft[i] = aircraft{
			FlightID: t.FlightID, Callsign: t.Callsign, AircraftType: t.AircraftType,
			Lat: rounded(t.Pos.Lat(), 1e5), Lon: rounded(t.Pos.Lon(), 1e5), Alt: int(rounded(t.Alt, 1)),
			GroundSpeed: rounded(t.GroundSpeed, 10), Track: math.Mod(rounded(t.Track, 10), 360), Climb: int(rounded(t.Climb, 1)),
			Position: t.Position, Yours: t.Yours, NextPoint: t.NextPoint,
			Heading: held(t.Heading), Level: held(t.Level), Speed: held(t.Speed),
		}
	}
	return s
}

func conflictsOf(pairs []sim.PairConflict) []conflict {
	all := make([]conflict, len(pairs))
	for i, c := range pairs {
		all[i] = conflict{c.A, c.B, c.Start, c.End, rounded(c.MinDistance, 1e3)}
	}
	return all
}

// rounded rounds to so many parts of a unit.
func rounded[T ~float64](value T, parts float64) float64 {
	return math.Round(float64(value)*parts) / parts
}

func held[T ~float64](value T) *float64 {
	if value == 0 {
		return nil
	}
	return new(float64(value))
}
