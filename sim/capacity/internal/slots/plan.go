package slots

import (
	"context"
	"math"
	"slices"
)

// plan is a choice for each flight, and the room that they leave under the limits.
type plan struct {
	*Problem
	chosen []Choice
	// ledgers holds one for each limit of each counter.
	ledgers [][]ledger
	// passed holds the flights that are booked through each gate.
	passed [][]booking
	// slope is what each flight over a limit adds to the price of the next one.
	slope float64
	// work counts the prices that were added.
	work int
}

// ledger is the state of a limit, by the first minute of each window.
type ledger struct {
	window int
	// room is the limit less the load.
	room []int32
	// toll is the price of counting against a window that is just full.
	toll []float32
	// limited holds all the windows that have a limit. A group that opens for an hour has few.
	limited Range
}

type booking struct {
	flight, delay int32
	second        float32 // with no delay
}

// firm is a slope at which no saving is worth passing a limit.
const firm = 1 << 24

// newPlan has booked the exempt flights, and no others. Where they alone pass a
// limit, it is raised to their number: all that can be done is to keep others out.
func newPlan(p *Problem) *plan {
	n := &plan{Problem: p, chosen: make([]Choice, len(p.Flights)), ledgers: make([][]ledger, len(p.Counters)), passed: make([][]booking, p.Gates), slope: firm}
	noTolls := make([]float32, p.Minutes)
	for c, counter := range p.Counters {
		for _, limit := range counter.Limits {
			n.ledgers[c] = append(n.ledgers[c], ledger{limit.Window, slices.Clone(limit.Most), noTolls, limit.limited()})
		}
	}
	for i, f := range p.Flights {
		if !f.Exempt {
			continue
		}
		n.book(i, 1)
		for _, s := range f.Routes[0].Spans {
			for _, l := range n.ledgers[s.Counter] {
				for row, end := s.rows(l.window, 0); row < end; row++ {
					l.room[row] = max(0, l.room[row])
				}
			}
		}
	}
	return n
}

// planOf returns the plan in which every flight has made its choice.
func planOf(p *Problem, choices []Choice) *plan {
	n := newPlan(p)
	for i, f := range p.Flights {
		if !f.Exempt {
			n.chosen[i] = choices[i]
			n.book(i, 1)
		}
	}
	return n
}

func (p *plan) route(i int) *Route { return &p.Flights[i].Routes[p.chosen[i].Route] }

// book adds a flight to the load, or with a sign of −1 takes it out.
func (p *plan) book(i int, sign int32) {
	route, delay := p.route(i), p.chosen[i].Delay
	for _, s := range route.Spans {
		p.bookSpan(s, delay, sign)
	}
	p.bookGates(i, sign)
}

func (p *plan) bookSpan(s Span, delay int, sign int32) {
	for _, l := range p.ledgers[s.Counter] {
		first, end := s.rows(l.window, delay)
		if first > l.limited.Last || end <= l.limited.First {
			continue
		}
		room := l.room[first:end]
		for row := range room {
			room[row] -= sign
		}
	}
}

func (p *plan) bookGates(i int, sign int32) {
	for _, pass := range p.route(i).Passings {
		passed := p.passed[pass.Gate]
		if sign > 0 {
			p.passed[pass.Gate] = append(passed, booking{int32(i), int32(p.chosen[i].Delay), pass.Second})
			continue
		}
		at, last := slices.IndexFunc(passed, func(b booking) bool { return b.flight == int32(i) }), len(passed)-1
		passed[at], p.passed[pass.Gate] = passed[last], passed[:last]
	}
}

// nextRoom returns delay if a span that is not booked has room with it, and else a
// longer delay before which it has none.
func (p *plan) nextRoom(s Span, delay int) int {
	next := delay
	for _, l := range p.ledgers[s.Counter] {
		first, end := s.rows(l.window, delay)
		for row := end - 1; row >= first; row-- {
			if l.room[row] <= 0 {
				next = max(next, delay+row-first+1)
				break
			}
		}
	}
	return next
}

