package sectors_test

import (
	"bytes"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/paulmach/orb"

	"atmsim/internal/testenv"
	"atmsim/sim"
	"atmsim/sim/sectors"
	"atmsim/traffic"
	"atmsim/traffic/airspace"
	"atmsim/traffic/unit"
)

func box(code string, west, east float64) airspace.Area {
	shape := orb.Bound{Min: orb.Point{west, -1}, Max: orb.Point{east, 1}}.ToPolygon()
	return airspace.Area{Code: code, Name: "Box " + code, Volumes: []airspace.Volume{{Shape: orb.MultiPolygon{shape}, Floor: floor, Ceiling: 40000}}}
}

// smallDay has three flights on the equator, at a degree in ten minutes.
func smallDay() *sim.Result {
	conflict := sim.Conflict{Closest: noon + 400, Pos: orb.Point{0.5, 0}, Alt: 35000}
	return &sim.Result{
		Flown: []traffic.Flight{
			flight("through", noon, orb.Point{-0.5, 0}, orb.Point{0.5, 0}, orb.Point{1.5, 0}),
			flight("out and back within a minute", noon+30, orb.Point{0.02, 0}, orb.Point{1.02, 0}, orb.Point{0.02, 0}),
			flight("over the hour", noon+3300, orb.Point{0, 0}, orb.Point{1, 0}),
		},
		Conflicts:  []sim.Conflict{conflict, conflict, {Closest: noon, Pos: orb.Point{9.5, 0}, Alt: 35000}},
		Residuals:  []sim.Residual{{Conflict: conflict}},
		Manoeuvres: []sim.Manoeuvre{{Interval: unit.Interval{Start: noon + 3600}, Pos: orb.Point{0.5, 0}, Alt: 35000}},
	}
}

func TestCountSmallDay(t *testing.T) {
	loads := sectors.Count(smallDay(), []airspace.Area{box("A", 0, 1), box("=B", 50, 51)}, sectors.Options{
		Tasks:      sectors.TaskTimes{Entry: 36, Monitor: 3, Conflict: 72, Manoeuvre: 180, Residual: 360},
		Capacities: sectors.Capacities{"A": {Entries: 2, Occupancy: 8}},
	})
	var out bytes.Buffer
	testenv.Check(t, sectors.WriteCSV(&out, loads))
	// A's first hour has 600 + 2×588 + 300 s of flight, and
	// 4×36 + 34.6×3 + 2×72 + 360 = 751.8 s of work.
	_, rows, _ := strings.Cut(out.String(), "\n")
	if want := `A,Box A,2026-07-17T12:00:00Z,4,2,2076,2,0,1,20.88,2,8,,200.0,true,,,,,
A,Box A,2026-07-17T13:00:00Z,0,1,300,0,1,0,5.42,2,8,,12.5,false,,,,,
'=B,Box =B,2026-07-17T12:00:00Z,0,0,0,0,0,0,0,,,,,,,,,,
'=B,Box =B,2026-07-17T13:00:00Z,0,0,0,0,0,0,0,,,,,,,,,,
`; rows != want {
		t.Errorf("got\n%swant\n%s", rows, want)
	}
	if back, err := sectors.ReadCSV(&out); err != nil || !reflect.DeepEqual(back, loads) {
		t.Errorf("read back %v, %v; want %v", back, err, loads)
	}
}

func TestRegionAndIndexSkipNothing(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	areas := []airspace.Area{box("A", -2, 0.5), box("B", 0, 3)}
	holders, _ := plainHolders(areas)
	day, plain := &sim.Result{}, newPlainCount(0.5, holders)
	for id := range 300 {
		f := wander(rng, id, orb.Point{0, 0}, 150)
		if id%50 == 0 { // a day with a gap
			for i := range f.Points {
				f.Points[i].Time += 1e6
			}
		}
		day.Flown = append(day.Flown, f)
		plain.follow(f, f.Period())
	}
	if plain.check(t, sectors.Count(day, areas, sectors.Options{Workers: 2})) < 100 {
		t.Error("too few entries for a fair test")
	}

	cells, inRegion := grid(t, 1).Count(day, airspace.NewRegion(areas...), floor, sectors.Options{Workers: 2})
	_, all := grid(t, 1).Count(day, nil, floor, sectors.Options{Workers: 1})
	all = slices.DeleteFunc(all, func(l sectors.Load) bool {
		return !slices.ContainsFunc(cells, func(c airspace.Area) bool { return c.Code == l.Sector })
	})
	if len(cells) != 10 || !slices.Equal(inRegion, all) {
		t.Errorf("the region's %d cells differ from the same cells of the whole grid", len(cells))
	}
}

