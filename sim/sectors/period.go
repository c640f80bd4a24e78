package sectors

import (
	"math"
	"slices"

	"atmsim/traffic/unit"
)

// Period is a time for which a row of a table holds. It excludes its end.
type Period struct {
	unit.Interval
	// Daily repeats the period every UTC day. Its times are then seconds from
	// midnight, and an end before the start lies in the next day.
	Daily bool
}

// Contains reports whether an instant lies in the period.
func (p Period) Contains(t unit.Time) bool {
	if p.Daily {
		if t -= unit.Time(math.Floor(float64(t)/float64(unit.Day)) * float64(unit.Day)); p.End < p.Start {
			return t >= p.Start || t < p.End
		}
	}
	return p.Start <= t && t < p.End
}

// Clashes reports whether two periods of the same kind share any time. A dated
// period does not clash with a daily one: it is an exception to it.
func (p Period) Clashes(q Period) bool {
	return p.Daily == q.Daily && (p.Contains(q.Start) || q.Contains(p.Start))
}

// Valid reports whether the period lasts some time, and if daily, lies within a day.
func (p Period) Valid() bool {
	if day := unit.Time(unit.Day); p.Daily {
		return p.Start >= 0 && p.Start < day && p.End > 0 && p.End <= day && p.Start != p.End
	}
	return p.Start < p.End && !math.IsInf(float64(p.Duration()), 0)
}

// Change is a sector's capacity for a period, such as that of a storm or a strike.
// A limit that it does not declare stays as it is for the rest of the day.
type Change struct {
	Period
	Capacity Capacity
}

// Timetable lists the changes of one sector's capacity. No two of them clash.
type Timetable []Change

// at returns the change that holds at an instant: a dated one before a daily one.
func (t *Timetable) at(instant unit.Time) (Capacity, bool) {
	if t == nil {
		return Capacity{}, false
	}
	for _, daily := range []bool{false, true} {
		if i := slices.IndexFunc(*t, func(c Change) bool { return c.Daily == daily && c.Contains(instant) }); i >= 0 {
			return (*t)[i].Capacity, true
		}
	}
	return Capacity{}, false
}
