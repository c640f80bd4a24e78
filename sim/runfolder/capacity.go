package runfolder

import (
	"cmp"
	"slices"

	"atmsim/sim/capacity"
	"atmsim/sim/sectors"
	"atmsim/traffic/unit"
)

// CapacityFigures are the summary's figures on sector load, opening and
// regulation. They count the plan, as flow managers do.
type CapacityFigures struct {
	// OverloadedSectorHours and ExcessEntries are a third of the sums over the
	// stepped hours of each open sector, after any regulation. They are nil
	// where no sector has a capacity in entries.
	OverloadedSectorHours *float64 `json:"overloaded_sector_hours"`
	ExcessEntries         *float64 `json:"excess_entries"`
	// SectorHours sums the time for which positions are open. It is nil for a
	// grid with no capacities.
	SectorHours *float64 `json:"sector_hours"`
	// ATFMDelay is in minutes. Both are zero for a day that is not regulated.
	ATFMDelay          int `json:"atfm_delay_min"`
	ATFMDelayedFlights int `json:"atfm_delayed_flights"`

	// Overloads has one item for each overloaded sector, the worst first.
	Overloads []capacity.Overload `json:"overloads,omitempty"`
	// OccupancyOverloads has one for each sector that breaks an occupancy
	// limit, the longest first.
	OccupancyOverloads []OccupancyOverload `json:"occupancy_overloads,omitempty"`
	// WorkloadOverloads has one for each sector over its workload limit in
	// sectors.csv, the worst first. Unlike the rest, they count what was flown.
	WorkloadOverloads []WorkloadOverload `json:"workload_overloads,omitempty"`
	// Opening is nil where SectorHours is, and Regulation for a day that is not regulated.
	Opening    *OpeningFigures    `json:"opening,omitempty"`
	Regulation *RegulationFigures `json:"regulation,omitempty"`
	// InventedSectors marks the sectors of "atmsim generate sectors", and
	// GridSectors the cells that stand in for sectors.
	InventedSectors bool `json:"invented_sectors,omitempty"`
	GridSectors     bool `json:"grid_sectors,omitempty"`

	// RouteExtension is the KEA indicator of the traffic as flown, and
	// PlannedRouteExtension that of the plan. They are nil where not measured.
	RouteExtension        *unit.Percent `json:"route_extension_percent,omitempty"`
	PlannedRouteExtension *unit.Percent `json:"planned_route_extension_percent,omitempty"`
}

// OccupancyOverload is all that one sector is over its occupancy limits in a day.
type OccupancyOverload struct {
	Sector string `json:"sector"`
	// Start begins the step with the highest Occupancy among those that break
	// a limit. A limit of zero is none.
	Start          unit.Time `json:"start"`
	Occupancy      int       `json:"occupancy"`
	PeakLimit      float64   `json:"peak_limit"`
	SustainedLimit float64   `json:"sustained_limit"`
	OverPeak       int       `json:"over_peak_min"`
	OverSustained  int       `json:"over_sustained_min"`
	// Assumed marks a PeakLimit that was not declared.
	Assumed bool `json:"peak_assumed,omitempty"`
}

// WorkloadOverload is a sector's worst clock hour, and how many Hours are over its limit.
type WorkloadOverload struct {
	Sector   string       `json:"sector"`
	Start    unit.Time    `json:"start"`
	Workload unit.Percent `json:"workload_percent"`
	Limit    unit.Percent `json:"limit_percent"`
	Hours    int          `json:"overloaded_hours"`
}

// OpeningFigures describe the opening scheme.
type OpeningFigures struct {
	// Source is "all" where every sector is open alone, "auto", or a file's name.
	Source string `json:"source"`
	// Sectors counts the elementary sectors, and MostPositions the most sectors
	// and groups that are open at once.
	Sectors       int `json:"sectors"`
	MostPositions int `json:"most_positions"`
	// Proof is set for "auto".
	Proof *capacity.OpeningProof `json:"proof,omitempty"`
}

