package index

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"atmsim/sim/figure"

	"gonum.org/v1/gonum/stat"
)

const (
	// neighbourhood is how many days, the nearest by date, set the usual for
	// one. Four weeks hold each weekday equally often, and follow the seasons.
	neighbourhood = 28
	// FewestDays is the smallest batch in which anything is usual.
	FewestDays = 5
	// A figure is unusual beyond spreads robust standard deviations, if it is
	// also off by leastShare of the usual value.
	spreads    = 3.5
	leastShare = 0.15
	// madToSigma scales a normal sample's median absolute deviation to its
	// standard deviation.
	madToSigma = 1.4826
)

// ByDate returns the days that have figures, earliest first.
func ByDate(days []Day) []Day {
	known := slices.DeleteFunc(slices.Clone(days), func(d Day) bool { return d.Figures == nil })
	slices.SortStableFunc(known, func(a, b Day) int { return cmp.Compare(a.Date, b.Date) })
	return known
}

// markUnusual compares a day only with those of the same settings. Stale days
// also keep to themselves, as another version may have run them.
func markUnusual(days []Day) {
	groups := map[string][]Day{}
	for _, day := range ByDate(days) {
		key := fmt.Sprint(day.Stale, day.settingsKey())
		groups[key] = append(groups[key], day)
	}
	for _, group := range groups {
		for _, f := range figure.All() {
			if f.Notable > 0 && !f.Alias {
				markFigure(slices.DeleteFunc(slices.Clone(group), func(d Day) bool { _, has := d.Values[f.Key]; return !has }), f)
			}
		}
	}
}

func markFigure(days []Day, f figure.Figure) {
	if len(days) < FewestDays {
		return
	}
	size := min(neighbourhood, len(days))
	values := make([]float64, size)
	for i, day := range days {
		for j, other := range days[min(max(i-size/2, 0), len(days)-size):][:size] {
			values[j] = other.Values[f.Key]
		}
		usual, limit := usualRange(values)
		if value := day.Values[f.Key]; math.Abs(value-usual) > max(limit, f.Notable) {
			day.Unusual = append(day.Unusual, Deviation{f.Key, value, usual})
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
