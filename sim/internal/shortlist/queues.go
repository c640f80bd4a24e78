package shortlist

import (
	"context"
	"math"
	"slices"

	"atmsim/sim/capacity"
	"atmsim/sim/sectors"
	"atmsim/traffic"
	"atmsim/traffic/airspace"
	"atmsim/traffic/unit"
)

const (
	// tick is the model's step of time.
	tick = capacity.Step / 2
	// burst is the queue that costs nothing, as a few flights too many start no regulation.
	burst = 2
)

// queues is a rough model of regulation. Each open sector or group lets flights in at
// its capacity, and the rest wait. A flight that meets two queues is counted in both.
type queues struct {
	sectors []airspace.Area
	// holding lists, for each sector, the queues that count its flights.
	holding [][]int
	start   unit.Time
	// served holds the flights that each queue can let in at each tick, and asked those that come.
	served, asked [][]float64
	// minutes holds each queue's waiting.
	minutes []float64
}

// entry is a flight's first entry into a queue's airspace.
type entry struct{ queue, tick int }

func newQueues(plan *capacity.Result, areas []airspace.Area) *queues {
	q := &queues{sectors: areas, holding: make([][]int, len(areas)), start: unit.Time(math.Inf(1))}
	var end unit.Time
	for _, l := range plan.Loads {
		q.start, end = min(q.start, l.Start), max(end, l.Start.Add(capacity.Step))
	}
	members, index := map[string][]string{}, map[string]int{}
	for _, g := range plan.Groups {
		members[g.Code] = g.Sectors
	}
	for _, l := range plan.Loads {
		n, known := index[l.Sector]
		if !known {
			n, index[l.Sector] = len(q.served), len(q.served)
			ticks := q.tickOf(end)
			q.served, q.asked = append(q.served, slices.Repeat([]float64{math.Inf(1)}, ticks)), append(q.asked, make([]float64, ticks))
			for i, area := range areas {
				if area.Code == l.Sector || slices.Contains(members[l.Sector], area.Code) {
					q.holding[i] = append(q.holding[i], n)
				}
			}
		}
		for t := q.tickOf(l.Start); t < q.tickOf(l.Start.Add(capacity.Step)); t++ {
			q.served[n][t] = rate(l, plan.Regulations) * float64(tick/unit.Hour)
		}
	}
	q.minutes = make([]float64, len(q.served))
	return q
}

// rate is the entries an hour that a sector takes. Where only its occupancy is
// limited, that is what its regulation let in.
func rate(l capacity.Load, regulations []capacity.Regulation) float64 {
	switch {
	case l.Closed || l.Capacity > 0:
		return l.Capacity
	case slices.ContainsFunc(regulations, func(r capacity.Regulation) bool {
		return r.Sector == l.Sector && r.Overlaps(unit.Interval{Start: l.Start, End: l.Start.Add(capacity.Step)})
	}):
		return float64(l.Entries)
	}
	return math.Inf(1)
}

func (q *queues) tickOf(t unit.Time) int { return int(math.Floor(float64(t.Sub(q.start) / tick))) }

// trace returns each flight's entries.
func (q *queues) trace(ctx context.Context, flights []traffic.Flight, workers int) ([][]entry, error) {
	stays, err := sectors.Stays(ctx, flights, q.sectors, workers)
	entries := make([][]entry, len(stays))
	for i := range stays {
		for _, stay := range stays[i] {
			for _, n := range q.holding[stay.Area] {
				t := min(max(q.tickOf(stay.Start), 0), len(q.asked[n])-1)
				if seen := slices.IndexFunc(entries[i], func(e entry) bool { return e.queue == n }); seen < 0 {
					entries[i] = append(entries[i], entry{n, t})
				} else {
					entries[i][seen].tick = min(entries[i][seen].tick, t)
				}
			}
		}
	}
	return entries, err
}

// load makes the queues those of some flights.
func (q *queues) load(flights [][]entry) {
	for _, asked := range q.asked {
		clear(asked)
	}
	for _, entries := range flights {
		for _, e := range entries {
			q.asked[e.queue][e.tick]++
		}
	}
	for n := range q.minutes {
		q.minutes[n] = q.wait(n)
	}
}

// wait returns the minutes that flights spend in a queue.
func (q *queues) wait(n int) float64 {
	var waiting, ticks float64
	for t, asked := range q.asked[n] {
		if waiting += asked - q.served[n][t]; waiting < 0 {
			waiting = 0
		} else if waiting > burst {
			ticks += waiting - burst
		}
	}
	return ticks * float64(tick/unit.Minute)
}

// move takes away some entries, and adds others.
type move struct{ from, to []entry }

// newMove leaves out the entries that both have.
func newMove(from, to []entry) move {
	without := func(a, b []entry) []entry {
		return slices.DeleteFunc(slices.Clone(a), func(e entry) bool { return slices.Contains(b, e) })
	}
	return move{without(from, to), without(to, from)}
}

// apply makes a move, or with a sign of −1 takes it back. It adds the queues that it
// changes to touched.
func (q *queues) apply(m move, sign float64, touched []int) []int {
	for side, entries := range [2][]entry{m.from, m.to} {
		for _, e := range entries {
			if q.asked[e.queue][e.tick] += sign * float64(2*side-1); !slices.Contains(touched, e.queue) {
				touched = append(touched, e.queue)
			}
		}
	}
	return touched
}

// saved is how much less some queues wait than when they were loaded.
func (q *queues) saved(touched []int) (minutes float64) {
	for _, n := range touched {
		minutes += q.minutes[n] - q.wait(n)
	}
	return minutes
}
