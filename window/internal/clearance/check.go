package clearance

import (
	"errors"
	"fmt"
	"math"

	"atmsim/internal/isa"
	"atmsim/traffic/unit"
	"atmsim/window/internal/track"
)

// Check says why a clearance cannot be spoken, or why an aircraft in some state cannot fly it.
func (f *Flight) Check(c Clearance, s State) error {
	if math.IsNaN(c.Value) || math.IsInf(c.Value, 0) {
		return errors.New("the value is not a number")
	}
	leg := f.Plan.Leg(s.Progress)
	if c.Kind != Resume && !f.Plan.Flying(leg) {
		return errors.New("the aircraft is on the ground, or too slow to be steered")
	}
	switch c.Kind {
	case Heading:
		if c.Value < 0 || c.Value > 360 || !multipleOf(c.Value, float64(HeadingStep)) {
			return fmt.Errorf("the heading is %v: want a multiple of 5, up to 360", c.Value)
		}
	case Direct:
		last := f.Plan[len(f.Plan)-1].Point + 1
		if node := f.nodeOf(c.Value); node < 0 {
			return fmt.Errorf("the route has no point %v: want a number from 1 to %d", c.Value, last)
		} else if node <= leg {
			return fmt.Errorf("point %v of the route is behind the aircraft", c.Value)
		}
	case Level:
		return f.checkLevel(unit.Feet(c.Value), leg, s)
	case Speed:
		return f.checkSpeed(c.Value, leg, s)
	case Resume:
	default:
		return fmt.Errorf("the kind is %q: want heading, direct, level, speed or resume", c.Kind)
	}
	return nil
}

func (f *Flight) checkLevel(level unit.Feet, leg int, s State) error {
	if level < lowest || !IsLevel(level) {
		return fmt.Errorf("the level is %v ft: want whole thousands of feet from %v up, and only odd ones over %v", level, lowest, HighestRVSM)
	}
	// The plan shows that the aircraft can be at its own altitudes, whatever the model makes of its mass.
	known := max(s.Alt, f.Plan[leg].Alt, f.levelOff(leg)) + atLevel
	if level > known && f.climbAt(leg, level) < track.LevelRate {
		return fmt.Errorf("FL%03.0f is over the ceiling of this %s at its mass", level/unit.FL, f.aircraft.Designator())
	}
	return nil
}

func (f *Flight) checkSpeed(speed float64, leg int, s State) error {
	if speed <= 0 || isMach(speed) && !multipleOf(speed, machStep) || !isMach(speed) && !multipleOf(speed, knotsStep) {
		return fmt.Errorf("the speed is %v: want hundredths of Mach, or tens of knots", speed)
	}
	if _, least, most := f.indicated(leg, s.Alt); machOf(speed, s.Alt) < least || machOf(speed, s.Alt) > most {
		return fmt.Errorf("this %s flies from Mach %.3f to %.3f at FL%03.0f, which is %.0f to %.0f knots", f.aircraft.Designator(),
			least, most, s.Alt/unit.FL, isa.Calibrated(least, s.Alt), isa.Calibrated(most, s.Alt))
	}
	return nil
}
