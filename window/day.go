package window

import (
	"context"
	"errors"
	"math"
	"slices"

	"atmsim/traffic"
	"atmsim/traffic/unit"
	"atmsim/window/internal/control"
	"atmsim/window/internal/draw"
	"atmsim/window/internal/link"
	"atmsim/window/internal/manoeuvre"
	"atmsim/window/internal/manoeuvre/kinds"
	"atmsim/window/internal/planner"
	"atmsim/window/internal/prediction"
	"atmsim/window/internal/separation"
	"atmsim/window/internal/track"
)

// Day is a window on its way over some flights. Call Advance, then Due and Resolve,
// until Advance reports false, and then Flown. One goroutine does that, while
// another may call Planned.
type Day struct {
	flights []traffic.Flight
	tracks  []track.Track
	seed    uint64
	workers int
	link    *link.Link
	window  *prediction.Window
	control *control.Control
	// spoken takes the place of control under a voice controller.
	spoken *spoken
	ended  bool
}

// Open starts a window before the first flight. It refuses impossible settings and flights.
func Open(flights []traffic.Flight, s Settings) (*Day, error) {
	if err := s.validate(); err != nil {
		return nil, err
	}
	d := &Day{flights: flights, seed: s.Seed, workers: max(s.Workers, 1)}
	var err error
	if d.tracks, err = tracksOf(flights, d.workers); err != nil {
		return nil, err
	}
	d.link = link.Open(flights, d.tracks, s.prediction(), s.Seed, s.Voice != nil)
	d.window = d.link.Window

	allowed := slices.DeleteFunc(kinds.All(), func(k kinds.Entry) bool { return !slices.Contains(s.Kinds, k.Name) })
	var names []string
	for _, kind := range allowed {
		names = append(names, kind.Name)
	}
	setup := planner.Setup{Window: d.window, Tariff: planner.ByDistance(), Lateral: s.Rules.Lateral, Closed: s.Closed, Persists: !s.published()}
	means := manoeuvre.Means{Window: d.window, Fleet: manoeuvre.NewFleet(flights, s.Aircraft, s.Air), Lambda: s.Lambda, Published: s.published()}
	if p := s.Prices; !means.Published {
		setup.Tariff = planner.ByCost(planner.Price(p.Fuel), planner.Price(p.Delay), planner.Price(p.Instruction))
	}
	const maxPlanners = 64 // more than a window has large clusters
	planners := make([]*planner.Planner, min(d.workers, maxPlanners))
	for i := range planners {
		if means.Solver, setup.Kinds = s.NewSolver(), nil; means.Solver == nil {
			return nil, errors.New("window: NewSolver gave no solver")
		}
		for _, kind := range allowed {
			setup.Kinds = append(setup.Kinds, kind.New(means))
		}
		planners[i] = planner.New(setup)
	}
	if s.Voice != nil {
		if d.spoken, err = d.newSpoken(&s, means.Fleet, planners); err != nil {
			return nil, err
		}
	}
	d.control = control.New(d.window, d.link, planners, names)
	return d, nil
}

// Advance moves the window to the next multiple of the step at which it holds a
// flight, and reports false once all have ended.
func (d *Day) Advance() bool {
	if d.ended || d.spoken == nil {
		return !d.ended && d.window.Advance()
	}
	d.spoken.Until(d.NextWindow())
	if !d.window.Advance() {
		return false
	}
	d.spoken.Review()
	return true
}

// Period is the time that the window shows.
func (d *Day) Period() unit.Interval { return d.window.Period() }

// Aircraft counts the flights that the window shows.
func (d *Day) Aircraft() int { return d.window.Aircraft() }

// Due returns the predicted conflicts that must be solved in this window, ordered by
// start, and counts all that it shows. A pair that comes inside the margin is one too.
func (d *Day) Due() (due []Conflict, shown int) {
	all, isDue := d.window.Conflicts(), planner.TimesOf(d.window).Due
	if shown = len(all); d.spoken != nil {
		isDue = d.spoken.Due
	}
	return appendExported(nil, slices.DeleteFunc(all, func(c separation.Conflict) bool { return !isDue(c) })), shown
}

// Decision is what became of one cluster.
type Decision struct {
	// Moved has the flight of each order given, and Left the losses that remain.
	Moved []int
	Left  []Failure
	// Evaluations measures the search.
	Evaluations float64
}

// Failure is a loss of separation that a decision leaves, perhaps lessened.
type Failure struct {
	Conflict
	// NoRoom says that neither aircraft had time to move, and OutOfBudget that the search
	// was cut short. Otherwise no manoeuvre that was tried kept every pair apart.
	NoRoom, OutOfBudget bool
}

// Resolve solves clusters of this window's due conflicts, each in order of start and none
// empty, and stitches the manoeuvres in. It is cut short if ctx ends.
func (d *Day) Resolve(ctx context.Context, clusters [][]Conflict) []Decision {
	tasks := make([]control.Cluster, len(clusters))
	for i, conflicts := range clusters {
		first := conflicts[0].A
		for _, c := range conflicts {
			first = min(first, c.A)
			tasks[i].Conflicts = append(tasks[i].Conflicts,
				separation.Conflict{Pair: separation.Pair(c.Pair), Interval: c.Interval, Closest: c.Closest, Distance: c.Distance, Loss: c.Loss})
		}
		// The seed depends on the time and the cluster's first flight, never on how many
		// other flights or clusters there are.
		tasks[i].Seed = draw.HashID(d.flights[first].ID) ^ d.seed*0x9E3779B97F4A7C15 ^ math.Float64bits(float64(d.Period().Start))
	}
	decisions := make([]Decision, len(clusters))
	resolve := d.control.Resolve
	if d.spoken != nil {
		resolve = d.spoken.Resolve
	}
	for i, r := range resolve(ctx, tasks) {
		decision := &decisions[i]
		decision.Evaluations = r.Evaluations
		for _, order := range r.Orders {
			decision.Moved = append(decision.Moved, order.Flight)
		}
		for _, f := range r.Failures {
			decision.Left = append(decision.Left, Failure{exported(f.Conflict), f.Reason == planner.NoRoom, f.Reason == planner.BudgetSpent})
		}
	}
	return decisions
}
