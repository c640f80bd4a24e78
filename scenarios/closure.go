package scenarios

import (
	"context"
	"slices"

	"atmsim/traffic"
	"atmsim/traffic/airspace"
	"atmsim/traffic/unit"
)

// Closed is traffic that goes round closed airspace.
type Closed struct {
	Flights []traffic.Flight
	// Closures tell when the airspace, without its margin, is closed.
	Closures []airspace.Closure
	// Rerouted counts the flights that go round, and Added is their extra distance.
	Rerouted int
	Added    unit.NM
	// Grazing counts the flights that stay out, but find no way to keep the margin.
	Grazing int
	// Trapped holds the ids of the flights that find no flyable way round, most often
	// because they start, end, hold or make their approach inside. They fly as planned.
	Trapped []string
}

// Close closes the areas for some hours of every day. A flight that would come
// within the lateral margin of them leaves its route, goes round on the shorter
// side at its planned speeds and levels, and rejoins its route. A detour turns by
// less than 45° at a time, and replaces no hold, final approach or first climb.
//
// It panics on arguments that [CloseContext] refuses.
func Close(flights []traffic.Flight, areas []airspace.Area, hours Hours, margin unit.NM) Closed {
	c, err := CloseContext(context.Background(), flights, areas, hours, margin, 0)
	must("Close", err)
	return c
}

// CloseContext is [Close] on some cores, or on all for zero. It refuses an invalid
// flight, area or margin, and stops when ctx ends.
func CloseContext(ctx context.Context, flights []traffic.Flight, areas []airspace.Area, hours Hours, margin unit.NM, workers int) (Closed, error) {
	wide, bare, err := newObstacles(ctx, areas, margin, workers)
	if err != nil {
		return Closed{}, err
	}
	if err := checkFlights(flights); err != nil || len(flights) == 0 {
		return Closed{}, err
	}
	c := Closed{Flights: slices.Clone(flights)}
	grazing, trapped := make([]bool, len(flights)), make([]bool, len(flights))
	err = each(ctx, workers, len(flights), func(i int) {
		if !enters(flights[i].Points, wide.zone, hours) {
			return
		}
		round, ok := wide.avoid(ctx, flights[i], hours)
		if !ok && margin > 0 {
			round, ok = bare.avoid(ctx, flights[i], hours)
			grazing[i] = ok
		}
		if trapped[i] = !ok; ok {
			c.Flights[i] = round
		}
	})
	if err != nil {
		return Closed{}, err
	}
	c.count(flights, grazing, trapped)
	c.Closures = closures(c.Flights, bare.zone[0], hours)
	return c, nil
}

// Obstacle is airspace that single flights can be led round, at any time of day.
// It is safe for concurrent use.
type Obstacle struct{ wide obstacle }

// NewObstacle draws a lateral margin round the areas. It refuses an invalid area or margin.
func NewObstacle(ctx context.Context, areas []airspace.Area, margin unit.NM) (*Obstacle, error) {
	wide, _, err := newObstacles(ctx, areas, margin, 1)
	return &Obstacle{wide}, err
}

// Avoid leads a valid flight round the obstacle, as [Close] does. It is false if
// no flyable way keeps the margin.
func (o *Obstacle) Avoid(ctx context.Context, f traffic.Flight) (traffic.Flight, bool) {
	return o.wide.avoid(ctx, f, Hours{})
}

func (c *Closed) count(plans []traffic.Flight, grazing, trapped []bool) {
	for i, plan := range plans {
		if grazing[i] {
			c.Grazing++
		}
		if trapped[i] {
			c.Trapped = append(c.Trapped, plan.ID)
		}
		if round := c.Flights[i]; !slices.Equal(round.Points, plan.Points) {
			c.Rerouted++
			c.Added += round.Length() - plan.Length()
		}
	}
	slices.Sort(c.Trapped)
}

func closures(flights []traffic.Flight, region *airspace.Region, hours Hours) []airspace.Closure {
	period := flights[0].Period()
	for _, f := range flights {
		period = unit.Interval{Start: min(period.Start, f.Period().Start), End: max(period.End, f.Period().End)}
	}
	// Errors may start a flight early, and regulation may hold one for hours.
	period = unit.Interval{Start: period.Start.Add(-6 * unit.Hour), End: period.End.Add(12 * unit.Hour)}
	var all []airspace.Closure
	for _, during := range hours.during(period) {
		all = append(all, airspace.Closure{Region: region, During: during})
	}
	return all
}
