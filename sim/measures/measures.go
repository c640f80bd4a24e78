// Package measures takes flights out of full sectors, as a flow manager does before
// accepting hours of delay. A level cap keeps a flight under a sector, and a reroute
// leads it round. The package draws those trajectories and prices them, and applies
// published restrictions.
// Package capacity chooses among the trajectories.
package measures

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"

	"github.com/paulmach/orb"

	"atmsim/scenarios"
	"atmsim/traffic"
	"atmsim/traffic/aircraft"
	"atmsim/traffic/airspace"
	"atmsim/traffic/unit"
	"atmsim/traffic/wind"
)

// Kind is a kind of flow measure.
type Kind string

// The kinds of measure. Delay is on the ground, and changes no trajectory.
const (
	Delay Kind = "delay"
	Level Kind = "level"
	Route Kind = "route"
)

// Kinds is a set of kinds, written as "delay,level,route". Nil means all three.
type Kinds []Kind

// Has reports whether a kind is in the set.
func (k Kinds) Has(kind Kind) bool { return k == nil || slices.Contains(k, kind) }

func (k Kinds) String() string {
	var names []string
	for _, kind := range []Kind{Delay, Level, Route} {
		if k.Has(kind) {
			names = append(names, string(kind))
		}
	}
	return strings.Join(names, ",")
}

// MarshalText names the kinds in one order, however they were given.
func (k Kinds) MarshalText() ([]byte, error) { return []byte(k.String()), nil }

// UnmarshalText reads one kind or more.
func (k *Kinds) UnmarshalText(text []byte) error {
	var read Kinds
	for name := range strings.SplitSeq(string(text), ",") {
		kind := Kind(strings.ToLower(strings.TrimSpace(name)))
		if kind != Delay && kind != Level && kind != Route {
			return fmt.Errorf("%q is no measure: want some of delay, level and route", name)
		}
		read = append(read, kind)
	}
	if *k = read; read.String() == Kinds(nil).String() {
		*k = nil
	}
	return nil
}

// The limits of a measure. They are judgements of what an airline would accept.
const (
	// DeepestCap is the most that an alternative lies under the flight's planned altitude.
	DeepestCap unit.Feet = 4000
	// LongestReroute is the most that a reroute adds to the flight's distance.
	LongestReroute unit.Percent = 5
	// rerouteMargin is half the radar minimum, which each side keeps from a boundary.
	rerouteMargin unit.NM = 2.5
)

// Alternative is another trajectory of a flight, with the same start and end.
type Alternative struct {
	Flight traffic.Flight
	Kind   Kind
	// Sector is the sector or group that the measure is for.
	Sector string
	// MaxLevel is the level that a cap holds.
	MaxLevel unit.Feet
	// Depth is the most that the caps take the flight under its plan.
	Depth unit.Feet
	// Added, Longer and AddedFuel compare it with the plan. A saving is negative.
	Added     unit.NM
	Longer    unit.Seconds
	AddedFuel unit.Kilograms
	// Cost prices the fuel and the flight time, and adds the price of a measure. It
	// credits no saving, as the airline chose its plan, and is at least a euro.
	Cost Euros
}

// Options are what a Planner needs besides the sectors.
type Options struct {
	Prices Prices
	// Aircraft is nil for the built-in table, and Air for calm, standard air.
	Aircraft *aircraft.Table
	Air      wind.Field
	// Closed is airspace that no measure may take a flight into.
	Closed []airspace.Closure
}

// Planner draws the trajectories of measures. It is safe for concurrent use.
type Planner struct {
	opts    Options
	volumes map[string]func() *volume
	// all is the airspace of every sector together.
	all func() *airspace.Region
}

// volume is a sector or a group of sectors.
type volume struct {
	// floor is that of its lowest part.
	floor unit.Feet
	// region is the airspace itself, and outline the same at all levels.
	region, outline *airspace.Region
	obstacle        func() (*scenarios.Obstacle, error)
}

// NewPlanner prepares for the given sectors, and for groups that list their sectors'
// codes. It refuses invalid prices or sectors, and a group with an unknown sector.
func NewPlanner(sectors []airspace.Area, groups map[string][]string, opts Options) (*Planner, error) {
	if err := opts.Prices.Validate(); err != nil {
		return nil, err
	}
	areas := map[string][]airspace.Area{}
	for _, s := range sectors {
		if err := s.Validate(); err != nil {
			return nil, err
		}
		areas[s.Code] = append(areas[s.Code], s)
	}
	p := &Planner{opts, map[string]func() *volume{}, sync.OnceValue(func() *airspace.Region { return airspace.NewRegion(sectors...) })}
	for code, own := range areas {
		p.volumes[code] = sync.OnceValue(func() *volume { return newVolume(own) })
	}
	for code, members := range groups {
		var joined []airspace.Area
		for _, member := range members {
			if areas[member] == nil {
				return nil, fmt.Errorf("group %q: no sector is called %q", code, member)
			}
			joined = append(joined, areas[member]...)
		}
		p.volumes[code] = sync.OnceValue(func() *volume { return newVolume(joined) })
	}
	return p, nil
}

