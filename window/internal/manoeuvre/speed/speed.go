// Package speed is the speed change: an aircraft flies some hundredths of Mach
// slower or faster than planned for a while, on its route.
//
// The change is told, and not the speed itself, as a plan's speed differs from
// leg to leg, and may hold a wind that is not known.
package speed

import (
	"fmt"

	"atmsim/internal/isa"
	"atmsim/traffic/unit"
	"atmsim/traffic/wind"
	"atmsim/window/internal/intent"
	"atmsim/window/internal/manoeuvre"
	"atmsim/window/internal/track"
)

// Name is the kind's.
const Name = "speed"

const (
	// step is the least change that can be spoken.
	step unit.Mach = 0.01
	// The shares of the planned speed that a change may take or add: the range of
	// ERASMUS (Granger, Allignol and Durand).
	mostSlower, mostFaster = 0.06, 0.03
	// perStep prefers the smaller of two changes that cost the same. It is too small to do more.
	perStep unit.NM = 0.02
)

type kind struct {
	manoeuvre.Means
	candidates manoeuvre.Pool[candidate]
}

// New returns the kind.
func New(means manoeuvre.Means) manoeuvre.Kind { return &kind{Means: means} }

func (k *kind) Recycle() { k.candidates.Recycle() }

// Propose offers to go slower, and to go faster, until the conflict is past. If a
// change is to be flown before then, it offers only to keep that one for longer.
func (k *kind) Propose(dst []manoeuvre.Candidate, m *manoeuvre.Mover) []manoeuvre.Candidate {
	free, ok := m.Free()
	span := unit.Interval{Start: free.Start, End: min(m.Focus.End, free.End)}
	if !ok || span.Duration() < manoeuvre.LeastArm {
		return dst
	}
	add := func(steps int8, amends bool) {
		c := k.candidates.Get()
		*c = candidate{kind: k, Mover: m, span: span, first: steps, amends: amends, moves: c.moves}
		dst = append(dst, c)
	}
	t := m.Route.Track
	for leg := t.Leg(span.End); leg >= t.Leg(span.Start); leg-- {
		if steps := t[leg].MachSteps; steps != 0 {
			at := t[leg+1].Time.Add(-k.Window.Config().Errors.Response/2 - 2*track.MinLeg)
			if at >= span.Start && span.End.Sub(at) >= manoeuvre.LeastArm && t[t.Leg(at)].MachSteps == steps {
				span.Start = at
				add(steps, true)
			}
			return dst
		}
	}
	add(-1, false)
	add(1, false)
	return dst
}

// Resume goes back to the planned speed now.
func (k *kind) Resume(m *manoeuvre.Mover) *manoeuvre.Ready {
	t := m.Route.Track
	span := unit.Interval{Start: m.Room.Start, End: m.Room.Start}
	steps := t[t.Leg(span.Start)].MachSteps
	for leg := t.Leg(span.Start); leg < len(t)-1 && t[leg].MachSteps == steps; leg++ {
		span.End = t[leg+1].Time
	}
	if steps == 0 || span.Duration() < manoeuvre.LeastArm {
		return nil
	}
	path, ok := change(0).Fly(t, span, k.Window.Config().Air)
	if !ok {
		return nil
	}
	return &manoeuvre.Ready{Told: change(0), Move: manoeuvre.Move{Span: span, Path: path}}
}

// change is the instruction to fly so many steps off the planned speed over a span.
type change int8

// Fly implements intent.Instruction.
func (c change) Fly(route track.Track, span unit.Interval, air wind.Field) (intent.Path, bool) {
	path, ok := c.lay(nil, route, span, air)
	verb, mach := "increase", unit.Mach(c)/100
	if c < 0 {
		verb = "reduce"
	}
	path.Words = intent.Words{Kind: Name, Text: fmt.Sprintf("%s speed by Mach %.2f", verb, max(mach, -mach)), Mach: mach}
	if c == 0 { // the manoeuvre is over as soon as this begins
		path.Last = path.First
	}
	return path, ok
}

func (c change) lay(room, route track.Track, span unit.Interval, air wind.Field) (intent.Path, bool) {
	from, to := route.ClearOfNodes(span.Start, track.Later), route.ClearOfNodes(span.End, track.Earlier)
	if c == 0 { // no sliver of the old change may be left
		to = min(route.ClearOfNodes(span.End, track.Later), route.End())
		for leg := route.Leg(to); leg < len(route)-1 && route[leg].MachSteps != 0 && route[leg].Time < to; leg++ {
			to = route[leg+1].Time
		}
	}
	if to.Sub(from) < track.MinLeg || from < route.Start() || to > route.End() {
		return intent.Path{}, false
	}
	t, first, last := route.Cut(room, from, to)
	for leg := first; leg < last; leg++ {
		if !t.Flying(leg) {
			return intent.Path{Track: t}, false
		}
	}
	delay := t.Retime(first, last, func(leg int) unit.Seconds {
		wind, temperature := t.Air(leg, air)
		gain := float64(int8(c)-t[leg].MachSteps) * float64(step) * float64(isa.SpeedOfSound(temperature)) * track.Knot
		t[leg].MachSteps = int8(c)
		return track.TimeToFly(t.Chord(leg), t.Velocity(leg).Sub(wind).Norm()+gain, wind)
	})
	return intent.Path{Track: t, First: first, Last: last, Cost: intent.Cost{Delay: delay}}, true
}
