// Package capacity answers a capacity planner's questions about a day of
// flights: which sectors are overloaded, which to open and when, and how much
// delay it takes to make the traffic fit.
//
// Load is counted as flow managers count it: each flight once in a sector or
// group, at its first entry, in hours that start every Step. A sector or group
// is judged on each hour that starts while it is open. The first of those hours
// also counts the flights that are already inside.
//
// Regulation keeps stricter limits, which roll by the minute: no 60 minutes hold
// more entries than the capacity, and no 20 minutes more than half of it. It
// keeps the limits on occupancy too.
package capacity

import (
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"

	"atmsim/sim/sectors"
	"atmsim/traffic"
	"atmsim/traffic/airspace"
	"atmsim/traffic/unit"
)

// Step is the time between the starts of two stepped hours.
const Step = stepMinutes * unit.Minute

// Centre is some airspace, and the ways in which it can be worked.
type Centre struct {
	// Sectors are the elementary sectors.
	Sectors []airspace.Area
	Groups  []Group
	// Capacities may name sectors and groups. A group that is not named takes
	// the lowest limits of its sectors, as one position works it all. One with no
	// limit on occupancy is assumed to hold half its hourly capacity.
	Capacities sectors.Capacities
}

// Options say how sectors open and flights are regulated. With the zero value,
// every sector is open alone, and no flight is delayed.
type Options struct {
	// Scheme is an opening scheme to follow. Its first and last configurations
	// also take any traffic before and after it.
	Scheme Scheme
	// Daily repeats the Scheme every UTC day. Its times are then seconds from
	// midnight, and it runs from 0 to 86,400.
	Daily bool
	// Auto searches for the scheme with the least excess, then the fewest
	// sector-hours. With Regulate, it is the least delay that comes first, and with
	// LeastCost the least cost, positions included.
	Auto bool
	// Positions bounds the sectors and groups that are open at once. Zero is no bound.
	Positions int
	// Roster takes the place of Positions at the times that it covers.
	Roster Roster
	// MinOpen is the least time for which Auto keeps a configuration, rounded up
	// to whole steps. Zero means DefaultMinOpen.
	MinOpen unit.Seconds

	Regulate Method
	// MaxDelay bounds each flight's delay, rounded down to whole minutes. Zero
	// means LongestDelay.
	MaxDelay unit.Seconds
	// Exempt, if set, tells which flights keep their time. They still use up capacity.
	Exempt func(traffic.Flight) bool
	// Closed is airspace that no delay may take a flight into while it is closed.
	Closed []airspace.Closure

	// Alternatives, for LeastCost, returns other trajectories that keep a flight out
	// of a sector or group. It is called concurrently, and again for those that are
	// chosen, and must give the same answer each time. If nil, flights can only wait.
	Alternatives func(f traffic.Flight, sector string) []Alternative
	// Prices are those that LeastCost weighs.
	Prices Prices
	// NoDelay leaves LeastCost with the alternatives alone.
	NoDelay bool

	// Workers changes the speed, never the result. Zero means all cores.
	Workers int
}

// Alternative is another trajectory of a flight.
type Alternative struct {
	Flight traffic.Flight
	// Cost is what it costs more than the filed one, in euros. It is not negative.
	Cost float64
}

// Prices are in euros: Delay for a minute, and Position for an hour of one open sector or group.
type Prices struct{ Delay, Position float64 }

// The bounds of the options.
const (
	// DefaultMinOpen is an assumption: a new configuration means a handover at
	// each position that changes.
	DefaultMinOpen = unit.Hour
	// LongestMinOpen is a whole day in one configuration.
	LongestMinOpen = unit.Day
	// LongestDelay is far past any delay that a flight would wait out.
	LongestDelay = unit.Day
)

func (o *Options) validate() error {
	switch {
	case o.Auto && len(o.Scheme) > 0:
		return errors.New("a scheme is both given and to be searched for")
	case o.Positions < 0 || o.Workers < 0:
		return fmt.Errorf("%d positions and %d workers: want no negative number", o.Positions, o.Workers)
	case !(o.MinOpen >= 0 && o.MinOpen <= LongestMinOpen):
		return fmt.Errorf("the least time open is %v s: want 0 to %v s", o.MinOpen, LongestMinOpen)
	case o.MaxDelay != 0 && !(o.MaxDelay >= unit.Minute && o.MaxDelay <= LongestDelay):
		return fmt.Errorf("the longest delay is %v s: want %v to %v s", o.MaxDelay, unit.Minute, LongestDelay)
	case !slices.Contains([]Method{"", FirstPlannedFirstServed, LeastDelay, LeastCost}, o.Regulate):
		return fmt.Errorf("no method of regulation is called %q: want %s, %s or %s", o.Regulate, FirstPlannedFirstServed, LeastDelay, LeastCost)
	case !(o.Prices.Delay >= 0 && o.Prices.Position >= 0) || math.IsInf(o.Prices.Delay+o.Prices.Position, 0):
		return fmt.Errorf("the prices are %+v: want zero or more euros", o.Prices)
	}
	if err := o.Roster.validate(); err != nil {
		return err
	}
	for _, c := range o.Closed {
		if !(c.During.Start <= c.During.End) {
			return fmt.Errorf("a closure runs from %v to %v", c.During.Start, c.During.End)
		}
	}
	if o.MinOpen == 0 {
		o.MinOpen = DefaultMinOpen
	}
	if o.MaxDelay == 0 {
		o.MaxDelay = LongestDelay
	}
	if o.Workers == 0 {
		o.Workers = runtime.GOMAXPROCS(0)
	}
	return nil
}

// Check says why Plan would refuse a centre and options whatever the traffic,
// or returns nil.
func Check(centre Centre, opts Options) error {
	_, err := newPlanner(centre, opts)
	return err
}

// Plan opens a centre's sectors for the flights, regulates them, and counts the
// load. It changes none of its arguments. A limit that cannot be met is no
// error: the result counts it, and warns of it.
func Plan(ctx context.Context, flights []traffic.Flight, centre Centre, opts Options) (*Result, error) {
	p, err := newPlanner(centre, opts)
	if err != nil {
		return nil, err
	}
	if err := p.traceFiled(ctx, flights); err != nil {
		return nil, err
	}
	r, flown := &Result{Flights: flights}, p.filed
	if opts.Regulate == "" {
		r.Scheme, r.Opening, err = p.open(ctx)
	} else {
		flown, err = p.openAndRegulate(ctx, r)
	}
	if err != nil {
		return nil, err
	}
	r.Scheme = p.trim(r.Scheme, flown)
	r.Roster = p.rosterOver(r.Scheme.span())
	if err := p.checkPositions(r.Scheme, false); err != nil && len(p.Roster) > 0 {
		if !p.Auto {
			return nil, err
		}
		p.warnf("delayed flights keep the last configuration open: %v", err)
	}
	if err := p.count(ctx, r, flown); err != nil {
		return nil, err
	}
	if r.Opening != nil {
		p.warnOfCrowdedGroup(r.Loads)
	}
	r.Warnings = p.warnings
	return r, nil
}
