package main

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"atmsim/internal/testenv"
	"atmsim/internal/testflight"
	"atmsim/sim/capacity"
	"atmsim/sim/runfolder"
	"atmsim/sim/study/results"
	"atmsim/traffic/unit"
)

func TestACutAndARosterHoldInARunABatchAndAStudy(t *testing.T) {
	_, put := plannersFolder(t)
	put("capacities.csv", "sector,entries,start,end\n*,30,,\nA1,0,13:00,14:00\n")
	put("roster.csv", "start,end,positions\n14:00,13:00,6\n13:00,14:00,2\n")
	const flags = inventedFiles + " --opening auto --positions roster.csv --regulate fpfs"
	s := plannersRun(t, "run", flags)
	one := testflight.Noon.Add(unit.Hour)

	loads, err := runfolder.SteppedLoad.Read("run")
	testenv.Check(t, err)
	if !slices.ContainsFunc(loads, func(l capacity.Load) bool {
		return l.Sector == "A1" && l.Start == one && l.Closed && l.Demand > 0 && l.Entries == 0
	}) {
		t.Error("A1 is not shown closed and empty at 13:00")
	}
	roster, err := runfolder.Roster.Read("run")
	testenv.Check(t, err)
	scheme, err := runfolder.Opening.Read("run")
	testenv.Check(t, err)
	open := slices.DeleteFunc(scheme, func(s capacity.Spell) bool { return s.Start > one || s.End <= one })
	if len(roster) != 3 || roster[1].Start != one || roster[1].Positions != 2 || len(open) > 2 || s.Opening.MostPositions <= 2 || s.Regulation.Unmet > 0 {
		t.Errorf("under the roster %v, %v are open at 13:00", roster, open)
	}

	command(t, 0, strings.Fields("batch day.csv --no-resolve --no-report --out batch "+flags)...)
	day, err := runfolder.ReadSummary(filepath.Join("batch", "day"))
	testenv.Check(t, err)
	put("study.yaml", "seeds: 1\nbaseline: {traffic: day.csv, sectors: sectors.geojson, groups: groups.csv, capacities: capacities.csv,\n"+
		"  opening: auto, positions: roster.csv, regulate: fpfs}\nvariants: {full: {positions: 6}}")
	command(t, 0, "study", "study.yaml", "--out", "study", "--no-report")
	study, err := results.Read("study")
	testenv.Check(t, err)
	short, full := study.Cases[0].Figures["atfm_delay_min"].Mean, study.Cases[1].Figures["atfm_delay_min"].Mean
	if day.ATFMDelay != s.ATFMDelay || short != float64(s.ATFMDelay) || full >= short {
		t.Errorf("the run has %d min, the batch %d, and the study %v, or %v with all positions", s.ATFMDelay, day.ATFMDelay, short, full)
	}
}
