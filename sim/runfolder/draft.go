package runfolder

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"

	"atmsim/internal/safefile"
)

// A run is written to partialDir. One rename turns that into completeDir, and only then is the earlier result
// removed. The next Begin finishes a move that was cut short. So a kill at any moment leaves one whole result.
const (
	partialDir  = ".partial"
	completeDir = ".complete"
	movingDir   = ".moving" // completeDir, once the earlier result is gone
)

// Draft is a run's folder being written. Nothing shows until Commit.
type Draft struct {
	// Durable makes Write wait for the disk, so that a result survives a power cut.
	Durable bool

	dir     string
	created bool
	unlock  func()
}

// Begin locks dir and starts a new result there. It refuses a folder that has
// a file with a name from Layout, unless that belongs to a finished run.
func Begin(dir string) (*Draft, error) {
	_, missing := os.Lstat(dir)
	unlock, err := safefile.Lock(dir)
	if err != nil {
		return nil, err
	}
	d := &Draft{dir: dir, created: missing != nil, unlock: unlock}
	if err := d.prepare(); err != nil {
		d.Abort()
		return nil, err
	}
	return d, nil
}

func (d *Draft) prepare() error {
	if err := d.moveIn(); err != nil {
		return err
	}
	if _, err := ReadSummary(d.dir); errors.Is(err, fs.ErrNotExist) {
		for _, name := range Files() {
			if _, err := os.Lstat(filepath.Join(d.dir, name)); err == nil {
				return fmt.Errorf("%s holds a %s that is not part of a finished run: move it, or choose another folder", d.dir, name)
			}
		}
	} else if err != nil {
		return fmt.Errorf("%w: choose another folder", err)
	}
	if err := os.RemoveAll(d.Dir()); err != nil {
		return err
	}
	return os.Mkdir(d.Dir(), 0o777)
}

// Dir is where the files are until Commit.
func (d *Draft) Dir() string { return filepath.Join(d.dir, partialDir) }

// Write adds one file. Different files may be written at the same time.
func (d *Draft) Write(name string, write func(io.Writer) error) error {
	if !slices.Contains(Files(), name) {
		return fmt.Errorf("%q is not a file of a run", name)
	}
	return safefile.Create(filepath.Join(d.Dir(), name), d.Durable, write)
}

// Commit replaces the folder's earlier result, if any, and unlocks it. Files
// with other names stay.
func (d *Draft) Commit() error {
	defer d.Abort()
	if _, err := os.Stat(filepath.Join(d.Dir(), SummaryFile)); err != nil {
		return fmt.Errorf("the result is incomplete: %w", err)
	}
	if err := safefile.Rename(d.Dir(), filepath.Join(d.dir, completeDir)); err != nil {
		return err
	}
	return d.moveIn()
}

// moveIn puts a complete result, if there is one, in place of the earlier one.
// It can be repeated after any of its steps.
func (d *Draft) moveIn() error {
	complete, moving := filepath.Join(d.dir, completeDir), filepath.Join(d.dir, movingDir)
	if _, err := os.Stat(complete); err == nil {
		for _, name := range slices.Backward(Files()) {
			if err := unlessAbsent(safefile.Remove(filepath.Join(d.dir, name))); err != nil {
				return err
			}
		}
		if err := safefile.Rename(complete, moving); err != nil {
			return err
		}
	}
	for _, name := range Files() {
		if err := unlessAbsent(safefile.Rename(filepath.Join(moving, name), filepath.Join(d.dir, name))); err != nil {
			return err
		}
	}
	return os.RemoveAll(moving)
}

// Recover finishes a Commit in dir that a kill cut short, and reports whether it did.
func Recover(dir string) bool {
	_, errComplete := os.Stat(filepath.Join(dir, completeDir))
	_, errMoving := os.Stat(filepath.Join(dir, movingDir))
	if errComplete != nil && errMoving != nil {
		return false
	}
	unlock, err := safefile.Lock(dir)
	if err != nil {
		return false
	}
	defer unlock()
	return (&Draft{dir: dir}).moveIn() == nil
}

func unlessAbsent(err error) error {
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	return err
}

// Abort drops what was written and unlocks the folder. After Commit it does nothing.
func (d *Draft) Abort() {
	if d.unlock == nil {
		return
	}
	_ = os.RemoveAll(d.Dir()) // the next Begin tries again
	if d.created {
		_ = os.Remove(d.dir) // fails, as it should, unless the folder is empty
	}
	d.unlock()
	d.unlock = nil
	if d.created && runtime.GOOS == "windows" { // there the lock was a file in it
		_ = os.Remove(d.dir)
	}
}
