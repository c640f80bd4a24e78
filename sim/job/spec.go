package job

import (
	"errors"
	"reflect"
	"slices"

	"atmsim/sim"
	"atmsim/sim/internal/field"
	"atmsim/traffic"
	"atmsim/traffic/input"
)

// Spec is everything that decides a run's result. Start from DefaultSpec, and
// change it through its fields or with Set. It is plain data: as JSON it names
// its files, but holds no path.
type Spec struct {
	// Traffic is empty for the built-in synthetic day.
	Traffic []traffic.Source `json:"traffic,omitempty"`
	Reading input.Options    `json:"reading"`
	// Crossing keeps only the flights that cross the region, as they are read.
	Crossing bool `json:"crossing,omitempty"`
	// Region is where conflicts count. Left empty, it is everywhere for a
	// traffic file, and France for the built-in day.
	Region   Airspace     `json:"region"`
	WhatIf   WhatIf       `json:"what_if"`
	Sectors  Sectors      `json:"sectors"`
	Aircraft Aircraft     `json:"aircraft,omitzero"`
	Wind     Wind         `json:"wind,omitzero"`
	Settings sim.Settings `json:"settings"`
	Output   Output       `json:"output"`

	// preset is the name of the preset that was set. chosen lists the settings that the user gave, with spaces
	// between their names: a string keeps a copy of the job independent.
	preset, chosen string
}

// Output leaves files out of a run's folder.
type Output struct {
	NoReport bool `json:"no_report,omitempty"`
	// NoTrajectories drops planned.csv and flown.csv.
	NoTrajectories bool `json:"no_trajectories,omitempty"`
	// FiguresOnly keeps just the summary and the sectors' load and delay.
	FiguresOnly bool `json:"figures_only,omitempty"`
	// InBatch makes the page link back to that of its batch, in the folder above.
	InBatch bool `json:"in_batch,omitempty"`
}

func (o Output) writesTrajectories() bool { return !o.FiguresOnly && !o.NoTrajectories }

// DefaultSpec describes the built-in day with default settings.
func DefaultSpec() Spec {
	return Spec{WhatIf: defaultWhatIf(), Sectors: defaultSectors(), Settings: sim.DefaultSettings()}
}

// Validate refuses impossible values without opening a file. Where one setting
// is to blame, the error holds a *sim.SettingError that names it.
func (s *Spec) Validate() error {
	return errors.Join(s.Settings.Validate(), s.WhatIf.validate(), s.Sectors.validate(), s.Wind.validate(), s.validateTraffic())
}

// outOfLimits checks a part of a job, whose keys start with prefix, against the table of settings.
func outOfLimits(part reflect.Value, prefix string) (errs []error) {
	for name, err := range field.OutOfLimits(part, prefix) {
		errs = append(errs, refuse(name, err.Error()))
	}
	return errs
}

func refuse(setting, reason string) error { return &sim.SettingError{Setting: setting, Reason: reason} }

// Sources points to every file that the job reads, the traffic first.
func (s *Spec) Sources() []*traffic.Source {
	return slices.DeleteFunc(sourcesIn(reflect.ValueOf(s).Elem()), func(source *traffic.Source) bool {
		return source == &s.Aircraft.Beside && s.Aircraft.Synonyms.Name != ""
	})
}
