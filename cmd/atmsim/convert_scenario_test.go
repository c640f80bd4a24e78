package main

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"atmsim/internal/testflight"
	"atmsim/internal/testgrib"
)

func TestConvertGivesBlueSkyTheWind(t *testing.T) {
	// An A320 at 540 kt over the ground.
	const fast = "flight_id,time,lat,lon,altitude_ft,aircraft_type\nA,2026-07-17T12:00:00Z,45,2,35000,A320\nA,2026-07-17T12:20:00Z,48,2,35000,A320\n"
	southerly := testgrib.Encode(testgrib.Steady(0, 46.3).Fields(testgrib.Europe, testgrib.Levels, testflight.Noon.UTC())...)
	path := testgrib.Save(t, southerly).Path
	for _, c := range []struct {
		args           []string
		status         int
		stdout, stderr string
	}{
		{[]string{"-", "--to", "scn"}, 0, "# A would fall up to", "add --wind auto"},
		{[]string{"-", "--to", "scn", "--wind", path}, 0, ",34000,180.0,90.0,", "Wind: 90 kt from 180°"},
		{[]string{"-", "--to", "scn", "--wind", "auto"}, 0, "# A would fall up to", "cannot tell the wind"},
		{[]string{"-", "--to", "scn", "--wind", "$IN"}, statusFailed, "", "not a GRIB file"},
		{[]string{"-", "--to", "scn", "--aircraft", path + ".csv"}, statusFailed, "", "wind.grib.csv"},
		{[]string{"-", "--wind", path}, statusUsage, "", "for a BlueSky scenario"},
		{[]string{path, "--to", "scn", "--wind", path}, statusUsage, "", "is the input too"},
	} {
		status, stdout, stderr := onFile(t, "convert", fast, c.args...)
		if status != c.status || !strings.Contains(stdout, c.stdout) || !strings.Contains(stderr, c.stderr) || strings.Contains(stderr, "Wind:") && strings.Contains(stderr, "WARNING") {
			t.Errorf("%v: status %d\n%s%s", c.args, status, stdout, stderr)
		}
	}
	if kept, _ := os.ReadFile(path); string(kept) != string(southerly) {
		t.Error("the wind file was replaced")
	}
}

func TestConvertWritesARunsClearancesForBlueSky(t *testing.T) {
	dir, _ := stepThrough(t, []string{
		`{"advance_s":600}`,
		`{"clearances":[{"flight_id":"7","kind":"heading","value":195},{"flight_id":"8","kind":"level","value":34000}],"advance_s":600}`,
		`{"clearances":[{"flight_id":"7","kind":"direct","value":2},{"flight_id":"8","kind":"resume"}]}`,
	}, "--no-resolve")
	clearances := filepath.Join(dir, "clearances.csv")
	scenario, _ := command(t, 0, "convert", clearances, "-", "--to", "scn")
	for _, want := range []string{`turn right heading 195\n00:10:...\d+>HDG F7,195`, `00:10:...\d+>ALT F8,34000,1500`, `00:20:...\d+>DIRECT F7,F70\d\d`, `00:20:...\d+>VNAV F8,ON`} {
		if !regexp.MustCompile(want).MatchString(scenario) {
			t.Errorf("no %s in\n%s", want, scenario)
		}
	}
	if _, stderr := command(t, statusUsage, "convert", clearances, "-"); !strings.Contains(stderr, "only to a BlueSky scenario") {
		t.Error(stderr)
	}
}
