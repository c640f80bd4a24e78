package queue

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"

	"github.com/nats-io/nats.go/jetstream"
	"github.com/rs/zerolog"

	"atmsim/internal/machine"
	"atmsim/traffic"
)

const (
	// mostAttempts is the delivery from which on a job's error is final.
	mostAttempts = 3
	// mostDeliveries stops a job that takes down every worker that runs it.
	mostDeliveries = 5
)

// errObsolete ends a delivery that calls for no result.
var errObsolete = errors.New("nothing to do")

// delivery is one turn of a job at a worker.
type delivery struct {
	*runningWorker
	address
	msg jetstream.Msg
	// attempt counts the job's deliveries, from 1.
	attempt uint64
	ticket  ticket
	// unfit is why the ticket cannot be run here, if it cannot.
	unfit error
}

// handle answers a message, and until then tells the server that it is in hand.
func (s *runningWorker) handle(ctx context.Context, msg jetstream.Msg) {
	to, ok := parseAddress(msg.Subject())
	meta, err := msg.Metadata()
	if !ok || err != nil {
		s.log.Warn().Str("subject", msg.Subject()).Msg("dropped a message that is not a job")
		_ = msg.Ack() // if this is lost, the message is dropped next time
		return
	}
	d := delivery{runningWorker: s, address: to, msg: msg, attempt: meta.NumDelivered}
	d.ticket, d.unfit = readTicket(msg.Data(), s.self.Build)
	log := s.log.With().Str("job", d.id).Str("input", d.ticket.label()).Uint64("attempt", d.attempt).Logger()
	log.Info().Msg("job taken")

	s.inHand.Add(1)
	defer s.inHand.Add(-1)
	beating, stop := context.WithCancel(ctx)
	go every(beating, func() { _ = msg.InProgress() }) // silence only gets the job delivered again
	err = d.work(ctx)
	if failure, ok := errors.AsType[jobError](err); ok && ctx.Err() == nil && (failure.final || d.attempt >= mostAttempts) {
		log.Error().Err(err).Msg("job given up")
		if err = d.giveUp(ctx, err); err == nil {
			err = fmt.Errorf("%w: its failure is stored", errObsolete)
		}
	}
	stop()
	d.answer(ctx, err, log)
}

// jobError is a failure that is the job's own. Only such a one costs an attempt.
type jobError struct {
	error
	// final gives the job up at once.
	final bool
}

// answer acts on how the work ended. An answer that is lost gets the job
// delivered again, which does no harm.
func (d delivery) answer(ctx context.Context, err error, log zerolog.Logger) {
	_, own := errors.AsType[jobError](err)
	_, ofMachine := errors.AsType[machine.Error](err)
	switch full, isFull := asFull(err); {
	case err == nil:
		if log.Info().Msg("job done"); d.health.succeed() {
			d.log.Info().Msg("worker has recovered")
		}
	case errors.Is(err, errObsolete):
		log.Info().AnErr("reason", err).Msg("job dropped")
	case ctx.Err() != nil:
		log.Info().Msg("job handed back")
		d.explain(causeStopping, "")
	case own:
		log.Warn().Err(err).Msg("job failed, and will be tried again")
		_ = d.msg.NakWithDelay(heartbeat)
		return
	case ofMachine:
		log.Error().Err(err).Stringer("pause", d.health.fail(err)).Msg("job handed back, and worker paused, as this machine could not run it")
		d.explain(causeMachine, shortened(err))
	case isFull:
		log.Warn().AnErr("reason", full).Msg("job handed back, as its result finds no room")
		d.explain(causeFull, full.limit)
	default:
		log.Warn().Err(err).Msg("job handed back, as a transfer failed")
		d.explain(causeServer, shortened(err))
	}
	d.finish(ctx)
}

// explain tells the submitter why the job is about to leave the stream with no result.
func (d delivery) explain(c cause, reason string) {
	_ = d.conn.Publish(d.doneSubject(), encode(setback{c, reason, d.self.Name}))
}

// finish takes the job off the stream, and wakes its submitter.
func (d delivery) finish(ctx context.Context) {
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), 2*heartbeat)
	defer cancel()
	_ = d.msg.DoubleAck(ctx)
	_ = d.conn.Publish(d.doneSubject(), nil)
}

