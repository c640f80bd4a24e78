package surveillance

import (
	"atmsim/internal/sphere"
	"atmsim/traffic/unit"
	"atmsim/window/internal/track"
)

// Tracked returns what a controller's screen shows of a flight that is aloft: where it is, its
// velocity and its vertical speed. From noisy reports, these come from a straight line through
// those of the last minute, so they lag in a turn.
func (r *Radar) Tracked(f int, now unit.Time) (seen Report, velocity sphere.Vec, climb unit.FeetPerMinute) {
	const fewest = 4 // reports; before those, the flight is shown as it was handed over
	var room [10]Report
	reports := room[:0]
	if r.rms > 0 {
		reports = r.AppendReports(reports, f, now.Add(-8*Sweep), now)
	}
	n := len(reports)
	if n < fewest {
		t := r.aircraft.Track(f)
		leg := t.Leg(now)
		seen.Pos, seen.Alt = t.State(leg, now)
		return Report{now, seen.Pos, seen.Alt}, t.Velocity(leg), t.Climb(leg)
	}
	last, earlier := reports[n-1], reports[n-fewest]
	middle, spread := (reports[0].Time+last.Time)/2, 0.0
	for _, report := range reports {
		since := float64(report.Time - middle)
		velocity, spread = velocity.Step(report.Pos.Sub(last.Pos), since), spread+since*since
	}
	velocity = velocity.Scale(1 / spread)
	climb = unit.FeetPerMinute(float64(last.Alt-earlier.Alt) / float64(last.Time.Sub(earlier.Time)/unit.Minute))
	return Report{now, track.OnSurface(last.Pos.Step(velocity, float64(now-last.Time))), last.Alt}, velocity, climb
}
