// Package natstest runs a real NATS server on loopback, and other processes, for tests.
package natstest

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"testing"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"atmsim/internal/testenv"
)

// Server is a nats-server with JetStream, on a port and storage of its own.
type Server struct {
	*Process
	// Name is the server's own, by which a cluster knows it.
	Name string
	// Address is host:port.
	Address string
	// Storage is the folder of the server's streams.
	Storage string

	tb           testing.TB
	config, port string
}

// Start starts a server with the given lines in its configuration file.
func Start(tb testing.TB, config string) *Server {
	tb.Helper()
	s := configure(tb, "test", config)
	s.Restart()
	return s
}

func configure(tb testing.TB, name, config string) *Server {
	tb.Helper()
	s := &Server{Name: name, tb: tb, Storage: tb.TempDir(), config: filepath.Join(tb.TempDir(), "nats.conf"), port: "-1"}
	if err := os.WriteFile(s.config, []byte("server_name: "+name+"\n"+config), 0o600); err != nil {
		tb.Fatal(err)
	}
	return s
}

// Restart kills the server if it is running, and starts it on the same port and storage.
func (s *Server) Restart() {
	s.tb.Helper()
	if s.Process != nil {
		s.Kill()
	}
	program := testenv.Program(s.tb, "nats-server")
	s.Process = Launch(s.tb, exec.Command(program, "-c", s.config, "-js", "-sd", s.Storage, "-a", "127.0.0.1", "-p", s.port))
	s.Await("Server is ready")
	listening := regexp.MustCompile(`client connections on (127\.0\.0\.1:(\d+))`).FindStringSubmatch(s.Log())
	if listening == nil {
		s.tb.Fatal("the server does not say where it listens")
	}
	s.Address, s.port = listening[1], listening[2]
}

// URL is the server's address for a client.
func (s *Server) URL() string { return "nats://" + s.Address }

// JetStream connects to a server that asks for no credentials.
func (s *Server) JetStream() jetstream.JetStream {
	s.tb.Helper()
	conn, err := nats.Connect(s.URL(), nats.NoReconnect())
	if err != nil {
		s.tb.Fatal(err)
	}
	s.tb.Cleanup(conn.Close)
	js, err := jetstream.New(conn)
	if err != nil {
		s.tb.Fatal(err)
	}
	return js
}

// Streams counts the messages of each stream, buckets included.
func (s *Server) Streams() map[string]uint64 {
	s.tb.Helper()
	js := s.JetStream()
	defer js.Conn().Close()
	counts := map[string]uint64{}
	list := js.ListStreams(s.tb.Context())
	for info := range list.Info() {
		counts[info.Config.Name] = info.State.Msgs
	}
	if list.Err() != nil {
		s.tb.Fatal(list.Err())
	}
	return counts
}
