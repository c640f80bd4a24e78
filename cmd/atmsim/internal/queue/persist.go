package queue

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

// finalError marks a failure that another try would only repeat.
type finalError struct{ error }

func (e finalError) Unwrap() error { return e.error }

// errAway ends the wait for a server that is down, or a cluster with no leader.
var errAway = errors.New("the NATS server is unavailable")

// persist calls try until it succeeds, fails with a finalError or for lack of
// room, or has failed several times. While the server is away it waits and
// counts nothing, for as long as the link's patience lasts.
func (l *link) persist(ctx context.Context, try func() error) error {
	const mostFailures = 4
	var awaySince time.Time
	for failures := 0; ; {
		reconnects, began := l.conn.Stats().Reconnects, time.Now()
		err := try()
		if _, final := errors.AsType[finalError](err); final || err == nil || isFull(err) {
			return err
		}
		if l.conn.IsConnected() && l.conn.Stats().Reconnects == reconnects && !isUnavailable(err) {
			if awaySince, failures = (time.Time{}), failures+1; failures == mostFailures {
				return err
			}
		} else if awaySince.IsZero() {
			// A long transfer that broke at its end has not been waiting all along.
			awaySince = later(began, time.Now().Add(-5*heartbeat))
		}
		for waited := false; !waited || !l.conn.IsConnected(); waited = true {
			if err := errors.Join(sleep(ctx, heartbeat/2), l.closed()); err != nil {
				return err
			}
			switch away := time.Since(awaySince); {
			case awaySince.IsZero() && !l.conn.IsConnected():
				awaySince = time.Now()
			case awaySince.IsZero():
			case l.patience > 0 && away > l.patience:
				return fmt.Errorf("gave up after %v: %w (%s)", l.patience, errAway, l.whyAway(err))
			case away > 5*heartbeat:
				l.waitLog.Warn().Str("reason", l.whyAway(err)).Msg("waiting for the NATS server")
			}
		}
	}
}

func (l *link) whyAway(last error) string {
	if !l.conn.IsConnected() {
		return "it cannot be reached"
	}
	return "JetStream does not answer, as when a cluster has no leader or its disk has failed: " + last.Error()
}

// The server's codes that the client library has no name for.
const (
	codeAccountFull   jetstream.ErrorCode = 10002
	codeNoPeers       jetstream.ErrorCode = 10005
	codeServerFull    jetstream.ErrorCode = 10023
	codeNoStorage     jetstream.ErrorCode = 10047
	codeNoReplicas    jetstream.ErrorCode = 10074
	codeStoreRefused  jetstream.ErrorCode = 10077
	codeStreamOffline jetstream.ErrorCode = 10118
)

// fullError says that the server has no room. It names the limit.
type fullError struct{ limit string }

func (e fullError) Error() string { return "the NATS server's store is full: raise " + e.limit }

// asFull returns the lack of room that err stands for, if it does.
func asFull(err error) (fullError, bool) {
	if refusal, ok := errors.AsType[*jetstream.APIError](err); ok {
		switch refusal.ErrorCode {
		case codeServerFull, codeNoStorage:
			return fullError{"max_file_store in the jetstream block of its configuration"}, true
		case codeAccountFull:
			return fullError{"the account's limit on JetStream storage (max_file, or its disk storage in a JWT)"}, true
		case codeStoreRefused:
			return fullError{"the stream's limits or the disk's size (" + refusal.Description + ")"}, true
		}
	}
	return errors.AsType[fullError](err)
}

func isFull(err error) bool {
	_, full := asFull(err)
	return full
}

// isUnavailable reports whether JetStream could not answer for now, as during an election.
func isUnavailable(err error) bool {
	if refusal, ok := errors.AsType[*jetstream.APIError](err); ok {
		return refusal.Code == http.StatusServiceUnavailable || refusal.ErrorCode == codeStreamOffline
	}
	return slices.ContainsFunc([]error{
		nats.ErrNoResponders, nats.ErrTimeout, nats.ErrDisconnected, context.DeadlineExceeded,
		jetstream.ErrNoStreamResponse, jetstream.ErrAsyncPublishTimeout, jetstream.ErrConsumerLeadershipChanged,
	}, func(passing error) bool { return errors.Is(err, passing) })
}

func later(a, b time.Time) time.Time {
	if a.After(b) {
		return a
	}
	return b
}

func sleep(ctx context.Context, d time.Duration) error {
	select {
	case <-time.After(d):
		return nil
	case <-ctx.Done():
		return context.Cause(ctx)
	}
}

// every calls f now and then once a heartbeat, until ctx ends.
func every(ctx context.Context, f func()) {
	for f(); sleep(ctx, heartbeat) == nil; {
		f()
	}
}
