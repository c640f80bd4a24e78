package index

import (
	"cmp"
	"math"
	"slices"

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

// watched are the figures that can be unusual. least keeps a small change from
// counting where the usual value is near zero. A figure that a day lacks is NaN.
var watched = []struct {
	name  string
	least float64
	of    func(*Figures) float64
}{
	{"flights", 3, func(f *Figures) float64 { return float64(f.Flights) }},
	{"planned_pairs", 3, func(f *Figures) float64 { return float64(f.PlannedPairs) }},
	{"residual_pairs", 3, func(f *Figures) float64 { return float64(f.ResidualPairs) }},
	{"added_nm", 10, func(f *Figures) float64 { return float64(f.Added) }},
	{"added_fuel_kg", 100, func(f *Figures) float64 { return orNaN(f.AddedFuel) }},
	{"overloaded_sector_hours", 3, func(f *Figures) float64 { return orNaN(f.OverloadedSectorHours) }},
	{"excess_entries", 10, func(f *Figures) float64 { return orNaN(f.ExcessEntries) }},
	{"atfm_delay_min", 60, func(f *Figures) float64 { return orNaN(f.ATFMDelay) }},
}

func orNaN[T int | float64](value *T) float64 {
	if value == nil {
		return math.NaN()
	}
	return float64(*value)
}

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
		for _, figure := range watched {
			alike := slices.DeleteFunc(byDate(days), func(d Day) bool { return d.Stale != stale || math.IsNaN(figure.of(d.Figures)) })
			if len(alike) < fewestDays {
				continue
			}
			size := min(neighbourhood, len(alike))
			values := make([]float64, size)
			for i, day := range alike {
				for j, other := range alike[min(max(i-size/2, 0), len(alike)-size):][:size] {
					values[j] = figure.of(other.Figures)
				}
				usual, limit := usualRange(values)
				if value := figure.of(day.Figures); math.Abs(value-usual) > max(limit, figure.least) {
					day.Unusual = append(day.Unusual, Deviation{figure.name, value, usual})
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
