package study

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"atmsim/sim/study/results"
)

// estimate returns the mean of independent samples, and its 95% Student
// interval. slack widens the interval on each side, for values known only that
// closely. Like samples give no interval: one of no width would claim certainty.
func estimate(samples []float64, slack float64) results.Estimate {
	mean, deviation := stat.MeanStdDev(samples, nil)
	alike := slices.Max(samples)-slices.Min(samples) <= results.Rounding*math.Abs(mean)
	if alike {
		mean, deviation = samples[0], 0 // free of rounding
	}
	if len(samples) == 1 || alike && slack == 0 {
		return results.Estimate{Mean: mean}
	}
	n := float64(len(samples))
	half := distuv.StudentsT{Sigma: 1, Nu: n - 1}.Quantile(0.975)*deviation/math.Sqrt(n) + slack
	return results.Estimate{Mean: mean, Interval: &results.Range{Low: mean - half, High: mean + half}}
}

// nonNegative cuts the interval of a mean that cannot be under zero.
func nonNegative(e results.Estimate) results.Estimate {
	if e.Interval != nil {
		e.Interval = &results.Range{Low: max(0, e.Interval.Low), High: e.Interval.High}
	}
	return e
}

// difference estimates a − b from paired samples.
func difference(a, b []float64, slack float64) *results.Estimate {
	differences := floats.SubTo(make([]float64, len(a)), a, b)
	for i, d := range differences {
		if math.Abs(d) <= results.Rounding*math.Abs(b[i]) {
			differences[i] = 0
		}
	}
	return new(estimate(differences, slack))
}
