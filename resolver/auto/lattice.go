package auto

import (
	"math"

	"atmsim/resolver"
)

const (
	// Each aircraft's u is cut into levels, with zero in the middle. Pairs are
	// sighted on every fifth level and extrapolated to the two on either side.
	middleLevel = 30
	levels      = 2*middleLevel + 1
	sightEvery  = 5
	// lossStep, in NM, is the unit of the tables.
	lossStep = 0.1
)

// losses holds a loss of separation for each level of one aircraft.
type losses [levels]uint8

// link is a pair as seen by one of its aircraft: on[l] is what the other one
// loses at each of its levels while this one is on level l.
type link struct {
	other int
	// weight multiplies the pair's loss, and grows while the pair is in conflict.
	weight int32
	on     [levels]losses
}

// lattice tabulates every pair's loss of separation over the whole range of u.
// It serves a crowd, whose large bends no linear model describes. One extra
// aircraft, the last, stands for all that are fixed: its u is zero on each level.
type lattice struct {
	u, cost [][levels]float64
	links   [][]*link
	// loss[i][l] is what aircraft i would lose on level l, in weighted lossSteps, with
	// the others on their present level.
	loss  [][levels]int32
	level []int
	// price is the cost of one lossStep at a weight of one.
	price float64
}

// tabulate fills the tables and puts every aircraft on its route.
func (t *lattice) tabulate(v *sampler, m *model) {
	n := len(m.lo)
	t.u, t.cost, t.loss, t.level = blank(t.u, n+1), blank(t.cost, n+1), blank(t.loss, n+1), blank(t.level, n+1)
	t.links = blank(t.links, n+1)
	t.price = firstPrice * lossStep * m.fullCost / float64(n)
	for i := range n {
		for l := range levels {
			share := float64(l-middleLevel) / middleLevel
			t.u[i][l] = max(share, 0)*m.hi[i] - min(share, 0)*m.lo[i]
			t.cost[i][l], _ = v.problem.Cost(i, t.u[i][l])
		}
	}
	for i := range t.level {
		t.level[i] = middleLevel
	}
	for k := range v.pairs {
		t.tabulatePair(v, k)
	}
}

func (t *lattice) tabulatePair(v *sampler, k int) {
	i, j := v.pairs[k].I, v.pairs[k].J
	if j == resolver.Fixed {
		j = len(t.level) - 1
	}
	ofI, ofJ := &link{other: j, weight: 1}, &link{other: i, weight: 1}
	var seen sighting
	for a := 0; a < levels; a += sightEvery {
		for b := 0; b < levels; b += sightEvery {
			if uI, uJ := t.u[i][a], t.u[j][b]; a+b == 0 || uI != seen.uI || uJ != seen.uJ {
				seen = v.sight(k, uI, uJ)
			}
			for l := max(a-sightEvery/2, 0); l <= min(a+sightEvery/2, levels-1); l++ {
				for m := max(b-sightEvery/2, 0); m <= min(b+sightEvery/2, levels-1); m++ {
					loss := seen.lossSteps(t.u[i][l], t.u[j][m])
					ofI.on[l][m], ofJ.on[m][l] = loss, loss
				}
			}
		}
	}
	if ofI.on == ([levels]losses{}) {
		return
	}
	t.links[i], t.links[j] = append(t.links[i], ofI), append(t.links[j], ofJ)
	for l := range levels {
		t.loss[j][l] += int32(ofI.on[middleLevel][l])
		t.loss[i][l] += int32(ofJ.on[middleLevel][l])
	}
}

func (s *sighting) lossSteps(uI, uJ float64) uint8 {
	// Refinement makes up for a loss under one step, since it moves all aircraft
	// at once and between the levels. Any larger one counts a mile more, so that
	// ending a conflict beats making it shallower.
	if loss := -s.slack(uI, uJ); loss > lossStep {
		return uint8(min((loss+1)/lossStep, math.MaxUint8))
	}
	return 0
}
