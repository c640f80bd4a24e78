package clearance

import (
	"math"

	"atmsim/internal/isa"
	"atmsim/internal/sphere"
	"atmsim/traffic/aircraft"
	"atmsim/traffic/unit"
	"atmsim/traffic/wind"
	"atmsim/window/internal/manoeuvre"
	"atmsim/window/internal/track"
)

// lowest is the altitude under which no level is cleared.
const lowest = manoeuvre.Lowest

// Flight is a plan and the aircraft that flies it. It is safe for concurrent use.
type Flight struct {
	Plan     track.Track
	aircraft *manoeuvre.Aircraft
	air      wind.Field
	// along is the distance along the plan to each node, in NM.
	along []float64
}

// In returns the same flight in other air.
func (f *Flight) In(air wind.Field) *Flight {
	other := *f
	other.air = air
	return &other
}

// NewFlight takes the air that the plan is flown in, which is nil for a calm.
func NewFlight(plan track.Track, a *manoeuvre.Aircraft, air wind.Field) *Flight {
	f := &Flight{Plan: plan, aircraft: a, air: air, along: make([]float64, len(plan))}
	for leg := range len(plan) - 1 {
		f.along[leg+1] = f.along[leg] + plan.Chord(leg).Norm()
	}
	return f
}

// leftTo is the distance along the plan from the aircraft's progress to a node, in NM.
func (f *Flight) leftTo(node int, s *State) float64 {
	leg := f.Plan.Leg(s.Progress)
	return f.along[node] - f.along[leg] - f.Plan.Share(leg, s.Progress)*(f.along[leg+1]-f.along[leg])
}

// levelOff returns the altitude at which the plan ends the climb or descent of a leg.
func (f *Flight) levelOff(leg int) unit.Feet {
	top := leg + 1
	for top < len(f.Plan)-1 && f.Plan.Sense(top) == f.Plan.Sense(leg) {
		top++
	}
	return f.Plan[top].Alt
}

// airAt returns the known wind, as a velocity, and the temperature where the aircraft is.
func (f *Flight) airAt(s *State) (sphere.Vec, unit.Kelvin) {
	here := track.Node{Time: s.Time, Pos: s.Pos, Alt: s.Alt}
	return track.Track{here, here}.Air(0, f.air)
}

// HeadingOf returns where the aircraft's nose points.
func (f *Flight) HeadingOf(s State) unit.Degrees {
	if s.steering != onRoute {
		return s.heading
	}
	blowing, _ := f.airAt(&s)
	return Bearing(s.Pos, f.Plan.Velocity(f.Plan.Leg(s.Progress)).Sub(blowing))
}

// indicated returns the aircraft's state on a leg of its plan, at some altitude, with the Mach
// number that its instruments show. A recorded speed can hold a wind that is not known, and so
// lie outside the type's envelope. What lies outside is taken to be that wind.
func (f *Flight) indicated(leg int, alt unit.Feet) (s aircraft.State, least, most unit.Mach) {
	s = f.aircraft.On(f.Plan, leg)
	s.Alt = min(max(alt, 0), f.aircraft.MaxAlt())
	least, most = f.aircraft.MachRange(s)
	s.Mach = min(max(s.Mach, least), most)
	return s, least, most
}

// Rates are assumptions within what airliners fly.
const (
	fastestClimb unit.FeetPerMinute = 2000
	// slowestClimb holds where the type's thrust gives less. The plan, or the check of the
	// clearance, has shown that the aircraft can be there.
	slowestClimb unit.FeetPerMinute = 400
	descentRate  unit.FeetPerMinute = 1500
	// steepDescent is how a jet catches up with a plan that has gone on down.
	steepDescent unit.FeetPerMinute = 2800
	// catchUpRate is the rate advised for the last 1,000 ft before a level.
	catchUpRate unit.FeetPerMinute = 1000
)

// climbAt is what the type's thrust gives at an altitude, and zero where it cannot fly.
func (f *Flight) climbAt(leg int, alt unit.Feet) unit.FeetPerMinute {
	s, least, most := f.indicated(leg, alt)
	if alt > f.aircraft.MaxAlt() || least > most {
		return 0
	}
	s.Mach, s.Temperature = max(min(s.Mach, f.aircraft.CruiseMach()), least), 0
	return min(f.aircraft.ClimbRate(s), fastestClimb)
}

// machOf converts the value of a speed clearance.
func machOf(speed float64, alt unit.Feet) unit.Mach {
	if isMach(speed) {
		return unit.Mach(speed)
	}
	return isa.MachOf(unit.Knots(speed), alt)
}

// MachAdded is what a speed clearance adds to the plan's speed, in some state.
func (f *Flight) MachAdded(c Clearance, s State) unit.Mach {
	shown, _, _ := f.indicated(f.Plan.Leg(s.Progress), s.Alt)
	return machOf(c.Value, s.Alt) - shown.Mach
}

// SpeedNear returns the clearance to the speed that can be spoken which is nearest to the
// plan's own, with so much added.
func (f *Flight) SpeedNear(s State, added unit.Mach) Clearance {
	shown, _, _ := f.indicated(f.Plan.Leg(s.Progress), s.Alt)
	if s.Alt >= machFrom {
		return Clearance{Kind: Speed, Value: math.Round(float64(shown.Mach+added)/machStep) / (1 / machStep)}
	}
	return Clearance{Kind: Speed, Value: math.Round(float64(isa.Calibrated(shown.Mach+added, s.Alt))/knotsStep) * knotsStep}
}

// WayBack returns the clearance that ends a held one. From a heading, it leads to the
// first point of the plan that the aircraft can join at under 30°, with room to turn.
func (f *Flight) WayBack(axis Axis, s State) Clearance {
	if axis != Lateral {
		return Clearance{Kind: Resume, Resumes: axis}
	}
	return Clearance{Kind: Direct, Value: float64(f.Plan[f.pointAhead(&s)].Point + 1)}
}

func (f *Flight) pointAhead(s *State) int {
	const roomToTurn = 10 // NM
	leg := f.Plan.Leg(s.Progress)
	abeam, _ := f.Plan.State(leg, s.Progress)
	least := roomToTurn + 2*abeam.Sub(s.Pos).Norm()
	for node := leg + 1; node < len(f.Plan)-1; node++ {
		if f.Plan[node].Point != track.None && f.leftTo(node, s) >= least {
			return node
		}
	}
	return len(f.Plan) - 1
}

// NextPoint is the number of the first point of the plan that an aircraft has yet to pass.
func (f *Flight) NextPoint(s State) int {
	node := f.Plan.Leg(s.Progress) + 1
	for f.Plan[node].Point == track.None {
		node++
	}
	return int(f.Plan[node].Point) + 1
}

// Place returns where the plan's point with some number is. ok is false if there is none.
func (f *Flight) Place(number int) (pos sphere.Vec, ok bool) {
	if node := f.nodeOf(float64(number)); node >= 0 {
		return f.Plan[node].Pos, true
	}
	return pos, false
}

// nodeOf returns the node of the plan's point with some number, or −1.
func (f *Flight) nodeOf(number float64) int {
	for node := range f.Plan {
		if p := f.Plan[node].Point; p != track.None && float64(p+1) == number {
			return node
		}
	}
	return -1
}
