package job

import (
	"encoding"
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"time"

	"atmsim/internal/words"
	"atmsim/sim"
	"atmsim/sim/internal/field"
	"atmsim/sim/setting"
	"atmsim/traffic"
	"atmsim/traffic/unit"
)

// Set gives a setting its value, written as on the command line, such as
// Set("window", "30m"). Package setting lists the names. The value replaces
// any earlier one; only a list takes several. Set checks the value's form, and
// Validate its limits. After an error, the job is unchanged.
func (s *Spec) Set(name string, values ...string) error { return s.SetFrom("", name, values...) }

// SetFrom is Set with relative paths taken from the folder base.
func (s *Spec) SetFrom(base, name string, values ...string) error {
	entry, known := setting.Find(name)
	if !known {
		return fmt.Errorf("there is no setting called %q", name)
	}
	return s.choose(entry, base, values)
}

// choose sets a value that the user gave, and marks it so that no preset or implied value replaces it.
func (s *Spec) choose(entry setting.Setting, base string, values []string) error {
	if len(values) == 0 || len(values) > 1 && !entry.List {
		return errors.New("want one value")
	}
	changed := *s
	if err := changed.set(entry, base, values); err != nil {
		return err
	}
	if err := changed.Reading.Validate(); err != nil {
		return err
	}
	if !changed.isChosen(entry.Name) {
		changed.chosen += " " + entry.Name
	}
	if implied := entry.Implies; implied.Name != "" && !changed.isChosen(implied.Name) {
		if err := changed.Set(implied.Name, implied.Text); err != nil {
			return err
		}
	}
	*s = changed
	return nil
}

func (s *Spec) isChosen(name string) bool { return slices.Contains(strings.Fields(s.chosen), name) }

func (s *Spec) field(key string) reflect.Value { return field.At(reflect.ValueOf(s).Elem(), key) }

// set parses a value into its field. It replaces lists and maps, and never writes into them, since a copy of the
// job may share them.
func (s *Spec) set(entry setting.Setting, base string, values []string) error {
	text := strings.Join(values, ",")
	if entry.Choices != nil {
		if text = strings.ToLower(strings.TrimSpace(text)); !slices.Contains(entry.Choices, text) {
			return errors.New("want " + strings.Replace(words.List(entry.Choices...), " and ", " or ", 1))
		} else if text == "none" {
			text = ""
		}
	}
	if entry.Name == "preset" {
		return s.setPreset(text)
	}
	if special, err := s.setSpecial(entry.Name, base, text); special {
		return err
	}
	target := s.field(entry.Key)
	target.SetZero()
	var err error
	switch p := target.Addr().Interface().(type) {
	case encoding.TextUnmarshaler:
		err = p.UnmarshalText([]byte(text))
	case *bool:
		*p, err = parseSwitch(text)
	case *uint64:
		if *p, err = strconv.ParseUint(text, 0, 64); err != nil {
			err = errors.New("want a whole number, 0 or more")
		}
	case *sim.Kinds:
		*p, err = parseKinds(text)
	case *[]string:
		*p, err = parseList(values, strings.HasSuffix(entry.Key, ".codes"))
	case *map[string]string:
		*p, err = parsePairs(text)
	case *traffic.Source:
		*p, err = parseFile(base, text)
	case *[]traffic.Source:
		*p = make([]traffic.Source, len(values))
		for i := 0; i < len(values) && err == nil; i++ {
			(*p)[i], err = parseFile(base, values[i])
		}
	default:
		err = setPlain(target, entry, text)
	}
	return err
}

