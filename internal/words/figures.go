package words

import "cmp"

// Figure names a figure of a run by its key in summary.json, with its unit.
func Figure(key string) string {
	return cmp.Or(map[string]string{
		"flights":                 "Flights",
		"planned_pairs":           "Conflicts planned",
		"residual_pairs":          "Conflicts left",
		"manoeuvres":              "Instructions",
		"moved_flights":           "Flights moved",
		"added_nm":                "Distance added by instructions (NM)",
		"added_fuel_kg":           "Fuel added by instructions (kg)",
		"overloaded_sector_hours": "Overloaded sector-hours",
		"excess_entries":          "Excess entries",
		"overloaded_clock_hours":  "Sectors' clock hours over capacity",
		"added_min":               "Flight time added by instructions (min)",
		"flown_nm":                "Distance flown (NM)",
		"flight_time_min":         "Flight time (min)",
		"fuel_kg":                 "Fuel burnt (kg)",
		"sector_hours":            "Open sector-hours",
		"atfm_delay_min":          "ATFM delay (min)",
		"atfm_delayed_flights":    "Flights with ATFM delay",
	}[key], Capital(Key(key)))
}
