package interior

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"atmsim/internal/testenv"
	"atmsim/resolver"
	"atmsim/resolver/planar"
	"atmsim/scenarios/problems"
)

func TestOptimalForAHeadOnPair(t *testing.T) {
	p, err := planar.New(problems.Roundabout(2))
	testenv.Check(t, err)
	const want = planar.Separation / 2 / 40 // each is 40 NM off its route at u = 1
	for seed := range uint64(20) {
		got := Solver{}.Solve(p, seed)
		if !got.Feasible || got.Stop != resolver.Converged || math.Abs(got.Objective/(want*want)-1) > 1e-4 {
			t.Errorf("seed %d: got %+v, want both u at ±%v", seed, got, want)
		}
	}
}

func TestClosedFormGradientsFindTheSameOptimumForLess(t *testing.T) {
	for number := range 20 {
		p, err := planar.New(problems.Operational(6, 1, number))
		testenv.Check(t, err)
		published, exact := Solver{}.Solve(p, 1), Solver{ExactGradients: true}.Solve(p, 1)
		if !floats.EqualApprox(published.U, exact.U, 1e-3) || exact.Evaluations >= published.Evaluations {
			t.Errorf("problem %d: finite differences give %+v, the closed form %+v", number, published, exact)
		}
	}
}
