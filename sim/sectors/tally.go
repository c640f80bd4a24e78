package sectors

import (
	"maps"
	"math"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"atmsim/sim"
	"atmsim/traffic"
	"atmsim/traffic/airspace"
	"atmsim/traffic/unit"
)

// stay is an unbroken time that a flight spends in a sector.
type stay struct {
	sector int32
	unit.Interval
}

// graze is the resolution of a trajectory file. A shorter stay is rounding, as
// when a route passes through a corner, and is no entry.
const graze unit.Seconds = 1e-3

// hourOf counts hours from 1970.
func hourOf(t unit.Time) int { return int(t / unit.Time(unit.Hour)) }

// counts are the sums of a sector's hour. All are whole numbers, so the order
// of the flights cannot change them.
type counts struct {
	flightTime time.Duration
	entries    int32
	events     [eventKinds]int32
	// rise is how many more flights each minute has than the one before.
	// lastFlight is counted there up to untilMinute, so that leaving and returning
	// within a minute does not count twice.
	lastFlight, untilMinute int32
	rise                    [61]int32
}

func (c *counts) peakOccupancy() int {
	var present, peak int32
	for _, rise := range &c.rise {
		present += rise
		peak = max(peak, present)
	}
	return int(peak)
}

// tally sums a day by sector and hour.
type tally struct {
	// hours are those in which anything happens, in order.
	hours []int
	// sectors holds each sector's counts by index of hours. Both are nil until needed.
	sectors [][]*counts
	// loaded is the number of counts made, and spare holds the next ones.
	loaded int
	spare  []counts
	// order lists the flights by the hour in which they start. Taken so, they keep
	// few counts in use at a time, and those stay in the processor's cache.
	order []int32
}

func newTally(day *sim.Result, sectors int) *tally {
	starting := map[int][]int32{}
	for i := range day.Flown {
		hour := hourOf(day.Flown[i].Points[0].Time)
		starting[hour] = append(starting[hour], int32(i))
	}
	active, order := map[int]bool{}, make([]int32, 0, len(day.Flown))
	for _, first := range slices.Sorted(maps.Keys(starting)) {
		order = append(order, starting[first]...)
		hour := first
		for _, i := range starting[first] {
			for points := day.Flown[i].Points; unit.Time(hour)*unit.Time(unit.Hour) < points[len(points)-1].Time; hour++ {
				active[hour] = true
			}
		}
	}
	for e := range events(day) {
		active[hourOf(e.Time)] = true
	}
	return &tally{hours: slices.Sorted(maps.Keys(active)), sectors: make([][]*counts, sectors), order: order}
}

func (t *tally) at(sector int32, hour int) *counts {
	i := hour - t.hours[0]
	if i >= len(t.hours) || t.hours[i] != hour { // the day has a gap
		i, _ = slices.BinarySearch(t.hours, hour)
	}
	if t.sectors[sector] == nil {
		t.sectors[sector] = make([]*counts, len(t.hours))
	}
	if t.sectors[sector][i] == nil {
		if len(t.spare) == 0 {
			t.spare = make([]counts, 256)
		}
		t.sectors[sector][i], t.spare = &t.spare[0], t.spare[1:]
		t.loaded++
	}
	return t.sectors[sector][i]
}

// addFlights shares the flights among workers. Each has its own finder, which
// appends a flight's stays, those in one sector in order.
func (t *tally) addFlights(flights []traffic.Flight, workers int, newFinder func() func([]stay, []traffic.Point) []stay) {
	const batch = 128 // flights between two turns at the lock
	var (
		group sync.WaitGroup
		mu    sync.Mutex
		taken atomic.Int64
	)
	for range max(1, min(workers, len(flights)/batch)) {
		group.Go(func() {
			find := newFinder()
			var stays [batch][]stay
			for first := int(taken.Add(batch) - batch); first < len(flights); first = int(taken.Add(batch) - batch) {
				part := t.order[first:min(first+batch, len(flights))]
				for i, flight := range part {
					stays[i] = find(stays[i][:0], flights[flight].Points)
				}
				mu.Lock()
				for i, flight := range part {
					end := flights[flight].Period().End
					for _, s := range stays[i] {
						if s.End > end { // rounding must not spill into another hour
							s.End = end
						}
						t.add(flight, s)
					}
				}
				mu.Unlock()
			}
		})
	}
	group.Wait()
}

func (t *tally) add(flight int32, s stay) {
	if s.Duration() < graze {
		return
	}
	first := hourOf(s.Start)
	for hour := first; ; hour++ {
		top := unit.Time(hour) * unit.Time(unit.Hour)
		from, to := s.Start.Sub(top), s.End.Sub(top)
		if to <= 0 {
			return
		}
		if from < 0 {
			from = 0
		}
		if to > unit.Hour {
			to = unit.Hour
		}
		c := t.at(s.sector, hour)
		if hour == first {
			c.entries++
		}
		c.flightTime += time.Duration(float64(to-from) * float64(time.Second))
		minute, until := int32(from/unit.Minute), int32(math.Ceil(float64(to/unit.Minute)))
		if c.lastFlight == flight {
			minute = max(minute, c.untilMinute)
		}
		if minute < until {
			c.rise[minute]++
			c.rise[until]--
		}
		c.lastFlight, c.untilMinute = flight, until
	}
}

func (t *tally) addEvent(sector int32, e event) { t.at(sector, hourOf(e.Time)).events[e.kind]++ }

// appendLoads appends an area's hours: all, or only those with some load.
func (t *tally) appendLoads(dst []Load, sector int, area airspace.Area, idleToo bool, opts Options) []Load {
	for i, hour := range t.hours {
		l := Load{Sector: area.Code, Name: area.Name, Hour: unit.Time(hour) * unit.Time(unit.Hour)}
		if t.sectors[sector] != nil && t.sectors[sector][i] != nil {
			c := t.sectors[sector][i]
			l.Entries, l.PeakOccupancy = int(c.entries), c.peakOccupancy()
			l.FlightTime = unit.Seconds(math.Round(c.flightTime.Seconds()))
			l.Conflicts, l.Residuals, l.Manoeuvres = int(c.events[conflictEvent]), int(c.events[residualEvent]), int(c.events[manoeuvreEvent])
			l.Workload = opts.Tasks.workload(l)
		} else if !idleToo {
			continue
		}
		if len(opts.Capacities) > 0 {
			l.Capacity = opts.Capacities.hourly(area.Code, l.Hour)
		}
		dst = append(dst, l)
	}
	return dst
}
