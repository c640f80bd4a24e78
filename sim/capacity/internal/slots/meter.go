package slots

// joinWithin is the longest gap, in minutes, across which two regulations of a
// sector become one.
const joinWithin = 30

// Join closes the short gaps between regulated minutes, and lists the regulations that
// result, with no counter. A change of rate starts a new one.
func Join(regulated []bool, rate []int32) (all []Regulation) {
	for minute := range regulated {
		if !regulated[minute] {
			continue
		}
		from := minute
		if last := len(all) - 1; last >= 0 && minute-all[last].To <= joinWithin {
			from = all[last].To
		}
		for ; from <= minute; from++ {
			if last := len(all) - 1; last < 0 || all[last].To < from || rate != nil && rate[from] != rate[from-1] {
				all = append(all, Regulation{From: from})
			}
			regulated[from], all[len(all)-1].To = true, from+1
		}
	}
	return all
}

// meter is one counter's regulations and slots, by minute.
type meter struct {
	// rate is nil for a counter that has no slots.
	rate []int32
	// overloaded marks the minutes that the filed times overload, and regulated
	// adds those at which flights have to wait.
	overloaded, regulated []bool
	// free counts the slots of each minute that are not taken. A regulation's slots
	// go on past its end, for the queue that it leaves.
	free []int32
}

func mark(minutes []bool, from, to int) {
	for m := from; m < to; m++ {
		minutes[m] = true
	}
}

// newMeters regulates each window that the filed times overload, from its first
// flight to its last.
func newMeters(p *Problem) []meter {
	meters, demand, counts := make([]meter, len(p.Counters)), newLoad(p), make([]int32, p.Minutes)
	for _, f := range p.Flights {
		demand.add(&f.Routes[0], 0, 1)
	}
	for c, counter := range p.Counters {
		meters[c] = meter{counter.Rate, make([]bool, p.Minutes), make([]bool, p.Minutes), make([]int32, p.Minutes)}
		for _, limit := range counter.Limits {
			demand.count(counts, c, limit.Window, 0)
			for row, count := range counts {
				if count > limit.Most[row] {
					meters[c].markOverload(row, row+limit.Window, demand[c])
				}
			}
		}
		copy(meters[c].regulated, meters[c].overloaded)
	}
	return meters
}

func (m *meter) markOverload(from, to int, demand []int32) {
	for demand[from] == 0 {
		from++
	}
	for demand[to-1] == 0 {
		to--
	}
	for m.rate != nil && from > 0 && m.rate[from] == 0 && m.rate[from-1] == 0 { // the whole closure, not just its traffic
		from--
	}
	mark(m.overloaded, from, to)
}

// cutSlots frees all slots, and spaces each regulation's evenly from its start.
func (m *meter) cutSlots() {
	regulations, start := Join(m.regulated, m.rate), -1
	for minute, rate := range m.rate {
		if len(regulations) > 0 && regulations[0].From == minute {
			start, regulations = minute, regulations[1:]
		} else if start >= 0 && rate != m.rate[minute-1] {
			start = minute
		}
		within := func(minutes int) int32 { return int32((minutes*int(rate) + 59) / 60) }
		if m.free[minute] = NoLimit; start >= 0 && rate != NoLimit {
			m.free[minute] = within(minute-start+1) - within(minute-start)
		}
	}
}

const (
	// noSlot is the slot of an entry that is not regulated.
	noSlot = -1
	// slotTolerance is the minutes by which an entry may be later than its slot, so
	// that one delay can suit several regulations. A real slot has -5 to +10. At a
	// low rate, it is half the time between two slots.
	slotTolerance = 5
)

// slotFor returns the first free slot that an entry could use with a delay, or else
// the next free one after it. No slot is earlier than the planned entry.
func (m *meter) slotFor(s Span, delay, maxDelay int) int {
	planned := int(s.From)
	entry := planned + delay
	if m.rate == nil || !m.regulated[entry] {
		return noSlot
	}
	slot := max(planned, entry-max(slotTolerance, m.interval(entry)/2))
	for slot <= planned+maxDelay && (m.free[slot] <= 0 || slot < entry && !m.regulated[slot]) {
		slot++
	}
	return slot
}

// interval is the whole minutes between two slots.
func (m *meter) interval(minute int) int { return 60 / int(max(1, m.rate[minute])) }

// slotAround returns the slot that an exempt flight uses up: the one that it enters
// in, or if that is taken, the next free one.
func (m *meter) slotAround(s Span, maxDelay int) int {
	entry := int(s.From)
	for slot := entry; m.rate != nil && slot >= entry-m.interval(entry) && m.regulated[slot]; slot-- {
		if m.free[slot] > 0 {
			return slot
		}
	}
	return m.slotFor(s, 0, maxDelay)
}

// take uses up a slot, or with a count of −1 gives it back.
func (m *meter) take(slot int, count int32) {
	if slot != noSlot {
		m.free[slot] -= count
	}
}
