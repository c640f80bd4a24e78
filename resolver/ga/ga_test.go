package ga

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"atmsim/internal/testenv"
	"atmsim/resolver/internal/trial"
	"atmsim/resolver/planar"
	"atmsim/scenarios/problems"
)

func roundabout(t *testing.T, n int) *planar.Problem {
	t.Helper()
	p, err := planar.New(problems.Roundabout(n))
	testenv.Check(t, err)
	return p
}

func TestAllTurnOneWayAtARoundabout(t *testing.T) {
	for _, n := range []int{2, 4, 6, 8} {
		got := Solver{}.Solve(roundabout(t, n), 1)
		if !got.Feasible || slices.Min(got.U)*slices.Max(got.U) <= 0 || got.Evaluations != population*generations+1 {
			t.Errorf("%d aircraft: got %+v", n, got)
		}
	}
}

func TestCrossoverBlendsTheMostConflictedAircraft(t *testing.T) {
	e := evolution{log: trial.Open(roundabout(t, 4)), random: rand.New(rand.NewPCG(1, 1))}
	// With u = 0 two aircraft meet in the centre; the others pass far from it.
	e.parents = []individual{{x: []float64{0, 0, 0.5, 0.9}}, {x: []float64{0.6, 0.8, 0, 0}}}
	e.evaluate()
	a, b := &e.parents[0], &e.parents[1]
	if a.worst != 0 || b.worst != 2 {
		t.Fatalf("most conflicted: %d and %d", a.worst, b.worst)
	}
	beforeA, beforeB := slices.Clone(a.x), slices.Clone(b.x)
	e.cross(a, b)
	for v := range a.x {
		between := (a.x[v]-beforeA[v])*(a.x[v]-beforeB[v]) < 0
		if between != (v%2 == 0) || math.Abs(a.x[v]+b.x[v]-beforeA[v]-beforeB[v]) > 1e-12 {
			t.Errorf("aircraft %d: %v and %v became %v and %v", v, beforeA[v], beforeB[v], a.x[v], b.x[v])
		}
	}
}
