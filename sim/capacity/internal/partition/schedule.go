package partition

import (
	"cmp"
	"context"
	"math"
	"slices"

	"atmsim/internal/parallel"
)

// Step is one step of a day.
type Step struct {
	// Costs holds the cost of each set. Starting holds what it costs more if the step
	// before did not have it, which is not negative.
	Costs, Starting []float64
	// Most is the most sets that the step's cover may have.
	Most int
}

// Schedule is a cover for each step of a day.
type Schedule struct {
	Sets [][]int
	// Cost sums the steps, and no schedule can beat Bound.
	Cost, Bound float64
}

// stretch is some steps that share a cover.
type stretch struct {
	// Step holds their summed costs, the starting costs of the first, and their least Most.
	Step
	// cheapest is the cheapest cover if starting were free.
	cheapest Cover
}

// chain is a schedule up to some step, as its last stretch and the chain before that.
type chain struct {
	sets           []int
	steps, changes int
	cost           float64
	before         *chain
}

// Schedule returns the cheapest schedule that it can find, in which a cover lasts at
// least hold steps, or else the whole day. fallback is a cover that every step allows.
//
// A stretch of twice hold or more is two shorter ones with the same cover. So it is
// enough to solve each stretch of hold to 2·hold−1 steps, and to chain them. That is
// exact, and gives the bound, if starting is free. As it is not, a few chains are kept
// for each step, and each may also keep its cover, or take a later one early.
func (s *Solver) Schedule(ctx context.Context, steps []Step, hold int, fallback []int, workers int) (Schedule, error) {
	const keptChains = 12
	if err := ctx.Err(); err != nil {
		return Schedule{}, err
	}
	hold = min(hold, len(steps))
	stretches := s.solveStretches(ctx, steps, hold, workers)
	chains, bound := make([][]*chain, len(steps)+1), slices.Repeat([]float64{math.Inf(1)}, len(steps)+1)
	chains[0], bound[0] = []*chain{{}}, 0
	for start := 0; start < len(steps) && ctx.Err() == nil; start++ {
		if len(chains[start]) == 0 {
			continue
		}
		slices.SortStableFunc(chains[start], compareChains)
		before := chains[start][:min(keptChains, len(chains[start]))]
		covers := [][]int{fallback}
		for _, c := range before {
			covers = append(covers, c.sets)
		}
		for _, soon := range stretches[start*hold : min(start+4, len(steps))*hold] {
			if soon != nil {
				covers = append(covers, soon.cheapest.Sets)
			}
		}
		parallel.Each(workers, hold, func(_, longer int) {
			if next, end := stretches[start*hold+longer], start+hold+longer; next != nil {
				bound[end] = min(bound[end], bound[start]+next.cheapest.Bound)
				for _, sets := range append(slices.Clip(covers), s.cheapestAfter(before[0].sets, next)) {
					chains[end] = extend(chains[end], before, sets, next, end-start)
				}
			}
		})
	}
	if err := ctx.Err(); err != nil {
		return Schedule{}, err
	}
	last := slices.MinFunc(chains[len(steps)], compareChains)
	schedule := Schedule{Cost: last.cost, Bound: bound[len(steps)]}
	for c := last; c.before != nil; c = c.before {
		schedule.Sets = append(schedule.Sets, slices.Repeat([][]int{c.sets}, c.steps)...)
	}
	slices.Reverse(schedule.Sets)
	return schedule, nil
}

// compareChains prefers, of two that cost the same, the one that changes less often.
func compareChains(a, b *chain) int { return cmp.Or(cmp.Compare(a.cost, b.cost), a.changes-b.changes) }

// solveStretches returns the stretches by start, then length. One that no schedule
// can hold is nil.
func (s *Solver) solveStretches(ctx context.Context, steps []Step, hold, workers int) []*stretch {
	stretches := make([]*stretch, len(steps)*hold)
	parallel.Each(workers, len(stretches), func(_, i int) {
		start, end := i/hold, i/hold+hold+i%hold
		if ctx.Err() != nil || end > len(steps) || start > 0 && start < hold || end < len(steps) && end > len(steps)-hold {
			return
		}
		sum := Step{make([]float64, len(s.sets)), steps[start].Starting, math.MaxInt}
		for _, step := range steps[start:end] {
			sum.Most = min(sum.Most, step.Most)
			for j, cost := range step.Costs {
				sum.Costs[j] += cost
			}
		}
		stretches[i] = &stretch{sum, s.Solve(sum.Costs, sum.Most)}
	})
	return stretches
}

// startingCost is what it costs to change from one cover to another.
func (s *stretch) startingCost(from, to []int) (cost float64) {
	for _, j := range to {
		if s.Starting[j] > 0 && !slices.Contains(from, j) {
			cost += s.Starting[j]
		}
	}
	return cost
}

// cheapestAfter returns the cheapest cover of a stretch that follows a given cover.
func (s *Solver) cheapestAfter(previous []int, next *stretch) []int {
	if next.startingCost(previous, next.cheapest.Sets) == 0 {
		return next.cheapest.Sets
	}
	costs := slices.Clone(next.Costs)
	for j := range costs {
		costs[j] += next.startingCost(previous, []int{j})
	}
	return s.Solve(costs, next.Most).Sets
}

// extend adds to some chains the cheapest that follows one of those before with a
// cover. No two of them end in the same cover.
func extend(chains, before []*chain, sets []int, next *stretch, steps int) []*chain {
	if len(sets) == 0 || len(sets) > next.Most {
		return chains
	}
	var cost float64
	for _, j := range sets {
		cost += next.Costs[j]
	}
	rival := slices.IndexFunc(chains, func(c *chain) bool { return slices.Equal(c.sets, sets) })
	for _, b := range before {
		c := chain{sets, steps, b.changes, b.cost + cost + next.startingCost(b.sets, sets), b}
		if !slices.Equal(b.sets, sets) {
			c.changes++
		}
		if rival < 0 {
			rival, chains = len(chains), append(chains, new(c))
		} else if compareChains(&c, chains[rival]) < 0 {
			*chains[rival] = c
		}
	}
	return chains
}
