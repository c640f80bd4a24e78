package clearance

import (
	"math"

	"atmsim/internal/isa"
	"atmsim/internal/sphere"
	"atmsim/traffic/unit"
	"atmsim/window/internal/track"
)

const (
	// tanBank is that of 15°, which turns an aircraft at 450 kt by 0.65° a second.
	// A slow one turns no faster than the standard rate.
	tanBank                   = 0.268
	standardRate unit.Degrees = 3
	// A turn is flown in legs of turnPerLeg at most, which pass within 0.02 NM of the arc.
	turnPerLeg unit.Degrees = 6
	// longestLeg keeps chords short, and a held heading true.
	longestLeg unit.Seconds = 90
	// sameAlt is the difference under which two altitudes are one.
	sameAlt unit.Feet = 0.5
)

// Fly works out, into p, the path from a state through some clearances, which are in order
// of time. Once the aircraft is back on its plan, the path may stop at any time after
// until. A flight ends when it comes to its plan's last point, or abeam it.
func (f *Flight) Fly(p *Path, s State, script []Timed, until unit.Time) {
	*p = Path{Track: p.Track[:0], states: p.states[:0], Back: unit.Time(math.Inf(1)), Slowest: 1, Fastest: 1, Steepest: 1}
	const instant = 0.01 // seconds: a path has at least one leg, of this or more
	s.Progress, s.Followed = min(s.Progress, f.Plan.End()-instant), 0
	start, leg := s, f.Plan.Leg(s.Progress)
	for {
		for ; len(script) > 0 && script[0].At <= s.Time.Add(track.MinLeg/2); script = script[1:] {
			f.follow(&s, script[0].Clearance)
		}
		for leg < len(f.Plan)-2 && f.Plan[leg+1].Time < s.Progress+instant/2 {
			leg++
			s.Progress = max(s.Progress, f.Plan[leg].Time)
		}
		onPlan := f.add(p, &s, leg)
		ended := s.Progress >= f.Plan.End()
		if onPlan && (len(script) == 0 && !s.Cleared() || ended) {
			p.Back = s.Time
		}
		if ended || p.Back == s.Time {
			break
		}
		next := unit.Time(math.Inf(1))
		if len(script) > 0 {
			next = script[0].At
		}
		f.advance(p, &s, leg, next.Sub(s.Time))
	}
	p.Track.SetSenses(0, len(p.Track)-1)
	p.Delay = s.Time.Sub(start.Time) - s.Progress.Sub(start.Progress)
	p.Extra -= unit.NM(f.leftTo(len(f.Plan)-1, &start) - f.leftTo(len(f.Plan)-1, &s))
	if s.Progress < f.Plan.End() {
		f.addRest(p, &s, leg, until)
	}
}

// addRest goes on along the plan from the path's last node, which is on a leg of it.
func (f *Flight) addRest(p *Path, s *State, leg int, until unit.Time) {
	joint := len(p.Track) - 1
	for _, n := range f.Plan[leg+1:] {
		n.Time += s.Time - s.Progress
		if p.Track = append(p.Track, n); n.Time > until {
			break
		}
	}
	p.Track.SetSenses(joint, joint+1)
}

// add appends the node of a state, and reports whether it lies on the plan.
func (f *Flight) add(p *Path, s *State, leg int) (onPlan bool) {
	abeam, planned := f.Plan.State(leg, s.Progress)
	n := track.Node{Time: s.Time, Pos: s.Pos, Alt: s.Alt, PlannedAlt: track.ShortFeet(planned), Point: track.None, Placed: true}
	for _, corner := range f.Plan[leg : leg+2] {
		if corner.Time == s.Progress {
			n.Point = corner.Point
		}
	}
	height := max(s.Alt-planned, planned-s.Alt)
	if height < sameAlt && s.profile == rejoining {
		s.profile = asPlanned
	}
	if s.profile != asPlanned {
		p.Over, p.Under = max(p.Over, s.Alt-planned), max(p.Under, planned-s.Alt)
	}
	if s.steering != onRoute {
		p.Offset = max(p.Offset, unit.NM(abeam.Sub(s.Pos).Norm()))
	}
	if last := len(p.Track) - 1; last >= 0 {
		p.Extra += unit.NM(s.Pos.Sub(p.Track[last].Pos).Norm())
	}
	p.Track, p.states = append(p.Track, n), append(p.states, *s)
	// An aircraft that is only off its altitude by an error is as good as on its plan at the end.
	return s.steering == onRoute && (height < sameAlt || s.profile == asPlanned && s.Progress >= f.Plan.End())
}

