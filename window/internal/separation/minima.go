// Package separation finds when two tracks are closer than the minima, in
// continuous time.
package separation

import (
	"atmsim/traffic/airspace"
	"atmsim/traffic/unit"
	"atmsim/window/internal/track"
)

// Minima say what a conflict is, for one of three uses: to count what was flown,
// to detect conflicts in predictions, or to fit a manoeuvre.
type Minima struct {
	Lateral  unit.NM
	Vertical unit.Feet
	// Higher is added to Vertical while either aircraft is over HighestRVSM.
	Higher unit.Feet
	Floor  unit.Feet
	// Region is nil for everywhere.
	Region *airspace.Region
	chart  *chart
	// climbPad widens the vertical limits while an aircraft climbs or descends.
	// Level flight needs none, as its altitude is stored exactly.
	climbPad unit.Feet
	// edgePad lengthens each stay in the region at both ends.
	edgePad unit.Seconds
	margin  Margin
	// Uncertainty is zero for tracks that are known.
	Uncertainty Uncertainty
}

// Legal returns the minima of a final count.
func Legal(lateral unit.NM, vertical, floor unit.Feet, region *airspace.Region) Minima {
	// Chords differ from great circles by up to ChordDip in height, which adds to
	// a distance in quadrature, and by 2.2e-5 NM each along the way. The pad, 19 cm
	// at 5 NM, only ever adds conflicts.
	pad := track.ChordDip*track.ChordDip/(2*lateral) + 5e-5
	m := Minima{Lateral: lateral + pad, Vertical: vertical - noise, Floor: floor, Region: region}
	if region != nil {
		m.chart = &chart{region: region}
	}
	return m
}

// HighestRVSM is FL410, with the 200 ft by which an aircraft that keeps it may be off.
const HighestRVSM = 410*unit.FL + 200

// noise is well over the rounding of an interpolated altitude. It keeps aircraft
// that are exactly at the vertical minimum apart, and one that touches the floor on it.
const noise unit.Feet = 1e-7

// Margin is what a resolver keeps in hand. A pair keeps both parts, each by
// itself: Lateral more than the minimum when on time, and the minima when each
// flight is early or late by up to Time.
type Margin struct {
	Lateral unit.NM
	Time    unit.Seconds
}

// With returns the minima with a margin.
func (m Minima) With(margin Margin) Minima {
	if margin.Time == 0 {
		m.Lateral += margin.Lateral
	} else {
		m.margin = margin
	}
	return m
}

// A flown point is stored to 11 cm, 1 ms and 0.01 ft. That moves a distance by
// at most 3e-4 NM, a height difference by 0.1 ft at 6,000 ft/min, and the time
// of crossing a border by a few milliseconds. Changed routes are watched with
// pads over that, and solved with twice as much, so that a solution is never seen
// as a conflict again. Larger pads are safe, and only cost distance.
const (
	watchNM      unit.NM      = 0.001
	watchFeet    unit.Feet    = 0.2
	watchSeconds unit.Seconds = 0.2
)

// Watching returns the minima for routes that will be rounded when stored.
func (m Minima) Watching() Minima { return m.padded(1) }

// Solving returns the minima that a manoeuvre is fitted to.
func (m Minima) Solving() Minima { return m.padded(2) }

func (m Minima) padded(times float64) Minima {
	m.Lateral += unit.NM(times) * watchNM
	m.climbPad += unit.Feet(times) * watchFeet
	m.edgePad += unit.Seconds(times) * watchSeconds
	return m
}

// Timed reports whether aircraft may be off the times of their tracks.
func (m *Minima) Timed() bool { return m.margin.Time > 0 || m.Uncertainty.Horizon > 0 }

// Leeway bounds how early or late either aircraft is taken to be at an instant.
func (m *Minima) Leeway(at unit.Time) unit.Seconds {
	u := &m.Uncertainty
	if u.Horizon == 0 {
		return m.margin.Time
	}
	grown, _ := u.stage(at)
	return m.margin.Time + u.timing(grown, 1) + u.Response
}

// Halo returns how far beyond its track an aircraft must be bounded, sideways and
// in altitude, so that the bounds of any pair in conflict meet. The track covers
// the leeway too, and the aircraft flies up to stray in that time. It counts as
// at the floor from lift under it.
func (m *Minima) Halo(stray unit.NM) (sideways unit.NM, lift unit.Feet) {
	return m.Lateral/2 + m.margin.Lateral/2 + stray, m.climbPad
}

// Beyond bounds how far outside its halo, up to an instant, the other aircraft of
// a conflict may be, or be taken to be.
func (m *Minima) Beyond(until unit.Time) unit.NM {
	const fastest = 1300 * track.Knot // a faster flight only gets less leeway at the region's edge
	sideways, _ := m.Halo(2 * unit.NM(m.Leeway(until)) * fastest)
	return sideways
}
