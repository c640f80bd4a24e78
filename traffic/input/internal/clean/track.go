// Package clean turns the points that files give into valid flights. It
// counts everything that it mends or drops.
package clean

import (
	"cmp"
	"math"
	"slices"

	"atmsim/internal/sphere"
	"atmsim/traffic"
	"atmsim/traffic/unit"
)

// Fix is a point as a file gives it. A missing value is NaN.
type Fix struct {
	traffic.Point
	Line     uint32
	File     uint32 // index into Log.Files
	Callsign uint32 // index into Log.Callsigns, for surveillance
	OnGround bool
	Stale    bool  // the position is too old for its row
	NewLeg   bool  // the source says that another flight starts here
	Labels   uint8 // what Track.Label gave for its row
}

// Nature says how a track came about, and so how far it can be trusted.
type Nature int

const (
	// Written trajectories have all the columns that atmsim writes. They are
	// taken at their word, so that a run's own files read back unchanged.
	Written Nature = iota
	// Stated trajectories have a flight id and altitudes in feet, and each point is meant. Only the impossible is
	// removed.
	Stated
	// Tabled points come from any other table, whose id may be an aircraft's.
	Tabled
	// Planned trajectories come from a flight plan system, in whole seconds.
	Planned
	// Recorded trajectories are surveillance that another tool has thinned.
	Recorded
	// Surveillance is one flight's raw reports.
	Surveillance
	// Transponder is one aircraft's raw reports, over any number of flights.
	Transponder
)

// Track is all the points under one id, in any order.
type Track struct {
	// Flight has the id and the labels, and no points.
	Flight traffic.Flight
	Nature Nature
	Fixes  []Fix
	// Taxi says that a first leg which goes nowhere is the taxi to the runway.
	Taxi bool
	// Military says that the source flags the aircraft as such.
	Military bool
	// Clock is nil if the times are counted from 1970, and so leave no doubt.
	Clock *Clock

	labels []Labels // the distinct ones that rows gave
}

// Period returns the time from the earliest fix to the latest. Start is after
// End if no fix has a time.
func (t *Track) Period() unit.Interval {
	period := unit.Interval{Start: unit.Time(math.Inf(1)), End: unit.Time(math.Inf(-1))}
	for i := range t.Fixes {
		if when := t.Fixes[i].Time; !math.IsNaN(float64(when)) {
			period = unit.Interval{Start: min(period.Start, when), End: max(period.End, when)}
		}
	}
	return period
}

func compareFixes(a, b Fix) int { return ComparePoints(a.Point, b.Point) }

// ComparePoints orders by time, and then by content, so that the order of a
// file's rows decides nothing.
func ComparePoints(a, b traffic.Point) int {
	if a.Time != b.Time {
		return cmp.Compare(a.Time, b.Time)
	}
	return cmp.Or(cmp.Compare(a.Pos[1], b.Pos[1]), cmp.Compare(a.Pos[0], b.Pos[0]), cmp.Compare(a.Alt, b.Alt))
}

func distance(a, b *Fix) unit.NM {
	return sphere.Distance(sphere.FromLonLat(a.Pos), sphere.FromLonLat(b.Pos))
}

func speed(a, b *Fix) unit.Knots {
	return unit.Knots(float64(distance(a, b)) / float64(b.Time.Sub(a.Time)/unit.Hour))
}

func abs[T ~float64](x T) T { return T(math.Abs(float64(x))) }

func known[T ~float64](x T) bool { return !math.IsNaN(float64(x)) }

// median reorders values, of which there is at least one.
func median[T ~float64](values []T) T {
	slices.Sort(values)
	return values[(len(values)-1)/2]
}