// RegulationFigures describe a regulated day.
type RegulationFigures struct {
	capacity.DelayTotals
	// Far is DelayTotals.FarFromBound.
	Far         bool `json:"far_from_bound,omitempty"`
	Regulations int  `json:"regulations"`
	// Causes has one item for each sector that is charged with delay, the most first.
	Causes []capacity.Cause `json:"causes"`
	// UnchangedMinutes is the delay of the same day, regulated alike, without the
	// run's what-if changes. It is nil where there are none, in a study, and where
	// that day cannot be made to fit.
	UnchangedMinutes *int `json:"delay_without_change_min,omitempty"`
	// The Demand figures are those of the same open sectors before regulation.
	DemandOverloadedSectorHours float64             `json:"demand_overloaded_sector_hours"`
	DemandExcessEntries         float64             `json:"demand_excess_entries"`
	DemandOverloads             []capacity.Overload `json:"demand_overloads"`
}

// NewCapacityFigures sums a plan up. The caller adds what only the job knows:
// where the sectors and the scheme came from, and route extension.
func NewCapacityFigures(plan *capacity.Result) CapacityFigures {
	f := CapacityFigures{
		SectorHours:        new(plan.Scheme.SectorHours()),
		Opening:            &OpeningFigures{MostPositions: mostPositions(plan.Scheme), Proof: plan.Opening},
		OccupancyOverloads: occupancyOverloads(plan.Loads),
	}
	if slices.ContainsFunc(plan.Loads, capacity.Load.Limited) {
		overloads, hours, excess := capacity.Overloads(plan.Loads)
		f.Overloads, f.OverloadedSectorHours, f.ExcessEntries = overloads, &hours, &excess
	}
	if totals := plan.Regulated; totals != nil {
		r := &RegulationFigures{DelayTotals: *totals, Far: totals.FarFromBound(), Regulations: len(plan.Regulations), Causes: capacity.Causes(capacity.DelayByHour(plan.Delays))}
		demand := slices.Clone(plan.Loads)
		for i := range demand {
			demand[i].Entries = demand[i].Demand
		}
		r.DemandOverloads, r.DemandOverloadedSectorHours, r.DemandExcessEntries = capacity.Overloads(demand)
		f.Regulation, f.ATFMDelay, f.ATFMDelayedFlights = r, totals.Minutes, totals.Delayed
	}
	return f
}

func mostPositions(scheme capacity.Scheme) (most int) {
	var ends []unit.Time // of the spells that are open
	for _, spell := range scheme {
		ends = append(slices.DeleteFunc(ends, func(end unit.Time) bool { return end <= spell.Start }), spell.End)
		most = max(most, len(ends))
	}
	return most
}

func occupancyOverloads(loads []capacity.Load) (all []OccupancyOverload) {
	for _, l := range loads {
		if l.OverPeak+l.OverSustained == 0 {
			continue
		}
		if len(all) == 0 || all[len(all)-1].Sector != l.Sector {
			all = append(all, OccupancyOverload{Sector: l.Sector})
		}
		o := &all[len(all)-1]
		o.OverPeak, o.OverSustained = o.OverPeak+l.OverPeak, o.OverSustained+l.OverSustained
		if l.Occupancy > o.Occupancy {
			o.Start, o.Occupancy, o.PeakLimit, o.SustainedLimit, o.Assumed = l.Start, l.Occupancy, l.PeakLimit, l.SustainedLimit, l.AssumedPeak
		}
	}
	slices.SortStableFunc(all, func(a, b OccupancyOverload) int { return b.OverPeak + b.OverSustained - a.OverPeak - a.OverSustained })
	return all
}

// WorkloadOverloads takes loads that are in the order of their sectors.
func WorkloadOverloads(loads []sectors.Load) (all []WorkloadOverload) {
	for _, l := range loads {
		if l.Capacity.Workload == 0 || l.Workload <= l.Capacity.Workload {
			continue
		}
		if len(all) == 0 || all[len(all)-1].Sector != l.Sector {
			all = append(all, WorkloadOverload{Sector: l.Sector, Limit: l.Capacity.Workload})
		}
		o := &all[len(all)-1]
		if o.Hours++; l.Workload > o.Workload {
			o.Start, o.Workload = l.Hour, l.Workload
		}
	}
	slices.SortStableFunc(all, func(a, b WorkloadOverload) int { return cmp.Compare(b.Workload-b.Limit, a.Workload-a.Limit) })
	return all
}
