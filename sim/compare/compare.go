// Package compare tells what differs between two finished runs, of this release
// or the first. It calls them A and B, and every change is B less A.
package compare

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"atmsim/sim"
	"atmsim/sim/answer"
	"atmsim/sim/capacity"
	"atmsim/sim/figure"
	"atmsim/sim/hotspots"
	"atmsim/sim/job"
	"atmsim/sim/runfolder"
)

// Comparison is what differs between two runs.
type Comparison struct {
	A, B Run
	// Differences are those of the inputs, the settings and the program.
	Differences []job.Difference
	Figures     []Figure
	// Loads is empty where the runs share no sector.
	Loads []Load
	// SameFlights says that the runs fly one day's traffic. Only then are
	// Conflicts and Flights filled.
	SameFlights bool
	Conflicts   []Conflict
	// Flights are those of both runs that differ, the one that pays most first.
	Flights []Flight
	// Routes is nil unless both runs kept their trajectories.
	Routes *Routes
	// Changed is filled for runs of different traffic: the flows, sectors and hot spots that differ most.
	Changed hotspots.Changes
}

// Run is one side of a comparison.
type Run struct {
	Dir string
	// Page is the address of the run's page from that of the comparison. Write
	// sets it, if the run has one.
	Page string
	*figure.Run

	spec              job.Spec
	groups            []capacity.Group
	planned, residual []sim.Conflict
	flights           map[string]flight
	// whole says that flights holds all of them, with their trajectories.
	whole bool
	// callsigns counts the flights that have each.
	callsigns map[string]int
}

// Runs compares the runs in two folders.
func Runs(ctx context.Context, dirA, dirB string) (*Comparison, error) {
	c := &Comparison{A: Run{Dir: dirA}, B: Run{Dir: dirB}}
	var (
		reading errgroup.Group
		errs    [2]error
	)
	for i, r := range []*Run{&c.A, &c.B} {
		reading.Go(func() error { errs[i] = r.read(ctx); return errs[i] })
	}
	if reading.Wait() != nil {
		return nil, cmp.Or(errs[0], errs[1]) // always A's first
	}
	c.Differences = job.Differences(&c.A.spec, &c.B.spec)
	if a, b := c.A.Outside.String(), c.B.Outside.String(); a != b {
		c.Differences = append(c.Differences, job.Difference{Key: "outside_control", Name: "Outside controller", A: a, B: b})
	}
	if c.A.Version != c.B.Version {
		c.Differences = append(c.Differences, job.Difference{Key: "version", Name: "Version of atmsim", A: c.A.Version, B: c.B.Version})
	}
	c.Figures, c.Loads, c.SameFlights = figures(&c.A, &c.B), c.loads(), c.sameFlights()
	if c.SameFlights {
		c.Conflicts = slices.Concat(c.conflicts(Planned, c.A.planned, c.B.planned), c.conflicts(Left, c.A.residual, c.B.residual))
		c.Flights, c.Routes = c.flights()
		return c, ctx.Err()
	}
	var err error
	if c.Changed, err = hotspots.Compare(dirA, dirB, !c.differs("sectors.areas", "region")); len(c.Loads) == 0 {
		c.Changed.Sectors, c.Changed.Overloads = nil, nil
	}
	return c, cmp.Or(ctx.Err(), err)
}

func (r *Run) read(ctx context.Context) (err error) {
	if r.Run, err = figure.Read(r.Dir); r.Run == nil && errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("%s holds no finished run, as it has no %s: name the folder of a run, or that of one day of a batch", r.Dir, runfolder.SummaryFile)
	} else if err != nil {
		return err
	}
	var errs [4]error
	var residuals []sim.Residual
	r.spec, errs[0] = job.SpecOf(r.Summary)
	r.groups, errs[1] = runfolder.ReadOpenGroups(r.Dir)
	r.planned, errs[2] = runfolder.Conflicts.Read(r.Dir)
	residuals, errs[3] = runfolder.Residuals.Read(r.Dir)
	if err := errors.Join(errs[:]...); err != nil {
		return err
	}
	for _, left := range residuals {
		r.residual = append(r.residual, left.Conflict)
	}
	// A table cut short must not pass for conflicts that went.
	if len(firstOfPairs(r.planned)) != r.PlannedPairs || len(firstOfPairs(r.residual)) != r.ResidualPairs {
		return fmt.Errorf("%s was changed after the run: %s or %s does not hold the pairs that the summary counts", r.Dir, runfolder.Conflicts.Name, runfolder.Residuals.Name)
	}
	err = r.readFlights(ctx)
	r.callsigns = map[string]int{}
	for _, f := range r.flights {
		r.callsigns[f.plan.Callsign]++
	}
	return err
}

// name is a flight's callsign, with its id where that alone does not tell it.
func (r *Run) name(id string) string {
	callsign := r.flights[id].plan.Callsign
	if callsign != "" && r.callsigns[callsign] > 1 {
		return callsign + " (" + id + ")"
	}
	return cmp.Or(callsign, id)
}

// Warnings are those of both runs: the ones that could change the answer, and the rest.
func (c *Comparison) Warnings() (weighty, slight []string) {
	join := func(a, b []string) (all []string) {
		for _, warning := range a {
			if slices.Contains(b, warning) {
				all = append(all, "Both runs: "+warning)
			} else {
				all = append(all, "Run A: "+warning)
			}
		}
		for _, warning := range b {
			if !slices.Contains(a, warning) {
				all = append(all, "Run B: "+warning)
			}
		}
		return all
	}
	weightyA, slightA := answer.Warnings(c.A.Summary)
	weightyB, slightB := answer.Warnings(c.B.Summary)
	return join(weightyA, weightyB), join(slightA, slightB)
}

// differs reports whether a setting differs whose key has one of the prefixes.
func (c *Comparison) differs(prefixes ...string) bool {
	return slices.ContainsFunc(c.Differences, func(d job.Difference) bool {
		return slices.ContainsFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(d.Key, prefix) })
	})
}

// sameFlights reports whether an id means one flight in both runs. Ids repeat
// from day to day, so that takes one date; and then either the same files, or
// most flights alike.
func (c *Comparison) sameFlights() bool {
	switch {
	case !c.A.Period.Overlaps(c.B.Period) || c.A.Midnight() != c.B.Midnight() && c.differs("traffic", "reading.date"):
		return false
	case c.A.Synthetic || c.B.Synthetic:
		return c.A.Synthetic == c.B.Synthetic && c.A.Settings.Seed == c.B.Settings.Seed
	case !c.differs("traffic"):
		return true
	case !c.A.whole || !c.B.whole:
		return false
	}
	alike := 0
	for id, a := range c.A.flights {
		if b, ok := c.B.flights[id]; ok && a.isLike(b) {
			alike++
		}
	}
	return 2*alike > min(c.A.Flights, c.B.Flights)
}
