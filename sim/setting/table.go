package setting

import (
	"slices"
	"sync"

	"atmsim/resolver/solvers"
	"atmsim/scenarios"
)

// Durations are stored in seconds.
const (
	minute = 60
	hour   = 60 * minute
)

// Presets returns the presets, the default first. docs/errors.md gives the origin of each value.
func Presets() []Preset {
	return []Preset{
		{Name: "paper"},
		{"operational", []Value{
			{"manoeuvres", "turn,level,speed"}, {"margin", "1"}, {"time-margin", "10s"},
			{"speed-error", "2"}, {"wind-error", "5.5"}, {"departure-error", "5m"}, {"response", "20s"},
		}},
		{"realistic", []Value{
			{"controller", "voice"}, {"manoeuvres", "turn,level,speed"}, {"margin", "2"}, {"window", "12m"}, {"step", "1m"}, {"lead", "30s"},
			{"speed-error", "2"}, {"wind-error", "5.5"}, {"departure-error", "5m"}, {"response", "20s"},
			{"speed-drift", "10"}, {"radar-error", "0.19"}, {"missed", "1.5"},
		}},
	}
}

// all is the table. To add a setting, give job.Spec or sim.Settings the field
// that the code reads, and describe it here.
var all = sync.OnceValue(func() []Setting {
	return slices.Concat(
		topic("", []Setting{
			{Name: "traffic", Key: "traffic", Label: "Traffic", Form: "FILE", List: true, Unset: "the built-in day",
				Meaning: "the files of the day"},
		}),

		topic("Region", airspace("region", "region", "the region", Setting{
			Label: "Region", Main: true, Unset: "everywhere, or france for the built-in day",
			Meaning: "where conflicts count: france or an airspace file"})),

		topic("Simulation", []Setting{
			{Name: "preset", Label: "Preset", Choices: presetNames(), Main: true,
				Meaning: "paper is the published method, operational adds errors and margins, and realistic a controller who speaks. Any other flag wins over it"},
			{Name: "separation", Key: "settings.separation_nm", Label: "Lateral minimum", Form: NM, Limits: from(0.1, 100),
				Meaning: "lateral separation minimum"},
			{Name: "vertical", Key: "settings.vertical_ft", Label: "Vertical minimum", Form: Feet, Limits: above(0, 1e5),
				Meaning: "vertical separation minimum"},
			{Name: "tolerance", Key: "settings.tolerance_ft", Label: "Level-keeping tolerance", Form: Feet, Limits: from(0, 1e5),
				Meaning: "level-keeping tolerance, taken off the vertical minimum"},
			{Name: "floor", Key: "settings.floor_ft", Label: "Floor", Form: Level, Limits: from(0, 99900),
				Meaning: "flight level under which conflicts do not count"},
			{Name: "window", Key: "settings.window_s", Label: "Window", Form: Duration, Limits: above(0, 3*hour),
				Meaning: "how far ahead each decision sees"},
			{Name: "step", Key: "settings.step_s", Label: "Time between decisions", Form: Duration, Limits: from(10, hour),
				Meaning: "time between decisions"},
			{Name: "lead", Key: "settings.lead_s", Label: "Least notice of an instruction", Form: Duration, Limits: from(0, hour),
				Meaning: "least time from a decision to its manoeuvre"},
			{Name: "seed", Key: "settings.seed", Label: "Seed", Form: "N",
				Meaning: "seed of every random draw, the built-in day included"},
			{Name: "no-resolve", Key: "settings.no_resolve", Label: "Resolution switched off", Main: true,
				Meaning: "only detect conflicts"},
		}),

		topic("Manoeuvre", []Setting{
			{Name: "controller", Key: "settings.controller", Label: "Controller", Choices: []string{"automatic", "voice"},
				Meaning: "with voice, aircraft fly only what a controller says, and calls take turns on each position's frequency"},
			{Name: "manoeuvres", Key: "settings.manoeuvres", Label: "Kinds of instruction", Form: "KINDS", List: true,
				Meaning: "kinds of manoeuvre allowed, of turn,level,speed"},
			{Name: "margin", Key: "settings.margin_nm", Label: "Margin in distance", Form: NM, Limits: from(0, 20),
				Meaning: "room that manoeuvres keep beyond the lateral minimum", Clause: "{}"},
			{Name: "time-margin", Key: "settings.time_margin_s", Label: "Margin in time", Form: Duration, Limits: from(0, 5*minute),
				Meaning: "keep the minima when each flight is up to this early or late", Clause: "{}"},
			{Name: "method", Key: "settings.method", Label: "Method", Choices: []string{"published", "priced"}, Unset: "published for turns alone, else priced",
				Meaning: "choose manoeuvres by distance, as published, or by the three prices. Giving any price selects priced"},
			{Name: "cost-fuel", Key: "settings.weights.fuel_kg", Label: "Price of a kilogram of fuel", Form: Price, Limits: from(0, 1e6), Implies: Value{"method", "priced"},
				Meaning: "price of a kilogram of fuel, in choosing a manoeuvre"},
			{Name: "cost-delay", Key: "settings.weights.delay_min", Label: "Price of a minute of flight", Form: Price, Limits: from(0, 1e6), Implies: Value{"method", "priced"},
				Meaning: "price of a minute of delay"},
			{Name: "cost-instruction", Key: "settings.weights.instruction", Label: "Price of an instruction", Form: Price, Limits: from(0, 1e6), Implies: Value{"method", "priced"},
				Meaning: "price of an instruction"},
			{Name: "lambda", Key: "settings.lambda", Label: "Reach of a turn (λ)", Form: Number, Limits: above(0, 1),
				Meaning: "how far aside a turn's middle control point can go, as a share of its length"},
			{Name: "solver", Key: "settings.solver", Label: "Solver", Choices: solvers.Names(),
				Meaning: "the solver of turns"},
		}),

		topic("Error", []Setting{
			{Name: "speed-error", Key: "settings.speed_error_percent", Label: "Speed error", Form: Percent, Limits: from(0, 20),
				Meaning: "how far real speeds and climb rates may be off the plan's", Clause: "speeds are up to {} off"},
			{Name: "wind-error", Key: "settings.wind_error_kt", Label: "Wind error", Form: Knots, Limits: from(0, 50),
				Meaning: "RMS of a smooth random wind that predictions do not know", Clause: "the wind is about {} off"},
			{Name: "departure-error", Key: "settings.departure_error_s", Label: "Take-off error", Form: Duration, Limits: from(0, 3*hour),
				Meaning: "how early or late a flight may take off", Clause: "take-offs are up to {} early or late"},
			{Name: "response", Key: "settings.response_s", Label: "Pilots' response time", Form: Duration, Limits: from(0, 5*minute),
				Meaning: "how late a pilot may start a manoeuvre", Clause: "pilots take up to {} to respond"},
			{Name: "speed-drift", Key: "settings.speed_drift_kt", Label: "Drift of speed in 10 minutes", Form: Knots, Limits: from(0, 30),
				Meaning: "standard deviation of a ground speed's change over 10 minutes; climb rates wander with it", Clause: "speeds drift by about {} in 10 min"},
			{Name: "radar-error", Key: "settings.radar_error_nm", Label: "Radar error", Form: NM, Limits: from(0, 2),
				Meaning: "RMS error of the positions that a radar reports every 8 s", Clause: "the radar is about {} off"},
			{Name: "missed", Key: "settings.missed_percent", Label: "Instructions missed", Form: Percent, Limits: from(0, 100),
				Meaning: "share of instructions that are read back and not flown", Clause: "{} of instructions are not flown"},
		}),

		topic("What-if", []Setting{
			{Name: "growth", Key: "what_if.growth", Label: "Traffic growth", Form: Factor, Limits: from(0, scenarios.MaxGrowth), Main: true,
				Meaning: "multiply the flights: 1.4 adds 40%"},
			{Name: "growth-airport", Key: "what_if.growth_flow.airports", Label: "Growth at airports", Form: "CODES", List: true,
				Meaning: "grow only flights from or to these airports, such as LFPG,LFPO or EG*"},
			{Name: "growth-origin", Key: "what_if.growth_flow.origins", Label: "Growth from", Form: "CODES", List: true,
				Meaning: "grow only flights from these airports"},
			{Name: "growth-destination", Key: "what_if.growth_flow.destinations", Label: "Growth to", Form: "CODES", List: true,
				Meaning: "grow only flights to these airports"},
			{Name: "growth-type", Key: "what_if.growth_flow.types", Label: "Growth of types", Form: "CODES", List: true,
				Meaning: "grow only these aircraft types, such as A32*,B738"},
			{Name: "growth-hours", Key: "what_if.growth_flow.hours", Label: "Growth in the hours", Form: "HOURS", List: true,
				Meaning: "grow only flights that start in these hours UTC, such as 06:00-09:30"},
			{Name: "scatter", Key: "what_if.scatter_s", Label: "Random shift of flights", Form: Duration, Limits: from(0, 3*hour),
				Meaning: "shift each flight at random, by up to this either way"},
			{Name: "direct", Key: "what_if.direct", Label: "Direct routes",
				Meaning: "fly straight from entering the region to leaving it"},
		}, airspace("close", "what_if.close", "the closure", Setting{
			Label: "Closed airspace", Main: true,
			Meaning: "airspace that flights must go round",
		}), []Setting{
			{Name: "close-hours", Key: "what_if.close_hours", Label: "Hours of closure", Form: "HOURS", List: true, Unset: "all day",
				Meaning: "when it is closed, in UTC, such as 10:00-14:00"},
			{Name: "close-margin", Key: "what_if.close_margin_nm", Label: "Distance kept from a closure", Form: NM, Limits: from(0, 50), Needs: "close",
				Meaning: "distance that routes keep from it"},
		}),

		topic("Sector", airspace("sectors", "sectors.areas", "the sectors", Setting{
			Label: "Sectors", Main: true, Unset: "a grid",
			Meaning: "airspace file of the sectors",
		}), []Setting{
			{Name: "grid", Key: "sectors.grid_degrees", Label: "Grid cell, where there are no sectors", Form: Degrees,
				Meaning: "size of the cells that stand in for sectors"},
			{Name: "capacities", Key: "sectors.capacities", Label: "Capacities", Form: "FILE", Main: true,
				Meaning: "table of the sectors' declared capacities"},
			{Name: "sector-capacity", Key: "sectors.sector_capacity", Label: "Entries an hour, for a sector with no capacity of its own", Form: Number, Limits: optional(1),
				Meaning: "entries an hour for every sector that has no capacity of its own"},
			{Name: "groups", Key: "sectors.groups", Label: "Sector groups", Form: "FILE", Main: true,
				Meaning: "groups that sectors can form: a table of group and sector, or a NEST .spc"},
			{Name: "opening", Key: "sectors.opening.files", OtherKeys: []string{"sectors.opening.auto"}, Label: "Opening scheme", Form: "auto|FILE", Unset: "every sector open alone", Main: true,
				Meaning: "search for the best opening scheme, or follow an opening.csv or a NEST .cos"},
			{Name: "configurations", Key: "sectors.opening.configurations", Label: "Configurations", Form: "FILE", Unset: "the one beside it",
				Meaning: "the NEST .cfg of a .cos"},
			{Name: "positions", Key: "sectors.opening.positions", OtherKeys: []string{"sectors.opening.roster"}, Label: "Most positions", Form: "N|FILE", Limits: optional(1), Unset: "any number",
				Meaning: "the most sectors and groups open at once, or a roster of start, end and positions"},
			{Name: "min-open", Key: "sectors.opening.min_open_s", Label: "Least time in one configuration", Form: Duration, Limits: from(0, 24*hour), Needs: "opening",
				Meaning: "the least time for which --opening auto keeps a configuration"},
			{Name: "regulate", Key: "sectors.regulation.method", Label: "Regulation", Choices: []string{"fpfs", "least-delay", "least-cost", "none"}, Main: true,
				Spelt:   map[string]string{"fpfs": "first planned, first served", "least-delay": "least delay", "least-cost": "least cost"},
				Meaning: "make the traffic fit the capacities: first planned first served, with the least delay, or at the least cost with level caps and reroutes"},
			{Name: "measures", Key: "sectors.regulation.measures", Label: "Flow measures allowed", Form: "KINDS", List: true, Needs: "regulate",
				Meaning: "what least-cost may use, of delay,level,route"},
			{Name: "restrictions", Key: "sectors.restrictions", Label: "Restrictions", Form: "FILE",
				Meaning: "a table of level caps and reroutes by flow, applied before any regulation"},
			{Name: "prices", Key: "sectors.prices", Label: "Prices in euros", Form: "PRICES", List: true,
				Meaning: "euros for a minute, a kilogram of fuel, a tonne of CO2, a position's hour and a moved flight"},
			{Name: "max-delay", Key: "sectors.regulation.max_delay_s", Label: "Longest ATFM delay allowed", Form: Duration, Limits: from(0, 24*hour), Needs: "regulate",
				Meaning: "the longest delay that regulation may give a flight"},
			{Name: "exempt", Key: "sectors.regulation.exempt", Label: "Origins exempt from regulation", Form: "ORIGINS", List: true,
				Meaning: "never delay flights from these airports; first letters will do, as in K,C,EGLL"},
			{Name: "route-extension", Key: "sectors.route_extension", Label: "Route extension measured",
				Meaning: "measure route extension (KEA), as --direct and every study do"},
			{Name: "task-entry", Key: "sectors.task_times.entry_s", Label: "Task time for an entry", Form: Duration, Limits: from(0, hour),
				Meaning: "assumed work to accept a flight and hand it on"},
			{Name: "task-monitor", Key: "sectors.task_times.monitor_s", Label: "Task time for a minute inside", Form: Duration, Limits: from(0, minute),
				Meaning: "assumed work for each minute that a flight is inside"},
			{Name: "task-conflict", Key: "sectors.task_times.conflict_s", Label: "Task time for a planned conflict", Form: Duration, Limits: from(0, hour),
				Meaning: "assumed work to assess a planned conflict"},
			{Name: "task-manoeuvre", Key: "sectors.task_times.manoeuvre_s", Label: "Task time for an instruction", Form: Duration, Limits: from(0, hour),
				Meaning: "assumed work to order a manoeuvre"},
			{Name: "task-residual", Key: "sectors.task_times.residual_s", Label: "Task time for a conflict left", Form: Duration, Limits: from(0, hour),
				Meaning: "assumed work for a conflict that is flown"},
		}),

		topic("Aircraft and wind", []Setting{
			{Name: "aircraft", Key: "aircraft.table", OtherKeys: []string{"aircraft.synonyms_beside"}, Label: "Aircraft table", Form: "FILE", Unset: "the built-in one",
				Meaning: "table of aircraft types, yours or pycontrails'"},
			{Name: "aircraft-synonyms", Key: "aircraft.synonyms", Label: "Aircraft synonyms", Form: "FILE", Unset: "pycontrails' list, if it lies beside its table",
				Meaning: "list of types that fly as others"},
			{Name: "wind", Key: "wind.planned.file", OtherKeys: []string{"wind.planned.auto", "wind.planned.daily"}, Label: "Wind", Form: "none|auto|FILE",
				Spelt:   map[string]string{"auto": "estimated from the traffic", "daily": "a file for each day"},
				Meaning: "the air that the plan was flown in: auto estimates it from the traffic; a GRIB file's name may hold {date}"},
			{Name: "refly-wind", Key: "wind.refly.file", OtherKeys: []string{"wind.refly.auto", "wind.refly.daily"}, Label: "Flown again in the wind of", Form: "FILE",
				Spelt:   map[string]string{"daily": "a file for each day"},
				Meaning: "what-if: fly the same routes and airspeeds in the air of this GRIB file"},
		}),

		topic("Reading", []Setting{
			{Name: "crossing", Key: "crossing", Label: "Only flights that cross the region",
				Meaning: "keep only the flights that cross the region, as they are read"},
			{Name: "strict", Key: "reading.strict", Label: "Repairs refused",
				Meaning: "fail if a traffic file needs any repair"},
			{Name: "date", Key: "reading.date", Label: "Day kept", Form: "YYYY-MM-DD",
				Meaning: "keep the flights that are in the air on this UTC day; also the date of times that have none"},
			{Name: "points", Key: "reading.points", Label: "Points read", Form: "filed|actual",
				Meaning: "which points of the R&D archive to read; filed, if both are there"},
			{Name: "column", Key: "reading.columns", Label: "Columns", Form: "ROLE=NAME", List: true,
				Meaning: "a table's column for id, time, lat, lon, altitude, address, date, zone, position, callsign, origin, destination, type or ground"},
			{Name: "altitude-unit", Key: "reading.altitude_unit", Label: "Unit of altitudes", Form: "ft|m|fl",
				Meaning: "unit of a table's altitudes"},
			{Name: "angle-unit", Key: "reading.angle_unit", Label: "Unit of angles", Form: "deg|arcmin|rad",
				Meaning: "unit of a table's latitudes and longitudes"},
			{Name: "time-unit", Key: "reading.time_unit", Label: "Unit of times", Form: "UNIT",
				Meaning: "what numeric times are: s, ms, us or ns since 1970 or since the date's midnight, excel days, hhmmss or hhmm"},
			{Name: "time-zone", Key: "reading.time_zone", Label: "Time zone", Form: "ZONE", Unset: "UTC",
				Meaning: "zone of a table's times that name none, such as Europe/Paris"},
			{Name: "date-order", Key: "reading.date_order", Label: "Order of dates", Form: "dmy|mdy|ymd",
				Meaning: "whether 01/02/2026 has the day or the month first"},
			{Name: "decimal", Key: "reading.decimal", Label: "Decimal mark", Form: "point|comma",
				Meaning: "decimal mark of a table's numbers"},
			{Name: "encoding", Key: "reading.encoding", Label: "Text encoding", Form: "NAME",
				Meaning: "code page of text that is not Unicode, such as windows-1251"},
			{Name: "surveillance", Key: "reading.surveillance", Label: "Read as surveillance reports",
				Meaning: "clean and thin any table as raw surveillance reports"},
		}),
	)
})

func topic(title string, lists ...[]Setting) []Setting {
	settings := slices.Concat(lists...)
	for i := range settings {
		settings[i].Topic = title
	}
	return settings
}

// airspace completes s, which names the job.Airspace at key, and adds the two
// settings that pick its areas and find its levels.
func airspace(name, key, noun string, s Setting) []Setting {
	s.Name, s.Key, s.OtherKeys, s.Form = name, key+".files", []string{key + ".builtin"}, "NAME|FILE"
	return []Setting{s,
		{Name: name + "-code", Key: key + ".codes", Label: "Areas kept for " + noun, Form: "CODES", List: true,
			Meaning: "keep only these areas of --" + name + ", by code or name"},
		{Name: name + "-levels", Key: key + ".levels", Label: "Where the levels of " + noun + " are read", Form: "FLOOR,CEILING[,UNIT]",
			Meaning: "properties of --" + name + " that hold its levels; or just their unit (fl, ft or m); or none"},
	}
}

func presetNames() (names []string) {
	for _, p := range Presets() {
		names = append(names, p.Name)
	}
	return names
}
