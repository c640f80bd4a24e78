package queue

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"atmsim/internal/machine"
	"atmsim/sim/job"
)

// mostLosses stops a job that, or whose input or result, the server keeps losing.
const mostLosses = 5

// queuedJob is a job that a submitter has sent, or will send, and whose result it awaits.
type queuedJob struct {
	*submission
	address
	by     *Submitter
	ticket ticket
	dir    string

	// sent is when the job was last put on the stream, or first found there.
	sent time.Time
	// setback is why a worker has sent the job back, if one has said so since.
	setback *setback
	// losses counts the times that it left the stream with no result and no good reason.
	losses int
	// failedDownloads counts those of the result that is stored now.
	failedDownloads int
	// unable names the workers whose machines failed the job, the first at unableSince.
	unable      []string
	unableSince time.Time
}

// errResultFull marks a lack of room that a worker met.
var errResultFull = errors.New("storing the result")

func (s *Submitter) newQueuedJob(ctx context.Context, spec job.Spec, dir string) (*queuedJob, error) {
	sub, err := s.open()
	if err != nil {
		return nil, err
	}
	if spec, err = spec.Digested(ctx); err != nil {
		return nil, err
	}
	fingerprint, err := spec.Fingerprint()
	if err != nil {
		return nil, err
	}
	place, err := filepath.Rel(s.options.Out, dir)
	if err != nil {
		place = dir
	}
	build := s.link.self.Build
	return &queuedJob{
		submission: sub, address: address{key(build), sub.key, key(fingerprint + place)}, by: s,
		ticket: ticket{formatVersion, build, spec, s.options.Timeout}, dir: dir,
	}, nil
}

// follow sees the job through one stay on the server, and leaves nothing there.
func (e *queuedJob) follow(ctx context.Context) error {
	defer e.hold(ctx, e.ticket.Spec.Sources())()
	notices := make(chan *nats.Msg, 8)
	listener, err := e.conn.ChanSubscribe(e.doneSubject(), notices)
	if err != nil {
		return err
	}
	defer listener.Unsubscribe() //nolint:errcheck // it fails only once the connection has closed

	for {
		var done bool
		err := e.persist(ctx, func() (err error) {
			if err := e.by.busy.Acquire(ctx, 1); err != nil {
				return err
			}
			defer e.by.busy.Release(1)
			done, err = e.advance(ctx, notices)
			return err
		})
		if done || err != nil {
			return err
		}
		select {
		case notice := <-notices:
			e.hear(notice)
		case <-time.After(5 * heartbeat): // a notice can be lost
		case <-ctx.Done():
			return ctx.Err()
		}
	}
}

func (e *queuedJob) hear(notice *nats.Msg) {
	e.by.workerList.heardOfWork()
	if s := new(setback); json.Unmarshal(notice.Data, s) == nil {
		e.setback = s
	}
}

// advance does whatever the server's state calls for: wait, fetch the result, or
// queue the job. So it mends the work of a killed submitter, or of a server that
// lost its storage, just as it does the first time.
func (e *queuedJob) advance(ctx context.Context, notices <-chan *nats.Msg) (done bool, err error) {
	stream, err := e.stream(ctx)
	if err != nil {
		return false, err
	}
	bucket, err := e.bucket(ctx)
	if err != nil {
		return false, err
	}
	// A job leaves the stream after its result is stored, so in this order it
	// cannot be missed in both places.
	queued, err := stream.GetLastMsgForSubject(ctx, e.subject())
	if err != nil && !errors.Is(err, jetstream.ErrMsgNotFound) {
		return false, err
	}
	switch result, err := bucket.GetInfo(ctx, e.result()); {
	case err == nil:
		return true, e.collect(ctx, bucket, result)
	case !errors.Is(err, jetstream.ErrObjectNotFound):
		return false, err
	case queued != nil && e.sent.IsZero():
		e.sent = time.Now()
		return false, nil
	case queued != nil && !e.by.workerList.overlooked(e.sent):
		return false, nil
	case queued != nil:
		e.setback = &setback{Cause: causeServer, Reason: "idle workers were not given the job"}
		if err := stream.DeleteMsg(ctx, queued.Sequence); err != nil {
			return false, err
		}
	}
	for len(notices) > 0 { // a worker gives its reason before the job leaves the stream
		e.hear(<-notices)
	}
	if err := e.account(); err != nil {
		return false, finalError{err}
	}
	return false, e.publish(ctx, bucket)
}

