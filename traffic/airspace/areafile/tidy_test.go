package areafile

import (
	"encoding/json"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"atmsim/internal/testenv"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"
)

func polygonFile(coordinates string) files {
	return files{"a": `{"type": "Feature", "properties": {"max_fl": 999}, "geometry": {"coordinates": ` + coordinates + `, "type": "Polygon"}}`}
}

func TestOutlinesAreRepaired(t *testing.T) {
	const square, inner = "[0,0],[4,0],[4,4],[0,4],[0,0]", "[1,1],[1,2],[2,2],[2,1],[1,1]"
	for name, c := range map[string]struct {
		coordinates string
		area        float64
		polygons    int
		warning     string
	}{
		"twice":             {"[[" + square + "," + square + "]]", 16, 1, "more than once"},
		"four times":        {"[[" + strings.Repeat(square+",", 3) + square + "]]", 16, 1, "more than once"},
		"twice, unalike":    {"[[" + square + ",[2,0],[4,0],[4,3],[4,4],[0,4]]]", 16, 1, "more than once"},
		"there and back":    {"[[" + square + ",[0,4],[4,4],[4,0]]]", 16, 1, "more than once"},
		"one and a half":    {"[[" + square + ",[4,0],[4,4]]]", 16, 1, "more than once"},
		"its own hole":      {"[[" + square + "],[" + square + "]]", 16, 1, "more than once"},
		"hole twice":        {"[[" + square + "],[" + inner + "],[" + inner + "]]", 15, 1, "more than once"},
		"bow tie":           {"[[[0,0],[4,4],[4,0],[0,4]]]", 8, 2, "crosses"},
		"spike":             {"[[[0,0],[4,0],[4,4],[9,4],[0,4]]]", 16, 1, "spike"},
		"hole first":        {"[[" + inner + "],[" + square + "]]", 15, 1, "not inside"},
		"hole outside":      {"[[" + square + "],[[5,0],[6,0],[6,2]]]", 17, 2, "not inside"},
		"flat hole":         {"[[" + square + "],[[1,1],[2,2],[3,3]],[[1,1]]]", 16, 1, "no inside"},
		"hole by a slit":    {"[[" + square + "," + inner + "]]", 15, 1, ""},
		"open and repeated": {"[[[0,0],[4,0],[4,0],[4,4],[0,4]]]", 16, 1, ""},
	} {
		set := polygonFile(c.coordinates).mustRead(t)
		shape, warnings := set.Areas[0].Volumes[0].Shape, strings.Join(set.Warnings, "\n")
		if math.Abs(planar.Area(shape)-c.area) > 1e-9 || len(shape) != c.polygons || !strings.Contains(warnings, c.warning) || c.warning == "" && warnings != "" {
			t.Errorf("%s: got %v of area %v, and %q", name, shape, planar.Area(shape), warnings)
		}
		checkRoundTrip(t, set.Areas)
	}
	if _, err := polygonFile("[[[0,0],[1,1],[2,2]]]").read(t); err == nil || !strings.Contains(err.Error(), "no inside") {
		t.Errorf("a line gives %v", err)
	}
}

func TestEveryFormatRepairsAlike(t *testing.T) {
	for name, text := range map[string]string{
		"WKT": "code,max_fl,wkt\nA,999,\"POLYGON ((0 0, 4 0, 4 4, 0 4, 0 0, 4 0, 4 4, 0 4, 0 0))\"",
		"are": "10 0 0 0 0 999 0 0 0 0 0 0 0 0 A\n" + strings.Repeat("0 0\n0 240\n240 240\n240 0\n0 0\n", 2),
	} {
		if set := (files{"a": text}).mustRead(t); planar.Area(set.Areas[0].Volumes[0].Shape) != 16 || len(set.Warnings) != 1 {
			t.Errorf("%s: got %v", name, set)
		}
	}
}

// windings is the plain twin of the repair: how often a ring goes round p.
func windings(ring orb.Ring, p orb.Point) int {
	var turned float64
	for i, a := range ring {
		b := ring[(i+1)%len(ring)]
		turned += math.Atan2(cross(p, a, b), (a[0]-p[0])*(b[0]-p[0])+(a[1]-p[1])*(b[1]-p[1]))
	}
	return int(math.Round(turned / (2 * math.Pi)))
}

func TestARepairedOutlineHoldsAllThatItGoesRound(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	twice := 0
	for range 150 {
		ring := make(orb.Ring, 4+rng.IntN(10))
		for i := range ring {
			ring[i] = orb.Point{rng.Float64(), rng.Float64()}
		}
		text, err := json.Marshal(orb.Polygon{ring})
		testenv.Check(t, err)
		set := polygonFile(string(text)).mustRead(t)
		if len(set.Warnings) == 0 { // any lap is too small to matter
			continue
		}
		for range 30 {
			p := orb.Point{rng.Float64(), rng.Float64()}
			n, inside := windings(ring, p), codesAt(set.Areas, p[0], p[1], 0) != ""
			if inside != (n != 0) || inside != planar.MultiPolygonContains(set.Areas[0].Volumes[0].Shape, p) {
				t.Fatalf("%v goes round %v %d times, and inside is %v", ring, p, n, inside)
			} else if n*n == 4 {
				twice++
			}
		}
	}
	if twice < 10 {
		t.Errorf("only %d points lay where two laps overlap", twice)
	}
}
