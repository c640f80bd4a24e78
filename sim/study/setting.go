package study

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"atmsim/internal/words"
	"atmsim/sim/job"
	table "atmsim/sim/setting"
)

// Keys that need more than their option.
const (
	trafficKey    = "traffic" // the arguments of run
	growthKey     = "growth"
	seedKey       = "seed"
	dateKey       = "date"
	sectorsKey    = "sectors"
	capacitiesKey = "capacities"
)

// setting gives an option its values. With none, the option has its default.
type setting struct {
	key    string
	line   int
	values []string
}

func (s setting) text() string {
	if len(s.values) == 0 {
		return "default"
	}
	return strings.Join(s.values, ", ")
}

var settingKeys = sync.OnceValue(func() (keys []string) {
	for _, s := range table.All() {
		if s.Name != seedKey {
			keys = append(keys, s.Name)
		}
	}
	return keys
})

// applyTo sets the option in a job. Relative paths are taken from the folder base.
func (s setting) applyTo(spec *job.Spec, base string) error {
	if option, _ := table.Find(s.key); len(s.values) > 1 && !option.List {
		return fmt.Errorf("%s takes one value: to try several, list them under sweep", s.key)
	} else if len(s.values) == 0 {
		return nil
	}
	if err := spec.SetFrom(base, s.key, s.values...); err != nil {
		return fmt.Errorf("%s is %q: %w", s.key, s.text(), err)
	}
	return nil
}

// alone returns the default job with just this setting.
func (s setting) alone(base string) (job.Spec, error) {
	spec := job.DefaultSpec()
	err := s.applyTo(&spec, base)
	return spec, err
}

// knows reports whether a key is an option, and notes a fault if not.
func (r *reader) knows(e entry) bool {
	keys := settingKeys()
	switch {
	case slices.Contains(keys, e.key):
		return true
	case e.key == seedKey || e.key == "seeds":
		r.failf(e.line, "all runs share the seeds, so that differences are paired: write seeds at the top of the file")
	case e.key == "days" || e.key == "invent-sectors":
		r.failf(e.line, "all cases share %s, so that differences are paired: write it at the top of the file", e.key)
	case !r.full():
		r.failf(e.line, "unknown key %.80q%s", e.key, words.Suggest(e.key, keys))
	}
	return false
}

func (r *reader) readSettings(e entry) []setting {
	var settings []setting
	for _, pair := range r.entries(e, canonical) {
		if !r.knows(pair) {
			continue
		}
		if s, ok := r.readSetting(pair); ok {
			settings = append(settings, s)
		}
	}
	return settings
}

// readSetting checks what a value shows on its own: its form, and that its
// files are there.
func (r *reader) readSetting(e entry) (s setting, ok bool) {
	s = setting{key: e.key, line: e.line}
	if r.full() {
		return s, false
	}
	if isNull(e.value) && e.value.Value != "" {
		return s, true
	}
	for _, item := range items(e) {
		text, ok := r.text(item)
		if !ok {
			return s, false
		}
		s.values = append(s.values, text)
	}
	spec, err := s.alone(r.base)
	for _, source := range spec.Sources() {
		if err == nil {
			err = checkFile(s.key, source.Path)
		}
	}
	if err != nil {
		r.failf(e.line, "%v", err)
	}
	return s, err == nil
}

// axis places a sweep's values on a line, if they are quantities.
func axis(values []setting) (numbers []float64, unit string) {
	for _, value := range values {
		spec, _ := value.alone("") // checked when it was read
		option, _ := table.Find(value.key)
		number, err := strconv.ParseFloat(spec.Get(value.key), 64)
		if option.Form == table.Duration {
			var d time.Duration
			d, err = time.ParseDuration(spec.Get(value.key))
			number = d.Minutes()
		}
		if unit, _ = option.Form.Unit(); err != nil {
			return nil, ""
		}
		numbers = append(numbers, number)
	}
	return numbers, unit
}
