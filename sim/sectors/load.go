// Package sectors counts a simulated day's load by sector and hour.
package sectors

import (
	"atmsim/traffic/unit"
)

// Load is one sector's hour.
type Load struct {
	// Sector and Name are the area's code and name.
	Sector, Name string
	// Hour is the start of the UTC hour.
	Hour unit.Time
	// Entries counts the stays in the sector that begin in the hour.
	Entries int
	// PeakOccupancy is the most flights that were inside during any one of the
	// hour's 60 minutes.
	PeakOccupancy int
	// FlightTime sums the time that flights spent inside.
	FlightTime unit.Seconds
	// Conflicts are those of the plan, and Residuals those that were flown.
	Conflicts, Manoeuvres, Residuals int
	// Workload is the time that the hour's tasks take, as a share of the hour.
	Workload unit.Percent
	Capacity Capacity
	// Spoken is what a voice controller did for the sector's flights. Workload then comes from that.
	Spoken Spoken
}

// Spoken is a voice controller's work in a sector's hour. Where sectors are merged, the
// frequency is their position's, and its time is the sum of theirs.
type Spoken struct {
	// Counted is false without such a controller.
	Counted bool
	// Entries counts the flights that the position took over in the sector, and Conflicts those that it moved.
	Entries, Conflicts int
	// Radio and Phone are shares of the hour.
	Radio, Phone unit.Percent
	LongestWait  unit.Seconds
}

// Use is the largest share taken of any declared capacity; over 100, the sector
// is overloaded. declared is false for a sector that has none. No share can be
// taken of a capacity of zero, so there each entry adds 100 to a full sector's 100.
func (l Load) Use() (use unit.Percent, declared bool) {
	if declared = l.Capacity.Closed; declared && l.Entries > 0 {
		use = unit.Percent(100 * (1 + l.Entries))
	}
	for _, pair := range [][2]float64{
		{float64(l.Entries), l.Capacity.Entries},
		{float64(l.PeakOccupancy), l.Capacity.Occupancy},
		{float64(l.Workload), float64(l.Capacity.Workload)},
	} {
		if load, capacity := pair[0], pair[1]; capacity > 0 {
			use, declared = max(use, unit.Percent(100*load/capacity)), true
		}
	}
	return use, declared
}
