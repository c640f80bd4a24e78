// Package slots gives each flight a route and whole minutes of delay, so that
// counts of flights stay within limits that roll by the minute.
package slots

import "math"

// NoLimit stands where a limit does not apply, or no rate is declared.
const NoLimit = math.MaxInt32 / 2

// Problem is a day to regulate. Its times are minutes from 0 to Minutes. Every
// span starts at least a window after 0, and ends before Minutes even with the
// longest delay.
type Problem struct {
	Minutes  int
	Counters []Counter
	Flights  []Flight
	// Gates is the number of entry points that routes refer to.
	Gates int
	// MaxDelay is the longest delay that a flight may be given.
	MaxDelay int
}

// Counter is something that is counted in one sector: its entries, or the
// aircraft inside.
type Counter struct {
	Limits []Limit
	// Rate holds, for a counter of entries, the hourly capacity at each minute.
	// It is nil for other counters, whose limits have a Window of 1.
	Rate []int32
}

// Limit bounds the spans that touch each run of Window minutes. Most is indexed
// by the run's first minute.
type Limit struct {
	Window int
	Most   []int32
	// Smoothing marks a limit that only keeps the flow even. Plans keep it if they can,
	// but it plays no part in the bound, and to pass it is no unmet limit.
	Smoothing bool
}

// Flight takes one of its routes, of which the first is as filed. An exempt flight
// takes that one, with no delay.
type Flight struct {
	Routes []Route
	Exempt bool
}

// Route is one way to fly, with no delay.
type Route struct {
	// Price is what it costs more than the filed route, in minutes of delay.
	Price float64
	// Spans are in the order of their Second.
	Spans    []Span
	Passings []Passing
	// Barred are delays that the route may not take. None holds zero.
	Barred []Range
}

// Span is the minutes, from From up to To, for which a route counts in a counter.
// An entry lasts one minute.
type Span struct {
	Counter, From, To int32
	// Second is the time of the entry, which orders the queue.
	Second float32
}

// Passing is when a route passes a gate: one place and level on a sector's edge.
// Delays should not bring two flights through a gate within a minute.
type Passing struct {
	Gate   int32
	Second float32
}

// Range is some minutes, both ends included.
type Range struct{ First, Last int }

// Choice is the index of a flight's route, and its delay in minutes.
type Choice struct{ Route, Delay int }

// Allotment is a regulated day.
type Allotment struct {
	Choices []Choice
	// Charged holds, for each delayed flight, the counter that holds it back the most.
	Charged []int
	Cost    float64
	// Unmet counts the unbroken periods in which a limit is still passed, and Over
	// sums the flights too many in each window.
	Unmet, Over int
	// Bound is a cost that no plan within the limits can beat. Only Optimise sets it.
	Bound float64
	// Regulations are those whose slots FirstServed gave out.
	Regulations []Regulation
}

// Regulation meters a counter from the minute From up to To.
type Regulation struct{ Counter, From, To int }

func (p *Problem) cost(flight int, c Choice) float64 {
	return p.Flights[flight].Routes[c.Route].Price + float64(c.Delay)
}

// limited returns the first and the last window that has a limit.
func (l Limit) limited() Range {
	r := Range{0, len(l.Most) - 1}
	for r.First <= r.Last && l.Most[r.First] == NoLimit {
		r.First++
	}
	for r.First <= r.Last && l.Most[r.Last] == NoLimit {
		r.Last--
	}
	return r
}

// entry is the minute of the entry. A span of occupancy may start before it.
func (s Span) entry() int { return min(max(int(s.From), int(s.Second/60)), int(s.To)-1) }

// rows returns the first minutes of the windows that a delayed span touches.
func (s Span) rows(window, delay int) (first, end int) {
	return int(s.From) + delay - window + 1, int(s.To) + delay
}
