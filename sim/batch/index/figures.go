package index

import (
	"encoding/json"
	"errors"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"time"

	"atmsim/sim/figure"
	"atmsim/sim/job"
	"atmsim/sim/runfolder"
)

// Figures describe a day's run.
type Figures struct {
	// Date is the UTC date, as 2006-01-02, at the middle of the day's traffic.
	Date string `json:"date"`
	// Values holds the figures of package figure that apply to the run, by key.
	// In JSON, they stand beside the other fields.
	Values map[string]float64 `json:"-"`
	Worst  *Overload          `json:"worst_overload,omitempty"`
	// WorstOther has the worst overload on occupancy and that on workload, where there is one.
	WorstOther []figure.Overload `json:"worst_other_overloads,omitempty"`
	// OtherSettings tells how the day's settings differ from those of the batch's Reference day.
	OtherSettings []string `json:"other_settings,omitempty"`
	// Repairs counts what reading mended or dropped.
	Repairs  int      `json:"repairs"`
	Warnings []string `json:"warnings,omitempty"`
	// Version is that of the program that ran the day, and Ran is when it did.
	Version string    `json:"version,omitempty"`
	Ran     time.Time `json:"ran,omitzero"`
	// Elapsed is the run's wall time, in seconds.
	Elapsed float64 `json:"elapsed_s"`
	// Report is the path of the day's page from the batch's folder, with
	// slashes and not escaped. It is empty if the day has none.
	Report string `json:"report,omitempty"`
	// Unusual lists the figures that are far from those of the days around.
	Unusual []Deviation `json:"unusual,omitempty"`

	settings job.Spec
}

// plainDay is Day without its methods.
type plainDay Day

// MarshalJSON joins the day's fields and its Values in one object.
func (d Day) MarshalJSON() ([]byte, error) {
	fields, err := json.Marshal(plainDay(d))
	if err != nil || d.Figures == nil || len(d.Values) == 0 {
		return fields, err
	}
	values, err := json.Marshal(d.Values)
	if err != nil {
		return nil, err
	}
	return slices.Concat(fields[:len(fields)-1], []byte(","), values[1:]), nil
}

// UnmarshalJSON undoes MarshalJSON.
func (d *Day) UnmarshalJSON(data []byte) error {
	var fields map[string]json.RawMessage
	if err := errors.Join(json.Unmarshal(data, (*plainDay)(d)), json.Unmarshal(data, &fields)); err != nil || d.Figures == nil {
		return err
	}
	d.Values = map[string]float64{}
	for _, f := range figure.All() {
		if value, err := strconv.ParseFloat(string(fields[f.Key]), 64); err == nil {
			d.Values[f.Key] = value
		}
	}
	return nil
}

// Overload is an hour in which more flights enter a sector than it is declared to take.
type Overload struct {
	Sector   string    `json:"sector"`
	Hour     time.Time `json:"hour"`
	Entries  int       `json:"entries"`
	Capacity float64   `json:"capacity"`
}

// Deviation is a figure far from the usual.
type Deviation struct {
	// Figure is a column of the index, such as planned_pairs.
	Figure string  `json:"figure"`
	Value  float64 `json:"value"`
	// Usual is the median of the days around.
	Usual float64 `json:"usual"`
}

// readFigures reads the run in the folder name of the batch in dir.
func readFigures(dir, name string) (*Figures, error) {
	folder := filepath.Join(dir, name)
	s, err := figure.Read(folder) // a damaged table costs only the figures that come from it
	if s == nil {
		return nil, err
	}
	f := &Figures{
		Date:   s.Midnight().UTC().Format(time.DateOnly),
		Values: map[string]float64{}, Warnings: s.Warnings, Version: s.Version, Elapsed: s.Elapsed,
	}
	for _, one := range figure.All() {
		if one.Applies(s) {
			f.Values[one.Key] = one.Of(s)
		}
	}
	if len(s.Overloads) > 0 {
		worst := s.Overloads[0]
		f.Worst = &Overload{worst.Sector, worst.Start.UTC(), worst.Entries, worst.Capacity}
	}
	for _, m := range []figure.Measure{figure.Occupancy, figure.Workload} {
		if over, _ := s.OverloadsOf(m); len(over) > 0 {
			f.WorstOther = append(f.WorstOther, figure.Worst(over))
		}
	}
	f.settings, _ = job.SpecOf(s.Summary) // settings that cannot be read differ from any others
	for _, repair := range s.Repairs {
		f.Repairs += repair.Count
	}
	if info, err := os.Stat(filepath.Join(folder, runfolder.SummaryFile)); err == nil {
		f.Ran = info.ModTime().UTC().Truncate(time.Second)
	}
	if _, err := os.Stat(filepath.Join(folder, runfolder.ReportFile)); err == nil {
		f.Report = path.Join(name, runfolder.ReportFile)
	}
	return f, nil
}
