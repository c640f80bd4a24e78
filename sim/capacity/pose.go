package capacity

import (
	"cmp"
	"math"
	"slices"

	"atmsim/sim/capacity/internal/slots"
	"atmsim/traffic/unit"
)

// problem is the task of regulating under a scheme, as package slots takes it.
type problem struct {
	slots.Problem
	// origin is the minute that the problem counts from.
	origin int
	// flights and volumes tell what each of its flights and counters stands for.
	flights, volumes []int
	// counters holds those of each volume.
	counters []counters
}

// counters are indexes into a problem's counters, or noCounter. handover counts the
// first hour of a position, with the flights that are inside when it opens.
type counters struct{ entries, occupancy, handover int }

const noCounter = -1

// volumeLimits holds the limits of one volume, by the problem's minutes.
type volumeLimits struct {
	rate                              []int32
	entries                           [len(entryLimits)][]int32
	closed, handover, peak, sustained []int32
}

// pose states the problem of regulating under a scheme. Only LeastCost may use alternatives.
func (p *planner) pose(scheme Scheme, method Method) *problem {
	// The margins hold the longest window, and a reroute that enters earlier or later.
	const margin = 3 * hourMinutes
	period := p.period(p.filed)
	from, to := minuteOf(period.Start), minuteOf(period.End)
	for _, routes := range p.routes {
		for _, r := range routes[1:] {
			for _, stay := range r.stays {
				from, to = min(from, minuteOf(stay.Start)), max(to, minuteOf(stay.End))
			}
		}
	}
	q := &problem{origin: from - margin, counters: slices.Repeat([]counters{{noCounter, noCounter, noCounter}}, len(p.volumes))}
	if method != LeastCost || !p.NoDelay {
		q.MaxDelay = int(p.MaxDelay / unit.Minute)
	}
	q.Minutes = to + q.MaxDelay + margin - q.origin

	limits := make([]*volumeLimits, len(p.volumes))
	for _, spell := range scheme.extended(unit.Interval{Start: timeOf(q.origin), End: timeOf(q.origin + q.Minutes)}) {
		for _, w := range p.watches(p.byCode[spell.Sector]) {
			if limits[w.counted] == nil {
				limits[w.counted] = noLimits(q)
			}
			p.limitDuring(q, limits[w.counted], w, spell)
		}
	}
	for volume, l := range limits {
		if l != nil {
			p.addCounters(q, volume, l)
		}
	}
	p.addFlights(q, method)
	return q
}

func noLimits(q *problem) *volumeLimits {
	none := func() []int32 { return slices.Repeat([]int32{slots.NoLimit}, q.Minutes) }
	l := &volumeLimits{rate: none(), closed: none(), handover: none(), peak: none(), sustained: none()}
	for i := range l.entries {
		l.entries[i] = none()
	}
	return l
}

// limitDuring sets the limits that a watch keeps during a spell. The limits on entries
// hold in every window that starts from the opening to the last stepped hour. A later
// window would only add time at which the position is closed.
func (p *planner) limitDuring(q *problem, l *volumeLimits, w watch, spell Spell) {
	firstStep, endStep := spell.steps()
	opening := firstStep * stepMinutes
	from, to := max(q.origin, min(opening, minuteOf(spell.Start))), min(q.origin+q.Minutes, endStep*stepMinutes)
	if from >= to {
		return
	}
	rates, capacityAt := p.ratesOf(w, from, to+hourMinutes), p.capacityOf(w)
	for minute := from; minute < to; minute++ {
		row, ahead, c := minute-q.origin, rates[minute-from:], capacityAt(minute)
		if w.whole() || p.isCutAt(w.counted, minute) { // a sector in a group has no slots of its own
			l.rate[row] = wholeLimit(ahead[0])
		}
		if c.Closed {
			l.closed[row] = 0
		}
		l.peak[row], l.sustained[row] = min(l.peak[row], occupancyLimit(c.Occupancy)), min(l.sustained[row], occupancyLimit(c.Sustained))
		if minute > (endStep-1)*stepMinutes {
			continue
		}
		for i, limit := range entryLimits {
			rate := ahead[0]
			if p.volumes[w.position].varies {
				rate = ahead[:limit.window].mean()
			}
			l.entries[i][row] = min(l.entries[i][row], wholeLimit(limit.share*rate))
		}
		if minute == opening && minute > q.origin && w.whole() {
			l.handover[row] = l.entries[0][row]
		}
	}
}

func limitsAny(limits []int32) bool { return slices.Min(limits) < slots.NoLimit }

