package queue

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"syscall"
	"time"

	"atmsim/internal/version"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
	"github.com/rs/zerolog"
)

// link is a connection that outlasts restarts of the server.
type link struct {
	conn *nats.Conn
	js   jetstream.JetStream
	self presence
	// waitLog says what a long wait is for, at most once in each reminder.
	log, waitLog zerolog.Logger
	// patience is how long to wait for a server that is away. Zero means for ever.
	patience time.Duration
}

// rateLimited returns a log that passes on one line in each reminder.
func rateLimited(log zerolog.Logger) zerolog.Logger {
	return log.Sample(&zerolog.BurstSampler{Burst: 1, Period: reminder})
}

func connect(ctx context.Context, server Server, role string, patience time.Duration, log zerolog.Logger) (*link, error) {
	addresses, err := server.addresses()
	if err != nil {
		return nil, err
	}
	options, err := server.options()
	if err != nil {
		return nil, err
	}
	build, err := version.Build()
	if err != nil {
		return nil, err
	}
	host, _ := os.Hostname() // the name is only a label
	l := &link{self: presence{formatVersion, build, fmt.Sprintf("%s:%d", host, os.Getpid())}, log: log, waitLog: rateLimited(log), patience: time.Minute}

	l.conn, err = dial(ctx, server.URL, append(options,
		nats.Name("atmsim "+role+" "+l.self.Name),
		nats.MaxReconnects(-1), nats.ReconnectWait(heartbeat/2), nats.PingInterval(10*heartbeat),
		// What cannot be sent now must fail now: the last chunks of an object
		// are no use once the first are lost.
		nats.ReconnectBufSize(-1),
		nats.DisconnectErrHandler(func(_ *nats.Conn, err error) {
			if err != nil {
				log.Warn().Err(err).Msg("lost the NATS server; reconnecting")
			}
		}),
		nats.ReconnectHandler(func(*nats.Conn) { log.Info().Msg("reconnected to the NATS server") }),
		nats.ErrorHandler(func(_ *nats.Conn, _ *nats.Subscription, err error) { log.Warn().Err(err).Msg("NATS reported an error") }),
	))
	if err != nil {
		return nil, fmt.Errorf("connecting to %s: %w%s", addresses, err, server.advice(err))
	}
	if l.js, err = jetstream.New(l.conn, jetstream.WithPublishAsyncTimeout(stallLimit)); err == nil {
		err = l.persist(ctx, func() error { return l.open(ctx) })
	}
	if err != nil {
		l.conn.Close()
		return nil, fmt.Errorf("opening the job stream on %s: %w", addresses, err)
	}
	log.Info().Str("server", addresses).Str("version", build).Msg("connected to the NATS server")
	l.patience = patience
	return l, nil
}

// open checks that the server can hold jobs.
func (l *link) open(ctx context.Context) error {
	stream, err := l.stream(ctx)
	switch {
	case errors.Is(err, jetstream.ErrJetStreamNotEnabledForAccount):
		return finalError{errors.New("JetStream is off for this account")}
	case !l.clustered() && (errors.Is(err, nats.ErrNoResponders) || errors.Is(err, jetstream.ErrJetStreamNotEnabled)):
		return errors.New("JetStream is off: start the server with -js")
	case err == nil && l.clustered() && stream.CachedInfo().Config.Replicas < clusterReplicas:
		l.log.Warn().Str("stream", streamName).Msg("the stream has fewer than 3 replicas, so work stops while its server is down")
	}
	return err
}

func (l *link) clustered() bool { return l.conn.ConnectedClusterName() != "" }

// dial gives a server that is just starting, or restarting, a few heartbeats to come up.
func dial(ctx context.Context, url string, options []nats.Option) (*nats.Conn, error) {
	for deadline := time.Now().Add(5 * heartbeat); ; {
		conn, err := nats.Connect(url, options...)
		away := errors.Is(err, nats.ErrNoServers) || errors.Is(err, io.EOF) || errors.Is(err, syscall.ECONNRESET)
		if !away || time.Now().After(deadline) {
			return conn, err
		}
		if err := sleep(ctx, heartbeat/4); err != nil {
			return nil, err
		}
	}
}

// stream opens the job stream, and makes it if need be. An existing one is left
// as it is, as its operator may have given it replicas or limits.
func (l *link) stream(ctx context.Context) (jetstream.Stream, error) {
	stream, err := l.js.Stream(ctx, streamName)
	if !errors.Is(err, jetstream.ErrStreamNotFound) {
		return stream, err
	}
	config := jetstream.StreamConfig{
		Name: streamName, Subjects: []string{jobSubjects + ">"},
		Retention: jetstream.WorkQueuePolicy, Storage: jetstream.FileStorage, MaxAge: abandonedAfter,
	}
	if l.clustered() {
		config.Replicas = clusterReplicas
	}
	return l.create(ctx, config)
}

// clusterReplicas is the fewest copies of which one may be lost.
const clusterReplicas = 3

// create makes a stream, with one copy if the cluster has too few servers up for more.
func (l *link) create(ctx context.Context, config jetstream.StreamConfig) (jetstream.Stream, error) {
	stream, err := l.js.CreateStream(ctx, config)
	if refusal, ok := errors.AsType[*jetstream.APIError](err); ok && config.Replicas > 1 &&
		slices.Contains([]jetstream.ErrorCode{codeNoPeers, codeServerFull, codeNoReplicas}, refusal.ErrorCode) {
		l.log.Warn().Err(err).Str("stream", config.Name).Msg("the cluster has no place for replicas, so one copy must do")
		config.Replicas = 1
		return l.js.CreateStream(ctx, config)
	}
	return stream, err
}

// closed is the reason why the link has ended for good, if it has, as it does
// when the server no longer accepts its credentials.
func (l *link) closed() error {
	if !l.conn.IsClosed() {
		return nil
	}
	return errors.Join(nats.ErrConnectionClosed, l.conn.LastError())
}
