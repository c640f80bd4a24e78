// Package isa is the International Standard Atmosphere, up to 20 km.
package isa

import (
	"math"

	"atmsim/traffic/unit"
)

// Constants of dry air, in SI units.
const (
	Gravity     = 9.80665
	GasConstant = 287.05
	// Gamma is the ratio of specific heats.
	Gamma = 1.4

	SeaLevelTemperature unit.Kelvin  = 288.15
	SeaLevelPressure    unit.Pascals = 101325

	MetresPerFoot = 0.3048
	// MetresPerSecondPerKnot converts a speed.
	MetresPerSecondPerKnot = 1852.0 / 3600

	lapseRate  = 0.0065 // K/m
	tropopause = 11000  // m
)

// Temperature is the standard temperature at a pressure altitude.
func Temperature(alt unit.Feet) unit.Kelvin {
	return SeaLevelTemperature - unit.Kelvin(lapseRate*min(float64(alt)*MetresPerFoot, tropopause))
}

// Pressure is the pressure at a pressure altitude, whatever the real temperature.
func Pressure(alt unit.Feet) unit.Pascals {
	t := Temperature(alt)
	above := max(float64(alt)*MetresPerFoot-tropopause, 0)
	exponent := math.Log(float64(t/SeaLevelTemperature))*Gravity/(lapseRate*GasConstant) - Gravity*above/(float64(t)*GasConstant)
	return SeaLevelPressure * unit.Pascals(math.Exp(exponent))
}

// SpeedOfSound is the true airspeed of Mach 1.
func SpeedOfSound(t unit.Kelvin) unit.Knots {
	return unit.Knots(math.Sqrt(Gamma*GasConstant*float64(t)) / MetresPerSecondPerKnot)
}

// Calibrated is the airspeed that a pilot reads at a subsonic Mach number and a pressure altitude.
func Calibrated(mach unit.Mach, alt unit.Feet) unit.Knots {
	return unit.Knots(sameImpact(mach, Pressure(alt)/SeaLevelPressure)) * SpeedOfSound(SeaLevelTemperature)
}

// MachOf is the inverse of Calibrated.
func MachOf(calibrated unit.Knots, alt unit.Feet) unit.Mach {
	return sameImpact(unit.Mach(calibrated/SpeedOfSound(SeaLevelTemperature)), SeaLevelPressure/Pressure(alt))
}

// sameImpact returns the Mach number that gives the same pitot pressure as mach does,
// in air whose static pressure is lower by a ratio.
func sameImpact(mach unit.Mach, ratio unit.Pascals) unit.Mach {
	const half, power = (Gamma - 1) / 2, Gamma / (Gamma - 1)
	impact := math.Pow(1+half*float64(mach*mach), power) - 1
	return unit.Mach(math.Sqrt((math.Pow(impact*float64(ratio)+1, 1/power) - 1) / half))
}
