// Package clustering groups aircraft whose conflicts must be solved together.
package clustering

import (
	"slices"

	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/gonum/graph/topo"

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
	links := simple.NewUndirectedGraph()
	for _, c := range conflicts {
		links.SetEdge(simple.Edge{F: simple.Node(c.A), T: simple.Node(c.B)})
	}
	components := topo.ConnectedComponents(links)
	componentOf := map[int]int{}
	for i, nodes := range components {
		for _, n := range nodes {
			componentOf[int(n.ID())] = i
		}
	}
	clusters := make([]Cluster, 0, len(components))
	place := slices.Repeat([]int{-1}, len(components))
	for _, c := range conflicts {
		i := componentOf[c.A]
		if place[i] < 0 {
			flights := make([]int, len(components[i]))
			for k, n := range components[i] {
				flights[k] = int(n.ID())
			}
			slices.Sort(flights)
			place[i], clusters = len(clusters), append(clusters, Cluster{Flights: flights})
		}
		clusters[place[i]].Conflicts = append(clusters[place[i]].Conflicts, c)
	}
	return clusters
}
