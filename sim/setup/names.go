package setup

import (
	"cmp"
	"slices"
	"strings"

	"atmsim/internal/words"
)

type named struct{ key, name string }

// names are the reader's words for the keys of a job, in the order in which
// they are listed.
var names = []named{
	{"traffic", "Traffic"},
	{"crossing", "Only flights that cross the region"},
	{"region.builtin", "Built-in region"}, {"region.files", "Region"}, {"region.codes", "Areas of the region"},
	{"region.levels", "Where the region's levels are read"},

	{"what_if.growth", "Traffic growth"},
	{"what_if.growth_flow.airports", "Growth at airports"}, {"what_if.growth_flow.origins", "Growth from"},
	{"what_if.growth_flow.destinations", "Growth to"}, {"what_if.growth_flow.types", "Growth of types"},
	{"what_if.growth_flow.hours", "Growth in the hours"},
	{"what_if.scatter_s", "Random shift of flights"}, {"what_if.direct", "Direct routes"},
	{"what_if.close.builtin", "Closed built-in airspace"}, {"what_if.close.files", "Closed airspace"},
	{"what_if.close.codes", "Closed areas"}, {"what_if.close_hours", "Hours of closure"},
	{"what_if.close_margin_nm", "Distance kept from a closure"}, {"what_if.close.levels", "Where the closure's levels are read"},

	{"sectors.areas.builtin", "Built-in sectors"}, {"sectors.areas.files", "Sectors"}, {"sectors.areas.codes", "Sectors kept"},
	{"sectors.areas.levels", "Where the sectors' levels are read"},
	{"sectors.grid_degrees", "Grid cell, where there are no sectors"}, {"sectors.capacities", "Capacities"},
	{"sectors.sector_capacity", "Entries an hour, for a sector with no capacity of its own"}, {"sectors.groups", "Sector groups"},
	{"sectors.opening.auto", "Opening scheme searched for"}, {"sectors.opening.files", "Opening scheme"},
	{"sectors.opening.configurations", "Configurations"}, {"sectors.opening.positions", "Most positions"},
	{"sectors.opening.min_open_s", "Least time in one configuration"},
	{"sectors.regulation.method", "Regulation"}, {"sectors.regulation.max_delay_s", "Longest ATFM delay allowed"},
	{"sectors.regulation.exempt", "Origins exempt from regulation"}, {"sectors.route_extension", "Route extension measured"},

	{"aircraft.table", "Aircraft table"}, {"aircraft.synonyms", "Aircraft synonyms"}, {"aircraft.synonyms_beside", "Synonyms beside the aircraft table"},

	{"wind.planned.auto", "Wind estimated from the traffic"}, {"wind.planned.file", "Wind"}, {"wind.planned.daily", "A wind file for each day"},
	{"wind.refly.auto", "Flown again in estimated wind"}, {"wind.refly.file", "Flown again in the wind of"},
	{"wind.refly.daily", "A file for each day to fly again in"},

	{"settings.no_resolve", "Resolution switched off"}, {"settings.manoeuvres", "Kinds of instruction"},
	{"settings.margin_nm", "Margin in distance"}, {"settings.time_margin_s", "Margin in time"},
	{"settings.weights.fuel_kg", "Price of a kilogram of fuel"}, {"settings.weights.delay_min", "Price of a minute of flight"},
	{"settings.weights.instruction", "Price of an instruction"},
	{"settings.speed_error_percent", "Speed error"}, {"settings.wind_error_kt", "Wind error"},
	{"settings.departure_error_s", "Take-off error"}, {"settings.response_s", "Pilots' response time"},
	{"settings.separation_nm", "Lateral minimum"}, {"settings.vertical_ft", "Vertical minimum"},
	{"settings.tolerance_ft", "Level-keeping tolerance"}, {"settings.floor_ft", "Floor"},
	{"settings.window_s", "Window"}, {"settings.step_s", "Time between decisions"}, {"settings.lead_s", "Least notice of an instruction"},
	{"settings.solver", "Solver"}, {"settings.lambda", "Reach of a turn (λ)"}, {"settings.seed", "Seed"},

	{"sectors.task_times.entry_s", "Task time for an entry"}, {"sectors.task_times.monitor_s", "Task time for a minute inside"},
	{"sectors.task_times.conflict_s", "Task time for a planned conflict"}, {"sectors.task_times.manoeuvre_s", "Task time for an instruction"},
	{"sectors.task_times.residual_s", "Task time for a conflict left"},

	{"reading.strict", "Repairs refused"}, {"reading.date", "Day kept"}, {"reading.points", "Points read"},
	{"reading.altitude_unit", "Unit of altitudes"}, {"reading.angle_unit", "Unit of angles"}, {"reading.time_unit", "Unit of times"},
	{"reading.time_zone", "Time zone"}, {"reading.date_order", "Order of dates"}, {"reading.decimal", "Decimal mark"}, {"reading.encoding", "Text encoding"},
	{"reading.surveillance", "Read as surveillance reports"},
}

// valueNames are the reader's words for some values, by "key=value".
var valueNames = map[string]string{
	"traffic=": "the built-in day", "what_if.direct=": "no", "what_if.close_hours=": "all day",
	"sectors.opening.auto=": "no", "wind.planned.auto=": "no", "settings.no_resolve=": "no", "crossing=": "no", "aircraft.table=": "the built-in one",
	"sectors.regulation.method=fpfs": "first planned, first served", "sectors.regulation.method=least-delay": "least delay",
}

func place(key string) int {
	return slices.IndexFunc(names, func(n named) bool { return n.key == key })
}

// nameOf falls back on the key's own words, less its unit.
func nameOf(key string) string {
	if i := place(key); i >= 0 {
		return names[i].name
	}
	if role, ok := strings.CutPrefix(key, "reading.columns."); ok {
		return "Column for " + role
	}
	stem, _ := splitUnit(strings.TrimPrefix(key, "settings."))
	return words.Capital(words.Key(stem))
}

// order puts the keys that have no name last.
func order(a, b string) int {
	return cmp.Or(cmp.Compare(uint(place(a)), uint(place(b))), cmp.Compare(a, b))
}
