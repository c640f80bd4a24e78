package study

import (
	"fmt"
	"slices"

	"gonum.org/v1/gonum/stat"

	"atmsim/sim/job"
)

// draw is a day and a seed. Every scenario runs with each, so that its runs
// pair up with the baseline's.
type draw struct {
	// day is an index of a scenario's jobs.
	day  int
	seed uint64
}

// draws lists each day's seeds, day after day.
func (s *Study) draws() []draw {
	var all []draw
	for day := range max(1, len(s.days)) {
		for _, seed := range s.seeds {
			all = append(all, draw{day, seed})
		}
	}
	return all
}

// name tells a draw in words.
func (s *Study) name(d draw) string {
	if len(s.days) == 0 {
		return fmt.Sprintf("seed %d", d.seed)
	}
	return fmt.Sprintf("day %s, seed %d", s.days[d.day].name, d.seed)
}

func (s *Study) drawCount() int { return max(1, len(s.days)) * len(s.seeds) }

// samples turns one value a draw into independent ones. The seeds of a day
// share its traffic, so with several days each day gives one: their mean.
func (s *Study) samples(values []float64) []float64 {
	if len(s.days) < 2 {
		return values
	}
	var means []float64
	for ofDay := range slices.Chunk(values, len(s.seeds)) {
		means = append(means, stat.Mean(ofDay, nil))
	}
	return means
}

// random reports whether the seed draws anything of a job's day. The default
// solver takes the seed too, but where it starts is no chance of the traffic's.
func random(spec *job.Spec) bool {
	return len(spec.Traffic) == 0 || spec.WhatIf.Growth != 1 || spec.WhatIf.Scatter > 0 ||
		spec.Settings.Erring() || spec.Settings.Solver == "ga" && !spec.Settings.NoResolve
}

// unscattered returns the first case that scatters a traffic file, and a
// scenario that counts its conflicts with no scatter.
func (s *Study) unscattered() (index int, plain scenario, ok bool) {
	index = slices.IndexFunc(s.cases, func(sc scenario) bool { return sc.spec.WhatIf.Scatter > 0 && len(sc.spec.Traffic) > 0 })
	if index < 0 {
		return 0, scenario{}, false
	}
	plain = s.cases[index].with(func(spec *job.Spec) {
		spec.WhatIf.Scatter, spec.Settings.NoResolve, spec.Output = 0, true, job.Output{FiguresOnly: true}
	})
	plain.Variant += " with no scatter"
	return index, plain, true
}

// askedRuns bounds the runs that the file asks for, with every day and seed.
func (s *Study) askedRuns() int {
	scenarios := len(s.cases)
	if _, _, ok := s.unscattered(); ok {
		scenarios++
	}
	if s.search != nil {
		scenarios += len(s.searched) * s.search.mostRuns()
	}
	return scenarios * s.drawCount()
}

// Size bounds the runs that the file asks for, and those that it takes: one
// seed serves a case with nothing random.
func (s *Study) Size() (asked, most int) {
	most = s.askedRuns()
	for i := range s.cases {
		if !random(&s.cases[i].spec) {
			most -= s.drawCount() - max(1, len(s.days))
		}
	}
	return s.askedRuns(), most
}
