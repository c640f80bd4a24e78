package job

import (
	"errors"
	"fmt"
	"reflect"

	"atmsim/sim"
	flow "atmsim/sim/capacity"
	"atmsim/sim/measures"
	"atmsim/sim/sectors"
	"atmsim/traffic"
	"atmsim/traffic/unit"
)

// Sectors says how load is counted, how sectors open, and how flights are regulated.
type Sectors struct {
	// Areas are the sectors. Left empty, cells of the size Grid stand in.
	Areas Airspace     `json:"areas"`
	Grid  unit.Degrees `json:"grid_degrees"`
	// Capacities is a table of declared capacities, if it has a name.
	Capacities traffic.Source    `json:"capacities,omitzero"`
	Tasks      sectors.TaskTimes `json:"task_times"`
	// Entries, unless zero, is the capacity of every sector that has none of its own.
	Entries    float64        `json:"sector_capacity,omitempty"`
	Groups     traffic.Source `json:"groups,omitzero"`
	Opening    Opening        `json:"opening,omitzero"`
	Regulation Regulation     `json:"regulation,omitzero"`
	// Restrictions is a table of caps and reroutes, if it has a name.
	Restrictions traffic.Source `json:"restrictions,omitzero"`
	// Prices give the run's cost, and steer least-cost regulation.
	Prices measures.Prices `json:"prices"`
	// RouteExtension asks for that figure in a run that would not measure it.
	RouteExtension bool `json:"route_extension,omitempty"`
}

// Opening says which sectors and groups are open. With neither Auto nor Files,
// every sector is open alone.
type Opening struct {
	Auto bool `json:"auto,omitempty"`
	// Files are a scheme, and the NEST configurations found beside it.
	// Configurations, if it has a name, stands in for those.
	Files          []traffic.Source `json:"files,omitempty"`
	Configurations traffic.Source   `json:"configurations,omitzero"`
	// Positions is zero for any number. Roster, if it has a name, is a table of them by time.
	Positions int            `json:"positions,omitempty"`
	Roster    traffic.Source `json:"roster,omitzero"`
	MinOpen   unit.Seconds   `json:"min_open_s,omitempty"`
}

// Regulation says how flights are delayed to fit. With no Method, they are not.
type Regulation struct {
	Method   flow.Method  `json:"method,omitempty"`
	MaxDelay unit.Seconds `json:"max_delay_s,omitempty"`
	// Measures are the kinds that least-cost may use. Nil means all.
	Measures measures.Kinds `json:"measures,omitempty"`
	// Exempt holds the codes of origins, or their first letters.
	Exempt []string `json:"exempt,omitempty"`
}

// HasCapacities reports whether any capacity is declared.
func (s *Sectors) HasCapacities() bool { return s.Capacities.Name != "" || s.Entries > 0 }

// movesFlights reports whether flights may be capped or rerouted.
func (s *Sectors) movesFlights() bool {
	return s.Restrictions.Name != "" || s.Regulation.Method == flow.LeastCost
}

func defaultSectors() Sectors {
	return Sectors{
		Grid: 1, Tasks: sectors.AssumedTaskTimes(), Prices: measures.DefaultPrices(),
		Opening: Opening{MinOpen: flow.DefaultMinOpen}, Regulation: Regulation{MaxDelay: flow.LongestDelay},
	}
}

func (s *Sectors) validate() error {
	errs := outOfLimits(reflect.ValueOf(*s), "sectors.")
	if _, err := sectors.NewGrid(s.Grid); err != nil {
		errs = append(errs, &sim.SettingError{Setting: "grid", Reason: err.Error()})
	}
	if err := s.Prices.Validate(); err != nil {
		errs = append(errs, refuse("prices", err.Error()))
	}
	if s.Areas.empty() && len(s.Areas.Codes) > 0 {
		errs = append(errs, &sim.SettingError{Setting: "sectors-code", Reason: "picks from a sector file, but none is given"})
	}
	return errors.Join(append(errs, s.validatePlanning())...)
}

func (s *Sectors) validatePlanning() error {
	const needsCapacity = "needs capacities: give --sector-capacity N, or --capacities FILE"
	o, r := &s.Opening, &s.Regulation
	switch {
	case s.Groups.Name != "" && s.Areas.empty():
		return refuse("groups", "needs sectors to group: give --sectors FILE")
	case len(o.Files) > 0 && s.Areas.empty():
		return refuse("opening", "needs sectors to open: give --sectors FILE")
	case o.Auto && s.Groups.Name == "":
		return refuse("opening", "needs the groups that sectors can form: give --sectors FILE and --groups FILE, which \"atmsim generate sectors\" can invent")
	case o.Auto && !s.HasCapacities():
		return refuse("opening", needsCapacity)
	case (o.Positions != 0 || o.Roster.Name != "") && !o.Auto && len(o.Files) == 0:
		return refuse("positions", "limits an opening scheme: add --opening auto")
	case o.Configurations.Name != "" && len(o.Files) == 0:
		return refuse("configurations", "belongs to a NEST scheme: add --opening FILE")
	case r.Method != "" && !s.HasCapacities():
		return refuse("regulate", needsCapacity)
	case r.Measures != nil && r.Method != flow.LeastCost:
		return refuse("measures", "chooses among the measures of least-cost: add --regulate least-cost")
	case r.Method != "" && r.MaxDelay < unit.Minute:
		return refuse("max-delay", fmt.Sprintf("is %v min: want 1m to 24h", r.MaxDelay/unit.Minute))
	}
	return nil
}
