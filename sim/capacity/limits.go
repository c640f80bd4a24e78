package capacity

import (
	"math"
	"slices"

	"atmsim/sim/capacity/internal/slots"
	"atmsim/sim/sectors"
)

// watch is a volume that is counted because a position is open. That is the
// position's own volume, or one sector of its group: no sector may take more than
// the position that works it, nor more than a storm or an outage leaves it.
type watch struct{ position, counted int }

func (w watch) whole() bool { return w.position == w.counted }

func (l *layout) watches(position int) []watch {
	all := []watch{{position, position}}
	if position >= l.sectors {
		for _, sector := range l.volumes[position].sectors {
			all = append(all, watch{position, sector})
		}
	}
	return all
}

// capacityOf returns the capacity that a watch must keep at each minute.
func (l *layout) capacityOf(w watch) func(minute int) sectors.Capacity {
	return func(minute int) sectors.Capacity {
		position := l.capacityAt(w.position, minute)
		if w.whole() {
			return position
		}
		c := l.cutAt(w.counted, minute)
		c.Entries, c.Closed = lower(c.Entries, position.Entries), c.Closed || position.Closed
		return c
	}
}

// cutAt returns those limits of a sector that a change has lowered at a minute.
func (l *layout) cutAt(sector, minute int) sectors.Capacity {
	now, usual := l.capacityAt(sector, minute), l.volumes[sector].allDay
	ifLower := func(now, usual float64) float64 {
		if lower(now, usual) == usual {
			return 0
		}
		return now
	}
	now.Entries, now.Occupancy, now.Sustained = ifLower(now.Entries, usual.Entries), ifLower(now.Occupancy, usual.Occupancy), ifLower(now.Sustained, usual.Sustained)
	return now
}

func (l *layout) isCutAt(sector, minute int) bool { return hasLimit(l.cutAt(sector, minute)) }

// isCutIn reports whether a sector's capacity is cut at any time in a stepped hour.
func (l *layout) isCutIn(sector, step int) bool {
	for minute := 0; l.volumes[sector].varies && minute < hourMinutes; minute++ {
		if l.isCutAt(sector, step*stepMinutes+minute) {
			return true
		}
	}
	return false
}

func hasLimit(c sectors.Capacity) bool { return c.Closed || c.Entries+c.Occupancy+c.Sustained > 0 }

// rates holds the entries an hour that are declared for each of some minutes.
// A rate is infinite where there is no limit, and zero where the volume is closed.
type rates []float64

func (l *layout) ratesOf(w watch, from, to int) rates {
	all, capacityAt, varies := make(rates, to-from), l.capacityOf(w), l.volumes[w.position].varies
	for i := range all {
		if i > 0 && !varies {
			all[i] = all[0]
			continue
		}
		switch c := capacityAt(from + i); {
		case c.Closed:
		case c.Entries > 0:
			all[i] = c.Entries
		default:
			all[i] = math.Inf(1)
		}
	}
	return all
}

// mean is the capacity of all the minutes together, to two decimals. While any is
// open it is at least 1, or no flight could use that time.
func (r rates) mean() float64 {
	if !slices.ContainsFunc(r, func(rate float64) bool { return rate != r[0] }) {
		return r[0]
	}
	var sum float64
	for _, rate := range r {
		sum += rate
	}
	return max(1, math.Round(sum/float64(len(r))*100)/100)
}

func (l *layout) hourlyRate(w watch, step int) float64 {
	return l.ratesOf(w, step*stepMinutes, step*stepMinutes+hourMinutes).mean()
}

// entryLimits are the limits that regulation keeps in every run of minutes: the
// capacity in an hour, and half of it in 20 minutes.
var entryLimits = [...]struct {
	window int
	share  float64
}{{hourMinutes, 1}, {stepMinutes, 0.5}}

// wholeLimit turns a rate into whole flights. Only zero lets no flight in.
func wholeLimit(rate float64) int32 {
	if rate == 0 {
		return 0
	}
	return int32(min(max(1, rate), slots.NoLimit))
}

// occupancyLimit turns a declared occupancy, of which zero is none, into whole flights.
func occupancyLimit(declared float64) int32 {
	if declared == 0 {
		return slots.NoLimit
	}
	return wholeLimit(declared)
}
