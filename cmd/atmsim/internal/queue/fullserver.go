package queue

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/nats-io/nats.go/jetstream"

	"atmsim/internal/memory"
)

// nearlyEmpty is how much a store may hold, in bytes, and still count as empty.
const nearlyEmpty = 64 << 10

// makeRoom answers a full server, for a job that has left it but keeps its admission.
// It returns nil if the job should try again.
func (s *Submitter) makeRoom(ctx context.Context, e *queuedJob, place admission, refusal error) error {
	full, _ := asFull(refusal)
	state := s.throttle.shrink(place, errors.Is(refusal, errResultFull))
	if !state.alone {
		s.fullLog.Warn().Int("jobs_at_once", state.limit).Str("reason", full.Error()).Msg("sending fewer jobs at once")
		return nil
	}
	var cleared bool
	if err := e.persist(ctx, func() (err error) { cleared, err = e.clear(ctx); return err }); err != nil {
		return err
	}
	if cleared && e.losses < mostLosses-1 {
		e.losses++
		return nil
	}
	wait := s.options.Wait
	late := func() bool { return wait > 0 && time.Since(state.since) > wait }
	others := s.stored(ctx)
	for others > nearlyEmpty && !late() {
		s.link.waitLog.Warn().Stringer("used_by_others", others).Str("reason", full.Error()).Msg("waiting for room on the NATS server")
		if err := sleep(ctx, heartbeat); err != nil {
			return err
		}
		now := s.stored(ctx)
		if now+nearlyEmpty < others {
			return nil
		}
		others = max(others, now)
	}

	what := "its input"
	if errors.Is(refusal, errResultFull) {
		what = "its input and result"
	}
	if others > nearlyEmpty {
		what += fmt.Sprintf(" beside the %v that others keep there", others)
	}
	if lost := s.miscounted(ctx); lost > nearlyEmpty {
		full.limit += fmt.Sprintf(", or restart it, as it still counts %v that were purged", lost)
	}
	misfit := fmt.Errorf("even alone, a job finds no room for %s: %w", what, full)
	if s.throttle.misfit(); wait > 0 {
		// Other jobs may fit, but finding out that none does must not take all night.
		time.AfterFunc(wait-time.Since(state.since), func() {
			if s.throttle.stuckSince(state.since) {
				s.stop(fmt.Errorf("gave up after %v with no job done: %w", wait, misfit))
			}
		})
	}
	return misfit
}

// stored is what the account's streams hold, as far as the server will say.
func (s *Submitter) stored(ctx context.Context) (total memory.Bytes) {
	for info := range s.link.js.ListStreams(ctx).Info() {
		total += memory.Bytes(info.State.Bytes)
	}
	return total
}

// miscounted is what a lone server counts as stored beyond that. See upload.go.
func (s *Submitter) miscounted(ctx context.Context) memory.Bytes {
	account, err := s.link.js.AccountInfo(ctx)
	if err != nil || s.link.clustered() {
		return 0
	}
	counted := memory.Bytes(account.Store)
	return counted - min(s.stored(ctx), counted)
}

// clear empties the bucket while no job uses it, and reports whether that made
// room. Uploads that were cut short and jobs that were called off leave things there.
func (s *submission) clear(ctx context.Context) (bool, error) {
	stream, err := s.js.Stream(ctx, bucketStream(s.key))
	if errors.Is(err, jetstream.ErrStreamNotFound) {
		return false, nil
	} else if err != nil || stream.CachedInfo().State.Bytes <= nearlyEmpty {
		return false, err
	}
	return true, stream.Purge(ctx)
}
