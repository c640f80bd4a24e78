package study

import (
	"context"
	"errors"
	"fmt"
	"math"
	"path"
	"path/filepath"
	"sync"

	"golang.org/x/sync/errgroup"

	"atmsim/internal/textfile"
	"atmsim/internal/words"
	"atmsim/sim/answer"
	"atmsim/sim/job"
	"atmsim/sim/runfolder"
	"atmsim/traffic/unit"
)

// run is what a study keeps of one finished job.
type run struct {
	// folder starts from the study's, with slashes.
	folder string
	draw
	growth float64
	// date is that of its traffic.
	date unit.Time
	// values are in the order of metrics.
	values       []float64
	clusterSizes map[int]int
	// judged is set in a study with a search.
	judged   judged
	warnings []string
	// slight are those of the warnings that cannot change the answer.
	slight []string

	region         string
	invented, grid bool
	standIns       int
	// prices is set if the run's cost is worth telling.
	prices string
	// far says that its regulation is far from its lower bound.
	far bool
}

// mostWaiting bounds the jobs that are asked for at once, each of which holds a
// goroutine. It is far above the jobs that a NATS server is given.
const mostWaiting = 2000

// pool gets each distinct job done once, and keeps it in a folder named by its
// fingerprint. So a job is reused after an interruption, by a changed study,
// and wherever two scenarios coincide.
type pool struct {
	study    *Study
	dir      string
	runner   job.Runner
	progress progress
	// abort stops the whole study at the first job that fails.
	abort context.CancelCauseFunc
	// disk bounds the folders being looked at, which are all asked for at once.
	disk chan struct{}

	mu   sync.Mutex
	jobs map[string]func() (*run, error)
}

// allDraws runs a scenario with each day and seed, side by side.
func (p *pool) allDraws(ctx context.Context, s scenario) ([]*run, error) {
	return each(mostWaiting, p.study.draws(), func(d draw) (*run, error) { return p.get(ctx, s, d) })
}

// each maps the inputs, atOnce of them side by side.
func each[In, Out any](atOnce int, inputs []In, do func(In) (Out, error)) ([]Out, error) {
	outputs := make([]Out, len(inputs))
	var group errgroup.Group
	group.SetLimit(atOnce)
	for i, input := range inputs {
		group.Go(func() (err error) {
			outputs[i], err = do(input)
			return err
		})
	}
	return outputs, group.Wait()
}

// get takes the first seed's run where the seed has nothing to draw.
func (p *pool) get(ctx context.Context, s scenario, d draw) (*run, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	spec := s.jobs[d.day]
	if !random(&spec) {
		d.seed = p.study.seeds[0]
	}
	spec.Settings.Seed = d.seed
	r, err := p.share(ctx, spec, d)
	if search := p.study.search; err == nil && search != nil && s.searched && math.IsNaN(r.values[search.metric]) {
		err = fmt.Errorf("the run has no %s to search by: %s", metrics[search.metric].Key, whyUnmeasured)
	}
	if errors.Is(err, textfile.ErrChanged) {
		err = fmt.Errorf("%w; no figure was taken from it, and the same command starts afresh with the new content", err)
	}
	if err != nil {
		err = fmt.Errorf("%s, %s: %w", s.Label(), p.study.name(d), err)
		p.abort(err)
	}
	return r, err
}

const whyUnmeasured = "an overload needs a limit of its kind, route extension needs flights that cross the region, and the radio needs a voice controller with sectors"

func (p *pool) share(ctx context.Context, spec job.Spec, d draw) (*run, error) {
	fingerprint, err := spec.Fingerprint()
	if err != nil {
		return nil, err
	}
	folder := path.Join(runsFolder, fingerprint[:16])
	p.mu.Lock()
	once, shared := p.jobs[folder]
	if !shared {
		once = sync.OnceValues(func() (*run, error) {
			return p.obtain(ctx, spec, run{folder: folder, draw: d, growth: spec.WhatIf.Growth})
		})
		p.jobs[folder] = once
	}
	p.mu.Unlock()
	if shared {
		p.progress.forgo(1)
	}
	return once()
}

// obtain fills in a blank run, from its folder or else by running its job.
func (p *pool) obtain(ctx context.Context, spec job.Spec, blank run) (*run, error) {
	dir := filepath.Join(p.dir, blank.folder)
	r, err := p.read(ctx, spec, blank)
	if err != nil && runfolder.Recover(dir) {
		r, err = p.read(ctx, spec, blank)
	}
	if err == nil {
		p.progress.finish(true)
		return r, nil
	} else if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	// What is there is unfinished or damaged, and would stand in the new run's way.
	if err := clearRun(dir); err != nil {
		return nil, err
	}
	if err := p.runner.Run(ctx, spec, dir); err != nil {
		return nil, err
	}
	if r, err = p.read(ctx, spec, blank); err == nil {
		p.progress.finish(false)
	}
	return r, err
}

func clearRun(dir string) error {
	for _, name := range runfolder.Files() {
		if err := removeIfThere(filepath.Join(dir, name)); err != nil {
			return err
		}
	}
	return nil
}

func (p *pool) read(ctx context.Context, spec job.Spec, r run) (*run, error) {
	p.disk <- struct{}{}
	defer func() { <-p.disk }()
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	dir := filepath.Join(p.dir, r.folder)
	if !spec.Finished(dir) {
		return nil, fmt.Errorf("%s does not hold the run that was asked for: did an input change meanwhile?", dir)
	}
	e, err := readRun(dir, p.study.fuel)
	if err != nil {
		return nil, err
	}
	r.clusterSizes, r.warnings = e.ClusterSizes, e.Warnings
	r.region, r.invented, r.grid = e.Region, e.InventedSectors, e.GridSectors
	r.far = e.Regulation != nil && e.Regulation.Far
	for _, warning := range e.Warnings {
		alone := e.Summary
		alone.Warnings = []string{warning}
		if weighty, _ := answer.Warnings(alone); len(weighty) == 0 {
			r.slight = append(r.slight, warning)
		}
	}
	r.date = e.Midnight()
	if e.WhatIf.Growth, e.WhatIf.Scatter = nil, nil; e.ShowsCost() { // more traffic alone is no choice to put a price on
		r.prices = spec.Text("prices")
	}
	if e.Fleet != nil {
		r.standIns = e.Fleet.StandIn + e.Fleet.Fallback
	}
	for _, repair := range e.Repairs {
		if !repair.Routine {
			r.warnings = append(r.warnings, "reading the traffic: "+words.Counted(repair.Count, repair.Description))
		}
	}
	for _, m := range metrics {
		r.values = append(r.values, measure(m, e))
	}
	if search := p.study.search; search != nil {
		r.judged = search.judge(e)
	}
	return &r, nil
}

// column returns one metric of each run.
func column(runs []*run, metric int) []float64 {
	values := make([]float64, len(runs))
	for i, r := range runs {
		values[i] = r.values[metric]
	}
	return values
}
