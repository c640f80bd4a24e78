package study

import (
	"cmp"
	"slices"
	"strings"

	"atmsim/sim/figure"
	"atmsim/sim/study/results"
)

// worstFirst keeps each sector's highest hour, if that is over zero.
func worstFirst(all []figure.Spot) []figure.Spot {
	all = slices.DeleteFunc(all, func(s figure.Spot) bool { return s.Value <= 0 })
	slices.SortFunc(all, func(a, b figure.Spot) int {
		return cmp.Or(cmp.Compare(b.Value, a.Value), strings.Compare(a.Sector, b.Sector), cmp.Compare(a.Hour, b.Hour))
	})
	seen := map[string]bool{}
	return slices.DeleteFunc(all, func(s figure.Spot) (again bool) {
		again, seen[s.Sector] = seen[s.Sector], true
		return again
	})
}

// placesWhile returns the first places of a sorted list, as long as their values pass.
func placesWhile(sorted []figure.Spot, passes func(value float64) bool) (places []results.Place) {
	for _, s := range sorted {
		if !passes(s.Value) {
			break
		}
		places = append(places, results.Place{Sector: s.Sector, Name: s.Name, Hour: s.Hour})
	}
	return places
}
