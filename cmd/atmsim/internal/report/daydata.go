package report

import (
	"fmt"
	"math"
	"slices"

	"github.com/paulmach/orb"

	"atmsim/sim"
	"atmsim/sim/runfolder"
	"atmsim/traffic"
	"atmsim/traffic/aircraft"
	"atmsim/traffic/unit"
)

// dayData is what the scripts of a run's page read; web/js/day/types.d.ts
// mirrors it. Flights are named by their index, and times are in seconds since
// 1970. A figure has the digits of its file, or just those that the page shows,
// so that none is rounded twice.
type dayData struct {
	Settings     sim.Settings                   `json:"settings"`
	Flights      columns[flightData]            `json:"flights"`
	Conflicts    columns[conflictData]          `json:"conflicts"`
	Residuals    columns[conflictData]          `json:"residuals"`
	Close        columns[conflictData]          `json:"close"`
	Manoeuvres   columns[manoeuvreData]         `json:"manoeuvres"`
	Clearances   columns[clearanceData]         `json:"clearances"`
	Clusters     columns[clusterData]           `json:"clusters"`
	Sectors      []*sectorData                  `json:"sectors"`
	Measures     []measure                      `json:"measures"`
	Roster       []shiftData                    `json:"roster"`
	Delays       columns[delayData]             `json:"delays"`
	Reroutes     columns[rerouteData]           `json:"reroutes"`
	Restrictions []runfolder.AdvisedRestriction `json:"restrictions"`
	Moves        columns[moveData]              `json:"moves"`
	Flows        []flowData                     `json:"flows"`
	Complexity   columns[scoreData]             `json:"complexity"`
	Wind         []windData                     `json:"wind"`
	Region       []areaData                     `json:"region"`
	Shapes       []areaData                     `json:"shapes"`
	Closed       []areaData                     `json:"closed"`
}

type flightData struct {
	ID          string `json:"id"`
	Callsign    string `json:"callsign"`
	Origin      string `json:"origin"`
	Destination string `json:"destination"`
	Type        string `json:"type"`
	// Added, Time and AddedFuel are what its instructions cost. A run of the
	// first release has no fuel, and only a moved flight has AddedFuel.
	Added     unit.NM         `json:"added,omitempty"`
	Time      unit.Seconds    `json:"time,omitempty"`
	AddedFuel *unit.Kilograms `json:"addedFuel,omitempty"`
	Fuel      unit.Kilograms  `json:"fuel,omitempty"`
	// StandIn is the type that it was flown as, where the table lacks its own.
	StandIn string `json:"standIn,omitempty"`
}

// conflictData counts End and Closest from Start.
type conflictData struct {
	A        int          `json:"a"`
	B        int          `json:"b"`
	Start    float64      `json:"start"`
	End      float64      `json:"end"`
	Closest  float64      `json:"closest"`
	Distance unit.NM      `json:"distance"`
	Pos      orb.Point    `json:"pos"`
	Alt      unit.Feet    `json:"alt"`
	Geometry sim.Geometry `json:"geometry"`
	InGap    bool         `json:"inGap,omitempty"`
	// The rest of the encounter is nil or empty in a released run.
	Sector    string        `json:"sector,omitempty"`
	Kept      *unit.Percent `json:"kept,omitempty"`
	Closure   unit.Knots    `json:"closure,omitempty"`
	Uncertain bool          `json:"uncertain,omitempty"`
	Flows     []string      `json:"flows,omitempty"`
	verdict
}

// manoeuvreData counts Start and End from Decided.
type manoeuvreData struct {
	Flight   int          `json:"flight"`
	Kind     sim.Kind     `json:"kind"`
	Text     string       `json:"text,omitempty"`
	Decided  float64      `json:"decided"`
	Start    float64      `json:"start"`
	End      float64      `json:"end"`
	Left     bool         `json:"left"`
	Cluster  int          `json:"cluster"`
	Offset   unit.NM      `json:"offset"`
	Extra    unit.NM      `json:"extra"`
	Delay    unit.Seconds `json:"delay"`
	Needless bool         `json:"needless,omitempty"`
}

// clearanceData has no Flown if the pilot missed it, and an Other of −1 if it was for no conflict.
type clearanceData struct {
	Flight      int          `json:"flight"`
	Other       int          `json:"other"`
	Cluster     int          `json:"cluster"`
	Position    string       `json:"position,omitempty"`
	Text        string       `json:"text"`
	Spoken      float64      `json:"spoken"`
	Flown       float64      `json:"flown,omitempty"`
	Wait        unit.Seconds `json:"wait,omitempty"`
	Coordinated bool         `json:"coordinated,omitempty"`
}

type clusterData struct {
	ID      int     `json:"id"`
	Decided float64 `json:"decided"`
	Flights []int   `json:"flights"`
}

