// Package index finds the few pairs of tracks that may lose separation, among
// the many that cannot.
package index

import (
	"math"

	"atmsim/internal/sphere"
	"atmsim/traffic/unit"
	"atmsim/window/internal/separation"
	"atmsim/window/internal/track"
)

// Envelope bounds a track during one slice in two ways: by a box, and by a ball
// that flies straight. Both are grown by half of each minimum, so those of two
// aircraft in conflict meet. The box finds neighbours; the ball rules out most
// of them without a look at their tracks.
type Envelope struct {
	box
	Slice Slice
	// The ball's centre is at start when the slice begins.
	start, velocity sphere.Vec
	radius          unit.NM
	// Legs is the part of the track that is bounded.
	Legs track.Track

	Flight int32
	// edition tells a flight's present envelopes from those of its earlier routes.
	edition uint32
}

// meets reports whether two balls of one slice ever touch.
func (e *Envelope) meets(other *Envelope) bool {
	gap, closing := e.start.Sub(other.start), e.velocity.Sub(other.velocity)
	if speed2 := closing.Dot(closing); speed2 > separation.StillSpeed2 {
		gap = gap.Step(closing, min(max(-gap.Dot(closing)/speed2, 0), sliceSeconds))
	}
	touching := float64(e.radius + other.radius)
	return gap.Dot(gap) <= touching*touching
}

// Meet reports whether two tracks may conflict, given the envelopes of each in order.
func Meet(a, b []Envelope) bool {
	for len(a) > 0 && len(b) > 0 {
		switch {
		case a[0].Slice < b[0].Slice:
			a = a[1:]
		case a[0].Slice == b[0].Slice && a[0].overlaps(b[0].box) && a[0].meets(&b[0]):
			return true
		default:
			b = b[1:]
		}
	}
	return false
}

// AppendEnvelopes appends a track's envelopes from an instant until just before
// another, but for the slices that it spends under the floor. It walks the track once.
func AppendEnvelopes(dst []Envelope, m *separation.Minima, t track.Track, from, to unit.Time) []Envelope {
	appears, ends, timed := t.Start(), t.End(), m.Timed()
	if timed {
		appears, ends = appears.Add(-m.Leeway(appears)), ends.Add(m.Leeway(ends))
	}
	from = max(from, appears)
	first := t.Leg(from)
	start := fixOn(t, first, from)
	for slice := SliceOf(from); from < to && from <= ends; slice++ {
		from = slice.End()
		stop, last := min(from, to, ends), first
		for t[last+1].Time < stop && last+2 < len(t) {
			last++
		}
		end := fixOn(t, last, stop)
		dst = append(dst, Envelope{})
		e := &dst[len(dst)-1]
		e.Slice, e.Legs = slice, t[first:last+2]
		var x extent
		if timed {
			x = timedExtent(t, start.at, stop, m.Leeway(stop))
		} else {
			x = exactExtent(e.Legs, &start, &end)
		}
		if !e.enclose(m, &start, &end, &x) {
			dst = dst[:len(dst)-1]
		}
		start, first = end, last
	}
	return dst
}

// fix is an aircraft's state at an instant.
type fix struct {
	at  unit.Time
	pos sphere.Vec
	alt unit.Feet
}

func fixOn(t track.Track, leg int, at unit.Time) fix {
	pos, alt := t.State(leg, at)
	return fix{at, pos, alt}
}

// extent is where an aircraft may be during a slice: on these legs, between two
// altitudes, and up to stray from its place on the track.
type extent struct {
	legs        track.Track
	bottom, top unit.Feet
	stray       unit.NM
}

func exactExtent(legs track.Track, start, end *fix) extent {
	x := extent{legs: legs, bottom: min(start.alt, end.alt), top: max(start.alt, end.alt)}
	for i := 1; i < len(legs)-1; i++ {
		x.bottom, x.top = min(x.bottom, legs[i].Alt), max(x.top, legs[i].Alt)
	}
	return x
}

func timedExtent(t track.Track, from, to unit.Time, leeway unit.Seconds) extent {
	from, to = from.Add(-leeway), to.Add(leeway)
	first := t.Leg(from)
	last, speed2 := first, 0.0
	for ; ; last++ {
		v := t.Velocity(last)
		if speed2 = max(speed2, v.Dot(v)); last+2 == len(t) || t[last+1].Time > to {
			break
		}
	}
	x := extent{legs: t[first : last+2], stray: unit.NM(float64(leeway) * math.Sqrt(speed2))}
	x.bottom, x.top = t.Extent(first, from, last, to)
	return x
}

// enclose fits the envelope round its legs from start to end, and reports
// whether they reach the floor.
func (e *Envelope) enclose(m *separation.Minima, start, end *fix, x *extent) bool {
	const noise = 1e-6 // NM and feet: well over the rounding of any figure below
	sideways, lift := m.Halo(x.stray)
	if x.top+lift+noise < m.Floor {
		return false
	}
	if end.at > start.at {
		e.velocity = end.pos.Sub(start.pos).Scale(1 / float64(end.at-start.at))
	}
	// Both motions are straight between nodes, so they are furthest apart at one.
	off2 := 0.0
	for i := 1; i < len(e.Legs)-1; i++ {
		off := start.pos.Step(e.velocity, float64(e.Legs[i].Time-start.at)).Sub(e.Legs[i].Pos)
		off2 = max(off2, off.Dot(off))
	}
	e.start, e.radius = start.pos.Step(e.velocity, float64(e.Slice.Start()-start.at)), unit.NM(math.Sqrt(off2))+sideways+noise

	a, b := start.pos, end.pos
	low := sphere.Vec{X: min(a.X, b.X), Y: min(a.Y, b.Y), Z: min(a.Z, b.Z)}
	high := a.Add(b).Sub(low)
	if lift += m.Vertical/2 + noise; x.top > separation.HighestRVSM {
		lift += m.Higher
	}
	e.box, e.Legs = box{corner(low, -e.radius, x.bottom-lift), corner(high, e.radius, x.top+lift)}, x.legs
	return true
}
