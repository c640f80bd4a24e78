package voice

import (
	"math"
	"slices"

	"atmsim/internal/sphere"
	"atmsim/traffic/unit"
	"atmsim/window/internal/clearance"
	"atmsim/window/internal/intent"
	"atmsim/window/internal/manoeuvre"
	"atmsim/window/internal/manoeuvre/level"
	"atmsim/window/internal/manoeuvre/speed"
	"atmsim/window/internal/manoeuvre/turn"
	"atmsim/window/internal/surveillance"
	"atmsim/window/internal/track"
)

// This file proposes clearances of each kind.

// search gathers the best option for one conflict.
type search struct {
	*Controller
	reason clearance.Reason
	// lessens says that an option which only lessens the conflict is better than none.
	lessens bool
	best    *option
}

// offer weighs an option, with a penalty, and reports whether it solves the conflict.
func (s *search) offer(o *option, penalty float64) bool {
	if o == nil {
		return false
	}
	if o.price += penalty; o.better(s.best) {
		s.best = o
	}
	return o.solves
}

func (s *search) solved() bool { return s.best != nil && s.best.solves }

// stepFor makes a clearance's step, or returns nil if the aircraft could not fly it then.
func (s *search) stepFor(m *mover, said clearance.Clearance, at unit.Time) *step {
	st := &step{Clearance: said, Reason: s.reason, at: max(at, s.soonest(said), m.origin.Add(2*track.MinLeg)), by: m.target.Start}
	st.Other = m.target.Other(m.f)
	state := m.stateBefore(st)
	if state.Alt < manoeuvre.Lowest || m.Check(said, state) != nil || said == m.told(said.Axis()) {
		return nil
	}
	return st
}

// postpone offers to keep a mover for longer on each clearance that it holds or is about to get. That costs no call.
func (s *search) postpone(m *mover) {
	for axis := range clearance.AllAxes {
		out, back := m.pending(axis)
		if back == nil || back.at > m.target.End {
			continue
		}
		if out == nil {
			out = &step{Clearance: m.told(axis), Reason: back.Reason, spoken: true}
		}
		if out.Kind != "" {
			s.offer(s.hold(m, out, back.at.Add(20), s.lessens), 0)
		}
	}
}

// follow offers the clearances that stand for one of the resolver's manoeuvres.
func (s *search) follow(m *mover, w intent.Words) {
	switch w.Kind {
	case turn.Name:
		s.reason.U = w.U
		side := unit.Degrees(-math.Copysign(1, w.U))
		if s.direct(m, side); !s.solved() {
			s.heading(m, side, w.Offset)
		}
		s.reason.U = 0
	case level.Name:
		s.level(m, w.Level)
	case speed.Name:
		s.speed(m, w.Mach)
	}
}

// anything offers the movers any clearance of the kinds that may be used. As with real
// controllers, a direct or a level comes first, then a heading, and last a speed.
func (s *search) anything(movers []*mover) {
	turns := slices.Contains(s.Kinds, turn.Name)
	for _, m := range movers {
		if turns {
			s.direct(m, 0)
		}
	}
	for _, m := range movers {
		t := s.Window.Predicted(m.f).Track
		there := unit.Feet(math.Round(float64(t.AltAt(min(max(m.target.Start, t.Start()), t.End()))/clearance.LevelStep))) * clearance.LevelStep
		for steps := unit.Feet(-4); steps <= 4 && slices.Contains(s.Kinds, level.Name); steps++ {
			s.level(m, there+steps*clearance.LevelStep)
		}
	}
	for i, wanted := 0, turns && !s.solved(); i < len(movers) && wanted; i++ {
		s.heading(movers[i], -1, 0)
		s.heading(movers[i], 1, 0)
	}
	for i, wanted := 0, slices.Contains(s.Kinds, speed.Name) && !s.solved(); i < len(movers) && wanted; i++ {
		s.speed(movers[i], -0.01)
		s.speed(movers[i], 0.01)
	}
}

// approach returns a mover's state when it could first turn, the way from there to where it passes
// the other aircraft, and when that is.
func (s *search) approach(m *mover) (state clearance.State, way sphere.Vec, passes unit.Time) {
	const halfOfLongCrossing, leastAhead unit.Seconds = 90, 120
	state = m.stateAt(max(s.soonest(clearance.Clearance{Kind: clearance.Heading}), m.origin))
	passes = min(m.target.Closest, m.target.Start.Add(halfOfLongCrossing))
	return state, m.stateAt(max(passes, m.origin.Add(leastAhead))).Pos.Sub(state.Pos), passes
}

// A turn is of widestTurn at most, or of avoidingTurn where the margin is lost anyway.
const widestTurn, avoidingTurn unit.Degrees = 30, 45

