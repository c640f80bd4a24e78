package runfolder

import (
	"github.com/paulmach/orb"
	"github.com/paulmach/orb/encoding/wkt"

	"atmsim/traffic/unit"
)

// The files of a run with a closure or direct routes.
const (
	// ClosedFile draws the closed airspace, without its margin.
	ClosedFile = "closed.geojson"
)

// WhatIfFigures are the summary's figures on the what-if changes.
type WhatIfFigures struct {
	WhatIf WhatIfEffects `json:"what_if,omitzero"`
}

// WhatIfEffects tell what each change itself did to the plan, before any
// regulation or resolution. A change that was not asked for is nil.
type WhatIfEffects struct {
	Scatter *ScatterEffect `json:"scatter,omitempty"`
	Direct  *DirectEffect  `json:"direct,omitempty"`
	Growth  *GrowthEffect  `json:"growth,omitempty"`
	Closure *ClosureEffect `json:"closure,omitempty"`
}

// ScatterEffect counts the flights that were shifted in time.
type ScatterEffect struct {
	// Most is the largest shift allowed, either way.
	Most    unit.Seconds `json:"most_s"`
	Shifted int          `json:"shifted_flights"`
	// Crowded flights start nearer to another than the usual spacing.
	Crowded int `json:"crowded_flights"`
}

// GrowthEffect counts the day's flights before and after growth.
type GrowthEffect struct {
	Factor float64 `json:"factor"`
	Before int     `json:"flights_before"`
	After  int     `json:"flights_after"`
	// Crowded copies start nearer to another flight than the usual spacing.
	Crowded int `json:"crowded_flights"`
}

// Rerouting sums what new routes cost. A saving is negative.
type Rerouting struct {
	Rerouted     int            `json:"rerouted_flights"`
	Added        unit.NM        `json:"added_nm"`
	AddedMinutes float64        `json:"added_min"`
	AddedFuel    unit.Kilograms `json:"added_fuel_kg"`
}

// DirectEffect is what direct routes did.
type DirectEffect struct {
	Rerouting
	// Kept flights hold or turn back in the region, and keep that part of their route.
	Kept int `json:"kept_flights"`
}

// ClosureEffect is what going round closed airspace did.
type ClosureEffect struct {
	Rerouting
	// Trapped flights have no flyable way round, and keep their route.
	Trapped int `json:"trapped_flights"`
	// Entered flights were planned clear of it, but were flown through it: an error
	// or an instruction changed their times or levels.
	Entered int `json:"entered_flights"`
	// Missed counts the trapped flights that were not flown through it after all.
	Missed int `json:"trapped_but_clear_flights"`
	// Grazing flights stay out, but not by the margin. Some of them are rerouted.
	Grazing int `json:"grazing_flights"`
	// Name says in words what is closed, and Areas how many areas that is.
	Name  string `json:"name"`
	Areas int    `json:"areas"`
	// Hours are in UTC, such as "10:00-14:00", or empty for all day.
	Hours  string  `json:"hours"`
	Margin unit.NM `json:"margin_nm"`
}

// RouteChange is a what-if change that gives flights new routes.
type RouteChange string

// The changes of route, named as their options are.
const (
	ByDirect  RouteChange = "direct"
	ByClosure RouteChange = "close"
)

// RouteOutcome is what a change of route did to one flight.
type RouteOutcome string

// The outcomes of a change of route.
const (
	// Rerouted flights have a new route.
	Rerouted RouteOutcome = "rerouted"
	// Trapped flights cannot avoid a closure, and keep their route.
	Trapped RouteOutcome = "trapped"
	// Entered flights were planned clear of a closure, but were flown through it.
	Entered RouteOutcome = "entered"
)

// Reroute is a row of rerouted.csv. A flight has one for each change that affects it.
type Reroute struct {
	FlightID, Callsign string
	Change             RouteChange
	Outcome            RouteOutcome
	// Interval runs from leaving the old route to rejoining it for good, or for
	// the other outcomes from first entering the closure to last leaving it. Its
	// times are those before regulation, but as flown for an entered flight.
	unit.Interval
	// Added, Delay and AddedFuel are negative for a saving.
	Added     unit.NM
	Delay     unit.Seconds
	AddedFuel unit.Kilograms
	// Before and After draw that part of the route, thinned for a map. Only a
	// rerouted flight has an After.
	Before, After orb.LineString
}

// Reroutes is rerouted.csv.
var Reroutes = Table[Reroute]{
	Name: "rerouted.csv", Meaning: "Each flight that a closure or direct routes affect",
	columns: []column[Reroute]{
		text("flight_id", func(r *Reroute) *string { return &r.FlightID }),
		text("callsign", func(r *Reroute) *string { return &r.Callsign }),
		text("change", func(r *Reroute) *RouteChange { return &r.Change }),
		text("outcome", func(r *Reroute) *RouteOutcome { return &r.Outcome }),
		instant("start", func(r *Reroute) *unit.Time { return &r.Start }),
		instant("end", func(r *Reroute) *unit.Time { return &r.End }),
		decimal("added_nm", 3, func(r *Reroute) *unit.NM { return &r.Added }),
		decimal("delay_s", 1, func(r *Reroute) *unit.Seconds { return &r.Delay }),
		decimal("added_fuel_kg", 1, func(r *Reroute) *unit.Kilograms { return &r.AddedFuel }),
		route("before_wkt", func(r *Reroute) *orb.LineString { return &r.Before }),
		route("after_wkt", func(r *Reroute) *orb.LineString { return &r.After }),
	},
}

// route holds a line as WKT, which a GIS draws, or nothing for no line.
func route[T any](name string, field func(*T) *orb.LineString) column[T] {
	return column[T]{
		name: name,
		format: func(row *T) string {
			if len(*field(row)) == 0 {
				return ""
			}
			return wkt.MarshalString(*field(row))
		},
		parse: func(row *T, s string) (err error) {
			if s != "" {
				*field(row), err = wkt.UnmarshalLineString(s)
			}
			return err
		},
	}
}
