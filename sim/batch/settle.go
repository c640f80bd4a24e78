package batch

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"atmsim/internal/filestamp"
	"atmsim/traffic"
)

var errGrowing = errors.New("the file is still being written")

// sighting is how a day's own files looked at one moment.
type sighting []filestamp.Stamp

// add looks at the sources that have no digest yet. The others belong to all
// days, and were digested when the batch began.
func (s *sighting) add(sources []*traffic.Source) error {
	for _, source := range sources {
		if source.SHA256 != "" || slices.ContainsFunc(*s, func(seen filestamp.Stamp) bool { return seen.Path == source.Path }) {
			continue
		}
		stamp, err := filestamp.Take(source.Path)
		if err != nil {
			return err
		}
		*s = append(*s, stamp)
	}
	return nil
}

func (s sighting) changed() bool { return slices.ContainsFunc(s, filestamp.Stamp.Changed) }

// unsettled is how much longer the files must be left alone.
func (s sighting) unsettled(settle time.Duration) (left time.Duration) {
	for _, file := range s {
		left = max(left, settle-max(time.Since(file.Modified()), 0)) // the clock of a file server can be ahead
	}
	return left
}

// whileUnchanged calls run once the files have been left alone for settle. If
// one is written to at any time, it stops run and fails with errGrowing: half a
// file can look just like a quiet day.
func (s sighting) whileUnchanged(ctx context.Context, settle time.Duration, run func(context.Context) error) error {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	go func() {
		for tick := time.Tick(200 * time.Millisecond); !s.changed(); {
			select {
			case <-tick:
			case <-ctx.Done():
				return
			}
		}
		cancel(errGrowing)
	}()

	select {
	case <-time.After(s.unsettled(settle)):
	case <-ctx.Done():
		return context.Cause(ctx)
	}
	if s.changed() {
		return errGrowing
	}
	for _, file := range s {
		if openForWriting(file.Path) {
			return fmt.Errorf("%w: a program has it open for writing", errGrowing)
		}
	}
	err := run(ctx)
	if s.changed() {
		return errGrowing
	}
	return err
}
