package clearance

import (
	"math"
	"slices"

	"atmsim/internal/sphere"
	"atmsim/traffic/unit"
	"atmsim/window/internal/track"
)

// State is an aircraft at one instant, with the clearances that it is following.
type State struct {
	Time unit.Time
	Pos  sphere.Vec
	Alt  unit.Feet
	// Progress is the time that the plan has for the place that the aircraft is at or abeam.
	// The plan's speed and altitude there are the aircraft's, unless it is cleared otherwise.
	Progress unit.Time

	// Followed counts the clearances that the aircraft has started to follow on its Path.
	Followed int

	steering steering
	// heading is where the nose points, off the route, and assigned the heading that was cleared.
	heading, assigned unit.Degrees
	// target is the node of the plan that the aircraft flies direct to.
	target int

	profile profile
	level   unit.Feet
	// speed is the value of a speed clearance, or zero.
	speed float64
}

type steering uint8

const (
	onRoute steering = iota
	onHeading
	turningToPoint
	straightToPoint
)

type profile uint8

const (
	// asPlanned climbs and descends at the plan's rates, even if that is off the plan's altitudes.
	asPlanned profile = iota
	toLevel
	rejoining
)

// Holds reports whether the aircraft is on a clearance that only another one will end.
func (s *State) Holds(axis Axis) bool { return s.Held(axis).Kind != "" }

// Held returns that clearance, or the zero one.
func (s *State) Held(axis Axis) Clearance {
	switch {
	case axis == Lateral && s.steering == onHeading:
		return Clearance{Kind: Heading, Value: float64(s.assigned)}
	case axis == Vertical && s.profile == toLevel:
		return Clearance{Kind: Level, Value: float64(s.level)}
	case axis == Longitudinal && s.speed != 0:
		return Clearance{Kind: Speed, Value: s.speed}
	}
	return Clearance{}
}

// Deviates reports whether the aircraft is on a clearance, or not yet back from one.
func (s *State) Deviates(axis Axis) bool {
	return axis == Lateral && s.steering != onRoute || axis == Vertical && s.profile != asPlanned || s.Holds(axis)
}

// Cleared reports whether the aircraft deviates on any axis.
func (s *State) Cleared() bool {
	return s.steering != onRoute || s.profile != asPlanned || s.speed != 0
}

// Adopt takes, on one axis, the clearance that another state follows.
func (s *State) Adopt(axis Axis, from State) {
	switch axis {
	case Lateral:
		s.steering, s.heading, s.assigned, s.target = from.steering, from.heading, from.assigned, from.target
	case Vertical:
		s.profile, s.level = from.profile, from.level
	default:
		s.speed = from.speed
	}
}

// Path is what an aircraft flies from some state on.
type Path struct {
	Track track.Track
	// states has one for each node, up to the one from which the path is the plan, shifted in time.
	states []State

	// Back is when the aircraft is on its plan again. It is +Inf if the flight ends before that.
	Back unit.Time
	// Extra and Delay are what the path adds to the plan. A saving is negative.
	Extra unit.NM
	Delay unit.Seconds
	// Offset, Over and Under are how far it gets from the plan, sideways and in altitude.
	Offset      unit.NM
	Over, Under unit.Feet
	// Slowest and Fastest bound its speed on a speed clearance, as shares of the plan's.
	Slowest, Fastest float64
	// Steepest is the most by which cutting a corner multiplies a rate of climb or descent.
	Steepest float64
}

// AsPlanned returns the path of a flight that has had no clearance.
func (f *Flight) AsPlanned() Path {
	return Path{Track: f.Plan, Back: f.Plan.Start(), Slowest: 1, Fastest: 1, Steepest: 1}
}

