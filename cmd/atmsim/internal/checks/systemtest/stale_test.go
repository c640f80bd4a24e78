//go:build unix

package systemtest

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"
	"time"

	"atmsim/cmd/atmsim/internal/queue/natstest"
	"atmsim/internal/testenv"
	"atmsim/sim/batch/index"
	"atmsim/sim/runfolder"
)

// wantStale checks that every day has figures, and how many of them are stale.
func wantStale(t *testing.T, out string, want int) {
	t.Helper()
	built := must(index.Read(out))
	for _, day := range built.Days {
		if day.Figures == nil || day.Values["flights"] == 0 || day.Stale != (day.Status != index.Done) {
			t.Errorf("%+v, want figures, which are stale unless the day is done", day)
		}
	}
	if got := len(built.Review().Stale); got != want || len(built.Days) != dayCount {
		t.Errorf("%d of %d days are stale, want %d of %d", got, len(built.Days), want, dayCount)
	}
}

func TestInterruptedRerunKeepsEveryFigure(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		program func(testing.TB) string
		flags   []string
		signal  os.Signal
	}{
		"upgrade, Ctrl-C":   {otherProgram, nil, os.Interrupt},
		"settings, kill -9": {program, []string{"--seed", "2"}, os.Kill},
		"shard, SIGTERM":    {program, []string{"--seed", "2", "--shard", "1/1"}, syscall.SIGTERM},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			out := t.TempDir()
			wantStatus(t, 0, startBatch(t, out, "--no-resolve"))
			again := func(more ...string) *natstest.Process {
				return natstest.Launch(t, command(t, c.program(t), batchArgs(days(t), out, append(more, c.flags...)...)...))
			}
			held := again("--no-resolve", "--settle", "1h") // no day can start
			held.Await("batch started")
			testenv.Check(t, held.Process.Signal(c.signal))
			if held.Status(); c.signal == syscall.SIGTERM {
				wantStatus(t, 0, start(t, "report", out))
			} else if c.signal == os.Interrupt {
				wantStatus(t, 1, held, "was interrupted", "marked as stale")
			}
			wantStale(t, out, dayCount)
			if metrics := testenv.Read(t, out, index.MetricsFile); !bytes.Contains(metrics, []byte("atmsim_batch_latest_flights")) {
				t.Errorf("the metrics have lost the latest day:\n%s", metrics)
			}

			wantStatus(t, 0, again("--no-resolve"), "5 run")
			wantStatus(t, 0, start(t, "report", out))
			wantStale(t, out, 0)
		})
	}
}

// headOn is a day of two flights, which conflict if the second is at FL350.
func headOn(level int) []byte {
	return fmt.Appendf(nil, "flight_id,time,lat,lon,altitude_ft\n1,2026-07-17T09:00:00Z,48,2,35000\n1,2026-07-17T09:08:00Z,47,2,35000\n"+
		"2,2026-07-17T09:00:00Z,47,2,%d00\n2,2026-07-17T09:08:00Z,48,2,%[1]d00\n", level)
}

// editUnseen changes a file's content, and keeps its size and its time.
func editUnseen(t *testing.T, path string, content []byte) {
	t.Helper()
	before, file := must(os.Stat(path)), must(os.OpenFile(path, os.O_WRONLY, 0))
	must(file.Write(content))
	testenv.Check(t, file.Close())
	testenv.Check(t, os.Chtimes(path, time.Time{}, before.ModTime()))
}

// wantTrueDigest checks that a day's result, if it has one, is that of the content that it names.
func wantTrueDigest(t *testing.T, folder string) {
	t.Helper()
	summary, err := runfolder.ReadSummary(folder)
	if err != nil {
		return
	}
	level := map[int]int{0: 390, 1: 350}[summary.PlannedPairs]
	if summary.Inputs[0].SHA256 != fmt.Sprintf("%x", sha256.Sum256(headOn(level))) {
		t.Errorf("%s has %d conflicts, under the digest of another content", folder, summary.PlannedPairs)
	}
}

