package scenarios

import (
	"bytes"
	"context"
	"math"

	"atmsim/traffic"
	"atmsim/traffic/unit"
)

// schedule finds shifts in time at which flights, or their copies, do not start
// on top of each other. A shift leaves a path where it is, so the geometry is
// worked out once, for the originals.
type schedule struct {
	reach     int // the largest shift, in seconds
	clashes   [][]startConflict
	booked    [][]unit.Seconds
	firstRule []int  // for each flight, the strictest rule that may still have room
	free      []byte // 1 for each free shift, from −reach on
}

// spacingRule keeps gap between two starts at one place, and keeps passing
// flights clear of the starts at or above an altitude.
type spacingRule struct {
	gap   unit.Seconds
	above unit.Feet
}

const anyAltitude unit.Feet = math.MaxFloat32

// spacingRules are tried in turn. Under 3,000 ft, passing flights are landing or
// taking off, and only the gap counts. Up to FL100 they are avoided where there is
// room. The rules from firstTightRule on are for airports with more flights than
// their runways could take.
var spacingRules = [...]spacingRule{
	{runwayGap, 3000}, {runwayGap, terminalCeiling},
	{45, terminalCeiling}, {30, terminalCeiling}, {15, 18000}, {5, 18000}, {1, anyAltitude},
}

const firstTightRule = 2

func newSchedule(ctx context.Context, flights []traffic.Flight, reach unit.Seconds) (*schedule, error) {
	clashes, err := findStartConflicts(ctx, flights, 2*reach+runwayGap, mostClashes)
	return &schedule{
		reach:     int(reach),
		clashes:   clashes,
		booked:    make([][]unit.Seconds, len(flights)),
		firstRule: make([]int, len(flights)),
		free:      make([]byte, 2*int(reach)+1),
	}, err
}

func (s *schedule) book(flight int, shift unit.Seconds) {
	s.booked[flight] = append(s.booked[flight], shift)
}

// wishedShift asks for the shift nearest to best, from earliest to latest, and
// at least least from zero.
type wishedShift struct{ best, least, earliest, latest unit.Seconds }

// find returns a shift in whole seconds. tight means that it took a tight
// rule. If no rule leaves room, ok is false and the shift is the wished one.
func (s *schedule) find(flight int, w wishedShift) (shift unit.Seconds, tight, ok bool) {
	if w.best < w.earliest || w.best > w.latest {
		w.best = -w.best
	}
	best := int(math.Round(float64(w.best)))
	best = min(max(best, -s.reach), s.reach)
	for rule := &s.firstRule[flight]; *rule < len(spacingRules); *rule++ {
		s.free[0] = 1
		for n := 1; n < len(s.free); n *= 2 {
			copy(s.free[n:], s.free[:n])
		}
		s.take(-unit.Day, w.earliest)
		s.take(w.latest, unit.Day)
		s.take(-w.least, w.least)
		s.takeClashes(flight, spacingRules[*rule])
		if at := nearestOne(s.free, s.reach+best); at >= 0 {
			return unit.Seconds(at - s.reach), *rule >= firstTightRule, true
		}
	}
	return unit.Seconds(best), true, false
}

// nearestOne returns the index of the 1 nearest to index i, or −1.
func nearestOne(marks []byte, i int) int {
	after, from := bytes.IndexByte(marks[i:], 1), 0
	if after >= 0 {
		from = max(0, i-after)
	}
	if !bytes.Contains(marks[from:i], []byte{1}) { // far quicker than the search backwards
		if after < 0 {
			return -1
		}
		return i + after
	}
	return bytes.LastIndexByte(marks[:i], 1)
}

func (s *schedule) takeClashes(flight int, rule spacingRule) {
	for _, own := range s.booked[flight] {
		s.take(own-2*rule.gap, own+2*rule.gap) // these share all their path, not just a runway
	}
	for _, c := range s.clashes[flight] {
		from, to := unit.Seconds(c.from), unit.Seconds(c.to)
		if c.bothStart {
			from, to = from-rule.gap, to+rule.gap
		} else if unit.Feet(c.alt) < rule.above {
			continue
		}
		// Shifts are whole seconds, so the rounding is the same for each.
		first, end := s.between(from, to)
		for _, other := range s.booked[c.other] {
			s.takeRange(first+int(other), end+int(other))
		}
	}
}

// take marks the shifts strictly between from and to.
func (s *schedule) take(from, to unit.Seconds) {
	s.takeRange(s.between(from, to))
}

// between returns the range of free that holds the shifts strictly between from and to.
func (s *schedule) between(from, to unit.Seconds) (first, end int) {
	return int(math.Floor(float64(from))) + 1 + s.reach, int(math.Ceil(float64(to))) + s.reach
}

func (s *schedule) takeRange(first, end int) {
	if first, end = max(first, 0), min(end, len(s.free)); first < end {
		clear(s.free[first:end])
	}
}
