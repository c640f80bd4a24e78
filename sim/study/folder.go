package study

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"atmsim/internal/safefile"
	"atmsim/sim/runfolder"
	"atmsim/sim/study/results"
)

const (
	// runsFolder holds a folder for each job.
	runsFolder = "runs"
	// inventedFolder holds the files of invent-sectors.
	inventedFolder = "invented-sectors"
	// markFile says that a study has begun here, so that its files may be replaced.
	markFile = ".atmsim-study"
)

// claim makes and locks dir. It refuses a folder in which the study would
// overwrite anything but an earlier study's results.
func claim(dir string) (unlock func(), err error) {
	if unlock, err = safefile.Lock(dir); err != nil {
		return nil, err
	}
	if err = checkOwned(dir); err == nil {
		err = os.WriteFile(filepath.Join(dir, markFile), nil, 0o666)
	}
	if err != nil {
		unlock()
	}
	return unlock, err
}

func checkOwned(dir string) error {
	has := func(name string) bool { _, err := os.Lstat(filepath.Join(dir, name)); return err == nil }
	switch _, err := results.Read(dir); {
	case err == nil:
	case !errors.Is(err, fs.ErrNotExist):
		return fmt.Errorf("%w: choose another folder", err)
	case !has(markFile):
		for _, name := range []string{runfolder.SummaryFile, results.RunsFile, results.MeansFile, results.WorkloadFile, results.CapacitiesFile, results.ReportFile, inventedFolder} {
			if has(name) {
				return fmt.Errorf("%s holds a %s that is not a study's: move it, or choose another folder", dir, name)
			}
		}
	}
	return nil
}

// Write stores the results in dir, with a page unless that is nil. It replaces
// an earlier study's whole or not at all, and no other file.
func (r *Result) Write(dir string, page func(io.Writer, results.Summary) error) error {
	unlock, err := claim(dir)
	if err != nil {
		return err
	}
	defer unlock()
	last := safefile.File{Name: results.ReportFile}
	if page != nil {
		last.Write = func(w io.Writer) error { return page(w, r.Summary) }
	}
	return safefile.Replace(dir,
		safefile.File{Name: results.RunsFile, Write: r.done.writeRuns},
		safefile.File{Name: results.MeansFile, Write: func(w io.Writer) error { return r.done.writeMeans(w, r.Summary) }},
		safefile.File{Name: results.WorkloadFile, Write: func(w io.Writer) error { return writeWorkloadFits(w, r.WorkloadFits) }},
		safefile.File{Name: results.CapacitiesFile, Write: func(w io.Writer) error { return writeCapacities(w, r.WorkloadFits) }},
		safefile.File{Name: results.SummaryFile, Write: r.WriteJSON},
		last)
}

func removeIfThere(path string) error {
	if err := safefile.Remove(path); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return nil
}
