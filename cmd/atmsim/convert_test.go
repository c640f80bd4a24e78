package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"atmsim/internal/testenv"
)

// dirtyTraffic has one repeated row.
const dirtyTraffic = "N,time,lat,lon,alt\n7,0,45,179,10668\n7,0,45,179,10668\n7,600,46,-179.5,10668\n"

var dirtyTrafficFlags = []string{"--column", "id=N", "--altitude-unit", "M", "--time-unit", "s"}

// onFile runs a command on a new file with the given content.
func onFile(t *testing.T, command, content string, args ...string) (status int, stdout, stderr string) {
	t.Helper()
	path := testenv.File(t, "in.csv", content)
	var out, errs strings.Builder
	line := []string{command, path}
	for _, arg := range args {
		line = append(line, strings.ReplaceAll(arg, "$IN", path))
	}
	return execute(t.Context(), line, &out, &errs), out.String(), errs.String()
}

func TestConvertWritesAndTellsOfRepairs(t *testing.T) {
	status, stdout, stderr := onFile(t, "convert", dirtyTraffic, append([]string{"-"}, dirtyTrafficFlags...)...)
	if status != 0 || !strings.HasSuffix(stdout, "7,1970-01-01T00:10:00Z,46.000000,-179.500000,35000,,,,\n") || !strings.Contains(stderr, "1  points removed: exact repeats") {
		t.Errorf("status %d\n%s%s", status, stdout, stderr)
	}
}

func TestConvertNeverLosesAFile(t *testing.T) {
	out := filepath.Join(t.TempDir(), "out.kml")
	testenv.Write(t, out, "earlier")
	for _, c := range []struct {
		args   []string
		status int
		want   string
	}{
		{[]string{out, "--strict"}, statusFailed, "in.csv:3"},
		{[]string{"$IN"}, statusUsage, "is the input too"},
		{[]string{"$IN", out}, statusUsage, "--force"},
		{[]string{out + ".xlsx"}, statusUsage, "want .csv"},
		{[]string{out, "--date", "1 May"}, statusUsage, "2026-07-17"},
		{[]string{out, "--column", "height=H"}, statusUsage, "ROLE=NAME"},
	} {
		status, _, stderr := onFile(t, "convert", dirtyTraffic, append(c.args, dirtyTrafficFlags...)...)
		if kept, _ := os.ReadFile(out); status != c.status || !strings.Contains(stderr, c.want) || string(kept) != "earlier" {
			t.Errorf("%v: status %d, file %q, %s", c.args, status, kept, stderr)
		}
	}
	status, _, _ := onFile(t, "convert", dirtyTraffic, append([]string{out}, dirtyTrafficFlags...)...)
	if written, _ := os.ReadFile(out); status != 0 || !strings.Contains(string(written), "<gx:Track>") {
		t.Errorf("status %d, file %q", status, written)
	}
}
