package sectors

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"atmsim/traffic/unit"
)

// Capacity is what a sector is declared to take. Zero means not declared.
type Capacity struct {
	// Entries is per hour. As in NEST, 999 or more means not declared.
	Entries float64
	// Occupancy is the peak limit, in flights.
	Occupancy float64
	Workload  unit.Percent

	// The four fields below are for package capacity. A Load leaves them zero.

	// Duration is the time over which each minute's occupancy is counted.
	Duration unit.Seconds
	// Sustained is an occupancy that may be passed for Tolerated in any Window.
	Sustained         float64
	Tolerated, Window unit.Seconds

	// Closed is a capacity of zero: no flight may enter. Only a Change declares it.
	Closed bool
	// Changes, unless nil, are the periods with another capacity.
	Changes *Timetable
}

// undeclaredEntries is what NEST's tables hold for a sector with no capacity.
const undeclaredEntries = 999

// WithDefaults fills in the times that are not declared. Occupancy is counted
// over a minute, as in a Load. The sustained limit's 3 minutes in any 20 are an
// assumption.
func (c Capacity) WithDefaults() Capacity {
	c.Duration, c.Tolerated, c.Window = cmp.Or(c.Duration, unit.Minute), cmp.Or(c.Tolerated, 3*unit.Minute), cmp.Or(c.Window, 20*unit.Minute)
	return c
}

func (c Capacity) hasLimit() bool {
	return c.Closed || c.Entries+c.Occupancy+float64(c.Workload)+c.Sustained > 0
}

func (c Capacity) validate() error {
	for _, limit := range []float64{c.Entries, c.Occupancy, float64(c.Workload), c.Sustained} {
		if limit != 0 && !(limit >= 1 && limit <= math.MaxFloat64) {
			return fmt.Errorf("a limit is %v: want 1 or more, or none", limit)
		}
	}
	c = c.WithDefaults()
	for _, time := range []unit.Seconds{c.Duration, c.Tolerated, c.Window} {
		if !(time >= unit.Minute && time <= unit.Hour) || math.Mod(float64(time), float64(unit.Minute)) != 0 {
			return fmt.Errorf("a time of the occupancy count is %v min: want whole minutes, from 1 to 60", time/unit.Minute)
		}
	}
	switch {
	case c.Tolerated >= c.Window:
		return fmt.Errorf("the sustained limit may be passed for %v min in %v, so it limits nothing", c.Tolerated/unit.Minute, c.Window/unit.Minute)
	case c.Occupancy > 0 && c.Sustained > c.Occupancy:
		return fmt.Errorf("the sustained limit, %v, is over the peak limit, %v", c.Sustained, c.Occupancy)
	case c.Changes == nil:
		return nil
	}
	for i, change := range *c.Changes {
		if !change.Valid() || slices.ContainsFunc((*c.Changes)[:i], func(other Change) bool { return other.Clashes(change.Period) }) {
			return fmt.Errorf("change %d lasts no time, or shares some with an earlier one", i+1)
		}
		change.Capacity.Changes = nil
		if err := change.Capacity.validate(); err != nil {
			return err
		}
	}
	return nil
}

// Capacities holds declared capacities by sector code.
type Capacities map[string]Capacity

// allOthers is the code whose capacity holds for each sector that is not named.
const allOthers = "*"

// Of returns a sector's capacity for the whole day: its own, or else that of "*".
func (c Capacities) Of(code string) Capacity {
	if own, named := c[code]; named && (own.hasLimit() || own.Changes == nil) {
		return own
	}
	all, own := c[allOthers], c[code]
	all.Duration, all.Tolerated, all.Window = cmp.Or(own.Duration, all.Duration), cmp.Or(own.Tolerated, all.Tolerated), cmp.Or(own.Window, all.Window)
	return all
}

// At returns a sector's capacity at an instant. A change of its own comes first.
// A change of "*" holds for every sector, but raises no limit of a sector's own.
func (c Capacities) At(code string, t unit.Time) Capacity {
	now, own := c.Of(code), c[code]
	change, changed := own.Changes.at(t)
	if !changed {
		change, _ = c[allOthers].Changes.at(t)
		change.Entries, change.Occupancy = atMost(change.Entries, own.Entries), atMost(change.Occupancy, own.Occupancy)
		change.Workload, change.Sustained = atMost(change.Workload, own.Workload), atMost(change.Sustained, own.Sustained)
	}
	now.Entries, now.Occupancy = cmp.Or(change.Entries, now.Entries), cmp.Or(change.Occupancy, now.Occupancy)
	now.Workload, now.Sustained = cmp.Or(change.Workload, now.Workload), cmp.Or(change.Sustained, now.Sustained)
	if now.Closed, now.Changes = change.Closed, nil; now.Closed || now.Entries >= undeclaredEntries {
		now.Entries = 0
	}
	return now
}

// atMost lowers a value to a limit, unless that is zero, which is none.
func atMost[T ~float64](value, limit T) T { return min(value, cmp.Or(limit, value)) }

// Vary reports whether any capacity changes through the day.
func (c Capacities) Vary() bool {
	for _, capacity := range c {
		if capacity.Changes != nil {
			return true
		}
	}
	return false
}

// hourly returns the limits on a sector's clock hour. Entries are the mean over
// its minutes, and the others the highest. A minute with no limit leaves none.
func (c Capacities) hourly(code string, start unit.Time) Capacity {
	if c[code].Changes == nil && c[allOthers].Changes == nil {
		now := c.At(code, start)
		return Capacity{Entries: now.Entries, Occupancy: now.Occupancy, Workload: now.Workload}
	}
	var entries, occupancy, workload [60]float64
	var sum float64
	for i := range entries {
		now := c.At(code, start.Add(unit.Seconds(i)*unit.Minute))
		entries[i], occupancy[i], workload[i], sum = now.Entries, now.Occupancy, float64(now.Workload), sum+now.Entries
		if now.Closed {
			entries[i] = 1 // a limit is declared
		}
	}
	declared := func(limits [60]float64, value float64) float64 {
		if slices.Contains(limits[:], 0) {
			return 0
		}
		return value
	}
	hour := Capacity{Occupancy: declared(occupancy, slices.Max(occupancy[:])), Workload: unit.Percent(declared(workload, slices.Max(workload[:])))}
	if hour.Closed = sum == 0 && declared(entries, 1) > 0; sum > 0 {
		hour.Entries = declared(entries, max(1, math.Round(sum/60*100)/100))
	}
	return hour
}

// Validate says which capacity is impossible, or returns nil.
func (c Capacities) Validate() error {
	for _, code := range slices.Sorted(maps.Keys(c)) {
		err := c[code].validate()
		if c[code].Closed {
			err = errors.New("only a change for a period may be zero")
		}
		if err != nil {
			return fmt.Errorf("the capacity of %q: %w", code, err)
		}
	}
	return nil
}
