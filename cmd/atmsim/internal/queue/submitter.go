package queue

import (
	"context"
	"errors"
	"sync"
	"time"

	"github.com/rs/zerolog"
	"golang.org/x/sync/semaphore"

	"atmsim/sim/job"
)

// SubmitOptions configure a Submitter.
type SubmitOptions struct {
	// Out is the folder under which the results go. A submitter that is started
	// again with the same one takes up the jobs that the first had queued.
	Out string
	// Queued bounds the jobs on the server at once. Fewer go if it fills up.
	Queued int
	// Timeout is the longest that a job may run. Zero leaves it to the worker.
	Timeout time.Duration
	// Wait is how long to go on with no worker, no server or no room on it. Zero means for ever.
	Wait time.Duration
	Log  zerolog.Logger
}

// Submitter is the job.Runner that hands jobs to workers.
type Submitter struct {
	link       *link
	options    SubmitOptions
	workerList *workerList
	// throttle bounds the jobs on the server, and busy those being sent or fetched.
	throttle *throttle
	busy     *semaphore.Weighted
	// fullLog is the log for a server that keeps filling up.
	fullLog zerolog.Logger
	// open starts the submission at the first job, as only then has the caller locked Out.
	open func() (*submission, error)
	// alive ends, with the cause, when no result can be expected any more.
	alive context.Context
	stop  context.CancelCauseFunc
}

// NewSubmitter connects to the server. Close the Submitter after use.
func NewSubmitter(ctx context.Context, server Server, options SubmitOptions) (*Submitter, error) {
	const transfers = 4
	l, err := connect(ctx, server, "submitter", options.Wait, options.Log)
	if err != nil {
		return nil, err
	}
	if err := l.sweep(ctx, time.Now().Add(-abandonedAfter)); err != nil {
		l.log.Warn().Err(err).Msg("could not remove abandoned submissions")
	}
	s := &Submitter{
		link: l, options: options,
		workerList: newWorkerList(l), throttle: newThrottle(options.Queued), busy: semaphore.NewWeighted(transfers), fullLog: rateLimited(l.log),
		open: sync.OnceValues(func() (*submission, error) { return openSubmission(l, options.Out) }),
	}
	s.alive, s.stop = context.WithCancelCause(context.Background())
	go func() { s.stop(s.workerList.call(s.alive, options.Wait, s.throttle)) }()
	return s, nil
}

// Close removes from the server all that was stored for Out, jobs that are still
// queued included. Call it once every Run has returned.
func (s *Submitter) Close() {
	defer s.link.conn.Close()
	s.stop(nil)
	if !leftIn(s.options.Out) {
		return
	}
	patience := 10 * heartbeat
	if !s.link.conn.IsConnected() {
		patience = heartbeat / 2 // Ctrl-C must not wait for a server that is down
	}
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	if sub, err := s.open(); err == nil { // otherwise it is not ours to remove
		if err := sub.withdraw(ctx); err != nil {
			s.link.log.Warn().Err(err).Msg("could not clean up the server; the next run will")
		}
	}
}

// Run implements job.Runner.
func (s *Submitter) Run(ctx context.Context, spec job.Spec, dir string) error {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	defer context.AfterFunc(s.alive, func() { cancel(context.Cause(s.alive)) })()
	err := s.run(ctx, spec, dir)
	if err != nil && ctx.Err() != nil {
		return context.Cause(ctx)
	}
	return err
}

// run gives the job as many stays on the server as it takes to find room.
func (s *Submitter) run(ctx context.Context, spec job.Spec, dir string) error {
	var e *queuedJob
	for {
		place, err := s.throttle.enter(ctx)
		if err != nil {
			return err
		}
		if e == nil {
			e, err = s.newQueuedJob(ctx, spec, dir)
		}
		if err == nil {
			err = e.follow(ctx)
		}
		full := isFull(err)
		if full {
			err = s.makeRoom(ctx, e, place, err)
		}
		if errors.Is(err, errAway) {
			s.stop(err) // or each job in turn would wait as long
		}
		if s.throttle.leave(err == nil && !full); err != nil || !full {
			return err
		}
	}
}
