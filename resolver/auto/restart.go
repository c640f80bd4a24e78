package auto

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// The searches in this file reach what a linear model cannot see: bends far from
// its centre, and the delay of a bent path, which has no slope at u = 0.

// tryRoundabouts starts with everyone turning left, then right.
func (j *joint) tryRoundabouts() {
	for _, bounds := range [...][]float64{j.model.hi, j.model.lo} {
		for i, bound := range bounds {
			j.target[i] = bound / 2
		}
		j.restart()
	}
}

// wideBend is the u whose mirror image the model misplaces by some 1.5 NM on a
// route of 200 NM.
const wideBend = 0.2

// bendsWidely reports whether the best placement's root mean square is near
// wideBend, or beyond.
func (j *joint) bendsWidely() bool {
	return floats.Dot(j.best.u, j.best.u) > wideBend*wideBend/2*float64(len(j.best.u))
}

// tryMirrors repeats the search from the other side of each wide bend.
func (j *joint) tryMirrors() {
	for i := range j.target {
		mirror := max(j.model.lo[i], min(-j.best.u[i], j.model.hi[i]))
		if math.Abs(mirror) >= wideBend && !j.spent() {
			j.centre.set(&j.best)
			j.centre.u[i] = mirror
			j.look(&j.centre, true)
			j.branch(farOverestimate)
		}
	}
}

// tryScattered starts from random placements while none is feasible.
func (j *joint) tryScattered() {
	for try := 0; try < len(j.target) && j.best.loss > 0; try++ {
		for i := range j.target {
			share := float64(j.source.Uint64()>>11) / (1 << 53)
			j.target[i] = j.model.lo[i] + share*(j.model.hi[i]-j.model.lo[i])
		}
		j.restart()
	}
}

// tryLattice starts from each leg of a local search on the lattice.
func (j *joint) tryLattice() {
	j.lattice.tabulate(&j.sampler, &j.model)
	n := len(j.target)
	for leg := 0; (leg < n/2 || leg < n && j.best.loss > 0) && !j.spent(); leg++ {
		j.lattice.wander(j.target)
		j.restart()
	}
}

// restart refines from target.
func (j *joint) restart() {
	if !j.spent() {
		j.refine(&j.best, j.target)
	}
}
