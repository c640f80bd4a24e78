package scenarios

import (
	"math"
	"math/rand/v2"
	"sort"

	"atmsim/internal/sphere"
	"atmsim/traffic/airspace"
	"atmsim/traffic/unit"
)

// weightedChoice draws indices in proportion to their weights. It holds the running sums.
type weightedChoice []float64

func newWeightedChoice(weights ...float64) weightedChoice {
	var l weightedChoice
	for _, w := range weights {
		l.add(w)
	}
	return l
}

func (l *weightedChoice) add(weight float64) {
	if n := len(*l); n > 0 {
		weight += (*l)[n-1]
	}
	*l = append(*l, weight)
}

func (l weightedChoice) draw(rng *rand.Rand) int {
	return sort.SearchFloat64s(l, rng.Float64()*l[len(l)-1])
}

type cityPair struct{ from, to *airport }

func (p cityPair) distance() unit.NM { return sphere.Distance(p.from.at, p.to.at) }

// market is a number of flights, shared among city pairs by their appeal.
type market struct {
	flights int
	pairs   []cityPair
	odds    weightedChoice
}

func (m *market) draw(rng *rand.Rand) cityPair {
	p := m.pairs[m.odds.draw(rng)]
	if rng.IntN(2) == 0 {
		p.from, p.to = p.to, p.from
	}
	return p
}

// frenchMarkets returns the overflying, international and domestic markets.
func frenchMarkets() [3]market {
	markets := [3]market{{flights: 5400}, {flights: 3800}, {flights: 800}}
	france := airspace.NewRegion(airspace.France())
	all := airports()
	for i, a := range all {
		for _, b := range all[:i] {
			pair, frenchEnds := cityPair{a, b}, 0
			for _, end := range []*airport{a, b} {
				if end.french() {
					frenchEnds++
				}
			}
			if appeal := pair.appeal(); appeal > 0 && (frenchEnds > 0 || pair.overflies(france)) {
				m := &markets[frenchEnds]
				m.pairs = append(m.pairs, pair)
				m.odds.add(appeal)
			}
		}
	}
	return markets
}

// appeal is a gravity model: big airports attract, and distance deters.
func (p cityPair) appeal() float64 {
	const (
		shortest unit.NM = 190 // under this, people take the train
		longest  unit.NM = 2000
	)
	mass, distance := p.from.weight*p.to.weight, p.distance()
	either := func(kind airportKind) bool { return p.from.kind == kind || p.to.kind == kind }
	switch {
	case either(far) && either(hub):
		return 0.6 * mass
	case either(far) || distance < shortest || distance > longest:
		return 0
	case p.from.kind == sun && p.to.kind == sun:
		mass *= 0.4
	case either(sun):
		mass *= 1.6
	}
	if p.from.french() && p.to.french() && (p.from.code == "LFPO" || p.to.code == "LFPO") {
		mass *= 2 // Orly is the domestic hub
	}
	return mass * math.Exp(-float64(distance)/1200)
}

// overflies reports whether the great circle spends a while in the region.
func (p cityPair) overflies(region *airspace.Region) bool {
	const step = 50 // NM
	inside := 0
	ahead := p.from.at.Cross(p.to.at).Cross(p.from.at).Unit()
	for along, length := 0.0, float64(p.distance()); along < length && inside < 2; along += step {
		sin, cos := math.Sincos(along / sphere.Radius)
		if region.Contains(p.from.at.Scale(cos).Step(ahead, sin*sphere.Radius).LonLat(), 0) {
			inside++
		}
	}
	return inside == 2
}

// timetable gives the hours, in UTC, at which flights wish to start.
type timetable struct{ shortHaul, inbound, outbound weightedChoice }

func newTimetable() timetable {
	return timetable{
		shortHaul: newWeightedChoice(3, 2, 2, 8, 42, 68, 74, 68, 60, 55, 52, 51, 52, 55, 61, 68, 71, 66, 55, 42, 28, 15, 6, 3),
		inbound:   newWeightedChoice(1, 2, 6, 12, 16, 16, 13, 10, 7, 5, 4, 3, 3, 3, 3, 3, 2, 2, 1, 1, 1, 0, 0, 0),
		outbound:  newWeightedChoice(0, 0, 0, 0, 0, 1, 3, 7, 12, 14, 13, 11, 9, 7, 6, 4, 3, 3, 4, 6, 6, 4, 1, 0),
	}
}

// draw returns a time of day.
func (t timetable) draw(rng *rand.Rand, p cityPair) unit.Seconds {
	hours := t.shortHaul
	if p.from.kind == far {
		hours = t.inbound
	} else if p.to.kind == far {
		hours = t.outbound
	}
	return unit.Seconds(hours.draw(rng))*unit.Hour + unit.Seconds(rng.IntN(int(unit.Hour)))
}
