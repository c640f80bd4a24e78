package aircraft

import (
	"math"

	"atmsim/internal/isa"
	"atmsim/traffic/unit"
)

const (
	fuelHeat   = 43.13e6 // J/kg
	engineWear = 0.025   // share of fuel that an engine in service burns over a new one

	// thrustMargin lets the fuel calculation follow a track that climbs harder
	// than climb thrust allows. Climbs are planned without it.
	thrustMargin = 1.2

	// groundLift is a lift coefficient that no wing reaches, flaps and all. An
	// aircraft that would need more is on the ground, with its engines idle.
	groundLift = 4

	// propellerEfficiency is thrust power over shaft power. It is an assumption.
	propellerEfficiency = 0.8

	metresPerSecondPerFootPerMinute = isa.MetresPerFoot / 60
)

// balance holds the forces on an aircraft. Those that end in a capital C are
// coefficients: a force over perCoefficient.
type balance struct {
	pressure, mach, speed float64
	perCoefficient        float64 // q S, in N
	liftC, dragC          float64
	// thrustC holds the path, and bestThrustC is where a jet is most efficient.
	thrustC, bestThrustC float64
}

// resolve fills b for a checked state. A climb costs energyShare times what
// its height alone does.
func (t *Type) resolve(b *balance, s *State, energyShare float64) {
	alt, temperature := float64(s.Alt), float64(s.Temperature)
	b.pressure = pressure.at(alt)
	m := clamp(float64(s.Mach), lowestMach, t.topMach(b.pressure, t.maxImpact))
	b.mach, b.speed = m, m*soundSpeed.at(temperature)
	b.perCoefficient = 0.7 * b.pressure * m * m * t.wingArea

	weightC := float64(s.Mass) * isa.Gravity / b.perCoefficient
	b.liftC = weightC
	var sinPath float64
	if s.Climb != 0 {
		rise := float64(s.Climb) * metresPerSecondPerFootPerMinute * temperature
		sinPath = clamp(rise/(float64(isa.Temperature(s.Alt))*b.speed), -1, 1)
		b.liftC *= math.Sqrt(1 - sinPath*sinPath)
	}
	zeroLift := t.frictionScale * frictionByAlt.at(alt) * frictionByMach.at(m) * frictionByTemperature.at(temperature)
	b.dragC = zeroLift + b.liftC*b.liftC*t.inducedDrag(zeroLift) + t.waveDrag(m, b.liftC)
	b.thrustC = b.dragC + weightC*sinPath*energyShare
	b.bestThrustC = t.bestThrust(m)
}

// inducedDrag is 1 / (π A e), the drag coefficient for each squared lift coefficient.
func (p *parameters) inducedDrag(zeroLift float64) float64 {
	piA := math.Pi * p.aspectRatio
	return (1.03 + p.fuselageLoss + piA*0.8*(1-0.53*p.cosSweep)*zeroLift) / (piA * p.wingletGain)
}

func (p *parameters) waveDrag(mach, liftC float64) float64 {
	cos2 := p.cosSweep * p.cosSweep
	// The lower bound keeps the divisor positive at a lift far beyond buffet.
	x := mach * p.cosSweep * cos2 / max(p.wingConstant*cos2-0.1*liftC, 0.01)
	creep, shock := max(x-p.creepOnset, 0), max(x-p.shockOnset, 0)
	return cos2*p.cosSweep*p.creep*creep*creep + 70*shock*shock*shock*shock
}

func (p *parameters) bestThrust(mach float64) float64 {
	return p.designThrust * (1 + 0.55*mach) * p.designMach * p.designMach / ((1 + 0.55*p.designMach) * mach * mach)
}

// inletHeat, times T_e, is the turbine entry temperature of best efficiency.
func (p *parameters) inletHeat(mach, temperature float64) float64 {
	off := mach - p.engineMach
	return temperature * (1 - 0.53*off*off) * (1 + 0.2*mach*mach)
}

// maxThrust is the thrust coefficient at margin times the climb rating.
func (t *Type) maxThrust(b *balance, temperature unit.Kelvin, margin float64) float64 {
	if t.Propeller() {
		// Power is assumed to fall as the root of density, as for a flat-rated turbine.
		density := b.pressure / float64(isa.SeaLevelPressure) * float64(isa.SeaLevelTemperature/temperature)
		return margin * propellerEfficiency * t.shaftPower * math.Sqrt(min(density, 1)) / (b.speed * b.perCoefficient)
	}
	throttle := margin * t.climbHeat / t.inletHeat(b.mach, float64(temperature))
	return b.bestThrustC * max(1+2.5*(throttle-1), 0)
}

// FuelFlow is what the type burns in a state, at a steady speed. A Mach number
// over the type's top speed counts as that speed.
func (t *Type) FuelFlow(s State) KilogramsPerSecond {
	s = t.checked(s)
	return KilogramsPerSecond(t.flow(&s, 1))
}

func (t *Type) flow(s *State, energyShare float64) float64 {
	var b balance
	t.resolve(&b, s, energyShare)
	z := float64(clamp(s.Alt, lowestAlt, highestAlt)) * 1e-4
	idle := t.idleFlow * (1 - 0.178*z + 0.0085*z*z)
	if b.liftC > groundLift {
		return idle
	}
	thrustC := clamp(b.thrustC, 0, t.maxThrust(&b, s.Temperature, thrustMargin))
	efficiency, most := t.bestEfficiency.at(b.mach), t.takeOffFlow
	switch {
	case t.Propeller():
	case s.Climb < 0 && (s.Alt <= 20000 || s.Climb <= -250):
		efficiency *= offDesign(thrustC/b.bestThrustC, b.mach)
		most *= 0.3
	default:
		efficiency *= offDesign(thrustC/b.bestThrustC, b.mach)
		most /= max(lapseByTemperature.at(float64(s.Temperature))*lapseByMach.at(b.mach)*float64(isa.SeaLevelPressure)/b.pressure, 1)
	}
	return clamp(thrustC*b.perCoefficient*b.speed/(efficiency*fuelHeat), idle, most)
}

// offDesign is H, a jet's efficiency over its best, at x times the thrust of
// best efficiency.
func offDesign(x, mach float64) float64 {
	slow := 1.3 * max(0.4-mach, 0)
	s, r := slow-0.43, 0.43*slow
	if x < 0.3 {
		return max(x*(10*(1+0.8*s-0.6027*r)+x*(33.3333*(-1-0.97*s+0.8281*r)+x*37.037*(1+s-0.9163*r))), 0.5)
	}
	off := (x - 1) * (x - 1)
	return max(1+s*off-r*off*off, 0.5)
}

// clamp bounds x. If the bounds cross, the upper one wins.
func clamp[T ~float64](x, least, most T) T { return min(max(x, least), most) }
