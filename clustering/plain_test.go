package clustering

import (
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/gonum/graph/topo"

	"atmsim/window"
)

func TestClustersAreTheConnectedComponents(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 200 {
		links := simple.NewUndirectedGraph()
		conflicts := make([]window.Conflict, random.IntN(40))
		for i := range conflicts {
			a := random.IntN(60)
			b := (a + 1 + random.IntN(59)) % 60
			conflicts[i].Pair = window.PairOf(a, b)
			links.SetEdge(simple.Edge{F: simple.Node(a), T: simple.Node(b)})
		}
		clusters, components := Group(conflicts), topo.ConnectedComponents(links)
		if len(clusters) != len(components) {
			t.Fatalf("%d clusters, want %d", len(clusters), len(components))
		}
		for _, nodes := range components {
			var flights []int
			for _, n := range nodes {
				flights = append(flights, int(n.ID()))
			}
			slices.Sort(flights)
			if !slices.ContainsFunc(clusters, func(c Cluster) bool { return slices.Equal(c.Flights, flights) }) {
				t.Fatalf("no cluster is %v", flights)
			}
		}
	}
}
