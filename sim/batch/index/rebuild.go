package index

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"time"

	"github.com/gofrs/flock"

	"atmsim/internal/parallel"
	"atmsim/internal/safefile"
	"atmsim/internal/version"
	"atmsim/sim/runfolder"
)

// CheckOwned refuses a folder where Write would replace a file
// that is not a batch's.
func CheckOwned(dir string) error {
	switch _, err := Read(dir); {
	case err == nil || errors.Is(err, ErrNewer):
		return err
	case IsBatch(dir):
		return nil // the index is lost or damaged, and can be built again
	}
	for _, name := range []string{JSONFile, CSVFile, MetricsFile, StrictMetricsFile, PageFile, runfolder.SummaryFile} {
		if _, err := os.Lstat(filepath.Join(dir, name)); !errors.Is(err, fs.ErrNotExist) {
			return fmt.Errorf("%s holds a %s that is not a batch's: move it, or choose another folder", dir, name)
		}
	}
	return nil
}

// Build makes the index from the days' folders in dir.
func Build(dir string) (Index, error) {
	records, err := Records(dir)
	if err != nil {
		return Index{}, err
	}
	names := slices.Sorted(maps.Keys(records))
	x := Index{FormatVersion: FormatVersion, Version: version.String(), Built: time.Now().UTC().Truncate(time.Second), Last: lastNight(dir), Days: make([]Day, len(names))}
	parallel.Each(runtime.GOMAXPROCS(0), len(names), func(_, i int) { x.Days[i] = row(dir, names[i], records[names[i]]) })
	x.markOtherSettings()
	markUnusual(x.Days)
	x.WeekBefore = x.weekBefore(dir)
	return x, nil
}

// Page renders the page of the batch in dir, whose index is x.
type Page func(w io.Writer, dir string, x Index) error

// Write stores the index as JSON and CSV, the metrics, and the page unless that
// is nil. If one of them cannot be written, all the earlier ones stay.
func (x Index) Write(dir string, page Page) error {
	if err := CheckOwned(dir); err != nil {
		return err
	}
	// A batch and "atmsim report" may both come here. The later one waits.
	lock := flock.New(filepath.Join(dir, ".index.lock"), flock.SetFlag(os.O_CREATE|os.O_RDWR), flock.SetPermissions(0o666))
	if err := lock.Lock(); err != nil {
		return err
	}
	defer lock.Close()
	last := safefile.File{Name: PageFile}
	if page != nil {
		last.Write = func(w io.Writer) error { return page(w, dir, x) }
	}
	return safefile.Replace(dir,
		safefile.File{Name: JSONFile, Write: func(w io.Writer) error { return writeJSON(w, x) }}, // first, as it shows whose the others are
		safefile.File{Name: CSVFile, Write: x.writeCSV},
		safefile.File{Name: MetricsFile, Write: func(w io.Writer) error { return x.writeMetrics(w, dir, false) }},
		safefile.File{Name: StrictMetricsFile, Write: func(w io.Writer) error { return x.writeMetrics(w, dir, true) }},
		last)
}

func row(dir, name string, record Record) Day {
	_, input := filepath.Split(record.Input)
	day := Day{Name: name, Input: input, Status: record.Status, Reason: record.Reason}
	figures, err := readFigures(dir, name)
	if errors.Is(err, fs.ErrNotExist) && runfolder.Recover(filepath.Join(dir, name)) {
		figures, err = readFigures(dir, name)
	}
	switch {
	case err == nil:
		day.Figures, day.Stale = figures, day.Status != Done
	case day.Status == Done:
		day.Status, day.Reason = Failed, err.Error()
	}
	return day
}
