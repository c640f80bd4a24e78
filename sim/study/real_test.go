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