// account looks at why the job came back with no result, if it did, and fails
// unless it should be queued again.
func (e *queuedJob) account() error {
	if e.sent.IsZero() {
		return nil
	}
	s := e.setback
	if e.sent, e.setback = (time.Time{}), nil; s == nil {
		s = &setback{Cause: causeServer, Reason: "the job, an input or the result was lost"}
	}
	switch s.Cause {
	case causeStopping:
		return nil
	case causeFull:
		return fmt.Errorf("%w: %w", errResultFull, fullError{s.Reason})
	case causeMachine:
		return e.tooMuchForAll(*s)
	}
	e.log.Warn().Str("input", e.ticket.label()).Str("reason", s.Reason).Msg("job came back with no result")
	if e.losses++; e.losses == mostLosses {
		return fmt.Errorf("given up: queued %d times, and the last time %s", mostLosses, s.Reason)
	}
	return nil
}

// tooMuchForAll ends the wait of a job that workers keep sending back while they
// do others, as one that needs more memory than any of them has.
func (e *queuedJob) tooMuchForAll(s setback) error {
	e.log.Warn().Str("input", e.ticket.label()).Str("worker", s.Worker).Str("reason", s.Reason).Msg("job queued again, as a worker's machine could not run it")
	if e.unable = append(e.unable, s.Worker); len(e.unable) == 1 {
		e.unableSince = time.Now()
	}
	untried := func(worker condition) bool { return !slices.Contains(e.unable, worker.Name) }
	if wait := e.by.options.Wait; wait == 0 || time.Since(e.unableSince) < wait || slices.ContainsFunc(e.by.workerList.attending(), untried) {
		return nil
	}
	return machine.Error{Err: fmt.Errorf("gave up after %v: no worker's machine can run the job: %s (worker %s)", e.by.options.Wait, s.Reason, s.Worker)}
}

func (e *queuedJob) publish(ctx context.Context, bucket jetstream.ObjectStore) error {
	for _, source := range e.ticket.Spec.Sources() {
		if err := e.provide(ctx, bucket, source); err != nil {
			return fmt.Errorf("sending %s: %w", source.Name, err)
		}
	}
	data, err := json.Marshal(e.ticket)
	if err != nil {
		return finalError{err}
	}
	if _, err := e.js.Publish(ctx, e.subject(), data); err != nil {
		return fmt.Errorf("queueing the job: %w", err)
	}
	e.sent = time.Now()
	return nil
}

// collect moves a result from the bucket to the job's folder.
func (e *queuedJob) collect(ctx context.Context, bucket jetstream.ObjectStore, result *jetstream.ObjectInfo) error {
	if reason, failed := result.Metadata[errorKey]; failed {
		e.discard(ctx, e.key, e.result())
		return finalError{errors.New(reason)}
	}
	err := download(ctx, bucket, e.result(), func(r io.Reader) error { return unpack(r, e.ticket.Spec, e.dir) })
	// A result that breaks off twice is taken for damaged. Without it, the job
	// is queued again.
	_, final := errors.AsType[finalError](err)
	if errors.Is(err, errTransfer) {
		e.failedDownloads++
	}
	if err == nil || final || e.failedDownloads == 2 {
		e.failedDownloads = 0
		e.discard(ctx, e.key, e.result())
	}
	return err
}
