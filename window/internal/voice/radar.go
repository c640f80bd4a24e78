package voice

import (
	"slices"

	"atmsim/internal/sphere"
	"atmsim/traffic/unit"
	"atmsim/window/internal/clearance"
	"atmsim/window/internal/separation"
	"atmsim/window/internal/surveillance"
	"atmsim/window/internal/track"
)

// This file checks the radar against the strips.

// unconfirmed is a spoken step that the radar has not yet shown to be flown.
type unconfirmed struct {
	*step
	// told and without are the paths with the step and without it, and from is the altitude before it.
	told, without clearance.Path
	from          unit.Feet
}

// observe moves an active strip's start to the present instant. It leaves the strip outdated if the
// window's cleared route will no longer do.
func (c *Controller) observe(s *strip) {
	for _, st := range s.steps {
		if st.call != nil && !st.back && st.Other != clearance.Nobody && st.call.From.Add(clearance.Exchange) < c.now() {
			pair := separation.PairOf(s.f, st.Other)
			c.overdue[pair] = append(c.overdue[pair], st)
		}
		if !st.spoken && st.due() < c.now().Add(c.config.Step) { // its path is timed afresh, and its call may be late
			st.at, s.outdated = max(st.at, c.now().Add(clearance.Exchange+st.Response())), true
		}
	}
	changed := s.outdated
	if changed {
		s.rework()
	}
	for _, st := range s.steps {
		if st.spoken && !st.watched && c.config.Errors.Missed > 0 {
			s.watch(st)
		}
	}
	c.locate(s)
	followed := s.start.Followed
	for i, st := range s.steps[:followed] {
		if !st.spoken { // the aircraft is ahead of its expected time
			followed = i
			break
		}
	}
	s.steps, s.outdated = s.steps[followed:], changed || s.start.Followed > 0
	s.unconfirmed = slices.DeleteFunc(s.unconfirmed, func(d unconfirmed) bool {
		missed, settled := c.judge(s, &d)
		if missed {
			c.repeat(s, &d)
			s.outdated = true
		}
		return settled
	})
}

// latest returns a flight's last few reports. They are valid until the next call.
func (c *Controller) latest(f int) []surveillance.Report {
	recent := unit.Seconds(30)
	if c.config.Errors.Radar == 0 { // an exact radar reports at each window, and once is enough
		recent = 1
	}
	c.reports = c.Radar.AppendReports(c.reports[:0], f, c.now().Add(-recent), c.now())
	return c.reports
}

// locate moves a strip's start to where the aircraft is taken to be now, or will be when it appears.
func (c *Controller) locate(s *strip) {
	e := c.Window.Estimate(s.f)
	e.On += s.shift
	s.origin, s.pace = max(c.now(), e.At), e.Pace
	s.on = e.On + (s.origin-e.At)*unit.Time(e.Pace)
	s.start = s.path.At(s.on)
	s.start.Time = s.origin
	if reports := c.latest(s.f); len(reports) > 0 {
		last, t := reports[len(reports)-1], s.path.Track
		on := min(max(e.On+(last.Time-e.At)*unit.Time(e.Pace), t.Start()), t.End())
		if above := last.Alt - t.AltAt(on); abs(above) >= surveillance.AltStep {
			s.start.Alt += above
		}
		if s.start.Deviates(clearance.Lateral) {
			s.start.Pos = track.OnSurface(s.start.Pos.Add(aside(t, on, reports)))
		}
	}
}

func abs[T ~float64](x T) T { return max(x, -x) }

// aside is the mean step from a track to some reports, across the track. The last report is abeam a time on it.
func aside(t track.Track, on unit.Time, reports []surveillance.Report) (mean sphere.Vec) {
	for _, r := range reports {
		leg := t.Leg(t.Abeam(r.Pos, on+r.Time-reports[len(reports)-1].Time, unit.Minute))
		left := t[leg].Pos.Cross(t[leg+1].Pos).Unit()
		mean = mean.Step(left, left.Dot(r.Pos)/float64(len(reports)))
	}
	return mean
}

