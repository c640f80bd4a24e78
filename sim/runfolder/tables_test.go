package runfolder

import (
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"atmsim/internal/testenv"
	"atmsim/sim"
	"atmsim/traffic/unit"
)

func TestTablesReadBackAndHoldNoFormula(t *testing.T) {
	const formula, awkward = `=HYPERLINK("x")`, "a b,%20\n\"c\""
	during := unit.Interval{Start: 1784289600.25, End: 1784289660}
	conflict := sim.Conflict{
		A: formula, B: awkward, Interval: during, Closest: 1784289630, MinDistance: 1.25, Vertical: 300,
		Pos: [2]float64{-2.5, 0}, Alt: 35000, Geometry: sim.Crossing, InGap: true, Instructions: "1 7",
	}
	want := &sim.Result{
		Conflicts:  []sim.Conflict{conflict},
		Residuals:  []sim.Residual{{Conflict: conflict, Cause: sim.NoRoom, Induced: true}},
		Manoeuvres: []sim.Manoeuvre{{Kind: sim.Level, Text: "descend FL340", Level: 34000, Mach: 0.78, FlightID: formula, DecidedAt: 1784289000, Interval: during, U: -0.125, Cluster: 1, Offset: 3, Extra: -0.5, Delay: -4, Needless: true}},
		Clusters:   []sim.Cluster{{ID: 1, DecidedAt: 1784289000, Flights: []string{formula, awkward}, Conflicts: 2, Remaining: 1, Evaluations: 12.5}},
	}
	want.Conflicts[0].Outcome = sim.Left
	dir := t.TempDir()
	readsBack(t, dir, Conflicts, want.Conflicts)
	readsBack(t, dir, Residuals, want.Residuals)
	readsBack(t, dir, Manoeuvres, want.Manoeuvres)
	readsBack(t, dir, Clusters, want.Clusters)
	readsBack(t, dir, Clearances, []sim.Clearance{{FlightID: formula}, {Value: 0.78, FlownAt: during.End}})

	testenv.Write(t, filepath.Join(dir, Clusters.Name), "cluster,decided_at,conflicts,remaining,evaluations,flights\nx,,,,,\n")
	if _, err := Clusters.Read(dir); err == nil || !strings.Contains(err.Error(), "clusters.csv:2: column cluster") {
		t.Errorf("a damaged table gives %v", err)
	}
}

func readsBack[T any](t *testing.T, dir string, table Table[T], want []T) {
	var text strings.Builder
	testenv.Check(t, table.Write(&text, want))
	testenv.Write(t, filepath.Join(dir, table.Name), text.String())
	if got, err := table.Read(dir); err != nil || !reflect.DeepEqual(got, want) || strings.Count(text.String(), "=") != strings.Count(text.String(), "'=") {
		t.Errorf("%s holds a formula, or reads back as %+v (%v):\n%s", table.Name, got, err, &text)
	}
}
