// Package turn is the published manoeuvre: it bends a route by the one-variable
// B-spline of Peyronne, Conn, Mongeau and Delahaye (2015), and lets a
// resolver.Solver find the variable.
package turn

import (
	"fmt"
	"math"
	"slices"
	"sync"

	"atmsim/traffic/unit"
	"atmsim/traffic/wind"
	"atmsim/window/internal/intent"
	"atmsim/window/internal/manoeuvre"
	"atmsim/window/internal/track"
)

// Name is how settings and results call this kind of manoeuvre.
const Name = "turn"

type kind struct {
	manoeuvre.Means
	problem    Problem
	candidates manoeuvre.Pool[candidate]
	curves     manoeuvre.Pool[Curve]
}

// New returns the kind.
func New(means manoeuvre.Means) manoeuvre.Kind { return &kind{Means: means} }

func (k *kind) Recycle() {
	k.candidates.Recycle()
	k.curves.Recycle()
}

// Propose tries the cheapest span on a straight route, and others that pay where
// they leave out a corner, or another aircraft.
func (k *kind) Propose(dst []manoeuvre.Candidate, m *manoeuvre.Mover) []manoeuvre.Candidate {
	free, ok := m.Free()
	if !ok {
		return dst
	}
	best := bestSpan(free, m.Focus)
	late, early := (best.Start+m.Focus.Start)/2, (m.Focus.End+best.End)/2
	spans := make([]unit.Interval, 0, 4)
	for _, span := range [...]unit.Interval{best, free, {Start: late, End: free.End}, {Start: free.Start, End: early}} {
		const alike = 45 // seconds by which two spans' ends must differ in all to be worth two fits
		near := func(o unit.Interval) bool {
			return math.Abs(float64(o.Start-span.Start))+math.Abs(float64(o.End-span.End)) < alike
		}
		if span.Start >= free.Start && span.End <= free.End && !slices.ContainsFunc(spans, near) {
			spans, dst = append(spans, span), append(dst, k.candidate(nil, bend{Mover: m, span: span, lo: -1, hi: 1}))
		}
	}
	// Two flights that end at one place can only be parted in time.
	if before := (unit.Interval{Start: free.Start, End: m.Focus.Start.Add(-manoeuvre.LeastArm / 2)}); !k.Published && before.Duration() > 2*manoeuvre.LeastArm {
		c := k.candidate(nil, bend{Mover: m, span: before, lo: -1, hi: 1})
		c.penalty, dst = stretchPenalty, append(dst, c)
	}
	return dst
}

// stretchPenalty keeps a bend that only delays a flight for when little else
// will do. It is a judgement: about the detour that gains half a minute.
const stretchPenalty unit.NM = 4

// Join gives the aircraft its best span.
func (k *kind) Join(c manoeuvre.Candidate, m *manoeuvre.Mover) manoeuvre.Candidate {
	free, ok := m.Free()
	if !ok {
		return nil
	}
	var others []bend
	if c != nil {
		others = c.(*candidate).bends
	}
	return k.candidate(others, bend{Mover: m, span: bestSpan(free, m.Focus), lo: -1, hi: 1})
}

func (k *kind) candidate(others []bend, b bend) *candidate {
	c := k.candidates.Get()
	c.kind, c.penalty, c.bends = k, 0, append(append(c.bends[:0], others...), b)
	for i := range c.bends {
		c.bends[i].curve = nil
	}
	return c
}

// bestSpan is the cheapest span on a straight route. An offset h at a given
// time from one end adds a length proportional to h²/(L·B²), and that is least
// when the other end is 1.58 times as far.
func bestSpan(free, focus unit.Interval) unit.Interval {
	const ratio = 1.58
	at := min(max(manoeuvre.Middle(focus), free.Start), free.End)
	arm := max(min(at.Sub(free.Start), free.End.Sub(at)), manoeuvre.LeastArm) * ratio
	return unit.Interval{
		Start: max(free.Start, min(at.Add(-arm), focus.Start.Add(-manoeuvre.LeastArm))),
		End:   min(free.End, max(at.Add(arm), focus.End.Add(manoeuvre.LeastArm))),
	}
}

// Bend is the instruction to fly the curve at U, which is positive to the left.
type Bend struct{ U, Lambda float64 }

var spareCurves = sync.Pool{New: func() any { return new(Curve) }}

// Fly implements intent.Instruction.
func (b Bend) Fly(route track.Track, span unit.Interval, air wind.Field) (intent.Path, bool) {
	c := spareCurves.Get().(*Curve)
	defer spareCurves.Put(c)
	if !c.Reset(route, span, b.Lambda, air) {
		return intent.Path{}, false
	}
	c.Move(b.U)
	path, side := c.Path(), "left"
	if b.U < 0 {
		side = "right"
	}
	offset := unit.NM(math.Abs(b.U)) * c.FullOffset()
	path.Track = slices.Clone(path.Track)
	path.Words = intent.Words{Kind: Name, Text: fmt.Sprintf("turn %s to pass %.1f NM off route", side, max(offset, 0.1)), U: b.U, Offset: offset}
	return path, true
}
