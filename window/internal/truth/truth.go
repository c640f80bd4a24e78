// Package truth flies the aircraft. It holds each flight's real track, with its errors, and
// carries out the orders that reach its pilot. Nothing that decides an order may import it.
package truth

import (
	"math"
	"math/rand/v2"
	"sync"

	"atmsim/internal/sphere"
	"atmsim/traffic"
	"atmsim/traffic/unit"
	"atmsim/traffic/wind"
	"atmsim/window/internal/draw"
	"atmsim/window/internal/intent"
	"atmsim/window/internal/track"
)

// Fleet is the day's aircraft. Different flights may be used at once.
type Fleet struct {
	flights []traffic.Flight
	plans   []track.Track
	errors  intent.Errors
	seed    uint64
	air     wind.Field
	// unknownWind is nil without a wind error.
	unknownWind *waves
	aircraft    []aircraft
}

type aircraft struct {
	Draw
	// route is what is really flown, on the real clock. It is made when it is first needed.
	route *intent.Route
	once  sync.Once
	// missed says that the pilot missed the latest instruction.
	missed bool
}

// Draw is the errors that hold for the whole of one flight.
type Draw struct {
	// Speed and Climb are the shares by which its speed, and its rates of climb
	// and descent, are off the plan's.
	Speed, Climb float64
	// Late is how much later than planned it takes off.
	Late unit.Seconds
}

// New draws the errors of some flights, whose tracks are plans, in some known air. A flight's
// draws depend on the seed and its id alone, and scale with the errors' sizes.
func New(flights []traffic.Flight, plans []track.Track, air wind.Field, e intent.Errors, seed uint64) *Fleet {
	fl := &Fleet{flights: flights, plans: plans, errors: e, seed: seed, air: air, aircraft: make([]aircraft, len(flights))}
	for f := 0; f < len(flights) && (e.Speed > 0 || e.Departure > 0); f++ {
		rng := rand.New(rand.NewPCG(seed, draw.HashID(flights[f].ID)))
		evenly := func() float64 { return 2*rng.Float64() - 1 }
		fl.aircraft[f].Draw = Draw{Speed: evenly() * e.Speed, Climb: evenly() * e.Speed, Late: unit.Seconds(evenly()) * e.Departure}
	}
	if e.Wind > 0 {
		fl.unknownWind = newWaves(e.Wind, seed)
		fl.air = realAir{air, fl.unknownWind}
	}
	return fl
}

// SetDraw chooses a flight's errors, before anything is asked of it.
func (fl *Fleet) SetDraw(f int, d Draw) { fl.aircraft[f].Draw = d }

// Air is the real air, with the wind that is not known. It is nil for a calm.
func (fl *Fleet) Air() wind.Field { return fl.air }

// Appears tells when a flight is really at its first point.
func (fl *Fleet) Appears(f int) unit.Time { return fl.plans[f].Start().Add(fl.aircraft[f].Late) }

// TakesOff tells when a flight really leaves the ground. It is −Inf without a departure
// error, as the plan then tells when the flight will appear.
func (fl *Fleet) TakesOff(f int) unit.Time {
	// firstClimb is the mean rate of the climb to the first point. It is an assumption, near
	// that of a loaded jet to FL300; a higher rate gives less notice.
	const firstClimb unit.FeetPerMinute = 2000
	if fl.errors.Departure == 0 {
		return unit.Time(math.Inf(-1))
	}
	return fl.Appears(f).Add(-unit.Seconds(max(fl.plans[f][0].Alt, 0)) / unit.Seconds(firstClimb) * unit.Minute)
}

func (fl *Fleet) route(f int) *intent.Route {
	a := &fl.aircraft[f]
	a.once.Do(func() { a.route = &intent.Route{Track: fl.Undisturbed(f), Plan: fl.flights[f].Points} })
	return a.route
}

// Track is all that a flight really flies, unless it is given another order.
func (fl *Fleet) Track(f int) track.Track { return fl.route(f).Track }

// Undisturbed is a flight's real track with its errors and no manoeuvre.
func (fl *Fleet) Undisturbed(f int) track.Track {
	if fl.errors == (intent.Errors{}) {
		return fl.plans[f]
	}
	return fl.withErrors(f, fl.plans[f], fl.Appears(f))
}

// At tells where a flight really is.
func (fl *Fleet) At(f int, at unit.Time) (sphere.Vec, unit.Feet) {
	t := fl.Track(f)
	return t.State(t.Leg(at), at)
}

// Moved reports whether a flight flies any instruction.
func (fl *Fleet) Moved(f int) bool {
	return fl.aircraft[f].route != nil && fl.aircraft[f].route.Instructions > 0
}

// Drop frees the track of a flight of which nothing more will be asked.
func (fl *Fleet) Drop(f int) { fl.aircraft[f].route = nil }