// addPrices adds to cost[k] what a route that is not booked would pay for its
// load with a delay of first+k. A window's price is its toll, raised by the slope
// for each flight over the limit and lowered for each that is missing.
func (p *plan) addPrices(cost []float64, route *Route, first int) {
	slope := p.slope
	twice := func(toll float32, room int32) float64 { // twice the price, with no branch
		price := float64(toll) + slope*(0.5-float64(room))
		return price + math.Abs(price)
	}
	for _, s := range route.Spans {
		for _, l := range p.ledgers[s.Counter] {
			from, end := s.rows(l.window, first)
			if p.work += 4; from > l.limited.Last || end+len(cost)-1 <= l.limited.First {
				continue
			}
			var sum float64
			p.work += end - from + 2*len(cost)
			for row, room := range l.room[from : end-1] {
				sum += twice(l.toll[from+row], room)
			}
			oldToll, oldRoom := l.toll[from:][:len(cost)], l.room[from:][:len(cost)]
			newToll, newRoom := l.toll[end-1:][:len(cost)], l.room[end-1:][:len(cost)]
			for k := range cost {
				added := twice(newToll[k], newRoom[k])
				cost[k] += (sum + added) / 2
				sum += added - twice(oldToll[k], oldRoom[k])
			}
		}
	}
	p.addClashes(cost, route, first, min(firm/1024, slope*clashWeight))
	for _, r := range route.Barred {
		for k := max(0, r.First-first); k <= r.Last-first && k < len(cost); k++ {
			cost[k] = math.Inf(1)
		}
	}
}

// clashWeight is the price of a clash at a gate, in slopes.
const clashWeight = 10

// addClashes adds a price to each delay that takes a route through a gate within
// a minute of a booked flight. Two flights with the same delay are as they were filed.
func (p *plan) addClashes(cost []float64, route *Route, first int, price float64) {
	for _, pass := range route.Passings {
		for _, other := range p.passed[pass.Gate] {
			meeting := float64(other.second-pass.Second)/60 + float64(int(other.delay)-first)
			if meeting <= -1 || meeting >= float64(len(cost)) {
				continue
			}
			for k := max(0, int(meeting)); k <= int(math.Ceil(meeting)) && k < len(cost); k++ {
				if first+k != int(other.delay) {
					cost[k] += price
				}
			}
		}
	}
}

// option is the delays that are worth trying on a route.
type option struct {
	route int
	Range
}

// place books a flight with the cheapest of some options, or of all if those are
// nil. It keeps the flight's last choice unless another is cheaper.
func (p *plan) place(i int, options []option) {
	var buffer [128]float64
	routes, best := p.Flights[i].Routes, p.chosen[i]
	p.addPrices(buffer[:1], &routes[best.Route], best.Delay)
	least := buffer[0] + p.cost(i, best) - 1e-6
	try := func(o option) {
		route := &routes[o.route]
		for first := o.First; first <= o.Last; first += len(buffer) {
			n := 0
			for ; n < len(buffer) && first+n <= o.Last && route.Price+float64(first+n) < least; n++ {
				buffer[n] = route.Price + float64(first+n)
			}
			if n == 0 {
				return
			}
			p.addPrices(buffer[:n], route, first)
			for k, cost := range buffer[:n] {
				if cost < least {
					best, least = Choice{o.route, first + k}, cost
				}
			}
		}
	}
	for _, o := range options {
		try(o)
	}
	for r := 0; options == nil && r < len(routes); r++ {
		try(option{r, Range{0, p.MaxDelay}})
	}
	p.chosen[i] = best
	p.book(i, 1)
}

// settle moves flights to better choices until none has one, or for a few passes.
// The slope must be firm.
func (p *plan) settle(ctx context.Context) {
	const passes = 6
	for pass, moved := 0, true; moved && pass < passes; pass++ {
		moved = false
		for i, was := range p.chosen {
			if !p.Flights[i].Exempt && ctx.Err() == nil {
				p.book(i, -1)
				p.place(i, nil)
				moved = moved || p.chosen[i] != was
			}
		}
	}
}

// score orders plans: by flights over the limits, then by cost.
type score struct {
	over int
	cost float64
}

func (s score) beats(t score) bool { return s.over < t.over || s.over == t.over && s.cost < t.cost }

func (p *plan) score() (s score) {
	for _, ledgers := range p.ledgers {
		for _, l := range ledgers {
			for _, room := range l.room {
				s.over -= int(min(0, room))
			}
		}
	}
	for i, c := range p.chosen {
		s.cost += p.cost(i, c)
	}
	return s
}
