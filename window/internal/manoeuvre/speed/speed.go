// Package speed is the speed change: an aircraft flies some hundredths of Mach, or under
// FL250 some tens of knots, slower or faster than planned for a while, on its route.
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

// Name is how settings and results call this kind of manoeuvre.
const Name = "speed"

const (
	// The least changes that can be spoken: in Mach from machFrom up, and in indicated
	// knots below (ICAO Doc 4444, 4.6).
	machStep unit.Mach  = 0.01
	knotStep unit.Knots = 10
	machFrom            = 250 * unit.FL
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
	if !ok {
		return dst
	}
	t := m.Route.Track
	span := unit.Interval{Start: free.Start, End: min(m.Focus.End, free.End)}
	add := func(first change, amends bool) {
		if span.End = first.lastsUntil(t, span); span.Duration() >= manoeuvre.LeastArm {
			c := k.candidates.Get()
			*c = candidate{kind: k, Mover: m, span: span, first: first, amends: amends, moves: c.moves}
			dst = append(dst, c)
		}
	}
	for leg := t.Leg(span.End); leg >= t.Leg(span.Start); leg-- {
		if held := t[leg].Speed; held.Steps != 0 {
			at := t[leg+1].Time.Add(-k.Window.Config().Errors.Response/2 - 2*track.MinLeg)
			if at >= span.Start && t[t.Leg(at)].Speed == held {
				span.Start = at
				add(change(held), true)
			}
			return dst
		}
	}
	knots := inKnots(t.AltAt(span.Start))
	add(change{Steps: -1, Knots: knots}, false)
	add(change{Steps: 1, Knots: knots}, false)
	return dst
}

// Resume goes back to the planned speed now.
func (k *kind) Resume(m *manoeuvre.Mover) *manoeuvre.Ready {
	t := m.Route.Track
	span := unit.Interval{Start: m.Room.Start, End: m.Room.Start}
	held := t[t.Leg(span.Start)].Speed
	for leg := t.Leg(span.Start); leg < len(t)-1 && t[leg].Speed == held; leg++ {
		span.End = t[leg+1].Time
	}
	if held.Steps == 0 || span.Duration() < manoeuvre.LeastArm {
		return nil
	}
	path, ok := change{}.Fly(t, span, k.Window.Config().Air)
	if !ok {
		return nil
	}
	return &manoeuvre.Ready{Told: change{}, Move: manoeuvre.Move{Span: span, Path: path}}
}

// change is the instruction to fly some steps off the planned speed over a span. The zero value resumes it.
type change track.SpeedChange

func inKnots(alt unit.Feet) bool { return alt < machFrom-track.SameAlt }

// lastsUntil returns the end of a span or, if that is sooner, when the aircraft passes the
// level at which the change's unit stops being used.
func (c change) lastsUntil(t track.Track, span unit.Interval) unit.Time {
	for leg := t.Leg(span.Start); leg < len(t)-1 && t[leg].Time < span.End; leg++ {
		if inKnots(t[leg].Alt) == c.Knots && inKnots(t[leg+1].Alt) != c.Knots {
			return min(t.Passes(leg, machFrom), span.End)
		}
	}
	return span.End
}

// applied is the Mach number that the change makes of a planned one.
func (c change) applied(planned unit.Mach, alt unit.Feet) unit.Mach {
	if c.Knots {
		return isa.MachOf(isa.Calibrated(planned, alt)+unit.Knots(c.Steps)*knotStep, alt)
	}
	return planned + unit.Mach(c.Steps)*machStep
}

// plannedMach takes the speed change of a leg, if any, out of the Mach number that is flown on it.
func plannedMach(t track.Track, leg int, flown unit.Mach) unit.Mach {
	return change{-t[leg].Speed.Steps, t[leg].Speed.Knots}.applied(flown, (t[leg].Alt+t[leg+1].Alt)/2)
}

// Fly implements intent.Instruction. A pilot who is on the other side of FL250 than predicted is unable.
func (c change) Fly(route track.Track, span unit.Interval, air wind.Field) (intent.Path, bool) {
	path, ok := c.lay(nil, route, span, air)
	if path.Words.Kind = Name; !ok || c.Steps == 0 { // a resumed manoeuvre is over as soon as this begins
		path.Last = path.First
		return path, ok
	}
	verb, steps, alt := "increase", max(c.Steps, -c.Steps), path.Track[path.First].Alt
	if c.Steps < 0 {
		verb = "reduce"
	}
	path.Words.Text, path.Words.Mach = fmt.Sprintf("%s speed by Mach %.2f", verb, unit.Mach(steps)/100), unit.Mach(c.Steps)/100
	if c.Knots {
		planned := unit.Mach(route.Velocity(route.Leg(span.Start)).Norm() / track.Knot / float64(isa.SpeedOfSound(isa.Temperature(alt))))
		path.Words.Text, path.Words.Mach = fmt.Sprintf("%s speed by %.0f knots", verb, unit.Knots(steps)*knotStep), c.applied(planned, alt)-planned
	}
	return path, inKnots(alt) == c.Knots
}

func (c change) lay(room, route track.Track, span unit.Interval, air wind.Field) (intent.Path, bool) {
	from, to := route.ClearOfNodes(span.Start, track.Later), route.ClearOfNodes(span.End, track.Earlier)
	if c.Steps == 0 { // no sliver of the old change may be left
		to = min(route.ClearOfNodes(span.End, track.Later), route.End())
		for leg := route.Leg(to); leg < len(route)-1 && route[leg].Speed.Steps != 0 && route[leg].Time < to; leg++ {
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
		sound := float64(isa.SpeedOfSound(temperature)) * track.Knot
		planned := plannedMach(t, leg, unit.Mach(t.Velocity(leg).Sub(wind).Norm()/sound))
		t[leg].Speed = track.SpeedChange(c)
		return track.TimeToFly(t.Chord(leg), float64(c.applied(planned, (t[leg].Alt+t[leg+1].Alt)/2))*sound, wind)
	})
	return intent.Path{Track: t, First: first, Last: last, Cost: intent.Cost{Delay: delay}}, true
}
