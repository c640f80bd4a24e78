package conclusion

import (
	"cmp"
	"strconv"
	"strings"
	"time"

	"atmsim/internal/words"
	"atmsim/sim/setting"
	"atmsim/sim/study/results"
	"atmsim/traffic/unit"
)

// SettingName is the reader's word for a key of a study file.
func SettingName(key string) string {
	option, _ := setting.Find(key)
	if option.Label == "" || strings.Contains(option.Label, ",") { // such a label does not fit in a sentence
		return strings.ReplaceAll(key, "-", " ")
	}
	return words.Lower(option.Label)
}

// spelt gives the words for a value that does not speak for itself, or nothing.
func spelt(set results.Setting) string {
	option, _ := setting.Find(set.Key)
	return option.Spelt[set.Value]
}

var switchNames = map[string]string{"true": "yes", "yes": "yes", "on": "yes", "false": "no", "no": "no", "off": "no"}

// ValueName is the reader's word for a setting's value, with its unit if it is a bare number.
func ValueName(set results.Setting) string {
	if _, err := strconv.ParseFloat(set.Value, 64); err == nil {
		if set.Unit == "FL" {
			return "FL" + set.Value
		}
		return words.WithUnit(set.Value, set.Unit)
	}
	if d, err := time.ParseDuration(set.Value); err == nil {
		return words.Duration(unit.Seconds(d.Seconds()))
	}
	return cmp.Or(spelt(set), switchNames[strings.ToLower(set.Value)], set.Value)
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
	case spelt(set) != "":
		return name + " (" + value + ")"
	default:
		return name + " " + value
	}
}
