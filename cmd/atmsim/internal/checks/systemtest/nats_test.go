//go:build unix

package systemtest

import (
	"maps"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"atmsim/cmd/atmsim/internal/queue/natstest"
	"atmsim/internal/testenv"
)

func startWorker(tb testing.TB, server *natstest.Server, more ...string) *natstest.Process {
	tb.Helper()
	worker := start(tb, append([]string{"worker", "--nats", server.URL(), "--workers", "1", "--dead-after", "3s"}, more...)...)
	worker.Await("waiting for jobs")
	return worker
}

// freezeMidJob stops the worker at a moment when it holds a job. Wait for nothing
// but the worker before it, or that may have run out of jobs.
func freezeMidJob(t *testing.T, worker *natstest.Process) {
	t.Helper()
	holding := func() bool {
		log := worker.Log()
		return strings.Count(log, "job taken") > strings.Count(log, "job done")
	}
	natstest.Eventually(t, "a job in hand", func() bool {
		if !holding() {
			return false
		}
		testenv.Check(t, worker.Process.Signal(syscall.SIGSTOP))
		if time.Sleep(50 * time.Millisecond); holding() {
			return true
		}
		testenv.Check(t, worker.Process.Signal(syscall.SIGCONT))
		return false
	})
}

func wantClean(t *testing.T, server *natstest.Server) {
	t.Helper()
	if got := server.Streams(); !maps.Equal(got, map[string]uint64{"ATMSIM_JOBS": 0}) {
		t.Errorf("the server still holds %v", got)
	}
}

// TestEveryPartyDies kills a worker, the server and the submitter, all in one batch.
func TestEveryPartyDies(t *testing.T) {
	t.Parallel()
	server, out := natstest.Start(t, ""), t.TempDir()
	submitter := startBatch(t, out, "--nats", server.URL())
	doomed := startWorker(t, server)
	freezeMidJob(t, doomed)
	doomed.Kill()

	worker := startWorker(t, server)
	worker.Await("job done")
	freezeMidJob(t, worker)
	submitter.Await("day done")
	server.Restart()
	submitter.Await("reconnected")
	submitter.Kill()
	testenv.Check(t, worker.Process.Signal(syscall.SIGCONT))

	wantStatus(t, 0, startBatch(t, out, "--nats", server.URL()), "day skipped")
	wantReference(t, out)
	wantClean(t, server)
}

func TestJobOfASilentWorkerGoesToAnotherAndGivesOneResult(t *testing.T) {
	t.Parallel()
	server, out := natstest.Start(t, ""), t.TempDir()
	submitter := startBatch(t, out, "--nats", server.URL())
	silent := startWorker(t, server)
	freezeMidJob(t, silent)
	startWorker(t, server).Await(`"attempt":2`)
	testenv.Check(t, silent.Process.Signal(syscall.SIGCONT))

	wantStatus(t, 0, submitter, "5 run")
	wantReference(t, out)
	wantClean(t, server)
}

func TestRestartedSubmitterCollectsWhatWasDoneMeanwhile(t *testing.T) {
	t.Parallel()
	server, out := natstest.Start(t, ""), t.TempDir()
	submitter := startBatch(t, out, "--nats", server.URL())
	natstest.Eventually(t, "the jobs", func() bool { return server.Streams()["ATMSIM_JOBS"] == dayCount })
	wantStatus(t, 1, startBatch(t, out, "--nats", server.URL()), "another batch is already running")
	submitter.Kill()

	worker := startWorker(t, server)
	natstest.Eventually(t, "the results", func() bool { return strings.Count(worker.Log(), "job done") >= dayCount })
	testenv.Check(t, worker.Process.Signal(syscall.SIGTERM))
	wantStatus(t, 0, worker)

	wantStatus(t, 0, startBatch(t, out, "--nats", server.URL()), "5 run")
	wantReference(t, out)
	wantClean(t, server)
}

