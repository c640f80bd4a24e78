// Package scenarios makes synthetic traffic, and changes traffic for what-if studies.
package scenarios

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"time"

	"atmsim/traffic"
	"atmsim/traffic/unit"
)

// FrenchDay generates a synthetic French summer day: 10,000 domestic,
// international and overflying flights of 17 July 2026, in order of their ids.
// The airports are real. The timetable, the airways and the callsigns are
// invented. Long-haul flights are cut off 1,000 NM from the centre of France.
func FrenchDay(seed uint64) []traffic.Flight {
	rng := rand.New(rand.NewPCG(seed, 0))
	wishes := drawRequests(rng)
	network := newAirways()
	slots := newSlots(len(network.fixes))
	flights := make([]traffic.Flight, len(wishes))
	numbers := map[string]int{}
	for i, w := range wishes {
		r, plane := network.route(w.cityPair), drawAircraft(rng, w.distance())
		from, to := unit.NM(0), r.path.length()
		if w.from.kind == far {
			from = r.nearFrance(from, 1)
		} else if w.to.kind == far {
			to = r.nearFrance(to, -1)
		}
		p := newPlan(r, plane.drawProfile(rng, r), from, to)
		start := slots.book(w.cityPair, p, w.start)
		for j := range p.points {
			p.points[j].Time += start
			p.points[j] = p.points[j].Rounded()
		}
		airline := [...]string{w.from.airline, w.to.airline}[rng.IntN(2)]
		numbers[airline]++
		flights[i] = traffic.Flight{
			ID: fmt.Sprintf("SYN%05d", i+1), Callsign: airline + strconv.Itoa(100+numbers[airline]),
			Origin: w.from.code, Destination: w.to.code, AircraftType: plane.designator, Points: p.points,
		}
	}
	return flights
}

// request is a flight that an airline asks for, before it is spaced from the others.
type request struct {
	cityPair
	start unit.Time
}

// drawRequests returns the day's demand in order of time.
func drawRequests(rng *rand.Rand) []request {
	midnight := unit.At(time.Date(2026, time.July, 17, 0, 0, 0, 0, time.UTC))
	hours := newTimetable()
	var wishes []request
	for _, m := range frenchMarkets() {
		for range m.flights {
			pair := m.draw(rng)
			wishes = append(wishes, request{pair, midnight.Add(hours.draw(rng, pair))})
		}
	}
	slices.SortStableFunc(wishes, func(a, b request) int { return cmp.Compare(a.start, b.start) })
	return wishes
}
