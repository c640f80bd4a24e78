package manoeuvre

import (
	"sync/atomic"

	"atmsim/internal/isa"
	"atmsim/traffic"
	"atmsim/traffic/aircraft"
	"atmsim/traffic/unit"
	"atmsim/traffic/wind"
	"atmsim/window/internal/intent"
	"atmsim/window/internal/track"
)

// Fleet knows the type and the mass of each flight. It is safe for concurrent use.
type Fleet struct {
	flights []traffic.Flight
	table   *aircraft.Table
	air     wind.Field
	known   []atomic.Pointer[Aircraft]
}

// NewFleet does no work until a flight is asked for.
func NewFleet(flights []traffic.Flight, table *aircraft.Table, air wind.Field) *Fleet {
	return &Fleet{flights, table, air, make([]atomic.Pointer[Aircraft], len(flights))}
}

// Aircraft is one flight's type, with its mass through the flight.
type Aircraft struct {
	*aircraft.Type
	burn *aircraft.Burn
	air  wind.Field
}

// Of returns a flight's aircraft.
func (fl *Fleet) Of(f int) *Aircraft {
	a := fl.known[f].Load()
	if a == nil {
		t, _ := fl.table.Lookup(fl.flights[f].AircraftType)
		a = &Aircraft{t, t.Burn(fl.flights[f], fl.air), fl.air}
		fl.known[f].Store(a)
	}
	return a
}

// On returns the aircraft's state in the middle of a leg.
func (a *Aircraft) On(t track.Track, leg int) aircraft.State {
	wind, temperature := t.Air(leg, a.air)
	airspeed := unit.Knots(t.Velocity(leg).Sub(wind).Norm() / track.Knot)
	return aircraft.State{
		Alt: (t[leg].Alt + t[leg+1].Alt) / 2, Mach: unit.Mach(airspeed / isa.SpeedOfSound(temperature)),
		Mass: a.burn.MassAt(t[leg].Time), Temperature: temperature, Climb: t.Climb(leg),
	}
}

// Burnt is the fuel that a period of a track takes.
func (a *Aircraft) Burnt(t track.Track, during unit.Interval) (sum unit.Kilograms) {
	for leg := t.Leg(during.Start); leg < len(t)-1 && t[leg].Time < during.End; leg++ {
		flown := min(t[leg+1].Time, during.End).Sub(max(t[leg].Time, during.Start))
		sum += unit.Kilograms(float64(a.FuelFlow(a.On(t, leg))) * float64(flown))
	}
	return sum
}

// Added is the fuel that a path takes more than the route did, up to a node after which they agree.
func (a *Aircraft) Added(route track.Track, p *intent.Path, last int) unit.Kilograms {
	span := unit.Interval{Start: p.Track[p.First].Time, End: p.Track[last].Time}
	return a.Burnt(p.Track, span) - a.Burnt(route, unit.Interval{Start: span.Start, End: span.End.Add(-p.Cost.Delay)})
}
