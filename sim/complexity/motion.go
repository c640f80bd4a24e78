package complexity

import "math"

// motion packs what tells two aircraft apart into one word, so that one addition
// compares it all: a busy day has twenty million pairs to compare.
//
// From the lowest bit up, its fields are the layer, the phase, the track, the speed
// and the flight. Each has a spare bit above it, which catches its carry.
type motion uint64

// Where each field starts.
const (
	phaseField  = 7
	trackField  = 10
	speedField  = 27
	flightField = 45
	fieldsEnd   = 63

	spareBits = 1<<(phaseField-1) | 1<<(trackField-1) | 1<<(speedField-1) | 1<<(flightField-1) | 1<<fieldsEnd
)

// The steps of the track and the speed, and the differences over which two aircraft interact.
const (
	stepsPerTurn = 1 << (speedField - 1 - trackField)
	stepsPerKnot = 50
	trackApart   = 20 * stepsPerTurn / 360
	speedApart   = 35 * stepsPerKnot
)

// newMotion takes a track in radians, and leaves the layer at zero. A climb or a
// descent is one of 500 ft/min or more.
func newMotion(flight int32, track, knots, feetAMinute float64) motion {
	var phase motion
	if feetAMinute >= 500 {
		phase = 1
	} else if feetAMinute <= -500 {
		phase = 2
	}
	const fastest = 2500 // kt, so that no difference of speeds wraps round
	return (phase<<phaseField | motion(int(track*stepsPerTurn/(2*math.Pi)+stepsPerTurn)%stepsPerTurn)<<trackField |
		motion(min(knots, fastest)*stepsPerKnot)<<speedField | motion(flight)<<flightField) &^ spareBits
}

// kind has a bit for each way in which two motions differ.
type kind uint8

const (
	vertical kind = 1 << iota
	horizontal
	speed
	otherFlight
	kinds
)

// yardstick is a motion made ready for many comparisons.
type yardstick uint64

// yardstick negates each field. It adds the differences allowed, so that all within them lie in one range from zero.
func (m motion) yardstick() yardstick {
	const allowed = trackApart<<trackField | speedApart<<speedField
	return yardstick((spareBits-m)&^spareBits+allowed) &^ spareBits
}

// compare returns how another motion differs, and by how many layers it is higher.
func (y yardstick) compare(other motion) (kind, int64) {
	const (
		// limits makes a field carry into its spare bit when it is over what is allowed.
		limits = spareBits - 1<<(phaseField-1) - (1<<phaseField | (2*trackApart+1)<<trackField | (2*speedApart+1)<<speedField | 1<<flightField)
		// collect moves the four upper spare bits to the top of the word, side by side.
		collect = 1<<(60-(trackField-1)) | 1<<(61-(speedField-1)) | 1<<(62-(flightField-1)) | 1<<(63-fieldsEnd)
	)
	difference := (uint64(other) + uint64(y)) &^ spareBits
	return kind((difference + limits) & spareBits * collect >> 60), int64(difference % layers)
}
