package output

import (
	"fmt"
	"math"
	"strings"

	"github.com/paulmach/orb/geo"

	"atmsim/internal/isa"
	"atmsim/traffic"
	"atmsim/traffic/aircraft"
	"atmsim/traffic/unit"
	"atmsim/traffic/wind"
)

// ScenarioCheck tells where a scenario departs from what aircraft can fly, by the
// envelopes of package aircraft, and from its wind.
type ScenarioCheck struct {
	// Misfits are the flights that cannot fly as asked, in the order of their starts.
	Misfits []Misfit
	// WindError is the root mean square, over the time flown at and above FL100,
	// of the difference between the scenario's wind and Scenario.Air.
	WindError unit.Knots
}

// Misfit is a flight of which a scenario asks more than its type can give.
// BlueSky flies it all the same, but no higher than 44,900 ft in a wind.
type Misfit struct {
	// Name is the aircraft's in the scenario.
	FlightID, Name string
	// Behind is the most by which it falls behind its times at its top speed, and
	// Ahead the most by which it gets ahead at its least. Under 10 s they are zero.
	Behind, Ahead unit.Seconds
	// Above is the most by which it is over the highest level open to it.
	Above unit.Feet
}

// String says what is amiss.
func (m Misfit) String() string {
	var parts []string
	if m.Behind > 0 {
		parts = append(parts, fmt.Sprintf("would fall up to %.0f s behind its times at its top speed", m.Behind))
	}
	if m.Ahead > 0 {
		parts = append(parts, fmt.Sprintf("would get up to %.0f s ahead of its times at its least speed", m.Ahead))
	}
	if m.Above > 0 {
		parts = append(parts, fmt.Sprintf("is up to %.0f ft over its highest level", m.Above))
	}
	return m.Name + " " + strings.Join(parts, ", and ")
}

const (
	// Flight under lowestChecked is not checked: the envelope knows no flaps, and BlueSky applies no speed limit.
	lowestChecked = 100 * unit.FL
	// slack is how early or late at a waypoint an aircraft may be without being reported. It makes 1.3 NM in
	// cruise.
	slack unit.Seconds = 10
	// headroom is how far over its ceiling an aircraft may be without being reported.
	headroom unit.Feet = 100
	// massShare is the share of its maximum mass at which a type is checked.
	// BlueSky flies it halfway between empty and full.
	massShare = 0.77
)

// findings add up the checks of a scenario's flights.
type findings struct {
	misfits []Misfit
	// windSquares is the integral of the squared error of the wind, over checked.
	windSquares float64
	checked     unit.Seconds
}

func (f *findings) outcome() ScenarioCheck {
	return ScenarioCheck{f.misfits, unit.Knots(math.Sqrt(f.windSquares / float64(max(f.checked, 1))))}
}

// check flies a route as an autopilot with required times does: as near to each
// time as the envelope allows, in the scenario's wind.
func (s *script) check(route []traffic.Point, performance *aircraft.Type) (m Misfit) {
	var late unit.Seconds
	for i, b := range route[1:] {
		a := route[i]
		duration := b.Time.Sub(a.Time)
		middle := traffic.Flight{Points: route[i : i+2]}.At(a.Time.Add(duration / 2))
		if above := max(a.Alt, b.Alt) - min(performance.MaxAlt(), s.profiles.top()); above > headroom {
			m.Above = max(m.Above, above)
		}
		if middle.Alt < lowestChecked {
			late = 0
			continue
		}
		air, actual := s.profiles.at(middle), wind.At(s.setting.Air, middle)
		off := float64(wind.Air{East: air.East - actual.East, North: air.North - actual.North}.Speed())
		s.windSquares, s.checked = s.windSquares+off*off*float64(duration), s.checked+duration

		least, most, known := airspeeds(performance, middle.Alt)
		if !known {
			continue
		}
		track, length := unit.Degrees(geo.Bearing(middle.Pos, b.Pos)), distance(a, b)
		takes := func(airspeed unit.Knots) unit.Seconds {
			ground, _ := air.GroundSpeed(airspeed, track)
			return unit.Seconds(float64(length)/float64(max(ground, 1))) * unit.Hour
		}
		late += min(max(duration-late, takes(most)), takes(least)) - duration
		if late > slack {
			m.Behind = max(m.Behind, late)
		} else if late < -slack {
			m.Ahead = max(m.Ahead, -late)
		}
	}
	return m
}

// airspeeds are the true airspeeds that a type can fly at an altitude, in the
// standard air that is all BlueSky has.
func airspeeds(performance *aircraft.Type, alt unit.Feet) (least, most unit.Knots, known bool) {
	if alt < lowestChecked {
		return 0, 0, false
	}
	state := aircraft.State{Alt: min(alt, performance.MaxAlt()), Mach: performance.CruiseMach(), Mass: massShare * performance.MaxMass()}
	slowest, fastest := performance.MachRange(state)
	sound := isa.SpeedOfSound(isa.Temperature(alt))
	return sound * unit.Knots(slowest), sound * unit.Knots(fastest), slowest <= fastest
}

func groundSpeed(a, b traffic.Point) unit.Knots {
	return unit.Knots(float64(distance(a, b)) / float64(b.Time.Sub(a.Time)/unit.Hour))
}