func (d delivery) work(ctx context.Context) error {
	if err := d.whileWanted(ctx, func(jetstream.ObjectStore) error { return nil }); err != nil {
		return err
	}
	if d.unfit != nil {
		return jobError{fmt.Errorf("refused: %w", d.unfit), true}
	}
	if d.attempt > mostDeliveries {
		return jobError{fmt.Errorf("given up: %d workers in turn took the job and did not finish it", mostDeliveries), true}
	}
	_ = os.Mkdir(d.scratch, 0o700) // in case a cleaner of temporary files has removed it
	dir, err := os.MkdirTemp(d.scratch, "job")
	if err != nil {
		return machine.Error{Err: err}
	}
	defer os.RemoveAll(dir)
	for i, source := range d.ticket.Spec.Sources() {
		source.Path = filepath.Join(dir, strconv.Itoa(i))
		err := d.whileWanted(ctx, func(bucket jetstream.ObjectStore) error { return fetch(ctx, bucket, source) })
		if errors.Is(err, errTransfer) {
			d.discard(ctx, d.submission, inputObject(source.SHA256)) // so that it is sent again
		}
		if err != nil {
			return machine.Blame(fmt.Errorf("fetching %s: %w", source.Name, err), dir)
		}
	}
	out := filepath.Join(dir, "run")
	if err := d.simulate(ctx, out); err != nil {
		if _, ofMachine := errors.AsType[machine.Error](err); ofMachine {
			return err
		}
		return jobError{err, false}
	}
	if err := d.store(ctx, out); err != nil {
		return machine.Blame(fmt.Errorf("storing the result on the server: %w", err), dir)
	}
	return nil
}

// store uploads the run in dir. A full server gets a second try, as the results
// of others may be on their way out.
func (d delivery) store(ctx context.Context, dir string) error {
	upload := func(jetstream.ObjectStore) error {
		return d.upload(ctx, d.submission, jetstream.ObjectMeta{Name: d.result()}, func(w io.Writer) error { return pack(w, dir) })
	}
	err := d.whileWanted(ctx, upload)
	if isFull(err) && sleep(ctx, heartbeat/4+rand.N(heartbeat/2)) == nil {
		err = d.whileWanted(ctx, upload)
	}
	return err
}

// whileWanted persists with a step, unless the job has been withdrawn or
// another delivery of it has stored a result.
func (d delivery) whileWanted(ctx context.Context, step func(jetstream.ObjectStore) error) error {
	return d.persist(ctx, func() error {
		bucket, err := d.js.ObjectStore(ctx, bucketPrefix+d.submission)
		if errors.Is(err, jetstream.ErrBucketNotFound) {
			return finalError{fmt.Errorf("%w: its submitter has withdrawn it", errObsolete)}
		} else if err != nil {
			return err
		}
		if _, err = bucket.GetInfo(ctx, d.result()); err == nil {
			return finalError{fmt.Errorf("%w: it has a result already", errObsolete)}
		} else if !errors.Is(err, jetstream.ErrObjectNotFound) {
			return err
		}
		return step(bucket)
	})
}

// fetch downloads a source to its path.
func fetch(ctx context.Context, bucket jetstream.ObjectStore, source *traffic.Source) error {
	err := download(ctx, bucket, inputObject(source.SHA256), func(r io.Reader) error {
		file, err := os.Create(source.Path)
		if err != nil {
			return err
		}
		hash := sha256.New()
		if err := errors.Join(copyChunks(io.MultiWriter(file, hash), r), file.Close()); err != nil {
			return err
		}
		if hex.EncodeToString(hash.Sum(nil)) != source.SHA256 {
			return fmt.Errorf("%w: the content is not that of its digest", errTransfer)
		}
		return nil
	})
	if errors.Is(err, jetstream.ErrObjectNotFound) {
		// A submitter that still wants the job queues it again, with its inputs.
		return finalError{fmt.Errorf("%w: the input is no longer stored", errObsolete)}
	}
	return err
}

func (d delivery) simulate(ctx context.Context, dir string) error {
	if limit := d.ticket.Timeout; limit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeoutCause(ctx, limit, fmt.Errorf("timed out after %v", limit))
		defer cancel()
	}
	return d.Runner.Run(ctx, d.ticket.Spec, dir)
}

// giveUp stores the job's failure as its result.
func (d delivery) giveUp(ctx context.Context, failure error) error {
	reason := fmt.Sprintf("%s (worker %s, attempt %d)", shortened(failure), d.self.Name, d.attempt)
	meta := jetstream.ObjectMeta{Name: d.result(), Metadata: map[string]string{errorKey: reason}}
	return d.whileWanted(ctx, func(jetstream.ObjectStore) error {
		return d.upload(ctx, d.submission, meta, func(io.Writer) error { return nil })
	})
}
