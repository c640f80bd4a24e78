package separation

import (
	"math"

	"atmsim/internal/sphere"
	"atmsim/traffic/unit"
	"atmsim/window/internal/track"
)

// This file tests aircraft that may be early or late. Only the difference of
// their two errors matters, so it is enough to hold a at t + σ against b at
// t − σ, for each σ up to the mean of their errors. That moves the gap by at most
// σ·|va + vb|, and puts each aircraft somewhere between the least and the greatest
// altitude that it has within σ of t. Taking the worst of both at once can only add conflicts.

// timedPiece is exactPiece with a time margin, or with uncertainty.
func (e *Encounter) timedPiece() bool {
	m, u := e.minima, &e.minima.Uncertainty
	stop := e.end
	if e.I+2 < len(e.a) {
		stop = min(stop, e.a[e.I+1].Time)
	}
	if e.J+2 < len(e.b) {
		stop = min(stop, e.b[e.J+1].Time)
	}
	// Most of an encounter is far apart, in altitude or sideways, and is passed over whole.
	a, b := around(e.a, e.I, e.t, stop, e.leeway), around(e.b, e.J, e.t, stop, e.leeway)
	lowA, highA := a.roughly(e.t, stop, m.climbPad)
	lowB, highB := b.roughly(e.t, stop, m.climbPad)
	vertical := m.Vertical
	if max(highA, highB) > HighestRVSM { // for the whole piece, which can only add conflicts
		vertical += m.Higher
	}
	if lowA-highB > vertical || lowB-highA > vertical || min(highA, highB)+noise < m.Floor {
		e.take(stop)
		return false
	}
	va, vb := e.a.Velocity(e.I), e.b.Velocity(e.J)
	a0, b0 := &e.a[e.I], &e.b[e.J]
	e.gap, e.closing = a0.Pos.Step(va, float64(e.t-a0.Time)).Sub(b0.Pos.Step(vb, float64(e.t-b0.Time))), va.Sub(vb)
	straight := unit.NM(va.Add(vb).Norm()) + slightTurn
	perSecond := e.sweep(&a, &b, va, vb, straight)
	e.lo, e.hi = 0, stop.Sub(e.t)
	e.Required = m.required(e.leeway-m.margin.Time-u.Response, perSecond) + e.Interest
	if _, gap := e.Closest(); !e.TooClose(gap) {
		e.take(stop)
		return false
	}
	if near, _ := e.Inside(); near > worthSkipping {
		e.gap, e.t = e.GapAt(near), e.t.Add(near)
	}

	var unsure unit.Seconds
	if u.Horizon > 0 {
		grown, until := u.stage(e.t)
		const tiny = 1e-18 // keeps two aircraft that stand still from dividing by zero
		opposed := math.Sqrt(e.closing.Dot(e.closing) / (2*(va.Dot(va)+vb.Dot(vb)) + tiny))
		stop, unsure = min(stop, until), u.timing(grown, opposed)
	}
	if perSecond == straight && highA-lowB < vertical && highB-lowA < vertical && min(lowA, lowB) >= m.Floor { // no node matters
		e.take(stop)
		e.Required = m.required(unsure, perSecond)
		return true
	}
	leeway := m.margin.Time + unsure + u.Response
	a, b = around(e.a, e.I, e.t, e.t+seam, leeway), around(e.b, e.J, e.t, e.t+seam, leeway)
	e.take(min(stop, a.until(), b.until()))
	e.Required = m.required(unsure, e.sweep(&a, &b, va, vb, straight))
	bottomA, topA := a.band(e.Origin, e.t, m.climbPad)
	bottomB, topB := b.band(e.Origin, e.t, m.climbPad)
	return e.keep(height{vertical + topB.at - bottomA.at, topB.rate - bottomA.rate}) &&
		e.keep(height{vertical + topA.at - bottomB.at, topA.rate - bottomB.rate}) &&
		e.keep(height{topA.at + noise - m.Floor, topA.rate}) && e.keep(height{topB.at + noise - m.Floor, topB.rate})
}

