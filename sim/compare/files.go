package compare

import (
	"cmp"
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
	"atmsim/sim/answer"
	"atmsim/sim/hotspots"
	"atmsim/sim/job"
	"atmsim/sim/runfolder"
)

// The files of a comparison, beside its page. recordFile marks the folder as one's.
const (
	recordFile      = "comparison.json"
	differencesFile = "differences.csv"
	figuresFile     = "figures.csv"
	loadsFile       = "sector_changes.csv"
	conflictsFile   = "conflict_changes.csv"
	flightsFile     = "flight_changes.csv"
)

// record is the content of recordFile.
type record struct {
	FormatVersion int              `json:"format_version"`
	Version       string           `json:"version"`
	Runs          [2]string        `json:"runs"`
	SameFlights   bool             `json:"same_flights"`
	Rerouted      *int             `json:"rerouted_flights,omitempty"`
	Changed       hotspots.Changes `json:"changed_most,omitzero"`
}

// Write stores the tables in dir, and a page unless that is nil. It replaces an
// earlier comparison whole or not at all, and no other file.
func (c *Comparison) Write(dir string, page func(io.Writer, *Comparison) error) error {
	unlock, err := safefile.Lock(dir)
	if err != nil {
		return err
	}
	defer unlock()
	c.A.Page, c.B.Page = pageFrom(dir, c.A.Dir), pageFrom(dir, c.B.Dir)
	files := []safefile.File{
		{Name: recordFile, Write: c.writeRecord}, // first, as it shows whose the others are
		{Name: differencesFile, Write: c.writeDifferences}, {Name: figuresFile, Write: c.writeFigures}, {Name: loadsFile, Write: c.writeLoads},
		{Name: conflictsFile, Write: c.writeConflicts}, {Name: flightsFile, Write: c.writeFlights}, {Name: runfolder.ReportFile},
	}
	if page != nil {
		files[len(files)-1].Write = func(w io.Writer) error { return page(w, c) }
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
			if holds(file.Name) {
				return fmt.Errorf("%s holds a %s that is not a comparison's: move it, or choose another folder", dir, file.Name)
			}
		}
	}
	return safefile.Replace(dir, files...)
}

// pageFrom is the address of the page of the run in runDir from the folder dir.
// It is empty if the run has no page.
func pageFrom(dir, runDir string) string {
	whole := func(path string) (string, error) {
		path, err := filepath.Abs(path)
		if err != nil {
			return "", err
		}
		return filepath.EvalSymlinks(path)
	}
	from, errFrom := whole(dir)
	to, errTo := whole(filepath.Join(runDir, runfolder.ReportFile))
	relative, err := filepath.Rel(from, to)
	if errors.Join(errFrom, errTo, err) != nil {
		return ""
	}
	return answer.FileLink(filepath.ToSlash(relative))
}

// IsComparison reports whether Write has written to dir.
func IsComparison(dir string) bool {
	var r record
	data, err := os.ReadFile(filepath.Join(dir, recordFile))
	return err == nil && json.Unmarshal(data, &r) == nil && r.FormatVersion > 0 && r.Runs[0] != ""
}

func (c *Comparison) writeRecord(w io.Writer) error {
	r := record{FormatVersion: 1, Version: version.String(), Runs: [2]string{c.A.Dir, c.B.Dir}, SameFlights: c.SameFlights, Changed: c.Changed}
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

func (c *Comparison) writeDifferences(w io.Writer) error {
	return writeCSV(w, []string{"key", "setting", "a", "b"}, c.Differences, func(d job.Difference) []string {
		return []string{cell.Escape(d.Key), cell.Escape(d.Name), cell.Escape(d.A), cell.Escape(d.B)}
	})
}

func (c *Comparison) writeFigures(w io.Writer) error {
	return writeCSV(w, []string{"figure", "a", "b", "change"}, c.Figures, func(f Figure) []string {
		return []string{f.Key, cell.Number(f.A), cell.Number(f.B), cell.Number(f.Change())}
	})
}

func (c *Comparison) writeLoads(w io.Writer) error {
	capacityOf := func(h Hour) string { return cell.Number(cmp.Or(h.Capacity, math.NaN())) }
	return writeCSV(w, []string{"sector", "hour", "entries_a", "entries_b", "change", "capacity_a", "capacity_b", "overload_a", "overload_b"}, c.Loads, func(l Load) []string {
		return []string{
			cell.Escape(l.Sector), cell.Number(l.Hour), cell.Number(l.A.Entries), cell.Number(l.B.Entries), cell.Number(l.B.Entries - l.A.Entries),
			capacityOf(l.A), capacityOf(l.B), cell.Escape(l.A.Overload), cell.Escape(l.B.Overload),
		}
	})
}

func (c *Comparison) writeConflicts(w io.Writer) error {
	return writeCSV(w, []string{"stage", "change", "flight_a", "flight_b", "closest_at", "lat", "lon", "altitude_ft"}, c.Conflicts, func(k Conflict) []string {
		change := "went"
		if k.Appeared {
			change = "appeared"
		}
		return []string{string(k.Stage), change, cell.Escape(k.IDs[0]), cell.Escape(k.IDs[1]), k.Time.String(), cell.Number(k.Pos.Lat()), cell.Number(k.Pos.Lon()), cell.Number(k.Alt)}
	})
}

func (c *Comparison) writeFlights(w io.Writer) error {
	header := []string{"flight_id", "callsign", "rerouted", "manoeuvres", "distance_nm", "flight_time_s", "atfm_delay_s", "fuel_kg"}
	return writeCSV(w, header, c.Flights, func(f Flight) []string {
		rerouted, fuel := "", ""
		if f.Fuel != nil {
			fuel = cell.Number(*f.Fuel)
		}
		if c.Routes != nil {
			rerouted = strconv.FormatBool(f.Rerouted)
		}
		return []string{
			cell.Escape(f.ID), cell.Escape(f.Callsign), rerouted, cell.Number(f.Instructions), cell.Number(f.Distance), cell.Number(f.Time), cell.Number(f.ATFMDelay), fuel,
		}
	})
}
