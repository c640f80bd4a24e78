package main

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"atmsim/internal/testenv"
	"atmsim/internal/testflight"
	"atmsim/sim/runfolder"
	"atmsim/traffic"
	"atmsim/traffic/input"
	"atmsim/traffic/output"
	"atmsim/traffic/unit"
)

// plannersFolder makes the working directory one with day.csv and six invented sectors.
func plannersFolder(t *testing.T) (flights []traffic.Flight, put func(name, content string)) {
	t.Chdir(t.TempDir())
	put = func(name, content string) {
		testenv.Write(t, name, content)
	}
	flights = testflight.France.Swarm(1, 120, 3*unit.Hour)
	for i := range flights {
		flights[i].Origin = []string{"KJFK", "LFPO", "EGLL", "LEBL"}[i%4]
	}
	var day strings.Builder
	testenv.Check(t, output.CSV(&day, flights))
	put("day.csv", day.String())
	command(t, 0, "generate", "sectors", "day.csv", "--count", "6", "--floor", "100", "--out", ".")
	return flights, put
}

func plannersRun(t *testing.T, out, flags string) runfolder.Summary {
	t.Helper()
	command(t, 0, strings.Fields("run day.csv --no-resolve --no-report --out "+out+" "+flags)...)
	summary, err := runfolder.ReadSummary(out)
	testenv.Check(t, err)
	return summary
}

const inventedFiles = "--sectors sectors.geojson --groups groups.csv --capacities capacities.csv"

func TestInventedSectorsOpenAndRegulate(t *testing.T) {
	asked, _ := plannersFolder(t)
	const flags = inventedFiles + " --sector-capacity 16 --regulate fpfs --exempt k"
	s := plannersRun(t, "auto", flags+" --opening auto --positions 5")
	if !s.InventedSectors || s.ATFMDelay == 0 || *s.ExcessEntries != 0 || s.Regulation.DemandExcessEntries == 0 || s.Opening.MostPositions > 5 {
		t.Errorf("got %+v, %+v, %+v", s.CapacityFigures, s.Opening, s.Regulation)
	}
	planned, err := input.Read(t.Context(), sourcesAsTyped([]string{filepath.Join("auto", runfolder.PlannedFile)}), input.Options{})
	testenv.Check(t, err)
	var shifted unit.Seconds
	for _, f := range planned.Flights {
		shift := f.Period().Start.Sub(asked[slices.IndexFunc(asked, func(a traffic.Flight) bool { return a.ID == f.ID })].Period().Start)
		if shifted += shift; shift < 0 || shift > 0 && f.Origin == "KJFK" {
			t.Errorf("%s from %s is moved by %v s", f.ID, f.Origin, shift)
		}
	}
	byHour, err := runfolder.SectorDelays.ReadIfThere("auto")
	charged := 0
	for _, h := range byHour {
		charged += h.Minutes
	}
	if err != nil || shifted != unit.Seconds(s.ATFMDelay)*unit.Minute || charged != s.ATFMDelay {
		t.Errorf("%d min in the summary, %v s in planned.csv, %d min by sector and hour, %v", s.ATFMDelay, shifted, charged, err)
	}

	plannersRun(t, "replay", flags+" --opening auto/opening.csv")
	for _, name := range []string{runfolder.PlannedFile, runfolder.Opening.Name, runfolder.Regulations.Name, runfolder.SteppedLoad.Name, runfolder.OpenGroups.Name} {
		first, _ := os.ReadFile(filepath.Join("auto", name))
		if again, err := os.ReadFile(filepath.Join("replay", name)); err != nil || !bytes.Equal(first, again) {
			t.Errorf("the replay's %s differs, %v", name, err)
		}
	}
}

func TestCapacityFiguresOnlyWhereTheyMeanSomething(t *testing.T) {
	_, put := plannersFolder(t)
	if s := plannersRun(t, "bare", ""); s.ExcessEntries != nil || s.SectorHours != nil || s.RouteExtension != nil || !s.GridSectors {
		t.Errorf("a grid with no capacities gives %+v", s.CapacityFigures)
	}
	if s := plannersRun(t, "grid", "--sector-capacity 5 --route-extension"); len(s.Overloads) == 0 || !(*s.RouteExtension > 0) {
		t.Errorf("a grid with a capacity gives %+v", s.CapacityFigures)
	}
	put("OpeningScheme_2607.cos", "17/07/2026;CTA;00:00;23:59;1A;E\n")
	put("Configuration_2607.cfg", "CTA;1A;ALL\n")
	put("Configuration_2608.cfg", "CTA;1A;A1\n")
	if s := plannersRun(t, "nest", inventedFiles+" --opening OpeningScheme_2607.cos"); *s.SectorHours != 24 || s.Overloads[0].Sector != "ALL" {
		t.Errorf("a NEST scheme gives %+v", s.CapacityFigures)
	}
}

func TestPlanningMistakesAreNamed(t *testing.T) {
	_, put := plannersFolder(t)
	put("gap.csv", "start,end,sector\n00:00,24:00,A123\n")
	put("capacities.csv", "sector,workload\n*,70\n")
	for _, c := range []struct {
		status     int
		args, want string
	}{
		{2, "run --sector-capacity 0", "1 or more"},
		{2, "run --regulate fpfs", "needs capacities"},
		{2, "run --sectors sectors.geojson --opening auto", "--groups"},
		{2, "run --positions 3", "--opening auto"},
		{2, "run --sector-capacity 9 --regulate fpfs --max-delay 0", "1m to 24h"},
		{1, "run day.csv " + inventedFiles + " --opening gap.csv", "uncovered"},
		{1, "run day.csv " + inventedFiles + " --regulate fpfs", "capacities.csv: opening and regulation go by entries"},
		{1, "generate sectors day.csv --count 6 --floor 100 --out .", "capacities.csv is already there"},
	} {
		if _, stderr := command(t, c.status, strings.Fields(c.args)...); !strings.Contains(stderr, c.want) {
			t.Errorf("%s: got %q, want %q", c.args, stderr, c.want)
		}
	}
}
