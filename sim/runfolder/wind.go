package runfolder

import (
	"fmt"

	"github.com/paulmach/orb"

	"atmsim/traffic/unit"
)

// WindFigures are the summary's figures on the wind.
type WindFigures struct {
	// Wind is the air that the run flew in. It is nil for calm, standard air.
	Wind *MeanWind `json:"wind,omitempty"`
	// Reflown is nil unless the plan was flown again in other air.
	Reflown *Reflown `json:"reflown,omitempty"`
}

// MeanWind is the vector mean of the wind over all the time that is flown at and
// above the floor.
type MeanWind struct {
	Speed unit.Knots   `json:"mean_kt"`
	From  unit.Degrees `json:"from_deg"`
	// RegionSpeed and RegionFrom are the mean over the part of that time which is
	// flown in the region.
	RegionSpeed unit.Knots   `json:"region_mean_kt"`
	RegionFrom  unit.Degrees `json:"region_from_deg"`
	// Source is "auto", or the name of a file.
	Source string `json:"source"`
	// An estimate tells how far off its mean may be, at 95% confidence, and how
	// many flights it rests on.
	SpeedUncertainty unit.Knots   `json:"uncertainty_kt,omitempty"`
	FromUncertainty  unit.Degrees `json:"uncertainty_deg,omitempty"`
	Flights          int          `json:"fitted_flights,omitempty"`
}

// String tells of the wind and its source in one line.
func (m MeanWind) String() string {
	text := fmt.Sprintf("%.0f kt from %03.0f° on average", m.Speed, m.From)
	if m.Flights == 0 {
		text += ", by " + m.Source
	} else {
		text += fmt.Sprintf(" (± %.0f kt, ± %.0f°), estimated from %d flights", m.SpeedUncertainty, m.FromUncertainty, m.Flights)
	}
	if m.RegionSpeed != m.Speed || m.RegionFrom != m.From {
		text += fmt.Sprintf("; %.0f kt from %03.0f° in the region", m.RegionSpeed, m.RegionFrom)
	}
	return text
}

// Reflown is what other air did to the flights' times.
type Reflown struct {
	// Later and Earlier count the flights that end a second or more off their
	// plan. Lost and Gained sum their times, in minutes.
	Later      int     `json:"later_flights"`
	Earlier    int     `json:"earlier_flights"`
	Lost       float64 `json:"lost_min"`
	Gained     float64 `json:"gained_min"`
	MostLost   float64 `json:"max_lost_min"`
	MostGained float64 `json:"max_gained_min"`
	// PlanWind is the air that was taken out of the plan's speeds. It is nil if
	// they were taken as airspeeds.
	PlanWind *MeanWind `json:"plan_wind,omitempty"`
}

// WindSample is a row of wind.csv. The rows make a whole lattice, ordered by
// time, altitude, latitude and longitude.
type WindSample struct {
	Time unit.Time
	Pos  orb.Point
	Alt  unit.Feet
	// East and North tell where the wind blows to.
	East, North unit.Knots
	Temperature unit.Kelvin
}

// Wind is wind.csv.
var Wind = Table[WindSample]{
	Name: "wind.csv", Meaning: "A coarse picture of the air",
	columns: []column[WindSample]{
		instant("time", func(s *WindSample) *unit.Time { return &s.Time }),
		decimal("lat", 3, func(s *WindSample) *float64 { return &s.Pos[1] }),
		decimal("lon", 3, func(s *WindSample) *float64 { return &s.Pos[0] }),
		decimal("altitude_ft", 0, func(s *WindSample) *unit.Feet { return &s.Alt }),
		decimal("east_kt", 1, func(s *WindSample) *unit.Knots { return &s.East }),
		decimal("north_kt", 1, func(s *WindSample) *unit.Knots { return &s.North }),
		decimal("temperature_k", 1, func(s *WindSample) *unit.Kelvin { return &s.Temperature }),
	},
}
