package runfolder

import (
	"math"

	"atmsim/sim/costs"
	"atmsim/traffic/aircraft"
	"atmsim/traffic/unit"
)

// CostFigures are the summary's figures on fuel.
type CostFigures struct {
	Fuel unit.Kilograms `json:"fuel_kg"`
	// AddedFuel sums the extra fuel of the flights that burnt more, as added_nm
	// does for distance. NetFuel also counts those that burnt less.
	AddedFuel unit.Kilograms `json:"added_fuel_kg"`
	NetFuel   unit.Kilograms `json:"net_fuel_kg"`
	// Fleet is nil for a run of the first release, which worked out no fuel.
	Fleet *costs.Fleet `json:"fleet,omitempty"`
}

// NewCostFigures sums a day's flights as flight_costs.csv rounds them.
func NewCostFigures(day *costs.Day) CostFigures {
	var fuel, added, net float64 // in the file's last digit
	for _, f := range day.Flights {
		more := math.Round(float64(f.AddedFuel) * 100)
		fuel, added, net = fuel+math.Round(float64(f.Fuel)*100), added+max(more, 0), net+more
	}
	fleet := day.Fleet
	fleet.TooFast = unit.Percent(math.Round(float64(fleet.TooFast)*10) / 10)
	return CostFigures{unit.Kilograms(fuel / 100), unit.Kilograms(added / 100), unit.Kilograms(net / 100), &fleet}
}

// Costs is flight_costs.csv.
var Costs = Table[costs.Flight]{
	Name: "flight_costs.csv", Meaning: "Each flight's fuel and delay",
	columns: []column[costs.Flight]{
		text("flight_id", func(f *costs.Flight) *string { return &f.ID }),
		whole("manoeuvres", func(f *costs.Flight) *int { return &f.Manoeuvres }),
		decimal("added_nm", 4, func(f *costs.Flight) *unit.NM { return &f.Added }),
		decimal("delay_s", 3, func(f *costs.Flight) *unit.Seconds { return &f.Delay }),
		decimal("fuel_kg", 2, func(f *costs.Flight) *unit.Kilograms { return &f.Fuel }),
		decimal("added_fuel_kg", 2, func(f *costs.Flight) *unit.Kilograms { return &f.AddedFuel }),
		decimal("atfm_delay_s", 3, func(f *costs.Flight) *unit.Seconds { return &f.ATFMDelay }),
		text("aircraft_type", func(f *costs.Flight) *string { return &f.AircraftType }),
		text("flown_as", func(f *costs.Flight) *string { return &f.FlownAs }),
		text("match", func(f *costs.Flight) *aircraft.Match { return &f.Match }),
	},
}
