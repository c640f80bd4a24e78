package index

import (
	"cmp"
	"math"
	"slices"

	"atmsim/sim/figure"

	"gonum.org/v1/gonum/stat"
)

const (
	// neighbourhood is how many days, the nearest by date, set the usual for
	// one. Four weeks hold each weekday equally often, and follow the seasons.
	neighbourhood = 28
	// fewestDays is the smallest batch in which anything is usual.
	fewestDays = 5
	// A figure is unusual beyond spreads robust standard deviations, if it is
	// also off by leastShare of the usual value.
	spreads    = 3.5
	leastShare = 0.15
	// madToSigma scales a normal sample's median absolute deviation to its
	// standard deviation.
	madToSigma = 1.4826
)

// byDate returns the days that have figures, earliest first.
func byDate(days []Day) []Day {
	known := slices.DeleteFunc(slices.Clone(days), func(d Day) bool { return d.Figures == nil })
	slices.SortStableFunc(known, func(a, b Day) int { return cmp.Compare(a.Date, b.Date) })
	return known
}

// markUnusual compares stale days only with one another, as new settings would
// make each look odd beside the days that were run again.
func markUnusual(days []Day) {
	for _, stale := range []bool{false, true} {
		for _, f := range figure.All() {
			if f.Notable == 0 || f.Alias {
				continue
			}
			alike := slices.DeleteFunc(byDate(days), func(d Day) bool { _, has := d.Values[f.Key]; return d.Stale != stale || !has })
			if len(alike) < fewestDays {
				continue
			}
			size := min(neighbourhood, len(alike))
			values := make([]float64, size)
			for i, day := range alike {
				for j, other := range alike[min(max(i-size/2, 0), len(alike)-size):][:size] {
					values[j] = other.Values[f.Key]
				}
				usual, limit := usualRange(values)
				if value := day.Values[f.Key]; math.Abs(value-usual) > max(limit, f.Notable) {
					day.Unusual = append(day.Unusual, Deviation{f.Key, value, usual})
				}
			}
		}
	}
}

// usualRange uses medians, so that one wild day does not hide another. It
// overwrites values.
func usualRange(values []float64) (usual, limit float64) {
	usual = median(values)
	for i, v := range values {
		values[i] = math.Abs(v - usual)
	}
	return usual, max(spreads*madToSigma*median(values), leastShare*math.Abs(usual))
}

// median sorts values, and returns the lower middle one.
func median(values []float64) float64 {
	slices.Sort(values)
	return stat.Quantile(0.5, stat.Empirical, values, nil)
}
