package study

import (
	"fmt"

	"go.yaml.in/yaml/v3"

	"atmsim/internal/textfile"
)

// Limits that catch a slip of the finger before it costs a night, or the
// machine's memory. Each is far above what a person writes.
const (
	// maxFileBytes is checked after unpacking. Parsing takes some hundred times as much.
	maxFileBytes = 1 << 20
	// maxValues counts keys and values, and those behind an alias each time it is used.
	maxValues = 100_000
	maxSeeds  = 1000
	maxDays   = 1000
	// maxCases bounds study.json, at about 10 kB a case.
	maxCases = 10_000
	maxRuns  = 100_000
	// maxFaults is how many faults of a file are told. Reading stops there.
	maxFaults = 50
)

var errTooLarge = fmt.Errorf("the file is over the limit of %d MiB for a study: is it traffic, which a study names under baseline?", maxFileBytes>>20)

// readText reads no further than the limit to learn that a file is over it.
func readText(m *textfile.Member) ([]byte, error) {
	head, err := m.Head(maxFileBytes + 1)
	if err != nil {
		return nil, err
	}
	if len(head) > maxFileBytes {
		return nil, errTooLarge
	}
	return m.ReadAll(textfile.Dialect{})
}

// fewEnough reports whether top holds at most maxValues nodes. An alias that
// holds itself has no end, and so does not.
func fewEnough(top *yaml.Node) bool {
	pending := []*yaml.Node{top}
	for count := 1; len(pending) > 0; {
		next := resolve(pending[len(pending)-1])
		if count += len(next.Content); count > maxValues {
			return false
		}
		pending = append(pending[:len(pending)-1], next.Content...)
	}
	return true
}

// fits refuses a study with too many cases or runs, before any is laid out.
func (r *reader) fits() bool {
	cases, searched, line := len(r.variants), len(r.variants), r.variants[len(r.variants)-1].line
	for _, s := range r.sweeps {
		if cases > maxCases || cases*r.drawCount() > maxRuns {
			break
		}
		cases, line = cases*len(s.values), s.line
		if s.Key != growthKey {
			searched *= len(s.values)
		}
	}
	switch runs := cases * r.drawCount(); {
	case runs > maxRuns:
		r.failf(line, "the variants, sweeps and seeds make over %d runs, each day counted: want fewer", maxRuns)
	case cases > maxCases:
		r.failf(line, "the variants and sweeps make over %d cases: want fewer", maxCases)
	case r.search != nil && runs+searched*r.search.mostRuns()*r.drawCount() > maxRuns:
		r.failf(r.search.line, "with this search, the study may take over %d runs: want a longer step, a narrower range, or fewer cases, days or seeds", maxRuns)
	default:
		return true
	}
	return false
}
