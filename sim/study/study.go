package study

import (
	"cmp"
	"context"
	"os"
	"path/filepath"
	"runtime"
	"sync"

	"atmsim/internal/memory"
	"atmsim/sim/job"
	"atmsim/sim/study/results"
)

// Options say how a study is carried out. The zero value runs it in this
// process, on every core.
type Options struct {
	// Dir keeps each finished run, so that a study that was stopped or changed
	// does only the runs that it lacks. With none, no run is kept.
	Dir    string
	Runner job.Runner
	// Progress, if set, hears of each finished run, one call at a time.
	Progress func(Progress)
}

// Result is what a study found.
type Result struct {
	results.Summary
	done finished
}

// Run does the study's jobs. If it fails or is interrupted, the finished ones
// stay in opts.Dir, as do any earlier results there.
func (s *Study) Run(ctx context.Context, opts Options) (_ *Result, err error) {
	if opts.Runner == nil {
		opts.Runner = job.NewPool(runtime.GOMAXPROCS(0))
	}
	if opts.Dir == "" {
		if opts.Dir, err = os.MkdirTemp("", "atmsim-study"); err != nil {
			return nil, err
		}
		defer os.RemoveAll(opts.Dir)
	}
	unlock, err := claim(opts.Dir)
	if err != nil {
		return nil, err
	}
	defer unlock()
	inventedDir := filepath.Join(opts.Dir, inventedFolder)
	warnings, err := s.invent(ctx, inventedDir)
	if err != nil {
		return nil, err
	}
	memory.Begin(memory.Task{Doing: "gathering the study's figures", Remedy: "ask for fewer cases, days or seeds"})
	if err := s.digest(ctx, inventedDir); err != nil {
		return nil, err
	}
	done, err := s.runAll(ctx, opts)
	if err != nil {
		return nil, err
	}
	summary, err := done.summarise(ctx)
	if err != nil {
		return nil, err
	}
	summary.Warnings = append(summary.Warnings, warnings...)
	return &Result{summary, done}, nil
}

// finished is a study with all its runs.
type finished struct {
	*Study
	dir string
	// runs holds each case's, by draw.
	runs     [][]*run
	searches []searched
	// plain holds the runs of the unscattered scenario, if there is one.
	plain []*run
}

func (s *Study) runAll(ctx context.Context, opts Options) (finished, error) {
	// Each failure aborts work, so its cause is the first of them.
	work, abort := context.WithCancelCause(ctx)
	defer abort(nil)
	pool := &pool{
		study: s, dir: opts.Dir, runner: opts.Runner, abort: abort,
		progress: progress{now: Progress{Total: s.askedRuns()}, tell: opts.Progress},
		disk:     make(chan struct{}, runtime.GOMAXPROCS(0)), jobs: map[string]func() (*run, error){},
	}
	done := finished{Study: s, dir: opts.Dir}
	scenarios := max(1, mostWaiting/s.drawCount())
	var group sync.WaitGroup
	group.Go(func() {
		done.searches, _ = each(scenarios, s.searched, func(sc scenario) (searched, error) { return s.search.run(work, pool, sc) })
	})
	if _, plain, ok := s.unscattered(); ok {
		group.Go(func() { done.plain, _ = pool.allDraws(work, plain) })
	}
	done.runs, _ = each(scenarios, s.cases, func(sc scenario) ([]*run, error) { return pool.allDraws(work, sc) })
	group.Wait()
	return done, cmp.Or(ctx.Err(), context.Cause(work))
}
