package systemtest

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"atmsim/cmd/atmsim/internal/queue/natstest"
	"atmsim/internal/testenv"
	"atmsim/sim/runfolder"
)

// capped runs the program with 200 MB for its data, and a minute of a core.
func capped(t *testing.T, args ...string) *natstest.Process {
	return limited(t, "-t 60 && ulimit -d 200000", args...)
}

func TestWorkThatIsTooLargeSaysSo(t *testing.T) {
	t.Parallel()
	const header = "flight_id,time,lat,lon,altitude_ft\n"
	dir, crowd, long := t.TempDir(), []byte(header), []byte(header)
	for i := range 2000 {
		crowd = fmt.Appendf(crowd, "%d,2026-07-17T09:00:00Z,48,2,35000\n%[1]d,2026-07-17T10:00:00Z,42,2,35000\n", i)
	}
	for i := range 400_000 {
		long = fmt.Appendf(long, "%d,%d,4%d,2,35000\n", i/2, 1784000000+i%2*600, i%2)
	}
	testenv.Write(t, filepath.Join(dir, "crowd.csv"), crowd)
	testenv.Write(t, filepath.Join(dir, "long.csv"), long)

	out := filepath.Join(dir, "out")
	wantStatus(t, 0, capped(t, "run", filepath.Join(days(t), "d0.csv"), "--out", out), "Files")
	earlier := testenv.Read(t, out, runfolder.SummaryFile)
	for blamed, args := range map[string][]string{
		"crowd.csv":   {"run", filepath.Join(dir, "crowd.csv"), "--out", out},
		"long.csv":    {"run", filepath.Join(dir, "long.csv"), "--out", out},
		"--growth 10": {"run", "--growth", "10", "--out", out},
		"limit":       batchArgs(filepath.Join(dir, "long.csv"), t.TempDir()),
	} {
		p := capped(t, args...)
		if wantStatus(t, 1, p, blamed); strings.Contains(p.Log(), "goroutine ") {
			t.Errorf("%s crashed", args)
		}
	}
	if _, err := os.Stat(filepath.Join(out, ".partial")); err == nil || !bytes.Equal(earlier, testenv.Read(t, out, runfolder.SummaryFile)) {
		t.Error("the earlier result is not as it was")
	}
}
