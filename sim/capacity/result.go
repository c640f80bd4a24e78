package capacity

import (
	"atmsim/traffic"
	"atmsim/traffic/unit"
)

// Result is a day's sectors, load and delay.
type Result struct {
	// Flights are those given, in their order, each on its chosen trajectory, and
	// moved by its delay.
	Flights []traffic.Flight
	// Scheme is ordered by start, then sector. Groups are those that it opens.
	Scheme Scheme
	Groups []Group
	// Roster is that of the options, dated and in order, over the time of the scheme.
	Roster Roster
	// Loads are ordered by sector, then start. Hours in which no sector has any
	// traffic are left out.
	Loads []Load
	// Entries are those that count in Loads, ordered by sector, then time.
	Entries []Entry
	// Delays are in the order of the flights, and Regulations by sector, then start.
	Delays      []Delay
	Regulations []Regulation
	// Measures are the alternatives that LeastCost chose, in the order of the flights.
	Measures []Measure
	// Opening is nil unless the scheme was searched for on a day that is not
	// regulated, and Regulated unless flights were regulated.
	Opening   *OpeningProof
	Regulated *DelayTotals
	// Warnings tell what was assumed, and which limits could not be met.
	Warnings []string
}

// Group is a set of sectors that one position can work together.
type Group struct {
	Code    string
	Sectors []string
}

// Spell is a time for which a sector or group is open. It excludes its end.
type Spell struct {
	Sector string
	unit.Interval
}

// Scheme is an opening scheme: at each instant, its spells cover every sector once.
type Scheme []Spell

// SectorHours is the time for which positions are open, summed.
func (s Scheme) SectorHours() float64 {
	var open unit.Seconds
	for _, spell := range s {
		open += spell.Duration()
	}
	return float64(open / unit.Hour)
}

// Load is a stepped hour of an open sector or group.
type Load struct {
	Sector string
	// Start is the start of the hour, a multiple of Step.
	Start unit.Time
	// Demand counts the flights that first enter in the hour as they asked to
	// fly, and Entries those that do once regulated.
	// Both include the flights that are inside when a position opens.
	Demand, Entries int
	// Capacity is in entries an hour: the mean of the hour, if it changes. Here and
	// below, a limit of zero is none.
	Capacity float64
	// Occupancy is the highest occupancy count of the hour's first step.
	Occupancy                 int
	PeakLimit, SustainedLimit float64
	// OverPeak and OverSustained count the minutes of the first step at which
	// each limit is broken.
	OverPeak, OverSustained int
	// OccupancyMinutes is the duration over which occupancy is counted.
	OccupancyMinutes int
	// Inherited is the part of Entries that was already inside when the position opened.
	Inherited int
	// Closed is a capacity of zero for the whole hour. AssumedPeak marks a PeakLimit
	// that was not declared.
	Closed, AssumedPeak bool
}

// Limited reports whether the hour has a capacity in entries, even one of zero.
func (l Load) Limited() bool { return l.Capacity > 0 || l.Closed }

// Excess is the entries over the capacity.
func (l Load) Excess() float64 {
	if !l.Limited() {
		return 0
	}
	return max(0, float64(l.Entries)-l.Capacity)
}

// Entry is a flight's first entry into a sector or group, once regulated.
type Entry struct {
	Sector, FlightID string
	// Exit is when the flight leaves for the last time.
	Time, Exit unit.Time
}

// Delay is a flight's ATFM delay, and the regulation that is charged with it.
type Delay struct {
	FlightID string
	Minutes  int
	// Sector is that of the most penalising regulation, and Entry is when the
	// flight would have entered it with no delay.
	Sector string
	Entry  unit.Time
}

// Measure is a flight that takes an alternative.
type Measure struct {
	// Flight is an index into the flights.
	Flight   int
	FlightID string
	// Alternative is an index into what Options.Alternatives gave for the flight and Sector.
	Sector      string
	Alternative int
	// Entry is when the flight would have entered Sector as filed.
	Entry unit.Time
}

// Regulation is a period in which a sector's capacity holds flights back.
type Regulation struct {
	Sector string
	unit.Interval
	// Rate is in entries an hour. Where only occupancy is limited, it is the rate that results.
	Rate int
	// Flights and Minutes sum the delays that it is charged with.
	Flights, Minutes int
}

// OpeningProof says how good a scheme that was searched for is.
type OpeningProof struct {
	// Exact says that no scheme has less excess, or as little in fewer sector-hours.
	Exact bool `json:"exact"`
	// No scheme has less excess than ExcessBound, and none that is as good as
	// this one on load takes fewer sector-hours than SectorHoursBound. Here a
	// minute over an occupancy limit counts as an entry over capacity.
	ExcessBound      float64 `json:"excess_entries_bound"`
	SectorHoursBound float64 `json:"sector_hours_bound"`
}

// DelayTotals sum a regulated day.
type DelayTotals struct {
	Method Method `json:"method"`
	// Flights counts those that enter a sector, and Exempt those of them that
	// could not be delayed.
	Flights int `json:"flights"`
	Exempt  int `json:"exempt_flights"`
	Minutes int `json:"delay_min"`
	// PerFlight is Minutes over Flights.
	PerFlight float64 `json:"delay_per_flight_min"`
	Delayed   int     `json:"delayed_flights"`
	Over15    int     `json:"delayed_over_15_min"`
	Longest   int     `json:"longest_delay_min"`
	// Bound is a total that no plan of whole minutes can beat within the same
	// limits. Only LeastDelay gives one, and only if it finds such a plan.
	Bound *int `json:"lower_bound_min,omitempty"`
	// Unmet counts the unbroken periods in which a limit is still passed.
	Unmet int `json:"unmet_limits"`
	// Cost is that of the delay and the alternatives, in euros. No plan with the same
	// scheme and alternatives costs less than CostBound. Only LeastCost gives them,
	// and the bound only if it keeps the limits.
	Cost      *float64 `json:"cost_eur,omitempty"`
	CostBound *float64 `json:"lower_bound_eur,omitempty"`
}

// FarFromBound reports whether the result is over a tenth above its lower bound,
// so that a much better plan may exist.
func (t DelayTotals) FarFromBound() bool {
	const far = 1.1
	if t.Cost != nil && t.CostBound != nil {
		return *t.Cost > far**t.CostBound
	}
	return t.Bound != nil && float64(t.Minutes) > far*float64(*t.Bound)
}

// Method is a way to make the traffic fit.
type Method string

// The methods. The zero value regulates nothing.
const (
	FirstPlannedFirstServed Method = "fpfs"
	LeastDelay              Method = "least-delay"
	LeastCost               Method = "least-cost"
)
