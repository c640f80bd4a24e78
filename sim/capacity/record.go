package capacity

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"atmsim/sim/capacity/internal/slots"
	"atmsim/traffic/unit"
)

// wait is the minutes from when a flight asked to enter a volume to when it may.
type wait struct{ from, to int }

// record puts an allotment into the result.
func (p *planner) record(r *Result, a allotment, flown *loading) {
	q, t := a.problem, &DelayTotals{Method: p.Regulate, Flights: len(a.problem.flights), Unmet: a.solved.Unmet}
	r.Regulated, r.Flights = t, slices.Clone(p.flights)
	charged, waits := make([]int, len(p.flights)), make([][]wait, len(p.volumes))
	for i, flight := range q.flights {
		if a.choices[flight].Delay > 0 {
			volume := q.volumes[a.solved.Charged[i]]
			entry := flown.tallies[volume].passageOf(flight).first
			charged[flight] = p.toBlame(a.scheme, volume, wait{entry - a.choices[flight].Delay, entry})
		}
		if q.Flights[i].Exempt {
			t.Exempt++
		}
	}
	var euros float64
	for i, c := range a.choices {
		f := p.flights[i]
		if taken := &p.routes[i][c.Route]; c.Route > 0 {
			code := p.volumes[taken.avoids].code
			r.Flights[i], euros = p.Alternatives(f, code)[taken.index].Flight, euros+taken.euros
			r.Measures = append(r.Measures, Measure{i, f.ID, code, taken.index, p.filed.tallies[taken.avoids].passageOf(i).entry()})
		}
		if c.Delay == 0 {
			continue
		}
		if t.Minutes, t.Delayed, t.Longest = t.Minutes+c.Delay, t.Delayed+1, max(t.Longest, c.Delay); c.Delay > 15 {
			t.Over15++
		}
		pass := flown.tallies[charged[i]].passageOf(i)
		r.Flights[i] = r.Flights[i].Shifted(minutes(c.Delay))
		r.Delays = append(r.Delays, Delay{f.ID, c.Delay, p.volumes[charged[i]].code, pass.entry().Add(-minutes(c.Delay))})
		waits[charged[i]] = append(waits[charged[i]], wait{pass.first - c.Delay, pass.first})
	}
	t.PerFlight = float64(t.Minutes) / float64(t.Flights)
	for volume := range p.volumes {
		r.Regulations = append(r.Regulations, p.regulationsOf(volume, a, waits[volume], flown)...)
	}
	slices.SortStableFunc(r.Regulations, func(a, b Regulation) int { return strings.Compare(a.Sector, b.Sector) })

	const rounding = 1e-4 // of the sums that make a bound
	switch p.Regulate {
	case LeastDelay:
		if t.Unmet == 0 {
			t.Bound = new(int(math.Ceil(a.solved.Bound - rounding)))
		}
	case LeastCost:
		t.Cost = new(math.Round(euros + p.Prices.Delay*float64(t.Minutes)))
		if free := p.delayPrice() - p.Prices.Delay; t.Unmet == 0 {
			t.CostBound = new(max(0, min(*t.Cost, math.Floor(a.solved.Bound*p.delayPrice()-free*float64(t.Flights*q.MaxDelay)+rounding))))
		}
	case FirstPlannedFirstServed:
	}
	p.warnOfRegulation(t, a)
}

// toBlame returns the volume that is charged with a wait for a given one. For a sector
// that is worked within a group, and whose own capacity is not cut, that is the group.
func (p *planner) toBlame(scheme Scheme, volume int, w wait) int {
	if volume >= p.sectors || len(p.holding[volume]) == 1 {
		return volume
	}
	blamed := volume
	for _, spell := range scheme.extended(unit.Interval{Start: timeOf(w.from), End: timeOf(w.to + 1)}) {
		if position := p.byCode[spell.Sector]; spell.Start <= timeOf(w.to) && spell.End > timeOf(w.from) && slices.Contains(p.holding[volume], position) {
			if blamed = position; position == volume {
				return volume
			}
		}
	}
	for minute := w.from; minute <= w.to; minute++ {
		if p.isCutAt(volume, minute) {
			return volume
		}
	}
	return blamed
}

func (p *planner) warnOfRegulation(t *DelayTotals, a allotment) {
	if p.Exempt != nil && t.Exempt == 0 {
		p.warnf("none of the %d flights that enter the sectors is exempt: check the exemptions against the flights' origins", t.Flights)
	}
	switch {
	case t.Unmet > 0:
		cause, proof := "", ""
		if t.Exempt > 0 {
			cause = ", and no delay for an exempt flight"
		}
		if a.stranded > 0 {
			proof = fmt.Sprintf(". The day cannot fit: %s alone has no room for %d of its flights", p.volumes[a.overfull].code, a.stranded)
		}
		p.warnf("regulation cannot meet every limit with delays of up to %d min%s: limits are still passed in %d periods, so the delay is understated%s",
			a.problem.MaxDelay, cause, t.Unmet, proof)
	case t.FarFromBound() && t.Cost != nil:
		p.warnf("%s is far from its bound: it found a cost of %.0f euros, and the best plan may cost as little as %.0f", t.Method, *t.Cost, *t.CostBound)
	case t.FarFromBound():
		p.warnf("%s is far from its bound: it found %d min, and the best plan may have as little as %d", t.Method, t.Minutes, *t.Bound)
	}
}

// regulationsOf lists a volume's regulations that delay some flight. They are those
// whose slots were given out, or for an optimised plan the periods in which flights wait.
func (p *planner) regulationsOf(volume int, a allotment, waits []wait, flown *loading) (all []Regulation) {
	q := a.problem
	if len(waits) == 0 {
		return nil
	}
	held := make([]bool, q.Minutes)
	hold := func(from, to int) {
		for row := from; row < to; row++ {
			held[row] = true
		}
	}
	for _, r := range a.solved.Regulations {
		if q.volumes[r.Counter] == volume {
			hold(r.From, r.To)
		}
	}
	if !slices.Contains(held, true) {
		for _, w := range waits {
			hold(w.from-q.origin, w.to+1-q.origin)
		}
	}
	var rate []int32
	for _, declared := range p.ratesOf(watch{volume, volume}, q.origin, q.origin+q.Minutes) {
		rate = append(rate, wholeLimit(declared))
	}
	for _, r := range slots.Join(held, rate) {
		perHour := int(rate[r.From])
		if length := max(r.To-r.From, hourMinutes); perHour == slots.NoLimit {
			perHour = max(1, flown.tallies[volume].entries.within(q.origin+r.From, length)*hourMinutes/length)
		}
		all = append(all, Regulation{Sector: p.volumes[volume].code, Interval: unit.Interval{Start: timeOf(q.origin + r.From), End: timeOf(q.origin + r.To)}, Rate: perHour})
	}
	for _, w := range waits {
		overlap := func(r Regulation) unit.Seconds { return min(r.End, timeOf(w.to)).Sub(max(r.Start, timeOf(w.from))) }
		r := &all[slices.Index(all, slices.MaxFunc(all, func(a, b Regulation) int { return cmp.Compare(overlap(a), overlap(b)) }))]
		r.Flights, r.Minutes = r.Flights+1, r.Minutes+w.to-w.from
	}
	return slices.DeleteFunc(all, func(r Regulation) bool { return r.Flights == 0 })
}
