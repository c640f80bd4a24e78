package main

import (
	"encoding/json"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/paulmach/orb"

	"atmsim/internal/testenv"
	"atmsim/sim/runfolder"
	"atmsim/traffic/airspace"
	"atmsim/traffic/airspace/areafile"
	"atmsim/traffic/unit"
)

const airspaceCases = "testdata/airspace/"

// runOver runs five flights over central France.
func runOver(t *testing.T, flags ...string) (runfolder.Summary, string) {
	t.Helper()
	dir := t.TempDir()
	command(t, 0, append([]string{"run", airspaceCases + "clean.csv", "--no-report", "--out", dir}, flags...)...)
	summary, err := runfolder.ReadSummary(dir)
	testenv.Check(t, err)
	return summary, dir
}

func refusalOver(t *testing.T, flags ...string) string {
	t.Helper()
	_, stderr := command(t, 1, append([]string{"run", airspaceCases + "clean.csv", "--out", t.TempDir()}, flags...)...)
	return stderr
}

func areasIn(t *testing.T, path string) []airspace.Area {
	t.Helper()
	set, err := areafile.Read(areafile.Sources(path)...)
	testenv.Check(t, err)
	return set.Areas
}

func TestAirspaceKeepsItsLevelsAndPlace(t *testing.T) {
	for name, want := range map[string][]unit.Feet{
		"plancher": {19500, 36000, 24500, 36500}, "shp10": {19500, 36000, 24500, 36500}, "l93": {19500, 36000, 24500, 36500},
		"upper500ft": {airspace.NoFloor, 500, airspace.NoFloor, 500},
	} {
		areas := areasIn(t, airspaceCases+name+".geojson")
		west, east := areas[0].Volumes[0], areas[1].Volumes[0]
		got, corner := []unit.Feet{west.Floor, west.Ceiling, east.Floor, east.Ceiling}, east.Shape.Bound().Max
		if !reflect.DeepEqual(got, want) || math.Hypot(corner.Lon()-4.5, corner.Lat()-48.25) > 1e-7 {
			t.Errorf("%s has levels %v and a corner at %v", name, got, corner)
		}
	}
	if top := areasIn(t, airspaceCases+"pole.geojson")[0].Volumes[0].Shape.Bound().Top(); top != 90 {
		t.Errorf("the pole is at %v", top)
	}
	if summary, _ := runOver(t, "--region", airspaceCases+"nest/sectors_1906.are", "--region-code", "LFBBCTA"); summary.PlannedPairs != 1 {
		t.Errorf("a group of NEST has %d pairs", summary.PlannedPairs)
	}
}

func TestAirspaceThatNoFlightTouchesSaysWhy(t *testing.T) {
	elsewhere := testenv.File(t, "area.geojson", `{"type": "Polygon", "coordinates": [[[-70,40],[-69,40],[-69,41]]]}`)
	for want, flags := range map[string][]string{
		"no flight enters any sector":                 {"--sectors", airspaceCases + "swap.geojson"},
		"seem to be swapped":                          {"--region", airspaceCases + "swap.geojson"},
		"from 0 to 500 ft":                            {"--sectors", airspaceCases + "upper500ft.geojson"},
		"lies at longitude -70.0 to -69.0":            {"--region", elsewhere},
		"4807 (NTF)\", which is not read: convert it": {"--close", airspaceCases + "ntf.geojson"},
	} {
		if got := refusalOver(t, flags...); !strings.Contains(got, want) {
			t.Errorf("%v: got %s, want %s", flags, got, want)
		}
	}
	for want, flags := range map[string][]string{
		"from 0 to 3500 ft":   {"--close", airspaceCases + "openaip-style.geojson"},
		"only at other times": {"--close", airspaceCases + "ring_twice.geojson", "--close-hours", "14-16"},
	} {
		summary, _ := runOver(t, flags...)
		if got := strings.Join(summary.Warnings, "\n"); summary.WhatIf.Closure.Rerouted != 0 || !strings.Contains(got, want) {
			t.Errorf("%v: got %s, want %s", flags, got, want)
		}
	}
}

func TestAnOutlineThatGoesRoundTwiceIsOneSquareEverywhere(t *testing.T) {
	once := testenv.File(t, "area.geojson", `{"type": "Feature", "properties": {"code": "TWICE"},
		"geometry": {"type": "Polygon", "coordinates": [[[1.5,46.7],[2.5,46.7],[2.5,47.3],[1.5,47.3],[1.5,46.7]]]}}`)
	for option, name := range map[string]string{"--region": runfolder.Conflicts.Name, "--sectors": runfolder.SectorsFile, "--close": runfolder.Reroutes.Name} {
		var results []string
		for _, path := range []string{once, airspaceCases + "ring_twice.geojson"} {
			_, dir := runOver(t, option, path)
			text, _ := os.ReadFile(filepath.Join(dir, name))
			results = append(results, string(text))
		}
		if results[0] != results[1] || strings.Count(results[0], "\n") < 2 {
			t.Errorf("%s gives %q", option, results)
		}
	}
}

