package position

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"atmsim/traffic/unit"
)

// Work is what one position did for the aircraft in one sector during one clock hour.
type Work struct {
	Key
	// Entries counts the aircraft that the position took over, and Conflicts those that it gave a clearance for.
	Entries, Conflicts int
	// Calls counts those made, by task.
	Calls [CheckIn + 1]int
	// Radio is the time on the frequency, and Phone that in coordination.
	FlightTime, Radio, Phone unit.Seconds
	// Waiting sums the times for which calls on the frequency waited for their turn.
	Waiting, LongestWait unit.Seconds
}

// Key names a Work.
type Key struct {
	Position, Sector int
	Hour             unit.Time
}

type log struct{ work map[Key]*Work }

func (l *log) of(position, sector int, at unit.Time) *Work {
	key := Key{position, sector, unit.Time(math.Floor(float64(at)/float64(unit.Hour))) * unit.Time(unit.Hour)}
	if l.work[key] == nil {
		if l.work == nil {
			l.work = map[Key]*Work{}
		}
		l.work[key] = &Work{Key: key}
	}
	return l.work[key]
}

// spread adds a period to one of the sums, hour by hour.
func (l *log) spread(position, sector int, during unit.Interval, sum func(*Work) *unit.Seconds) {
	for at := during.Start; at < during.End; {
		w := l.of(position, sector, at)
		until := min(during.End, w.Hour.Add(unit.Hour))
		*sum(w) += until.Sub(at)
		at = until
	}
}

// note records a call that begins at an instant.
func (l *log) note(position int, c *Call, at unit.Time) {
	l.of(position, c.sector, at).Calls[c.Task]++
	during := unit.Interval{Start: at, End: at.Add(c.Takes)}
	if c.Task == Coordination {
		l.spread(position, c.sector, during, func(w *Work) *unit.Seconds { return &w.Phone })
		return
	}
	l.spread(position, c.sector, during, func(w *Work) *unit.Seconds { return &w.Radio })
	l.waited(position, c, at)
}

func (l *log) waited(position int, c *Call, until unit.Time) {
	w := l.of(position, c.sector, until)
	w.Waiting, w.LongestWait = w.Waiting+until.Sub(c.From), max(w.LongestWait, until.Sub(c.From))
}

// Work returns all that was done, by position, hour and sector.
func (l *log) Work() []*Work {
	return slices.SortedFunc(maps.Values(l.work), func(a, b *Work) int {
		return cmp.Or(cmp.Compare(a.Position, b.Position), cmp.Compare(a.Hour, b.Hour), cmp.Compare(a.Sector, b.Sector))
	})
}
