package aircraft

import (
	"math"
	"sort"

	"atmsim/traffic"
	"atmsim/traffic/unit"
	"atmsim/traffic/wind"
)

// What an aircraft is assumed to carry, as in pycontrails.
const (
	emptyMassGrowth              = 1.03 // an airliner in service over a new one
	loadFactor                   = 0.7  // share of the maximum payload
	reserveTime     unit.Seconds = 90 * unit.Minute
	reserveShare                 = 0.15 // of the trip fuel, where that is more
)

// Burn is the fuel of one flight.
type Burn struct {
	// Fuel is burnt between the flight's first point and its last.
	Fuel unit.Kilograms
	// StartMass is the estimated mass at the first point: the take-off mass, if
	// the flight starts at a runway.
	StartMass unit.Kilograms
	// Distance is flown over the ground.
	Distance unit.NM
	// TooFast is the time spent over the type's top speed, which is costed as if flown at that speed. If it is
	// large, the ground speeds include a wind that the run was not given.
	TooFast unit.Seconds

	of    *Type
	air   wind.Field
	track track
	marks []mark
}

// mark is a point of the flight at which one step ends and the next starts.
type mark struct {
	point int
	mass  float64
}

// Burn works out the fuel of a flight in the given air, which is nil for calm,
// standard air. The flight lands with its payload and reserves, and starts with
// the fuel to get there, within its maximum mass. A path that the type could
// not fly burns what the nearest flyable state does.
//
// Burn panics on a flight with under two points, or whose times do not increase.
func (t *Type) Burn(flight traffic.Flight, air wind.Field) *Burn {
	t.mustBeReal()
	b := &Burn{of: t, air: air, track: newTrack(flight)}
	b.marks = b.track.marks()
	b.Distance = b.track.along[len(flight.Points)-1]

	dry := emptyMassGrowth*t.emptyMass + loadFactor*t.maxPayload
	landing := dry * math.Exp(t.cruiseBurn*float64(reserveTime))
	// Beyond the track's end, Breguet's range equation gives the fuel.
	onward := math.Exp(min(t.cruiseBurn*float64(distanceLeft(flight))*1852/t.cruiseSpeed, 1))
	start := b.backward(landing * onward)
	if reserve := reserveShare * (start - landing); dry+reserve > landing || start >= t.maxMass {
		b.forward(min(start*max((dry+reserve)/landing, 1), t.maxMass))
	}
	b.StartMass = unit.Kilograms(b.marks[0].mass)
	return b
}

// backward burns the flight from its end, where its mass is known without
// iteration, and returns the mass at its start.
func (b *Burn) backward(mass float64) float64 {
	last := len(b.marks) - 1
	b.marks[last].mass = mass
	for i := last - 1; i >= 0; i-- {
		fuel := b.burn(i, mass, -1)
		mass = clamp(mass+fuel, 0, b.of.maxMass)
		b.marks[i].mass, b.Fuel = mass, b.Fuel+unit.Kilograms(fuel)
	}
	return mass
}

// forward burns the flight again, from a given mass. A flight beyond its type's
// range goes on at the empty mass.
func (b *Burn) forward(mass float64) {
	b.Fuel, b.TooFast, b.marks[0].mass = 0, 0, mass
	for i := range len(b.marks) - 1 {
		fuel := b.burn(i, mass, 1)
		mass = max(mass-fuel, b.of.emptyMass)
		b.marks[i+1].mass, b.Fuel = mass, b.Fuel+unit.Kilograms(fuel)
	}
}

// burn is the fuel of step i: from its mass at the start if sense is 1, and at
// the end if sense is −1.
func (b *Burn) burn(i int, mass, sense float64) (fuel float64) {
	s, t := b.step(i), b.of
	n := coarse.samples(&s, b.air)
	share := 1 / float64(n)
	each := float64(s.duration()) * share
	for k := range n {
		// Over half a sample the mass falls at about the rate of cruise.
		state := b.sample(&s, 0.5+sense*((float64(k)+0.5)*share-0.5), share, (mass-sense*fuel)*(1-sense*t.cruiseBurn*each/2))
		fuel += each * t.flow(&state, energyShare(&state))
		if float64(state.Mach) > t.maxMach {
			b.TooFast += unit.Seconds(each)
		}
	}
	return fuel
}

func (b *Burn) step(i int) step { return b.track.step(b.marks[i].point, b.marks[i+1].point) }

// MassAt is the mass at t, or at the flight's nearer end if t lies outside its period.
func (b *Burn) MassAt(t unit.Time) unit.Kilograms {
	if math.IsNaN(float64(t)) {
		panic("aircraft: MassAt: the time is NaN")
	}
	timeOf := func(i int) unit.Time { return b.track.Points[b.marks[i].point].Time }
	i := sort.Search(len(b.marks)-2, func(i int) bool { return timeOf(i+1) > t })
	share := clamp(float64(t.Sub(timeOf(i))/timeOf(i+1).Sub(timeOf(i))), 0, 1)
	return unit.Kilograms(b.marks[i].mass + share*(b.marks[i+1].mass-b.marks[i].mass))
}
