package conclusion

import (
	"cmp"
	"strconv"
	"strings"
	"time"

	"atmsim/internal/words"
	"atmsim/sim/study/results"
	"atmsim/traffic/unit"
)

// settingNames are the reader's words for the keys that do not speak for themselves.
var settingNames = map[string]string{
	"separation": "lateral minimum", "vertical": "vertical minimum", "tolerance": "level-keeping tolerance",
	"step": "time between decisions", "lead": "least notice of an instruction", "no-resolve": "resolution switched off",
	"manoeuvres": "kinds of instruction", "margin": "margin in distance", "time-margin": "margin in time", "lambda": "reach of a turn",
	"cost-fuel": "price of a kilogram of fuel", "cost-delay": "price of a minute of flight", "cost-instruction": "price of an instruction",
	"departure-error": "take-off error", "response": "pilots' response time",
	"growth-airport": "growth at airports", "growth-origin": "growth from", "growth-destination": "growth to",
	"growth-type": "growth of types", "growth-hours": "growth in the hours", "direct": "direct routes",
	"close": "closed airspace", "close-code": "closed areas", "close-hours": "hours of closure", "close-margin": "distance kept from a closure",
	"region-code": "areas of the region", "sectors-code": "sectors kept", "grid": "grid cell", "groups": "sector groups",
	"opening": "opening scheme", "positions": "most positions", "min-open": "least time in one configuration",
	"regulate": "regulation", "max-delay": "longest ATFM delay allowed", "exempt": "origins exempt from regulation",
	"task-entry": "task time for an entry", "task-monitor": "task time for a minute inside", "task-conflict": "task time for a planned conflict",
	"task-manoeuvre": "task time for an instruction", "task-residual": "task time for a conflict left",
	"aircraft": "aircraft table", "refly-wind": "other wind", "crossing": "only flights that cross the region", "strict": "repairs refused",
}

// SettingName is the reader's word for a key of a study file.
func SettingName(key string) string {
	return cmp.Or(settingNames[key], strings.ReplaceAll(key, "-", " "))
}

var valueNames = map[results.Setting]string{
	{Key: "regulate", Value: "fpfs"}: "first planned, first served", {Key: "regulate", Value: "least-delay"}: "least delay",
	{Key: "opening", Value: "auto"}: "the best found", {Key: "wind", Value: "auto"}: "estimated from the traffic",
}

var switchNames = map[string]string{"true": "yes", "yes": "yes", "on": "yes", "false": "no", "no": "no", "off": "no"}

// ValueName is the reader's word for a setting's value, with its unit if it is a bare number.
func ValueName(set results.Setting) string {
	if _, err := strconv.ParseFloat(set.Value, 64); err == nil {
		if set.Unit == "FL" {
			return "FL" + set.Value
		}
		return WithUnit(set.Value, set.Unit)
	}
	if d, err := time.ParseDuration(set.Value); err == nil {
		return words.Duration(unit.Seconds(d.Seconds()))
	}
	return cmp.Or(valueNames[results.Setting{Key: set.Key, Value: set.Value}], switchNames[strings.ToLower(set.Value)], set.Value)
}

// at tells the value of a sweep, so that it can follow "with".
func (s study) at(set results.Setting) string {
	if growth, err := strconv.ParseFloat(set.Value, 64); err == nil && set.Key == "growth" {
		return s.traffic(growth, 2)
	}
	for _, sweep := range s.Sweeps {
		if sweep.Key == set.Key {
			set.Unit = sweep.Unit
		}
	}
	switch name, value := SettingName(set.Key), ValueName(set); {
	case value == "yes":
		return name
	case value == "no":
		return cmp.Or(map[string]string{"no-resolve": "resolution", "crossing": "every flight", "strict": "repairs"}[set.Key], "no "+name)
	case value == "none":
		return "no " + name
	case value == "default":
		return "the default " + name
	case valueNames[set] != "":
		return name + " (" + value + ")"
	default:
		return name + " " + value
	}
}