// follow sets the aircraft to a clearance.
func (f *Flight) follow(s *State, c Clearance) {
	s.Followed++
	if c.Kind == Heading || c.Kind == Direct {
		s.heading = f.HeadingOf(*s)
	}
	switch c.Kind {
	case Heading:
		s.steering, s.assigned = onHeading, unit.Degrees(c.Value)
	case Direct:
		s.steering, s.target = turningToPoint, f.nodeOf(c.Value)
	case Level:
		s.profile, s.level = toLevel, unit.Feet(c.Value)
	case Speed:
		s.speed = c.Value
	case Resume:
		if c.Governs(Lateral) && s.steering == onHeading {
			s.steering, s.target = turningToPoint, f.pointAhead(s)
		}
		if c.Governs(Vertical) && s.profile == toLevel {
			s.profile = rejoining
		}
		if c.Governs(Longitudinal) {
			s.speed = 0
		}
	}
}

// motion is how an aircraft moves over the ground for a while.
type motion struct {
	// pace is how fast its progress runs, in the plan's seconds for each second.
	pace float64
	// lasts is for how long the motion holds.
	lasts unit.Seconds
	// These are for a heading or a turn: its rate in degrees a second, and the rest in NM a second.
	turn     unit.Degrees
	airspeed float64
	wind     sphere.Vec
}

// advance flies one leg of the path, which ends at the plan's next node at the latest.
func (f *Flight) advance(p *Path, s *State, leg int, toClearance unit.Seconds) {
	m := f.motionOf(p, s, leg)
	rate, levelsOff := f.climbOf(s, leg, m.pace)
	toNode := f.Plan[leg+1].Time.Sub(s.Progress) / unit.Seconds(m.pace)
	taken := max(min(m.lasts, levelsOff, toClearance), track.MinLeg)
	before := *s
	if taken+track.MinLeg > toNode {
		taken, s.Progress = toNode, f.Plan[leg+1].Time
	} else {
		s.Progress = s.Progress.Add(taken * unit.Seconds(m.pace))
	}
	s.Time = s.Time.Add(taken)

	abeam, planned := f.Plan.State(leg, s.Progress)
	switch arrived := levelsOff <= taken+1e-6; {
	case s.profile == toLevel && (arrived || rate == 0):
		s.Alt = s.level
	case s.profile != toLevel && max(before.Alt-f.Plan.AltAt(before.Progress), f.Plan.AltAt(before.Progress)-before.Alt) < sameAlt:
		s.Alt = planned
	default:
		s.Alt += rate * unit.Feet(min(taken, levelsOff))
		// An aircraft that meets its plan within the leg goes on with it.
		since := planned - f.Plan.AltAt(before.Progress.Add(min(taken, levelsOff)*unit.Seconds(m.pace)))
		if off := s.Alt + since - planned; arrived && max(off, -off) <= 2*sameAlt {
			s.Alt = planned
		}
	}

	switch s.steering {
	case onRoute:
		s.Pos = track.OnSurface(abeam)
	case straightToPoint:
		if s.Progress >= f.Plan[s.target].Time {
			s.Pos, s.steering = f.Plan[s.target].Pos, onRoute
		} else if left := f.leftTo(s.target, &before); left > 0 {
			s.Pos = sphere.Along(s.Pos, f.Plan[s.target].Pos, 1-f.leftTo(s.target, s)/left)
		}
	default:
		turned := m.turn * unit.Degrees(min(taken, m.lasts))
		s.Pos = s.Pos.Step(directionOf(s.Pos, s.heading+turned/2).Scale(m.airspeed).Add(m.wind), float64(taken)).Surface()
		s.heading = unit.Degrees(math.Mod(float64(s.heading+turned)+360, 360))
	}
}

// motionOf works out the motion from a state, and moves on to the next way of steering when one is done.
func (f *Flight) motionOf(p *Path, s *State, leg int) motion {
	m := motion{pace: 1, lasts: unit.Seconds(math.Inf(1))}
	planned := f.Plan.Velocity(leg)
	plannedWind, temperature := f.Plan.Air(leg, f.air)
	m.airspeed, m.wind = planned.Sub(plannedWind).Norm(), plannedWind
	if !f.Plan.Flying(leg) || !s.Cleared() {
		return m
	}
	if f.air != nil {
		m.wind, temperature = f.airAt(s)
	}
	if s.speed != 0 {
		shown, least, most := f.indicated(leg, s.Alt)
		gain := float64(min(max(machOf(s.speed, s.Alt), least), most)-shown.Mach) * float64(isa.SpeedOfSound(temperature)) * track.Knot
		share := 1 + gain/planned.Norm()
		m.airspeed, m.lasts = max(m.airspeed+gain, m.airspeed/2), longestLeg
		p.Slowest, p.Fastest = min(p.Slowest, share), max(p.Fastest, share)
	}
	if s.steering == onRoute {
		m.pace = float64(f.Plan.Duration(leg) / track.TimeToFly(f.Plan.Chord(leg), m.airspeed, m.wind))
		return m
	}

	m.lasts = longestLeg
	rate := min(unit.Degrees(isa.Gravity*tanBank/(m.airspeed*1852)/degree), standardRate)
	wanted := s.assigned
	if s.steering != onHeading {
		wanted = f.aimAtPoint(s, &m, rate)
	}
	if s.steering == straightToPoint {
		way := f.Plan[s.target].Pos.Sub(s.Pos)
		squeeze := min(f.leftTo(s.target, s)/way.Norm(), 1e3)
		if f.Plan.Sense(leg) != 0 {
			p.Steepest = max(p.Steepest, squeeze)
		}
		s.heading = wanted
		m.pace = max(squeeze*way.Norm()/float64(track.TimeToFly(way, m.airspeed, m.wind))/planned.Norm(), 1e-3)
		if math.IsNaN(m.pace) { // it is over the point already
			m.pace = 1
		}
		return m
	}
	const aligned = 0.01 // degrees
	if toGo := TurnBetween(s.heading, wanted); max(toGo, -toGo) > aligned {
		m.turn, m.lasts = unit.Degrees(math.Copysign(float64(rate), float64(toGo))), unit.Seconds(min(max(toGo, -toGo), turnPerLeg)/rate)
	}
	nose := directionOf(s.Pos, s.heading)
	// Progress never stops, so that a flight ends whichever way it is sent.
	const leastPace = 0.25
	m.pace = max(nose.Scale(m.airspeed).Add(m.wind).Dot(planned)/planned.Dot(planned), leastPace)
	return m
}

