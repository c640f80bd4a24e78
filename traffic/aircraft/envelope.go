package aircraft

import (
	"math"

	"atmsim/internal/isa"
	"atmsim/traffic/unit"
)

const (
	// Under speedRuleAlt aircraft keep to 250 kt, an impact pressure of speedRuleImpact Pa.
	speedRuleAlt    unit.Feet = 10000
	speedRuleImpact float64   = 10510

	// ceilingClimb is the rate of climb that is left at a ceiling.
	ceilingClimb unit.FeetPerMinute = 300

	// strongestMach is the multiple of the design Mach number at which a wing
	// carries most: the peak of buffetLift.
	strongestMach = 1.0335
)

// topMach is the lower of the limits on Mach number and on impact pressure.
func (p *parameters) topMach(pressure, impact float64) float64 {
	if pressure <= p.crossover {
		return p.maxMach
	}
	return clamp(math.Sqrt(2*(math.Sqrt(1+impact/(0.7*pressure))-1)), lowestMach, p.maxMach)
}

// buffetLift is the most lift at r times the design Mach number, over the
// design lift at the same pressure.
func buffetLift(r float64) float64 {
	if r < 0.7 {
		return r * r * (1.8 + r*(0.16-1.085*r))
	}
	return r * r * (13.272 + r*(-42.262+r*(49.883-19.683*r)))
}

// liftNeeded is the lift of level flight, in the terms of buffetLift.
func (t *Type) liftNeeded(mass unit.Kilograms, pressure float64) float64 {
	return float64(mass) * isa.Gravity / (0.7 * pressure * t.designMach * t.designMach * t.wingArea * t.designLift)
}

// MachRange gives the speeds at which the type can fly level at s.Alt and
// s.Mass: clear of buffet, within its top speed, and within 250 kt under
// FL100. Where there is none, least is greater than most.
func (t *Type) MachRange(s State) (least, most unit.Mach) {
	s = t.checked(s)
	p, impact := pressure.at(float64(s.Alt)), t.maxImpact
	if s.Alt < speedRuleAlt {
		impact = min(impact, speedRuleImpact)
	}
	top, needed := t.topMach(p, impact), t.liftNeeded(s.Mass, p)
	carries := func(mach float64) bool { return buffetLift(mach/t.designMach) >= needed }
	strongest := strongestMach * t.designMach
	if !carries(strongest) {
		return unit.Mach(t.maxMach), unit.Mach(min(top, strongest, math.Nextafter(t.maxMach, 0)))
	}
	if top > strongest && !carries(top) {
		top = edge(strongest, top, carries)
	}
	return unit.Mach(edge(strongest, 0, carries)), unit.Mach(top)
}

// edge bisects between good and bad for the last value at which ok holds, to 1/16,000 of their distance.
func edge(good, bad float64, ok func(float64) bool) float64 {
	for range 14 {
		if middle := (good + bad) / 2; ok(middle) {
			good = middle
		} else {
			bad = middle
		}
	}
	return good
}

// ClimbRate is the fastest that the type climbs from a state, at climb thrust
// and a steady speed. It is negative where it cannot hold its level. s.Climb
// does not count.
func (t *Type) ClimbRate(s State) unit.FeetPerMinute {
	s = t.checked(s)
	s.Climb = 0
	var b balance
	t.resolve(&b, &s, 1)
	return t.climbRate(&b, &s)
}

func (t *Type) climbRate(b *balance, s *State) unit.FeetPerMinute {
	rise := clamp((t.maxThrust(b, s.Temperature, 1)-b.dragC)/b.liftC, -1, 1) * b.speed
	return unit.FeetPerMinute(rise * float64(isa.Temperature(s.Alt)/s.Temperature) / metresPerSecondPerFootPerMinute)
}

// Ceiling is the highest that the type can fly at s.Mach and s.Mass: no higher
// than MaxAlt, clear of buffet, and with 300 ft/min of climb in hand. The air
// is as much warmer than standard at every level as it is at s.Alt. The result
// is zero if no level will do.
func (t *Type) Ceiling(s State) unit.Feet {
	s = t.checked(s)
	warmer := s.Temperature - isa.Temperature(s.Alt)
	flies := func(alt float64) bool {
		at := State{Alt: unit.Feet(alt), Mach: s.Mach, Mass: s.Mass, Temperature: isa.Temperature(unit.Feet(alt)) + warmer}
		var b balance
		t.resolve(&b, &at, 1)
		return buffetLift(b.mach/t.designMach) >= t.liftNeeded(s.Mass, b.pressure) && t.climbRate(&b, &at) >= ceilingClimb
	}
	if flies(float64(t.maxAlt)) {
		return t.maxAlt
	}
	// Low down, drag at a high Mach number can fail too, so search from the top.
	const step = 2000 // ft
	for alt := float64(t.maxAlt) - step; alt > 0; alt -= step {
		if flies(alt) {
			return unit.Feet(edge(alt, alt+step, flies))
		}
	}
	return 0
}
