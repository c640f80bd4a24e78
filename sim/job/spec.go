// Package job runs one simulated day from a self-contained description, and
// stores the result. Single runs, studies and batches all go through it.
package job

import (
	"errors"

	"atmsim/sim"
	"atmsim/traffic"
	"atmsim/traffic/input"
)

// Spec is everything that decides a run's result. It is plain data: as JSON it
// names its files, but holds no path.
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
	// Preset tells which settings the user chose, while options are being set.
	Preset Preset `json:"-"`
	Output Output `json:"output"`
}

// Preset is the name of some settings, and a bit for each option that wins over them.
type Preset struct {
	Name   string
	Chosen uint32
}

// Output leaves files out of a run's folder.
type Output struct {
	NoReport bool `json:"no_report,omitempty"`
	// NoTrajectories drops planned.csv and flown.csv.
	NoTrajectories bool `json:"no_trajectories,omitempty"`
	// FiguresOnly keeps just summary.json and sectors.csv.
	FiguresOnly bool `json:"figures_only,omitempty"`
}

func (o Output) writesTrajectories() bool { return !o.FiguresOnly && !o.NoTrajectories }

// DefaultSpec describes the built-in day with default settings.
func DefaultSpec() Spec {
	return Spec{WhatIf: defaultWhatIf(), Sectors: defaultSectors(), Settings: sim.DefaultSettings()}
}

// Validate refuses impossible values without opening a file. Where one option
// is to blame, the error holds a *sim.SettingError that names it.
func (s *Spec) Validate() error {
	return errors.Join(s.Settings.Validate(), s.WhatIf.validate(), s.Sectors.validate(), s.Wind.validate(), s.validateTraffic())
}

// Sources points to every file that the job reads, in a fixed order.
func (s *Spec) Sources() []*traffic.Source {
	var all []*traffic.Source
	for i := range s.Traffic {
		all = append(all, &s.Traffic[i])
	}
	all = append(all, s.Region.sources()...)
	all = append(all, s.WhatIf.sources()...)
	all = append(all, s.Sectors.sources()...)
	all = append(all, s.Aircraft.sources()...)
	return append(all, s.Wind.sources()...)
}
