package job

import (
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/paulmach/orb"

	"atmsim/internal/testenv"
	"atmsim/sim/measures"
	"atmsim/sim/runfolder"
	"atmsim/traffic"
	"atmsim/traffic/output"
	"atmsim/traffic/unit"
)

// stackJob has 24 flights, two minutes apart, that cross the sector TOP at FL370. It
// takes 12 an hour, and LOW, under it, takes 40. Every other flight is from LEMD.
func stackJob(t *testing.T, settings ...string) Spec {
	t.Helper()
	var flights []traffic.Flight
	for i := range 24 {
		at := ten.Add(unit.Seconds(2*i) * unit.Minute)
		flights = append(flights, traffic.Flight{
			ID: strconv.Itoa(i), Origin: []string{"LEMD", "GCTS"}[i%2], Destination: "EHAM", AircraftType: "A320",
			Points: []traffic.Point{{Time: at, Pos: orb.Point{1.1, 41}, Alt: 37000}, {Time: at + 5280, Pos: orb.Point{1.1, 52}, Alt: 37000}},
		})
	}
	var table strings.Builder
	testenv.Check(t, output.CSV(&table, flights))
	sector := func(code, levels string) string {
		return `{"type":"Feature","properties":{"code":"` + code + `",` + levels + `},"geometry":{"type":"Polygon","coordinates":[[[1,46],[2,46],[2,47],[1,47],[1,46]]]}}`
	}
	spec := DefaultSpec()
	for pair := range slices.Chunk(append([]string{
		"traffic", testenv.File(t, "day.csv", table.String()), "no-resolve", "true", "capacities", testenv.File(t, "c.csv", "sector,entries\nTOP,12\nLOW,40\n"),
		"sectors", testenv.File(t, "s.geojson", `{"type":"FeatureCollection","features":[`+sector("TOP", `"min_fl":365,"max_fl":660`)+","+sector("LOW", `"min_fl":195,"max_fl":365`)+"]}"),
	}, settings...), 2) {
		testenv.Check(t, spec.Set(pair[0], pair[1]))
	}
	return spec
}

func ran(t *testing.T, spec Spec) (result *Result, dir string) {
	t.Helper()
	result, err := Simulate(t.Context(), spec, Options{})
	if err == nil {
		dir = t.TempDir()
		err = result.Write(dir, Options{})
	}
	testenv.Check(t, err)
	return result, dir
}

func restrictionsFile(t *testing.T, rows string) string {
	t.Helper()
	return testenv.File(t, "r.csv", "kind,sector,max_fl,origin,destination,start,end\n"+rows)
}

func TestRestrictionsComeBeforeAnyRegulation(t *testing.T) {
	file := restrictionsFile(t, "cap,TOP,,LE*,,10:00,12:00\navoid,TOP,,KJFK,,,\n")
	plain, _ := ran(t, stackJob(t, "regulate", "fpfs"))
	for _, method := range []string{"none", "fpfs", "least-delay"} {
		result, dir := ran(t, stackJob(t, "regulate", method, "restrictions", file))
		s := result.Summary
		for i, f := range result.Day.Planned {
			if got, want := f.At(f.Points[0].Time+2640).Alt, map[string]unit.Feet{"LEMD": 35000, "GCTS": 37000}[f.Origin]; got != want {
				t.Errorf("%s: flight %d crosses at %v ft, want %v", method, i, got, want)
			}
		}
		rows, err := runfolder.FlowMeasures.Read(dir)
		if err != nil || len(rows) != 12 || s.CappedFlights != 12 || s.ReroutedFlights+s.LeavingFlights != 0 || s.Advice.Restrictions[0].Flights != 12 {
			t.Fatalf("%s: %d rows, %+v, %v", method, len(rows), s.MeasureFigures, err)
		}
		if row := rows[0]; math.Abs(float64(row.SectorFrom-300))+math.Abs(float64(row.SectorTo-360)) > 1 || len(row.ProfileAfter) != 6 || row.MaxLevel != 35000 {
			t.Errorf("%s: %+v", method, row)
		}
		if warnings := strings.Join(s.Warnings, "\n"); !strings.Contains(warnings, "no flight is changed by line 3") || strings.Contains(warnings, "line 2") {
			t.Errorf("%s: %s", method, warnings)
		}
		if a := s.Advice; method != "none" && (a.Nothing.Minutes != plain.Summary.ATFMDelay || a.Chosen.Minutes != s.ATFMDelay || 2*a.Listed.Minutes > a.Nothing.Minutes) {
			t.Errorf("%s: %+v, %+v and %+v, where fpfs gives %d min", method, a.Nothing, a.Listed, a.Chosen, plain.Summary.ATFMDelay)
		}
		again, _ := ran(t, stackJob(t, "regulate", method, "restrictions", filepath.Join(dir, runfolder.Restrictions.Name)))
		if *again.Summary.Cost != *s.Cost || again.Summary.Advice.Restrictions[0].Text != s.Advice.Restrictions[0].Text {
			t.Errorf("%s: the run's own restrictions.csv gives %+v, not %+v", method, again.Summary.Cost, s.Cost)
		}
	}
}

func TestRestrictionsMayEmptyTheSectors(t *testing.T) {
	result, _ := ran(t, stackJob(t, "regulate", "fpfs", "restrictions", restrictionsFile(t, "avoid,TOP,,,,,\n")))
	if s := result.Summary; s.ReroutedFlights != 24 || s.LeavingFlights != 24 || s.Advice.Chosen.Leaving != 24 || s.ATFMDelay != 0 || !strings.Contains(strings.Join(s.Warnings, ""), "no flight enters") {
		t.Errorf("got %+v, %v", s.MeasureFigures, s.Warnings)
	}
}

