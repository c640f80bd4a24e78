package study

import (
	"fmt"
	"io/fs"
	"path/filepath"
	"runtime"
	"testing"

	"atmsim/docs/examples"
	"atmsim/internal/testenv"
	"atmsim/sim/job"
)

func TestExamplesAreValid(t *testing.T) {
	t.Chdir(t.TempDir()) // where there is no file to lean on
	names, _ := fs.Glob(examples.Studies, "*.yaml")
	if len(names) < 5 {
		t.Fatalf("examples %v", names)
	}
	for _, name := range names {
		text, _ := examples.Studies.ReadFile(name)
		if _, err := Parse(t.Context(), name, text); err != nil {
			t.Error(err)
		}
	}
}

// BenchmarkGrowthStudy runs 5 growth levels × 5 seeds of a recorded day, up to
// the traffic of a summer peak. With no growth, one seed serves.
func BenchmarkGrowthStudy(b *testing.B) {
	text := fmt.Sprintf("seeds: 5\nbaseline: {traffic: %q, region: %q}\nsweep: {growth: [1, 1.5, 2, 2.5, 3]}",
		testenv.Shared(b, "data/france-day.csv.gz"), testenv.Shared(b, "data/france-uir.geojson"))
	for b.Loop() {
		dir, runs := b.TempDir(), 0
		err := carryOut(b.Context(), load(b, dir, text), filepath.Join(dir, "out"), Options{
			Runner:   job.NewPool(runtime.GOMAXPROCS(0)),
			Progress: func(p Progress) { runs = p.Done - p.Reused },
		})
		if err != nil || runs != 21 {
			b.Fatalf("%d runs: %v", runs, err)
		}
	}
}

func TestCapacitiesAndRostersByTimeOfDayHoldOnEveryDay(t *testing.T) {
	dir := t.TempDir()
	for _, date := range []string{"2026-07-17", "2026-07-18"} {
		day := "flight_id,time,lat,lon,altitude_ft\n"
		for i := range 4 { // two in each of two sectors, at 09:30 and at 15:30
			day += fmt.Sprintf("%d,%sT%02d:30:00Z,44.2,%d.5,35000\n%[1]d,%[2]sT%02[3]d:35:00Z,44.8,%[4]d.5,35000\n", i, date, 9+6*(i%2), 2+i/2)
		}
		writeFile(t, dir, date+".csv", day)
	}
	writeFile(t, dir, "sectors.txt", "code;lower;upper;wkt\nW;195;660;POLYGON((2 44,3 44,3 45,2 45,2 44))\nE;195;660;POLYGON((3 44,4 44,4 45,3 45,3 44))\n")
	writeFile(t, dir, "storm.txt", "sector,entries,start,end\n*,40,,\nW,0,08:00,10:00\n")
	writeFile(t, dir, "groups.txt", "group,sector\nBOTH,W\nBOTH,E\n")
	writeFile(t, dir, "roster.txt", "start,end,positions\n00:00,12:00,2\n12:00,24:00,1\n")
	result, err := load(t, dir, `days: "*.csv"
baseline: {sectors: sectors.txt, sector-capacity: 40}
variants:
  storm: {capacities: storm.txt, sector-capacity: null}
  regulated: {capacities: storm.txt, sector-capacity: null, regulate: fpfs}
  roster: {groups: groups.txt, opening: auto, positions: roster.txt}`).Run(t.Context(), Options{})
	testenv.Check(t, err)
	mean := func(i int, key string) float64 { return result.Cases[i].Figures[key].Mean }
	if mean(0, "excess_entries") != 0 || mean(1, "excess_entries") == 0 || mean(1, "peak_capacity_used_percent") <= 100 {
		t.Errorf("the storm brings %v excess entries, and a peak use of %v%%", mean(1, "excess_entries"), mean(1, "peak_capacity_used_percent"))
	}
	if mean(2, "atfm_delayed_flights") != 1 || mean(2, "atfm_delay_min") < 30 || mean(3, "sector_hours") >= mean(0, "sector_hours") {
		t.Errorf("it delays %v flights by %v min, and the roster opens for %v h", mean(2, "atfm_delayed_flights"), mean(2, "atfm_delay_min"), mean(3, "sector_hours"))
	}
}
