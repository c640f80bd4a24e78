package position

import (
	"cmp"
	"container/heap"
	"math"
	"slices"

	"atmsim/traffic/unit"
)

// Task is what a call is for. The tasks are in order of urgency.
type Task int

// The tasks. A coordination is made by telephone: it takes the controller, and not the frequency.
const (
	Resolution Task = iota
	Return
	Coordination
	HandOff
	CheckIn
)

// These times are assumptions. A check-in or a hand-off is a call and its answer, a little
// shorter than a clearance with its readback.
const (
	checkInTakes, handOffTakes unit.Seconds = 10, 10
	coordinationTakes          unit.Seconds = 15
	// handOffAhead is how long before the boundary an aircraft is handed on.
	handOffAhead unit.Seconds = 30
)

// Call is one exchange between a controller and a pilot, or another controller.
type Call struct {
	Task   Task
	Flight int
	// From is when it could first be made. Of two calls with one task, that with the earlier By goes first.
	From, By unit.Time
	Takes    unit.Seconds
	// Made, if not nil, is told when the call begins, which position makes it and how long it lasts.
	Made func(position int, during unit.Interval)
	// Lapsed, if not nil, is asked whenever the call could be passed on or made. If so, it is dropped.
	Lapsed func() bool

	sector    int
	cancelled bool
	// overdue marks the hand-off of an aircraft that has left.
	overdue bool
}

// urgency ranks a call, the most urgent first. An overdue hand-off is as urgent as a return.
func (c *Call) urgency() Task {
	if c.overdue {
		return Return
	}
	return c.Task
}

// Cancel takes back a call that has not been made.
func (c *Call) Cancel() { c.cancelled = true }

func (c *Call) dropped() bool { return c.cancelled || c.Lapsed != nil && c.Lapsed() }

// Radio runs the frequencies of a centre through time. It follows each aircraft from position to
// position, and makes their check-ins and hand-offs by itself.
type Radio struct {
	now       unit.Time
	events    events
	serial    int
	positions []desk
	aircraft  []aircraft
	log
}

// desk is one position's controller.
type desk struct {
	waiting []*Call
	// serving says that an event is due at which the controller takes the next call.
	serving bool
}

type aircraft struct {
	// stays are the present one and those to come. edition counts how often they were replaced.
	stays   []Stay
	edition int
	// position has had the aircraft, in sector, since some time.
	position, sector int
	since            unit.Time
	handedOff        bool
	// listens is when its last call ended.
	listens unit.Time
}

// NewRadio starts with every flight outside.
func NewRadio(c *Centre, flights int) *Radio {
	return &Radio{now: unit.Time(math.Inf(-1)), positions: make([]desk, len(c.Positions)), aircraft: slices.Repeat([]aircraft{{position: Outside, sector: Outside}}, flights)}
}

// Now is the instant up to which the radio has run.
func (r *Radio) Now() unit.Time { return r.now }

// With returns the position that has an aircraft now, and the sector that it is in.
func (r *Radio) With(f int) (position, sector int) {
	return r.aircraft[f].position, r.aircraft[f].sector
}

// WithAt is With for a time to come.
func (r *Radio) WithAt(f int, at unit.Time) (position, sector int) {
	for _, s := range r.aircraft[f].stays {
		if s.Start <= at && at < s.End {
			return s.Position, s.Sector
		}
	}
	return Outside, Outside
}

// Follow sets an aircraft's stays from now on, in place of any earlier ones.
func (r *Radio) Follow(f int, stays []Stay) {
	a := &r.aircraft[f]
	if len(stays) == 0 && len(a.stays) == 0 {
		return
	}
	a.stays = stays
	a.edition++
	r.schedule(event{at: r.now, kind: crosses, index: f, edition: a.edition})
}

// Ask puts a call in line, at its time, with the position that then has the aircraft.
func (r *Radio) Ask(c *Call) { r.schedule(event{at: max(c.From, r.now), kind: asked, call: c}) }

// Coordinate has the position that has an aircraft agree a clearance with the next one, if the
// clearance lasts until the aircraft has left it. It reports whether it does.
func (r *Radio) Coordinate(f int, until unit.Time) bool {
	a := &r.aircraft[f]
	if a.position == Outside || len(a.stays) == 0 || leaves(a.stays) >= until {
		return false
	}
	r.queue(a.position, &Call{Task: Coordination, Flight: f, From: r.now, By: r.now, Takes: coordinationTakes, sector: a.sector})
	for _, next := range a.stays {
		if next.Start == leaves(a.stays) {
			r.queue(next.Position, &Call{Task: Coordination, Flight: f, From: r.now, By: r.now, Takes: coordinationTakes, sector: next.Sector})
		}
	}
	return true
}

// Solved counts a conflict that the position which has an aircraft has worked on.
func (r *Radio) Solved(f int) {
	if a := &r.aircraft[f]; a.position != Outside {
		r.of(a.position, a.sector, r.now).Conflicts++
	}
}

// RunUntil makes all the calls that begin before an instant.
func (r *Radio) RunUntil(until unit.Time) {
	for len(r.events) > 0 && r.events[0].at < until {
		e := heap.Pop(&r.events).(event)
		switch r.now = e.at; {
		case e.kind == asked:
			r.route(e.call)
		case e.kind == free:
			r.serve(e.index)
		case e.edition != r.aircraft[e.index].edition:
		case e.kind == crosses:
			r.cross(e.index)
		default:
			r.handOff(e.index)
		}
	}
	r.now = max(r.now, until)
}

