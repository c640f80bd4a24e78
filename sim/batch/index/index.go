// Package index defines what a batch keeps in its folder: a record in each
// day's folder, and the index and metrics that are built from those.
package index

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"time"
)

// FormatVersion is the version of the index and of the days' records.
const FormatVersion = 1

// The files at the top of a batch's folder.
const (
	JSONFile    = "index.json"
	CSVFile     = "index.csv"
	MetricsFile = "metrics.prom"
	// StrictMetricsFile is MetricsFile less the two names that promtool's lint
	// refuses. It does not end in .prom: a collector that reads the whole
	// folder would find every series twice.
	StrictMetricsFile = "metrics-strict.txt"
	PageFile          = "report.html"
)

// Index is the content of index.json.
type Index struct {
	FormatVersion int       `json:"format_version"`
	Version       string    `json:"version"`
	Built         time.Time `json:"built"`
	// Last is nil if no batch has left word of itself in the folder.
	Last *Night `json:"last_batch,omitempty"`
	// Reference names the day whose settings the batch's answer tells: the latest
	// that the last batch ran, or else the latest of all.
	Reference string `json:"reference_day,omitempty"`
	// WeekBefore is nil unless the latest day has an earlier one to be compared with.
	WeekBefore *WeekBefore `json:"week_before,omitempty"`
	// Days are in the order of their names.
	Days []Day `json:"days"`
}

// Status says how far a day got.
type Status string

// The statuses.
const (
	Done   Status = "done"
	Failed Status = "failed"
	// Waiting: the input was still being written.
	Waiting Status = "waiting"
	// Unfinished: the day is running, or its batch was stopped.
	Unfinished Status = "unfinished"
)

// Day is one row of the index.
type Day struct {
	// Name is also the day's folder.
	Name string `json:"day"`
	// Input is the name of the traffic file.
	Input  string `json:"input"`
	Status Status `json:"status"`
	// Reason says why the day is not Done.
	Reason string `json:"reason,omitempty"`
	// Stale says that the day is not Done, and that Figures are those of its
	// last good run: of an earlier input, settings or version.
	Stale bool `json:"stale,omitempty"`
	// Figures is nil for a day that has never been done.
	*Figures
}

// Read reads the index of the batch in dir. If there is none, the error wraps
// fs.ErrNotExist.
func Read(dir string) (Index, error) {
	var index Index
	path := filepath.Join(dir, JSONFile)
	if err := readVersioned(path, &index); err != nil {
		return Index{}, err
	}
	if index.Days == nil {
		return Index{}, fmt.Errorf("%s is not the index of an atmsim batch", path)
	}
	return index, nil
}

// readVersioned reads a JSON file, unless its format is unknown.
func readVersioned[T Index | Record | Night](path string, into *T) error {
	data, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	var header struct {
		FormatVersion int `json:"format_version"`
	}
	switch err := json.Unmarshal(data, &header); {
	case err != nil || header.FormatVersion < 1:
		return fmt.Errorf("%s is damaged, or was not written by an atmsim batch", path)
	case header.FormatVersion > FormatVersion:
		return fmt.Errorf("%s has format version %d, and this program reads up to %d: %w", path, header.FormatVersion, FormatVersion, ErrNewer)
	}
	if err := json.Unmarshal(data, into); err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return nil
}