// setPreset resets what any preset sets, and then applies the named one. Settings that the user gave stay as they
// are.
func (s *Spec) setPreset(name string) error {
	s.preset = name
	defaults := DefaultSpec()
	var wanted []setting.Value
	for _, preset := range setting.Presets() {
		for _, value := range preset.Values {
			if entry, _ := setting.Find(value.Name); !s.isChosen(value.Name) {
				for _, key := range entry.Keys() {
					s.field(key).Set(defaults.field(key))
				}
				if preset.Name == name {
					wanted = append(wanted, value)
				}
			}
		}
	}
	for _, value := range wanted {
		entry, _ := setting.Find(value.Name)
		if err := s.set(entry, "", []string{value.Text}); err != nil {
			return fmt.Errorf("%s: %w", value.Name, err)
		}
	}
	return nil
}

// setPlain reads a word, a count or a quantity.
func setPlain(target reflect.Value, entry setting.Setting, text string) error {
	if text = strings.TrimSpace(text); target.Kind() == reflect.String {
		if entry.Form != "ZONE" { // the one word whose letter case matters
			text = strings.ToLower(text)
		}
		target.SetString(text)
		return nil
	}
	value, err := parseQuantity(entry.Form, text)
	switch {
	case err != nil:
		return err
	case entry.Limits.Optional && value < entry.Limits.Least:
		return errors.New("want " + entry.Range())
	case target.CanFloat():
		target.SetFloat(value)
	case value != math.Trunc(value) || math.Abs(value) > math.MaxInt32:
		return errors.New("want a whole number")
	default:
		target.SetInt(int64(value))
	}
	return nil
}

// parseQuantity returns a finite value in its stored unit. The text may hold
// its unit, as in 3NM, 2% or FL195.
func parseQuantity(form setting.Form, text string) (float64, error) {
	if form == setting.Duration {
		value, err := time.ParseDuration(text)
		if err != nil {
			return 0, errors.New("want a duration with its unit, such as 20m or 90s")
		}
		return value.Seconds(), nil
	}
	symbol, _ := form.Unit()
	text, scale, want := strings.TrimSuffix(strings.ToLower(text), strings.ToLower(symbol)), 1.0, "want a number, such as 5 or 0.3"
	if form == setting.Level {
		text, scale, want = strings.TrimPrefix(text, "fl"), float64(unit.FL), "want a flight level, such as 195"
	}
	value, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	if err != nil || math.IsNaN(value) || math.IsInf(value, 0) {
		return 0, errors.New(want)
	}
	return value * scale, nil
}

func parseSwitch(text string) (bool, error) {
	switch strings.ToLower(text) {
	case "true", "yes", "on", "t", "1":
		return true, nil
	case "false", "no", "off", "f", "0":
		return false, nil
	}
	return false, errors.New("want true or false")
}

func parseKinds(text string) (sim.Kinds, error) {
	kinds, err := sim.Kinds(text).List()
	if err != nil || text == "" {
		return "", errors.New("want one or more of " + string(sim.AllKinds))
	}
	names := make([]string, len(kinds))
	for i, kind := range kinds {
		names[i] = string(kind)
	}
	return sim.Kinds(strings.Join(names, ",")), nil
}

// parseList splits values at their commas. The names of areas may hold commas
// of their own, even two in a row or one at an end.
func parseList(values []string, names bool) (list []string, err error) {
	for _, text := range values {
		for word := range strings.SplitSeq(text, ",") {
			if word = strings.TrimSpace(word); word != "" {
				list = append(list, word)
			} else if !names || strings.Trim(text, ", ") == "" {
				return nil, errors.New("want a list with no empty item")
			}
		}
	}
	return list, nil
}

func parsePairs(text string) (map[string]string, error) {
	pairs, role := map[string]string{}, ""
	for part := range strings.SplitSeq(text, ",") {
		before, name, isPair := strings.Cut(part, "=")
		switch {
		case isPair:
			role = strings.ToLower(strings.TrimSpace(before))
			pairs[role] = name
		case role != "": // the comma belongs to a name
			pairs[role] += "," + part
		default:
			return nil, errors.New("want ROLE=NAME, such as lat=Y")
		}
	}
	return pairs, nil
}
