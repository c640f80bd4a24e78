package capacity

import (
	"slices"

	"atmsim/sim/capacity/internal/slots"
	"atmsim/sim/sectors"
)

// sorted is a list of numbers in rising order.
type sorted []int

func (s sorted) under(n int) int {
	i, _ := slices.BinarySearch(s, n)
	return i
}

// within counts the numbers in the n from first on.
func (s sorted) within(first, n int) int { return s.under(first+n) - s.under(first) }

// loading is the traffic in every volume, for one choice of route and delay by each flight.
type loading struct{ tallies []tally }

// tally is the traffic in one volume.
type tally struct {
	// passages are in the order of the flights.
	passages []passage
	// entries holds the first minute of each passage, and exits the last.
	entries, exits sorted
	// A flight counts in the occupancy from a minute of occupiedFrom to one of occupiedTo.
	occupiedFrom, occupiedTo sorted
}

func (p *planner) load(choices []slots.Choice) *loading {
	l := &loading{make([]tally, len(p.volumes))}
	for flight, c := range choices {
		for _, pass := range p.passages(flight, &p.routes[flight][c.Route], c.Delay) {
			t := &l.tallies[pass.volume]
			t.passages, t.entries, t.exits = append(t.passages, pass), append(t.entries, pass.first), append(t.exits, pass.last)
			for _, run := range pass.occupied(p.volumes[pass.volume].duration()) {
				t.occupiedFrom, t.occupiedTo = append(t.occupiedFrom, run.First), append(t.occupiedTo, run.Last)
			}
		}
	}
	for _, t := range l.tallies {
		for _, list := range []sorted{t.entries, t.exits, t.occupiedFrom, t.occupiedTo} {
			slices.Sort(list)
		}
	}
	return l
}

// hour counts the entries of the stepped hour that starts with a step.
func (t *tally) hour(step int) int { return t.entries.within(step*stepMinutes, hourMinutes) }

// inherited counts the flights that a position takes over if it opens with a step:
// those that have entered, and have not yet left for the last time.
func (t *tally) inherited(step int) int {
	return t.entries.under(step*stepMinutes) - t.exits.under(step*stepMinutes)
}

// occupancy counts the flights that are inside at any time in the volume's
// duration from a minute on.
func (t *tally) occupancy(minute int) int {
	return t.occupiedFrom.under(minute+1) - t.occupiedTo.under(minute)
}

// occupancyIn returns a step's highest occupancy, and its minutes over each limit.
// A minute over the sustained limit counts if, with it, more than the tolerated
// minutes of the window that it ends are over.
func (t *tally) occupancyIn(step int, capacityAt func(minute int) sectors.Capacity) (highest, overPeak, overSustained int) {
	for minute := step * stepMinutes; minute < (step+1)*stepMinutes; minute++ {
		count, limits := t.occupancy(minute), capacityAt(minute).WithDefaults()
		highest = max(highest, count)
		if passes(count, limits.Occupancy) {
			overPeak++
		}
		if passes(count, limits.Sustained) {
			over := 0
			for back := range wholeMinutes(limits.Window) {
				if passes(t.occupancy(minute-back), capacityAt(minute-back).Sustained) {
					over++
				}
			}
			if over > wholeMinutes(limits.Tolerated) {
				overSustained++
			}
		}
	}
	return highest, overPeak, overSustained
}

// passes reports whether a count is over a limit, of which zero is none.
func passes(count int, limit float64) bool { return limit > 0 && float64(count) > limit }

// busiestMinute is the most entries in one minute.
func (t *tally) busiestMinute() (most int) {
	for _, minute := range t.entries {
		most = max(most, t.entries.within(minute, 1))
	}
	return most
}

// passageOf returns the passage of a flight that enters the volume.
func (t *tally) passageOf(flight int) *passage {
	at, _ := slices.BinarySearchFunc(t.passages, flight, func(p passage, flight int) int { return p.flight - flight })
	return &t.passages[at]
}
