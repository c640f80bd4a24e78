package queue

import (
	"archive/tar"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"testing/iotest"
	"time"

	"github.com/klauspost/compress/s2"
	"github.com/nats-io/nats.go/jetstream"
	"github.com/rs/zerolog"

	"atmsim/cmd/atmsim/internal/queue/natstest"
	"atmsim/cmd/atmsim/internal/report"
	"atmsim/internal/testenv"
	"atmsim/sim/job"
	"atmsim/sim/runfolder"
	"atmsim/traffic"
)

func wantError(t *testing.T, err error, text string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), text) {
		t.Errorf("error %v, want one with %q", err, text)
	}
}

func tinySpec(t *testing.T) job.Spec {
	path := testenv.File(t, "day.csv", "flight_id,time,lat,lon,altitude_ft\n7,2026-07-17T09:00:00Z,48,2,35000\n7,2026-07-17T09:08:00Z,47,2,35000\n")
	spec := job.DefaultSpec()
	spec.Traffic, spec.Output.NoReport = []traffic.Source{{Name: "day.csv", Path: path}}, true
	return spec
}

type runnerFunc func(ctx context.Context, spec job.Spec, dir string) error

func (f runnerFunc) Run(ctx context.Context, spec job.Spec, dir string) error {
	return f(ctx, spec, dir)
}

func inProcess(ctx context.Context, spec job.Spec, dir string) error {
	_, err := job.Run(ctx, spec, dir, job.Options{Workers: 1, Page: report.RunWith})
	return err
}

// serve runs a worker until ctx ends.
func serve(ctx context.Context, t *testing.T, server *natstest.Server, run runnerFunc) {
	var serving sync.WaitGroup
	serving.Go(func() {
		w := Worker{Runner: run, Slots: 2, DeadAfter: 3 * heartbeat, Log: zerolog.Nop()}
		if err := w.Serve(ctx, Server{URL: server.URL()}); err != nil && ctx.Err() == nil {
			t.Error(err)
		}
	})
	t.Cleanup(serving.Wait)
}

func submitter(t *testing.T, server *natstest.Server, options SubmitOptions) *Submitter {
	options.Out, options.Log = t.TempDir(), zerolog.Nop()
	s, err := NewSubmitter(t.Context(), Server{URL: server.URL()}, options)
	testenv.Check(t, err)
	t.Cleanup(s.Close)
	return s
}

func TestLongJobStaysWithItsWorker(t *testing.T) {
	t.Parallel()
	server := natstest.Start(t, "")
	var runs atomic.Int32
	serve(t.Context(), t, server, func(ctx context.Context, spec job.Spec, dir string) error {
		runs.Add(1)
		time.Sleep(5 * heartbeat) // past the deadline for an acknowledgement, with a slot free
		return inProcess(ctx, spec, dir)
	})
	s := submitter(t, server, SubmitOptions{})
	testenv.Check(t, s.Run(t.Context(), tinySpec(t), t.TempDir()))
	if runs.Load() != 1 {
		t.Errorf("the job ran %d times", runs.Load())
	}
	for name := range server.Streams() {
		if bucket, ok := strings.CutPrefix(name, "OBJ_"); ok {
			store, err := server.JetStream().ObjectStore(t.Context(), bucket)
			testenv.Check(t, err)
			if left, err := store.List(t.Context()); !errors.Is(err, jetstream.ErrNoObjectsFound) {
				t.Errorf("%d objects outlast their job (%v)", len(left), err)
			}
		}
	}
}

func TestPassingFailureIsTriedAgain(t *testing.T) {
	t.Parallel()
	server := natstest.Start(t, "")
	var runs atomic.Int32
	serve(t.Context(), t, server, func(ctx context.Context, spec job.Spec, dir string) error {
		if runs.Add(1) < mostAttempts {
			return errors.New("no space left")
		}
		return inProcess(ctx, spec, dir)
	})
	testenv.Check(t, submitter(t, server, SubmitOptions{}).Run(t.Context(), tinySpec(t), t.TempDir()))
}

