package voice

import (
	"cmp"
	"math"
	"slices"

	"atmsim/traffic/unit"
	"atmsim/window/internal/clearance"
	"atmsim/window/internal/position"
)

// strip is what the controller keeps of one flight, as on a paper strip: what it has been told,
// and what it is still to be told.
type strip struct {
	*clearance.Flight
	f int
	// start is the state that the aircraft is taken to have at the real instant origin. pace is how
	// fast it runs through its plan.
	start  clearance.State
	origin unit.Time
	pace   float64
	// path is what it is expected to fly through the steps. At origin, it is at the time on of that.
	// The path's clock is ahead of that of the window's cleared route by shift.
	path      clearance.Path
	on, shift unit.Time
	// steps are the clearances that the aircraft had not begun to follow at start, in order of time.
	steps       []*step
	unconfirmed []unconfirmed
	// outdated says that a step has been spoken, or has changed, since path was worked out.
	outdated bool
	active   bool
	// lent says that an outside controller has given a clearance that still holds.
	lent bool
}

// step is a clearance in a strip.
type step struct {
	clearance.Clearance
	clearance.Reason
	// at is the real instant at which the aircraft is expected to start following it, and by
	// that of the conflict which it is for.
	at, by unit.Time
	// back marks the return from an earlier step, repeats one that was missed before, and
	// outsiders one from an outside controller.
	back, repeats, outsiders bool
	// call is not nil while it waits for its turn.
	call            *position.Call
	spoken, watched bool
}

// due is when the step's call should begin.
func (st *step) due() unit.Time { return st.at.Add(-clearance.Exchange - st.Response()) }

var forever = unit.Time(math.Inf(1))

// stripOf returns a flight's strip. If the window shows the flight, the strip starts at the window's present instant.
func (c *Controller) stripOf(f int) *strip {
	s := c.strips[f]
	if s == nil {
		s = &strip{Flight: c.Nominal(f), f: f, pace: 1, origin: c.Radar.Life(f, max(c.now(), c.Radio.Now())).Start}
		s.path, c.strips[f] = s.AsPlanned(), s
		s.start, s.on = s.path.At(s.Plan.Start()), s.Plan.Start()
	}
	if !s.active && c.Window.Shows(f) {
		c.locate(s)
	}
	return s
}

// routeTime converts a real instant to the clock of a path that is flown from start.
func (s *strip) routeTime(at unit.Time) unit.Time {
	return s.start.Time + (at-s.origin)*unit.Time(s.pace)
}

// fly works out, into p, the path through some steps.
func (s *strip) fly(p *clearance.Path, steps []*step, until unit.Time) {
	var room [8]clearance.Timed
	script := room[:0]
	for _, st := range steps {
		script = append(script, clearance.Timed{Clearance: st.Clearance, At: s.routeTime(st.at)})
	}
	s.Fly(p, s.start, script, until)
}

func byTime(a, b *step) int { return cmp.Compare(a.at, b.at) }

// rework works out the strip's own path anew.
func (s *strip) rework() {
	slices.SortStableFunc(s.steps, byTime)
	s.path, s.outdated = clearance.Path{}, false
	s.on, s.shift = s.start.Time, s.shift+s.start.Time-s.on
	s.fly(&s.path, s.steps, forever)
}

// expect has the window predict a flight by its strip.
func (c *Controller) expect(s *strip) {
	s.rework()
	s.shift = 0
	c.Window.Replace(s.f, s.path.Track)
}

// adopt gives a strip other steps, and takes back the calls of those that are not among them.
func (c *Controller) adopt(s *strip, steps []*step) {
	s.drop(func(st *step) bool { return !slices.Contains(steps, st) })
	if s.steps = steps; !s.active {
		s.active, c.active = true, append(c.active, s.f)
	}
	if s.outdated = true; c.Window.Shows(s.f) {
		c.expect(s)
	}
}

// drop takes some unspoken steps off the strip.
func (s *strip) drop(unwanted func(*step) bool) {
	s.steps = slices.DeleteFunc(slices.Clone(s.steps), func(st *step) bool {
		drops := !st.spoken && unwanted(st)
		if s.outdated = s.outdated || drops; drops && st.call != nil {
			st.call.Cancel()
		}
		return drops
	})
}

// with returns the steps with those that are unspoken on an axis replaced.
func (s *strip) with(axis clearance.Axis, added ...*step) []*step {
	steps := slices.DeleteFunc(slices.Clone(s.steps), func(st *step) bool { return !st.spoken && st.Axis() == axis })
	steps = append(steps, added...)
	slices.SortStableFunc(steps, byTime)
	return steps
}

// pending returns the unspoken steps on an axis: the one that leaves the plan, and the return. Either may be nil.
func (s *strip) pending(axis clearance.Axis) (out, back *step) {
	for _, st := range s.steps {
		switch {
		case st.spoken || st.Axis() != axis:
		case st.back:
			back = st
		default:
			out = st
		}
	}
	return out, back
}

// told returns the clearance that the aircraft holds on an axis once it follows all that has been spoken, or the zero one.
func (s *strip) told(axis clearance.Axis) clearance.Clearance {
	held := s.start.Held(axis)
	for _, st := range s.steps {
		if st.spoken && st.Governs(axis) {
			if held = st.Clearance; held.Returns() {
				held = clearance.Clearance{}
			}
		}
	}
	return held
}

// holds reports whether the aircraft is on any clearance that only another will end.
func (s *strip) holds() bool {
	return s.start.Holds(clearance.Lateral) || s.start.Holds(clearance.Vertical) || s.start.Holds(clearance.Longitudinal)
}

// stateAt is what is expected of the aircraft at a real instant.
func (s *strip) stateAt(at unit.Time) clearance.State {
	return s.path.At(s.on + s.routeTime(at) - s.start.Time)
}

// stateBefore is what is expected of the aircraft just before it follows a step.
func (s *strip) stateBefore(st *step) clearance.State {
	const just = 3 // seconds: over a path's shortest leg
	if st.at-just <= s.origin {
		return s.start
	}
	return s.stateAt(st.at - just)
}

// heldUntil tells until when a step keeps the aircraft from flying as the next position expects.
func (s *strip) heldUntil(st *step) unit.Time {
	if _, back := s.pending(st.Axis()); back != nil {
		return back.at
	}
	if st.Kind == clearance.Direct {
		return s.origin + s.path.Settles(clearance.Lateral) - s.on
	}
	return forever
}
