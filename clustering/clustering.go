// Package clustering groups aircraft whose conflicts must be solved together.
package clustering

import (
	"slices"

	"atmsim/window"
)

// Cluster is a connected group of conflicting aircraft. As each conflict joins
// two aircraft that meet, it is also a group in one place.
type Cluster struct {
	// Flights are in order, and Conflicts in the order given.
	Flights   []int
	Conflicts []window.Conflict
}

// Group splits conflicts into clusters that share no aircraft, in the order of
// their first conflicts.
func Group(conflicts []window.Conflict) []Cluster {
	// Each aircraft points to another of its cluster, but for one, which stands for them all.
	// Building a gonum graph in every window takes several times as long.
	towards := make(map[int]int, len(conflicts))
	head := func(flight int) int {
		for next, ok := towards[flight]; ok; next, ok = towards[flight] {
			if further, ok := towards[next]; ok {
				towards[flight] = further // shortens the way for the next search
			}
			flight = next
		}
		return flight
	}
	for _, c := range conflicts {
		if a, b := head(c.A), head(c.B); a != b {
			towards[b] = a
		}
	}
	clusters, placeOf := []Cluster{}, map[int]int{}
	for _, c := range conflicts {
		first := head(c.A)
		if _, known := placeOf[first]; !known {
			placeOf[first], clusters = len(clusters), append(clusters, Cluster{})
		}
		cluster := &clusters[placeOf[first]]
		cluster.Flights, cluster.Conflicts = append(cluster.Flights, c.A, c.B), append(cluster.Conflicts, c)
	}
	for i := range clusters {
		slices.Sort(clusters[i].Flights)
		clusters[i].Flights = slices.Compact(clusters[i].Flights)
	}
	return clusters
}
