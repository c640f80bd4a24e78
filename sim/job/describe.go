package job

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"path/filepath"
	"reflect"
	"slices"
	"strings"

	"atmsim/internal/words"
	"atmsim/sim/internal/field"
	"atmsim/sim/runfolder"
	"atmsim/sim/setting"
	"atmsim/traffic"
)

// SpecOf returns the job of a stored run. Its files have names and digests, but
// no paths. A setting that the run's release did not have holds its default.
func SpecOf(summary runfolder.Summary) (Spec, error) {
	spec := DefaultSpec()
	if err := json.Unmarshal(summary.Job, &spec); err != nil {
		return Spec{}, fmt.Errorf("the summary's job: %w", err)
	}
	return spec, nil
}

// Get returns a setting's value as a user would write it, with a file's name
// for its path. It is "" for a setting that has none, or does not exist.
func (s *Spec) Get(name string) string {
	entry, _ := setting.Find(name)
	if name == "preset" {
		return cmp.Or(s.preset, entry.Choices[0])
	}
	key, value := s.filled(entry)
	if key == "" {
		return ""
	}
	if files := sourcesIn(value); len(files) > 0 {
		return files[0].Name
	}
	if number, ok := field.Number(value); ok {
		return entry.Form.Format(number)
	}
	switch v := value.Interface().(type) {
	case traffic.Source, []traffic.Source:
		return ""
	case []string:
		return strings.Join(v, ",")
	case map[string]string:
		var pairs []string
		for _, role := range slices.Sorted(maps.Keys(v)) {
			pairs = append(pairs, role+"="+v[role])
		}
		return strings.Join(pairs, ",")
	case bool:
		if key != entry.Key { // a word in place of a file, such as "auto"
			return key[strings.LastIndex(key, ".")+1:]
		}
	}
	return fmt.Sprint(value)
}

// filled returns the field that holds a setting's value. Of a setting with several fields, that is the first that
// is not zero.
func (s *Spec) filled(entry setting.Setting) (key string, value reflect.Value) {
	for _, other := range entry.Keys() {
		if v := s.field(other); key == "" || value.IsZero() && !v.IsZero() {
			key, value = other, v
		}
	}
	return key, value
}

// Text returns a setting's value as a page shows it, such as "5 NM" or "all day".
func (s *Spec) Text(name string) string {
	entry, _ := setting.Find(name)
	text := s.Get(name)
	_, value := s.filled(entry)
	if !value.IsValid() {
		return text
	}
	var names []string
	for _, file := range sourcesIn(value) {
		names = append(names, filepath.Base(file.Name))
	}
	switch number, isNumber := field.Number(value); {
	case names != nil:
		return words.Some(names, 3)
	case text == "" || entry.Limits.Optional && value.IsZero():
		return cmp.Or(entry.Unset, "none")
	case value.Kind() == reflect.Bool && entry.Form == "":
		return map[bool]string{true: "yes", false: "no"}[value.Bool()]
	case isNumber:
		return entry.Form.Text(number)
	}
	return cmp.Or(entry.Spelt[text], strings.ReplaceAll(text, ",", ", "))
}

// InForce lists the settings that have a value and an effect, for a page to show.
func (s *Spec) InForce() []setting.Setting {
	given := func(name string) bool {
		entry, _ := setting.Find(name)
		key, value := s.filled(entry)
		return key != "" && !value.IsZero()
	}
	return slices.DeleteFunc(setting.All(), func(entry setting.Setting) bool {
		idle := entry.Form == setting.Factor && s.Get(entry.Name) == "1" || entry.Name == "grid" && given("sectors")
		return idle || !given(entry.Name) || entry.Needs != "" && !given(entry.Needs)
	})
}

// Difference is a setting that two jobs do not share.
type Difference struct {
	// Key is the path in a job's JSON of the field that differs, and Name the
	// setting's label. A and B are the two values, as Spec.Text gives them.
	Key, Name, A, B string
}

// Differences lists what two jobs set differently. Files go by their content,
// where both jobs know it.
func Differences(a, b *Spec) (found []Difference) {
	for _, entry := range setting.All() {
		for _, key := range entry.Keys() {
			if same(a.field(key), b.field(key)) {
				continue
			}
			d := Difference{key, entry.Label, a.Text(entry.Name), b.Text(entry.Name)}
			if d.A == d.B {
				d.B += ", with other content"
			}
			found = append(found, d)
			break
		}
	}
	return found
}

func same(a, b reflect.Value) bool {
	if filesA, filesB := sourcesIn(a), sourcesIn(b); len(filesA)+len(filesB) > 0 {
		return slices.EqualFunc(filesA, filesB, func(a, b *traffic.Source) bool {
			if a.SHA256 != "" && b.SHA256 != "" {
				return a.SHA256 == b.SHA256
			}
			return filepath.Base(a.Name) == filepath.Base(b.Name)
		})
	}
	return fmt.Sprint(a) == fmt.Sprint(b)
}

// sourcesIn points to the files that an addressable value names, at any depth.
func sourcesIn(v reflect.Value) (all []*traffic.Source) {
	if !v.CanInterface() {
		return nil
	}
	if source, ok := v.Addr().Interface().(*traffic.Source); ok {
		if source.Name == "" && source.Path == "" {
			return nil
		}
		return []*traffic.Source{source}
	}
	if v.Kind() == reflect.Slice {
		for _, item := range v.Seq2() {
			all = append(all, sourcesIn(item)...)
		}
	} else if v.Kind() == reflect.Struct {
		for i := range v.NumField() {
			all = append(all, sourcesIn(v.Field(i))...)
		}
	}
	return all
}
