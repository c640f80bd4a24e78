package job

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"syscall"
)

// Runner runs jobs, here or on other machines. Run may be called from any
// number of goroutines: the Runner decides how many jobs proceed at once. It
// returns nil once dir holds the finished run, and leaves spec unchanged.
type Runner interface {
	Run(ctx context.Context, spec Spec, dir string) error
}

// NewPool returns a Runner that runs up to workers jobs at once in this
// process, each on one core. It writes no pages.
func NewPool(workers int) Runner { return make(pool, max(workers, 1)) }

// pool holds a token for each job that is running.
type pool chan struct{}

func (p pool) Run(ctx context.Context, spec Spec, dir string) error {
	select {
	case p <- struct{}{}:
		defer func() { <-p }()
	case <-ctx.Done():
		return ctx.Err()
	}
	_, err := Run(ctx, spec, dir, Options{Workers: 1})
	return err
}

// MachineError is a fault of the machine, such as a full disk or too little
// memory. Another machine may well run the job.
type MachineError struct{ Err error }

func (e MachineError) Error() string { return e.Err.Error() }
func (e MachineError) Unwrap() error { return e.Err }

// exhaustion lists what a system answers when it has run out of something, or its disk fails.
var exhaustion = []error{
	syscall.ENOSPC, syscall.EDQUOT, syscall.EFBIG, syscall.EROFS, syscall.EIO, syscall.EMFILE, syscall.ENFILE, syscall.ENOMEM,
}

// BlameMachine returns err as a MachineError if it is the system's refusal, or
// concerns a file under scratch, where the job alone writes.
func BlameMachine(err error, scratch string) error {
	var path string
	if failure, ok := errors.AsType[*fs.PathError](err); ok {
		path = failure.Path
	} else if failure, ok := errors.AsType[*os.LinkError](err); ok {
		path = failure.New
	}
	within, errRel := filepath.Rel(scratch, path)
	if path != "" && errRel == nil && filepath.IsLocal(within) || slices.ContainsFunc(exhaustion, func(e error) bool { return errors.Is(err, e) }) {
		return MachineError{err}
	}
	return err
}
