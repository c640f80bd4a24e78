package clean

import (
	"slices"
	"strings"

	"atmsim/internal/sphere"
	"atmsim/traffic"
	"atmsim/traffic/unit"
)

// This file says when two pieces are one aircraft.

// tolerance is how far apart two reports of one aircraft may lie. It is wider where the labels suggest that they
// are one. All tolerances lie inside the separation minima, so that two separated aircraft are never merged.
type tolerance struct {
	lateral  unit.NM
	vertical unit.Feet
}

var (
	ofNamesakes = tolerance{3, 700}   // two systems, with clocks and altimeter settings of their own
	ofGhosts    = tolerance{2, 400}   // a radar's track, sent again some seconds late
	ofStrangers = tolerance{0.5, 200} // the noise of two receivers
)

// isGhost reports whether the address is not an aircraft's own, as in TIS-B.
func (p *Piece) isGhost() bool { return strings.HasPrefix(p.ID, "~") || strings.Contains(p.ID, "-~") }

// toleranceFor returns how near two pieces must be to count as one aircraft, or false if their files say that they
// are two.
func toleranceFor(a, b *Piece) (tolerance, bool) {
	oneFile, bothSampled := a.file == b.file, a.sampled && b.sampled
	named := a.sign != "" && b.sign != ""
	switch ghost := a.isGhost() || b.isGhost(); {
	case oneFile && a.nature == Written:
		return tolerance{}, false
	case named && a.sign == b.sign:
		return ofNamesakes, true
	case named && !oneFile && sameFlightNumber(a.sign, b.sign):
		return ofStrangers, true
	case named: // a formation, unless two kinds of source spell the callsign their own ways
		return ofStrangers, ghost && bothSampled || !oneFile && a.sampled != b.sampled
	case ghost && bothSampled:
		return ofGhosts, true
	}
	return ofStrangers, !oneFile || bothSampled && a.nature != Stated
}

func areTwins(a, b *Piece) bool {
	limit, may := toleranceFor(a, b)
	return may && (flyTogether(a, b, limit) || isPlanAndRecord(a, b))
}

func placeOf(p traffic.Point) sphere.Vec { return sphere.FromLonLat(p.Pos) }

// startsBeside reports whether a starts near b, which started no later. It is a quick test that any two pieces of
// one aircraft pass.
func startsBeside(a, b *Piece) bool {
	const near = 10 // NM
	start := a.Points[0]
	return start.Time < b.Period().End && placeOf(b.At(start.Time)).Sub(placeOf(start)).Norm() <= near
}

func commonPeriod(a, b *Piece) (common unit.Interval, shorter unit.Seconds) {
	p, q := a.Period(), b.Period()
	return unit.Interval{Start: max(p.Start, q.Start), End: min(p.End, q.End)}, min(p.Duration(), q.Duration())
}

func (p *Piece) inGap(t unit.Time) bool {
	return slices.ContainsFunc(p.Gaps, func(gap unit.Interval) bool { return t > gap.Start && t < gap.End })
}

// flyTogether reports whether two pieces stay within the tolerance, going the
// same way, for all the time that they share: a minute, or most of the shorter.
func flyTogether(a, b *Piece, limit tolerance) bool {
	const (
		samples = 16
		// A straight line across a gap is this many times further off.
		unseen = 4
	)
	common, shorter := commonPeriod(a, b)
	if common.Duration() < max(speedSpan/2, min(unit.Minute, 0.8*shorter)) {
		return false
	}
	off := 0
	for k := range samples {
		t := common.Start.Add(common.Duration() * (unit.Seconds(k) + 0.5) / samples)
		p, q, limit := a.At(t), b.At(t), limit
		if limit != ofStrangers && (a.inGap(t) || b.inGap(t)) {
			limit.lateral *= unseen
		}
		if abs(p.Alt-q.Alt) > limit.vertical || sphere.Distance(placeOf(p), placeOf(q)) > limit.lateral {
			if off++; off > 1 {
				return false
			}
		}
	}
	p, q := a.moved(common), b.moved(common)
	return p.Sub(q).Norm() <= max(0.3, p.Norm()/4)
}

func (p *Piece) moved(during unit.Interval) sphere.Vec {
	return placeOf(p.At(during.End)).Sub(placeOf(p.At(during.Start)))
}

func (p *Piece) isRecord() bool { return p.sampled || p.nature == Recorded }

// isPlanAndRecord reports whether one piece is a flight as it was planned, and
// the other as it was flown: on that route, if early or late.
func isPlanAndRecord(a, b *Piece) bool {
	const (
		samples         = 5
		late            = 45 * unit.Minute
		near    unit.NM = 30
	)
	differ := func(x, y string) bool { return x != "" && y != "" && x != "ZZZZ" && y != "ZZZZ" && x != y }
	common, shorter := commonPeriod(a, b)
	if a.file == b.file || a.sign == "" || a.sign != b.sign || a.isRecord() == b.isRecord() || common.Duration() < shorter/4 ||
		differ(a.Origin, b.Origin) || differ(a.Destination, b.Destination) || a.moved(common).Unit().Dot(b.moved(common).Unit()) < 0.5 {
		return false
	}
	if b.isRecord() {
		a, b = b, a
	}
	found := 0
	for k := range samples {
		t := common.Start.Add(common.Duration() * (unit.Seconds(k) + 0.5) / samples)
		at := placeOf(a.At(t))
		for shift := -late; shift <= late; shift += 3 * unit.Minute {
			if sphere.Distance(at, placeOf(b.At(t.Add(shift)))) <= near {
				found++
				break
			}
		}
	}
	return 2*found > samples
}