func (p *planner) addCounters(q *problem, volume int, l *volumeLimits) {
	add := func(rate []int32, limits ...slots.Limit) int {
		if limits = slices.DeleteFunc(limits, func(l slots.Limit) bool { return !limitsAny(l.Most) }); len(limits) == 0 {
			return noCounter
		}
		q.Counters, q.volumes = append(q.Counters, slots.Counter{Limits: limits, Rate: rate}), append(q.volumes, volume)
		return len(q.Counters) - 1
	}
	// Delays must not release a crowd, as they could when a closure ends. So no minute
	// takes more entries than the plan's busiest did, or than the slots of a minute.
	smooth, busiest := make([]int32, q.Minutes), int32(p.filed.tallies[volume].busiestMinute())
	for row, rate := range l.rate {
		if smooth[row] = max(busiest, rate/hourMinutes+2); volume >= p.sectors {
			smooth[row] = slots.NoLimit
		} else if rate == slots.NoLimit {
			smooth[row] = busiest + 2
		}
	}
	entries := []slots.Limit{{Window: 1, Most: l.closed}, {Window: 1, Most: smooth, Smoothing: true}}
	for i, limit := range entryLimits {
		entries = append(entries, slots.Limit{Window: limit.window, Most: l.entries[i]})
	}
	q.counters[volume] = counters{
		add(l.rate, entries...), add(nil, slots.Limit{Window: 1, Most: p.occupancyLimits(q, volume, l)}), add(nil, slots.Limit{Window: 1, Most: l.handover}),
	}
}

// occupancyLimits joins the peak and the sustained limit into one for each minute.
// The sustained limit may be passed for a few minutes in each window. Those go to the
// first minutes at which the demand passes it, so demand that keeps it is not delayed.
func (p *planner) occupancyLimits(q *problem, volume int, l *volumeLimits) []int32 {
	demand, rules := &p.filed.tallies[volume], p.volumes[volume].allDay.WithDefaults()
	limits, lately := slices.Clone(l.peak), []int(nil) // the minutes of this window that may be over
	for row, sustained := range l.sustained {
		lately = slices.DeleteFunc(lately, func(over int) bool { return over <= row-wholeMinutes(rules.Window) })
		switch minute := q.origin + row; {
		case sustained == slots.NoLimit:
			if p.capacityAt(volume, minute).Sustained > 0 && demand.entries.under(minute+1) > 0 { // closed, so anything may be inside
				lately = append(lately, row)
			}
		case demand.occupancy(minute) > int(sustained) && len(lately) < wholeMinutes(rules.Tolerated):
			lately = append(lately, row)
		default:
			limits[row] = min(limits[row], sustained)
		}
	}
	return limits
}

// addFlights adds those that enter a sector, by first entry and then id, so that the
// order of the input decides nothing.
func (p *planner) addFlights(q *problem, method Method) {
	for i, routes := range p.routes {
		if len(routes[0].stays) > 0 {
			q.flights = append(q.flights, i)
		}
	}
	slices.SortStableFunc(q.flights, func(a, b int) int {
		return cmp.Or(cmp.Compare(p.routes[a][0].stays[0].Start, p.routes[b][0].stays[0].Start), cmp.Compare(p.flights[a].ID, p.flights[b].ID))
	})
	gates := map[gate]int32{}
	for _, i := range q.flights {
		f := slots.Flight{Exempt: p.isExempt(i)}
		for n := range p.routes[i] {
			r := &p.routes[i][n]
			if n > 0 && method != LeastCost {
				break
			}
			posed := slots.Route{Price: r.euros / p.delayPrice(), Spans: p.spans(q, r), Barred: r.barred}
			for k, g := range r.gates {
				if _, known := gates[g]; !known {
					gates[g] = int32(len(gates))
				}
				posed.Passings = append(posed.Passings, slots.Passing{Gate: gates[g], Second: q.second(r.stays[k].Start)})
			}
			f.Routes = append(f.Routes, posed)
		}
		q.Flights = append(q.Flights, f)
	}
	q.Gates = len(gates)
}

func (p *planner) isExempt(flight int) bool { return p.Exempt != nil && p.Exempt(p.flights[flight]) }

// delayPrice is never zero, so that flights wait no longer than they must even if that is free.
func (p *planner) delayPrice() float64 { return math.Max(p.Prices.Delay, 0.01) }

func (q *problem) second(t unit.Time) float32 { return float32(t.Sub(timeOf(q.origin))) }

// spans returns the minutes for which a route counts in each counter.
func (p *planner) spans(q *problem, r *route) (spans []slots.Span) {
	for _, pass := range p.passages(0, r, 0) {
		add := func(counter, first, last int) {
			if counter != noCounter {
				spans = append(spans, slots.Span{Counter: int32(counter), From: int32(first - q.origin), To: int32(last + 1 - q.origin), Second: q.second(pass.entry())})
			}
		}
		c := q.counters[pass.volume]
		add(c.entries, pass.first, pass.first)
		add(c.handover, pass.first-hourMinutes+1, pass.last)
		for _, run := range pass.occupied(p.volumes[pass.volume].duration()) {
			add(c.occupancy, run.First, run.Last)
		}
	}
	return spans
}
