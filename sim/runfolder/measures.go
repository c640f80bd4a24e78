package runfolder

import (
	"fmt"
	"strconv"

	"github.com/paulmach/orb"

	"atmsim/internal/timetable"
	"atmsim/sim/measures"
	"atmsim/traffic/unit"
)

// MeasureFigures are the summary's figures on flow measures and money.
type MeasureFigures struct {
	// CappedFlights and ReroutedFlights count the rows of flow_measures.csv, and
	// LeavingFlights those of them that spend more time outside the given sectors.
	CappedFlights   int `json:"capped_flights"`
	ReroutedFlights int `json:"rerouted_flights"`
	LeavingFlights  int `json:"flights_leaving_sectors"`
	// Cost is nil for a run of a release that gave none.
	Cost   *measures.Cost `json:"cost_eur,omitempty"`
	Priced *Priced        `json:"priced,omitempty"`
	// Advice is nil unless the run has least-cost regulation or restrictions.
	Advice *Advice `json:"advice,omitempty"`
}

// ShowsCost reports whether the run's cost is worth telling. Any other run has
// one only so that it can be compared.
func (s *Summary) ShowsCost() bool {
	return s.Cost != nil && (s.Regulation != nil || s.Advice != nil || s.Opening != nil && s.Opening.Source != "all" || s.WhatIf != WhatIfEffects{})
}

// Priced is what a run's cost is made of.
type Priced struct {
	Prices measures.Prices `json:"prices"`
	// Regulation holds the ATFM delay and the open positions. The other three hold the
	// flight time and fuel that caps and reroutes, closures and direct routes, and
	// the controllers' instructions add.
	Regulation   measures.Use `json:"regulation"`
	Measures     measures.Use `json:"measures"`
	WhatIf       measures.Use `json:"what_if"`
	Instructions measures.Use `json:"instructions"`
}

// Use is the sum of the parts.
func (p Priced) Use() measures.Use {
	return p.Regulation.Plus(p.Measures).Plus(p.WhatIf).Plus(p.Instructions)
}

// Advice is a list of restrictions, and what it does to the day.
type Advice struct {
	// Restrictions are the rows of restrictions.csv: the user's own, in their order,
	// then those that least-cost suggests, the largest saving first.
	Restrictions []AdvisedRestriction `json:"restrictions"`
	// Nothing is the day under fpfs with no measure, and Listed the day under fpfs with
	// all those restrictions. Chosen is the run's own plan. They are nil for a run
	// that is not regulated.
	Nothing *Outcome `json:"doing_nothing,omitempty"`
	Listed  *Outcome `json:"with_restrictions,omitempty"`
	Chosen  *Outcome `json:"chosen,omitempty"`
}

// Outcome sums up one way to make a day fit.
type Outcome struct {
	Minutes int `json:"delay_min"`
	// Unmet counts the limits that are still passed, so that Minutes is too low.
	Unmet int `json:"unmet_limits"`
	// Moved flights are capped or rerouted, and Leaving ones spend more time outside the sectors.
	Moved   int `json:"moved_flights"`
	Leaving int `json:"flights_leaving_sectors"`
	// Cost prices the ATFM delay, and the flight time and fuel of the moved flights.
	Cost measures.Euros `json:"cost_eur"`
	// SectorHours is the time for which positions are open, which Cost leaves out.
	SectorHours float64 `json:"sector_hours"`
}

// AdvisedRestriction is a row of restrictions.csv.
type AdvisedRestriction struct {
	// Text says the whole restriction in a line. The fields after it are the cells of its row.
	Text        string `json:"text"`
	Kind        string `json:"kind"`
	Sector      string `json:"sector"`
	MaxLevel    string `json:"max_fl"`
	Origin      string `json:"origin"`
	Destination string `json:"destination"`
	Start       string `json:"start"`
	End         string `json:"end"`
	// Given marks one of the user's own.
	Given bool `json:"given,omitempty"`
	// Flights counts those that it changes, and Leaving those of them that spend more
	// time outside the given sectors.
	Flights int `json:"flights"`
	Leaving int `json:"flights_leaving_sectors"`
	// Saved is the ATFM delay under fpfs that it took away when it joined the list,
	// in minutes. It is nil where that was not measured.
	Saved *int `json:"saved_min,omitempty"`
}

// NewAdvisedRestriction writes a restriction out as measures.ReadRestrictions reads it.
func NewAdvisedRestriction(r measures.Restriction) AdvisedRestriction {
	a := AdvisedRestriction{
		Text: r.String(), Kind: r.Word(), Sector: r.Sector, Origin: string(r.Origin), Destination: string(r.Destination), Given: r.Line > 0,
	}
	if r.MaxLevel != 0 {
		a.MaxLevel = strconv.FormatFloat(float64(r.MaxLevel/unit.FL), 'f', -1, 64)
	}
	switch p := r.Period; {
	case p.Daily:
		a.Start, a.End = clock(p.Start), clock(p.End)
	case p.Start != p.End:
		a.Start, a.End = p.Start.String(), p.End.String()
	}
	return a
}

