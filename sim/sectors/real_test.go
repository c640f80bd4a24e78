package sectors_test

import (
	"io"
	"slices"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"atmsim/internal/testenv"
	"atmsim/sim"
	"atmsim/sim/sectors"
	"atmsim/traffic"
	"atmsim/traffic/airspace"
	"atmsim/traffic/airspace/areafile"
	"atmsim/traffic/input"
	"atmsim/traffic/unit"
)

func shared(tb testing.TB, name string) traffic.Source {
	return traffic.Source{Name: name, Path: testenv.Shared(tb, "data/"+name)}
}

func realDay(tb testing.TB, name string) *sim.Result {
	day, err := input.Read(tb.Context(), []traffic.Source{shared(tb, name)}, input.Options{})
	testenv.Check(tb, err)
	return &sim.Result{Flown: day.Flights}
}

func realAreas(tb testing.TB, name string) []airspace.Area {
	set, err := areafile.Read(shared(tb, name))
	testenv.Check(tb, err)
	return set.Areas
}

// plainHolders tests a point against every volume with orb, which shares no
// code with airspace.Region. It also returns the bound of all volumes.
func plainHolders(areas []airspace.Area) (func(traffic.Point) []string, orb.Bound) {
	type volume struct {
		airspace.Volume
		code  string
		bound orb.Bound
	}
	var volumes []volume
	all := areas[0].Volumes[0].Shape.Bound()
	for _, area := range areas {
		for _, v := range area.Volumes {
			volumes = append(volumes, volume{v, area.Code, v.Shape.Bound()})
			all = all.Union(v.Shape.Bound())
		}
	}
	return func(p traffic.Point) (codes []string) {
		for i := range volumes {
			if v := &volumes[i]; v.Floor <= p.Alt && p.Alt < v.Ceiling && v.bound.Contains(p.Pos) && planar.MultiPolygonContains(v.Shape, p.Pos) {
				codes = append(codes, v.code)
			}
		}
		return slices.Compact(codes)
	}, all
}

func TestBordeauxMatchesBruteForce(t *testing.T) {
	day, areas := realDay(t, "france-day.csv.gz"), realAreas(t, "bordeaux-sectors.csv")
	holders, bound := plainHolders(areas)
	plain := newPlainCount(1, holders)
	for _, f := range day.Flown {
		// Within a minute no flight covers half a degree.
		var near []unit.Time
		period := f.Period()
		for when := period.Start; when < period.End+60; when += 60 {
			if bound.Pad(0.5).Contains(f.At(when).Pos) {
				near = append(near, min(when, period.End))
			}
		}
		if len(near) > 1 {
			plain.follow(f, unit.Interval{Start: near[0], End: near[len(near)-1]})
		}
	}
	loads := sectors.Count(day, areas, sectors.Options{Workers: 2})
	entries := plain.check(t, loads)
	t.Logf("%d sectors, %d rows, %d entries", len(areas), len(loads), entries)
	if entries < 1000 {
		t.Error("too few entries for a fair test")
	}
}

func BenchmarkPeakDay(b *testing.B) {
	day := realDay(b, "france-peak.csv.gz")
	france, bordeaux := airspace.NewRegion(realAreas(b, "france-uir.geojson")...), realAreas(b, "bordeaux-sectors.csv")
	opts := sectors.Options{Tasks: sectors.AssumedTaskTimes(), Workers: 1}
	run := func(name string, count func() []sectors.Load) {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				testenv.Check(b, sectors.WriteCSV(io.Discard, count()))
			}
		})
	}
	overGrid := func(region *airspace.Region) func() []sectors.Load {
		return func() []sectors.Load {
			_, loads := grid(b, 1).Count(day, region, floor, opts)
			return loads
		}
	}
	run("grid over France", overGrid(france))
	run("grid everywhere", overGrid(nil))
	run("Bordeaux", func() []sectors.Load { return sectors.Count(day, bordeaux, opts) })
}