func TestSubmittersTimeoutHolds(t *testing.T) {
	t.Parallel()
	server := natstest.Start(t, "")
	serve(t.Context(), t, server, func(ctx context.Context, _ job.Spec, _ string) error { return sleep(ctx, time.Hour) })
	err := submitter(t, server, SubmitOptions{Timeout: time.Millisecond}).Run(t.Context(), tinySpec(t), t.TempDir())
	wantError(t, err, "timed out after 1ms")
}

func TestJobThatEndsEveryWorkerIsGivenUp(t *testing.T) {
	t.Parallel()
	server := natstest.Start(t, "")
	s, spec, dir := submitter(t, server, SubmitOptions{}), tinySpec(t), t.TempDir()
	outcome := make(chan error)
	go func() { outcome <- s.Run(t.Context(), spec, dir) }()
	// Each of these deliveries ends with no result and no error.
	consumer, err := server.JetStream().CreateConsumer(t.Context(), streamName, (&runningWorker{Worker: Worker{DeadAfter: time.Minute}, link: s.link}).consumerConfig())
	testenv.Check(t, err)
	for range mostDeliveries {
		msg, err := consumer.Next()
		testenv.Check(t, err)
		testenv.Check(t, msg.Nak())
	}
	serve(t.Context(), t, server, inProcess)
	wantError(t, <-outcome, "5 workers in turn")
}

func TestFullServerFailsTheJob(t *testing.T) {
	t.Parallel()
	server := natstest.Start(t, "jetstream {max_file_store: 100KB}")
	spec := tinySpec(t)
	testenv.Check(t, os.Truncate(spec.Traffic[0].Path, 1<<20))
	wantError(t, submitter(t, server, SubmitOptions{}).Run(t.Context(), spec, t.TempDir()), "raise max_file_store")
}

func TestNameOfAnInputIsNotAPath(t *testing.T) {
	t.Parallel()
	server, spec := natstest.Start(t, ""), tinySpec(t)
	named := filepath.Join(t.TempDir(), "elsewhere.csv")
	spec.Traffic[0].Name = named
	serve(t.Context(), t, server, func(ctx context.Context, got job.Spec, dir string) error {
		if path := got.Traffic[0].Path; filepath.Dir(path) != filepath.Dir(dir) {
			t.Errorf("the worker reads %s, outside the job's scratch folder", path)
		}
		return inProcess(ctx, got, dir)
	})
	testenv.Check(t, submitter(t, server, SubmitOptions{}).Run(t.Context(), spec, t.TempDir()))
	if _, err := os.Stat(named); err == nil {
		t.Error("the worker wrote to the input's name")
	}
}

func TestSweepRemovesOnlyAbandonedSubmissions(t *testing.T) {
	t.Parallel()
	server := natstest.Start(t, "")
	s := submitter(t, server, SubmitOptions{})
	create := func(bucket string) {
		_, err := s.link.js.CreateObjectStore(t.Context(), jetstream.ObjectStoreConfig{Bucket: bucket})
		testenv.Check(t, err)
	}
	create(bucketPrefix + key("old"))
	create(bucketPrefix + "archive")
	cutoff := time.Now()
	create(bucketPrefix + key("new"))
	testenv.Check(t, s.link.sweep(t.Context(), cutoff))
	left := server.Streams()
	if _, kept := left["OBJ_"+bucketPrefix+key("old")]; kept || len(left) != 3 {
		t.Errorf("left %v, want all but the old submission", left)
	}
}

