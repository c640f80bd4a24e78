package slots

import (
	"cmp"
	"context"
	"slices"
)

// FirstServed regulates the filed routes as EUROCONTROL's CASA does. A counter is
// regulated wherever a limit would be passed. A regulation's slots are evenly spaced at
// its rate, and go to flights in the order of their planned entry. A flight takes the
// delay of its most penalising regulation, and a slot at that time in each of the
// others. The slots that it gives back are offered to the flights that still wait.
//
// Delayed flights overload other hours and sectors, which are then regulated too, and
// the slots are given out again. The limits are checked at every step, so they hold
// even where slots alone would not keep them. A flight that finds no room takes the
// delay that passes them the least.
func FirstServed(ctx context.Context, p *Problem) (Allotment, error) {
	const rounds, revisions = 3, 4 // more of either changes a day's delay by about 1%
	c := casa{meters: newMeters(p)}
	for i, f := range p.Flights {
		for n, s := range f.Routes[0].Spans {
			c.queue = append(c.queue, turn{i, n, s.Second})
		}
	}
	slices.SortStableFunc(c.queue, func(a, b turn) int { return cmp.Compare(a.second, b.second) })
	for range rounds {
		c.allot(ctx, p)
		for range revisions {
			if !c.revise(ctx) {
				break
			}
		}
		if ctx.Err() != nil {
			return Allotment{}, ctx.Err()
		}
		if c.keepNeededRegulations(); slices.ContainsFunc(c.flights, func(f queued) bool { return f.stranded }) {
			break // more regulations would only strand more
		}
	}

	a := Allotment{Choices: c.chosen, Charged: make([]int, len(p.Flights))}
	for i, f := range c.flights {
		if a.Charged[i] = int(f.blocker.Counter); f.stranded && ctx.Err() == nil {
			c.chosen[i].Delay = 0
			c.place(i, []option{{0, Range{0, p.MaxDelay}}})
		}
		a.Cost += p.cost(i, c.chosen[i])
	}
	a.Unmet, a.Over = unmet(p, c.chosen)
	for counter, m := range c.meters {
		for _, r := range Join(m.regulated, m.rate) {
			a.Regulations = append(a.Regulations, Regulation{counter, r.From, r.To})
		}
	}
	return a, ctx.Err()
}

// casa is the state of FirstServed.
type casa struct {
	*plan
	queue   []turn
	meters  []meter
	flights []queued
}

// turn is a flight's place in the queue for one of its spans.
type turn struct {
	flight, span int
	second       float32
}

// queued is a flight that has had some of its turns.
type queued struct {
	// slots holds the slot of each span that is booked.
	slots []int
	// blocker is the span that has held the flight back the longest, and blocked
	// the delays that it ruled out.
	blocker Span
	blocked Range
	// holdsGates says that the flight is booked through its gates.
	holdsGates bool
	// stranded marks a flight that finds no room within the longest delay.
	stranded bool
}

// allot gives out the slots of the regulations as they stand.
func (c *casa) allot(ctx context.Context, p *Problem) {
	c.plan, c.flights = newPlan(p), make([]queued, len(p.Flights))
	for i := range c.meters {
		c.meters[i].cutSlots()
	}
	for i, f := range p.Flights {
		if !f.Exempt {
			// A flight that will queue must not keep those before it from the gates.
			c.holdGates(i, !slices.ContainsFunc(f.Routes[0].Spans, c.isRegulated))
			continue
		}
		for _, s := range f.Routes[0].Spans {
			c.meters[s.Counter].take(c.meters[s.Counter].slotAround(s, p.MaxDelay), 1)
		}
	}
	for _, t := range c.queue {
		if !p.Flights[t.flight].Exempt && !c.flights[t.flight].stranded && ctx.Err() == nil {
			c.serve(t.flight, c.route(t.flight).Spans[:t.span+1])
		}
	}
}

// serve gives a flight its turn for the last of some spans. The others are booked
// already, and move with the flight if this one makes it wait longer.
func (c *casa) serve(i int, spans []Span) {
	last, delay := spans[len(spans)-1], c.chosen[i].Delay
	if c.wait(last, delay) > delay || !c.flights[i].holdsGates && c.isRegulated(last) {
		if c.release(i); !c.findDelay(i, spans, last, Range{delay, c.MaxDelay}) {
			c.flights[i].stranded = true
			return
		}
		c.holdGates(i, true)
	}
	c.reserve(i, spans)
}

