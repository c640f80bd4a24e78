package study

import (
	"cmp"
	"context"
	"io"
	"path/filepath"
	"runtime"
	"sync"

	"atmsim/internal/memory"
	"atmsim/sim/job"
	"atmsim/sim/study/results"
)

// Options say how a study is carried out.
type Options struct {
	Runner job.Runner
	// Invent is needed by a study with the key invent-sectors.
	Invent Inventor
	// Progress, if set, hears of each finished run, one call at a time.
	Progress func(Progress)
	// Report, if set, writes the page of the finished study in dir.
	Report func(w io.Writer, dir string) error
}

// Run does the jobs that the folder lacks, and stores the study's results
// there. If it fails or is interrupted, finished jobs and earlier results stay.
func (s *Study) Run(ctx context.Context, folder *Folder, opts Options) (results.Summary, error) {
	inventedDir := filepath.Join(folder.dir, inventedFolder)
	warnings, err := s.invent(ctx, opts.Invent, inventedDir)
	if err != nil {
		return results.Summary{}, err
	}
	memory.Begin(memory.Task{Doing: "gathering the study's figures", Remedy: "ask for fewer cases, days or seeds"})
	if err := s.digest(ctx, inventedDir); err != nil {
		return results.Summary{}, err
	}
	done, err := s.runAll(ctx, folder.dir, opts)
	if err != nil {
		return results.Summary{}, err
	}
	summary, err := done.summarise(ctx)
	if err != nil {
		return results.Summary{}, err
	}
	summary.Warnings = append(summary.Warnings, warnings...)
	return summary, folder.store(done, summary, opts.Report)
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

func (s *Study) runAll(ctx context.Context, dir string, opts Options) (finished, error) {
	// Each failure aborts work, so its cause is the first of them.
	work, abort := context.WithCancelCause(ctx)
	defer abort(nil)
	pool := &pool{
		study: s, dir: dir, runner: opts.Runner, abort: abort,
		progress: progress{now: Progress{Total: s.AskedRuns()}, tell: opts.Progress},
		disk:     make(chan struct{}, runtime.GOMAXPROCS(0)), jobs: map[string]func() (*run, error){},
	}
	done := finished{Study: s, dir: dir}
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
