package wind

import (
	"math"

	"gonum.org/v1/gonum/mat"
)

// prior returns the inverse of the unknowns' covariance before any leg is seen,
// row by row.
func (m *model) prior() []float64 {
	n := len(m.values)
	prior := mat.NewDense(n, n, nil)
	put := func(first int, block *mat.Dense, deviation float64) {
		size, _ := block.Dims()
		prior.Slice(first, first+size, first, first+size).(*mat.Dense).Scale(1/(deviation*deviation), block)
	}
	for _, l := range m.layers {
		narrowing := max(math.Cos((l.lats.first+l.lats.length()/2)*radiansPerDegree), 0.1)
		block := chain(2, math.Inf(1)) // the two components are independent
		for _, axis := range []*mat.Dense{
			chain(l.lons.nodes, l.lons.step*narrowing/l.reach), chain(l.lats.nodes, l.lats.step/l.reach),
			chain(len(l.alts), l.alts.step()/heightReach), chain(len(l.times), l.times.step()/timeReach),
		} {
			var product mat.Dense
			product.Kronecker(axis, block)
			block = &product
		}
		put(l.first, block, l.deviation)
	}
	put(m.airspeeds, chain(len(m.profile), m.profile.step()/profileReach), profileDeviation)
	put(m.offsets, chain(n-m.offsets, math.Inf(1)), typeDeviation)
	return prior.RawMatrix().Data
}

// chain returns the inverse of the correlation matrix of n nodes in a row, whose correlation falls by a factor of
// e over 1/step nodes. Only neighbours have an entry.
func chain(n int, step float64) *mat.Dense {
	inverse := mat.NewDense(n, n, nil)
	inverse.Set(0, 0, 1)
	r := math.Exp(-step)
	for i := 1; i < n; i++ { // each node is r times the one before, plus news
		news := 1 - r*r
		inverse.Set(i-1, i-1, inverse.At(i-1, i-1)+r*r/news)
		inverse.Set(i-1, i, -r/news)
		inverse.Set(i, i-1, -r/news)
		inverse.Set(i, i, 1/news)
	}
	return inverse
}

// step is the mean distance between neighbours, or zero for one node.
func (m marks[T]) step() float64 { return float64(m[len(m)-1]-m[0]) / float64(max(len(m)-1, 1)) }
