//go:build unix

package acceptance

import (
	"bytes"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"atmsim/internal/testenv"
	"atmsim/sim/runfolder"
)

const crossing = `flight_id,time,lat,lon,altitude_ft
A,2026-07-17T09:00:00Z,49,2,35000
A,2026-07-17T09:40:00Z,44,2,35000
B,2026-07-17T09:00:00Z,44,2,35000
B,2026-07-17T09:40:00Z,49,2,35000
`

// files returns the content of the files in dir that never depend on the moment of a run.
func files(t *testing.T, dir string) map[string]string {
	t.Helper()
	all := map[string]string{}
	for _, name := range runfolder.Files() {
		if content, err := os.ReadFile(filepath.Join(dir, name)); err == nil && name != runfolder.SummaryFile && name != runfolder.ReportFile {
			all[name] = string(content)
		}
	}
	return all
}

func TestRun(t *testing.T) {
	atmsim := testenv.Atmsim(t)
	t.Chdir(t.TempDir())
	for name, content := range map[string]string{
		"day.csv": crossing, "empty.csv": "", "broken.csv": crossing + "B,2026-07-17T09:50:00Z,north,2,35000\n",
		"pacific.geojson": `{"type":"Polygon","coordinates":[[[-150,0],[-140,0],[-140,10],[-150,0]]]}`,
	} {
		testenv.Write(t, name, content)
	}
	t.Run("statuses and messages", func(t *testing.T) { testStatuses(t, atmsim) })
	t.Run("same bytes", func(t *testing.T) { testSameBytes(t, atmsim) })
	t.Run("signals", func(t *testing.T) { testSignals(t, atmsim) })
}

func testStatuses(t *testing.T, atmsim string) {
	for _, c := range []struct {
		args           string
		status         int
		stdout, stderr string
	}{
		{"--version", 0, "atmsim version", ""},
		{"completion bash", 0, "atmsim", ""},
		{"run --help", 0, "--regulate", ""},
		{"help run", 0, "--speed-error", ""},
		{"run day.csv", 0, "1 pair of flights in conflict. After resolution, none is left", ""},
		{"run day.csv", 0, "atmsim-run-2", ""},
		{"run day.csv --out kept --no-resolve --max-residual 0", 3, "Resolution was switched off", "--max-residual"},
		{"run day.csv --floor 400", 0, "No conflict was found", "WARNING: no flight reaches the floor"},
		{"run day.csv --region pacific.geojson --out kept", 1, "", "crosses the region"},
		{"run broken.csv --out kept", 1, "", "broken.csv:6"},
		{"run empty.csv --out kept", 1, "", "empty.csv"},
		{"run absent.csv --out kept", 1, "", "absent.csv"},
		{"run kept/flown.csv --out kept", 1, "", "its own input"},
		{"run --step 30m", 2, "", "window is 1200 s"},
		{"run --window 20", 2, "", "such as 20m"},
		{"run --solver magic", 2, "", "magic"},
		{"run --workers 0", 2, "", "1 or more"},
		{"fly", 2, "", "unknown command"},
	} {
		var stdout, stderr strings.Builder
		cmd := exec.CommandContext(t.Context(), atmsim, strings.Fields(c.args)...)
		cmd.Stdout, cmd.Stderr = &stdout, &stderr
		_ = cmd.Run() // the status tells
		unwrapped := strings.Join(strings.Fields(stdout.String()), " ")
		if cmd.ProcessState.ExitCode() != c.status || !strings.Contains(unwrapped, c.stdout) || !strings.Contains(stderr.String(), c.stderr) ||
			c.stdout == "" && stdout.Len() > 0 || c.stderr == "" && stderr.Len() > 0 {
			t.Errorf("atmsim %s: %v\n%s\n%s", c.args, cmd.ProcessState, &stdout, &stderr)
		}
	}
	if s, err := runfolder.ReadSummary("kept"); err != nil || s.ResidualPairs != 1 || len(s.Inputs[0].SHA256) != 64 {
		t.Errorf("failed runs damaged an earlier one: %+v, %v", s, err)
	}
}

func testSameBytes(t *testing.T, atmsim string) {
	succeed(t, atmsim, "run", "--no-report", "--out", "one", "--workers", "1")
	succeed(t, atmsim, "run", "--no-report", "--out", "two", "--workers", "2", "--speed-error", "0", "--growth", "1")
	one := files(t, "one")
	const want = "clusters.csv complexity.csv conflicts.csv events.jsonl flight_costs.csv flown.csv flows.csv manoeuvres.csv planned.csv region.geojson residuals.csv sectors.csv sectors.geojson"
	if got := strings.Join(slices.Sorted(maps.Keys(one)), " "); got != want {
		t.Errorf("a plain run wrote %s, want %s", got, want)
	}
	if !maps.Equal(one, files(t, "two")) {
		t.Error("one worker and two, with zero error, wrote different files")
	}
	if !bytes.Equal(succeed(t, atmsim, "generate", "day"), []byte(one[runfolder.PlannedFile])) {
		t.Error("the generated day is not the day that was run")
	}
}

func testSignals(t *testing.T, atmsim string) {
	succeed(t, atmsim, "run", "day.csv", "--out", "earlier")
	before := files(t, "earlier")
	for _, signal := range []os.Signal{os.Interrupt, syscall.SIGKILL} {
		for _, dir := range []string{"earlier", "new"} {
			cmd := exec.CommandContext(t.Context(), atmsim, "run", "--solver", "ga", "--out", dir) // takes minutes
			testenv.Check(t, cmd.Start())
			for deadline := time.Now().Add(time.Minute); time.Now().Before(deadline); time.Sleep(5 * time.Millisecond) {
				if _, err := os.Stat(filepath.Join(dir, ".partial", runfolder.EventsFile)); err == nil {
					break
				}
			}
			testenv.Check(t, cmd.Process.Signal(signal))
			if err := cmd.Wait(); err == nil || signal == os.Interrupt && cmd.ProcessState.ExitCode() != 1 {
				t.Errorf("after %v: %v", signal, cmd.ProcessState)
			}
		}
		if _, err := runfolder.ReadSummary("earlier"); err != nil || !maps.Equal(before, files(t, "earlier")) {
			t.Errorf("%v damaged an earlier run: %v", signal, err)
		}
		if _, err := runfolder.ReadSummary("new"); err == nil || len(files(t, "new")) > 0 {
			t.Errorf("%v left a folder that looks finished", signal)
		}
	}
	succeed(t, atmsim, "run", "day.csv", "--out", "new")
}
