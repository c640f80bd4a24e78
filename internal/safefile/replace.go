package safefile

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
)

// File is one of a set of files that belong together.
type File struct {
	Name string
	// Write is nil for a file that the new set does not have.
	Write func(io.Writer) error
}

// draftFolder holds the new files, and a second name for each earlier one.
const draftFolder = ".draft"

// Replace puts a set of files in dir in place of the earlier set, or fails and
// leaves that as it was. Each file but the last is replaced in one step. The
// last is taken away first and put back last, so that not even a kill leaves an
// old page beside new tables. The caller must hold the folder's lock.
func Replace(dir string, files ...File) (err error) {
	draft := filepath.Join(dir, draftFolder)
	if err := errors.Join(os.RemoveAll(draft), os.MkdirAll(draft, 0o777)); err != nil {
		return err
	}
	defer os.RemoveAll(draft)
	paths := func(f File) (target, fresh, earlier string) {
		return filepath.Join(dir, f.Name), filepath.Join(draft, f.Name), filepath.Join(draft, f.Name+".earlier")
	}
	for _, f := range files {
		target, fresh, _ := paths(f)
		if info, err := os.Stat(target); err == nil && !info.Mode().IsRegular() {
			return fmt.Errorf("%s is not a plain file: move it, or choose another folder", target)
		}
		if f.Write != nil {
			if err := Create(fresh, true, f.Write); err != nil {
				return fmt.Errorf("writing %s: %w", target, err)
			}
		}
	}

	var undo []func() error
	defer func() {
		for _, step := range slices.Backward(undo) {
			if err != nil {
				err = errors.Join(err, step())
			}
		}
	}()
	for i, f := range slices.Backward(files) {
		target, _, earlier := paths(f)
		// A hard link keeps the file in its place, where the file system has them.
		if i == len(files)-1 || f.Write == nil || os.Link(target, earlier) != nil {
			if err := Rename(target, earlier); errors.Is(err, fs.ErrNotExist) {
				undo = append(undo, func() error { return os.RemoveAll(target) })
				continue
			} else if err != nil {
				return err
			}
		}
		undo = append(undo, func() error { return Rename(earlier, target) })
	}
	for _, f := range files {
		if target, fresh, _ := paths(f); f.Write != nil {
			if err := Rename(fresh, target); err != nil {
				return err
			}
		}
	}
	return nil
}