func TestLevelsAndNamesFromTheCommandLine(t *testing.T) {
	path := testenv.File(t, "area.geojson", `{"type": "Feature", "properties": {"name": "R 1,2,, Côte", "z1": 0, "z2": 900},
		"geometry": {"type": "Polygon", "coordinates": [[[1.5,46.7],[2.5,46.7],[2.5,47.3],[1.5,47.3]]]}}`)
	summary, _ := runOver(t, "--close", path, "--close-code", "R 1,2,, Côte")
	if got := strings.Join(summary.Warnings, "\n"); summary.WhatIf.Closure.Rerouted != 3 || !strings.Contains(got, "z1 (0), z2 (900). Name them with --close-levels") {
		t.Errorf("got %+v and %s", summary.WhatIf.Closure, got)
	}
	if summary, _ = runOver(t, "--close", path, "--close-levels", "z1,z2,m"); summary.WhatIf.Closure.Rerouted != 0 {
		t.Errorf("an area under 900 m moves flights: %+v", summary.WhatIf.Closure)
	}
}

func TestAClosureReportsWhatItDid(t *testing.T) {
	path := testenv.File(t, "area.geojson", `{"type": "MultiPolygon", "coordinates": [
		[[[1.5,46.7],[2.5,46.7],[2.5,47.3],[1.5,47.3]]], [[[0.4,45.2],[0.6,45.2],[0.6,45.3],[0.4,45.3]]]]}`)
	summary, dir := runOver(t, "--close", path, "--growth", "1.2", "--scatter", "1m")
	effects := summary.WhatIf
	rows, err := runfolder.Reroutes.Read(dir)
	if err != nil || len(rows) != effects.Closure.Rerouted+effects.Closure.Trapped || effects.Closure.Rerouted < 2 || effects.Closure.Trapped < 1 ||
		effects.Growth.Before != 5 || effects.Growth.After != 6 || effects.Scatter.Shifted != 5 {
		t.Fatalf("got %d rows, %v, and %+v, %+v, %+v", len(rows), err, effects.Closure, effects.Growth, effects.Scatter)
	}
	sum := effects.Closure.Rerouting
	for _, row := range rows {
		sum.Added, sum.AddedMinutes, sum.AddedFuel = sum.Added-row.Added, sum.AddedMinutes-float64(row.Delay/60), sum.AddedFuel-row.AddedFuel
		// These jets fly a mile in 8 s, on 4 to 15 kg.
		if miles := float64(row.Added); row.Outcome == runfolder.Rerouted && !(math.Abs(float64(row.Delay)/miles-8) < 1 && math.Abs(float64(row.AddedFuel)/miles-9.5) < 5.5 &&
			len(row.After) > len(row.Before) && row.After[0] == row.Before[0]) {
			t.Errorf("rerouted: %+v", row)
		}
	}
	if last := rows[len(rows)-1]; last.Outcome != runfolder.Trapped || last.Before[0] != (orb.Point{0.5, 45.25}) || last.Duration() <= 0 || last.Duration() > 60 {
		t.Errorf("trapped: %+v", last)
	}
	if math.Abs(float64(sum.Added))+math.Abs(sum.AddedMinutes)+math.Abs(float64(sum.AddedFuel)) > 0.4 {
		t.Errorf("the rows and the summary differ by %+v", sum)
	}
	if got := areasIn(t, filepath.Join(dir, runfolder.ClosedFile)); !reflect.DeepEqual(got, areasIn(t, path)) {
		t.Errorf("the closed airspace is stored as %v", got)
	}
}

func TestRerouteCountsAgreeWithTheReferee(t *testing.T) {
	day, referee := testenv.Shared(t, "data/france-day.csv.gz"), testenv.Referee(t)
	for _, flags := range [][]string{{"--close", testenv.Shared(t, "cases/airspace/circles360.geojson")}, {"--direct"}} {
		dir := t.TempDir()
		command(t, 0, append([]string{"run", day, "--no-report", "--no-resolve", "--out", dir}, flags...)...)
		summary, err := runfolder.ReadSummary(dir)
		testenv.Check(t, err)
		var got runfolder.Rerouting
		if effects := summary.WhatIf; effects.Closure != nil {
			got = effects.Closure.Rerouting
		} else {
			got = effects.Direct.Rerouting
		}
		var verdict struct {
			Moved int
			Net   unit.NM `json:"net_nm"`
		}
		// A floor over all the traffic spares the referee its search for conflicts.
		text, err := exec.CommandContext(t.Context(), referee, "-floor", "900", day, filepath.Join(dir, runfolder.PlannedFile)).Output()
		if err != nil || json.Unmarshal(text, &verdict) != nil || verdict.Moved != got.Rerouted || math.Abs(float64(verdict.Net-got.Added)) > 0.5 || (got.AddedFuel > 0) != (got.Added > 0) {
			t.Errorf("%v: got %+v, and the referee %s, %v", flags, got, text, err)
		}
	}
}

func TestCapacitiesUnderFrenchHeaders(t *testing.T) {
	_, dir := runOver(t, "--sectors", airspaceCases+"sectors.csv", "--capacities", airspaceCases+"cap-fr.csv")
	if text, err := os.ReadFile(filepath.Join(dir, runfolder.SectorsFile)); err != nil || !strings.Contains(string(text), ",42,14,70.5,") {
		t.Errorf("got %s, %v", text, err)
	}
}
