package job

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"runtime"
	"sync"
	"time"

	"github.com/rs/zerolog"
	"golang.org/x/sync/errgroup"

	"atmsim/internal/version"
	"atmsim/internal/words"
	"atmsim/sim"
	"atmsim/sim/complexity"
	"atmsim/sim/costs"
	"atmsim/sim/flows"
	"atmsim/sim/runfolder"
	"atmsim/sim/sectors"
	"atmsim/traffic"
	"atmsim/traffic/airspace"
	"atmsim/traffic/airspace/areafile"
	"atmsim/traffic/output"
)

// carryOut runs the stages of a valid job. Without a folder, the result keeps its files for Result.Write.
func carryOut(ctx context.Context, spec Spec, opts Options, folder *runfolder.Draft) (*Result, error) {
	if opts.Workers < 1 {
		opts.Workers = runtime.GOMAXPROCS(0)
	}
	if opts.Fly == nil {
		opts.Fly = sim.Run
	}
	r := &run{Options: opts, spec: spec, began: time.Now(), draft: outputs{folder: folder}}
	if err := inOrder(ctx, r.loadUnchanged, r.simulate, r.placeConflicts, r.storeVoice, r.store, r.finish); err != nil {
		return nil, err
	}
	return &Result{Summary: r.summary, Day: r.result, Loads: r.loads, Flow: r.flowPlan, Costs: r.costs, Flows: r.flows, Complexity: r.complexity, spec: r.spec, files: r.draft.held}, nil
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

// run is a job under way.
type run struct {
	Options
	spec    Spec
	began   time.Time
	draft   outputs
	summary runfolder.Summary
	warning sync.Mutex
	inputs
	result     *sim.Result
	loads      []sectors.Load
	costs      []costs.Flight
	flows      []flows.Pair
	complexity []complexity.Score
}

func (r *run) simulate(ctx context.Context) error {
	simulate := func(log *zerolog.Logger) (err error) {
		r.result, err = r.Fly(ctx, r.flights, r.spec.Settings, r.withPositions(sim.Options{
			Region: r.region, Closed: r.closed, Air: r.air, Aircraft: r.aircraft, Workers: r.Workers, Log: log, Progress: r.Progress,
			Meanwhile: r.storePlan,
		}))
		return err
	}
	if r.spec.Output.FiguresOnly {
		return simulate(nil)
	}
	if folder := r.draft.folder; folder != nil {
		return folder.Write(runfolder.EventsFile, func(w io.Writer) error { return simulate(new(zerolog.New(quiet{w}))) })
	}
	var events bytes.Buffer
	if err := simulate(new(zerolog.New(&events))); err != nil {
		return err
	}
	return r.draft.Write(runfolder.EventsFile, func(w io.Writer) error {
		_, err := w.Write(events.Bytes())
		return err
	})
}

// storePlan does what needs only the plans, while the window moves.
func (r *run) storePlan(ctx context.Context, planned []traffic.Flight) error {
	if err := r.measureComplexity(ctx, planned); err != nil {
		return err
	}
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

// store counts what was flown, and gives the result's files to the draft. Its parts run side by side.
func (r *run) store(ctx context.Context) error {
	var files errgroup.Group
	files.SetLimit(r.Workers)
	if r.spec.Output.writesTrajectories() { // first, as it is the longest part that one core must do alone
		files.Go(func() error {
			return r.draft.Write(runfolder.FlownFile, func(w io.Writer) error { return output.CSV(w, r.result.Flown) })
		})
	}
	for _, part := range []func(context.Context) error{r.storeSectors, r.storeCosts, r.storeFlows, r.storeWhatIf, r.storeMeasures, r.storeWind} {
		files.Go(func() error { return part(ctx) })
	}
	files.Go(r.storeResult)
	return files.Wait()
}

func (r *run) storeResult() (err error) {
	day := r.result
	if s := r.spec.Settings; s.Margin > 0 || s.TimeMargin > 0 {
		err = put(r, runfolder.ClosePairs, day.Close)
	}
	return cmp.Or(err, put(r, runfolder.Conflicts, day.Conflicts), put(r, runfolder.Residuals, day.Residuals),
		put(r, runfolder.Manoeuvres, day.Manoeuvres), put(r, runfolder.Clusters, day.Clusters), r.writeAreas(runfolder.RegionFile, r.areas))
}

func (r *run) writeAreas(name string, areas []airspace.Area) error {
	if len(areas) == 0 || r.spec.Output.FiguresOnly {
		return nil
	}
	return r.draft.Write(name, func(w io.Writer) error { return areafile.WriteGeoJSON(w, areas) })
}

// finish completes the summary.
func (r *run) finish(context.Context) (err error) {
	s := &r.summary
	s.FormatVersion, s.Version = runfolder.FormatVersion, version.String()
	s.Totals, s.Settings, s.Causes = r.result.Totals, r.spec.Settings, map[sim.Cause]int{}
	for _, left := range r.result.Residuals {
		s.Causes[left.Cause]++
	}
	if inside := s.ClosePairs - s.ResidualPairs; inside > 0 && !r.spec.Settings.NoResolve && !r.spec.Settings.Erring() {
		r.warn(fmt.Sprintf("the margin could not be had for %s, which kept the legal minima: see %s", words.Plural(inside, "pair"), runfolder.ClosePairs.Name))
	}
	r.price()
	if s.Job, err = json.Marshal(r.spec); err != nil {
		return err
	}
	s.Elapsed = time.Since(r.began).Round(time.Millisecond).Seconds()
	return nil
}
