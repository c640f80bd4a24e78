package queue

import (
	"context"
	"errors"
	"fmt"
	"sync/atomic"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
	"github.com/rs/zerolog"
	"golang.org/x/sync/errgroup"

	"atmsim/sim/job"
)

// LeastDeadAfter leaves room for one late sign of life.
const LeastDeadAfter = 2 * heartbeat

// Worker runs the jobs that submitters of its own build queue.
type Worker struct {
	// Runner does the work, and Slots is how many jobs to hold at once.
	Runner job.Runner
	Slots  int
	// DeadAfter is how long the server waits for a sign of life before it gives
	// a job to another worker. It holds for all workers of the build.
	DeadAfter time.Duration
	Log       zerolog.Logger
}

// runningWorker is a Worker with its connection and state, while Serve runs.
type runningWorker struct {
	Worker
	*link
	scratch string
	health  health
	inHand  atomic.Int64
}

// workerPatience is how long a worker keeps a job while the server is away.
const workerPatience = 10 * time.Minute

// Serve takes jobs until ctx ends. It then hands back those that it holds, and
// returns nil.
func (w Worker) Serve(ctx context.Context, server Server) error {
	l, err := connect(ctx, server, "worker", workerPatience, w.Log)
	if err != nil {
		return err
	}
	defer l.conn.Close()
	scratch, remove, err := makeScratch()
	if err != nil {
		return fmt.Errorf("making a scratch folder (TMPDIR says where): %w", err)
	}
	defer remove()
	s := &runningWorker{Worker: w, link: l, scratch: scratch}
	err = l.persist(ctx, func() error {
		_, err := l.js.CreateOrUpdateConsumer(ctx, streamName, s.consumerConfig())
		return err
	})
	if err != nil {
		return fmt.Errorf("joining the queue: %w", err)
	}
	if err := s.answerRoll(); err != nil {
		return err
	}
	l.log.Info().Str("worker", l.self.Name).Int("slots", w.Slots).Msg("waiting for jobs")

	slots, working := errgroup.WithContext(ctx)
	for range max(w.Slots, 1) {
		slots.Go(func() error { return s.takeJobs(working) })
	}
	if err := slots.Wait(); ctx.Err() == nil {
		return err
	}
	l.log.Info().Msg("worker stopped")
	return nil
}

func (s *runningWorker) consumerConfig() jetstream.ConsumerConfig {
	build := key(s.self.Build)
	return jetstream.ConsumerConfig{
		Durable: "workers-" + build, Description: "atmsim " + s.self.Build,
		FilterSubject: jobSubjects + build + ".>",
		AckPolicy:     jetstream.AckExplicitPolicy, AckWait: s.DeadAfter,
		// Workers count the deliveries themselves: past MaxDeliver, the server
		// would keep the job and tell its submitter nothing.
		MaxDeliver: -1, MaxAckPending: -1, MaxWaiting: 1 << 14,
		InactiveThreshold: abandonedAfter,
	}
}

// takeJobs asks for one job at a time, so that none waits here while another
// worker is idle.
func (s *runningWorker) takeJobs(ctx context.Context) error {
	for ctx.Err() == nil {
		end, err := s.health.await(ctx)
		if err != nil {
			return err
		}
		var msg jetstream.Msg
		if err = s.persist(ctx, func() (err error) { msg, err = s.next(ctx); return err }); msg != nil {
			s.handle(ctx, msg)
		}
		end()
		switch {
		case s.closed() != nil:
			return s.closed()
		case err != nil && ctx.Err() == nil:
			s.waitLog.Warn().Err(err).Msg("could not ask for a job")
			_ = sleep(ctx, heartbeat) // the loop sees to ctx
		}
	}
	return nil
}

// next returns nil if no job comes within a few heartbeats.
func (s *runningWorker) next(ctx context.Context) (jetstream.Msg, error) {
	config := s.consumerConfig()
	consumer, err := s.js.Consumer(ctx, streamName, config.Durable)
	if errors.Is(err, jetstream.ErrConsumerNotFound) || errors.Is(err, jetstream.ErrStreamNotFound) {
		if _, err = s.stream(ctx); err == nil { // the server has lost its storage
			consumer, err = s.js.CreateOrUpdateConsumer(ctx, streamName, config)
		}
	}
	if err != nil {
		return nil, err
	}
	ctx, cancel := context.WithTimeout(ctx, 3*heartbeat)
	defer cancel()
	msg, err := consumer.Next(jetstream.FetchContext(ctx))
	if errors.Is(err, nats.ErrTimeout) || errors.Is(err, context.DeadlineExceeded) {
		return nil, nil
	}
	return msg, err
}
