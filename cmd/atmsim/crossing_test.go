package main

import (
	"archive/tar"
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"atmsim/internal/testenv"
	"atmsim/sim/runfolder"
)

// dayInParts writes day.tar.aa and day.tar.ab, with two aircraft that meet over
// France and one over America, and returns their folder.
func dayInParts(t *testing.T) string {
	t.Helper()
	var whole bytes.Buffer
	w := tar.NewWriter(&whole)
	for n, track := range []struct{ lat, lon, north float64 }{{45, 2, 1}, {47, 2, -1}, {40, -100, 1}} {
		var positions []string
		for i := range 33 {
			positions = append(positions, fmt.Sprintf("[%d,%g,%g,35000]", 30*i, track.lat+track.north*float64(i)/16, track.lon))
		}
		text := fmt.Sprintf(`{"icao":"aa000%d","timestamp":1784278800,"trace":[%s]}`, n, strings.Join(positions, ","))
		_ = w.WriteHeader(&tar.Header{Name: fmt.Sprintf("traces/0%d/trace_full_aa000%[1]d.json", n), Size: int64(len(text))})
		_, _ = w.Write([]byte(text))
	}
	dir := t.TempDir()
	testenv.Check(t, errors.Join(w.Close(), os.WriteFile(filepath.Join(dir, "day.tar.aa"), whole.Bytes()[:3000], 0o600),
		os.WriteFile(filepath.Join(dir, "day.tar.ab"), whole.Bytes()[3000:], 0o600)))
	return dir
}

func TestRunCutsAnArchiveInPartsToItsRegion(t *testing.T) {
	first, out := filepath.Join(dayInParts(t), "day.tar.aa"), filepath.Join(t.TempDir(), "out")
	args := []string{"run", first, "--crossing", "--no-report", "--no-resolve", "--out", out}
	var text strings.Builder
	if status := execute(t.Context(), args, &text, &text); status != 2 || !strings.Contains(text.String(), "crossing needs a region") {
		t.Errorf("with no region: status %d, %s", status, &text)
	}
	if status := execute(t.Context(), append(args, "--region", "france"), &text, &text); status != 0 {
		t.Fatalf("status %d, %s", status, &text)
	}
	s, err := runfolder.ReadSummary(out)
	if err != nil || s.Flights != 2 || s.PlannedPairs != 1 || len(s.Inputs) != 2 || !strings.Contains(fmt.Sprint(s.Repairs), "far_from_region") {
		t.Errorf("%d flights and %d pairs from %v, with %v; %v", s.Flights, s.PlannedPairs, s.Inputs, s.Repairs, err)
	}
}
