package costs

import (
	"cmp"
	"slices"

	"atmsim/traffic/aircraft"
	"atmsim/traffic/unit"
)

// Fleet tells how far a day's fuel can be trusted.
type Fleet struct {
	// Exact, Synonym, Fallback and StandIn count the flights by their aircraft.Match.
	Exact    int `json:"exact_flights"`
	Synonym  int `json:"synonym_flights"`
	Fallback int `json:"fallback_flights"`
	StandIn  int `json:"stand_in_flights"`
	// StandIns and Fallbacks are the commonest such types, up to ten of each.
	StandIns  []Substitute `json:"stand_in_types,omitempty"`
	Fallbacks []Substitute `json:"fallback_types,omitempty"`
	// Propeller counts the flights that the published model does not cover.
	Propeller int `json:"propeller_flights"`
	// TooFast is the share of flight time over the type's top Mach number. If it is large, the ground speeds
	// include a wind that the run was not given.
	TooFast unit.Percent `json:"too_fast_percent"`
}

// Substitute counts the flights of one type that took the figures of another.
type Substitute struct {
	// Type is empty for flights that name none.
	Type    string `json:"type"`
	FlownAs string `json:"flown_as"`
	Flights int    `json:"flights"`
}

func newFleet(flights []Flight, table *aircraft.Table) Fleet {
	counts := map[string]int{}
	for i := range flights {
		counts[flights[i].AircraftType]++
	}
	var f Fleet
	for designator, n := range counts {
		kind, match := table.Lookup(designator)
		if kind.Propeller() {
			f.Propeller += n
		}
		switch substitute := (Substitute{designator, kind.Designator(), n}); match {
		case aircraft.Exact:
			f.Exact += n
		case aircraft.Synonym:
			f.Synonym += n
		case aircraft.Fallback:
			f.Fallback, f.Fallbacks = f.Fallback+n, append(f.Fallbacks, substitute)
		case aircraft.StandIn:
			f.StandIn, f.StandIns = f.StandIn+n, append(f.StandIns, substitute)
		}
	}
	f.StandIns, f.Fallbacks = commonest(f.StandIns), commonest(f.Fallbacks)
	return f
}

func commonest(all []Substitute) []Substitute {
	slices.SortFunc(all, func(a, b Substitute) int { return cmp.Or(b.Flights-a.Flights, cmp.Compare(a.Type, b.Type)) })
	return all[:min(10, len(all))]
}