// clock writes seconds from midnight, with the seconds only if there are any.
func clock(t unit.Time) string {
	if seconds := int(t) % 60; seconds != 0 {
		return fmt.Sprintf("%s:%02d", timetable.FormatClock(t), seconds)
	}
	return timetable.FormatClock(t)
}

// Restrictions is restrictions.csv.
var Restrictions = Table[AdvisedRestriction]{
	Name: "restrictions.csv", Meaning: "The short list of restrictions, as --restrictions reads it",
	columns: []column[AdvisedRestriction]{
		text("kind", func(r *AdvisedRestriction) *string { return &r.Kind }),
		text("sector", func(r *AdvisedRestriction) *string { return &r.Sector }),
		text("max_fl", func(r *AdvisedRestriction) *string { return &r.MaxLevel }),
		text("origin", func(r *AdvisedRestriction) *string { return &r.Origin }),
		text("destination", func(r *AdvisedRestriction) *string { return &r.Destination }),
		text("start", func(r *AdvisedRestriction) *string { return &r.Start }),
		text("end", func(r *AdvisedRestriction) *string { return &r.End }),
		whole("flights", func(r *AdvisedRestriction) *int { return &r.Flights }),
		{name: "saved_min", format: func(r *AdvisedRestriction) string {
			if r.Saved == nil {
				return ""
			}
			return strconv.Itoa(*r.Saved)
		}},
	},
}

// FlowMeasure is a flight that is capped or rerouted: a row of flow_measures.csv
// or of restricted_flights.csv.
type FlowMeasure struct {
	// Restriction counts the rows of restrictions.csv from 1. Only restricted_flights.csv
	// has it. A flight has a row there for each restriction that changes it, and each
	// row shows all that the list does to the flight.
	Restriction                             int
	FlightID, Callsign, Origin, Destination string
	// Kind is route for a flight that is both rerouted and capped.
	Kind   measures.Kind
	Sector string
	// MaxLevel is zero where there is no cap.
	MaxLevel  unit.Feet
	Added     unit.NM
	Longer    unit.Seconds
	AddedFuel unit.Kilograms
	// Leaves says that it spends more time outside the given sectors.
	Leaves bool
	// Before and After draw the whole route, in longitude and latitude. ProfileBefore and
	// ProfileAfter draw feet against NM from the flight's first point. All are thinned.
	Before, After, ProfileBefore, ProfileAfter orb.LineString
	// SectorFrom and SectorTo are where the plan first enters Sector and last leaves it,
	// in NM along ProfileBefore. Both are zero if only an earlier measure led it there.
	SectorFrom, SectorTo unit.NM
}

func flowMeasureColumns() []column[FlowMeasure] {
	type row = FlowMeasure
	return []column[row]{
		text("flight_id", func(m *row) *string { return &m.FlightID }),
		text("kind", func(m *row) *measures.Kind { return &m.Kind }),
		text("sector", func(m *row) *string { return &m.Sector }),
		decimal("added_nm", 3, func(m *row) *unit.NM { return &m.Added }),
		decimal("added_fuel_kg", 1, func(m *row) *unit.Kilograms { return &m.AddedFuel }),
		decimal("delay_s", 1, func(m *row) *unit.Seconds { return &m.Longer }),
		decimal("cap_ft", 0, func(m *row) *unit.Feet { return &m.MaxLevel }),
		flag("leaves_sectors", func(m *row) *bool { return &m.Leaves }),
		text("callsign", func(m *row) *string { return &m.Callsign }),
		text("origin", func(m *row) *string { return &m.Origin }),
		text("destination", func(m *row) *string { return &m.Destination }),
		decimal("sector_from_nm", 1, func(m *row) *unit.NM { return &m.SectorFrom }),
		decimal("sector_to_nm", 1, func(m *row) *unit.NM { return &m.SectorTo }),
		route("before_wkt", func(m *row) *orb.LineString { return &m.Before }),
		route("after_wkt", func(m *row) *orb.LineString { return &m.After }),
		route("profile_before_wkt", func(m *row) *orb.LineString { return &m.ProfileBefore }),
		route("profile_after_wkt", func(m *row) *orb.LineString { return &m.ProfileAfter }),
	}
}

// RestrictedFlights is restricted_flights.csv.
var RestrictedFlights = Table[FlowMeasure]{
	Name: "restricted_flights.csv", Meaning: "The flights that each of those would change",
	columns: append([]column[FlowMeasure]{whole("restriction", func(m *FlowMeasure) *int { return &m.Restriction })}, flowMeasureColumns()...),
}

// FlowMeasures is flow_measures.csv.
var FlowMeasures = Table[FlowMeasure]{
	Name: "flow_measures.csv", Meaning: "Each flight that is capped or rerouted",
	columns: flowMeasureColumns(),
}
