package separation

import (
	"math"

	"atmsim/internal/sphere"
	"atmsim/traffic/unit"
	"atmsim/window/internal/track"
)

// Encounter walks two tracks together, and stops at each piece of time in which
// both fly straight, are above the floor and are vertically close.
type Encounter struct {
	a, b   track.Track
	minima *Minima
	t, end unit.Time
	done   bool
	timed  bool
	// leeway is the most that either aircraft may be early or late, over the whole period.
	leeway unit.Seconds
	// Interest is how far beyond the distance to keep a piece still matters to the
	// caller. Pieces beyond it may be left out.
	Interest unit.NM

	// The current piece lies on legs I and J, and runs from lo to hi after Origin.
	I, J   int
	Origin unit.Time
	lo, hi unit.Seconds
	// gap leads from b to a at Origin, and changes by closing a second.
	gap, closing sphere.Vec
	// Required is the distance to keep.
	Required unit.NM
}

// Begin starts a walk over a period.
func (e *Encounter) Begin(a, b track.Track, m *Minima, from, to unit.Time) {
	e.a, e.b, e.minima, e.timed = a, b, m, m.Timed()
	start, end := max(a.Start(), b.Start()), min(a.End(), b.End())
	if e.timed { // a flight may appear sooner, and end later
		e.leeway = m.Leeway(min(end, to))
		if start > from {
			start = start.Add(-m.Leeway(min(start, to)))
		}
		end = end.Add(e.leeway)
	}
	e.t, e.end = max(from, start), min(to, end)
	e.done = e.t > e.end
	e.I, e.J = a.Leg(e.t), b.Leg(e.t)
}

// Next moves to the next piece, and reports false if there is none.
func (e *Encounter) Next() bool {
	for !e.done {
		for e.a[e.I+1].Time <= e.t && e.I+2 < len(e.a) {
			e.I++
		}
		for e.b[e.J+1].Time <= e.t && e.J+2 < len(e.b) {
			e.J++
		}
		if e.timed && e.timedPiece() || !e.timed && e.exactPiece() {
			return true
		}
	}
	return false
}

// take makes the time up to stop the current piece.
func (e *Encounter) take(stop unit.Time) {
	e.Origin, e.lo, e.hi = e.t, 0, stop.Sub(e.t)
	e.t, e.done = stop, stop >= e.end
}

// exactPiece takes the time until either aircraft turns, and cuts it down to its
// vertically close part. If one is left, it fills in its motion.
func (e *Encounter) exactPiece() bool {
	m := e.minima
	a0, a1, b0, b1 := &e.a[e.I], &e.a[e.I+1], &e.b[e.J], &e.b[e.J+1]
	stop, vertical := min(e.end, a1.Time, b1.Time), m.Vertical
	if m.Higher > 0 {
		stop, vertical = e.oneMinimum(stop)
	}
	e.take(stop)
	perA, perB := 1/float64(a1.Time-a0.Time), 1/float64(b1.Time-b0.Time)
	sinceA, sinceB := float64(e.Origin-a0.Time), float64(e.Origin-b0.Time)
	a, b := heightOn(a0, a1, perA, sinceA), heightOn(b0, b1, perB, sinceB)
	padA, padB := m.padFor(a), m.padFor(b)
	limit, above, rate := vertical+padA+padB, a.at-b.at, a.rate-b.rate
	if !e.keep(height{limit - above, -rate}) || !e.keep(height{limit + above, rate}) ||
		!e.keep(height{a.at + padA + noise - m.Floor, a.rate}) || !e.keep(height{b.at + padB + noise - m.Floor, b.rate}) {
		return false
	}
	va, vb := a1.Pos.Sub(a0.Pos).Scale(perA), b1.Pos.Sub(b0.Pos).Scale(perB)
	e.gap, e.closing = a0.Pos.Step(va, sinceA).Sub(b0.Pos.Step(vb, sinceB)), va.Sub(vb)
	e.Required = m.Lateral
	return true
}

// oneMinimum ends the next piece early if either aircraft passes HighestRVSM, and returns its vertical minimum.
func (e *Encounter) oneMinimum(stop unit.Time) (unit.Time, unit.Feet) {
	legs := [2]track.Track{e.a[e.I : e.I+2], e.b[e.J : e.J+2]}
	for _, leg := range legs {
		if (leg[0].Alt > HighestRVSM) != (leg[1].Alt > HighestRVSM) {
			if at := leg.Passes(0, HighestRVSM); at > e.t+seam {
				stop = min(stop, at)
			}
		}
	}
	if middle := (e.t + stop) / 2; legs[0].AltAt(middle) > HighestRVSM || legs[1].AltAt(middle) > HighestRVSM {
		return stop, e.minima.Vertical + e.minima.Higher
	}
	return stop, e.minima.Vertical
}

// height is an altitude, or a difference of them, at the piece's origin, and its
// change in a second.
type height struct{ at, rate unit.Feet }

func heightOn(from, to *track.Node, perSecond, since float64) height {
	rate := (to.Alt - from.Alt) * unit.Feet(perSecond)
	return height{from.Alt + rate*unit.Feet(since), rate}
}

func (m *Minima) padFor(h height) unit.Feet {
	if h.rate == 0 {
		return 0
	}
	return m.climbPad
}

// keep cuts the piece down to where h is not negative, and reports whether any is left.
func (e *Encounter) keep(h height) bool {
	first, last := h.at+h.rate*unit.Feet(e.lo) >= 0, h.at+h.rate*unit.Feet(e.hi) >= 0
	switch {
	case first == last:
		return first
	case first:
		e.hi = max(e.lo, unit.Seconds(-h.at/h.rate))
	default:
		e.lo = min(e.hi, unit.Seconds(-h.at/h.rate))
	}
	return true
}

// Closest returns when in the piece, after Origin, the aircraft are nearest, and their gap then.
func (e *Encounter) Closest() (t unit.Seconds, gap sphere.Vec) {
	t = e.lo
	if speed2 := e.closing.Dot(e.closing); speed2 > StillSpeed2 {
		t = min(max(unit.Seconds(-e.gap.Dot(e.closing)/speed2), e.lo), e.hi)
	}
	return t, e.GapAt(t)
}

// GapAt leads from b to a, some time after Origin.
func (e *Encounter) GapAt(t unit.Seconds) sphere.Vec { return e.gap.Step(e.closing, float64(t)) }

// TooClose reports whether a gap is under the distance to keep.
func (e *Encounter) TooClose(gap sphere.Vec) bool {
	return gap.Dot(gap) < float64(e.Required*e.Required)
}

// StillSpeed2 is the squared relative speed, in (NM/s)², under which a gap
// counts as constant: it changes by 7 mm in an hour.
const StillSpeed2 = 1e-18

// Inside returns the part of the piece in which the aircraft are too close,
// given that they are at their closest.
func (e *Encounter) Inside() (from, to unit.Seconds) {
	speed2 := e.closing.Dot(e.closing)
	if speed2 <= StillSpeed2 {
		return e.lo, e.hi
	}
	mid := -e.gap.Dot(e.closing) / speed2
	miss := e.gap.Step(e.closing, mid)
	half := math.Sqrt(max(float64(e.Required*e.Required)-miss.Dot(miss), 0) / speed2)
	return max(unit.Seconds(mid-half), e.lo), min(unit.Seconds(mid+half), e.hi)
}