// aimAtPoint returns the heading that leads to the point which the aircraft flies direct to.
// As a flight computer does, it passes over a point that is behind, or too near to turn to.
// If that is the last point, the flight ends abeam it.
func (f *Flight) aimAtPoint(s *State, m *motion, rate unit.Degrees) unit.Degrees {
	radius := m.airspeed / (float64(rate) * degree)
	for last := len(f.Plan) - 1; ; {
		way := f.Plan[s.target].Pos.Sub(s.Pos)
		up := s.Pos.Unit()
		ahead := way.Step(up, -way.Dot(up)).Unit()
		groundSpeed := 1 / float64(track.TimeToFly(ahead, m.airspeed, m.wind))
		wanted := Bearing(s.Pos, ahead.Scale(groundSpeed).Sub(m.wind))
		toGo := math.Abs(float64(TurnBetween(s.heading, wanted)))
		reachable := f.Plan[s.target].Time > s.Progress && (s.steering == straightToPoint || way.Norm() >= 2*radius*math.Sin(toGo*degree))
		if reachable || s.target == last {
			if reachable && toGo <= float64(rate)*float64(track.MinLeg) {
				s.steering = straightToPoint
			}
			return wanted
		}
		for s.target++; f.Plan[s.target].Point == track.None; {
			s.target++
		}
		s.steering = turningToPoint
	}
}

// climbOf returns the aircraft's vertical speed, in feet a second, and how long it is until
// it reaches its cleared level, its plan's altitude, or the level that its plan is making for.
func (f *Flight) climbOf(s *State, leg int, pace float64) (rate unit.Feet, lasts unit.Seconds) {
	perSecond := func(r unit.FeetPerMinute) unit.Feet { return unit.Feet(r) / unit.Feet(unit.Minute) }
	never := unit.Seconds(math.Inf(1))
	planned, sense := perSecond(f.Plan.Climb(leg))*unit.Feet(pace), f.Plan.Sense(leg)
	climb := func(to unit.Feet) unit.Feet { return perSecond(max(f.climbAt(leg, to), slowestClimb)) }
	if s.profile == toLevel {
		switch toGo := s.level - s.Alt; {
		case max(toGo, -toGo) < sameAlt:
			return 0, never
		case toGo < 0:
			rate = min(planned, -perSecond(descentRate))
		case sense > 0:
			rate = planned
		default:
			rate = climb(s.level)
		}
		return rate, unit.Seconds((s.level - s.Alt) / rate)
	}

	off := s.Alt - f.Plan.AltAt(s.Progress)
	toTop := f.levelOff(leg) - s.Alt
	switch {
	case max(off, -off) < sameAlt:
		return planned, never
	case off*sense > 0 && (s.profile == rejoining || toTop*sense < sameAlt): // it waits for the plan to come to it
	case s.profile == asPlanned && off*sense > 0:
		return planned, unit.Seconds(toTop / planned)
	case s.profile == asPlanned && sense != 0:
		return planned, never
	case s.profile == asPlanned:
		rate = planned - unit.Feet(math.Copysign(float64(perSecond(catchUpRate)), float64(off)))
	case off < 0:
		rate = max(climb(s.Alt-off), planned)
	case sense < 0 && !f.aircraft.Propeller():
		rate = min(-perSecond(steepDescent), 1.2*planned)
	default:
		rate = min(-perSecond(descentRate), 1.2*planned)
	}
	if closing := planned - rate; closing*off > 0 {
		return rate, unit.Seconds(off / closing)
	}
	return rate, never
}
