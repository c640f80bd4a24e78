// Package runfolder defines the files of a run, and puts them in place so that
// a folder is either finished or plainly not.
package runfolder

import (
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"atmsim/sim"
	"atmsim/traffic"
	"atmsim/traffic/input"
)

// FormatVersion is the version of the folder's layout and files.
const FormatVersion = 1

// The files of a run.
const (
	SummaryFile      = "summary.json"
	PlannedFile      = "planned.csv"
	FlownFile        = "flown.csv"
	SectorsFile      = "sectors.csv"
	RegionFile       = "region.geojson"
	SectorShapesFile = "sectors.geojson"
	EventsFile       = "events.jsonl"
	ReportFile       = "report.html"
)

// Summary is the content of summary.json.
type Summary struct {
	FormatVersion int    `json:"format_version"`
	Version       string `json:"version"`
	sim.Totals
	CapacityFigures
	ComplexityFigures
	CostFigures
	MeasureFigures
	VoiceFigures
	WhatIfFigures
	WindFigures
	// Causes counts the residual conflicts by cause.
	Causes map[sim.Cause]int `json:"residual_causes"`
	// Synthetic marks the built-in day.
	Synthetic bool         `json:"synthetic"`
	Inputs    []input.File `json:"inputs"`
	// AirspaceInputs are the other files read: region, sectors, capacities, closures.
	AirspaceInputs []traffic.Source `json:"airspace_inputs"`
	// Region describes where conflicts count, in words.
	Region   string         `json:"region"`
	Settings sim.Settings   `json:"settings"`
	Repairs  []input.Repair `json:"repairs"`
	Warnings []string       `json:"warnings"`
	// Changes tell in words what the what-if changes did.
	Changes []string `json:"changes"`
	// Job is the run's whole description, a job.Spec.
	Job json.RawMessage `json:"job"`
	// Fingerprint is equal for runs of the same job by the same program.
	Fingerprint string `json:"fingerprint"`
	// Elapsed is the wall time up to the writing of this file, in seconds.
	Elapsed float64 `json:"elapsed_s"`
}

// WriteJSON writes summary.json.
func (s Summary) WriteJSON(w io.Writer) error {
	out := json.NewEncoder(w)
	out.SetIndent("", "  ")
	return out.Encode(s)
}

// ReadSummary reads a finished run's summary. For a folder with no finished
// run, the error wraps fs.ErrNotExist.
func ReadSummary(dir string) (Summary, error) {
	path := filepath.Join(dir, SummaryFile)
	data, err := os.ReadFile(path)
	if err != nil {
		return Summary{}, fmt.Errorf("%s holds no finished run: %w", dir, err)
	}
	var s Summary
	if err := json.Unmarshal(data, &s); err != nil {
		return Summary{}, fmt.Errorf("%s: %w", path, err)
	}
	switch {
	case s.FormatVersion > FormatVersion:
		return Summary{}, fmt.Errorf("%s has format version %d, and this program reads up to %d: upgrade atmsim", path, s.FormatVersion, FormatVersion)
	case s.FormatVersion < 1 || s.Job == nil:
		return Summary{}, fmt.Errorf("%s is not the summary of an atmsim run", path)
	}
	return s, nil
}
