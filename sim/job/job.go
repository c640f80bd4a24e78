// Package job simulates one day, from its files and settings to its results.
// The run command, studies and batches all go through it.
//
// Describe the job in a Spec. Simulate returns its results as values, and
// Result.Write stores them as a run's folder. Run does both, side by side.
package job

import (
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"sync"

	"atmsim/sim"
	flow "atmsim/sim/capacity"
	"atmsim/sim/complexity"
	"atmsim/sim/costs"
	"atmsim/sim/flows"
	"atmsim/sim/runfolder"
	"atmsim/sim/sectors"
	"atmsim/traffic"
)

// Options say how a job is run, and never change its result. The zero value uses every core, and renders no page.
type Options struct {
	// Workers bounds the cores used. It never changes the result.
	Workers int
	// Progress is told how many of the day's minutes are done.
	Progress func(done, total int)
	// Fly, if not nil, takes the place of sim.Run, so that a caller can drive the day itself.
	Fly func(context.Context, []traffic.Flight, sim.Settings, sim.Options) (*sim.Result, error)
	// Durable waits for the disk, so that a finished folder survives a power cut.
	Durable bool
	// Page renders report.html from the files in dir, which lacks the summary as
	// yet, and may lack the trajectories.
	Page func(w io.Writer, dir string, summary runfolder.Summary, planned, flown []traffic.Flight) error
}

// Result is what a job found.
type Result struct {
	// Summary holds the day's figures and warnings.
	Summary runfolder.Summary
	// Day holds the trajectories, conflicts and manoeuvres.
	Day *sim.Result
	// Loads are those of each sector and hour, as flown.
	Loads []sectors.Load
	// Flow is the opening scheme and the regulation. It is nil for a job with
	// neither sectors nor capacities.
	Flow *flow.Result
	// Costs are each flight's fuel and delay.
	Costs []costs.Flight
	// Flows are the pairs of flows that meet, the busiest first.
	Flows []flows.Pair
	// Complexity is the plan's: first that of the whole region and day.
	Complexity []complexity.Score

	spec  Spec
	files []file
}

// Simulate runs a job, and writes nothing.
func Simulate(ctx context.Context, spec Spec, opts Options) (*Result, error) {
	if err := spec.Validate(); err != nil {
		return nil, err
	}
	return carryOut(ctx, spec, opts, nil)
}

// Write stores the result as a run's folder. An earlier run in dir is replaced
// only once the new one is complete.
func (r *Result) Write(dir string, opts Options) error {
	draft, err := r.spec.begin(dir, opts)
	if err != nil {
		return err
	}
	defer draft.Abort()
	return r.commit(draft, opts)
}

// Run is Simulate and then Write, but faster: it writes each file as soon as
// its content is known.
func Run(ctx context.Context, spec Spec, dir string, opts Options) (runfolder.Summary, error) {
	if err := spec.Validate(); err != nil {
		return runfolder.Summary{}, err
	}
	draft, err := spec.begin(dir, opts)
	if err != nil {
		return runfolder.Summary{}, err
	}
	defer draft.Abort()
	result, err := carryOut(ctx, spec, opts, draft)
	if err != nil {
		return runfolder.Summary{}, err
	}
	return result.Summary, result.commit(draft, opts)
}

// begin starts a folder, unless the run would replace one of its own inputs there.
func (s *Spec) begin(dir string, opts Options) (*runfolder.Draft, error) {
	sources := s.Sources()
	for _, name := range runfolder.Files() {
		target, err := os.Stat(filepath.Join(dir, name))
		if err != nil {
			continue
		}
		for _, source := range sources {
			if info, err := os.Stat(source.Path); err == nil && os.SameFile(info, target) {
				return nil, fmt.Errorf("a run in %s would replace its own input, %s: choose another folder", dir, source.Name)
			}
		}
	}
	draft, err := runfolder.Begin(dir)
	if err == nil {
		draft.Durable = opts.Durable
	}
	return draft, err
}

// commit writes the files that are not written yet, then the page, and last the summary.
func (r *Result) commit(draft *runfolder.Draft, opts Options) error {
	files := slices.Clone(r.files)
	if out := r.spec.Output; opts.Page != nil && !out.NoReport && !out.FiguresOnly {
		files = append(files, file{runfolder.ReportFile, func(w io.Writer) error {
			return opts.Page(w, draft.Dir(), r.Summary, r.Day.Planned, r.Day.Flown)
		}})
	}
	for _, f := range append(files, file{runfolder.SummaryFile, r.Summary.WriteJSON}) {
		if err := draft.Write(f.name, f.write); err != nil {
			return err
		}
	}
	return draft.Commit()
}

// file is one file of a run's folder, not yet written.
type file struct {
	name  string
	write func(io.Writer) error
}

// outputs takes the files of a job under way. If the job has a folder, each is
// written at once. If not, it is held back for Result.Write.
type outputs struct {
	folder *runfolder.Draft
	mu     sync.Mutex
	held   []file
}

// Write adds a file. Since write may be called much later, or never, it must
// do nothing but write.
func (o *outputs) Write(name string, write func(io.Writer) error) error {
	if o.folder != nil {
		return o.folder.Write(name, write)
	}
	o.mu.Lock()
	defer o.mu.Unlock()
	o.held = append(o.held, file{name, write})
	return nil
}

// put adds a table to the run's files. A run for its figures alone keeps only
// the tables that those are read from.
func put[T any](r *run, table runfolder.Table[T], rows []T) error {
	if r.spec.Output.FiguresOnly && table.Name != runfolder.SteppedLoad.Name && table.Name != runfolder.SectorDelays.Name {
		return nil
	}
	return r.draft.Write(table.Name, func(w io.Writer) error { return table.Write(w, rows) })
}

// scratch returns a folder for temporary files, which is removed if the job fails. It is "" for a job with no
// folder.
func (o *outputs) scratch() string {
	if o.folder == nil {
		return ""
	}
	return o.folder.Dir()
}
