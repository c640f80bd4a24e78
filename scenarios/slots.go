package scenarios

import (
	"math"
	"slices"
	"sort"

	"atmsim/traffic/unit"
)

// slots gives the built-in day its start times. It spaces take-offs, landings
// and flights that follow each other over a fix. It does not look at crossing
// traffic: those conflicts are the resolver's.
type slots struct {
	takeOffs, landings map[*airport]timeline
	fixes              []timeline
}

func newSlots(fixes int) *slots {
	return &slots{map[*airport]timeline{}, map[*airport]timeline{}, make([]timeline, fixes)}
}

const (
	// runwayGap is the least time between two take-offs, or two landings, at one airport.
	runwayGap = unit.Minute
	// trailGap is about 10 NM at cruising speed.
	trailGap unit.Seconds = 80
)

// book returns the first start, from the wished one on, that keeps the plan spaced.
func (s *slots) book(pair cityPair, p plan, start unit.Time) unit.Time {
	for !s.free(pair, p, start) {
		start = start.Add(15)
	}
	s.takeOffs[pair.from] = s.takeOffs[pair.from].with(fixPassage{time: start})
	s.landings[pair.to] = s.landings[pair.to].with(fixPassage{time: start.Add(p.duration())})
	for _, c := range p.calls {
		c.time += start
		s.fixes[c.fix] = s.fixes[c.fix].with(c)
	}
	return start
}

func (s *slots) free(pair cityPair, p plan, start unit.Time) bool {
	if len(s.takeOffs[pair.from].near(start, runwayGap))+len(s.landings[pair.to].near(start.Add(p.duration()), runwayGap)) > 0 {
		return false
	}
	for _, c := range p.calls {
		if slices.ContainsFunc(s.fixes[c.fix].near(c.time+start, trailGap), c.trails) {
			return false
		}
	}
	return true
}

// trails reports whether two flights share a level and a way into or out of a fix.
func (c fixPassage) trails(other fixPassage) bool {
	const sameWay = 0.966 // cos 15°
	depth := 1000.0
	if !onLevel(c.alt) || !onLevel(other.alt) {
		depth = 3000 // one of them climbs or descends
	}
	return math.Abs(float64(c.alt-other.alt)) < depth && max(c.in.Dot(other.in), c.out.Dot(other.out)) > sameWay
}

func onLevel(alt unit.Feet) bool { return alt == unit.Feet(int(alt)/1000*1000) }

// timeline holds passages in order of time.
type timeline []fixPassage

func (t timeline) index(time unit.Time) int {
	return sort.Search(len(t), func(i int) bool { return t[i].time >= time })
}

func (t timeline) with(c fixPassage) timeline { return slices.Insert(t, t.index(c.time), c) }

func (t timeline) near(time unit.Time, gap unit.Seconds) timeline {
	t, n := t[t.index(time.Add(-gap)):], 0
	for n < len(t) && t[n].time < time.Add(gap) {
		n++
	}
	return t[:n]
}
