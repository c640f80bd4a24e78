package main

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"atmsim/cmd/atmsim/internal/inspect"
	"atmsim/internal/testenv"
	"atmsim/traffic/airspace/areafile"
	"atmsim/traffic/input"
)

func TestInspectDescribesTraffic(t *testing.T) {
	_, stdout, stderr := onFile(t, "inspect", dirtyTraffic, dirtyTrafficFlags...)
	for _, want := range []string{"CSV table", "1, with 2 points", "to 1970-01-01T00:10:00Z", "longitude 179.00 to -179.50", "exact repeats", "in.csv:3"} {
		if !strings.Contains(stdout, want) {
			t.Errorf("no %q in\n%s%s", want, stdout, stderr)
		}
	}
}

func TestInspectDescribesAirspace(t *testing.T) {
	_, stdout, stderr := onFile(t, "inspect", `{"type":"Feature","properties":{"code":"BOX","name":"\u001b[2J","min_fl":195,"max_fl":999},
		"geometry":{"type":"Polygon","coordinates":[[[0,40],[2,40],[2,42],[0,40]]]}}`)
	if !strings.Contains(stdout, "BOX   FL195-FL999") || strings.Contains(stdout, "\x1b") {
		t.Errorf("%q%s", stdout, stderr)
	}
}

func TestInspectReadsStandardInput(t *testing.T) {
	r, w, err := os.Pipe()
	testenv.Check(t, err)
	stdin := os.Stdin
	os.Stdin = r
	t.Cleanup(func() { os.Stdin = stdin; r.Close() })
	_, _ = w.WriteString(dirtyTraffic)
	w.Close()
	var out strings.Builder
	if status := execute(t.Context(), append([]string{"inspect", "-"}, dirtyTrafficFlags...), &out, &out); status != 0 || !strings.Contains(out.String(), "standard input:3") {
		t.Errorf("status %d\n%s", status, &out)
	}
}

func TestInspectNeedsNoFlagForAnySample(t *testing.T) {
	paths, _ := filepath.Glob(filepath.Join(testenv.Shared(t, "data"), "*"))
	for _, path := range paths {
		if filepath.Ext(path) == ".md" {
			continue
		}
		var stdout, stderr strings.Builder
		var d inspect.Description
		status := execute(t.Context(), []string{"inspect", "--json", path}, &stdout, &stderr)
		if err := json.Unmarshal([]byte(stdout.String()), &d); status != 0 || err != nil || d.Traffic == nil && d.Airspace == nil {
			t.Errorf("%s: status %d, %v, %s", path, status, err, &stderr)
		}
	}
}

func TestInspectFindsTheFilesOfAShapefileInAnotherFolder(t *testing.T) {
	dir := t.TempDir()
	testenv.Shell(t, dir, `ogr2ogr box.shp '{"type":"Feature","properties":{"code":"BOX"},"geometry":{"type":"Polygon","coordinates":[[[0,40],[2,40],[2,42],[0,40]]]}}'`)
	d, err := inspect.Files(t.Context(), sourcesAsTyped([]string{filepath.Join(dir, "box.shp")}), input.Options{}, areafile.Levels{})
	if err != nil || d.Airspace.Areas[0].Code != "BOX" {
		t.Errorf("got %+v, %v", d, err)
	}
}
