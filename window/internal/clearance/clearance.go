// Package clearance holds what a controller can say to a pilot, the words for it, and
// how an aircraft then flies: at a finite rate of turn, and on a heading, a level or a
// speed until it is told otherwise.
//
// It knows nothing of errors. The same model flies the real aircraft and the
// controller's expectation of it, each from its own starting state.
package clearance

import (
	"fmt"
	"math"

	"atmsim/traffic/unit"
)

// Kind is a kind of clearance.
type Kind string

// The kinds, each with the unit of its value.
const (
	Heading Kind = "heading" // degrees true, from 5 to 360
	Direct  Kind = "direct"  // the number of a point of the plan, from 1
	Level   Kind = "level"   // feet
	Speed   Kind = "speed"   // a Mach number if under 2, and otherwise knots indicated
	Resume  Kind = "resume"  // no value
)

// Axis is one of the three things that clearances govern, each apart from the others.
type Axis int

// The axes. AllAxes stands for the three together, and is also their number.
const (
	Lateral Axis = iota
	Vertical
	Longitudinal
	AllAxes
)

// Clearance is one thing said to one pilot.
type Clearance struct {
	Kind  Kind
	Value float64
	// Resumes is what a Resume gives back to the plan.
	Resumes Axis
}

// Timed is a clearance with the instant at which the aircraft starts to follow it.
type Timed struct {
	Clearance
	At unit.Time
}

// Response is the mean time from the end of a clearance to the start of its manoeuvre
// (Lutz, Chatterji and Idris 2022).
func (c Clearance) Response() unit.Seconds {
	if c.Axis() == Longitudinal {
		return 25
	}
	return 17
}

// Exchange is the mean time of a clearance with its readback (Cardosi and Boole 1991).
const Exchange unit.Seconds = 11

// Reason is why a clearance was decided.
type Reason struct {
	DecidedAt unit.Time
	// Other is the other flight of the conflict, or Nobody, and Cluster the number of its cluster, or 0.
	Other, Cluster int
	// U is the variable of the B-spline that a heading or a direct stands for, or 0.
	U float64
}

// Nobody stands for no flight.
const Nobody = -1

// Spoken is a clearance as it went over the radio.
type Spoken struct {
	Clearance
	Reason
	Flight, Position int
	Text             string
	// During includes the readback, and Waited is how long the call had to wait for its turn.
	During      unit.Interval
	Waited      unit.Seconds
	Coordinated bool
}

// Governs reports whether the clearance takes the place of any earlier one on an axis.
func (c Clearance) Governs(axis Axis) bool { return c.Axis() == axis || c.Axis() == AllAxes }

// Axis is what the clearance governs.
func (c Clearance) Axis() Axis {
	switch c.Kind {
	case Heading, Direct:
		return Lateral
	case Level:
		return Vertical
	case Speed:
		return Longitudinal
	}
	return c.Resumes
}

// Returns reports whether the clearance leads back to the plan, with no other to follow.
func (c Clearance) Returns() bool { return c.Kind == Direct || c.Kind == Resume }

// The steps in which clearances are spoken (ICAO Doc 4444, 4.6, for speeds).
const (
	HeadingStep unit.Degrees = 5
	LevelStep   unit.Feet    = 1000
	machStep                 = 0.01
	knotsStep                = 10
	// machFrom is the altitude from which a speed is given as a Mach number.
	machFrom = 250 * unit.FL
	// HighestRVSM is the level over which levels are 2,000 ft apart.
	HighestRVSM = 410 * unit.FL
)

func isMach(speed float64) bool { return speed < 2 }

// IsLevel reports whether aircraft may be cleared to an altitude.
func IsLevel(alt unit.Feet) bool {
	return multipleOf(float64(alt), float64(LevelStep)) && (alt <= HighestRVSM || multipleOf(float64(alt-HighestRVSM), 2*float64(LevelStep)))
}

func multipleOf(value, step float64) bool { return math.Abs(math.Remainder(value, step)) < 1e-6*step }

// HeadingNear returns the clearance to the nearest heading that can be spoken.
func HeadingNear(heading unit.Degrees) Clearance {
	rounded := math.Round(float64(heading/HeadingStep)) * float64(HeadingStep)
	return Clearance{Kind: Heading, Value: 360 - math.Mod(720-math.Mod(rounded, 360), 360)}
}

// Phrase returns the words of a clearance to an aircraft in some state, without its callsign.
func (f *Flight) Phrase(c Clearance, s State) string {
	switch c.Kind {
	case Heading:
		switch turn := TurnBetween(f.HeadingOf(s), unit.Degrees(c.Value)); {
		case turn <= -HeadingStep/2:
			return fmt.Sprintf("turn left heading %03.0f", c.Value)
		case turn >= HeadingStep/2:
			return fmt.Sprintf("turn right heading %03.0f", c.Value)
		}
		return fmt.Sprintf("fly heading %03.0f", c.Value)
	case Direct:
		if s.Holds(Lateral) {
			return fmt.Sprintf("resume own navigation direct point %.0f", c.Value)
		}
		return fmt.Sprintf("proceed direct point %.0f", c.Value)
	case Level:
		return fmt.Sprintf("%s FL%03.0f", f.levelVerb(unit.Feet(c.Value), s), c.Value/float64(unit.FL))
	case Speed:
		if isMach(c.Value) {
			return fmt.Sprintf("maintain Mach %.2f", c.Value)
		}
		return fmt.Sprintf("maintain %.0f knots", c.Value)
	}
	return f.resumePhrase(c.Resumes, s)
}

// atLevel is how far from a level an aircraft still counts as on it.
const atLevel unit.Feet = 200

func (f *Flight) levelVerb(level unit.Feet, s State) string {
	leg := f.Plan.Leg(s.Progress)
	toGo, sense := level-s.Alt, f.Plan.Sense(leg)
	stops := !s.Holds(Vertical) && sense*toGo > -atLevel && sense*(f.levelOff(leg)-level) > atLevel
	switch {
	case stops && sense > 0:
		return "stop climb at"
	case stops && sense < 0:
		return "stop descent at"
	case toGo > atLevel:
		return "climb"
	case toGo < -atLevel:
		return "descend"
	}
	return "maintain"
}

func (f *Flight) resumePhrase(axis Axis, s State) string {
	switch axis {
	case Lateral:
		return "resume own navigation"
	case Longitudinal:
		return "resume normal speed"
	case AllAxes:
		return "resume own navigation, planned level and normal speed"
	}
	// The level named is the next at which the plan levels off.
	next := f.Plan.AltAt(s.Progress)
	if leg := f.Plan.Leg(s.Progress); f.Plan.Sense(leg) != 0 {
		next = f.levelOff(leg)
	}
	switch whole := unit.Feet(math.Round(float64(next/LevelStep))) * LevelStep; {
	case max(next-s.Alt, s.Alt-next) <= atLevel:
		return "resume planned level"
	case max(next-whole, whole-next) > atLevel || whole < lowest:
		if next > s.Alt {
			return "resume planned climb"
		}
		return "resume planned descent"
	case next > s.Alt:
		return fmt.Sprintf("resume planned level, climb FL%03.0f", whole/unit.FL)
	default:
		return fmt.Sprintf("resume planned level, descend FL%03.0f", whole/unit.FL)
	}
}
