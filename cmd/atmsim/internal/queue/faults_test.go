package queue

import (
	"context"
	"errors"
	"io"
	"os"
	"testing"
	"testing/synctest"
	"time"

	"github.com/nats-io/nats.go/jetstream"

	"atmsim/cmd/atmsim/internal/queue/natstest"
	"atmsim/internal/testenv"
	"atmsim/internal/textfile"
)

func TestRoomShrinksAndGrowsBack(t *testing.T) {
	r := newThrottle(6)
	var seats []admission
	for range 6 {
		s, err := r.enter(t.Context())
		testenv.Check(t, err)
		seats = append(seats, s)
	}
	if state := r.shrink(seats[0], true); state.alone || state.limit != 4 {
		t.Errorf("%+v, want a limit of 4 for a job that was not alone", state)
	}
	r.leave(false)
	ended, end := context.WithCancel(t.Context())
	end()
	if _, err := r.enter(ended); err == nil {
		t.Error("a sixth job came in")
	}
	for range 5 {
		r.leave(false)
	}
	for done := 0; r.limit < r.most; done++ {
		if _, err := r.enter(t.Context()); err != nil || done > 100 {
			t.Fatalf("the limit stays at %d (%v)", r.limit, err)
		}
		r.leave(true)
	}
	if s, _ := r.enter(t.Context()); !r.shrink(s, false).alone {
		t.Error("the only job is not alone")
	}
}

func TestAilingWorkerPausesLongerAndTriesOneJobAtATime(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var h health
		for _, want := range []time.Duration{10, 20, 40, 80, 120, 120} {
			began := time.Now()
			h.fail(errors.New("full"))
			h.fail(errors.New("full, as another slot finds"))
			end, err := h.await(t.Context())
			if testenv.Check(t, err); time.Since(began) != want*time.Second {
				t.Errorf("paused for %v, want %d s", time.Since(began), want)
			}
			short, cancel := context.WithTimeout(t.Context(), time.Hour)
			if _, err := h.await(short); err == nil {
				t.Error("a second slot joined the trial")
			}
			cancel()
			end()
		}
		if !h.succeed() || h.complaint() != "" || h.fail(errors.New("again")) != shortestPause {
			t.Error("a job that is done does not end the ailment")
		}
	})
}

// The server's own count is checked, as Debian's does not lower it for a purge by subject.
func TestDiscardedObjectsFreeTheirRoom(t *testing.T) {
	t.Parallel()
	server := natstest.Start(t, "jetstream {max_file_store: 500KB}\nmax_payload: 32KB")
	l, submission := submitter(t, server, SubmitOptions{}).link, key("mine")
	testenv.Check(t, l.createBucket(t.Context(), submission, 1))
	upload := func(size int) error {
		return l.upload(t.Context(), submission, jetstream.ObjectMeta{Name: "a"}, func(w io.Writer) error { _, err := w.Write(make([]byte, size)); return err })
	}
	for range 3 {
		if err := upload(1 << 20); !isFull(err) {
			t.Errorf("error %v, want a full store", err)
		}
		testenv.Check(t, errors.Join(upload(200<<10), upload(200<<10)))
		l.discard(t.Context(), submission, "a")
	}
	if account, err := l.js.AccountInfo(t.Context()); err != nil || account.Store != 0 {
		t.Errorf("the server counts %+v (%v), want nothing stored", account, err)
	}
}

func TestEditedInputIsNotSentUnderItsOldDigest(t *testing.T) {
	t.Parallel()
	draft := tinySpec(t)
	spec, err := draft.Digested(t.Context())
	testenv.Check(t, errors.Join(err, os.Truncate(draft.Traffic[0].Path, 50)))
	if err := submitter(t, natstest.Start(t, ""), SubmitOptions{}).Run(t.Context(), spec, t.TempDir()); !errors.Is(err, textfile.ErrChanged) {
		t.Errorf("error %v, want a changed file", err)
	}
}

func TestJobTooLargeForEveryWorkerIsGivenUp(t *testing.T) {
	r := newWorkerList(&link{})
	e := &queuedJob{submission: &submission{link: r.link}, by: &Submitter{workerList: r, options: SubmitOptions{Wait: time.Minute}}}
	sentBack := func(worker string) error {
		for _, name := range []string{"small", "large"} {
			r.workers[presence{Name: name}] = reply{condition{presence: presence{Name: name}}, time.Now()}
		}
		e.sent, e.setback = time.Now(), &setback{causeMachine, "too little memory", worker}
		return e.account()
	}
	for range 2 * mostLosses {
		testenv.Check(t, sentBack("small"))
	}
	e.unableSince = time.Now().Add(-time.Hour)
	testenv.Check(t, sentBack("small")) // the other has not tried
	wantError(t, sentBack("large"), "no worker's machine can run the job: too little memory")
}

func TestJobIsOverlookedOnlyByIdleWorkers(t *testing.T) {
	r, long := newWorkerList(&link{}), time.Now().Add(-time.Hour)
	for name, c := range map[string]struct {
		worker         condition
		active, queued time.Time
		want           bool
	}{
		"idle":         {condition{Uptime: time.Hour}, long, long, true},
		"busy":         {condition{Uptime: time.Hour}, time.Now(), long, false},
		"just queued":  {condition{Uptime: time.Hour}, long, time.Now(), false},
		"just started": {condition{}, long, long, false},
		"paused":       {condition{Uptime: time.Hour, Complaint: "full"}, long, long, false},
		"dead holder":  {condition{Uptime: time.Hour, DeadAfter: 2 * time.Hour}, long, long, false},
	} {
		if r.workers[presence{}], r.active = (reply{c.worker, time.Now()}), c.active; r.overlooked(c.queued) != c.want {
			t.Errorf("%s: want %v", name, c.want)
		}
	}
}
