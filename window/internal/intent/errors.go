package intent

import (
	"math"

	"atmsim/traffic/unit"
)

// Errors are the sizes of the ways in which flights leave their routes. docs/errors.md describes each.
type Errors struct {
	// Speed bounds the constant shares by which a flight's speed, and its rates of climb, are off.
	Speed float64
	// Wind is the RMS length of the wind that is not known.
	Wind unit.Knots
	// Departure bounds how early or late a flight takes off, and Response how late a manoeuvre starts.
	Departure, Response unit.Seconds
	// Drift is the standard deviation of a ground speed's change over DriftPeriod.
	Drift unit.Knots
	// Radar is the RMS error of a reported position.
	Radar unit.NM
	// Missed is the share of instructions that are not flown.
	Missed float64
}

const (
	// DriftPeriod is the time over which Errors.Drift is stated.
	DriftPeriod = 10 * unit.Minute
	// DriftMemory is the time in which a speed's drift fades to 1/e. It is an assumption: a pure
	// random walk fits the measurements as well, but would stall a long flight.
	DriftMemory = 30 * unit.Minute
)

// DriftSpread is the standard deviation of the drift itself, at any one instant.
func (e *Errors) DriftSpread() unit.Knots {
	return e.Drift / unit.Knots(math.Sqrt(2*(1-math.Exp(-float64(DriftPeriod/DriftMemory)))))
}

// Wander is the standard deviation of the height that a climb or a descent gains or loses on its
// plan in one minute. It is fitted to real climbs, whose ground speeds drift by 10 kt.
func (e *Errors) Wander() unit.Feet { return 260 * unit.Feet(e.Drift/10) }
