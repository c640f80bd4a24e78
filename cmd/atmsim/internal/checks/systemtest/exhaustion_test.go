//go:build unix

package systemtest

import (
	"compress/gzip"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/nats-io/nats.go/jetstream"

	"atmsim/cmd/atmsim/internal/queue/natstest"
	"atmsim/internal/safefile"
	"atmsim/internal/testenv"
)

// inputSize is the size of one of the tests' days, in bytes. A result takes about twice that on the server.
func inputSize(t *testing.T) int { return len(testenv.Read(t, days(t), "d0.csv")) }

func storeOf(bytes int) string { return fmt.Sprintf("jetstream {max_file_store: %d}", bytes) }

// packedDays is days, gzipped, so that each is smaller than its result.
func packedDays(t *testing.T) string {
	dir := t.TempDir()
	for _, day := range must(os.ReadDir(days(t))) {
		testenv.Check(t, safefile.Write(filepath.Join(dir, day.Name()+".gz"), func(w io.Writer) error {
			packer := gzip.NewWriter(w)
			must(packer.Write(testenv.Read(t, days(t), day.Name())))
			return packer.Close()
		}))
	}
	return dir
}

// limited starts the program under a limit of the shell's ulimit, such as "-f 100".
func limited(t *testing.T, limit string, args ...string) *natstest.Process {
	t.Helper()
	return natstest.Launch(t, command(t, "sh", append([]string{"-c", "ulimit " + limit + ` && exec "$0" "$@"`, program(t)}, args...)...))
}

func TestFullStoreIsFedAsRoomAllows(t *testing.T) {
	t.Parallel()
	account := "accounts {A: {jetstream: {max_file: %d}, users: [{user: a}]}}\nno_auth_user: a"
	for name, config := range map[string]string{"server": storeOf(4 * inputSize(t)), "account": fmt.Sprintf(account, 4*inputSize(t))} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			server, out := natstest.Start(t, config+"\nmax_payload: 32KB"), t.TempDir()
			submitter := startBatch(t, out, "--nats", server.URL())
			submitter.Await("sending fewer jobs at once") // the inputs alone have filled it
			startWorker(t, server, "--workers", "2")
			wantStatus(t, 0, submitter, "5 run")
			wantReference(t, out)
			wantClean(t, server)
		})
	}
}

func TestJobThatCannotFitFailsAloneAndNamesTheLimit(t *testing.T) {
	t.Parallel()
	for name, room := range map[string]int{"its input:": inputSize(t) / 2, "its input and result:": inputSize(t) * 5 / 4} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			server, in := natstest.Start(t, storeOf(room)+"\nmax_payload: 32KB"), t.TempDir()
			writeFlights(t, filepath.Join(in, "small.csv"), 2)
			startWorker(t, server)
			p := start(t, batchArgs(in, t.TempDir(), filepath.Join(days(t), "d0.csv"), "--nats", server.URL())...)
			wantStatus(t, 1, p, "no room for "+name, "max_file_store", "1 run, 0 skipped, 1 failed")
			wantClean(t, server)
		})
	}
}

func TestStoreFilledByOthersIsWaitedFor(t *testing.T) {
	t.Parallel()
	server := natstest.Start(t, storeOf(4*inputSize(t))+"\nmax_payload: 32KB")
	js := server.JetStream()
	startWorker(t, server)
	_, err := js.CreateStream(t.Context(), jetstream.StreamConfig{Name: "OTHERS"})
	for testenv.Check(t, err); err == nil; {
		_, err = js.Publish(t.Context(), "OTHERS", make([]byte, 16<<10))
	}
	wantStatus(t, 1, startBatch(t, t.TempDir(), "--nats", server.URL(), "--nats-wait", "3s"), "5 failed", "max_file_store", "that others keep there")

	patient := start(t, batchArgs(filepath.Join(days(t), "d0.csv"), t.TempDir(), "--nats", server.URL())...)
	patient.Await("waiting for room")
	testenv.Check(t, js.DeleteStream(t.Context(), "OTHERS"))
	wantStatus(t, 0, patient, "1 run")
}

func TestFaultOfAWorkersMachineFailsNoDay(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct{ limit, memory, says string }{
		"no room for the input":  {"-f 20", "1GiB", "file too large"},
		"no room for the result": {fmt.Sprint("-f ", inputSize(t)*3/4/512), "1GiB", "file too large"},
		"too little memory":      {"-c 0", "1MiB", "raise --memory"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			server, out := natstest.Start(t, ""), t.TempDir()
			program(t)
			began := time.Now()
			bad := limited(t, c.limit, "worker", "--nats", server.URL(), "--workers", "1", "--memory", c.memory)
			submitter := start(t, batchArgs(packedDays(t), out, "--nats", server.URL())...)
			bad.Await("worker paused")
			bad.Await(c.says)
			good := startWorker(t, server, "--dead-after", "1m")
			wantStatus(t, 0, submitter, "5 run", c.says)
			wantReference(t, out)
			if strings.Contains(good.Log()+bad.Log(), `"attempt":2`) {
				t.Error("a job lost an attempt")
			}
			if taken := strings.Count(bad.Log(), "job taken"); taken > 1+int(time.Since(began)/(10*time.Second)) {
				t.Errorf("the worker took %d jobs in %v, so it did not pause", taken, time.Since(began))
			}
		})
	}
}

