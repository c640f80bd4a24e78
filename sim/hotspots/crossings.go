package hotspots

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/paulmach/orb"
	"gonum.org/v1/gonum/spatial/r3"

	"atmsim/internal/words"
	"atmsim/traffic/unit"
)

// Crossing is a place where planned conflicts gather.
type Crossing struct {
	Pos orb.Point `json:"pos"`
	// Place tells Pos in words, and Levels the flight levels that hold the
	// middle half of its conflicts.
	Place  string `json:"place"`
	Levels string `json:"levels"`
	// Conflicts are the pairs that first lose separation within Radius of Pos,
	// and Days counts the days that have one.
	Conflicts []Conflict `json:"conflicts"`
	Days      int        `json:"days"`
}

// Conflict is a planned conflict of one day.
type Conflict struct {
	Day int `json:"day"`
	// Flights are callsigns, or else ids.
	Flights [2]string `json:"flights"`
	Time    unit.Time `json:"time"`
	Alt     unit.Feet `json:"alt"`
	// Address opens it on that day's page.
	Address string `json:"address"`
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
	Conflict
	at r3.Vec
}

// cube names a cell of space, half a Radius wide.
type cube [3]int

func cubeOf(v r3.Vec) cube {
	v = r3.Scale(2/float64(Radius), v)
	return cube{int(math.Floor(v.X)), int(math.Floor(v.Y)), int(math.Floor(v.Z))}
}

// crossings takes the densest place, and then the densest of what is left.
func crossings(days []runFiles, most int) []Crossing {
	left := meetings(days)
	found := []Crossing{}
	for range most {
		centre, ok := densest(left)
		if !ok {
			break
		}
		var near []Conflict
		left = slices.DeleteFunc(left, func(m meeting) bool {
			distance := unit.NM(r3.Norm(r3.Sub(m.at, centre)))
			if distance <= Radius {
				near = append(near, m.Conflict)
			}
			return distance <= 2*Radius // so that the next place is not this one's rim
		})
		if len(near) > 1 {
			found = append(found, newCrossing(centre, near))
		}
	}
	slices.SortStableFunc(found, func(a, b Crossing) int { return len(b.Conflicts) - len(a.Conflicts) })
	return found
}

func newCrossing(centre r3.Vec, conflicts []Conflict) Crossing {
	const degree = math.Pi / 180
	lon, lat := math.Atan2(centre.Y, centre.X)/degree, math.Atan2(centre.Z, math.Hypot(centre.X, centre.Y))/degree
	angle := func(degrees float64, positive, negative string) string {
		if degrees < 0 {
			positive = negative
		}
		return words.Fixed(math.Abs(degrees), 2) + "°" + positive
	}
	var levels []unit.Feet
	days := map[int]bool{}
	for _, c := range conflicts {
		levels, days[c.Day] = append(levels, unit.Feet(1000*math.Round(float64(c.Alt)/1000))), true
	}
	slices.Sort(levels)
	n := len(levels)
	middle := slices.Compact([]string{words.Level(levels[n/4]), words.Level(levels[n-1-n/4])})
	return Crossing{orb.Point{lon, lat}, angle(lat, "N", "S") + " " + angle(lon, "E", "W"), strings.Join(middle, "–"), conflicts, len(days)}
}

func meetings(days []runFiles) (all []meeting) {
	for i, d := range days {
		seen := map[[2]string]bool{}
		for row, c := range d.conflicts {
			if pair := [2]string{c.A, c.B}; !seen[pair] {
				seen[pair] = true
				sinLon, cosLon := math.Sincos(c.Pos.Lon() * math.Pi / 180)
				sinLat, cosLat := math.Sincos(c.Pos.Lat() * math.Pi / 180)
				conflict := Conflict{i, [2]string{cmp.Or(c.First.Callsign, c.A), cmp.Or(c.Second.Callsign, c.B)}, c.Closest, c.Alt, "#conflict=c" + strconv.Itoa(row+1)}
				all = append(all, meeting{conflict, r3.Scale(earthRadius, r3.Vec{X: cosLat * cosLon, Y: cosLat * sinLon, Z: sinLat})})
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
