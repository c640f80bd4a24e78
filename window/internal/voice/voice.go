// Package voice is the controller who speaks. In each window it checks the radar against what it has
// said, puts the resolver's answers into clearances, and asks for their turn on the frequency.
// It learns of the real aircraft only from the radar.
package voice

import (
	"slices"

	"atmsim/traffic"
	"atmsim/traffic/airspace"
	"atmsim/traffic/unit"
	"atmsim/window/internal/clearance"
	"atmsim/window/internal/planner"
	"atmsim/window/internal/position"
	"atmsim/window/internal/prediction"
	"atmsim/window/internal/separation"
	"atmsim/window/internal/surveillance"
)

// Pilots are the far end of the radio.
type Pilots interface {
	// Takes tells how long a flight's next clearance lasts with its readback.
	Takes(f int) unit.Seconds
	// Hear reports false if the flight is no longer there.
	Hear(clearance.Spoken) bool
	// SpeedHeld is the speed that the radar reads from an aircraft on a speed clearance, or 0.
	SpeedHeld(f int, at unit.Time) float64
}

// Setup is what a controller works with.
type Setup struct {
	Window  *prediction.Window
	Radar   *surveillance.Radar
	Radio   *position.Radio
	Centre  *position.Centre
	Pilots  Pilots
	Flights []traffic.Flight
	// Nominal gives a flight's plan and aircraft.
	Nominal func(f int) *clearance.Flight

	// Planners find who moves, to which side and how far. There is one for each worker.
	Planners []*planner.Planner
	// Kinds names the kinds of manoeuvre that may be used.
	Kinds  []string
	Closed []airspace.Closure
	// Taken names the positions and sectors that an outside controller works, and Silent gives it all of them.
	// Taken may change at any time.
	Taken  []string
	Silent bool
}

// Controller stands for the controllers of all positions, and those outside the sectors.
type Controller struct {
	Setup
	config  *prediction.Config
	scanner *prediction.Scanner
	strips  []*strip
	// active lists the flights that are on a clearance or have one to come, in the order of their first.
	active   []int
	clusters int
	// left holds the conflicts that were left to the outside controller, as each was last seen.
	left map[separation.Pair][]separation.Conflict
	// overdue holds, by pair, the steps whose calls were seen to be still waiting at a later window.
	overdue map[separation.Pair][]*step
	// asked says that the present window's calls are in line.
	asked bool

	buffers
}

// New returns a controller who has said nothing yet.
func New(s Setup) *Controller {
	return &Controller{
		Setup: s, config: s.Window.Config(), scanner: s.Window.NewScanner(), strips: make([]*strip, len(s.Flights)),
		left: map[separation.Pair][]separation.Conflict{}, overdue: map[separation.Pair][]*step{},
	}
}

// Overtaken reports whether a clearance for a conflict waited so long for its turn that it had to be given up.
func (c *Controller) Overtaken(x separation.Conflict) bool {
	return slices.ContainsFunc(c.overdue[x.Pair], func(st *step) bool { return !st.spoken && abs(st.by.Sub(x.Start)) < 2*unit.Minute })
}

func (c *Controller) now() unit.Time { return c.Window.Period().Start }

// soonest is when an aircraft starts to follow a clearance that is decided now, if its call need not wait.
func (c *Controller) soonest(said clearance.Clearance) unit.Time {
	return c.now().Add(max(c.config.Lead, clearance.Exchange+said.Response()))
}

// Review follows each move of the window. It brings what is expected of each cleared aircraft up to
// date with the calls and the radar, and lets aircraft off what is no longer needed.
func (c *Controller) Review() {
	c.asked = false
	c.Radio.RunUntil(c.now())
	c.active = slices.DeleteFunc(c.active, func(f int) bool {
		s := c.strips[f]
		if !c.Window.Shows(f) {
			s.drop(func(*step) bool { return true })
			c.strips[f] = nil
			return true
		}
		c.observe(s)
		c.takeOver(s)
		// A strip that has just changed is looked at once more, when the aircraft has settled.
		if s.active = s.outdated || len(s.steps) > 0 || len(s.unconfirmed) > 0 || s.holds(); s.outdated || !s.active {
			c.expect(s)
		}
		return !s.active
	})
	for _, f := range c.active {
		if c.mine(f) {
			c.release(c.strips[f])
		}
	}
}

// Until runs the frequencies up to an instant, which is the next window's at the latest.
func (c *Controller) Until(at unit.Time) {
	if !c.asked {
		c.asked = true
		for _, f := range c.active {
			for _, st := range c.strips[f].steps {
				if !st.spoken && st.call == nil && st.due() < c.now().Add(c.config.Step) {
					c.ask(c.strips[f], st)
				}
			}
		}
	}
	c.Radio.RunUntil(at)
}

// Close runs the frequencies to the end of the day, and frees the strips.
func (c *Controller) Close() {
	c.Until(forever)
	c.strips, c.active = nil, nil
}

// ask puts a step's call in line.
func (c *Controller) ask(s *strip, st *step) {
	if before := s.stateBefore(st); st.Clearance == (clearance.Clearance{Kind: clearance.Resume, Resumes: clearance.Lateral}) {
		st.Clearance = s.WayBack(clearance.Lateral, before)
	}
	st.call = &position.Call{Task: position.Resolution, Flight: s.f, From: max(st.due(), c.Radio.Now()), By: st.by, Takes: c.Pilots.Takes(s.f)}
	if st.back {
		st.call.Task = position.Return
	}
	st.call.Made = func(at int, during unit.Interval) { c.speak(s, st, at, during) }
	if !st.outsiders {
		st.call.Lapsed = func() bool {
			lapsed := !c.mine(s.f)
			if lapsed {
				st.call = nil
			}
			return lapsed
		}
	}
	c.Radio.Ask(st.call)
}

// speak says a step's clearance, from a position.
func (c *Controller) speak(s *strip, st *step, at int, during unit.Interval) {
	flight := &c.Flights[s.f]
	name := flight.Callsign
	if name == "" {
		name = flight.ID
	}
	said := clearance.Spoken{
		Clearance: st.Clearance, Reason: st.Reason, Flight: s.f, Position: at, During: during, Waited: during.Start.Sub(st.call.From),
		Text: name + ", " + s.Phrase(st.Clearance, s.stateBefore(st)),
	}
	if !st.back {
		said.Coordinated = c.Radio.Coordinate(s.f, s.heldUntil(st))
		if !st.repeats {
			c.Radio.Solved(s.f)
		}
	}
	st.spoken, st.at, st.call, s.outdated = true, during.End.Add(st.Response()), nil, true
	c.Pilots.Hear(said)
}
