package job

import (
	"context"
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
