package pilot

import (
	"slices"

	"atmsim/traffic"
	"atmsim/traffic/unit"
	"atmsim/window/internal/clearance"
	"atmsim/window/internal/separation"
	"atmsim/window/internal/track"
)

// Manoeuvre is a clearance that took an aircraft off its plan. It lasts until the aircraft is
// back on the plan, or another on the same axis takes over.
type Manoeuvre struct {
	*Heard
	unit.Interval
	From          traffic.Point
	Extra, Offset unit.NM
	Delay         unit.Seconds
	// Mach is what a speed clearance added to the planned speed.
	Mach     unit.Mach
	Needless bool
}

// Manoeuvres returns those that a flight has flown. Different flights may be asked for at once.
func (p *Pilots) Manoeuvres(f int) (all []Manoeuvre) {
	script := p.script(f, asFlown)
	if len(script) == 0 {
		return nil
	}
	r := p.fly(f, script)
	var latest [clearance.AllAxes]int // in all, plus one
	for _, h := range p.heard[f] {
		if h.Missed || h.Kind == clearance.Resume {
			continue
		}
		axis, before := h.Axis(), r.path.At(h.FlownAt.Add(-track.MinLeg))
		if h.Kind == clearance.Direct && before.Holds(axis) {
			continue
		}
		if k := latest[axis] - 1; k >= 0 {
			all[k].End = min(all[k].End, h.FlownAt)
		}
		end := max(r.path.Settles(axis, h.FlownAt), h.FlownAt)
		m := Manoeuvre{Heard: h, Interval: unit.Interval{Start: h.FlownAt, End: end}, From: r.path.Track.At(h.FlownAt), Needless: h.needless}
		if h.Kind == clearance.Speed {
			m.Mach = r.MachAdded(h.Clearance, before)
		}
		all = append(all, m)
		latest[axis] = len(all)
	}
	for i := range all {
		m := &all[i]
		m.Extra, m.Delay, m.Offset = r.Added(&r.path, m.Axis(), m.Interval)
	}
	return all
}

// Blame tells whether a loss of separation came from a missed clearance, or from calls that had
// to wait: that is, whether the pair would have kept apart had its clearances been flown, or been on time.
func (p *Pilots) Blame(loss separation.Conflict) (missed, late bool) {
	config := p.Link.Window.Config()
	recent := func(h *Heard) bool {
		return h.During.Start.Add(-h.Waited) < loss.Start && h.FlownAt > loss.Start.Add(-config.Length)
	}
	apartBut := func(faulty func(*Heard) bool, when func(*Heard) (unit.Time, bool)) bool {
		if !slices.ContainsFunc(slices.Concat(p.heard[loss.A], p.heard[loss.B]), func(h *Heard) bool { return recent(h) && faulty(h) }) {
			return false
		}
		fly := func(f int) track.Track {
			return p.fly(f, p.script(f, func(h *Heard) (unit.Time, bool) {
				if recent(h) && faulty(h) {
					return when(h)
				}
				return asFlown(h)
			})).whole()
		}
		return !config.Legal.Lost(fly(loss.A), fly(loss.B), loss.Start.Add(-unit.Minute), loss.End.Add(unit.Minute))
	}
	missed = apartBut(func(h *Heard) bool { return h.Missed }, func(h *Heard) (unit.Time, bool) { return h.FlownAt, true })
	late = apartBut(func(h *Heard) bool { return h.Waited > 0 }, func(h *Heard) (unit.Time, bool) { return h.FlownAt.Add(-h.Waited), !h.Missed })
	return missed, late
}
