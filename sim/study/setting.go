package study

import (
	"errors"
	"fmt"
	"path/filepath"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/spf13/pflag"

	"atmsim/sim/job"
	"atmsim/sim/options"
	"atmsim/traffic"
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

// flagsOf returns the options of run, writing into spec.
func flagsOf(spec *job.Spec, base string) *pflag.FlagSet {
	all := pflag.NewFlagSet("", pflag.ContinueOnError)
	for _, group := range options.For(spec, base) {
		all.AddFlagSet(group.Flags)
	}
	all.Var(trafficFiles{&spec.Traffic, base}, trafficKey, "")
	return all
}

// trafficFiles is an option that adds a traffic file each time it is set.
type trafficFiles struct {
	target *[]traffic.Source
	base   string
}

func (t trafficFiles) Type() string   { return "FILE" }
func (t trafficFiles) String() string { return "" }

func (t trafficFiles) Set(path string) error {
	if path == "-" {
		return errors.New("want a file: a study reads its traffic many times")
	}
	if !filepath.IsAbs(path) {
		path = filepath.Join(t.base, path)
	}
	*t.target = append(*t.target, traffic.Source{Name: filepath.Base(path), Path: path})
	return nil
}

var settingKeys = sync.OnceValue(func() []string {
	var keys []string
	flagsOf(new(job.DefaultSpec()), "").VisitAll(func(f *pflag.Flag) {
		if f.Name != seedKey {
			keys = append(keys, f.Name)
		}
	})
	return keys
})

// applyTo sets the option, which flags must hold.
func (s setting) applyTo(flags *pflag.FlagSet) error {
	option := flags.Lookup(s.key).Value
	for _, text := range s.values {
		if option.Type() == "bool" {
			if !slices.Contains([]string{"true", "yes", "on", "false", "no", "off"}, strings.ToLower(text)) {
				return fmt.Errorf("%s is %q: want true or false", s.key, text)
			}
			text = strconv.FormatBool(slices.Contains([]string{"true", "yes", "on"}, strings.ToLower(text)))
		}
		if err := option.Set(text); err != nil {
			return fmt.Errorf("%s is %q: %w", s.key, text, err)
		}
	}
	return nil
}

// alone returns the default spec with just this setting, and its option.
func (s setting) alone(base string) (job.Spec, pflag.Value, error) {
	spec := job.DefaultSpec()
	flags := flagsOf(&spec, base)
	err := s.applyTo(flags)
	return spec, flags.Lookup(s.key).Value, err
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
		r.failf(e.line, "unknown key %.80q%s", e.key, suggest(e.key, keys))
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
	spec, _, err := s.alone(r.base)
	if err == nil && len(s.values) > 1 {
		if last, _, _ := (setting{key: s.key, values: s.values[len(s.values)-1:]}).alone(r.base); reflect.DeepEqual(spec, last) {
			err = fmt.Errorf("%s takes one value: to try several, list them under sweep", s.key)
		}
	}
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
	units := map[string]string{
		"NM": "NM", "FEET": "ft", "PERCENT": "%", "FL": "FL", "DEGREES": "°", "DURATION": "min", "NUMBER": "", "FACTOR": "×",
		"KT": "kt", "PRICE": "",
	}
	for _, value := range values {
		_, option, _ := value.alone("") // checked when it was read
		number, err := strconv.ParseFloat(option.String(), 64)
		if option.Type() == "DURATION" {
			var d time.Duration
			d, err = time.ParseDuration(option.String())
			number = d.Minutes()
		}
		var quantity bool
		if unit, quantity = units[option.Type()]; !quantity || err != nil {
			return nil, ""
		}
		numbers = append(numbers, number)
	}
	return numbers, unit
}
