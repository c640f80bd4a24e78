package capacity

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"atmsim/sim/capacity/internal/partition"
	"atmsim/sim/capacity/internal/slots"
	"atmsim/traffic"
	"atmsim/traffic/airspace"
	"atmsim/traffic/unit"
)

// planner holds the state of one call of Plan. Its minutes and steps are counted from 1970.
type planner struct {
	layout
	Options
	areas   []airspace.Area
	flights []traffic.Flight
	// routes holds each flight's ways to fly: first as filed, then its alternatives.
	routes [][]route
	// offered marks the pairs of flight and volume whose alternatives are in routes.
	offered map[[2]int]bool
	// filed is the traffic as it asked to fly.
	filed *loading
	// solver, and the configuration with the fewest positions, are set for Auto.
	solver   *partition.Solver
	fewest   []int
	warnings []string
}

const (
	stepMinutes  = 20
	hourMinutes  = 60
	stepsPerHour = hourMinutes / stepMinutes
)

// minuteOf first rounds to the millisecond, as a trajectory file does.
func minuteOf(t unit.Time) int { return int(math.Floor(math.Round(float64(t)*1e3) / 60e3)) }

func timeOf(minute int) unit.Time { return unit.Time(minutes(minute)) }

func stepOf(minute int) int { return int(math.Floor(float64(minute) / stepMinutes)) }

func startOf(step int) unit.Time { return timeOf(step * stepMinutes) }

func minutes(n int) unit.Seconds { return unit.Seconds(n) * unit.Minute }

func wholeMinutes(d unit.Seconds) int { return int(math.Round(float64(d / unit.Minute))) }

// Errors of a plan that has nothing to go by.
var (
	ErrNoTraffic  = errors.New("no flight enters any sector")
	ErrNoCapacity = errors.New("opening and regulation go by entries an hour or by occupancy, and no sector has such a capacity")
)

func newPlanner(centre Centre, opts Options) (p *planner, err error) {
	p = &planner{Options: opts, areas: centre.Sectors, offered: map[[2]int]bool{}}
	if err := p.validate(); err != nil {
		return nil, err
	}
	if p.layout, err = newLayout(centre); err != nil {
		return nil, err
	}
	if p.Auto || p.Regulate != "" {
		if !slices.ContainsFunc(p.volumes, func(v volume) bool { return v.varies || hasLimit(v.allDay) }) {
			return nil, ErrNoCapacity
		}
		if free := p.codes(func(i int, v *volume) bool { return i < p.sectors && !v.varies && !hasLimit(v.allDay) }); len(free) > 0 {
			p.warnf("with no capacity in entries, these sectors take any traffic: %s", some(free))
		}
	}
	switch fewest := p.fewestPositions(); {
	case p.Auto:
		err = p.prepareSearch()
	case len(p.Scheme) > 0 || p.Daily:
		err = p.checkScheme(p.Scheme, p.Daily)
		if err == nil && len(p.Roster) == 0 { // a roster's dates may depend on the traffic
			err = p.checkPositions(p.Scheme, p.Daily)
		}
	case fewest < p.sectors:
		err = fmt.Errorf("%d sectors cannot each be open alone with %d positions", p.sectors, fewest)
	}
	return p, err
}

func (p *planner) warnf(format string, args ...any) {
	p.warnings = append(p.warnings, fmt.Sprintf(format, args...))
}

// asFiled is the choice of every flight that is not regulated.
func (p *planner) asFiled() []slots.Choice { return make([]slots.Choice, len(p.flights)) }

// entryPeriod is the whole steps from the first entry to the last.
func (p *planner) entryPeriod(l *loading) unit.Interval {
	first, last := math.MaxInt, math.MinInt
	for _, t := range l.tallies[:p.sectors] {
		if len(t.entries) > 0 {
			first, last = min(first, t.entries[0]), max(last, t.entries[len(t.entries)-1])
		}
	}
	if first > last { // every flight was led out of the sectors
		return p.entryPeriod(p.filed)
	}
	return unit.Interval{Start: startOf(stepOf(first)), End: startOf(stepOf(last) + 1)}
}

// busySteps returns, in order, the steps that start an hour in which some
// flight is inside a sector, as filed or in the given loading.
func (p *planner) busySteps(l *loading) []int {
	busy := map[int]bool{}
	for _, l := range slices.Compact([]*loading{p.filed, l}) {
		for _, t := range l.tallies[:p.sectors] {
			for _, pass := range t.passages {
				for step := stepOf(pass.first) - stepsPerHour + 1; step <= stepOf(pass.last); step++ {
					busy[step] = true
				}
			}
		}
	}
	return slices.Sorted(maps.Keys(busy))
}

// period runs from the first busy step to the end of the last.
func (p *planner) period(l *loading) unit.Interval {
	steps := p.busySteps(l)
	return unit.Interval{Start: startOf(steps[0]), End: startOf(steps[len(steps)-1] + 1)}
}
