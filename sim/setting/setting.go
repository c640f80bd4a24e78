// Package setting declares each setting of a job once. Flags, study keys,
// limits, labels, comparisons and the reference all derive from its table.
// Set one with job.Spec.Set.
package setting

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"atmsim/internal/words"
	"atmsim/traffic/unit"
)

// Setting describes one choice of a job.
type Setting struct {
	// Name is the flag, and the key of a study.
	Name string
	// Key is the path of its field in the JSON of a job.Spec, such as
	// "what_if.growth". The field's type decides how a value is read. OtherKeys
	// are the further fields of a setting that fills several.
	Key       string
	OtherKeys []string
	// Topic heads its section of the help. The traffic, which is no flag, has none.
	Topic string
	// Label names it on a page, and Meaning explains it in the help.
	Label, Meaning string
	// Clause tells an error or a margin among a run's assumptions, with {} for its value.
	Clause string
	// Form is how a value is written. It is empty for a switch, and for Choices.
	Form   Form
	Limits Limits
	// Choices are the only values allowed, if there are any. "none" is stored as "".
	Choices []string
	// Spelt gives the words with which a page shows some values.
	Spelt map[string]string
	// Unset says in words what holds when it has no value, such as "all day".
	Unset string
	// List says that values add up, where otherwise the last one wins.
	List bool
	// Needs names the setting without which this one has no effect.
	Needs string
	// Implies is set along with this setting, unless the user gives it too.
	Implies Value
	// Main marks the few that the short help shows.
	Main bool
}

// Value is a setting's name, and a value as a user would write it.
type Value struct{ Name, Text string }

// Preset gives several settings their values at once. Any setting that the
// user gives wins over it.
type Preset struct {
	Name   string
	Values []Value
}

// All returns the settings, by topic, in the order in which they are shown.
func All() []Setting { return slices.Clone(all()) }

// Find returns the setting that has this name.
func Find(name string) (Setting, bool) {
	i := slices.IndexFunc(all(), func(s Setting) bool { return s.Name == name })
	if i < 0 {
		return Setting{}, false
	}
	return all()[i], true
}

// Keys returns the paths of all the setting's fields.
func (s Setting) Keys() []string {
	if s.Key == "" {
		return nil
	}
	return append([]string{s.Key}, s.OtherKeys...)
}

// Form is how a setting's value is written, as the help shows it.
type Form string

// The forms of quantities. Any other form, such as "FILE", only describes.
const (
	NM       Form = "NM"
	Feet     Form = "FEET"
	Level    Form = "FL" // stored in feet
	Knots    Form = "KT"
	Percent  Form = "PERCENT"
	Degrees  Form = "DEGREES"
	Duration Form = "DURATION" // such as 20m, stored in seconds
	Factor   Form = "FACTOR"
	Price    Form = "PRICE"
	Number   Form = "NUMBER"
)

var units = map[Form]string{
	NM: "NM", Feet: "ft", Level: "FL", Knots: "kt", Percent: "%", Degrees: "°", Duration: "min", Factor: "×", Price: "", Number: "",
}

// Unit returns the unit in which a chart shows a quantity, and false for any other form.
func (f Form) Unit() (string, bool) {
	unit, quantity := units[f]
	return unit, quantity
}

// Format writes a stored quantity as a user would, such as 20m for 1200 s.
func (f Form) Format(value float64) string {
	switch {
	case f == Level:
		value /= 100
	case f == Duration && value != 0 && math.Abs(value) < 1e9:
		return formatDuration(value)
	}
	return strconv.FormatFloat(value, 'f', -1, 64)
}

// Text writes a stored quantity as a page shows it, such as "20 min" or "FL195".
func (f Form) Text(value float64) string {
	switch text, symbol := f.Format(value), units[f]; {
	case f == Duration:
		return words.Duration(unit.Seconds(value))
	case f == Feet:
		return words.Brief(value) + " " + symbol
	case f == Level:
		return symbol + text
	case f == Factor:
		return symbol + " " + text
	case f == Percent || f == Degrees || symbol == "":
		return text + symbol
	default:
		return text + " " + symbol
	}
}

func formatDuration(seconds float64) string {
	text := time.Duration(math.Round(seconds * float64(time.Second))).String()
	return strings.NewReplacer("h0m0s", "h", "m0s", "m").Replace(text)
}

// Limits bound a quantity, in its stored unit. The zero value sets no bound.
type Limits struct {
	Least, Most float64
	// Above says that Least itself is refused.
	Above bool
	// Optional says that a stored zero means "not given". A user cannot write it.
	Optional bool
}

func from(least, most float64) Limits  { return Limits{Least: least, Most: most} }
func above(least, most float64) Limits { return Limits{Least: least, Most: most, Above: true} }
func optional(least float64) Limits    { return Limits{Least: least, Most: math.Inf(1), Optional: true} }

// Range tells the limits in words, such as "0 to 5m", or "" if there are none.
func (s Setting) Range() string {
	least, most := s.Form.Format(s.Limits.Least), s.Form.Format(s.Limits.Most)
	switch {
	case s.Limits == Limits{}:
		return ""
	case math.IsInf(s.Limits.Most, 1):
		return least + " or more"
	case s.Limits.Above:
		return "over " + least + ", up to " + most
	}
	return least + " to " + most
}

// Check refuses a stored quantity that is out of the limits, or not a number.
// Its message is made to follow the setting's name.
func (s Setting) Check(value float64) error {
	l := s.Limits
	if l == (Limits{}) || l.Optional && value == 0 || value <= l.Most && (value > l.Least || value == l.Least && !l.Above) {
		return nil
	}
	return fmt.Errorf("is %s: want %s", s.Form.Format(value)+map[Form]string{NM: " NM", Feet: " ft", Knots: " kt", Percent: "%"}[s.Form], s.Range())
}
