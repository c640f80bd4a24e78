package auto

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"atmsim/internal/testenv"
	"atmsim/resolver/planar"
	"atmsim/scenarios/problems"
	"atmsim/traffic/unit"
)

var jointDraws = flag.Int("draws", 40, "operational problems to check against a multi-start")

func planarProblem(tb testing.TB, aircraft []planar.Aircraft) *planar.Problem {
	tb.Helper()
	p, err := planar.New(aircraft)
	testenv.Check(tb, err)
	return p
}

// multiStart is the plain twin of the global phase: it refines random starts of
// every size, each to its end, and returns the least feasible cost.
func multiStart(p *planar.Problem, starts int) float64 {
	random := rand.New(rand.NewPCG(1, 1))
	j := joint{budget: math.Inf(1), target: make([]float64, p.Size())}
	j.start(p, &j.centre)
	j.model.start(p)
	least := math.Inf(1)
	for range starts {
		size := 0.1 + 0.6*random.Float64()
		for i := range j.target {
			j.target[i] = size * (2*random.Float64() - 1)
		}
		j.best.merit = merit{loss: math.Inf(1)}
		if j.refine(&j.centre, j.target); j.best.loss == 0 {
			least = min(least, j.best.cost)
		}
	}
	return least
}

func TestJointSearchMatchesAMultiStart(t *testing.T) {
	solver, near, evaluations := New(), 0, 0.0
	for number := range *jointDraws {
		p := planarProblem(t, problems.Operational(6, 2, number))
		got := solver.Solve(p, 1)
		if !got.Feasible {
			t.Errorf("problem %d: got %+v", number, got)
		}
		evaluations += got.Evaluations / float64(*jointDraws)
		if best := multiStart(p, 600); got.Objective <= 1.01*best {
			near++
		} else {
			t.Logf("problem %d: %.3f times the best, at %.2f", number, got.Objective/best, got.U)
		}
	}
	t.Logf("%d of %d within 1%%, in %.1f evaluations", near, *jointDraws, evaluations)
	if near*100 < *jointDraws*97 || evaluations > 200 {
		t.Fail()
	}
}

// Where all turn one way they pass the centre on a circle, τ apart.
func TestRoundaboutsReachTheirKnownOptimum(t *testing.T) {
	for _, n := range []int{2, 3, 4, 6, 8, 12, 16} {
		want := planar.Separation / (2 * math.Sin(math.Pi/float64(n))) / 40
		if got := New().Solve(planarProblem(t, problems.Roundabout(n)), 1); !got.Feasible || got.Objective > 1.002*want*want {
			t.Errorf("%d aircraft: got %+v, want every u at ±%v", n, got, want)
		}
	}
}

func TestSeparatesCrowds(t *testing.T) {
	solver := New()
	for number, n := range []int{10, 15, 20, 25, 30} {
		if got := solver.Solve(planarProblem(t, problems.Crowded(n, 30, 1, number)), 1); !got.Feasible {
			t.Errorf("%d aircraft: got %+v", n, got)
		}
	}
}

// Only a delay parts two aircraft that arrive together, and it has no slope at zero.
func TestSeparatesByDelayAlone(t *testing.T) {
	p := planarProblem(t, []planar.Aircraft{{Start: r2.Vec{X: 200}, Speed: 450}, {Start: r2.Vec{Y: 200}, Speed: 450}})
	if got := New().Solve(p, 1); !got.Feasible || min(math.Abs(got.U[0]), math.Abs(got.U[1])) > 0.1 {
		t.Errorf("got %+v, want one aircraft delayed", got)
	}
}

func TestHopelessPairDoesNotSpoilTheOthers(t *testing.T) {
	aircraft := problems.Roundabout(4)
	aircraft = append(aircraft, planar.Aircraft{Start: r2.Vec{X: 102}, End: r2.Vec{X: 300}, Speed: 600})
	p := planarProblem(t, aircraft)
	got := New().Solve(p, 1)
	for i, u := range got.U {
		p.Move(i, u)
	}
	for k, pair := range p.Pairs() {
		if hopeless := pair.I == 0 && pair.J == 4; got.Feasible || p.Approach(k).Slack() < 0 != hopeless {
			t.Errorf("got %+v, where pair %v has slack %v", got, pair, p.Approach(k).Slack())
		}
	}
}

func TestSmallClustersAreCheap(t *testing.T) {
	solver := New()
	for _, n := range []int{2, 3} {
		p := planarProblem(t, problems.Roundabout(n))
		if got := solver.Solve(p, 1).Evaluations; got > 30 {
			t.Errorf("%d aircraft: %v evaluations", n, got)
		}
		if got := testing.AllocsPerRun(5, func() { solver.Solve(p, 1) }); got > 0 {
			t.Errorf("%d aircraft: %v allocations", n, got)
		}
	}
}

func BenchmarkOperational(b *testing.B) {
	benchmarkDraws(b, 100, func(number int) []planar.Aircraft { return problems.Operational(6, 1, number) })
}

func BenchmarkCrowded(b *testing.B) {
	for _, n := range []int{10, 20, 30} {
		for _, scatter := range []unit.Degrees{10, 30, 60} {
			b.Run(fmt.Sprintf("aircraft=%d/scatter=%v", n, scatter), func(b *testing.B) {
				benchmarkDraws(b, 20, func(number int) []planar.Aircraft { return problems.Crowded(n, scatter, 2, number) })
			})
		}
	}
}

// benchmarkDraws solves one problem an iteration, going round the draws.
func benchmarkDraws(b *testing.B, draws int, draw func(number int) []planar.Aircraft) {
	set := make([]*planar.Problem, draws)
	for number := range set {
		set[number] = planarProblem(b, draw(number))
	}
	solver, solved, feasible, evaluations := New(), 0, 0.0, 0.0
	for ; b.Loop(); solved++ {
		got := solver.Solve(set[solved%draws], 1)
		if evaluations += got.Evaluations; got.Feasible {
			feasible++
		}
	}
	b.ReportMetric(100*feasible/float64(solved), "%feasible")
	b.ReportMetric(evaluations/float64(solved), "evaluations/op")
}
