// Package level is the level change: an aircraft goes to another whole flight
// level, holds it, and comes back to its plan. Stopping a climb or a descent for
// a while, and starting one early, are the same thing on a sloping plan.
package level

import (
	"math"

	"atmsim/traffic/aircraft"
	"atmsim/traffic/unit"
	"atmsim/window/internal/manoeuvre"
	"atmsim/window/internal/track"
)

// Name is how settings and results call this kind of manoeuvre.
const Name = "level"

const (
	// spacing is that of flight levels, and highestRVSM the level over which they are twice as far apart.
	spacing     unit.Feet = 1000
	highestRVSM           = 410 * unit.FL
	// farthest is the most that an aircraft is ever off its planned altitude.
	farthest unit.Feet = 4000

	// Rates are assumptions within what airliners fly. A climb is slower where the
	// type's thrust says so. Lower rates only make a change start sooner.
	fastestClimb unit.FeetPerMinute = 2000
	descentRate  unit.FeetPerMinute = 1500
	// steepDescent catches up with a plan that has gone on down.
	steepDescent unit.FeetPerMinute = 2800
	// slowestReturn is the least rate back up to a planned altitude. The plan shows
	// that the aircraft can be there, whatever the model makes of its mass.
	slowestReturn unit.FeetPerMinute = 400

	// Penalties are judgements. The first prefers the nearest level, for each 1,000 ft;
	// the second makes 2,000 ft the right way better than 1,000 ft the wrong way.
	perSpacing     unit.NM = 0.25
	wrongDirection unit.NM = 1.5
)

type kind struct {
	manoeuvre.Means
	candidates manoeuvre.Pool[candidate]
}

// New returns the kind.
func New(means manoeuvre.Means) manoeuvre.Kind { return &kind{Means: means} }

func (k *kind) Recycle() { k.candidates.Recycle() }

// Propose offers each level within reach of the plan. None lies under the floor,
// where the other traffic would go unchecked.
func (k *kind) Propose(dst []manoeuvre.Candidate, m *manoeuvre.Mover) []manoeuvre.Candidate {
	free, ok := m.Free()
	if !ok {
		return dst
	}
	t, at := m.Route.Track, min(max(m.Focus.Start, free.Start), free.End)
	here := t.On(t.Leg(at), at)
	planned := unit.Feet(here.PlannedAlt)
	held, holds := k.held(t, free.Start, at)
	odd := prefersOdd(t, at)
	lowest := max(planned-farthest-track.SameAlt, k.Window.Config().Legal.Floor, manoeuvre.Lowest)
	for level := unit.Feet(math.Ceil(float64(lowest/spacing))) * spacing; level <= planned+farthest+track.SameAlt; level += spacing {
		amends := holds && level == held.level
		if level > highestRVSM && (level > planned || !isOdd(level)) || !amends && near(level, here.Alt) && t.Sense(t.Leg(at)) == 0 {
			continue
		}
		c := k.candidates.Get()
		*c = candidate{kind: k, Mover: m, free: free, change: change{level: level}, profile: profile{Path: c.profile.Path}, losses: c.losses}
		c.outline.Penalty = perSpacing * unit.NM(max(level-planned, planned-level)/spacing)
		if isOdd(level) != odd {
			c.outline.Penalty += wrongDirection
		}
		if amends {
			c.outline.Amends, c.leave = true, held.at
		}
		dst = append(dst, c)
	}
	return dst
}

// holding is a level that an aircraft holds off its plan, and an instant at which it does.
type holding struct {
	level unit.Feet
	at    unit.Time
}

// held returns the last level that an earlier change holds during a period, with
// time to spare for a pilot who acts sooner than expected.
func (k *kind) held(t track.Track, from, to unit.Time) (h holding, ok bool) {
	spare := k.Window.Config().Errors.Response/2 + 2*track.MinLeg
	for leg := t.Leg(from); leg < len(t)-1 && t[leg].Time <= to; leg++ {
		a, b := &t[leg], &t[leg+1]
		level := unit.Feet(math.Round(float64(a.Alt/spacing))) * spacing
		if !near(a.Alt, level) || !near(b.Alt, level) || a.OnPlan() && b.OnPlan() {
			continue
		}
		if at := b.Time.Add(-spare); at >= from.Add(2*track.MinLeg) {
			h, ok = holding{level, at}, true
		}
	}
	return h, ok
}

func isOdd(level unit.Feet) bool { return int(math.Round(float64(level/spacing)))%2 != 0 }

// prefersOdd tells which levels belong to an aircraft's direction of flight. A plan
// that cruises on a whole level shows that for its own airspace and airway. Otherwise
// the rule of France holds: odd levels southbound, even ones northbound.
func prefersOdd(t track.Track, at unit.Time) bool {
	for leg := range len(t) - 1 {
		a, b := unit.Feet(t[leg].PlannedAlt), unit.Feet(t[leg+1].PlannedAlt)
		if near(a, b) && a <= highestRVSM && math.Abs(math.Remainder(float64(a), float64(spacing))) < float64(track.SameAlt) {
			return isOdd(a)
		}
	}
	return t.Chord(t.Leg(at)).Z < 0
}

// rates fills in how fast the aircraft gets to a level and back. It reports
// false for a level that it would have to climb to, and cannot.
func (c *change) rates(a *manoeuvre.Aircraft, t track.Track, around unit.Interval) bool {
	state := a.On(t, t.Leg(around.Start))
	// A speed over the ground may hold a wind that is not known.
	state.Mach, state.Temperature = min(state.Mach, a.CruiseMach()), 0
	climbAt := func(alt unit.Feet) unit.FeetPerMinute {
		state.Alt = alt
		if least, most := a.MachRange(state); alt > a.MaxAlt() || least > most {
			return 0
		} else if state.Mach < least || state.Mach > most {
			return min(a.ClimbRate(withMach(state, min(max(state.Mach, least), most))), fastestClimb)
		}
		return min(a.ClimbRate(state), fastestClimb)
	}
	c.descent, c.descentBack = descentRate, descentRate
	back := t.On(t.Leg(around.End), min(around.End, t.End()))
	if t.AltAt(min(around.End.Add(worthWaiting), t.End())) < back.Alt-spacing && !a.Propeller() {
		c.descentBack = steepDescent
	}
	c.climb = climbAt(c.level)
	c.climbBack = max(climbAt(max(unit.Feet(back.PlannedAlt), c.level)), slowestReturn)
	if c.climb < track.LevelRate {
		c.climb = slowestReturn
		return false
	}
	return true
}

func withMach(s aircraft.State, mach unit.Mach) aircraft.State {
	s.Mach = mach
	return s
}

// Resume leaves the level now.
func (k *kind) Resume(m *manoeuvre.Mover) *manoeuvre.Ready {
	t, at := m.Route.Track, m.Room.Start.Add(2*track.MinLeg)
	h, holds := k.held(t, m.Room.Start, at)
	if !holds || !near(t.AltAt(at), h.level) {
		return nil
	}
	c, span := change{level: h.level}, unit.Interval{Start: at, End: at}
	c.rates(k.Fleet.Of(m.Flight), t, span)
	var p profile
	if !c.lay(&p, t, span, k.Window.Config().Air) || p.Span().End > m.Until.Add(-manoeuvre.LeastArm) || !withinLimits(&p) || turnsRound(t, h.level, at) || p.reverses(t, whenOffered) {
		return nil
	}
	k.Window.SetBands(p.Track, m.Route.Uncertainty)
	return &manoeuvre.Ready{Told: c, Move: manoeuvre.Move{Span: span, Path: p.Path}}
}