// heading offers the least heading that takes a mover about so far, or further, to one side. side is +1 for the right.
func (s *search) heading(m *mover, side unit.Degrees, offset unit.NM) {
	state, way, passes := s.approach(m)
	// Headings are counted from the one that leads to the conflict, with the wind's drift allowed for.
	t, now := m.path.Track, m.HeadingOf(state)
	aim := clearance.Bearing(state.Pos, way) + clearance.TurnBetween(clearance.Bearing(state.Pos, t.Chord(t.Leg(state.Time))), now)
	most := widestTurn
	if s.scanner.Tier >= s.Window.LegalTier() {
		most = avoidingTurn
	}
	least := unit.Degrees(math.Atan2(float64(offset), way.Norm())*180/math.Pi) - clearance.HeadingStep
	for by := min(max(least, clearance.HeadingStep), widestTurn/2); by <= most; by += clearance.HeadingStep {
		said := clearance.HeadingNear(aim + side*by)
		if abs(clearance.TurnBetween(now, unit.Degrees(said.Value))) > most {
			continue
		}
		if out := s.stepFor(m, said, 0); out != nil && s.offer(s.hold(m, out, passes, s.lessens), 0) {
			return
		}
	}
}

// direct offers the nearest points of the plan that take a mover to one side, or to either if side is 0.
// A direct needs no return.
func (s *search) direct(m *mover, side unit.Degrees) {
	const points, least = 4, 3
	state, way, _ := s.approach(m)
	next, aim := m.NextPoint(state), clearance.Bearing(state.Pos, way)
	for point := next; point < next+points; point++ {
		pos, ok := m.Place(point)
		if by := clearance.TurnBetween(aim, clearance.Bearing(state.Pos, pos.Sub(state.Pos))); !ok || side*by < 0 || abs(by) < least || abs(by) > widestTurn {
			continue
		}
		out := s.stepFor(m, clearance.Clearance{Kind: clearance.Direct, Value: float64(point)}, 0)
		if out != nil && s.offer(s.try(m, m.with(clearance.Lateral, out), s.lessens).option, 0) {
			return
		}
	}
}

// Stopping a climb or a descent is better than leaving a level, and a level of the aircraft's own
// direction better than a nearer one of the opposite. These penalties are in NM, and are judgements.
const forLeavingLevel, forWrongDirection = 1, 1.5

// inTime is how long before it takes effect a level is given, in case its call has to wait.
const inTime unit.Seconds = 75

// level offers a flight level. It is given as late as is safe, so that a later window may find it needless.
func (s *search) level(m *mover, level unit.Feet) {
	said := clearance.Clearance{Kind: clearance.Level, Value: float64(level)}
	t, soonest := s.Window.Predicted(m.f).Track, max(s.soonest(said), m.origin)
	if level < s.config.Legal.Floor || soonest >= t.End() || s.reverses(m.f, level, soonest) {
		return // under the floor, the other traffic would go unchecked
	}
	const usualRate = 1000.0 / 60 // feet a second
	start, penalty := min(max(m.target.Start, soonest), t.End()), 0.0
	needed, stops := leaves(t, level, soonest, start)
	if !stops {
		height := abs(level - t.AltAt(start))
		needed, penalty = start.Add(-unit.Seconds(height/usualRate)), forLeavingLevel
		if int(math.Round(float64(height/clearance.LevelStep)))%2 != 0 {
			penalty += forWrongDirection
		}
	}
	times := []unit.Time{soonest}
	if late := needed.Add(-inTime); late > soonest && !s.reverses(m.f, level, late) {
		times = []unit.Time{late, soonest}
	}
	for _, at := range times {
		if out := s.stepFor(m, said, at); out != nil && s.offer(s.hold(m, out, m.target.End.Add(-15), s.lessens), penalty) {
			return
		}
	}
}

// leaves tells when, in a period, a track first climbs or descends away from a level or through it.
func leaves(t track.Track, level unit.Feet, from, to unit.Time) (at unit.Time, ok bool) {
	for leg := t.Leg(from); leg < len(t)-1 && t[leg].Time < to; leg++ {
		if sense := t.Sense(leg); sense != 0 && sense*(level-t[leg].Alt) > -surveillance.AltStep && sense*(t[leg+1].Alt-level) > 0 {
			return t.Passes(leg, level), t.Passes(leg, level) >= from
		}
	}
	return 0, false
}

// reverses reports whether an aircraft that starts for a level at an instant may have to turn a climb
// into a descent, or a descent into a climb.
func (c *Controller) reverses(f int, level unit.Feet, at unit.Time) bool {
	t := c.Window.Predicted(f).Track
	at = min(at.Add(c.config.Errors.Response/2+10), t.End())
	leg := t.Leg(at)
	low, high := t.Band(leg, at)
	return t.Sense(leg) > 0 && level < high || t.Sense(leg) < 0 && level > low
}

// speed offers the least change of speed that is at least so large. It works too slowly to be a half-measure.
func (s *search) speed(m *mover, by unit.Mach) {
	const most = 0.05
	state := m.stateAt(max(s.soonest(clearance.Clearance{Kind: clearance.Speed}), m.origin))
	for ; by != 0 && abs(by) <= most; by += unit.Mach(math.Copysign(0.01, float64(by))) {
		if out := s.stepFor(m, m.SpeedNear(state, by), 0); out != nil && s.offer(s.hold(m, out, m.target.Closest, false), 0) {
			return
		}
	}
}
