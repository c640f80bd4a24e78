package partition

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func randomSets(rng *rand.Rand, n, groups int) (sets [][]int, cost []float64) {
	for e := range n {
		sets = append(sets, []int{e})
	}
	for range groups {
		sets = append(sets, rng.Perm(n)[:2+rng.IntN(3)])
	}
	for range sets {
		cost = append(cost, 1+1000*float64(max(0, rng.IntN(12)-8)))
	}
	return sets, cost
}

func costOf(sets []int, cost []float64) (sum float64) {
	for _, j := range sets {
		sum += cost[j]
	}
	return sum
}

func exhaustive(sets [][]int, cost []float64, left uint, most int) float64 {
	if left == 0 {
		return 0
	}
	best := math.Inf(1)
	for j, set := range sets {
		var bits uint
		for _, e := range set {
			bits |= 1 << e
		}
		if most > 0 && bits&left == bits && bits&left&-left != 0 {
			best = min(best, cost[j]+exhaustive(sets, cost, left&^bits, most-1))
		}
	}
	return best
}

func TestSolveAgainstExhaustiveSearch(t *testing.T) {
	const n = 10
	var found, tight, inexact int
	for seed := range uint64(200) {
		rng := rand.New(rand.NewPCG(seed, 0))
		sets, cost := randomSets(rng, n, 25)
		most := 3 + rng.IntN(n-2)
		want, s := exhaustive(sets, cost, 1<<n-1, most), New(n, sets)
		exact := s.Solve(cost, most)
		if exact.Cost != want || exact.Bound != want {
			t.Errorf("seed %d: got %+v, want %v", seed, exact, want)
		}
		s.exact, s.beam = 1, 2
		rough := s.Solve(cost, most)
		if rough.Cost < want || rough.Bound > want+1e-6 {
			t.Errorf("seed %d: a narrow search gives %+v, and the least is %v", seed, rough, want)
		}
		for _, c := range []Cover{exact, rough} {
			var covered []int
			for _, j := range c.Sets {
				covered = append(covered, sets[j]...)
			}
			if slices.Sort(covered); c.Sets != nil && (len(covered) != n || len(slices.Compact(covered)) != n || len(c.Sets) > most || costOf(c.Sets, cost) != c.Cost) {
				t.Errorf("seed %d: %+v is no cover by %d sets", seed, c, most)
			}
		}
		if rough.Cost == want {
			found++
		}
		if rough.Bound > want-1 {
			tight++
		} else {
			inexact++
		}
	}
	if found < 150 || tight < 120 || inexact == 0 {
		t.Errorf("of 200 narrow searches, %d found the least, %d proved it, and %d did not", found, tight, inexact)
	}
}
