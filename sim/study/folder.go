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
	// draftFolder holds new results until all are written.
	draftFolder = ".draft"
)

// Folder is where a study keeps its runs and results. One process has it at a time.
type Folder struct {
	dir    string
	unlock func()
	stored bool
}

// OpenFolder makes and locks dir. It refuses a folder in which the study would
// overwrite anything but an earlier study's results.
func OpenFolder(dir string) (*Folder, error) {
	unlock, err := safefile.Lock(dir)
	if err != nil {
		return nil, err
	}
	f := &Folder{dir: dir, unlock: unlock}
	if err := f.claim(); err != nil {
		f.Close()
		return nil, err
	}
	return f, nil
}

// Close unlocks the folder.
func (f *Folder) Close() { f.unlock() }

// Stale reports whether the folder holds the results of an earlier study, which
// this one has not replaced.
func (f *Folder) Stale() bool { return !f.stored && f.has(results.SummaryFile) }

func (f *Folder) has(name string) bool {
	_, err := os.Lstat(filepath.Join(f.dir, name))
	return err == nil
}

func (f *Folder) claim() error {
	_, err := results.Read(f.dir)
	switch {
	case err == nil:
	case !errors.Is(err, fs.ErrNotExist):
		return fmt.Errorf("%w: choose another folder", err)
	case !f.has(markFile):
		for _, name := range []string{runfolder.SummaryFile, results.RunsFile, results.MeansFile, results.WorkloadFile, results.ReportFile, inventedFolder, draftFolder} {
			if f.has(name) {
				return fmt.Errorf("%s holds a %s that is not a study's: move it, or choose another folder", f.dir, name)
			}
		}
	}
	return os.WriteFile(filepath.Join(f.dir, markFile), nil, 0o666)
}

// store writes all new results, and then renames each over the earlier one, the
// summary last. So a kill or a full disk never leaves the folder without figures.
func (f *Folder) store(done finished, summary results.Summary, report func(io.Writer, string) error) error {
	files := []struct {
		name  string
		write func(io.Writer) error
	}{
		{results.RunsFile, done.writeRuns},
		{results.MeansFile, func(w io.Writer) error { return done.writeMeans(w, summary) }},
		{results.WorkloadFile, func(w io.Writer) error { return writeWorkloadFits(w, summary.WorkloadFits) }},
		{results.SummaryFile, summary.WriteJSON},
	}
	draft := filepath.Join(f.dir, draftFolder)
	if err := errors.Join(os.RemoveAll(draft), os.Mkdir(draft, 0o777)); err != nil {
		return err
	}
	defer os.RemoveAll(draft)
	for _, file := range files {
		if err := safefile.Create(filepath.Join(draft, file.name), true, file.write); err != nil {
			return err
		}
	}
	replace := func(name string) error {
		return safefile.Rename(filepath.Join(draft, name), filepath.Join(f.dir, name))
	}
	var pageErr error
	if report != nil {
		pageErr = safefile.Create(filepath.Join(draft, results.ReportFile), true, func(w io.Writer) error { return report(w, draft) })
	}
	for _, file := range files {
		if err := replace(file.name); err != nil {
			return err
		}
	}
	if f.stored = true; report != nil && pageErr == nil {
		return replace(results.ReportFile)
	}
	if pageErr != nil {
		pageErr = fmt.Errorf("the figures are in %s, but their page failed: %w", f.dir, pageErr)
	}
	// The earlier page would pass for that of the new figures.
	return errors.Join(pageErr, removeIfThere(filepath.Join(f.dir, results.ReportFile)))
}

func removeIfThere(path string) error {
	if err := safefile.Remove(path); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return nil
}
