package voice

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"atmsim/traffic/unit"
	"atmsim/window/internal/clearance"
	"atmsim/window/internal/position"
	"atmsim/window/internal/separation"
	"atmsim/window/internal/track"
)

// This file shares the traffic with an outside controller.

func (c *Controller) taken(at, sector int) bool {
	return at != position.Outside && (slices.Contains(c.Taken, c.Centre.Positions[at]) || slices.Contains(c.Taken, c.Centre.Sectors[sector]))
}

// Outsiders reports whether an outside controller may clear an aircraft now.
func (c *Controller) Outsiders(f int) bool { return len(c.Taken) == 0 || c.taken(c.Radio.With(f)) }

// mine reports whether the built-in controller may.
func (c *Controller) mine(f int) bool {
	if len(c.Taken) > 0 {
		return !c.Silent && !c.taken(c.Radio.With(f))
	}
	return !c.Silent && (c.strips[f] == nil || !c.strips[f].lent)
}

// leave reports whether a conflict is the outside controller's to solve, and notes it if so. That has both
// aircraft, or will have had one of them for long enough when the conflict starts.
func (c *Controller) leave(x separation.Conflict) bool {
	const enough = 2 * unit.Minute
	has := func(f int) bool {
		return c.taken(c.Radio.WithAt(f, x.Start)) && c.taken(c.Radio.WithAt(f, max(x.Start.Add(-enough), c.now())))
	}
	left := !c.mine(x.A) && !c.mine(x.B) || len(c.Taken) > 0 && (has(x.A) || has(x.B))
	if left {
		c.left[x.Pair] = append(slices.DeleteFunc(c.left[x.Pair], func(seen separation.Conflict) bool { return same(seen, x) }), x)
	}
	return left
}

// LeftOutside reports whether a conflict was left to the outside controller.
func (c *Controller) LeftOutside(x separation.Conflict) bool {
	return slices.ContainsFunc(c.left[x.Pair], func(seen separation.Conflict) bool { return same(seen, x) })
}

// takeOver sees to it that each clearance which an aircraft of the built-in controller holds has a
// return, and that nothing is planned for the outside controller's aircraft.
func (c *Controller) takeOver(s *strip) {
	s.lent = s.lent && (s.holds() || slices.ContainsFunc(s.steps, func(st *step) bool { return st.outsiders }))
	if !c.mine(s.f) {
		s.drop(func(st *step) bool { return !st.outsiders })
		return
	}
	for axis := range clearance.AllAxes {
		if out, back := s.pending(axis); out == nil && back == nil && s.told(axis).Kind != "" {
			held := step{Clearance: s.told(axis), Reason: clearance.Reason{DecidedAt: c.now(), Other: clearance.Nobody}}
			s.steps, s.outdated = append(s.steps, held.returnAt(c.soonest(held.Clearance).Add(track.MinLeg))), true
		}
	}
}

// Clear puts an outside controller's clearance in line, or says why it cannot be flown.
// A direct to point 0 leads to the first point that the aircraft can join gently.
func (c *Controller) Clear(f int, said clearance.Clearance) error {
	now := c.Radio.Now()
	switch life := c.Radar.Life(f, now); {
	case life.Start > now:
		return errors.New("the flight has not appeared yet")
	case life.End <= now:
		return errors.New("the flight has ended")
	case !c.Outsiders(f):
		with := "outside the sectors"
		if at, _ := c.Radio.With(f); at != position.Outside {
			with = "with " + c.Centre.Positions[at]
		}
		return fmt.Errorf("the aircraft is %s, and not on your frequency", with)
	}
	s := c.stripOf(f)
	st := &step{
		Clearance: said, Reason: clearance.Reason{DecidedAt: now, Other: clearance.Nobody},
		at: now.Add(clearance.Exchange + said.Response()), by: now, outsiders: true,
	}
	waiting := 0
	for _, earlier := range s.steps {
		if earlier.outsiders && !earlier.spoken {
			waiting++
		}
	}
	if waiting >= mostWaiting {
		return fmt.Errorf("%d clearances to this aircraft still wait to be spoken", waiting)
	}
	state := s.stateAt(st.at)
	if said == (clearance.Clearance{Kind: clearance.Direct}) {
		st.Clearance = s.WayBack(clearance.Lateral, state)
	}
	if err := s.Check(st.Clearance, state); err != nil {
		return err
	}
	if state.Time.Add(shortestHold/2) >= s.path.Track.End() {
		return errors.New("the flight ends before it could follow a clearance")
	}
	st.back = st.Kind == clearance.Resume || st.Kind == clearance.Direct && s.told(clearance.Lateral).Kind != ""
	s.lent = true
	c.adopt(s, append(slices.DeleteFunc(slices.Clone(s.steps), func(o *step) bool { return !o.spoken && !o.outsiders }), st))
	c.ask(s, st)
	return nil
}

// mostWaiting bounds an outside controller's unspoken clearances to one aircraft: two for each axis.
const mostWaiting = 6

// Told returns the heading, level and speed that an aircraft has been cleared to hold, each 0 if
// none, and the number of the next point of its plan.
func (c *Controller) Told(f int) (held [clearance.AllAxes]float64, nextPoint int) {
	now, s := c.Radio.Now(), c.strips[f]
	if s == nil || !s.active {
		return held, c.nextPoint(f)
	}
	for axis := range clearance.AllAxes {
		held[axis] = s.told(axis).Value
	}
	if s.told(clearance.Lateral).Kind != "" {
		held[clearance.Lateral] = cmp.Or(held[clearance.Lateral], 360)
	}
	return held, s.NextPoint(s.stateAt(now))
}

// nextPoint is Told's for an aircraft that is on its plan.
func (c *Controller) nextPoint(f int) int {
	t, now := c.Window.Cleared(f).Track, c.Radio.Now()
	on := t.Start() + now - c.Radar.Life(f, now).Start
	if c.Window.Shows(f) {
		e := c.Window.Estimate(f)
		on = e.On + (now-e.At)*unit.Time(e.Pace)
	}
	for _, n := range t[t.Leg(on)+1:] {
		if n.Point != track.None {
			return int(n.Point) + 1
		}
	}
	return len(c.Flights[f].Points)
}

// Predicted returns the losses of the legal minima that the window predicts, and that are not over at an instant.
func (c *Controller) Predicted(now unit.Time) (losses []separation.Conflict) {
	var pairs []separation.Pair
	for _, x := range c.Window.Conflicts() {
		pairs = append(pairs, x.Pair)
	}
	slices.SortFunc(pairs, separation.Pair.Compare)
	c.scanner.Tier = c.Window.Tiers() - 1
	for _, p := range slices.Compact(pairs) {
		losses = c.scanner.AppendBetween(losses, p.A, c.Window.Predicted(p.A), p.B, c.Window.Predicted(p.B))
	}
	separation.Sort(losses)
	return slices.DeleteFunc(losses, func(x separation.Conflict) bool { return x.End <= now })
}
