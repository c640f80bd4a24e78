package report

import (
	"fmt"

	"github.com/paulmach/orb"

	"atmsim/sim"
	"atmsim/sim/answer"
	"atmsim/sim/runfolder"
	"atmsim/traffic"
	"atmsim/traffic/aircraft"
	"atmsim/traffic/unit"
)

// dayData is what the scripts of a run's page read; web/js/day/types.d.ts
// mirrors it. Flights are named by their index, and times are in seconds since
// 1970.
type dayData struct {
	Settings   sim.Settings           `json:"settings"`
	Flights    columns[flightData]    `json:"flights"`
	Conflicts  columns[conflictData]  `json:"conflicts"`
	Residuals  columns[conflictData]  `json:"residuals"`
	Close      columns[conflictData]  `json:"close"`
	Manoeuvres columns[manoeuvreData] `json:"manoeuvres"`
	Clusters   columns[clusterData]   `json:"clusters"`
	Sectors    []*sectorData          `json:"sectors"`
	Delays     columns[delayData]     `json:"delays"`
	Reroutes   columns[rerouteData]   `json:"reroutes"`
	Wind       []windData             `json:"wind"`
	Region     []areaData             `json:"region"`
	Shapes     []areaData             `json:"shapes"`
	Closed     []areaData             `json:"closed"`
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
	// Cause is in words.
	Cause   string `json:"cause,omitempty"`
	Induced bool   `json:"induced,omitempty"`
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

type clusterData struct {
	ID      int     `json:"id"`
	Decided float64 `json:"decided"`
	Flights []int   `json:"flights"`
}

func newDayData(d *day, summary runfolder.Summary) (dayData, error) {
	index := newFlightIndex(d.planned)
	data := dayData{
		Settings:   summary.Settings,
		Flights:    mapSlice(d.planned, newFlightData),
		Conflicts:  mapSlice(d.conflicts, index.conflict),
		Residuals:  mapSlice(d.residuals, index.residual),
		Close:      mapSlice(d.inMargin, index.conflict),
		Manoeuvres: mapSlice(d.manoeuvres, index.manoeuvre),
		Clusters:   mapSlice(d.clusters, index.cluster),
		Sectors:    index.sectors(&d.sectorTables),
		Delays:     mapSlice(d.delays, index.delay),
		Reroutes:   index.reroutes(d.reroutes),
		Wind:       newWindData(d.wind),
		Region:     mapSlice(d.region, newAreaData),
		Shapes:     mapSlice(d.sectors, newAreaData),
		Closed:     mapSlice(d.closed, newSketchData),
	}
	index.addCosts(data.Flights, d)
	return data, index.err
}

func (x *flightIndex) addCosts(flights []flightData, d *day) {
	for _, c := range d.costs {
		f := &flights[x.of(c.ID)]
		f.Added, f.Time, f.Fuel = round(c.Added, 2), round(c.Delay, 1), round(c.Fuel, 0)
		if c.Match == aircraft.StandIn || c.Match == aircraft.Fallback {
			f.StandIn = c.FlownAs
		}
		if c.Manoeuvres > 0 {
			f.AddedFuel = new(round(c.AddedFuel, 1))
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

func (x *flightIndex) conflict(c sim.Conflict) conflictData {
	return conflictData{
		A: x.of(c.A), B: x.of(c.B), Start: float64(c.Start), End: round(float64(c.End-c.Start), 3), Closest: round(float64(c.Closest-c.Start), 3),
		Distance: c.MinDistance, Pos: sketchPoint(c.Pos), Alt: c.Alt, Geometry: c.Geometry, InGap: c.InGap,
	}
}

func (x *flightIndex) residual(r sim.Residual) conflictData {
	data := x.conflict(r.Conflict)
	data.Cause, data.Induced = answer.CauseInWords(r.Cause), r.Induced
	return data
}

func (x *flightIndex) manoeuvre(m sim.Manoeuvre) manoeuvreData {
	return manoeuvreData{
		Flight: x.of(m.FlightID), Kind: m.Kind, Text: m.Text,
		Decided: float64(m.DecidedAt), Start: round(float64(m.Start-m.DecidedAt), 1), End: round(float64(m.End-m.DecidedAt), 1),
		Left: m.U > 0, Cluster: m.Cluster, Offset: round(m.Offset, 2), Extra: round(m.Extra, 2), Delay: round(m.Delay, 1), Needless: m.Needless,
	}
}

func (x *flightIndex) cluster(c sim.Cluster) clusterData {
	return clusterData{c.ID, float64(c.DecidedAt), mapSlice(c.Flights, x.of)}
}