func newDayData(d *runFiles, summary runfolder.Summary) (dayData, error) {
	index := newFlightIndex(d.planned)
	judge := newJudge(d, summary.Settings)
	data := dayData{
		Settings:   summary.Settings,
		Flights:    mapSlice(d.planned, newFlightData),
		Conflicts:  mapSlice(d.conflicts, func(c sim.Conflict) conflictData { return index.conflict(c, judge.asPlanned(c)) }),
		Residuals:  mapSlice(d.residuals, func(r sim.Residual) conflictData { return index.conflict(r.Conflict, judge.asFlown(r)) }),
		Close:      mapSlice(d.inMargin, func(c sim.Conflict) conflictData { return index.conflict(c, judge.asClose(c)) }),
		Manoeuvres: mapSlice(d.manoeuvres, index.manoeuvre),
		Clearances: mapSlice(d.clearances, index.clearance),
		Clusters:   mapSlice(d.clusters, index.cluster),
		Sectors:    index.sectors(&d.sectorTables),
		Measures:   d.measures(),
		Roster:     mapSlice(d.roster, newShiftData),
		Delays:     mapSlice(d.delays, index.delay),
		Reroutes:   index.reroutes(d.reroutes),
		Moves:      mapSlice(slices.Concat(d.moves, d.restricted), index.move),
		Flows:      mapSlice(d.flows[:min(len(d.flows), shownFlows)], newFlowData),
		Complexity: newScoreData(d.scores),
		Wind:       newWindData(d.wind),
		Region:     mapSlice(d.region, newAreaData),
		Shapes:     mapSlice(d.sectors, newAreaData),
		Closed:     mapSlice(d.closed, newSketchData),
	}
	if summary.Advice != nil {
		data.Restrictions = summary.Advice.Restrictions
	}
	index.addCosts(data.Flights, d)
	return data, index.err
}

func (x *flightIndex) addCosts(flights []flightData, d *runFiles) {
	for _, c := range d.costs {
		f := &flights[x.of(c.ID)]
		f.Added, f.Time, f.Fuel = c.Added, c.Delay, round(c.Fuel, 0)
		if c.Match == aircraft.StandIn || c.Match == aircraft.Fallback {
			f.StandIn = c.FlownAs
		}
		if c.Manoeuvres > 0 {
			f.AddedFuel = &c.AddedFuel
		}
	}
	if len(d.costs) > 0 {
		return
	}
	for _, m := range d.manoeuvres {
		f := &flights[x.of(m.FlightID)]
		f.Added, f.Time = round(f.Added+m.Extra, 4), round(f.Time+m.Delay, 3)
	}
}

// mapSlice converts each item. The result is never nil, so never null in JSON.
func mapSlice[From, To any](items []From, convert func(From) To) []To {
	converted := make([]To, len(items))
	for i, item := range items {
		converted[i] = convert(item)
	}
	return converted
}

func newFlightData(f traffic.Flight) flightData {
	return flightData{ID: f.ID, Callsign: f.Callsign, Origin: f.Origin, Destination: f.Destination, Type: f.AircraftType}
}

// flightIndex converts the rows that name flights, and keeps the error of an
// id that it does not know.
type flightIndex struct {
	byID map[string]int
	err  error
}

func newFlightIndex(flights []traffic.Flight) *flightIndex {
	byID := make(map[string]int, len(flights))
	for i, f := range flights {
		byID[f.ID] = i
	}
	return &flightIndex{byID: byID}
}

func (x *flightIndex) of(id string) int {
	i, ok := x.byID[id]
	if !ok {
		x.err = fmt.Errorf("a table of the run names flight %q, which is not in %s", id, runfolder.PlannedFile)
	}
	return i
}

func (x *flightIndex) conflict(c sim.Conflict, v verdict) conflictData {
	data := conflictData{
		A: x.of(c.A), B: x.of(c.B), Start: float64(c.Start), End: round(float64(c.End-c.Start), 3), Closest: round(float64(c.Closest-c.Start), 3),
		Distance: c.MinDistance, Pos: sketchPoint(c.Pos), Alt: c.Alt, Geometry: c.Geometry, InGap: c.InGap, verdict: v,
	}
	if !isReleased(c) {
		data.Sector, data.Kept, data.Closure, data.Uncertain, data.Flows = c.Sector, &c.Kept, c.Closure, !c.Certain, []string{c.First.Flow, c.Second.Flow}
	}
	return data
}

func (x *flightIndex) clearance(c sim.Clearance) clearanceData {
	other := -1
	if c.OtherID != "" {
		other = x.of(c.OtherID)
	}
	return clearanceData{
		x.of(c.FlightID), other, c.Cluster, c.Position, c.Text, math.Floor(float64(c.Spoken.Start)), math.Floor(float64(c.FlownAt)), round(c.Wait, 0), c.Coordinated,
	}
}

func (x *flightIndex) manoeuvre(m sim.Manoeuvre) manoeuvreData {
	return manoeuvreData{
		Flight: x.of(m.FlightID), Kind: m.Kind, Text: m.Text,
		Decided: float64(m.DecidedAt), Start: round(float64(m.Start-m.DecidedAt), 3), End: round(float64(m.End-m.DecidedAt), 3),
		Left: m.U > 0, Cluster: m.Cluster, Offset: round(m.Offset, 2), Extra: round(m.Extra, 2), Delay: round(m.Delay, 1), Needless: m.Needless,
	}
}

func (x *flightIndex) cluster(c sim.Cluster) clusterData {
	return clusterData{c.ID, float64(c.DecidedAt), mapSlice(c.Flights, x.of)}
}
