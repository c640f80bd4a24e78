// Package surveillance is the radar: all that a controller learns of where aircraft really are.
package surveillance

import (
	"math"

	"atmsim/internal/sphere"
	"atmsim/traffic"
	"atmsim/traffic/unit"
	"atmsim/window/internal/draw"
	"atmsim/window/internal/track"
)

// Aircraft are what a radar looks at.
type Aircraft interface {
	// TakesOff is when a flight leaves the ground, and Appears when its track starts.
	TakesOff(f int) unit.Time
	Appears(f int) unit.Time
	Track(f int) track.Track
}

// Report is where the radar saw an aircraft.
type Report struct {
	Time unit.Time
	Pos  sphere.Vec
	Alt  unit.Feet
}

const (
	// Sweep is the longest interval that EUROCONTROL's specification of surveillance allows for 5 NM separation.
	Sweep unit.Seconds = 8
	// AltStep is that of a Mode S altitude report.
	AltStep unit.Feet = 25
)

// Radar reports on flights. Its reports depend only on the seed, the flight and the sweep.
// It is safe for concurrent use.
type Radar struct {
	aircraft Aircraft
	flights  []traffic.Flight
	rms      unit.NM
	interval unit.Seconds
	seed     uint64
}

// New returns a radar whose positions are off by some RMS error. If that is zero, more reports would
// tell no more, so it reports only at each step of the window, and at least once a minute.
func New(aircraft Aircraft, flights []traffic.Flight, rms unit.NM, step unit.Seconds, seed uint64) *Radar {
	r := &Radar{aircraft, flights, rms, Sweep, seed}
	if rms == 0 {
		r.interval = step / unit.Seconds(math.Ceil(float64(step/unit.Minute)))
	}
	return r
}

// Life tells what is known at an instant of when a flight's track starts and ends. The start is
// +Inf until the flight has taken off, and the end until it has passed.
func (r *Radar) Life(f int, now unit.Time) unit.Interval {
	life := unit.Interval{Start: unit.Time(math.Inf(1)), End: unit.Time(math.Inf(1))}
	if r.aircraft.TakesOff(f) <= now {
		life.Start = r.aircraft.Appears(f)
	}
	if life.Start <= now && r.aircraft.Track(f).End() <= now {
		life.End = r.aircraft.Track(f).End()
	}
	return life
}

// AppendReports appends a flight's reports after one instant, up to and including another.
func (r *Radar) AppendReports(dst []Report, f int, after, until unit.Time) []Report {
	if until < r.aircraft.Appears(f) {
		return dst
	}
	const nudge = 1e-4 // of a sweep, so that rounding neither repeats nor drops one
	t, interval := r.aircraft.Track(f), unit.Time(r.interval)
	first, last := int64(math.Floor(float64(max(after, t.Start())/interval)+nudge))+1, int64(math.Floor(float64(min(until, t.End())/interval)+nudge))
	var noise *draw.Series
	if r.rms > 0 {
		noise = draw.NewSeries(r.seed, "radar of "+r.flights[f].ID)
	}
	for k, leg := first, t.Leg(after); k <= last; k++ {
		seen := Report{Time: unit.Time(k) * interval}
		leg = t.LegNear(leg, seen.Time)
		if seen.Pos, seen.Alt = t.State(leg, seen.Time); noise != nil {
			// The same error along each of three axes gives it along any two level ones.
			rng := noise.At(k)
			off := sphere.Vec{X: rng.NormFloat64(), Y: rng.NormFloat64(), Z: rng.NormFloat64()}
			seen.Pos = track.OnSurface(seen.Pos.Step(off, float64(r.rms)/math.Sqrt2))
			seen.Alt = AltStep * unit.Feet(math.Round(float64(seen.Alt/AltStep)))
		}
		dst = append(dst, seen)
	}
	return dst
}