// At returns the state at an instant of the path, or at its nearer end.
func (p *Path) At(at unit.Time) State {
	at = min(max(at, p.Track.Start()), p.Track.End())
	leg := p.Track.Leg(at)
	s := State{Progress: at.Add(-p.Delay)}
	if share := p.Track.Share(leg, at); leg+1 < len(p.states) {
		next := &p.states[leg+1]
		s = p.states[leg]
		s.Progress += unit.Time(share) * (next.Progress - s.Progress)
		if s.steering != onRoute {
			s.heading += unit.Degrees(share) * TurnBetween(s.heading, next.heading)
		}
	} else if n := len(p.states); n > 0 {
		s = p.states[n-1]
		s.Progress += at - s.Time
	}
	s.Time = at
	s.Pos, s.Alt = p.Track.State(leg, at)
	s.Pos = track.OnSurface(s.Pos)
	return s
}

// Reverses reports whether a level clearance, or its end, has the aircraft climb and descend within a short time.
func (p *Path) Reverses() bool {
	const short unit.Seconds = 30
	var sense unit.Feet
	var since unit.Time
	for leg := range min(len(p.states), len(p.Track)-1) {
		if next := p.Track.Sense(leg); next != 0 {
			cleared := p.states[leg].profile != asPlanned || leg > 0 && p.states[leg-1].profile != asPlanned
			if cleared && next == -sense && p.Track[leg].Time.Sub(since) < short {
				return true
			}
			sense, since = next, p.Track[leg+1].Time
		}
	}
	return false
}

// Settles tells from when on the aircraft no longer deviates on an axis, or else when the path ends.
func (p *Path) Settles(axis Axis) unit.Time {
	for i, s := range slices.Backward(p.states) {
		if s.Deviates(axis) {
			return p.states[min(i+1, len(p.states)-1)].Time
		}
	}
	return p.Track.Start()
}

// Added tells what a path adds to the plan up to an instant, and how far aside it gets. Where deviations
// overlap, the delay counts for one axis only: the lateral, or else the longitudinal.
func (f *Flight) Added(p *Path, until unit.Time) (extra unit.NM, delay [AllAxes]unit.Seconds, offset unit.NM) {
	for i := 1; i < len(p.states) && p.states[i-1].Time < until; i++ {
		a, b, counts := p.states[i-1], p.states[i], Vertical
		if b.Time > until {
			b = p.At(until)
		}
		if a.Deviates(Lateral) {
			abeam, _ := f.Plan.State(f.Plan.Leg(b.Progress), b.Progress)
			extra += unit.NM(b.Pos.Sub(a.Pos).Norm() - f.leftTo(0, &a) + f.leftTo(0, &b))
			counts, offset = Lateral, max(offset, unit.NM(abeam.Sub(b.Pos).Norm()))
		} else if a.Deviates(Longitudinal) {
			counts = Longitudinal
		}
		delay[counts] += b.Time.Sub(a.Time) - b.Progress.Sub(a.Progress)
	}
	return extra, delay, offset
}

const degree = math.Pi / 180

// TurnBetween is the shorter turn from one heading to another, positive to the right.
func TurnBetween(from, to unit.Degrees) unit.Degrees {
	return unit.Degrees(math.Remainder(float64(to-from), 360))
}

// compass returns the directions of north and east at a position.
func compass(pos sphere.Vec) (north, east sphere.Vec) {
	if east = (sphere.Vec{X: -pos.Y, Y: pos.X}).Unit(); east == (sphere.Vec{}) { // at a pole
		east.Y = 1
	}
	return pos.Unit().Cross(east), east
}

// Bearing returns a direction at a position in degrees true, from 0 to 360.
func Bearing(pos, direction sphere.Vec) unit.Degrees {
	north, east := compass(pos)
	return unit.Degrees(math.Mod(math.Atan2(direction.Dot(east), direction.Dot(north))/degree+360, 360))
}

func directionOf(pos sphere.Vec, bearing unit.Degrees) sphere.Vec {
	north, east := compass(pos)
	sin, cos := math.Sincos(float64(bearing) * degree)
	return north.Scale(cos).Step(east, sin)
}
