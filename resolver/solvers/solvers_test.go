package solvers

import (
	"math"
	"slices"
	"testing"

	"atmsim/internal/testenv"
	"atmsim/resolver"
	"atmsim/resolver/planar"
	"atmsim/scenarios/problems"
)

// toy is a problem whose gaps are linear in u, with the oddities of real routes.
// A left turn costs u + u², with a kink at zero, and a right turn 4u².
type toy struct {
	bounds [][2]float64
	pairs  []resolver.Pair
	// atZero holds each pair's approach at u = 0.
	atZero []resolver.Approach
	u      [3]float64
}

func (p *toy) Size() int                     { return len(p.bounds) }
func (p *toy) Bounds(i int) (lo, hi float64) { return p.bounds[i][0], p.bounds[i][1] }
func (p *toy) Pairs() []resolver.Pair        { return p.pairs }
func (p *toy) Move(i int, u float64)         { p.u[i] = u }

func (p *toy) Cost(_ int, u float64) (value, slope float64) {
	if u > 0 {
		return u + u*u, 1 + 2*u
	}
	return 4 * u * u, 8 * u
}

func (p *toy) Approach(k int) resolver.Approach {
	a := p.atZero[k]
	a.Gap.Across += a.ByI.Across * p.u[p.pairs[k].I]
	if j := p.pairs[k].J; j != resolver.Fixed {
		a.Gap.Across += a.ByJ.Across * p.u[j]
	}
	return a
}

func (p *toy) Intrusion(k int) float64 {
	a := p.Approach(k)
	return 5 * math.Pow(max(a.Required*a.Required-a.Gap.Dot(a.Gap), 0), 1.5)
}

func newToy(bounds ...[2]float64) *toy { return &toy{bounds: bounds} }

// with pairs the first aircraft with j.
func (p *toy) with(j int, gap resolver.Gap, byI, byJ float64) *toy {
	p.pairs = append(p.pairs, resolver.Pair{J: j})
	p.atZero = append(p.atZero, resolver.Approach{Gap: gap, ByI: resolver.Gap{Across: byI}, ByJ: resolver.Gap{Across: byJ}, Required: 5})
	return p
}

func TestEverySolverCopesWithOddProblems(t *testing.T) {
	free, left, stuck := [2]float64{-1, 1}, [2]float64{0, 0.6}, [2]float64{}
	headOn, inTrail, far := resolver.Gap{}, resolver.Gap{Along: 3}, resolver.Gap{Across: 50}
	const fixed = resolver.Fixed
	for name, c := range map[string]struct {
		problem *toy
		// best is the optimum, or where there is none the u that loses least.
		best     []float64
		feasible bool
	}{
		"no pairs":     {newToy(free, free), []float64{0, 0}, true},
		"lone":         {newToy(free).with(fixed, headOn, 25, 0), []float64{-0.2}, true},
		"one-sided":    {newToy(left, left).with(1, headOn, 10, 10), []float64{0.25, 0.25}, true},
		"narrow":       {newToy([2]float64{-1e-4, 0}, left).with(1, headOn, 0, 10), []float64{0, 0.5}, true},
		"one stuck":    {newToy(stuck, free).with(1, headOn, 25, 25), []float64{0, -0.2}, true},
		"in trail":     {newToy(free, free).with(1, inTrail, 20, 20).with(fixed, far, 0, 0), []float64{-0.1, -0.1}, true},
		"kink spares":  {newToy(free, free).with(1, resolver.Gap{Across: 3}, 20, -20), []float64{0, -0.1}, true},
		"all stuck":    {newToy(stuck, stuck).with(1, headOn, 25, 25), []float64{0, 0}, false},
		"out of reach": {newToy(left, left).with(1, headOn, 2, 2), []float64{0.6, 0.6}, false},
	} {
		for _, solverName := range Names() {
			t.Run(name+"/"+solverName, func(t *testing.T) {
				solver, _ := New(solverName)
				got := solver.Solve(c.problem, 1)
				if got.Feasible != c.feasible || got.Stop == "" || got.Evaluations < 1 {
					t.Fatalf("got %+v, want feasible = %v", got, c.feasible)
				}
				cost, loss := judge(t, c.problem, got.U)
				if math.Abs(cost-got.Objective) > 1e-12 || got.Feasible != (loss == 0) {
					t.Errorf("got %+v, but it costs %v and loses %v NM", got, cost, loss)
				}
				bestCost, bestLoss := judge(t, c.problem, c.best)
				if loss > bestLoss+0.1 || solverName == "auto" && cost > 1.01*bestCost {
					t.Errorf("u = %v costs %v and loses %v NM, want %v", got.U, cost, loss, c.best)
				}
			})
		}
	}
}

func TestAGapThatIsNoNumberIsNeverFeasible(t *testing.T) {
	free := [2]float64{-1, 1}
	for _, name := range Names() {
		for _, p := range []*toy{newToy(free).with(resolver.Fixed, resolver.Gap{Across: math.NaN()}, 25, 0), newToy(free, free).with(1, resolver.Gap{Across: math.NaN()}, 25, 25)} {
			if solver, _ := New(name); solver.Solve(p, 1).Feasible {
				t.Errorf("%s calls it feasible with %d aircraft", name, p.Size())
			}
		}
	}
}

func judge(t *testing.T, p resolver.Problem, placement []float64) (cost, loss float64) {
	t.Helper()
	for i, u := range placement {
		if lo, hi := p.Bounds(i); !(lo <= u && u <= hi) {
			t.Errorf("u[%d] = %v is outside [%v, %v]", i, u, lo, hi)
		}
		p.Move(i, u)
		value, _ := p.Cost(i, u)
		cost += value
	}
	for k := range p.Pairs() {
		loss += max(-p.Approach(k).Slack(), 0)
	}
	return cost, loss
}

// counted counts the looks at its pairs.
type counted struct {
	resolver.Problem
	looks float64
}

func (c *counted) Approach(k int) resolver.Approach {
	c.looks++
	return c.Problem.Approach(k)
}

func (c *counted) Intrusion(k int) float64 {
	c.looks++
	return c.Problem.Intrusion(k)
}

func operational(t *testing.T, number int) *counted {
	t.Helper()
	p, err := planar.New(problems.Operational(6, 1, number))
	testenv.Check(t, err)
	return &counted{Problem: p}
}

func TestEvaluationsAreThePassesMade(t *testing.T) {
	// A closed-form gradient is charged as one more pass.
	for name, charge := range map[string][2]float64{
		"ga": {1, 1}, "bobyqa": {1, 1}, "interior": {1, 1}, "interior-exact": {1.01, 2}, "auto": {2, 2},
	} {
		solver, _ := New(name)
		for number := range 3 {
			p := operational(t, number)
			got := solver.Solve(p, 1).Evaluations
			if passes := p.looks / 15; got < charge[0]*passes-1e-9 || got > charge[1]*passes+1e-9 {
				t.Errorf("%s counts %v evaluations for %v passes", name, got, passes)
			}
		}
	}
}

func TestResultOwesNothingToEarlierSearches(t *testing.T) {
	for _, name := range Names() {
		used, _ := New(name)
		for number := range 4 {
			fresh, _ := New(name)
			p := operational(t, number)
			want, got := fresh.Solve(p, 7), used.Solve(p, 7)
			if !slices.Equal(got.U, want.U) || got.Evaluations != want.Evaluations {
				t.Errorf("%s: got %+v, then %+v", name, want, got)
			}
		}
	}
}

func TestUnknownName(t *testing.T) {
	if _, err := New("simplex"); err == nil {
		t.Error("got no error")
	}
}
