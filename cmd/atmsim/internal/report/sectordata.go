package report

import (
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"

	"atmsim/sim/capacity"
	"atmsim/sim/complexity"
	"atmsim/sim/runfolder"
	"atmsim/sim/sectors"
	"atmsim/traffic/unit"
)

// sectorTables are a run's files on sector load. All but loads may be absent.
type sectorTables struct {
	loads       []sectors.Load
	steps       []capacity.Load
	entries     []capacity.Entry
	groups      []capacity.Group
	opening     capacity.Scheme
	regulations []capacity.Regulation
	delays      []capacity.Delay
	scores      []complexity.Score
	roster      capacity.Roster
	positions   []runfolder.PositionHour
}

func (t *sectorTables) read(dir string) error {
	var errs [10]error
	t.loads, errs[0] = sectors.ReadFile(filepath.Join(dir, runfolder.SectorsFile))
	t.steps, errs[1] = runfolder.SteppedLoad.ReadIfThere(dir)
	t.entries, errs[2] = runfolder.SectorEntries.ReadIfThere(dir)
	t.groups, errs[3] = runfolder.ReadOpenGroups(dir)
	t.opening, errs[4] = runfolder.Opening.ReadIfThere(dir)
	t.regulations, errs[5] = runfolder.Regulations.ReadIfThere(dir)
	t.delays, errs[6] = runfolder.ATFMDelays.ReadIfThere(dir)
	t.scores, errs[7] = runfolder.Complexity.ReadIfThere(dir)
	work, err := runfolder.Positions.ReadIfThere(dir)
	t.positions, errs[8] = runfolder.PositionHours(work), err
	t.roster, errs[9] = runfolder.Roster.ReadIfThere(dir)
	return errors.Join(errs[:]...)
}

// check refuses tables that would show less than the summary tells.
func (t *sectorTables) check(s runfolder.Summary) error {
	overloads, _, _ := capacity.Overloads(t.steps)
	switch {
	case len(overloads) != len(s.Overloads):
		return fmt.Errorf("%s does not hold the overloads that the summary counts", runfolder.SteppedLoad.Name)
	case len(t.delays) < s.ATFMDelayedFlights:
		return fmt.Errorf("%s does not hold the delays that the summary counts", runfolder.ATFMDelays.Name)
	}
	return nil
}

func (t *sectorTables) hasCapacities() bool {
	return slices.ContainsFunc(t.steps, func(l capacity.Load) bool { return l.Limited() || l.PeakLimit+l.SustainedLimit > 0 }) ||
		slices.ContainsFunc(t.loads, func(l sectors.Load) bool { return l.Capacity != sectors.Capacity{} })
}

// sectorData is what the page knows of a sector or group, besides its counts.
type sectorData struct {
	Code string `json:"code"`
	Name string `json:"name"`
	// Members are the sectors of a group.
	Members []string `json:"members,omitempty"`
	// Entries holds three numbers for each flight that enters: the flight, the
	// whole seconds since the entry before (or since 1970), and those of its stay.
	Entries []int64 `json:"entries,omitempty"`
	// OccupancyMinutes is the time over which occupancy is counted, if the run stored it.
	OccupancyMinutes int `json:"occupancyMinutes,omitempty"`
	// Takeovers start the hours that also count the aircraft already inside.
	Takeovers   []float64        `json:"takeovers,omitempty"`
	Open        []spanData       `json:"open,omitempty"`
	Regulations []regulationData `json:"regulations,omitempty"`
}

type spanData struct {
	Start float64 `json:"start"`
	End   float64 `json:"end"`
}

func newSpanData(i unit.Interval) spanData { return spanData{float64(i.Start), float64(i.End)} }

type shiftData struct {
	spanData
	Positions int `json:"positions"`
}

func newShiftData(s capacity.Shift) shiftData {
	return shiftData{spanData{float64(s.Start), float64(s.End)}, s.Positions}
}

type regulationData struct {
	spanData
	Rate    int `json:"rate"`
	Flights int `json:"flights"`
	Minutes int `json:"minutes"`
}

// delayData is a flight's ATFM delay, and when it asked to enter the sector that is charged with it.
type delayData struct {
	Flight  int     `json:"flight"`
	Minutes int     `json:"minutes"`
	Sector  string  `json:"sector"`
	Asked   float64 `json:"asked"`
}

func (x *flightIndex) delay(d capacity.Delay) delayData {
	return delayData{x.of(d.FlightID), d.Minutes, d.Sector, math.Floor(float64(d.Entry))}
}

// sectors gathers the tables' rows by sector.
func (x *flightIndex) sectors(t *sectorTables) []*sectorData {
	all, byCode := []*sectorData{}, map[string]*sectorData{}
	of := func(code string) *sectorData {
		if byCode[code] == nil {
			byCode[code] = &sectorData{Code: code}
			all = append(all, byCode[code])
		}
		return byCode[code]
	}
	for _, l := range t.loads {
		of(l.Sector).Name = l.Name
	}
	for _, l := range t.steps {
		s := of(l.Sector)
		s.OccupancyMinutes = max(s.OccupancyMinutes, l.OccupancyMinutes)
		if l.Inherited > 0 {
			s.Takeovers = append(s.Takeovers, float64(l.Start))
		}
	}
	for _, h := range t.positions {
		of(h.Position)
	}
	last := map[string]int64{}
	for _, e := range t.entries {
		s, second := of(e.Sector), int64(math.Floor(float64(e.Time)))
		s.Entries = append(s.Entries, int64(x.of(e.FlightID)), second-last[e.Sector], int64(e.Exit)-second)
		last[e.Sector] = second
	}
	for _, g := range t.groups {
		of(g.Code).Members = g.Sectors
	}
	for _, spell := range t.opening {
		s := of(spell.Sector)
		s.Open = append(s.Open, newSpanData(spell.Interval))
	}
	for _, r := range t.regulations {
		s := of(r.Sector)
		s.Regulations = append(s.Regulations, regulationData{newSpanData(r.Interval), r.Rate, r.Flights, r.Minutes})
	}
	return all
}
