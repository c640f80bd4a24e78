// Package results defines what a finished study stores.
package results

import (
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"atmsim/traffic"
	"atmsim/traffic/unit"
)

// FormatVersion is the version of a study folder's layout and files.
const FormatVersion = 1

// The files of a study.
const (
	// SummaryFile holds a Summary, and is written last.
	SummaryFile = "study.json"
	// RunsFile has one row a run, and MeansFile one row a case and metric.
	RunsFile   = "runs.csv"
	MeansFile  = "summary.csv"
	ReportFile = "report.html"
	// WorkloadFile has one row a scenario and sector, with its capacity from workload.
	WorkloadFile = "sector_capacities.csv"
	// CapacitiesFile has the baseline's, as the setting capacities reads them.
	CapacitiesFile = "workload_capacities.csv"
)

// Baseline is the name of the variant that the others are compared with.
const Baseline = "baseline"

// Summary is the content of study.json.
type Summary struct {
	FormatVersion int    `json:"format_version"`
	Version       string `json:"version"`
	Title         string `json:"title"`
	// Inputs are the files that the runs read. Synthetic says that some ran on
	// the built-in day.
	Inputs    []traffic.Source `json:"inputs"`
	Synthetic bool             `json:"synthetic"`
	Seeds     []uint64         `json:"seeds"`
	// Days names the days that were run with each seed, if the study lists any.
	Days []string `json:"days,omitempty"`
	Fuel Fuel     `json:"fuel"`
	// Basis is nil for a study of the first release.
	Basis *Basis `json:"basis,omitempty"`
	// Focus holds the keys of the metrics that the study chose to lead with.
	Focus []string `json:"focus,omitempty"`
	// Metrics describes the keys of each case's Figures, in reading order.
	Metrics []Metric `json:"metrics"`
	// Variants starts with the baseline.
	Variants []Variant `json:"variants"`
	Sweeps   []Sweep   `json:"sweeps"`
	// Cases starts with the baseline as written, outside any sweep. Then comes
	// each variant at each combination of the sweeps' values; with no sweep,
	// each other variant once.
	Cases []Case `json:"cases"`
	// Search is nil for a study with no criterion.
	Search       *Search       `json:"capacity,omitempty"`
	WorkloadFits []WorkloadFit `json:"sector_capacities,omitempty"`
	// Warnings are those of the runs, each once. SlightWarnings repeats those
	// that cannot change the answer.
	Warnings       []string `json:"warnings"`
	SlightWarnings []string `json:"slight_warnings,omitempty"`
}

// Fuel says how fuel and CO₂ were counted.
type Fuel struct {
	// With Model, each flight burns by its type, and PerNM is the baseline's
	// mean. Otherwise every flight burns PerNM.
	Model bool           `json:"model,omitempty"`
	PerNM unit.Kilograms `json:"kg_per_nm"`
	// CO2 is the mass that burning a kilogram of fuel gives.
	CO2 unit.Kilograms `json:"co2_kg_per_kg"`
}

// Metric is a figure that each run gives.
type Metric struct {
	Key   string `json:"key"`
	Label string `json:"label"`
	// Unit is empty for a count.
	Unit string `json:"unit,omitempty"`
	// Headline marks the few to show first.
	Headline bool `json:"headline,omitempty"`
	// Alias marks one that only the files have, as it repeats another in a different unit.
	Alias bool `json:"alias,omitempty"`
}

// Setting is a key of the study file and its value, as written.
type Setting struct {
	Key   string `json:"key"`
	Value string `json:"value"`
	// Unit is that of a variant's quantity, as in Sweep.
	Unit string `json:"unit,omitempty"`
}

// Variant is a named set of changes: to the defaults for the baseline, and to
// the baseline for the others.
type Variant struct {
	Name     string    `json:"name"`
	Settings []Setting `json:"settings"`
}

// Sweep is a key that takes each of several values.
type Sweep struct {
	Key    string   `json:"key"`
	Values []string `json:"values"`
	// Numbers places the values on an axis, in Unit. It is nil where they are
	// not all quantities.
	Numbers []float64 `json:"numbers,omitempty"`
	Unit    string    `json:"unit,omitempty"`
}

// Scenario is a variant at one value of some sweeps.
type Scenario struct {
	Variant string `json:"variant"`
	// At is in the order of the sweeps.
	At []Setting `json:"at,omitempty"`
}

// Label names the scenario, as in "tight, growth 1.5".
func (s Scenario) Label() string {
	parts := []string{s.Variant}
	for _, at := range s.At {
		parts = append(parts, at.Key+" "+at.Value)
	}
	return strings.Join(parts, ", ")
}

// Case is a scenario's figures over all days and seeds.
type Case struct {
	Scenario
	// Against is the index of the case that differences are taken from: for a
	// variant, the baseline at the same values; for the swept baseline, case 0.
	// It is nil for case 0.
	Against *int `json:"against,omitempty"`
	// Fixed marks a case of one day with nothing random, which was run once.
	Fixed bool `json:"fixed,omitempty"`
	// Figures is by Metric.Key.
	Figures map[string]Figure `json:"figures"`
	// ClusterSizes is the mean number of clusters a run, by number of aircraft.
	ClusterSizes map[int]float64 `json:"cluster_sizes"`
	// DelayCauses starts with the sector that is charged with most ATFM delay.
	DelayCauses []DelayCause `json:"delay_causes,omitempty"`
	// Sectors is nil where no sector's load differs from that in Against.
	Sectors *SectorChanges `json:"sectors,omitempty"`
}

// Figure is a mean, and its difference from the baseline, paired by day and seed.
type Figure struct {
	Estimate
	Difference *Estimate `json:"difference,omitempty"`
}

// Estimate is a mean over the study's days, or else its seeds.
type Estimate struct {
	Mean float64 `json:"mean"`
	// Interval is the 95% confidence interval of the mean. It is nil for one
	// value, and for values that are all alike: they show no spread to go by.
	Interval *Range `json:"interval,omitempty"`
	// Clear marks a difference as real. See Summary.MarkReal.
	Clear bool `json:"clear,omitempty"`
}

// Range is a closed interval.
type Range struct {
	Low  float64 `json:"low"`
	High float64 `json:"high"`
}

// WriteJSON writes study.json.
func (s Summary) WriteJSON(w io.Writer) error {
	out := json.NewEncoder(w)
	out.SetIndent("", "  ")
	return out.Encode(s)
}

// Read reads a finished study's summary. For a folder with no finished study,
// the error wraps fs.ErrNotExist.
func Read(dir string) (Summary, error) {
	path := filepath.Join(dir, SummaryFile)
	data, err := os.ReadFile(path)
	if err != nil {
		return Summary{}, fmt.Errorf("%s holds no finished study: %w", dir, err)
	}
	var s Summary
	err = json.Unmarshal(data, &s)
	switch {
	case s.FormatVersion > FormatVersion:
		return Summary{}, fmt.Errorf("%s has format version %d, and this program reads up to %d: upgrade atmsim", path, s.FormatVersion, FormatVersion)
	case err != nil:
		return Summary{}, fmt.Errorf("%s: %w", path, err)
	case s.FormatVersion < 1 || len(s.Cases) == 0:
		return Summary{}, fmt.Errorf("%s is not the summary of an atmsim study", path)
	}
	s.MarkReal() // which the releases did not store
	return s, nil
}