func TestEditedTrafficIsNeverKeptUnderTheWrongDigest(t *testing.T) {
	t.Parallel()
	for _, mode := range []string{"here", "shard", "nats"} {
		t.Run(mode, func(t *testing.T) {
			t.Parallel()
			in, out, names := t.TempDir(), t.TempDir(), []string{"a", "b"}
			var flags []string
			var server *natstest.Server
			switch mode {
			case "shard":
				flags = []string{"--shard", "1/1"}
			case "nats": // one day is edited after it is sent, and the other before
				server = natstest.Start(t, "")
				flags = []string{"--nats", server.URL(), "--nats-jobs", "1"}
			}
			program(t)
			for _, name := range names {
				testenv.Write(t, filepath.Join(in, name+".csv"), headOn(390))
			}
			first := start(t, append(batchArgs(in, out, flags...), "--settle", "3s")...)
			natstest.Eventually(t, "the digests", func() bool {
				records, _ := index.Records(out)
				return len(records) == len(names) && (server == nil || server.Streams()["ATMSIM_JOBS"] == 1)
			})
			_ = first.Process.Signal(syscall.SIGSTOP) // on a very busy machine it may have ended, and what follows still holds
			for _, name := range names {
				editUnseen(t, filepath.Join(in, name+".csv"), headOn(350))
			}
			_ = first.Process.Signal(syscall.SIGCONT)
			if server != nil {
				startWorker(t, server)
			}
			wantStatus(t, 0, first, "0 failed")
			for _, name := range names {
				wantTrueDigest(t, filepath.Join(out, name))
			}

			wantStatus(t, 0, start(t, batchArgs(in, out, flags...)...), "2 run")
			for _, name := range names {
				if wantTrueDigest(t, filepath.Join(out, name)); must(runfolder.ReadSummary(filepath.Join(out, name))).PlannedPairs != 1 {
					t.Errorf("%s is not that of the edited file", name)
				}
			}
		})
	}
}

func TestStateOfTheFirstReleaseOpensWhole(t *testing.T) {
	t.Parallel()
	stored, out := filepath.Join(testenv.Root(), "cmd", "atmsim", "testdata", "format-1"), t.TempDir()
	testenv.Check(t, os.CopyFS(out, os.DirFS(filepath.Join(stored, "batch"))))
	before := must(index.Read(out)).Days[0]
	wantStatus(t, 0, start(t, batchArgs(filepath.Join(days(t), "d0.csv"), out, "--no-resolve")...), "1 run")
	after := must(index.Read(out)).Days[1]
	if after.Status != index.Done || after.Date != before.Date || after.Values["flights"] != before.Values["flights"] || after.Values["added_nm"] != before.Values["added_nm"] || after.Values["fuel_kg"] != 0 {
		t.Errorf("the stored day was %+v, and is now %+v", before.Figures, after.Figures)
	}
	for line := range bytes.Lines(testenv.Read(t, stored, "batch", index.CSVFile)) {
		if !bytes.Contains(testenv.Read(t, out, index.CSVFile), append(bytes.TrimSpace(line), ',')) {
			t.Errorf("no row of index.csv starts with %q", line)
		}
	}
}

func TestMetricsPassPromtool(t *testing.T) {
	t.Parallel()
	promtool, out := testenv.Program(t, "promtool"), filepath.Join(t.TempDir(), `my "days"`)
	wantStatus(t, 0, start(t, batchArgs(filepath.Join(days(t), "d0.csv"), out, "--grid", "5", "--sector-capacity", "8", "--regulate", "fpfs")...))
	lint := func(name string) (string, error) {
		cmd := exec.Command(promtool, "check", "metrics")
		cmd.Stdin = bytes.NewReader(testenv.Read(t, out, name))
		said, err := cmd.CombinedOutput()
		return string(said), err
	}
	if said, err := lint(index.StrictMetricsFile); err != nil {
		t.Errorf("%v: %s", err, said)
	}
	said, _ := lint(index.MetricsFile)
	for line := range bytes.Lines([]byte(said)) {
		if !bytes.HasPrefix(line, []byte("atmsim_batch_days use ")) && !bytes.HasPrefix(line, []byte("atmsim_batch_unusual_days use ")) {
			t.Errorf("promtool says %s", line)
		}
	}
	for _, name := range []string{
		"days", "unusual_days", "last_run_timestamp_seconds", "latest_day_timestamp_seconds", "latest_flights", "latest_planned_pairs",
		"latest_residual_pairs", "latest_added_nm", "latest_unusual_figures", "latest_duration_seconds", // so far, those of the first release
		"runs", "stale_runs", "latest_manoeuvres", "latest_added_fuel_grams", "latest_overloads", "latest_atfm_delay_seconds",
	} {
		if !bytes.Contains(testenv.Read(t, out, index.MetricsFile), []byte("\natmsim_batch_"+name+"{")) {
			t.Errorf("the metrics lack %s", name)
		}
	}
}