func TestReadTicketRefuses(t *testing.T) {
	for text, want := range map[string]string{
		`{"format_version": 2, "spec": "of another shape"}`: "upgrade atmsim",
		`{"format_version": 1, "build": "other"}`:           "for version other",
		`{"format_version": 1, "build": "this"}`:            "separation",
		`{}`:                                                "not a job",
		`{"format_version": 1, "build": "th`:                "malformed",
		`{"format_version": 1, "build": "this", "spec": {"traffic": [{"name": "a", "path": "a", "sha256": "../a"}]}}`: "no SHA-256",
	} {
		_, err := readTicket([]byte(text), "this")
		wantError(t, err, want)
	}
}

func TestUnpackTakesOnlyTheWholeResult(t *testing.T) {
	spec, made := tinySpec(t), t.TempDir()
	testenv.Check(t, inProcess(t.Context(), spec, made))
	var good bytes.Buffer
	testenv.Check(t, pack(&good, made))
	after := func(header tar.Header) io.Reader {
		var first bytes.Buffer
		compressor := s2.NewWriter(&first) // S2 streams can be joined end to end
		testenv.Check(t, errors.Join(tar.NewWriter(compressor).WriteHeader(&header), compressor.Close()))
		return io.MultiReader(&first, bytes.NewReader(good.Bytes()))
	}

	parent := t.TempDir()
	dir := filepath.Join(parent, "day")
	for name, archive := range map[string]io.Reader{
		"a relative path":  after(tar.Header{Name: "../outside"}),
		"an absolute path": after(tar.Header{Name: filepath.Join(parent, "outside")}),
		"a link":           after(tar.Header{Name: runfolder.ReportFile, Typeflag: tar.TypeSymlink, Linkname: "../outside"}),
		"a file twice":     after(tar.Header{Name: runfolder.FlownFile}),
		"half":             bytes.NewReader(good.Bytes()[:good.Len()/2]),
		"a wrong digest":   io.MultiReader(bytes.NewReader(good.Bytes()), iotest.ErrReader(errTransfer)),
	} {
		err := unpack(archive, spec, dir)
		if left, _ := os.ReadDir(parent); err == nil || len(left) > 0 {
			t.Fatalf("an archive with %s gave error %v and left %v", name, err, left)
		}
	}
	other := spec
	other.Settings.Seed++
	wantError(t, unpack(bytes.NewReader(good.Bytes()), other, dir), "another job")
	if testenv.Check(t, unpack(&good, spec, dir)); !spec.Finished(dir) {
		t.Error("a good archive did not give a finished run")
	}
}

func TestAddressesHoldNoSecretAndNoDefault(t *testing.T) {
	for url, want := range map[string]string{
		"queue:4222":                        "nats://queue:4222",
		"tls://ops:se%2Fcret@queue":         "tls://queue",
		"nats://secret@a:1, secret@[::1]:2": "nats://a:1,nats://[::1]:2",
		"":                                  "", " ": "", "queue,": "", "nats://": "", "nats://:4222": "",
		"nats://ops:secret": "", "nats://ops:12/secret@queue": "", "nats://secret,x@queue": "", "nats://ops:secret%@queue": "",
	} {
		got, err := Server{URL: url}.addresses()
		if got != want || (err == nil) != (want != "") || strings.Contains(fmt.Sprint(err), "secret") {
			t.Errorf("%q gave %q and error %v, want %q", url, got, err, want)
		}
	}
}

func TestScratchOfAKilledWorkerIsRemoved(t *testing.T) {
	t.Setenv("TMPDIR", t.TempDir())
	live, remove, err := makeScratch()
	testenv.Check(t, err)
	defer remove()
	dead, foreign := live+"-dead", live+"-foreign"
	testenv.Check(t, errors.Join(os.CopyFS(dead, os.DirFS(live)), os.Mkdir(foreign, 0o777)))
	_, remove, err = makeScratch()
	testenv.Check(t, err)
	defer remove()
	for dir, want := range map[string]bool{live: true, foreign: true, dead: false} {
		if _, err := os.Stat(dir); (err == nil) != want {
			t.Errorf("%s: %v, want kept = %v", dir, err, want)
		}
	}
}
