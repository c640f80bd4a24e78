package job

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"sync"
	"time"

	"github.com/rs/zerolog"
	"golang.org/x/sync/errgroup"

	"atmsim/internal/version"
	"atmsim/internal/words"
	"atmsim/sim"
	"atmsim/sim/runfolder"
	"atmsim/traffic"
	"atmsim/traffic/airspace"
	"atmsim/traffic/airspace/areafile"
	"atmsim/traffic/output"
)

// Options are the means of a run. They never change its result.
type Options struct {
	// Workers bounds the cores used; zero means all.
	Workers  int
	Progress func(done, total int)
	// Durable waits for the disk, so that a finished run survives a power cut.
	Durable bool
	// Page renders report.html. Without it, the folder has no page.
	Page func(w io.Writer, dir string, summary runfolder.Summary, planned, flown []traffic.Flight) error
}

// Run simulates a job and stores it in dir. An earlier run there is replaced
// only once the new one is complete.
func Run(ctx context.Context, spec Spec, dir string, opts Options) (runfolder.Summary, error) {
	if opts.Workers < 1 {
		opts.Workers = runtime.GOMAXPROCS(0)
	}
	r := &run{Options: opts, spec: spec, began: time.Now()}
	if err := spec.Validate(); err != nil {
		return r.summary, err
	}
	if err := spec.keepsSources(dir); err != nil {
		return r.summary, err
	}
	var err error
	if r.draft, err = runfolder.Begin(dir, runfolder.Files()); err != nil {
		return r.summary, err
	}
	defer r.draft.Abort()
	r.draft.Durable = opts.Durable
	if err := inOrder(ctx, r.loadUnchanged, r.simulate, r.store, r.finish); err != nil {
		return r.summary, err
	}
	return r.summary, r.draft.Commit()
}

// inOrder runs stages until one fails or ctx ends.
func inOrder(ctx context.Context, stages ...func(context.Context) error) error {
	for _, stage := range stages {
		if err := stage(ctx); err != nil {
			return err
		}
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	return nil
}

// warn adds warnings to the summary. Stages that run side by side may call it.
func (r *run) warn(warnings ...string) {
	r.warning.Lock()
	defer r.warning.Unlock()
	r.summary.Warnings = append(r.summary.Warnings, warnings...)
}

// keepsSources refuses a folder in which the run would replace one of its own inputs.
func (s *Spec) keepsSources(dir string) error {
	for _, name := range runfolder.Files() {
		target, err := os.Stat(filepath.Join(dir, name))
		if err != nil {
			continue
		}
		for _, source := range s.Sources() {
			if info, err := os.Stat(source.Path); err == nil && os.SameFile(info, target) {
				return fmt.Errorf("a run in %s would replace its own input, %s: choose another folder", dir, source.Name)
			}
		}
	}
	return nil
}

// run is a job under way.
type run struct {
	Options
	spec    Spec
	began   time.Time
	draft   *runfolder.Draft
	summary runfolder.Summary
	warning sync.Mutex
	inputs
	result *sim.Result
}

func (r *run) simulate(ctx context.Context) error {
	simulate := func(log *zerolog.Logger) (err error) {
		r.result, err = sim.Run(ctx, r.flights, r.spec.Settings, sim.Options{
			Region: r.region, Closed: r.closed, Air: r.air, Aircraft: r.aircraft, Workers: r.Workers, Log: log, Progress: r.Progress,
			Meanwhile: r.storePlan,
		})
		return err
	}
	if r.spec.Output.FiguresOnly {
		return simulate(nil)
	}
	return r.draft.Write(runfolder.EventsFile, func(w io.Writer) error {
		log := zerolog.New(quiet{w})
		return simulate(&log)
	})
}

// storePlan does what needs only the plans, while the window moves.
func (r *run) storePlan(ctx context.Context, planned []traffic.Flight) error {
	r.prepareCosts(ctx, planned)
	if !r.spec.Output.writesTrajectories() {
		return nil
	}
	return r.draft.Write(runfolder.PlannedFile, func(w io.Writer) error { return output.CSV(w, planned) })
}

// quiet hides write errors from zerolog, which would print one for each event.
// The file's buffer keeps the error, and reports it when flushed.
type quiet struct{ io.Writer }

func (q quiet) Write(p []byte) (int, error) {
	_, _ = q.Writer.Write(p)
	return len(p), nil
}

// store writes the result's files side by side.
func (r *run) store(ctx context.Context) error {
	var files errgroup.Group
	files.SetLimit(r.Workers)
	out := r.spec.Output
	if out.writesTrajectories() { // first, as it is the longest part that one core must do alone
		files.Go(func() error {
			return r.draft.Write(runfolder.FlownFile, func(w io.Writer) error { return output.CSV(w, r.result.Flown) })
		})
	}
	for _, part := range []func(context.Context) error{r.storeSectors, r.storeCosts, r.storeWhatIf, r.storeWind} {
		files.Go(func() error { return part(ctx) })
	}
	if out.FiguresOnly {
		return files.Wait()
	}
	writers := runfolder.Tables(r.result)
	if s := r.spec.Settings; s.Margin == 0 && s.TimeMargin == 0 {
		delete(writers, runfolder.CloseFile)
	}
	for _, name := range runfolder.Files() {
		if write := writers[name]; write != nil {
			files.Go(func() error { return r.draft.Write(name, write) })
		}
	}
	files.Go(func() error { return r.writeAreas(runfolder.RegionFile, r.areas) })
	return files.Wait()
}

func (r *run) writeAreas(name string, areas []airspace.Area) error {
	if len(areas) == 0 || r.spec.Output.FiguresOnly {
		return nil
	}
	return r.draft.Write(name, func(w io.Writer) error { return areafile.WriteGeoJSON(w, areas) })
}

// finish writes the page, and then the summary.
func (r *run) finish(context.Context) (err error) {
	s := &r.summary
	s.FormatVersion, s.Version = runfolder.FormatVersion, version.String()
	s.Totals, s.Settings, s.Causes = r.result.Totals, r.spec.Settings, map[sim.Cause]int{}
	for _, left := range r.result.Residuals {
		s.Causes[left.Cause]++
	}
	if inside := s.ClosePairs - s.ResidualPairs; inside > 0 && !r.spec.Settings.NoResolve && !r.spec.Settings.Erring() {
		r.warn(fmt.Sprintf("the margin could not be had for %s, which kept the legal minima: see %s", words.Plural(inside, "pair"), runfolder.CloseFile))
	}
	if s.Job, err = json.Marshal(r.spec); err != nil {
		return err
	}
	s.Elapsed = time.Since(r.began).Round(time.Millisecond).Seconds()
	if out := r.spec.Output; r.Page != nil && !out.NoReport && !out.FiguresOnly {
		page := func(w io.Writer) error { return r.Page(w, r.draft.Dir(), *s, r.result.Planned, r.result.Flown) }
		if err := r.draft.Write(runfolder.ReportFile, page); err != nil {
			return err
		}
	}
	return r.draft.Write(runfolder.SummaryFile, s.WriteJSON)
}