func TestBatchWithOnlyAPausedWorkerEndsAndSaysWhy(t *testing.T) {
	t.Parallel()
	server := natstest.Start(t, "")
	limited(t, "-f 20", "worker", "--nats", server.URL(), "--workers", "1").Await("waiting for jobs")
	wantStatus(t, 1, startBatch(t, t.TempDir(), "--nats", server.URL(), "--nats-wait", "3s"), "gave up after 3s", "file too large")
	wantClean(t, server)
}

func TestStoppedWorkersCostNoAttempt(t *testing.T) {
	t.Parallel()
	server, out := natstest.Start(t, ""), t.TempDir()
	submitter := startBatch(t, out, "--nats", server.URL())
	leaving := startWorker(t, server, "--dead-after", "1m")
	freezeMidJob(t, leaving)
	testenv.Check(t, leaving.Process.Signal(syscall.SIGTERM))
	testenv.Check(t, leaving.Process.Signal(syscall.SIGCONT))
	wantStatus(t, 0, leaving)
	next := startWorker(t, server, "--dead-after", "1m")
	if wantStatus(t, 0, submitter, "5 run"); strings.Contains(next.Log(), `"attempt":2`) {
		t.Error("a job lost an attempt")
	}
}

func TestStudySurvivesAFullStoreAndAFullDisk(t *testing.T) {
	t.Parallel()
	server, dir := natstest.Start(t, storeOf(3*inputSize(t))+"\nmax_payload: 32KB"), t.TempDir()
	text := fmt.Sprintf("seeds: 2\nbaseline: {traffic: %s/d0.csv}\nvariants:\n", days(t))
	for i := 1; i < dayCount; i++ {
		text += fmt.Sprintf("  day%d: {traffic: %s/d%[1]d.csv}\n", i, days(t))
	}
	testenv.Write(t, filepath.Join(dir, "study.yaml"), text)
	bad := limited(t, "-f 20", "worker", "--nats", server.URL(), "--workers", "1")
	study := start(t, "study", filepath.Join(dir, "study.yaml"), "--no-report", "--out", filepath.Join(dir, "out"), "--nats", server.URL())
	bad.Await("worker paused")
	study.Await("sending fewer jobs at once")
	startWorker(t, server)
	wantStatus(t, 0, study, "study finished")
	wantClean(t, server)
}

func TestClusterLosesItsLeader(t *testing.T) {
	t.Parallel()
	for name, leader := range map[string]func(natstest.Cluster) *natstest.Server{
		"of the jobs":  func(c natstest.Cluster) *natstest.Server { return c.Leader("ATMSIM_JOBS") },
		"of the whole": natstest.Cluster.MetaLeader,
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			cluster, out := natstest.StartCluster(t), t.TempDir()
			submitter := startBatch(t, out, "--nats", cluster.URL())
			worker := start(t, "worker", "--nats", cluster.URL(), "--workers", "1", "--dead-after", "5s")
			worker.Await("job done")
			freezeMidJob(t, worker)
			leader(cluster).Kill()
			testenv.Check(t, worker.Process.Signal(syscall.SIGCONT))
			wantStatus(t, 0, submitter, "5 run")
			wantReference(t, out)
		})
	}
}

func TestBatchEndsWhenTheServerStaysAway(t *testing.T) {
	t.Parallel()
	server := natstest.Start(t, "")
	startWorker(t, server).Kill()
	submitter := startBatch(t, t.TempDir(), "--nats", server.URL(), "--nats-wait", "5s", "--nats-jobs", "1")
	submitter.Await("connected to")
	server.Kill()
	wantStatus(t, 1, submitter, "5 failed", "gave up after 5s", "cannot be reached")
}

// writeFlights writes a day of so many flights, far apart.
func writeFlights(t *testing.T, path string, flights int) {
	t.Helper()
	file, err := os.Create(path)
	testenv.Check(t, err)
	_, err = io.WriteString(file, "flight_id,time,lat,lon,altitude_ft\n")
	for i := 1; i <= flights && err == nil; i++ {
		_, err = fmt.Fprintf(file, "%d,2026-07-17T09:00:00Z,48,%[1]d,35000\n%[1]d,2026-07-17T09:08:00Z,47,%[1]d,35000\n", i)
	}
	testenv.Check(t, err)
	testenv.Check(t, file.Close())
}
