//go:build unix

package systemtest

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"

	"atmsim/cmd/atmsim/internal/queue/natstest"
	"atmsim/internal/testenv"
	"atmsim/internal/words"
	"atmsim/sim/batch/index"
	"atmsim/sim/runfolder"
)

func TestBatchSkipsOnlyWhatIsUnchanged(t *testing.T) {
	t.Parallel()
	out := t.TempDir()
	first := startBatch(t, out)
	wantStatus(t, 0, first, "5 run, 0 skipped")
	wantReference(t, out)
	for line := range strings.Lines(first.Log()) {
		if !json.Valid([]byte(line)) {
			t.Errorf("the log line %q is not JSON", line)
		}
	}
	page, flights := pageContent(t, out), 0
	for _, day := range must(index.Read(out)).Days {
		summary := must(runfolder.ReadSummary(filepath.Join(reference(t), day.Name)))
		flights += summary.Flights
		if !regexp.MustCompile(fmt.Sprintf(`"day":%q,[^}]*"planned_pairs":%d,`, day.Name, summary.PlannedPairs)).MatchString(page) {
			t.Errorf("the page does not give %s its %d conflicts", day.Name, summary.PlannedPairs)
		}
	}
	if !strings.Contains(page, words.Plural(flights, "flight")) {
		t.Errorf("the page does not tell of the days' %d flights", flights)
	}
	wantStatus(t, 0, startBatch(t, out), "0 run, 5 skipped")

	one := filepath.Join(days(t), "d0.csv")
	wantStatus(t, 0, natstest.Launch(t, command(t, otherProgram(t), batchArgs(one, out)...)), "1 run, 0 skipped")
	limited := batchArgs(one, out, "--no-resolve", "--no-trajectories", "--max-residual", "0")
	wantStatus(t, 3, start(t, limited...), "1 run", "d0: over the limit")
	wantStatus(t, 3, start(t, limited...), "1 skipped", "d0: over the limit")
	if _, err := os.Stat(filepath.Join(out, "d0", runfolder.FlownFile)); err == nil {
		t.Error("--no-trajectories left flown.csv")
	}
}

func TestBrokenFileFailsAlone(t *testing.T) {
	t.Parallel()
	in := t.TempDir()
	testenv.Write(t, filepath.Join(in, "broken.csv"), "not traffic\n")
	p := start(t, batchArgs(in, t.TempDir(), filepath.Join(days(t), "d0.csv"), "--no-resolve", "--max-residual", "0")...)
	wantStatus(t, 1, p, "broken: failed: broken.csv", "1 run, 0 skipped, 1 failed")
}

func TestLimitsFailADay(t *testing.T) {
	t.Parallel()
	one := filepath.Join(days(t), "d0.csv")
	wantStatus(t, 1, start(t, batchArgs(one, t.TempDir(), "--timeout", "1ms")...), "timed out after 1ms")
	wantStatus(t, 1, start(t, batchArgs(one, t.TempDir(), "--memory", "1MiB")...), "memory budget of 1.0 MiB")
}

func TestKilledBatchIsFinishedByTheSameCommand(t *testing.T) {
	t.Parallel()
	out := t.TempDir()
	first := startBatch(t, out, "--workers", "1")
	first.Await("day done")
	testenv.Check(t, first.Process.Signal(syscall.SIGSTOP))
	wantStatus(t, 1, startBatch(t, out), "another batch is already running")
	wantStatus(t, 1, startBatch(t, out, "--shard", "1/2"), "another batch is already running")
	first.Kill()

	second := startBatch(t, out, "--workers", "1")
	wantStatus(t, 0, second, "day skipped")
	wantReference(t, out)
}

func TestFullDiskLosesNothing(t *testing.T) {
	t.Parallel()
	out := t.TempDir()
	// With a limit on file sizes, writes fail part of the way, as on a full disk.
	cramped := func(more ...string) *natstest.Process {
		return limited(t, "-f 100", batchArgs(days(t), out, more...)...)
	}
	wantStatus(t, 1, cramped(), "5 failed", "file too large")
	wantStatus(t, 0, startBatch(t, out), "5 run")
	wantStatus(t, 1, cramped("--seed", "2"), "5 failed")
	wantStatus(t, 0, startBatch(t, out), "5 skipped")
	wantReference(t, out)
}

func TestShardsShareAFolder(t *testing.T) {
	t.Parallel()
	out := t.TempDir()
	first, second := startBatch(t, out, "--shard", "1/2"), startBatch(t, out, "--shard", "2/2")
	wantStatus(t, 0, first, "3 run")
	wantStatus(t, 0, second, "2 run")
	wantStatus(t, 0, start(t, "report", out))
	wantReference(t, out)
}

func TestWrongUsage(t *testing.T) {
	t.Parallel()
	for _, args := range []string{
		"batch in", "batch --out o", "batch in --out o --shard 3/2", "batch in --out o --memory 4",
		"batch in --out o --timeout -1s", "batch in --out o --nats-ca ca.pem", "batch in --out o --window 1m", "worker",
	} {
		wantStatus(t, 2, start(t, strings.Fields(args)...))
	}
}
