package options

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"atmsim/sim"
	"atmsim/sim/job"
)

var errWantKinds = errors.New("want one or more of " + string(sim.AllKinds))

// Presets lists the presets' names, the default first.
func Presets() []string { return []string{"paper", "operational"} }

// presetOption is one that a preset sets.
type presetOption struct {
	name  string
	value func(*sim.Settings) pflag.Value
}

var presetOptions = []presetOption{
	{"manoeuvres", func(s *sim.Settings) pflag.Value { return &kinds{target: &s.Manoeuvres} }},
	{"margin", func(s *sim.Settings) pflag.Value { return number(&s.Margin, "NM") }},
	{"time-margin", func(s *sim.Settings) pflag.Value { return duration{&s.TimeMargin} }},
	{"speed-error", func(s *sim.Settings) pflag.Value { return number(&s.SpeedError, "PERCENT") }},
	{"wind-error", func(s *sim.Settings) pflag.Value { return number(&s.WindError, "KT") }},
	{"departure-error", func(s *sim.Settings) pflag.Value { return duration{&s.DepartureError} }},
	{"response", func(s *sim.Settings) pflag.Value { return duration{&s.Response} }},
}

// overPreset adds one of presetOptions, which wins over a preset that is set before it or after it.
func overPreset(f *pflag.FlagSet, spec *job.Spec, name, usage string) {
	i := slices.IndexFunc(presetOptions, func(o presetOption) bool { return o.name == name })
	f.Var(chosen{presetOptions[i].value(&spec.Settings), &spec.Preset, 1 << i}, name, usage)
}

type chosen struct {
	pflag.Value
	preset *job.Preset
	bit    uint32
}

func (c chosen) Set(text string) error {
	c.preset.Chosen |= c.bit
	return c.Value.Set(text)
}

type preset struct{ spec *job.Spec }

func (p preset) Type() string   { return strings.Join(Presets(), "|") }
func (p preset) String() string { return cmp.Or(p.spec.Preset.Name, Presets()[0]) }

func (p preset) Set(text string) error {
	name := strings.ToLower(strings.TrimSpace(text))
	i := slices.Index(Presets(), name)
	if i < 0 {
		return errors.New("want " + strings.Join(Presets(), " or "))
	}
	values := []sim.Settings{sim.DefaultSettings(), sim.OperationalSettings()}[i]
	p.spec.Preset.Name = name
	for bit, o := range presetOptions {
		if p.spec.Preset.Chosen&(1<<bit) == 0 {
			if err := o.value(&p.spec.Settings).Set(o.value(&values).String()); err != nil {
				return err
			}
		}
	}
	return nil
}
