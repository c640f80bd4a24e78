package separation

import (
	"math"

	"atmsim/traffic/unit"
)

// Uncertainty is how far predictions made at Now may be off along their tracks.
type Uncertainty struct {
	Now unit.Time
	// Horizon is the look-ahead up to which no later window can correct a
	// decision. It is zero where there is no uncertainty.
	Horizon unit.Seconds
	// Own is each aircraft's error.
	Own [2]SpeedError
	// Wind bounds the share of ground speed that is off by a wind which both
	// aircraft fly in. It moves them alike if they fly the same way.
	Wind float64
	// Response is how far from its expected time a pilot may start a manoeuvre.
	Response unit.Seconds
}

// SpeedError bounds the share by which one aircraft's ground speed is off its
// prediction, from an instant on. Already is how early or late it may be to begin with.
type SpeedError struct {
	Share   float64
	Since   unit.Time
	Already unit.Seconds
}

const (
	// stageLength is the look-ahead over which uncertainty is held constant, at its
	// greatest, so that a loss of separation keeps its closed form.
	stageLength unit.Seconds = 60
	// laterGrowth is the share of its rate at which uncertainty grows past the
	// horizon: a later window will know better, and can still act. It is a
	// judgement. More only adds manoeuvres, and less only revises more of them.
	laterGrowth = 0.25
)

// Grown returns the flight time over which errors count, up to an instant.
func (u *Uncertainty) Grown(at unit.Time) unit.Seconds {
	ahead := at.Sub(u.Now)
	if ahead > u.Horizon {
		return u.Horizon + laterGrowth*(ahead-u.Horizon)
	}
	return max(ahead, 0)
}

// stage is Grown at the end of an instant's stage, and that end.
func (u *Uncertainty) stage(at unit.Time) (grown unit.Seconds, until unit.Time) {
	const nudge = 1e-6 // of a stage: an instant on a boundary belongs to the next
	until = u.Now.Add(unit.Seconds(math.Floor(float64(at.Sub(u.Now)/stageLength)+nudge)+1) * stageLength)
	return u.Grown(until), until
}

// timing returns half of how far one aircraft may get ahead of the other.
// opposed runs from 0 for aircraft in trail to 1 for those head-on.
func (u *Uncertainty) timing(grown unit.Seconds, opposed float64) unit.Seconds {
	own := func(e SpeedError) unit.Seconds {
		return e.Already + unit.Seconds(e.Share)*max(grown-u.Grown(e.Since), 0)
	}
	return (own(u.Own[0])+own(u.Own[1]))/2 + unit.Seconds(u.Wind*opposed)*grown
}

// AlongTrack bounds how early or late the aircraft may be at an instant, on average.
func (u *Uncertainty) AlongTrack(at unit.Time) unit.Seconds { return u.timing(u.Grown(at), 1) }
