package voice

import (
	"slices"

	"atmsim/traffic/unit"
	"atmsim/window/internal/clearance"
	"atmsim/window/internal/separation"
)

// This file decides when an aircraft goes back to its plan.

// returnAt makes the step that ends this one at an instant.
func (st *step) returnAt(at unit.Time) *step {
	return &step{Clearance: clearance.Clearance{Kind: clearance.Resume, Resumes: st.Axis()}, Reason: st.Reason, at: at, by: at, back: true}
}

// hold finds for how long a mover must hold a clearance, from a first guess of its return on. The
// clearance is that of out, which is one of the strip's if it has been spoken.
func (c *Controller) hold(m *mover, out *step, back unit.Time, lessens bool) (best *option) {
	const pace unit.Seconds = 30 // by which the return is put off, at the least
	end := c.Window.Period().End
	back = max(back, c.soonest(out.Clearance))
	if !out.spoken {
		back = max(back, out.at.Add(shortestHold))
	}
	for later := pace; ; later += pace / 2 {
		back = m.sensibleReturn(out, back)
		added := []*step{out.returnAt(back)}
		if !out.spoken {
			added = append(added, out)
		}
		j := c.try(m, m.with(out.Axis(), added...), lessens)
		if j.better(best) {
			best = j.option
		}
		// Holding for longer mends no conflict that starts while the clearance is held.
		tooSoon := j.option == nil && j.caused.Start == forever && out.Kind == clearance.Level && c.path.Reverses()
		if !tooSoon && j.caused.Start == forever || j.caused.Start < back || back > end {
			return best
		}
		if out.Kind == clearance.Level && !tooSoon {
			back = max(back, back+j.caused.End-j.caused.Start-unit.Time(later))
		}
		back = back.Add(later)
	}
}

// sensibleReturn puts off the return from a level, if the plan is about to come to that level by itself.
func (s *strip) sensibleReturn(out *step, back unit.Time) unit.Time {
	// A plan that drifts between levels is waited for longer than one that climbs or descends.
	const worthWaiting, forADrift = 6 * unit.Minute, 20 * unit.Minute
	if out.Kind != clearance.Level {
		return back
	}
	plan, level := s.Plan, unit.Feet(out.Value)
	on := min(s.start.Progress+s.routeTime(back)-s.start.Time, plan.End())
	toLevel := level - plan.AltAt(on)
	for leg := plan.Leg(on); leg < len(plan)-1 && plan[leg].Time < on.Add(forADrift); leg++ {
		switch sense := plan.Sense(leg); {
		case sense != 0 && plan[leg].Time > on.Add(worthWaiting):
			return back
		case sense*toLevel > 0: // an aircraft that resumes then waits for the plan
			return back + max(plan[leg].Time+10-on, 0)
		case sense == 0 && toLevel != 0 && (plan[leg+1].Alt-level)*toLevel >= 0 && plan.Passes(leg, level) < on.Add(forADrift):
			return back + max(plan.Passes(leg, level)-on, 0)
		}
	}
	return back
}

// release takes back a strip's unspoken clearances, and brings its returns forward, where the
// danger has passed: no error could bring the aircraft inside the margin of another.
func (c *Controller) release(s *strip) {
	c.scanner.Tier = 0
	for axis := range clearance.AllAxes {
		out, back := s.pending(axis)
		next := c.now().Add(c.config.Step)
		var sooner []*step
		if held := (step{Clearance: s.told(axis)}); held.Kind != "" && back != nil {
			held.Reason = back.Reason
			sooner = []*step{held.returnAt(s.sensibleReturn(&held, c.soonest(held.Clearance)))}
		}
		switch {
		case out != nil && out.Kind == clearance.Level && !out.repeats && c.reverses(s.f, unit.Feet(out.Value), out.at.Add(-20)):
			c.adopt(s, s.with(axis, sooner...)) // the conflict shows again
		case out != nil && out.due() >= next:
		case out != nil:
			c.scanner.Tier = c.halfMargin()
			if c.clear(s, s.with(axis, sooner...), out.Other, false) {
				c.adopt(s, s.with(axis, sooner...))
			}
			c.scanner.Tier = 0
		case len(sooner) > 0 && back.at > sooner[0].at.Add(c.config.Step) && !slices.ContainsFunc(s.steps, func(st *step) bool { return st.spoken && st.Governs(axis) }):
			if c.clear(s, s.with(axis, sooner...), back.Other, true) {
				c.adopt(s, s.with(axis, sooner...))
			}
		}
	}
}

// clear reports whether steps keep an aircraft from all conflicts that it does not have anyway. The
// flight that it was moved for is tried first, as that most often rules them out.
func (c *Controller) clear(s *strip, steps []*step, other int, wary bool) bool {
	route, ok := c.route(s, steps)
	c.scanner.Wary, c.scanner.Everywhere = wary, true
	defer func() { c.scanner.Wary, c.scanner.Everywhere = false, false }()
	if !ok || other != clearance.Nobody && c.Window.Shows(other) && len(c.scanner.AppendBetween(c.found[:0], s.f, &route, other, c.Window.Predicted(other))) > 0 {
		return false
	}
	after := slices.Clone(c.conflictsOn(s.f, &route))
	if len(after) == 0 {
		return true
	}
	before := c.conflictsOn(s.f, c.Window.Predicted(s.f))
	return !slices.ContainsFunc(after, func(x separation.Conflict) bool {
		return !slices.ContainsFunc(before, func(old separation.Conflict) bool { return same(x, old) })
	})
}
