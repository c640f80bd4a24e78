package aircraft

import (
	"math"

	"atmsim/internal/isa"
	"atmsim/traffic/unit"
	"atmsim/traffic/wind"
)

// grain is the most height and time that one sample of the fuel flow may cover.
type grain struct {
	rise unit.Feet
	// time is the longest sample in calm air, and timeInWind that in a wind.
	time, timeInWind unit.Seconds
}

var (
	// coarse gives a flight's fuel to about 0.2%.
	coarse = grain{rise: 8000, time: 40 * unit.Minute, timeInWind: 10 * unit.Minute}
	// fine gives the difference between two paths to about 0.1 kg.
	fine = grain{rise: 1000, time: 5 * unit.Minute, timeInWind: 2 * unit.Minute}
)

func (g *grain) samples(s *step, air wind.Field) int {
	const most = 5000 // bounds the work on an absurd leg
	longest := g.time
	if air != nil {
		longest = g.timeInWind
	}
	return 1 + int(clamp(max(math.Abs(float64((s.toAlt-s.fromAlt)/g.rise)), float64(s.duration()/longest)), 0, most))
}

// sample returns the aircraft's state over a part of a step. middle and share are the part's centre and length, as
// fractions of the step.
func (b *Burn) sample(s *step, middle, share, mass float64) State {
	perSecond, rise := 1/float64(s.duration()), s.toAlt-s.fromAlt
	state := State{
		Alt:   s.fromAlt + rise*unit.Feet(middle),
		Mass:  unit.Kilograms(clamp(mass, b.of.emptyMass, b.of.maxMass)),
		Climb: unit.FeetPerMinute(float64(rise) * 60 * perSecond),
	}
	speed := float64(s.length) * 1852 * perSecond
	if b.air == nil {
		state.Temperature = isa.Temperature(state.Alt)
	} else {
		speed, state.Temperature = s.through(b.air, middle-share/2, middle+share/2, speed)
	}
	state.Mach = unit.Mach(speed / soundSpeed.at(float64(state.Temperature)))
	return state
}

// energyShare is the energy of a climb over that of its height alone. Aircraft
// climb and descend at a constant calibrated airspeed up to about FL290, and so
// gain true airspeed as they rise; higher up they hold a Mach number. This
// stands for the acceleration, which a track's speeds are too noisy to give.
func energyShare(s *State) float64 {
	const constantSpeedTo, constantMachFrom = 26000, 32000 // ft
	mach := clamp(float64(s.Mach), 0, 1)
	return 1 + 0.567*mach*mach*clamp((constantMachFrom-float64(s.Alt))*(1.0/(constantMachFrom-constantSpeedTo)), 0, 1)
}
