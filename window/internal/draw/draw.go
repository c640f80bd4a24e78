// Package draw makes random numbers that depend only on a seed, a flight and a purpose,
// so that two runs which differ in another setting meet the same errors.
package draw

import (
	"hash/fnv"
	"io"
	"math/rand/v2"
)

// HashID turns a flight's id into a seed.
func HashID(id string) uint64 {
	h := fnv.New64a()
	_, _ = io.WriteString(h, id) // a hash never fails
	return h.Sum64()
}

// Series is a row of independent generators, which can be read in any order.
// One goroutine uses it at a time.
type Series struct {
	seed, name uint64
	pcg        rand.PCG
	rng        *rand.Rand
}

// NewSeries returns the series of a name, such as a flight's id with a purpose.
func NewSeries(seed uint64, name string) *Series {
	s := &Series{seed: seed, name: HashID(name)}
	s.rng = rand.New(&s.pcg)
	return s
}

// At returns generator k at its start. It is valid until the next call.
func (s *Series) At(k int64) *rand.Rand {
	const spread = 0x9E3779B97F4A7C15 // so that neighbours differ in many bits
	s.pcg.Seed(s.name+s.seed*spread, s.name^uint64(k)*spread)
	return s.rng
}
