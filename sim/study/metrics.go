package study

import (
	"atmsim/sim"
	"atmsim/sim/sectors"
	"atmsim/sim/study/results"
	"atmsim/traffic/unit"
)

func headline(key, label, unit string) results.Metric {
	return results.Metric{Key: key, Label: label, Unit: unit, Headline: true}
}

func detail(key, label, unit string) results.Metric {
	return results.Metric{Key: key, Label: label, Unit: unit}
}

var (
	byEntries      = byClockHour(entries)
	byConflicts    = byClockHour(conflicts)
	byResiduals    = byClockHour(residuals)
	byInstructions = byClockHour(manoeuvres)
	byClockUse     = byClockHour(capacityUsed)
	byOccupancy    = byClockHour(func(l sectors.Load) float64 { return float64(l.PeakOccupancy) })
	byWorkload     = byClockHour(func(l sectors.Load) float64 { return float64(l.Workload) })
)

// byNothing is for a figure of the whole airspace, which no sector is to blame for.
func byNothing(*evidence) []ranked { return nil }

// metrics are in the order of the columns of runs.csv, so a new one goes last.
// Their keys are those of a run's summary.json wherever it has the figure.
var metrics = []metric{
	{Metric: headline("flights", "Flights", ""), where: byEntries,
		description: "All that were read and kept, in the region or not",
		of:          func(e *evidence) float64 { return float64(e.Flights) }},
	{Metric: headline("planned_pairs", "Conflicts planned", ""), where: byConflicts,
		description: "Pairs of flights in conflict in the plan",
		of:          func(e *evidence) float64 { return float64(e.PlannedPairs) }},
	{Metric: headline("residual_pairs", "Conflicts left", ""), where: byResiduals,
		description: "Pairs of flights in conflict as flown",
		of:          func(e *evidence) float64 { return float64(e.ResidualPairs) }},
	{Metric: detail("residuals_per_1000_flights", "Conflicts left a thousand flights", ""), where: byResiduals,
		description: "Conflicts left, for each thousand flights",
		of:          func(e *evidence) float64 { return 1000 * ratio(e.ResidualPairs, e.Flights) }},
	{Metric: detail("induced_pairs", "Conflicts left that were not planned", ""), where: byResiduals,
		description: "Conflicts left that the plan did not have",
		of:          func(e *evidence) float64 { return float64(e.InducedPairs) }},
	{Metric: detail("clusters", "Clusters", ""), where: byConflicts,
		description: "Sets of aircraft that were resolved together",
		of:          func(e *evidence) float64 { return float64(e.Clusters) }},
	{Metric: detail("mean_cluster_size", "Mean cluster size", "aircraft"), where: byConflicts,
		description: "The mean number of aircraft in a cluster", of: meanClusterSize},
	{Metric: detail("largest_cluster", "Largest cluster", "aircraft"), where: byConflicts,
		description: "The most aircraft in one cluster", of: largestCluster},
	{Metric: headline("moved_flights", "Flights moved", ""), where: byInstructions,
		description: "Flights that had an instruction",
		of:          func(e *evidence) float64 { return float64(e.MovedFlights) }},
	{Metric: detail("moved_percent", "Share of flights moved", "%"), where: byInstructions,
		description: "The share of all flights that had an instruction",
		of:          func(e *evidence) float64 { return 100 * ratio(e.MovedFlights, e.Flights) }},
	{Metric: headline("manoeuvres", "Instructions", ""), where: byInstructions,
		description: "Instructions of all kinds",
		of:          func(e *evidence) float64 { return float64(e.Manoeuvres) }},
	{Metric: headline("needless_manoeuvres", "Needless instructions", ""), where: byInstructions,
		description: "Instructions that, in hindsight, no conflict needed",
		of:          func(e *evidence) float64 { return float64(e.NeedlessManoeuvres) }},
	{Metric: headline("added_nm", "Distance added", "NM"), where: byInstructions,
		description: "What instructions added to the flights that got longer",
		of:          func(e *evidence) float64 { return float64(e.Added) }},
	{Metric: detail("net_nm", "Net distance of instructions", "NM"), where: byInstructions, signed: true,
		description: "What instructions changed over all flights, as a bend can cut a corner",
		of:          func(e *evidence) float64 { return float64(e.Net) }},
	{Metric: detail("delay_s", "Flight time added", "s"), where: byInstructions,
		description: "What instructions added to the flights that got later",
		of:          func(e *evidence) float64 { return float64(e.Delay) }},
	{Metric: detail("max_delay_s", "Most time added to a flight", "s"), where: byInstructions,
		description: "The most that instructions added to one flight",
		of:          func(e *evidence) float64 { return float64(e.MaxDelay) }},
	{Metric: headline("added_fuel_kg", "Fuel added", "kg"), where: byInstructions,
		description: "What instructions added to the flights that burnt more",
		of:          func(e *evidence) float64 { return e.burnt(e.AddedFuel, e.Added) }},
	{Metric: detail("added_co2_kg", "CO₂ added", "kg"), where: byInstructions,
		description: "The CO₂ of the fuel added",
		of:          func(e *evidence) float64 { return e.burnt(e.AddedFuel, e.Added) * float64(e.fuel.CO2) }},
	{Metric: headline("flown_nm", "Distance flown", "NM"), where: byEntries,
		description: "The length of the whole flights, as flown",
		of:          func(e *evidence) float64 { return float64(e.Distance) }},
	{Metric: detail("flight_time_h", "Flight time", "h"), where: byEntries,
		description: "The duration of the whole flights, as flown",
		of:          func(e *evidence) float64 { return float64(e.FlightTime / unit.Hour) }},
	{Metric: headline("fuel_t", "Fuel burnt", "t"), where: byEntries,
		description: "The fuel of the whole flights, as flown",
		of:          func(e *evidence) float64 { return e.burnt(e.Fuel, e.Distance) / 1000 }},
	{Metric: detail("co2_t", "CO₂ emitted", "t"), where: byEntries,
		description: "The CO₂ of the fuel burnt",
		of:          func(e *evidence) float64 { return e.burnt(e.Fuel, e.Distance) * float64(e.fuel.CO2) / 1000 }},
	{Metric: detail("peak_entries", "Peak sector entries by clock hour", "per hour"), where: byEntries,
		description: "The most entries to one sector in a clock hour, as flown"},
	{Metric: detail("peak_occupancy", "Peak sector occupancy", "aircraft"), where: byOccupancy,
		description: "The most aircraft in one sector in a minute"},
	{Metric: headline("peak_workload_percent", "Peak sector workload", "%"), where: byWorkload, tasks: always,
		description: "The highest workload of one sector in a clock hour, from assumed task times"},
	{Metric: headline("peak_capacity_used_percent", "Peak use of declared capacity", "%"), where: byUse, needs: needsCapacities, tasks: withWorkloadLimit,
		description: "The largest share taken of any declared capacity, with entries counted in stepped hours"},
	{Metric: headline("overloaded_sector_hours", "Overloaded sector-hours", ""), where: byUse, needs: needsCapacities, tasks: withWorkloadLimit,
		description: "Hours over capacity in entries, as a run counts them, and clock hours over another limit only", of: overloadedHours},
	{Metric: detail("overloaded_clock_hours", "Sectors' clock hours over capacity", ""), where: byClockUse, needs: needsCapacities, tasks: withWorkloadLimit,
		description: "The rows of sectors.csv that are over any declared capacity", of: overloadedClockHours},
	{Metric: headline("excess_entries", "Excess entries", ""), where: byExcess, needs: needsCapacities,
		description: "Entries over capacity in the open sectors, after any regulation",
		of:          func(e *evidence) float64 { return orNaN(e.ExcessEntries) }},
	{Metric: detail("demand_excess_entries", "Excess entries before regulation", ""), where: byExcess, needs: needsRegulation,
		description: "Entries over capacity in the open sectors, before any regulation", of: demandExcess},
	{Metric: headline("sector_hours", "Open sector-hours", ""), where: byNothing, needs: needsSectors,
		description: "The time for which positions are open",
		of:          func(e *evidence) float64 { return orNaN(e.SectorHours) }},
	{Metric: headline("atfm_delay_per_flight_min", "ATFM delay a flight", "min"), where: byDelay, needs: needsRegulation,
		description: "ATFM delay over the flights that enter a sector",
		of:          func(e *evidence) float64 { return e.regulation().PerFlight }},
	{Metric: headline("atfm_delay_min", "ATFM delay", "min"), where: byDelay, needs: needsRegulation,
		description: "The day's whole ATFM delay",
		of:          func(e *evidence) float64 { return float64(e.ATFMDelay) }},
	{Metric: detail("atfm_delayed_flights", "Flights with ATFM delay", ""), where: byDelay, needs: needsRegulation,
		description: "Flights that wait on the ground",
		of:          func(e *evidence) float64 { return float64(e.ATFMDelayedFlights) }},
	{Metric: detail("atfm_delayed_over_15_min", "Flights with ATFM delay over 15 min", ""), where: byDelay, needs: needsRegulation,
		description: "Flights that wait on the ground for over 15 minutes",
		of:          func(e *evidence) float64 { return float64(e.regulation().Over15) }},
	{Metric: detail("atfm_longest_delay_min", "Longest ATFM delay", "min"), where: byDelay, needs: needsRegulation,
		description: "The longest wait on the ground",
		of:          func(e *evidence) float64 { return float64(e.regulation().Longest) }},
	{Metric: detail("unmet_limits", "Limits that regulation could not meet", ""), where: byUse, needs: needsRegulation,
		description: "Stepped hours and steps still over their limit, whose delay is not counted",
		of:          func(e *evidence) float64 { return float64(e.regulation().Unmet) }},
	{Metric: headline("route_extension_percent", "Route extension (KEA)", "%"), where: byNothing, signed: true,
		description: "How much longer flights are in the region than the progress they make there, as flown",
		of:          func(e *evidence) float64 { return orNaN(e.RouteExtension) }},
	{Metric: detail("planned_route_extension_percent", "Route extension (KEA) of the plan", "%"), where: byNothing, signed: true,
		description: "Route extension before any instruction",
		of:          func(e *evidence) float64 { return orNaN(e.PlannedRouteExtension) }},
	{Metric: detail("turn_manoeuvres", "Turns", ""), where: byInstructions,
		description: "Instructions to turn",
		of:          func(e *evidence) float64 { return float64(e.ManoeuvreKinds[sim.Turn]) }},
	{Metric: detail("level_manoeuvres", "Level changes", ""), where: byInstructions,
		description: "Instructions to change level",
		of:          func(e *evidence) float64 { return float64(e.ManoeuvreKinds[sim.Level]) }},
	{Metric: detail("speed_manoeuvres", "Speed changes", ""), where: byInstructions,
		description: "Instructions to change speed",
		of:          func(e *evidence) float64 { return float64(e.ManoeuvreKinds[sim.Speed]) }},
	{Metric: detail("most_manoeuvres", "Most instructions to one flight", ""), where: byInstructions,
		description: "The instructions of the flight that had most",
		of:          func(e *evidence) float64 { return float64(e.MostManoeuvres) }},
	{Metric: detail("close_pairs", "Pairs inside the margin", ""), where: byResiduals,
		description: "Pairs that flew inside a margin, conflicts left included",
		of:          func(e *evidence) float64 { return float64(e.ClosePairs) }},
	{Metric: detail("net_fuel_kg", "Net fuel of instructions", "kg"), where: byInstructions, signed: true,
		description: "What instructions changed over all flights, as some burn less",
		of:          func(e *evidence) float64 { return e.burnt(e.NetFuel, e.Net) }},
}
