package compare

import (
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"strconv"

	"atmsim/internal/cell"
	"atmsim/internal/safefile"
	"atmsim/internal/version"
	"atmsim/sim/job"
	"atmsim/sim/runfolder"
)

// The files of a comparison, beside its page. RecordFile marks the folder as one's.
const (
	RecordFile      = "comparison.json"
	DifferencesFile = "differences.csv"
	FiguresFile     = "figures.csv"
	LoadsFile       = "sector_changes.csv"
	ConflictsFile   = "conflict_changes.csv"
	FlightsFile     = "flight_changes.csv"
)

// record is the content of RecordFile.
type record struct {
	FormatVersion int       `json:"format_version"`
	Version       string    `json:"version"`
	Runs          [2]string `json:"runs"`
	SameFlights   bool      `json:"same_flights"`
	Rerouted      *int      `json:"rerouted_flights,omitempty"`
}

// Write stores the tables and a page in dir. It replaces an earlier comparison,
// and no other file.
func (c *Comparison) Write(dir string, page []byte) error {
	unlock, err := safefile.Lock(dir)
	if err != nil {
		return err
	}
	defer unlock()
	files := []struct {
		name  string
		write func(io.Writer) error
	}{
		{RecordFile, c.writeRecord}, // first, as it shows whose the others are
		{DifferencesFile, c.writeDifferences}, {FiguresFile, c.writeFigures}, {LoadsFile, c.writeLoads},
		{ConflictsFile, c.writeConflicts}, {FlightsFile, c.writeFlights},
		{runfolder.ReportFile, func(w io.Writer) error { _, err := w.Write(page); return err }},
	}
	holds := func(name string) bool {
		_, err := os.Lstat(filepath.Join(dir, name))
		return !errors.Is(err, fs.ErrNotExist)
	}
	if holds(runfolder.SummaryFile) {
		return fmt.Errorf("%s holds a run, whose page would be lost: choose another folder", dir)
	}
	if !IsComparison(dir) {
		for _, file := range files {
			if holds(file.name) {
				return fmt.Errorf("%s holds a %s that is not a comparison's: move it, or choose another folder", dir, file.name)
			}
		}
	}
	for _, file := range files {
		if err := safefile.Write(filepath.Join(dir, file.name), file.write); err != nil {
			return err
		}
	}
	return nil
}

// IsComparison reports whether Write has written to dir.
func IsComparison(dir string) bool {
	var r record
	data, err := os.ReadFile(filepath.Join(dir, RecordFile))
	return err == nil && json.Unmarshal(data, &r) == nil && r.FormatVersion > 0 && r.Runs[0] != ""
}

func (c *Comparison) writeRecord(w io.Writer) error {
	r := record{FormatVersion: 1, Version: version.String(), Runs: [2]string{c.A.Dir, c.B.Dir}, SameFlights: c.SameFlights}
	if c.Routes != nil {
		r.Rerouted = &c.Routes.Rerouted
	}
	out := json.NewEncoder(w)
	out.SetIndent("", "  ")
	return out.Encode(r)
}

func writeCSV[Row any](w io.Writer, header []string, rows []Row, cells func(Row) []string) error {
	records := [][]string{header}
	for _, row := range rows {
		records = append(records, cells(row))
	}
	return csv.NewWriter(w).WriteAll(records)
}

// number has up to five decimals. Adding zero turns −0 into 0.
func number[Number ~int | ~float64](value Number) string {
	return strconv.FormatFloat(math.Round(float64(value)*1e5)/1e5+0, 'f', -1, 64)
}

// optional is empty for a number that is not known.
func optional[Number ~float64](value *Number) string {
	if value == nil {
		return ""
	}
	return number(*value)
}

func (c *Comparison) writeDifferences(w io.Writer) error {
	return writeCSV(w, []string{"key", "setting", "a", "b"}, c.Differences, func(d job.Difference) []string {
		return []string{cell.Escape(d.Key), cell.Escape(d.Name), cell.Escape(d.A), cell.Escape(d.B)}
	})
}

func (c *Comparison) writeFigures(w io.Writer) error {
	return writeCSV(w, []string{"figure", "a", "b", "change"}, c.Figures, func(f Figure) []string {
		return []string{f.Key, optional(f.A), optional(f.B), optional(f.Change())}
	})
}

func (c *Comparison) writeLoads(w io.Writer) error {
	return writeCSV(w, []string{"sector", "hour", "entries_a", "entries_b", "change", "capacity_a", "capacity_b"}, c.Loads, func(l Load) []string {
		return []string{
			cell.Escape(l.Sector), number(l.Hour), number(l.A), number(l.B), number(l.B - l.A),
			optional(known(l.CapacityA > 0, l.CapacityA)), optional(known(l.CapacityB > 0, l.CapacityB)),
		}
	})
}

func (c *Comparison) writeConflicts(w io.Writer) error {
	return writeCSV(w, []string{"stage", "change", "flight_a", "flight_b", "closest_at", "lat", "lon", "altitude_ft"}, c.Conflicts, func(k Conflict) []string {
		change := "went"
		if k.Appeared {
			change = "appeared"
		}
		return []string{string(k.Stage), change, cell.Escape(k.IDs[0]), cell.Escape(k.IDs[1]), k.Time.String(), number(k.Pos.Lat()), number(k.Pos.Lon()), number(k.Alt)}
	})
}

func (c *Comparison) writeFlights(w io.Writer) error {
	header := []string{"flight_id", "callsign", "rerouted", "manoeuvres", "distance_nm", "flight_time_s", "atfm_delay_s", "fuel_kg"}
	return writeCSV(w, header, c.Flights, func(f Flight) []string {
		rerouted := ""
		if c.Routes != nil {
			rerouted = strconv.FormatBool(f.Rerouted)
		}
		return []string{
			cell.Escape(f.ID), cell.Escape(f.Callsign), rerouted, number(f.Instructions), number(f.Distance), number(f.Time), number(f.ATFMDelay), optional(f.Fuel),
		}
	})
}