func TestTheCostIsTheRunsFiguresAtItsPrices(t *testing.T) {
	result, dir := ran(t, stackJob(t, "regulate", "fpfs", "prices", "delay=60,fuel=2,co2=1000,position=7", "no-resolve", "false",
		"restrictions", restrictionsFile(t, "avoid,TOP,,LEMD,,10:00,11:00\n"), "close", testenv.File(t, "x.geojson",
			`{"type":"Feature","properties":{"code":"X"},"geometry":{"type":"Polygon","coordinates":[[[1,50],[2,50],[2,50.2],[1,50.2],[1,50]]]}}`)))
	s := result.Summary
	closure := s.WhatIf.Closure
	seconds, fuel := 60*(float64(s.ATFMDelay)+float64(closure.AddedMinutes)), float64(closure.AddedFuel+s.NetFuel)
	rows, err := runfolder.FlowMeasures.Read(dir)
	if err != nil || len(rows) == 0 || s.ATFMDelay == 0 || closure.AddedMinutes < 1 {
		t.Fatalf("%d rows, %d min, %+v, %v", len(rows), s.ATFMDelay, closure, err)
	}
	for _, row := range rows {
		seconds, fuel = seconds+float64(row.Longer), fuel+float64(row.AddedFuel)
	}
	for _, f := range result.Costs {
		seconds += float64(f.Delay)
	}
	c := s.Cost
	for i, pair := range [][2]float64{{float64(c.Delay), seconds}, {float64(c.Fuel), 2 * fuel}, {float64(c.CO2), 3.15 * fuel}, {float64(c.Positions), 7 * *s.SectorHours}} {
		if math.Abs(pair[0]-pair[1]) > 5 {
			t.Errorf("part %d of %+v should be %v", i, c, pair[1])
		}
	}
	if c.Total != c.Delay+c.Fuel+c.CO2+c.Positions || s.Priced.Prices != (measures.Prices{Delay: 60, Fuel: 2, CO2: 1000, Position: 7, Measure: 200}) {
		t.Errorf("got %+v at %v", c, s.Priced.Prices)
	}
}

func TestLeastCostUsesOnlyTheMeasuresAllowed(t *testing.T) {
	waiting, _ := ran(t, stackJob(t, "regulate", "least-delay"))
	for kinds, want := range map[string][3]bool{ // delayed, capped, rerouted
		"delay": {true, false, false}, "level": {false, true, false}, "route": {false, false, true}, "delay,level": {true, true, false},
	} {
		result, _ := ran(t, stackJob(t, "regulate", "least-cost", "measures", kinds))
		s := result.Summary
		if s.ATFMDelay > 0 && !want[0] || s.CappedFlights > 0 != want[1] || s.ReroutedFlights > 0 != want[2] || s.Regulation.Unmet > 0 || s.Cost.Total > waiting.Summary.Cost.Total {
			t.Errorf("%s: %d min, %d capped, %d rerouted, %d limits unmet, %+v", kinds, s.ATFMDelay, s.CappedFlights, s.ReroutedFlights, s.Regulation.Unmet, s.Cost)
		}
		low := slices.DeleteFunc(slices.Clone(result.Day.Planned), func(f traffic.Flight) bool { return f.At(f.Points[0].Time+2640).Alt == 37000 })
		if len(low) != s.CappedFlights {
			t.Errorf("%s: %d flights are low in the plan, and %d are said to be capped", kinds, len(low), s.CappedFlights)
		}
	}
	if spec := stackJob(t, "regulate", "fpfs", "measures", "level"); spec.Validate() == nil {
		t.Error("fpfs takes a choice of measures")
	}
}

func TestTheAdviceIsWhatItsRestrictionsThenAchieve(t *testing.T) {
	result, dir := ran(t, stackJob(t, "regulate", "least-cost"))
	a := result.Summary.Advice
	nothing, _ := ran(t, stackJob(t, "regulate", "fpfs"))
	listed, _ := ran(t, stackJob(t, "regulate", "fpfs", "restrictions", filepath.Join(dir, runfolder.Restrictions.Name)))
	if *a.Listed != *listed.Summary.Advice.Chosen || a.Nothing.Minutes != nothing.Summary.ATFMDelay || 2*a.Listed.Minutes > a.Nothing.Minutes {
		t.Errorf("the advice says %+v and %+v, but the runs give %d min and %+v", a.Nothing, a.Listed, nothing.Summary.ATFMDelay, listed.Summary.Advice.Chosen)
	}
	rows, err := runfolder.RestrictedFlights.Read(dir)
	if err != nil || len(rows) != a.Listed.Moved || rows[0].Restriction != 1 {
		t.Errorf("%d rows for %d flights, %v", len(rows), a.Listed.Moved, err)
	}
}

func TestLeastCostObeysTheRestrictions(t *testing.T) {
	result, _ := ran(t, stackJob(t, "regulate", "least-cost", "measures", "delay,level", "restrictions", restrictionsFile(t, "avoid,LOW,,,,,\n")))
	if s := result.Summary; s.CappedFlights > 0 || s.ATFMDelay == 0 {
		t.Errorf("%d flights are capped into a sector that all must avoid, and wait %d min", s.CappedFlights, s.ATFMDelay)
	}
}