// watch starts to watch a step that has been spoken, in place of any earlier one that it overrides.
func (s *strip) watch(st *step) {
	st.watched = true
	s.unconfirmed = slices.DeleteFunc(s.unconfirmed, func(d unconfirmed) bool { return st.Governs(d.Axis()) })
	spoken := slices.DeleteFunc(slices.Clone(s.steps), func(o *step) bool { return !o.spoken })
	d := unconfirmed{step: st, from: s.stateBefore(st).Alt}
	s.fly(&d.told, spoken, forever)
	s.fly(&d.without, slices.DeleteFunc(spoken, func(o *step) bool { return o == st }), forever)
	s.unconfirmed = append(s.unconfirmed, d)
}

// abeam returns the state on a path that is abeam a report.
func abeam(p *clearance.Path, r surveillance.Report) clearance.State {
	return p.At(p.Track.Abeam(r.Pos, r.Time, 10*unit.Minute))
}

// judge tells whether the radar shows that a step was missed, and whether it shows one thing or the other.
func (c *Controller) judge(s *strip, d *unconfirmed) (missed, settled bool) {
	const grace unit.Seconds = 15 // for a manoeuvre to show, after the slowest response
	reports := c.latest(s.f)
	if len(reports) == 0 || c.now() < d.at.Add(c.config.Errors.Response/2+grace) {
		return false, false
	}
	last := reports[len(reports)-1]
	told, without := abeam(&d.told, last), abeam(&d.without, last)
	// sides has the radar decide once the aircraft is far from one path, and much nearer to the other.
	sides := func(fromTold, fromWithout, far float64) (missed, settled bool) {
		missed = fromTold > far && fromWithout < fromTold/2
		return missed, missed || fromWithout > far && fromTold < fromWithout/2
	}
	settled = true
	for axis := range clearance.AllAxes {
		if !d.Governs(axis) || missed {
			continue
		}
		known := true
		switch axis {
		case clearance.Lateral:
			missed, known = sides(told.Pos.Sub(last.Pos).Norm(), without.Pos.Sub(last.Pos).Norm(), 0.4+3*float64(c.config.Errors.Radar))
		case clearance.Vertical:
			const tolerance unit.Feet = 200
			missed, known = sides(float64(abs(told.Alt-last.Alt)), float64(abs(without.Alt-last.Alt)), float64(1.5*tolerance))
			level := unit.Feet(d.Value)
			if past := last.Alt - level; d.Kind == clearance.Level && abs(past) > tolerance && (past*(level-d.from) > 0 || level == d.from) {
				missed, known = true, true
			}
		default:
			missed = c.Pilots.SpeedHeld(s.f, c.now()) != d.Value
		}
		settled = settled && known
	}
	return missed, settled || missed
}

// repeat expects the aircraft to go on as if a step had not been spoken, and says that again. If
// this no longer solves its conflict, the window then shows the conflict.
func (c *Controller) repeat(s *strip, d *unconfirmed) {
	reports := c.latest(s.f)
	last := reports[len(reports)-1]
	on := abeam(&d.without, last).Time
	without := d.without.At(on + s.origin - last.Time)
	for axis := range clearance.AllAxes {
		if d.Governs(axis) {
			s.start.Adopt(axis, without)
		}
	}
	if d.Governs(clearance.Lateral) {
		if s.start.Pos, s.start.Progress = without.Pos, without.Progress; without.Deviates(clearance.Lateral) {
			s.start.Pos = track.OnSurface(without.Pos.Add(aside(d.without.Track, on, reports)))
		}
	}
	out, back := s.pending(d.Axis())
	if d.outsiders || d.back || out != nil || s.Check(d.Clearance, s.start) != nil {
		return // takeOver adds a return that is lacking
	}
	again := &step{Clearance: d.Clearance, Reason: d.Reason, at: c.soonest(d.Clearance), by: c.now(), repeats: true}
	if back != nil && back.at < again.at.Add(shortestHold) {
		s.drop(func(st *step) bool { return st == back })
		s.steps = append(s.steps, again.returnAt(again.at.Add(shortestHold)))
	}
	s.steps = append(s.steps, again)
}