func newVolume(areas []airspace.Area) *volume {
	var shapes orb.MultiPolygon
	floor := airspace.NoCeiling
	for _, area := range areas {
		for _, v := range area.Volumes {
			if !v.Subtract {
				shapes, floor = append(shapes, v.Shape...), min(floor, v.Floor)
			}
		}
	}
	outline := airspace.Area{Volumes: []airspace.Volume{{Shape: shapes, Floor: airspace.NoFloor, Ceiling: airspace.NoCeiling}}}
	return &volume{floor, airspace.NewRegion(areas...), airspace.NewRegion(outline), sync.OnceValues(func() (*scenarios.Obstacle, error) {
		return scenarios.NewObstacle(context.Background(), areas, rerouteMargin)
	})}
}

// Alternatives returns the trajectories of the given kinds that keep a valid flight
// out of a sector or group: a cap on each level within DeepestCap that does, the
// highest first, and a reroute. There are none if the flight does not enter it.
func (p *Planner) Alternatives(f traffic.Flight, sector string, kinds Kinds) []Alternative {
	stays := p.stays(f, sector)
	if len(stays) == 0 {
		return nil
	}
	var found []Alternative
	v, plan := p.volumes[sector](), p.planOf(f)
	if kinds.Has(Level) {
		over, top := v.crossing(f), highest(f, stays...)
		for level := range levelsOf(f, over, top-1) {
			if level < top-DeepestCap {
				break
			}
			if capped, ok := plan.capped(over, level); ok && depth(f, capped) <= DeepestCap+1 && !v.region.Entered(capped.Points) && p.open(capped) {
				found = append(found, p.price(plan, Alternative{Flight: capped, Kind: Level, Sector: sector, MaxLevel: level, Depth: depth(f, capped)}))
			}
		}
	}
	if kinds.Has(Route) {
		if round, ok := p.reroute(f, v); ok {
			found = append(found, p.price(plan, Alternative{Flight: round, Kind: Route, Sector: sector}))
		}
	}
	return found
}

// ForBothDirections returns the limit to publish for a cap: its level, or the next one
// up if that is the highest under the same boundary. Levels are paired down from the
// sector's floor, so under FL365 a cap at FL350 gives FL360, and one at FL330 gives FL340.
func (p *Planner) ForBothDirections(a Alternative) unit.Feet {
	top := spacing*unit.Feet(math.Ceil(float64(p.volumes[a.Sector]().floor/spacing))) - spacing
	if a.MaxLevel < top && int((top-a.MaxLevel)/spacing)%2 == 1 {
		return a.MaxLevel + spacing
	}
	return max(a.MaxLevel, lowestCap+spacing)
}

// crossing runs from when a flight first comes over, under or into the volume to
// when it last leaves. The flight must enter the volume.
func (v *volume) crossing(f traffic.Flight) unit.Interval {
	stays := v.outline.AppendVisits(nil, f.Points)
	if len(stays) == 0 { // only for a flight that grazes a corner
		return f.Period()
	}
	return unit.Interval{Start: stays[0].Start, End: stays[len(stays)-1].End}
}

func (p *Planner) reroute(f traffic.Flight, v *volume) (traffic.Flight, bool) {
	obstacle, err := v.obstacle()
	if err != nil { // an outline too jagged to draw a margin round
		return f, false
	}
	round, ok := obstacle.Avoid(context.Background(), f)
	return round, ok && withinReach(f, round) && p.open(round)
}

func withinReach(plan, changed traffic.Flight) bool {
	return changed.Length() <= plan.Length()*unit.NM(1+LongestReroute/100)
}

// Leaves reports whether a changed flight spends over a minute more outside all the
// sectors than its plan does. That is load for a neighbour, whose limits are unknown.
func (p *Planner) Leaves(plan, changed traffic.Flight) bool {
	outside := func(f traffic.Flight) unit.Seconds {
		time := f.Period().End.Sub(f.Period().Start)
		for _, stay := range p.all().AppendVisits(nil, f.Points) {
			time -= stay.End.Sub(stay.Start)
		}
		return time
	}
	return outside(changed) > outside(plan)+unit.Minute
}

// open reports whether a flight stays out of closed airspace.
func (p *Planner) open(f traffic.Flight) bool {
	return !slices.ContainsFunc(p.opts.Closed, func(c airspace.Closure) bool {
		return c.During.Overlaps(f.Period()) && slices.ContainsFunc(c.Region.AppendVisits(nil, f.Points), c.During.Overlaps)
	})
}

// plan is a flight as filed, with the aircraft that flies it.
type plan struct {
	traffic.Flight
	kind *aircraft.Type
	burn *aircraft.Burn
}

func (p *Planner) planOf(f traffic.Flight) plan {
	kind, _ := p.opts.Aircraft.ForFlight(f)
	return plan{f, kind, kind.Burn(f, p.opts.Air)}
}

// price fills in what an alternative adds to the plan, and what that costs.
func (p *Planner) price(plan plan, a Alternative) Alternative {
	change := plan.burn.Change(a.Flight)
	a.AddedFuel, a.Longer = change.Fuel, a.Flight.Period().End.Sub(plan.Period().End)
	if a.Kind == Route {
		a.Added = change.Distance
	}
	cost := p.opts.Prices.Of(Use{Delay: max(a.Longer, 0), Fuel: max(a.AddedFuel, 0)})
	a.Cost = max(cost.Total+p.opts.Prices.Measure, 1)
	return a
}
