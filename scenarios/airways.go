package scenarios

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/paulmach/orb"

	"atmsim/internal/sphere"
	"atmsim/traffic/unit"
)

// airways is an invented route network over western Europe: the same on every day.
type airways struct {
	fixes  []sphere.Vec
	routes map[cityPair]*route
}

// route is the way between two airports.
type route struct {
	path polyline
	// fixes gives each inner vertex of the path its index in airways.fixes.
	fixes []int
}

// newAirways scatters the fixes about a triangular lattice.
func newAirways() *airways {
	const spacing = 1.2 // degrees of latitude
	rng := rand.New(rand.NewPCG(0, 0))
	jitter := func() float64 { return (rng.Float64() - 0.5) * spacing / 2 }
	n := &airways{routes: map[cityPair]*route{}}
	for row := range 16 {
		lat := 37.5 + float64(row)*spacing*math.Sqrt(3)/2
		stretch := 1 / math.Cos(lat*math.Pi/180)
		for lon := -10 + float64(row%2)*spacing*stretch/2; lon < 14; lon += spacing * stretch {
			n.fixes = append(n.fixes, sphere.FromLonLat(orb.Point{lon + jitter()*stretch, lat + jitter()}))
		}
	}
	return n
}

const (
	// corridor is how far a route's fixes may lie from its great circle, and
	// terminalArea how near to its airports.
	corridor, terminalArea = 50, 45 // NM
	// longestAirway makes a route call at a fix at least this often.
	longestAirway = 170 // NM
	// keepRight sets the two directions of an airway twice this far apart.
	keepRight = 4 // NM
)

func (n *airways) route(p cityPair) *route {
	if r, ok := n.routes[p]; ok {
		return r
	}
	r := &route{fixes: n.shortest(p)}
	centres := []sphere.Vec{p.from.at}
	for _, fix := range r.fixes {
		centres = append(centres, n.fixes[fix])
	}
	centres = append(centres, p.to.at)
	vertices := slices.Clone(centres)
	for i := 1; i < len(centres)-1; i++ {
		left := centres[i-1].Cross(centres[i]).Unit().Add(centres[i].Cross(centres[i+1]).Unit()).Unit()
		vertices[i] = centres[i].Step(left, -keepRight).Surface()
	}
	r.path = newPolyline(vertices)
	n.routes[p] = r
	return r
}

// shortest returns the fixes of the shortest way. They only ever lead onwards,
// so one pass in that order finds it.
func (n *airways) shortest(p cityPair) []int {
	type stop struct {
		fix, previous int
		at            sphere.Vec
		along, cost   float64
	}
	left := p.from.at.Cross(p.to.at).Unit()
	ahead, length := left.Cross(p.from.at), float64(p.distance())
	stops := []stop{{at: p.from.at}}
	for i, fix := range n.fixes {
		if math.Abs(fix.Dot(left)) < corridor {
			along := math.Atan2(fix.Dot(ahead), fix.Dot(p.from.at)) * sphere.Radius
			if along > terminalArea && along < length-terminalArea {
				stops = append(stops, stop{fix: i, at: fix, along: along})
			}
		}
	}
	slices.SortFunc(stops, func(a, b stop) int { return cmp.Compare(a.along, b.along) })
	stops = append(stops, stop{at: p.to.at})
	for i := 1; i < len(stops); i++ {
		stops[i].cost = math.Inf(1)
		for j, from := range stops[:i] {
			// Flying off the airways costs half as much again.
			chord := stops[i].at.Sub(from.at).Norm()
			leg := chord * (1 + chord*chord/(24*sphere.Radius*sphere.Radius))
			if cost := from.cost + leg + max(0, leg-longestAirway)/2; cost < stops[i].cost {
				stops[i].cost, stops[i].previous = cost, j
			}
		}
	}
	var fixes []int
	for i := stops[len(stops)-1].previous; i > 0; i = stops[i].previous {
		fixes = append(fixes, stops[i].fix)
	}
	slices.Reverse(fixes)
	return fixes
}

// southbound reports whether the route leads south. In France, such flights take odd levels.
func (r *route) southbound() bool { return r.path.vertices[0].Z > r.path.at(r.path.length()).Z }

// nearFrance returns the distance along the route at which it comes within
// 1,000 NM of France's centre, searching from one end in a direction of ±1.
func (r *route) nearFrance(along, direction unit.NM) unit.NM {
	centre := sphere.FromLonLat(orb.Point{2.5, 46.5})
	for {
		gap := sphere.Distance(r.path.at(along), centre) - 1000
		if gap < 1 {
			return along
		}
		along += direction * gap
	}
}
