package scenarios

import (
	"math/rand/v2"

	"atmsim/traffic/unit"
)

// airliner holds round figures for a type in still air.
type airliner struct {
	designator string
	cruise     unit.Knots
	// ceiling is the highest level that it usually flies.
	ceiling unit.Feet
	// climb scales the gradients of an ordinary jet.
	climb float64
	// shortest and longest bound the trips that it serves, and share is its
	// weight among the types that serve a trip.
	shortest, longest unit.NM
	share             float64
}

var fleet = [...]airliner{
	{"AT76", 270, 24000, 1.1, 0, 330, 12},
	{"E190", 440, 39000, 1.05, 0, 900, 9},
	{"BCS3", 450, 39000, 1.1, 0, 1500, 6},
	{"A319", 445, 39000, 1.05, 0, 1500, 8},
	{"A320", 450, 38000, 1, 0, 2000, 22},
	{"A20N", 450, 39000, 1, 0, 2000, 11},
	{"A321", 452, 36000, 0.9, 300, 2000, 10},
	{"B738", 455, 39000, 1, 0, 2000, 24},
	{"B38M", 455, 39000, 1, 300, 2000, 8},
	{"C56X", 420, 41000, 1.25, 0, 1200, 2},
	{"FA7X", 470, 41000, 1.25, 0, 2000, 1},
	{"A333", 470, 39000, 0.85, 2000, 5000, 3},
	{"A359", 488, 41000, 0.9, 2000, 9000, 3},
	{"B789", 488, 40000, 0.9, 2000, 9000, 3},
	{"B77W", 484, 36000, 0.85, 2000, 9000, 3},
}

func drawAircraft(rng *rand.Rand, trip unit.NM) *airliner {
	odds := make(weightedChoice, 0, len(fleet))
	for i := range fleet {
		if a := &fleet[i]; a.shortest <= trip && trip <= a.longest {
			odds.add(a.share)
		} else {
			odds.add(0)
		}
	}
	return &fleet[odds.draw(rng)]
}

// profilePoint is a point of a vertical profile, with the speed up to the next one.
type profilePoint struct {
	along unit.NM
	alt   unit.Feet
	speed unit.Knots
}

// layers tell how a jet climbs and descends up to each top, in feet a NM.
var layers = [...]struct {
	top            unit.Feet
	climb, descent float64
	speed          unit.Knots
}{{3000, 500, 300, 180}, {10000, 480, 290, 270}, {24000, 310, 330, 375}, {50000, 170, 340, 440}}

// drawProfile climbs to a level for the route's direction, cruises, and descends.
func (a *airliner) drawProfile(rng *rand.Rand, r *route) []profilePoint {
	const leastCruise = 25 // NM
	level := a.ceiling - 1000*unit.Feet(min(rng.IntN(6), rng.IntN(9)))
	if odd := int(level/1000)%2 == 1; odd != r.southbound() {
		level -= 1000
	}
	vigour, pace := a.climb*(0.9+0.2*rng.Float64()), unit.Knots(0.98+0.04*rng.Float64())
	for ; ; level -= 2000 {
		gates := make([]profilePoint, 0, 2*len(layers)+2)
		descent := make([]profilePoint, 0, len(layers))
		up, down := profilePoint{}, profilePoint{along: r.path.length()}
		for _, layer := range layers {
			if rise := float64(min(layer.top, level) - up.alt); rise > 0 {
				up.speed = min(layer.speed, a.cruise) * pace
				gates, descent = append(gates, up), append(descent, down)
				up = profilePoint{along: up.along + unit.NM(rise/layer.climb/vigour), alt: up.alt + unit.Feet(rise), speed: up.speed}
				down = profilePoint{down.along - unit.NM(rise/layer.descent), up.alt, up.speed}
			}
		}
		if down.along-up.along >= leastCruise {
			up.speed = a.cruise * pace
			gates = append(gates, up, down)
			for i := range descent {
				gates = append(gates, descent[len(descent)-1-i])
			}
			return gates
		}
	}
}
