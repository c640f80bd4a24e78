package slots

import (
	"context"
	"math"
)

// relaxation is the Lagrangian relaxation of a problem. Each window of each limit
// has a toll, and each flight takes its cheapest choice as if there were no limits.
// What the flights then pay, less the tolls on all the room that there is, cannot
// be over the cost of any plan that keeps the limits.
type relaxation struct {
	*Problem
	// limits holds the tolls of each limit of each counter.
	limits [][]tolls
	// price is the sum of the tolls on each minute of each counter, and before
	// sums that over all earlier minutes. Both are nil for a counter with no toll.
	price, before [][]float64
	// tolled holds the minutes of each counter outside which the price is zero.
	tolled []Range
	chosen []Choice
	load   load
	bound  float64
	// work counts the prices that were looked up.
	work int
}

// tolls belong to one limit, by the first minute of each window. Only the windows
// from first up to end have ever been overloaded, and the rest stay free.
type tolls struct {
	window     int
	room       []int32
	first, end int
	// free marks a limit that only smooths, and has no tolls.
	free bool
	// best gives the bound, and trial lies one step from it along direction.
	best, trial, direction []float32
}

// mostToll stops tolls that would grow for ever because no plan keeps the limits.
// Any toll gives a true bound.
const mostToll = 1e4

// relax returns the relaxation with the best tolls that it finds within some work.
// They climb along an average of recent subgradients, from the best point so far,
// as in the volume algorithm of Barahona and Anbil. known is the cost of some plan.
func relax(ctx context.Context, p *Problem, known float64, effort Effort) *relaxation {
	const (
		mostRounds, mostWork = 4000, 3e9
		patience             = 12   // rounds without gain before the stride shrinks
		memory               = 0.95 // the share of the direction that is kept each round
	)
	r := newRelaxation(p)
	counts := make([]int32, p.Minutes)
	stride, failures := 0.1, 0
	for round := 0; round < mostRounds && r.work < int(mostWork*effort) && stride > 1e-4 && ctx.Err() == nil; round++ {
		if value := r.evaluate(); value > r.bound {
			r.bound, failures, stride = value, 0, min(0.1, stride*1.1)
			r.each(func(_ int, t *tolls) { t.best, t.trial = t.trial, t.best })
		} else if failures++; failures == patience {
			failures, stride = 0, stride*0.66
		}
		var norm float64
		keep := float32(min(memory, float64(round)))
		r.each(func(counter int, t *tolls) {
			if round%8 == 0 {
				r.load.count(counts, counter, t.window, 0)
				t.widen(counts)
			}
			r.load.count(counts[:t.end-t.first], counter, t.window, t.first)
			norm += t.turn(counts[:t.end-t.first], keep)
			r.work += 6 * (t.end - t.first)
		})
		if norm < 1e-12 {
			break
		}
		// A known plan may cost a hundred times the least, so the gap is not trusted.
		length := stride * max(min(known-r.bound, r.bound), 0.05*r.bound, known/100) / norm
		r.each(func(_ int, t *tolls) {
			step := float32(length * t.scale())
			for row := t.first; row < t.end; row++ {
				toll := t.best[row] + step*t.direction[row]
				if toll < 0 {
					toll = 0
				} else if toll > mostToll {
					toll = mostToll
				}
				t.trial[row] = toll
			}
		})
	}
	r.each(func(_ int, t *tolls) { copy(t.trial, t.best) })
	r.evaluate()
	return r
}

func newRelaxation(p *Problem) *relaxation {
	r := &relaxation{
		Problem: p, limits: make([][]tolls, len(p.Counters)), chosen: make([]Choice, len(p.Flights)), load: newLoad(p),
		tolled: make([]Range, len(p.Counters)), price: make([][]float64, len(p.Counters)), before: make([][]float64, len(p.Counters)),
	}
	for c, ledgers := range newPlan(p).ledgers {
		for i, l := range ledgers {
			r.limits[c] = append(r.limits[c], tolls{window: l.window, room: l.room, free: p.Counters[c].Limits[i].Smoothing})
		}
	}
	for _, f := range p.Flights {
		if !f.Exempt {
			r.load.add(&f.Routes[0], 0, 1)
		}
	}
	return r
}

func (r *relaxation) each(do func(counter int, t *tolls)) {
	for c := range r.limits {
		for i := range r.limits[c] {
			if !r.limits[c][i].free {
				do(c, &r.limits[c][i])
			}
		}
	}
}

// scale slows the tolls of long windows, as a flight pays many of them at once.
func (t *tolls) scale() float64 { return 1 / float64(t.window) }

// widen takes in the windows that are overloaded.
func (t *tolls) widen(counts []int32) {
	for row, count := range counts {
		if count <= t.room[row] {
			continue
		}
		if t.best == nil {
			t.first, t.best, t.trial, t.direction = row, make([]float32, len(counts)), make([]float32, len(counts)), make([]float32, len(counts))
		}
		t.first, t.end = min(t.first, row), max(t.end, row+1)
	}
}

