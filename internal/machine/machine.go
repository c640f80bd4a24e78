// Package machine tells a fault of the machine from a fault of the job that ran on it.
package machine

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"syscall"
)

// Error is a fault of the machine, such as a full disk or too little
// memory. Another machine may well run the job.
type Error struct{ Err error }

func (e Error) Error() string { return e.Err.Error() }
func (e Error) Unwrap() error { return e.Err }

// exhaustion lists what a system answers when it has run out of something, or its disk fails.
var exhaustion = []error{
	syscall.ENOSPC, syscall.EDQUOT, syscall.EFBIG, syscall.EROFS, syscall.EIO, syscall.EMFILE, syscall.ENFILE, syscall.ENOMEM,
}

// Blame returns err as an Error if it is the system's refusal, or
// concerns a file under scratch, where the job alone writes.
func Blame(err error, scratch string) error {
	var path string
	if failure, ok := errors.AsType[*fs.PathError](err); ok {
		path = failure.Path
	} else if failure, ok := errors.AsType[*os.LinkError](err); ok {
		path = failure.New
	}
	within, errRel := filepath.Rel(scratch, path)
	if path != "" && errRel == nil && filepath.IsLocal(within) || slices.ContainsFunc(exhaustion, func(e error) bool { return errors.Is(err, e) }) {
		return Error{err}
	}
	return err
}
