package scenarios

import (
	"context"
	"runtime"

	"atmsim/internal/parallel"
	"atmsim/traffic"
)

// checkFlights says why some flight cannot be changed, or returns nil.
func checkFlights(flights []traffic.Flight) error {
	for _, f := range flights {
		if err := f.Validate(); err != nil {
			return err
		}
	}
	return nil
}

// must panics on an error, for the functions that cannot return one.
func must(function string, err error) {
	if err != nil {
		panic("scenarios." + function + ": " + err.Error())
	}
}

// each calls do for the numbers under n on some cores, or on all for zero, until ctx ends.
func each(ctx context.Context, workers, n int, do func(i int)) error {
	if workers < 1 {
		workers = runtime.GOMAXPROCS(0)
	}
	parallel.Each(workers, n, func(_, i int) {
		if ctx.Err() == nil {
			do(i)
		}
	})
	return ctx.Err()
}
