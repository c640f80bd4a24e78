// Package batch simulates many traffic files, each as one day in a folder of
// its own. Running a batch again does only what is left to do.
package batch

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/rs/zerolog"
	"golang.org/x/sync/semaphore"

	"atmsim/internal/words"
	"atmsim/sim/batch/index"
	"atmsim/sim/job"
)

// Batch is a set of days, and how to run them.
type Batch struct {
	// Paths are traffic files, or folders of them.
	Paths []string
	Out   string
	// Spec is every day's job, less its traffic.
	Spec  job.Spec
	Shard Shard
	// Settle is how long an input must have been left alone.
	Settle time.Duration
	// Workers bounds how many inputs are checked at once.
	Workers int
	Runner  job.Runner
	Log     zerolog.Logger
	// Page renders the page of the batch in dir. Without it, none is written.
	Page index.Page
	// Published, if set, is given the index once it and its page are written at the end.
	Published func(index.Index)
}

// Outcome is what became of one input.
type Outcome struct {
	// Name is the day's folder, or the path as given if there is nothing there.
	Name   string
	Status index.Status
	Reason string
	// Skipped says that the day was Done already.
	Skipped       bool
	ResidualPairs int
	Warnings      []string
}

// Run runs the days and, unless this is a shard, builds the index and its page.
// A day's failure is in its Outcome, not in the error. There can be both
// outcomes and an error.
func (b Batch) Run(ctx context.Context) ([]Outcome, error) {
	b.Spec.Output.InBatch = true
	var err error
	if b.Spec, err = b.Spec.Digested(ctx); err != nil {
		return nil, err
	}
	// A fault in a file that all days share is not a failure of each.
	if err := new(job.FileChecker).Check(b.Spec); err != nil {
		return nil, err
	}
	inputs, unlisted, err := b.list()
	if err != nil {
		return nil, err
	}
	unlock, err := lock(b.Out, b.Shard)
	if err != nil {
		return nil, err
	}
	defer unlock()
	if err := index.CheckOwned(b.Out); err != nil {
		return nil, err
	}
	days, err := assignFolders(b.Out, inputs)
	if err != nil {
		return nil, err
	}

	days = b.Shard.pick(days)
	night := index.Night{Started: time.Now().UTC(), Shards: b.Shard.of}
	for _, failure := range unlisted {
		night.Absent = append(night.Absent, failure.Name)
	}
	if err := night.Write(b.Out, b.Shard.number); err != nil {
		return nil, err
	}
	b.markStale(days)

	outcomes := b.runAll(ctx, days)
	night.Ended, night.Interrupted = time.Now().UTC(), ctx.Err() != nil
	for _, o := range outcomes {
		if o.Skipped {
			night.Skipped++
		} else if o.Status == index.Done {
			night.Ran = append(night.Ran, o.Name)
		}
	}
	err = night.Write(b.Out, b.Shard.number)
	if b.Shard.whole() {
		built, failure := b.publish(time.Time{})
		if err = errors.Join(err, failure); failure == nil && b.Published != nil {
			b.Published(built)
		}
	}
	return slices.Concat(unlisted, outcomes), errors.Join(ctx.Err(), err)
}

// runAll offers every day to the runner, which decides how many run at once.
func (b Batch) runAll(ctx context.Context, days []dayFolder) []Outcome {
	b.Log.Info().Int("days", len(days)).Str("out", b.Out).Msg("batch started")
	outcomes := make([]Outcome, len(days))
	checks := semaphore.NewWeighted(int64(max(b.Workers, 1)))
	var running sync.WaitGroup
	var ended atomic.Int64
	reminding, stop := context.WithCancel(ctx)
	defer stop()
	go b.remind(reminding, len(days), &ended)
	for i, d := range days {
		if checks.Acquire(ctx, 1) != nil {
			outcomes[i] = Outcome{Name: d.name, Status: index.Unfinished}
			continue
		}
		running.Go(func() {
			outcomes[i] = b.runDay(ctx, d, func() { checks.Release(1) })
			b.logOutcome(outcomes[i], d.path)
			ended.Add(1)
		})
	}
	running.Wait()
	return outcomes
}

// longWait is how long the log may be silent on what the batch waits for.
const longWait = 30 * time.Second

// remind logs each long wait in which no day ends, until ctx does.
func (b Batch) remind(ctx context.Context, days int, ended *atomic.Int64) {
	for tick := time.Tick(longWait); ; {
		before := ended.Load()
		select {
		case <-ctx.Done():
			return
		case <-tick:
		}
		if ended.Load() == before {
			b.Log.Info().Int64("days_left", int64(days)-before).Msg("waiting for the days that are running")
		}
	}
}

func (b Batch) logOutcome(o Outcome, input string) {
	log := b.Log.With().Str("day", o.Name).Str("input", input).Logger()
	switch {
	case o.Skipped:
		log.Info().Msg("day skipped, as nothing changed")
	case o.Status == index.Done:
		for _, warning := range o.Warnings {
			log.Warn().Msg(words.Printable(warning))
		}
		log.Info().Int("residual_pairs", o.ResidualPairs).Msg("day done")
	case o.Status == index.Waiting:
		log.Warn().Str("reason", o.Reason).Msg("day left for the next batch")
	case o.Status == index.Failed:
		log.Error().Str("reason", o.Reason).Msg("day failed")
	}
}

// publish writes the index and the page. A batch that is under way passes the
// time of the earlier index, so that one that never ends does not look finished.
func (b Batch) publish(built time.Time) (index.Index, error) {
	x, err := index.Build(b.Out)
	if err == nil {
		x.Built = cmp.Or(built, x.Built)
		err = x.Write(b.Out, b.Page)
	}
	if err != nil {
		return x, fmt.Errorf("the index and the page are still the earlier ones: %w", err)
	}
	review := x.Review()
	for _, days := range review.Repeated {
		var names []string
		for _, d := range days {
			names = append(names, d.Name)
		}
		b.Log.Warn().Str("date", days[0].Date).Strs("days", names).Msg("several files hold one date, and each counts as a day")
	}
	b.Log.Info().Int("days", len(x.Days)).Int("unusual_days", len(review.Unusual)).Int("stale_days", len(review.Stale)).Msg("index written")
	return x, nil
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return !errors.Is(err, os.ErrNotExist)
}
