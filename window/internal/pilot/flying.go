package pilot

import (
	"math"

	"atmsim/traffic"
	"atmsim/traffic/unit"
	"atmsim/window/internal/clearance"
	"atmsim/window/internal/track"
	"atmsim/window/internal/truth"
)

// flying is an aircraft that follows clearances. At each, its path is worked out anew from where it
// really is, and its errors are then laid on that.
type flying struct {
	*clearance.Flight
	aircraft *truth.Fleet
	f        int
	// track is what it really flies, and path the same from its latest clearance on, with no errors.
	track track.Track
	path  clearance.Path
	// began is the real instant at which path starts.
	began unit.Time
	// open has, for each axis, the manoeuvre that is not over, as an index in manoeuvres plus one.
	manoeuvres []Manoeuvre
	open       [clearance.AllAxes]int
}

// Manoeuvre is a clearance that took an aircraft off its plan. It lasts until the aircraft is
// back on the plan, or another on the same axis takes over.
type Manoeuvre struct {
	*Heard
	unit.Interval
	From          traffic.Point
	Extra, Offset unit.NM
	Delay         unit.Seconds
	// Mach is what a speed clearance added to the planned speed.
	Mach unit.Mach
}

func (p *Pilots) newFlying(f int, undisturbed track.Track) *flying {
	a := &flying{Flight: p.Nominal(f).In(p.Link.Aircraft.Air()), aircraft: p.Link.Aircraft, f: f, track: undisturbed, began: undisturbed.Start()}
	a.path = a.AsPlanned()
	return a
}

// follow has the aircraft start on a clearance at an instant.
func (a *flying) follow(h *Heard, at unit.Time) {
	on := a.pathTime(at)
	s := a.path.At(on)
	a.account(on, at)
	pos, alt := a.track.State(a.track.Leg(at), at)
	s.Time, s.Pos, s.Alt = at, track.OnSurface(pos), alt
	if axis := h.Axis(); h.Kind != clearance.Resume && (h.Kind != clearance.Direct || !s.Holds(axis)) {
		m := Manoeuvre{Heard: h, Interval: unit.Interval{Start: at, End: at}, From: a.track.At(at)}
		if h.Kind == clearance.Speed {
			m.Mach = a.MachAdded(h.Clearance, s)
		}
		a.manoeuvres = append(a.manoeuvres, m)
		a.open[axis] = len(a.manoeuvres)
	}
	a.path, a.began = clearance.Path{}, at
	a.Fly(&a.path, s, []clearance.Timed{{Clearance: h.Clearance, At: at}}, unit.Time(math.Inf(1)))
	a.track = a.aircraft.Continued(a.f, a.track, a.path.Track)
}

// pathTime tells when the path passes the place where the aircraft really is at an instant.
func (a *flying) pathTime(at unit.Time) unit.Time {
	pos, _ := a.track.State(a.track.Leg(at), at)
	since := at.Sub(a.began)
	return a.path.Track.Abeam(pos, a.path.Track.Start().Add(since), 10+since/4)
}

// account adds the path so far to the open manoeuvres. It has got to a time on the path, at a real instant.
func (a *flying) account(on, at unit.Time) {
	extra, delay, offset := a.Added(&a.path, on)
	for axis, open := range a.open {
		if open == 0 {
			continue
		}
		m := &a.manoeuvres[open-1]
		if m.End, m.Delay = at, m.Delay+delay[axis]; axis == int(clearance.Lateral) {
			m.Extra, m.Offset = m.Extra+extra, max(m.Offset, offset)
		}
		if settles := a.path.Settles(clearance.Axis(axis)); settles < on {
			pos, _ := a.path.Track.State(a.path.Track.Leg(settles), settles)
			m.End, a.open[axis] = min(max(a.track.Abeam(pos, settles, 10+settles.Sub(a.began)/4), m.Start), at), 0
		}
	}
}