// turn mixes the overload of each window into the direction, and returns the
// squared length of the part that the tolls can follow.
func (t *tolls) turn(counts []int32, keep float32) float64 {
	var norm float32
	for k, count := range counts {
		row := t.first + k
		if t.room[row] > NoLimit/2 {
			continue
		}
		d := keep*t.direction[row] + (1-keep)*float32(count-t.room[row])
		if d < 1e-9 && d > -1e-9 { // numbers that are nearly zero are slow
			d = 0
		}
		if t.direction[row] = d; d > 0 || t.best[row] > 0 {
			norm += d * d
		}
	}
	return float64(norm) * t.scale()
}

// evaluate lets every flight choose under the trial tolls, and returns their bound.
func (r *relaxation) evaluate() (value float64) {
	for c := range r.limits {
		value -= r.setPrices(c)
	}
	for i, f := range r.Flights {
		if f.Exempt {
			continue
		}
		choice, cost := r.cheapest(i)
		if value += cost; choice != r.chosen[i] {
			r.load.add(&f.Routes[r.chosen[i].Route], r.chosen[i].Delay, -1)
			r.load.add(&f.Routes[choice.Route], choice.Delay, 1)
			r.chosen[i] = choice
		}
	}
	return value
}

// setPrices sums a counter's trial tolls by minute, and returns the tolls on all its room.
func (r *relaxation) setPrices(c int) (onRoom float64) {
	first, end := r.Minutes, 0
	for _, t := range r.limits[c] {
		if t.best != nil {
			first, end = min(first, t.first), max(end, t.end+t.window)
		}
	}
	if end == 0 {
		return 0
	}
	if r.price[c] == nil {
		r.price[c], r.before[c] = make([]float64, r.Minutes+longestWindow+1), make([]float64, r.Minutes+1)
	}
	price := r.price[c]
	r.tolled[c] = Range{first, end}
	clear(price[first:end])
	for _, t := range r.limits[c] {
		for row := t.first; row < t.end; row++ {
			if toll := float64(t.trial[row]); toll > 0 {
				price[row] += toll
				price[row+t.window] -= toll
				onRoom += toll * float64(t.room[row])
			}
		}
	}
	for m := first + 1; m < end; m++ {
		price[m] += price[m-1]
	}
	if r.Counters[c].Rate == nil {
		for m := first; m < r.Minutes; m++ {
			r.before[c][m+1] = r.before[c][m] + price[m]
		}
	}
	return onRoom
}

// costs fills cost[k] with what a route pays in all with a delay of first+k.
func (r *relaxation) costs(cost []float64, route *Route, first int) {
	for k := range cost {
		cost[k] = route.Price + float64(first+k)
	}
	r.work += 2 * (len(cost) + 8)
	for _, s := range route.Spans {
		switch {
		case r.price[s.Counter] == nil || int(s.From)+first > r.tolled[s.Counter].Last || int(s.To)+first+len(cost) <= r.tolled[s.Counter].First:
			continue
		case s.To == s.From+1:
			for k, price := range r.price[s.Counter][int(s.From)+first:][:len(cost)] {
				cost[k] += price
			}
		default:
			from, to := r.before[s.Counter][int(s.From)+first:][:len(cost)], r.before[s.Counter][int(s.To)+first:][:len(cost)]
			for k := range cost {
				cost[k] += to[k] - from[k]
			}
		}
		r.work += len(cost) + 8
	}
	for _, barred := range route.Barred {
		for k := max(0, barred.First-first); k <= barred.Last-first && k < len(cost); k++ {
			cost[k] = math.Inf(1)
		}
	}
}

// within returns how many delays, from first on, cost a route less than a sum
// before any toll.
func (r *relaxation) within(route *Route, first int, sum float64) int {
	return max(0, int(math.Ceil(min(sum-route.Price, float64(r.MaxDelay+1))))-first)
}

// cheapest returns a flight's cheapest choice, tolls included. No toll is negative,
// so it need not look at delays that cost more than a choice that it knows.
func (r *relaxation) cheapest(i int) (best Choice, least float64) {
	var buffer [256]float64
	routes := r.Flights[i].Routes
	best = r.chosen[i]
	r.costs(buffer[:1], &routes[best.Route], best.Delay)
	least = buffer[0]
	for n := range routes {
		route := &routes[n]
		for first := 0; first <= r.MaxDelay && route.Price+float64(first) < least; first += len(buffer) {
			cost := buffer[:min(len(buffer), r.within(route, first, least))]
			r.costs(cost, route, first)
			for k, c := range cost {
				if c < least {
					best, least = Choice{n, first + k}, c
				}
			}
		}
	}
	return best, least
}

// options returns each flight's choices that cost at most a margin more than its
// cheapest. A good plan needs few others.
func (r *relaxation) options(margin float64) [][]option {
	all, buffer := make([][]option, len(r.Flights)), make([]float64, r.MaxDelay+1)
	for i, f := range r.Flights {
		_, least := r.cheapest(i)
		for n := range f.Routes {
			cost := buffer[:r.within(&f.Routes[n], 0, least+margin)]
			r.costs(cost, &f.Routes[n], 0)
			for delay, c := range cost {
				last := len(all[i]) - 1
				switch {
				case c > least+margin:
				case last >= 0 && all[i][last].route == n && delay-all[i][last].Last <= longestWindow/2:
					all[i][last].Last = delay // pricing the gap is quicker than starting again
				default:
					all[i] = append(all[i], option{n, Range{delay, delay}})
				}
			}
		}
	}
	return all
}
