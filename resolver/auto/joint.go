package auto

import (
	"math"
	"math/rand/v2"

	"atmsim/resolver"
	"atmsim/resolver/internal/qp"
)

// joint searches the u of several aircraft at once.
type joint struct {
	sampler
	model   model
	tree    tree
	lattice lattice
	// The tree's model is centred on centre, and refine works in trial.
	best, centre, trial sample
	step                qp.State
	target              []float64
	source              rand.PCG
	budget              float64
}

const (
	// farOverestimate is the ratio by which a candidate's real cost may fall short of
	// a forecast made from afar.
	farOverestimate = 1.25
	// From smallestCrowd aircraft on, the lattice may be used. It takes 338
	// evaluations of the crowdBudget. Smaller clusters get 7·N² evaluations.
	smallestCrowd = 6
	crowdBudget   = 1000
)

func (j *joint) solve(p resolver.Problem, seed uint64) resolver.Result {
	n := p.Size()
	j.start(p, &j.best)
	stop := resolver.Converged
	if j.best.loss > 0 {
		j.model.start(p)
		j.target = blank(j.target, n)
		j.source.Seed(seed, 0)
		j.budget = float64(7 * n * n)
		if n >= smallestCrowd {
			j.budget = crowdBudget
		}
		stop = j.search()
	}
	return resolver.Result{
		U: j.best.u, Objective: j.best.cost, Feasible: j.best.loss == 0, Evaluations: j.evaluations(), Stop: stop,
	}
}

func (j *joint) spent() bool { return j.evaluations() >= j.budget }

func (j *joint) search() resolver.Stop {
	whole := j.explore(farOverestimate)
	if !whole || j.best.loss > 0 {
		j.tryRoundabouts()
	}
	if whole {
		whole = j.exploreAgain()
	}
	if whole {
		j.tryMirrors()
	}
	if crowd := len(j.target) >= smallestCrowd; crowd && (!whole || j.best.loss > 0 || j.bendsWidely()) {
		j.tryLattice()
		whole = j.exploreAgain()
	} else {
		j.tryScattered()
	}
	switch {
	case j.spent():
		return resolver.BudgetSpent
	case j.best.loss == 0:
		return resolver.Converged
	case whole:
		return resolver.Exhausted
	}
	return resolver.Stalled
}

// explore searches all sides in the model around the best placement, and
// reports whether it saw the whole tree.
func (j *joint) explore(overestimate float64) bool {
	j.centre.set(&j.best)
	return j.branch(overestimate)
}

// exploreAgain explores for as long as that gains a hundredth.
func (j *joint) exploreAgain() (whole bool) {
	for {
		before := j.best.merit
		if whole = j.explore(1 - settledGain); j.spent() || !before.promises(j.best.merit, 0.99) {
			return whole
		}
	}
}

// branch searches the sides in the model around centre, and refines the
// candidates that are forecast to cost under overestimate times the best.
func (j *joint) branch(overestimate float64) (whole bool) {
	j.model.fit(&j.sampler, &j.centre, 0)
	limit := math.Inf(1)
	if j.best.loss == 0 {
		limit = 0
		for i, u := range j.best.u {
			limit += overestimate * j.model.costs[i].Value(u)
		}
	}
	whole = j.tree.search(&j.model, limit)
	for _, c := range j.tree.found {
		if !j.spent() && j.best.promises(j.forecast(&j.centre, c.u), overestimate) {
			j.refine(&j.centre, c.u)
		}
	}
	return whole
}
