package hotspots

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/paulmach/orb"
	"gonum.org/v1/gonum/spatial/r3"

	"atmsim/traffic/unit"
)

// Crossing is a place where planned conflicts gather.
type Crossing struct {
	Pos orb.Point `json:"pos"`
	// Conflicts counts the pairs that first lose separation within Radius of
	// Pos, and Days the days that have one.
	Conflicts int `json:"conflicts"`
	Days      int `json:"days"`
	// Low and High hold the middle half of their altitudes.
	Low  unit.Feet `json:"low"`
	High unit.Feet `json:"high"`
}

const (
	// Radius is twice the usual lateral minimum: the conflicts of two routes
	// that cross lie that near their crossing.
	Radius unit.NM = 10
	// mostCrossings is how many a map can number and still be read.
	mostCrossings = 10
	// earthRadius is in NM. Over 10 NM, a chord is as long as its arc.
	earthRadius = 3440.07
)

// meeting is a conflict's place, in NM from the Earth's centre.
type meeting struct {
	at  r3.Vec
	alt unit.Feet
	day int
}

// cube names a cell of space, half a Radius wide.
type cube [3]int

func cubeOf(v r3.Vec) cube {
	v = r3.Scale(2/float64(Radius), v)
	return cube{int(math.Floor(v.X)), int(math.Floor(v.Y)), int(math.Floor(v.Z))}
}

// crossings takes the densest place, and then the densest of what is left.
func crossings(days []day) []Crossing {
	left := meetings(days)
	found := []Crossing{}
	for range mostCrossings {
		centre, ok := densest(left)
		if !ok {
			break
		}
		var altitudes []unit.Feet
		seen := map[int]bool{}
		left = slices.DeleteFunc(left, func(m meeting) bool {
			distance := unit.NM(r3.Norm(r3.Sub(m.at, centre)))
			if distance <= Radius {
				altitudes, seen[m.day] = append(altitudes, m.alt), true
			}
			return distance <= 2*Radius // so that the next place is not this one's rim
		})
		if n := len(altitudes); n > 1 {
			slices.Sort(altitudes)
			const degree = math.Pi / 180
			pos := orb.Point{math.Atan2(centre.Y, centre.X) / degree, math.Atan2(centre.Z, math.Hypot(centre.X, centre.Y)) / degree}
			found = append(found, Crossing{pos, n, len(seen), altitudes[n/4], altitudes[n-1-n/4]})
		}
	}
	slices.SortStableFunc(found, func(a, b Crossing) int { return b.Conflicts - a.Conflicts })
	return found
}

func meetings(days []day) (all []meeting) {
	for i, d := range days {
		seen := map[[2]string]bool{}
		for _, c := range d.conflicts {
			if pair := [2]string{c.A, c.B}; !seen[pair] {
				seen[pair] = true
				sinLon, cosLon := math.Sincos(c.Pos.Lon() * math.Pi / 180)
				sinLat, cosLat := math.Sincos(c.Pos.Lat() * math.Pi / 180)
				all = append(all, meeting{r3.Scale(earthRadius, r3.Vec{X: cosLat * cosLon, Y: cosLat * sinLon, Z: sinLat}), c.Alt, i})
			}
		}
	}
	return all
}

// densest returns the centre of mass of the block of 27 cubes that holds most meetings.
func densest(all []meeting) (centre r3.Vec, ok bool) {
	type mass struct {
		sum   r3.Vec
		count int
	}
	cubes := map[cube]mass{}
	for _, m := range all {
		c := cubeOf(m.at)
		cubes[c] = mass{r3.Add(cubes[c].sum, m.at), cubes[c].count + 1}
	}
	// Only blocks around the fullest cubes are tried: a crossing has one at its heart.
	fullest := slices.SortedFunc(maps.Keys(cubes), func(a, b cube) int {
		return cmp.Or(cubes[b].count-cubes[a].count, slices.Compare(a[:], b[:]))
	})
	var best mass
	for _, c := range fullest[:min(len(fullest), 200)] {
		var block mass
		for i := range 27 {
			near := cubes[cube{c[0] + i%3 - 1, c[1] + i/3%3 - 1, c[2] + i/9 - 1}]
			block = mass{r3.Add(block.sum, near.sum), block.count + near.count}
		}
		if block.count > best.count {
			best = block
		}
	}
	return r3.Scale(1/float64(best.count), best.sum), best.count > 1
}
