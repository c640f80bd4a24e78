package natstest

import (
	"context"
	"fmt"
	"net"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/nats-io/nats.go/jetstream"
)

// Cluster is three servers that share their streams.
type Cluster []*Server

// StartCluster returns once the cluster has a leader, and a place for three replicas.
func StartCluster(tb testing.TB) Cluster {
	tb.Helper()
	// Servers must know each other's ports beforehand. Each is held until its
	// server starts, so that no other test is given it.
	ports := make([]net.Listener, 3)
	var routes []string
	for i := range ports {
		var err error
		if ports[i], err = net.Listen("tcp", "127.0.0.1:0"); err != nil {
			tb.Fatal(err)
		}
		routes = append(routes, "nats://"+ports[i].Addr().String())
	}
	var c Cluster
	for i, port := range ports {
		s := configure(tb, fmt.Sprint("node", i), fmt.Sprintf("cluster {name: test, listen: %q, routes: [%s]}", port.Addr(), strings.Join(routes, ", ")))
		_ = port.Close()
		s.Restart()
		c = append(c, s)
	}
	js := c[0].JetStream()
	Eventually(tb, "the cluster to form", func() bool {
		ctx, cancel := context.WithTimeout(tb.Context(), 2*time.Second)
		defer cancel()
		_, err := js.CreateStream(ctx, jetstream.StreamConfig{Name: "PROBE", Replicas: len(c)})
		return err == nil && js.DeleteStream(tb.Context(), "PROBE") == nil
	})
	return c
}

// URL lists all the servers.
func (c Cluster) URL() string {
	var urls []string
	for _, s := range c {
		urls = append(urls, s.URL())
	}
	return strings.Join(urls, ",")
}

// Leader returns the server that leads a stream.
func (c Cluster) Leader(stream string) *Server {
	tb, leader := c[0].tb, -1
	tb.Helper()
	js := c[0].JetStream()
	Eventually(tb, "a leader of "+stream, func() bool {
		if s, err := js.Stream(tb.Context(), stream); err == nil && s.CachedInfo().Cluster != nil {
			leader = slices.IndexFunc(c, func(node *Server) bool { return node.Name == s.CachedInfo().Cluster.Leader })
		}
		return leader >= 0
	})
	return c[leader]
}

// MetaLeader returns the server that leads the cluster as a whole, by the servers' logs.
func (c Cluster) MetaLeader() *Server {
	leader := -1
	Eventually(c[0].tb, "a leader of the cluster", func() bool {
		leader = slices.IndexFunc(c, func(s *Server) bool {
			log := s.Log()
			return strings.LastIndex(log, "Self is new JetStream cluster metadata leader") > strings.LastIndex(log, "JetStream cluster new metadata leader")
		})
		return leader >= 0
	})
	return c[leader]
}