// cross moves an aircraft to the sector that it is in now.
func (r *Radio) cross(f int) {
	a := &r.aircraft[f]
	for len(a.stays) > 0 && a.stays[0].End <= r.now {
		a.stays = a.stays[1:]
	}
	in := Stay{Position: Outside, Sector: Outside}
	if len(a.stays) > 0 {
		next := a.stays[0].Start
		if next <= r.now {
			in, next = a.stays[0], a.stays[0].End
			r.schedule(event{at: max(leaves(a.stays).Add(-handOffAhead), r.now), kind: nearsExit, index: f, edition: a.edition})
		}
		r.schedule(event{at: next, kind: crosses, index: f, edition: a.edition})
	}
	left := a.position
	if left != Outside {
		r.spread(left, a.sector, unit.Interval{Start: a.since, End: r.now}, func(w *Work) *unit.Seconds { return &w.FlightTime })
	}
	a.position, a.sector, a.since = in.Position, in.Sector, r.now
	if left == in.Position {
		return
	}
	if a.handedOff = false; in.Position != Outside {
		r.of(in.Position, in.Sector, r.now).Entries++
		r.route(&Call{Task: CheckIn, Flight: f, From: r.now, By: r.now, Takes: checkInTakes})
	}
	if left != Outside {
		r.passOn(f, left)
	}
}

// passOn moves the clearances that still wait for an aircraft from the position that it has left to the
// one that has it. A late hand-off is still made, and a check-in that was never made has waited until now.
func (r *Radio) passOn(f, left int) {
	var moved []*Call
	r.positions[left].waiting = slices.DeleteFunc(r.positions[left].waiting, func(c *Call) bool {
		switch {
		case c.Flight != f || c.Task == Coordination:
			return false
		case c.Task == HandOff:
			c.overdue = true
			return false
		case c.Task == CheckIn:
			r.waited(left, c, r.now)
		default:
			moved = append(moved, c)
		}
		return true
	})
	for _, c := range moved {
		r.route(c)
	}
}

func (r *Radio) handOff(f int) {
	if a := &r.aircraft[f]; !a.handedOff && a.position != Outside {
		a.handedOff = true
		r.route(&Call{Task: HandOff, Flight: f, From: r.now, By: r.now, Takes: handOffTakes})
	}
}

// route gives a call to the position that has its aircraft. Outside, it only waits for the aircraft's last call to end.
func (r *Radio) route(c *Call) {
	switch a := &r.aircraft[c.Flight]; {
	case c.dropped():
	case a.position != Outside:
		c.sector = a.sector
		r.queue(a.position, c)
	case a.listens > r.now:
		r.schedule(event{at: a.listens, kind: asked, call: c})
	default:
		r.make(Outside, c)
	}
}

func (r *Radio) queue(position int, c *Call) {
	d := &r.positions[position]
	if d.waiting = append(d.waiting, c); !d.serving {
		d.serving = true
		r.schedule(event{at: r.now, kind: free, index: position})
	}
}

// serve has a controller who is free take the most urgent call. An aircraft checks in before it is told anything.
func (r *Radio) serve(position int) {
	d := &r.positions[position]
	d.waiting = slices.DeleteFunc(d.waiting, (*Call).dropped)
	if d.serving = len(d.waiting) > 0; !d.serving {
		return
	}
	c := slices.MinFunc(d.waiting, func(a, b *Call) int { return cmp.Or(cmp.Compare(a.urgency(), b.urgency()), cmp.Compare(a.By, b.By)) })
	if i := slices.IndexFunc(d.waiting, func(o *Call) bool { return o.Flight == c.Flight && o.Task == CheckIn }); i >= 0 && c.Task != Coordination {
		c = d.waiting[i]
	}
	d.waiting = slices.DeleteFunc(d.waiting, func(o *Call) bool { return o == c })
	r.schedule(event{at: r.now.Add(c.Takes), kind: free, index: position})
	r.note(position, c, r.now)
	r.make(position, c)
}

func (r *Radio) make(position int, c *Call) {
	during := unit.Interval{Start: r.now, End: r.now.Add(c.Takes)}
	if c.Task != Coordination {
		r.aircraft[c.Flight].listens = during.End
	}
	if c.Made != nil {
		c.Made(position, during)
	}
}

// event is something that happens to an aircraft, a call or a position.
type event struct {
	at   unit.Time
	kind eventKind
	// index is that of the aircraft or the position.
	index, edition int
	call           *Call
	serial         int
}

// eventKind orders the events of one instant, so that a controller chooses among all that is asked then.
type eventKind int

const (
	crosses eventKind = iota
	nearsExit
	asked
	free
)

func (r *Radio) schedule(e event) {
	r.serial++
	e.serial = r.serial
	heap.Push(&r.events, e)
}

// events implements heap.Interface.
type events []event

func (h events) Len() int      { return len(h) }
func (h events) Swap(i, j int) { h[i], h[j] = h[j], h[i] }
func (h events) Less(i, j int) bool {
	return cmp.Or(cmp.Compare(h[i].at, h[j].at), cmp.Compare(h[i].kind, h[j].kind), cmp.Compare(h[i].serial, h[j].serial)) < 0
}
func (h *events) Push(e any) { *h = append(*h, e.(event)) }
func (h *events) Pop() any {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return last
}
