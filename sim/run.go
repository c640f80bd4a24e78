package sim

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"

	"github.com/rs/zerolog"
	"golang.org/x/sync/errgroup"

	"atmsim/internal/parallel"
	"atmsim/resolver"
	"atmsim/traffic"
	"atmsim/traffic/aircraft"
	"atmsim/traffic/airspace"
	"atmsim/traffic/recording"
	"atmsim/traffic/unit"
	"atmsim/traffic/wind"
	"atmsim/window"
)

// Options give a simulation its airspace and its means. The zero value counts
// conflicts everywhere, uses every core and logs nothing.
type Options struct {
	// Region is where conflicts count; nil is everywhere.
	Region *airspace.Region
	// Closed is airspace that no manoeuvre may enter.
	Closed []airspace.Closure
	// Air is what the plans are flown in. With nil, their speeds are airspeeds.
	Air wind.Field
	// Aircraft gives each type's envelope and fuel; nil is the built-in table.
	Aircraft *aircraft.Table
	// Sectors are worked by a voice controller's positions, as Opening says. A sector
	// that Opening does not name is open alone.
	Sectors []airspace.Area
	Opening []Spell
	// NewSolver, if not nil, takes the place of the solver that the settings name. It is
	// called once for each worker, as one goroutine uses a solver at a time. Each of
	// its answers is checked against all traffic before it is flown.
	NewSolver func() resolver.Solver
	// Workers bounds the cores used. It never changes the result.
	Workers int
	// Log records each window, cluster and residual conflict.
	Log *zerolog.Logger
	// Meanwhile, if not nil, is called once with the flights as Result.Planned will hold
	// them, on a core that the window leaves idle. Its error ends the run.
	Meanwhile func(ctx context.Context, planned []traffic.Flight) error
	// Progress is told how many of the day's minutes are done.
	Progress func(done, total int)
}

// Run simulates the flights, which it leaves unchanged. Their order does not
// matter. Points are first rounded as a trajectory CSV stores them, so that the
// result holds for the files that an outsider checks.
func Run(ctx context.Context, flights []traffic.Flight, settings Settings, opts Options) (*Result, error) {
	d, err := open(flights, settings, opts)
	if err != nil {
		return nil, err
	}
	return d.finish(ctx)
}

func open(flights []traffic.Flight, settings Settings, opts Options) (*simulation, error) {
	if err := settings.Validate(); err != nil {
		return nil, err
	}
	if opts.Workers < 1 {
		opts.Workers = runtime.GOMAXPROCS(0)
	}
	if opts.Log == nil {
		opts.Log = new(zerolog.Nop())
	}
	planned, err := prepare(flights, opts.Workers)
	if err != nil {
		return nil, err
	}
	d := &simulation{settings: settings, Options: opts, planned: planned}
	d.window, err = window.Open(planned, settings.window(opts))
	return d, err
}

// finish flies what is left of the day.
func (d *simulation) finish(ctx context.Context) (*Result, error) {
	if s := d.settings; s.NoResolve && !s.Erring() && s.Controller != Voice {
		plan, err := d.plan(ctx, d.Workers)
		if err != nil {
			return nil, err
		}
		return d.result(ctx, plan, plan.Outcome)
	}

	// The window moves one step at a time, so the plan's own conflicts are
	// counted on a core that it leaves idle.
	var plan *planFindings
	var flown *window.Outcome
	both, inner := errgroup.WithContext(ctx)
	both.SetLimit(d.Workers)
	both.Go(func() (err error) {
		flown, err = d.fly(inner)
		return err
	})
	both.Go(func() (err error) {
		plan, err = d.plan(inner, max(d.Workers/2, 1))
		return err
	})
	if err := both.Wait(); err != nil {
		return nil, err
	}
	return d.result(ctx, plan, flown)
}

// simulation is a run under way. Flights are known by their index in planned.
type simulation struct {
	Options
	settings Settings
	planned  []traffic.Flight
	window   *window.Day
	ledger   ledger
	// outside says that an outside controller took part.
	outside bool
}

// planFindings is what is known of the plans, whatever is flown.
type planFindings struct {
	*window.Outcome
	quality recording.Quality
	// described holds the outcome's conflicts, and lengths the distance of each of its flights.
	described []Conflict
	lengths   []unit.NM
}

// plan does the work that needs only the plans.
func (d *simulation) plan(ctx context.Context, workers int) (*planFindings, error) {
	outcome, err := d.window.Planned(ctx, workers)
	if err != nil {
		return nil, err
	}
	plan := &planFindings{Outcome: outcome, quality: recording.Assess(d.planned), lengths: make([]unit.NM, len(d.planned))}
	plan.described = d.describeAll(outcome.Conflicts, outcome, plan.quality, workers)
	parallel.Each(workers, len(d.planned), func(_, f int) { plan.lengths[f] = d.planned[f].Length() })
	if d.Meanwhile != nil {
		err = d.Meanwhile(ctx, d.planned)
	}
	return plan, err
}

// prepare returns the flights rounded and in order of id.
func prepare(flights []traffic.Flight, workers int) ([]traffic.Flight, error) {
	if len(flights) == 0 {
		return nil, errors.New("there is no flight to simulate")
	}
	flights = slices.Clone(flights)
	slices.SortFunc(flights, func(a, b traffic.Flight) int { return cmp.Compare(a.ID, b.ID) })
	for i := 1; i < len(flights); i++ {
		if id := flights[i].ID; id == flights[i-1].ID {
			return nil, fmt.Errorf("two flights have the id %q", id)
		}
	}
	parallel.Each(workers, len(flights), func(_, i int) {
		f := &flights[i]
		if slices.ContainsFunc(f.Points, func(p traffic.Point) bool { return p != p.Rounded() }) {
			f.Points = slices.Clone(f.Points)
			for k, p := range f.Points {
				f.Points[k] = p.Rounded()
			}
		}
	})
	return flights, nil
}

func period(flights []traffic.Flight) unit.Interval {
	whole := flights[0].Period()
	for _, f := range flights {
		whole.Start, whole.End = min(whole.Start, f.Period().Start), max(whole.End, f.Period().End)
	}
	return whole
}
