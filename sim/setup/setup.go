// Package setup tells in words how a run was set up: its files and settings.
package setup

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"atmsim/internal/words"
	"atmsim/traffic"
	"atmsim/traffic/unit"
)

// Setting is one choice of a job.
type Setting struct {
	// Key is its path in the job's JSON, such as "what_if.growth".
	Key         string
	Name, Value string
	// Digest stands for the content of the files that Value names, if known.
	Digest string
	// Unset says that the value is zero, false or empty.
	Unset bool
}

// Settings lists the choices of a job that can change its result. It goes by
// the JSON alone, so a key that has no name here is shown too. Where several
// jobs are given, a later one overrides an earlier.
func Settings(jobs ...json.RawMessage) ([]Setting, error) {
	found := map[string]Setting{}
	for _, job := range jobs {
		var parts map[string]json.RawMessage
		if err := json.Unmarshal(job, &parts); err != nil {
			return nil, fmt.Errorf("the summary's job: %w", err)
		}
		delete(parts, "output")
		for key, value := range parts {
			flatten(found, key, value)
		}
	}
	return slices.SortedFunc(maps.Values(found), func(a, b Setting) int { return order(a.Key, b.Key) }), nil
}

func flatten(into map[string]Setting, key string, value json.RawMessage) {
	s := Setting{Key: key, Name: nameOf(key)}
	var (
		object map[string]json.RawMessage
		list   []json.RawMessage
	)
	switch files := filesIn(value); {
	case files != nil:
		var names, digests []string
		for _, file := range files {
			names, digests = append(names, filepath.Base(file.Name)), append(digests, file.SHA256)
		}
		s.Value = words.Some(names, 3)
		if !slices.Contains(digests, "") {
			s.Digest = strings.Join(digests, " ")
		}
	case json.Unmarshal(value, &object) == nil:
		for part, inner := range object {
			flatten(into, key+"."+part, inner)
		}
		return
	case json.Unmarshal(value, &list) == nil:
		items := make([]string, len(list))
		for i, item := range list {
			items[i], _ = spell(key, item)
		}
		s.Value, s.Unset = strings.Join(items, ", "), len(list) == 0
	default:
		s.Value, s.Unset = spell(key, value)
	}
	into[key] = s
}

// filesIn returns the files of a value that is one file, or a list of them.
func filesIn(value json.RawMessage) []traffic.Source {
	files := make([]traffic.Source, 1)
	if json.Unmarshal(value, &files[0]) != nil && json.Unmarshal(value, &files) != nil || len(files) == 0 || files[0].Name == "" {
		return nil
	}
	return files
}

// spell gives a plain value with the unit that ends its key.
func spell(key string, value json.RawMessage) (text string, unset bool) {
	switch {
	case json.Unmarshal(value, &text) == nil:
		return cmp.Or(valueNames[key+"="+text], strings.ReplaceAll(text, ",", ", ")), text == ""
	case bytes.Equal(value, []byte("true")):
		return "yes", false
	case bytes.Equal(value, []byte("false")):
		return "no", true
	}
	number, err := strconv.ParseFloat(string(value), 64)
	_, suffix := splitUnit(key)
	switch {
	case err != nil:
		return string(value), false
	case key == "settings.floor_ft":
		return words.Level(unit.Feet(number)), false
	case strings.HasPrefix(key, "settings.weights."): // a price for each unit
		return string(value), number == 0
	case key == "what_if.growth":
		return "× " + string(value), false
	case suffix == "_s":
		return words.Duration(unit.Seconds(number)), number == 0
	}
	if suffix == "_ft" {
		return words.Brief(number) + " ft", number == 0
	}
	return string(value) + units[suffix], number == 0
}

// units spells the endings of keys.
var units = map[string]string{
	"_s": " s", "_min": " min", "_nm": " NM", "_ft": " ft", "_kt": " kt", "_kg": " kg", "_percent": "%", "_degrees": "°",
}

func splitUnit(key string) (stem, suffix string) {
	if i := strings.LastIndex(key, "_"); i >= 0 && units[key[i:]] != "" {
		return key[:i], key[i:]
	}
	return key, ""
}

// Difference is a setting that two jobs do not share.
type Difference struct{ Key, Name, A, B string }

// Differences lists what two jobs set differently. Files go by their content.
func Differences(a, b []Setting) []Difference {
	pairs := map[string][2]Setting{}
	for side, settings := range [2][]Setting{a, b} {
		for _, s := range settings {
			pair, known := pairs[s.Key]
			if !known {
				pair[1-side] = Setting{Value: cmp.Or(valueNames[s.Key+"="], "none"), Unset: true}
			}
			pair[side] = s
			pairs[s.Key] = pair
		}
	}
	var found []Difference
	for _, key := range slices.SortedFunc(maps.Keys(pairs), order) {
		first, second := pairs[key][0], pairs[key][1]
		digested := first.Digest != "" && second.Digest != ""
		if first.Unset && second.Unset || digested && first.Digest == second.Digest || !digested && first.Value == second.Value {
			continue
		}
		if first.Value == second.Value {
			second.Value += ", with other content"
		}
		found = append(found, Difference{key, nameOf(key), cmp.Or(first.Value, "none"), cmp.Or(second.Value, "none")})
	}
	return found
}