func TestGridKeepsCellsOfTheRegionAndOfConflicts(t *testing.T) {
	areas, loads := grid(t, 1).Count(smallDay(), airspace.NewRegion(box("A", 0.2, 0.8)), floor, sectors.Options{
		Capacities: sectors.Capacities{"*": {Entries: 40}, "N00E009": {Entries: 5}},
	})
	if len(areas) != 2 || areas[0].Code != "N00E000" || areas[1].Code != "N00E009" {
		t.Fatalf("cells %v", areas)
	}
	if len(loads) != 3 || loads[0].Entries != 4 || loads[0].Capacity.Entries != 40 || loads[2].Conflicts != 1 || loads[2].Capacity.Entries != 5 {
		t.Errorf("loads %+v", loads)
	}
}

func TestReadCSVRefusesOtherFiles(t *testing.T) {
	var header strings.Builder
	testenv.Check(t, sectors.WriteCSV(&header, nil))
	for text, want := range map[string]string{
		"":      "line 1",
		"a,b\n": "line 1",
		header.String() + "A,,2026-07-17T12:00:00Z,x,2,2,2,0,1,20,,,,,,,,,,\n": `line 2: entries is "x"`,
		header.String() + "A,,2026-07-17T12:00:00Z,1":                          "line 2",
	} {
		if _, err := sectors.ReadCSV(strings.NewReader(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: error %v, want %q", text, err, want)
		}
	}
}

func readCapacities(t *testing.T, text string) (sectors.Capacities, []string, error) {
	path := testenv.File(t, "c.csv", text)
	return sectors.ReadCapacities(t.Context(), traffic.Source{Name: "c.csv", Path: path}, func(code string) bool { return len(code) == 1 })
}

func TestReadCapacities(t *testing.T) {
	got, warnings, err := readCapacities(t, "\ufeffSummer\r\nSector;Workload (%);Entries;Occupency\r\nA;72,5 %;40;9\r\nB;;;\r\nGONE;;30;\r\n*;;35;\r\n")
	if want := (sectors.Capacities{"A": {Entries: 40, Workload: 72.5}, "*": {Entries: 35}}); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, %v; want %v", got, err, want)
	}
	if want := []string{`c.csv: column "Occupency" is not used`, `c.csv: no such sector: "GONE" (line 5)`}; !reflect.DeepEqual(warnings, want) {
		t.Errorf("warnings %q, want %q", warnings, want)
	}
	for text, want := range map[string]string{
		"sector,size\nA,1\n":           "want a column sector",
		"sector,entries\n":             "declares no capacity",
		"sector,entries\nA,\n":         "declares no capacity",
		"sector,entries\nGONE,4\n":     `no such sector: "GONE" (line 2)`,
		"sector,entries\nA,4\nA,5\n":   `c.csv:3: sector "A" is already on line 2`,
		"sector,entries\n,4\n":         "c.csv:2: the sector is missing",
		"sector,entries\nA,0\n":        "c.csv:2: column entries is 0",
		"sector,entries\nA,forty\n":    "c.csv:2: column entries",
		"sector,workload\nA,0.7\n":     "want a percentage",
		"sector,entries\nA,40,extra\n": "c.csv:2: 3 fields",
	} {
		if _, _, err := readCapacities(t, text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: error %v, want %q", text, err, want)
		}
	}
}

func TestBadOptionsAreRefusedLoudly(t *testing.T) {
	grid, err := sectors.NewGrid(1)
	testenv.Check(t, err)
	wantPanic := func(name string, call func()) {
		t.Helper()
		defer func() {
			if _, chance := recover().(interface{ RuntimeError() }); chance {
				t.Errorf("%s crashed by chance", name)
			}
		}()
		call()
		t.Errorf("%s was accepted", name)
	}
	for name, opts := range map[string]sectors.Options{
		"a negative task":     {Tasks: sectors.TaskTimes{Entry: -1}},
		"a task of NaN":       {Tasks: sectors.TaskTimes{Residual: unit.Seconds(math.NaN())}},
		"a negative capacity": {Capacities: sectors.Capacities{"A": {Entries: -40}}},
		"a capacity of NaN":   {Capacities: sectors.Capacities{"*": {Occupancy: math.NaN()}}},
	} {
		wantPanic(name, func() { sectors.Count(smallDay(), []airspace.Area{box("A", 0, 1)}, opts) })
		wantPanic(name+" on a grid", func() { grid.Count(smallDay(), nil, floor, opts) })
	}
	wantPanic("a floor of NaN", func() { grid.Count(smallDay(), nil, unit.Feet(math.NaN()), sectors.Options{}) })
	wantPanic("a zero grid", func() { new(sectors.Grid).Count(smallDay(), nil, floor, sectors.Options{}) })
	wantPanic("negative rework", func() { sectors.TaskTimes{Monitor: -1}.Rework(nil) })
}
