package main

import (
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"atmsim/internal/testenv"
	"atmsim/scenarios"
	"atmsim/traffic"
	"atmsim/traffic/airspace"
	"atmsim/traffic/airspace/areafile"
	"atmsim/traffic/input"
)

func TestGenerateDayReadsBackUnchanged(t *testing.T) {
	out, region := filepath.Join(t.TempDir(), "day.csv"), filepath.Join(t.TempDir(), "france.geojson")
	var output strings.Builder
	if status := execute(t.Context(), []string{"generate", "day", "--seed", "2", "--out", out, "--region-out", region}, &output, &output); status != 0 || output.Len() > 0 {
		t.Fatalf("status %d: %s", status, &output)
	}
	day, err := input.Read(t.Context(), []traffic.Source{{Name: "day", Path: out}}, input.Options{Strict: true})
	testenv.Check(t, err)
	want := map[string]traffic.Flight{}
	for _, f := range scenarios.FrenchDay(2) {
		want[f.ID] = f
	}
	for _, f := range day.Flights {
		if !reflect.DeepEqual(f, want[f.ID]) || len(day.Flights) != len(want) {
			t.Fatalf("of %d flights, read\n%v\nwant\n%v", len(day.Flights), f, want[f.ID])
		}
	}
	if set, err := areafile.Read(areafile.Sources(region)...); err != nil || !reflect.DeepEqual(set.Areas, []airspace.Area{airspace.France()}) {
		t.Errorf("the region reads as %v, error %v", set, err)
	}
}
