// Package systemtest holds the tests and benchmarks that drive batches as an
// operator does: with the real program, real workers and a real NATS server.
package systemtest
