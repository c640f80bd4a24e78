package job

import (
	"bytes"
	"os"
	"path/filepath"
	"testing"

	"atmsim/internal/testenv"
	"atmsim/sim/runfolder"
)

func TestSimulateAndWriteGiveTheFolderOfRun(t *testing.T) {
	spec := specWith(t, "", "growth=0.1 direct=true margin=1 grid=3 sector-capacity=12 regulate=fpfs")
	direct, later := t.TempDir(), t.TempDir()
	summary, err := Run(t.Context(), spec, direct, Options{})
	testenv.Check(t, err)
	result, err := Simulate(t.Context(), spec, Options{})
	testenv.Check(t, err)
	if len(result.Costs) != summary.Flights || len(result.Loads) == 0 || len(result.Flow.Delays) != summary.ATFMDelayedFlights || result.Summary.Fuel != summary.Fuel {
		t.Errorf("the values differ from the summary: %+v", result.Summary)
	}
	testenv.Check(t, result.Write(later, Options{}))
	for _, name := range runfolder.Files() {
		want, _ := os.ReadFile(filepath.Join(direct, name))
		got, _ := os.ReadFile(filepath.Join(later, name))
		timed := name == runfolder.SummaryFile || name == runfolder.EventsFile
		if (len(got) == 0) != (len(want) == 0) || !timed && !bytes.Equal(got, want) {
			t.Errorf("%s differs", name)
		}
	}
}
