// Package intent describes what flights are told to fly: routes, the orders that change
// them, and the sizes of the errors by which a real flight differs. Both the controller
// and the aircraft use these types, so none of them holds a random draw.
package intent

import (
	"atmsim/internal/sphere"
	"atmsim/traffic"
	"atmsim/traffic/unit"
	"atmsim/traffic/wind"
	"atmsim/window/internal/separation"
	"atmsim/window/internal/track"
)

// Route is what a flight has been told to fly: its plan with its manoeuvres.
type Route struct {
	Track track.Track
	// Plan is the flight's points as planned.
	Plan []traffic.Point
	// Instructions counts those in the route, and Spent is what they cost.
	Instructions int
	Spent        Cost
	// Uncertainty is how far the route may be off, if it is a prediction.
	Uncertainty Uncertainty

	// The route as it was before its latest instruction, and when that starts.
	// before is nil if the instruction cannot be withdrawn.
	before      track.Track
	spentBefore Cost
	latest      unit.Time
}

// Cost is what manoeuvres add to a flight. A saving is negative.
type Cost struct {
	Distance unit.NM
	Fuel     unit.Kilograms
	Delay    unit.Seconds
}

// Plus returns the sum of two costs.
func (c Cost) Plus(d Cost) Cost {
	return Cost{c.Distance + d.Distance, c.Fuel + d.Fuel, c.Delay + d.Delay}
}

// Uncertainty bounds the errors of one flight's prediction.
type Uncertainty struct {
	Speed separation.SpeedError
	// Climb is the share by which the height gained or lost over some ground may be off, and
	// Wander how far that height may stray besides in a minute. It grows as the root of the time.
	Climb  float64
	Wander unit.Feet
}

// Instruction is what a manoeuvre tells a pilot to do, apart from when.
type Instruction interface {
	// Fly returns the path of an aircraft that carries it out over a span of its
	// route, in some air. It reports false if the span does not suit.
	Fly(route track.Track, span unit.Interval, air wind.Field) (Path, bool)
}

// Path is a route with one more instruction carried out.
type Path struct {
	Track track.Track
	// The aircraft leaves the route at node First, and is back on it at node Last.
	First, Last int
	// Cost leaves out the fuel, unless a kind of manoeuvre has added it.
	Cost  Cost
	Words Words
}

// Span is the period off the route.
func (p *Path) Span() unit.Interval {
	return unit.Interval{Start: p.Track[p.First].Time, End: p.Track[p.Last].Time}
}

// Manoeuvre is the record of an instruction: when and where it is flown, and at what cost.
type Manoeuvre struct {
	unit.Interval
	// From is where the aircraft leaves its route.
	From  traffic.Point
	Cost  Cost
	Words Words
	// Missed says that it was read back and not flown. It then costs nothing.
	Missed bool
}

// Manoeuvre describes the path for the record.
func (p *Path) Manoeuvre() Manoeuvre {
	return Manoeuvre{Interval: p.Span(), From: p.Track[p.First].AsPoint(), Cost: p.Cost, Words: p.Words}
}

// Words describe an instruction for the record. A turn sets U and Offset, a level change
// Level, and a speed change Mach.
type Words struct {
	Kind, Text string
	U          float64
	Offset     unit.NM
	Level      unit.Feet
	Mach       unit.Mach
}

// Order is a change to one flight's route.
type Order struct {
	Flight int
	// Withdraw first takes back the flight's latest instruction, which has not begun.
	Withdraw bool
	// Instruction is nil for an order that only withdraws.
	Instruction Instruction
	// Span is when the instruction is flown, if the prediction holds. A pilot who is early or
	// late on the prediction flies it between the places From and To, which prediction fills in.
	Span     unit.Interval
	From, To sphere.Vec
	// Amends says that the order only moves the return of the instruction that the
	// aircraft is carrying out when Span starts, and so is no new one.
	Amends bool
	// Fuel is what the planner expects it to add.
	Fuel unit.Kilograms
}

// Retimed returns the route on another clock. convert does that to a track, and clock to an
// instant. An instruction that then starts before now can no longer be withdrawn.
func (r Route) Retimed(now unit.Time, clock func(unit.Time) unit.Time, convert func(track.Track) track.Track) Route {
	r.Track, r.latest = convert(r.Track), clock(r.latest)
	if r.before != nil && r.latest >= now {
		r.before = convert(r.before)
	} else {
		r.before = nil
	}
	return r
}

// Lay carries out the order's instruction over a span of a track, in some air.
func (o *Order) Lay(t track.Track, span unit.Interval, air wind.Field) (Path, bool) {
	path, ok := o.Instruction.Fly(t, unit.Interval{Start: max(span.Start, t.Start()), End: min(span.End, t.End())}, air)
	path.Cost.Fuel = o.Fuel
	return path, ok
}

// SpanOn tells when a track passes the order's two places.
func (o *Order) SpanOn(t track.Track) unit.Interval {
	const within = 5 * unit.Minute // more than a prediction is off in a window
	return unit.Interval{Start: t.Abeam(o.From, o.Span.Start, within), End: t.Abeam(o.To, o.Span.End, within)}
}

// Withdrawn returns the route without its latest instruction, provided that this
// starts no sooner than earliest.
func (r *Route) Withdrawn(earliest unit.Time) (Route, bool) {
	if r.before == nil || r.latest < earliest {
		return Route{}, false
	}
	return Route{Track: r.before, Plan: r.Plan, Instructions: r.Instructions - 1, Spent: r.spentBefore, Uncertainty: r.Uncertainty}, true
}

// With returns the route with a path in place of its track.
func (r *Route) With(p *Path, amends bool) Route {
	next := Route{Track: p.Track, Plan: r.Plan, Instructions: r.Instructions, Spent: r.Spent.Plus(p.Cost), Uncertainty: r.Uncertainty}
	if !amends {
		next.Instructions++
		next.before, next.spentBefore, next.latest = r.Track, r.Spent, p.Span().Start
	}
	return next
}

// Trim keeps only the nodes that a period needs.
func (r *Route) Trim(from, to unit.Time) {
	r.Track = r.Track.During(from, to)
	if r.before != nil && r.latest >= from {
		r.before = r.before.During(from, to)
	} else {
		r.before = nil
	}
}