// worthSkipping is the least time that is passed over on the way into a piece.
const worthSkipping unit.Seconds = 1

// required is the distance to keep, where each second of error moves the gap by perSecond.
func (m *Minima) required(unsure unit.Seconds, perSecond unit.NM) unit.NM {
	return m.Lateral + max(m.margin.Lateral, unit.NM(m.margin.Time)*perSecond) + unit.NM(unsure)*perSecond
}

// slightTurn, in NM a second, is added to |va + vb|, so that the many nodes which hardly
// change it need no piece of their own. It costs 0.02 NM for 10 s of margin.
const slightTurn = 0.002

// sweep returns the greatest |va + vb| over two stretches, or least if that is more.
// va and vb are those of the current legs.
func (e *Encounter) sweep(a, b *stretch, va, vb sphere.Vec, least unit.NM) unit.NM {
	for j := b.first; j <= b.last; j++ {
		other := vb
		if j != e.J {
			other = e.b.Velocity(j)
		}
		for i := a.first; i <= a.last; i++ {
			if i != e.I || j != e.J {
				own := va
				if i != e.I {
					own = e.a.Velocity(i)
				}
				if sum := own.Add(other); sum.Dot(sum) > float64(least*least) {
					least = unit.NM(sum.Norm())
				}
			}
		}
	}
	return least
}

// stretch is the legs that an aircraft may be on.
type stretch struct {
	track       track.Track
	first, last int
	leeway      unit.Seconds
}

// around returns the stretch of a period that lies on one leg. The instant from counts
// as a little later, so that each piece has some length, whatever the rounding.
func around(t track.Track, leg int, from, to unit.Time, leeway unit.Seconds) stretch {
	s := stretch{t, leg, leg, leeway}
	for s.first > 0 && t[s.first].Time > from.Add(seam-leeway) {
		s.first--
	}
	for s.last+2 < len(t) && t[s.last+1].Time <= to.Add(leeway) {
		s.last++
	}
	return s
}

// roughly gives a lower and an upper bound on the altitude over the stretch's whole period.
func (s *stretch) roughly(from, to unit.Time, pad unit.Feet) (low, high unit.Feet) {
	if alt, ok := s.flat(); ok {
		return alt, alt
	}
	low, high = s.track.Extent(s.first, from.Add(-s.leeway), s.last, to.Add(s.leeway))
	return low - pad, high + pad
}

// flat returns the altitude of a stretch that is surely level.
func (s *stretch) flat() (alt unit.Feet, ok bool) {
	alt = s.track[s.first].Alt
	for i := s.first; i <= s.last+1; i++ {
		if n := &s.track[i]; n.Alt != alt || n.Below|n.Above != 0 {
			return 0, false
		}
	}
	return alt, true
}

// until tells when the stretch next gains or loses a leg.
func (s *stretch) until() unit.Time {
	until := unit.Time(math.Inf(1))
	if s.first < s.last {
		until = s.track[s.first+1].Time.Add(s.leeway)
	}
	if s.last+2 < len(s.track) {
		until = min(until, s.track[s.last+1].Time.Add(-s.leeway))
	}
	return until
}

// band bounds the altitude over a period in which the stretch holds. The
// greatest of some straight lines lies under the line between its two ends.
func (s *stretch) band(from, to unit.Time, pad unit.Feet) (low, high height) {
	if alt, ok := s.flat(); ok {
		return height{at: alt}, height{at: alt}
	}
	low0, high0 := s.track.Extent(s.first, from.Add(-s.leeway), s.last, from.Add(s.leeway))
	low1, high1 := s.track.Extent(s.first, to.Add(-s.leeway), s.last, to.Add(s.leeway))
	if low0 == high0 && low1 == high1 && low0 == low1 {
		pad = 0
	}
	var perSecond unit.Feet
	if to > from {
		perSecond = 1 / unit.Feet(to-from)
	}
	return height{low0 - pad, (low1 - low0) * perSecond}, height{high0 + pad, (high1 - high0) * perSecond}
}