// isRegulated reports whether a span with no delay lies in a regulation.
func (c *casa) isRegulated(s Span) bool { return c.meters[s.Counter].regulated[s.entry()] }

func (c *casa) holdGates(i int, hold bool) {
	switch f := &c.flights[i]; {
	case hold && !f.holdsGates:
		c.bookGates(i, 1)
	case !hold && f.holdsGates:
		c.bookGates(i, -1)
	}
	c.flights[i].holdsGates = hold
}

// revise lets each delayed flight move up into room that was given back, in the order
// of entry into its most penalising regulation. It reports whether any flight did.
func (c *casa) revise(ctx context.Context) (moved bool) {
	for _, t := range c.queue {
		i, f := t.flight, &c.flights[t.flight]
		spans, delay := c.route(i).Spans, c.chosen[i].Delay
		if delay == 0 || f.stranded || spans[t.span] != f.blocker || ctx.Err() != nil {
			continue
		}
		c.release(i)
		was := *f
		if f.slots, f.blocked = nil, (Range{}); c.findDelay(i, spans, f.blocker, Range{0, delay - 1}) {
			moved = true
			c.reserve(i, spans)
		} else {
			f.slots = was.slots[:len(spans)]
			for n, s := range spans {
				c.bookSpan(s, delay, 1)
				c.meters[s.Counter].take(f.slots[n], 1)
			}
		}
		c.holdGates(i, true)
	}
	return moved
}

// reserve books those of some spans that the flight has not booked yet.
func (c *casa) reserve(i int, spans []Span) {
	f, delay := &c.flights[i], c.chosen[i].Delay
	for _, s := range spans[len(f.slots):] {
		slot := c.meters[s.Counter].slotFor(s, delay, c.MaxDelay)
		c.meters[s.Counter].take(slot, 1)
		c.bookSpan(s, delay, 1)
		f.slots = append(f.slots, slot)
	}
}

// release gives back a flight's room, slots and gates.
func (c *casa) release(i int) {
	f, spans := &c.flights[i], c.route(i).Spans
	for n, slot := range f.slots {
		c.bookSpan(spans[n], c.chosen[i].Delay, -1)
		c.meters[spans[n].Counter].take(slot, -1)
	}
	c.holdGates(i, false)
	f.slots = f.slots[:0]
}

// findDelay chooses the least of some delays with which all the spans fit, and reports
// whether there is one. blocker is the span that made the flight look.
func (c *casa) findDelay(i int, spans []Span, blocker Span, delays Range) bool {
	f, route := &c.flights[i], c.route(i)
	for delay, since := delays.First, delays.First; delay <= delays.Last; {
		next, was := delay, blocker
		for _, s := range spans {
			if wait := c.wait(s, delay); wait > next {
				next, blocker = wait, s
			}
		}
		for _, r := range route.Barred {
			if r.First <= next && next <= r.Last {
				next = r.Last + 1
			}
		}
		if clash := [1]float64{}; next == delay {
			if c.addClashes(clash[:], route, delay, 1); clash[0] == 0 || delay == c.MaxDelay {
				c.chosen[i].Delay = delay
				return true
			}
			next++
		}
		if blocker != was {
			since = delay
		}
		delay = next
		blocked := Range{since, min(delay, delays.Last+1, c.MaxDelay)}
		if blocked.Last-blocked.First >= f.blocked.Last-f.blocked.First {
			f.blocker, f.blocked = blocker, blocked
		}
		c.regulate(blocker, blocked)
	}
	return false
}

// regulate makes a regulation last until a flight that it holds back is through.
func (c *casa) regulate(s Span, delays Range) {
	mark(c.meters[s.Counter].regulated, s.entry()+delays.First, s.entry()+delays.Last+1)
}

// keepNeededRegulations drops the periods that only served queues which the revisions
// have since cleared.
func (c *casa) keepNeededRegulations() {
	for _, m := range c.meters {
		copy(m.regulated, m.overloaded)
	}
	for i, f := range c.flights {
		if c.chosen[i].Delay > 0 || f.stranded {
			c.regulate(f.blocker, f.blocked)
		}
	}
}

// wait returns delay if a span fits with it, and else a longer delay before which
// it does not.
func (c *casa) wait(s Span, delay int) int {
	if untilSlot := c.meters[s.Counter].slotFor(s, delay, c.MaxDelay) - int(s.From); untilSlot > delay {
		return untilSlot
	}
	return c.nextRoom(s, delay)
}