func TestServerLosesItsStorage(t *testing.T) {
	t.Parallel()
	server, out := natstest.Start(t, "max_payload: 32KB"), t.TempDir()
	submitter := startBatch(t, out, "--nats", server.URL())
	worker := startWorker(t, server)
	freezeMidJob(t, worker)
	server.Kill()
	testenv.Check(t, os.RemoveAll(server.Storage))
	server.Restart()
	testenv.Check(t, worker.Process.Signal(syscall.SIGCONT))

	wantStatus(t, 0, submitter, "5 run")
	wantReference(t, out)
	wantClean(t, server)
}

func TestServerComesUpLate(t *testing.T) {
	t.Parallel()
	server := natstest.Start(t, "")
	server.Kill()
	worker := start(t, "worker", "--nats", server.URL())
	time.Sleep(300 * time.Millisecond)
	server.Restart()
	worker.Await("waiting for jobs")
}

func TestFailingJobIsGivenUp(t *testing.T) {
	t.Parallel()
	server, in := natstest.Start(t, ""), t.TempDir()
	testenv.Write(t, filepath.Join(in, "broken.csv"), "not traffic\n")
	startWorker(t, server)
	p := start(t, batchArgs(in, t.TempDir(), filepath.Join(days(t), "d0.csv"), "--nats", server.URL())...)
	wantStatus(t, 1, p, "broken: failed: broken.csv", "attempt 3", "1 run, 0 skipped, 1 failed")
	wantClean(t, server)
}

func TestInterruptedSubmitterWithdrawsItsJobs(t *testing.T) {
	t.Parallel()
	server := natstest.Start(t, "")
	submitter := startBatch(t, t.TempDir(), "--nats", server.URL(), "--nats-jobs", "2")
	natstest.Eventually(t, "the jobs", func() bool { return server.Streams()["ATMSIM_JOBS"] == 2 })
	testenv.Check(t, submitter.Process.Signal(os.Interrupt))
	wantStatus(t, 1, submitter, "5 unfinished")
	wantClean(t, server)
}

func TestWorkerOfAnotherVersionRefuses(t *testing.T) {
	t.Parallel()
	server := natstest.Start(t, "")
	other := natstest.Launch(t, command(t, otherProgram(t), "worker", "--nats", server.URL()))
	other.Await("waiting for jobs")
	wantStatus(t, 1, startBatch(t, t.TempDir(), "--nats", server.URL(), "--nats-wait", "2s"), "5 failed", "refuses the jobs")
	if other.Await("refusing jobs of another version"); strings.Contains(other.Log(), "job taken") {
		t.Error("the worker took a job")
	}
	wantClean(t, server)
}

func TestAStudyAndABatchGiveTheSamePageThroughNATS(t *testing.T) {
	t.Parallel()
	server, dir := natstest.Start(t, ""), t.TempDir()
	testenv.Write(t, filepath.Join(dir, "day.csv"), testenv.Read(t, days(t), "d0.csv"))
	wantStatus(t, 0, start(t, "generate", "day", "--out", os.DevNull, "--region-out", filepath.Join(dir, "region.geojson")))
	study := filepath.Join(dir, "study.yaml")
	testenv.Check(t, os.WriteFile(study, []byte(`
seeds: 2
baseline: {traffic: day.csv, region: region.geojson, speed-error: 2}
variants:
  more: {growth: 1.5}
`), 0o666))
	startWorker(t, server)
	for _, args := range [][]string{{"study", study}, {"batch", days(t), "--settle", "0", "--sector-capacity", "3"}} {
		here, there := t.TempDir(), t.TempDir()
		wantStatus(t, 0, start(t, append(args, "--out", here)...))
		wantStatus(t, 0, start(t, append(args, "--out", there, "--nats", server.URL())...), "worker is alive")
		if pageContent(t, here) != pageContent(t, there) {
			t.Errorf("the page of a %s differs from that of a local one", args[0])
		}
	}
	wantClean(t, server)
}
