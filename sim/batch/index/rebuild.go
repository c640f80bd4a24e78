package index

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"time"

	"atmsim/internal/safefile"
	"atmsim/internal/version"
	"atmsim/sim/runfolder"
)

// CheckOwned refuses a folder where Rebuild, or the page, would replace a file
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

// Rebuild writes the index, as JSON and CSV, and the metrics, from the days'
// folders in dir.
func Rebuild(dir string) (Index, error) { return rebuild(dir, now()) }

// Refresh is Rebuild for a batch that is under way. It leaves Built as it was,
// so that a batch that never ends does not pass for one that did. Where there
// is no index to correct, the error wraps fs.ErrNotExist.
func Refresh(dir string) (Index, error) {
	earlier, err := Read(dir)
	if err != nil {
		return Index{}, err
	}
	return rebuild(dir, earlier.Built)
}

func now() time.Time { return time.Now().UTC().Truncate(time.Second) }

func rebuild(dir string, built time.Time) (Index, error) {
	if err := CheckOwned(dir); err != nil {
		return Index{}, err
	}
	records, err := Records(dir)
	if err != nil {
		return Index{}, err
	}
	index := Index{FormatVersion, version.String(), built, lastNight(dir), []Day{}}
	for _, name := range slices.Sorted(maps.Keys(records)) {
		index.Days = append(index.Days, row(dir, name, records[name]))
	}
	markUnusual(index.Days)
	// The JSON goes first, as it shows whose the others are.
	if err := safefile.Write(filepath.Join(dir, JSONFile), func(w io.Writer) error { return writeJSON(w, index) }); err != nil {
		return Index{}, err
	}
	return index, errors.Join(
		safefile.Write(filepath.Join(dir, CSVFile), index.writeCSV),
		safefile.Write(filepath.Join(dir, MetricsFile), func(w io.Writer) error { return index.writeMetrics(w, dir, false) }),
		safefile.Write(filepath.Join(dir, StrictMetricsFile), func(w io.Writer) error { return index.writeMetrics(w, dir, true) }),
	)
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
