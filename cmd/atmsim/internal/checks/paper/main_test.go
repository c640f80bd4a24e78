package main

import (
	"strings"
	"testing"

	"atmsim/cmd/atmsim/internal/solve"
	"atmsim/internal/testenv"
)

func TestSummariseLeavesOutWhatIsNotFeasible(t *testing.T) {
	solution := func(objective, evaluations float64, feasible bool) solve.Solution {
		return solve.Solution{Objective: &objective, Evaluations: evaluations, Feasible: feasible}
	}
	ours := []solve.Solution{solution(0.1, 100, true), solution(0, 600, false), solution(0.3, 200, true)}
	genetic := []solve.Solution{solution(0.2, 1, true), solution(0.2, 1, true), solution(0.2, 1, true)}
	if got, want := summarise(ours, genetic), "67% | 0.2000 | 300 | 200 | 600 | 33%"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestPrintsOursBesideThePapers(t *testing.T) {
	var out strings.Builder
	testenv.Check(t, (experiment{seed: 1, operational: 2, attempts: 2, roundabouts: []int{2}}).run(&out))
	for _, want := range []string{"| Paper: fmincon | 95% |", "| `interior` | 100% |", "| `auto` | 2 |"} {
		if !strings.Contains(out.String(), want) {
			t.Errorf("no %q in\n%s", want, &out)
		}
	}
}
