package job

import (
	"math"
	"strings"
	"testing"

	"atmsim/internal/testenv"
	"atmsim/sim/answer"
	"atmsim/sim/runfolder"
)

func TestReplayFilesAgreeWithTheSummaryAndTheSectors(t *testing.T) {
	dir := t.TempDir()
	summary, err := Run(t.Context(), specWith(t, "", "growth=0.3 no-resolve=true grid=3"), dir, Options{})
	testenv.Check(t, err)
	pairs, err := runfolder.Flows.Read(dir)
	met := 0
	for _, p := range pairs {
		met += p.Certain
	}
	if err != nil || met == 0 || met != summary.PlannedPairs || summary.Traffic.Recorded {
		t.Errorf("flows hold %d certain pairs of %d, in %+v: %v", met, summary.PlannedPairs, summary.Traffic, err)
	}

	scores, err := runfolder.Complexity.Read(dir)
	testenv.Check(t, err)
	var sectorHours float64
	scored := map[string]bool{}
	for _, s := range scores {
		if s.Sector != "" && s.Hour != 0 {
			sectorHours, scored[s.Sector] = sectorHours+s.FlightHours, true
		}
	}
	if day := scores[0]; day.Score == 0 || day.Score != *summary.ComplexityScore || math.Abs(sectorHours/day.FlightHours-1) > 1e-3 {
		t.Errorf("the day is %+v, the summary has %v, and the sectors %v hours", day, *summary.ComplexityScore, sectorHours)
	}

	conflicts, err := runfolder.Conflicts.Read(dir)
	testenv.Check(t, err)
	for _, c := range conflicts {
		if !scored[c.Sector] || c.First.Callsign == "" || !(c.Kept < 100) {
			t.Fatalf("got %+v", c)
		}
	}
	text, err := answer.RunText(dir, summary)
	for _, phrase := range []string{"% of the minima at", "The plan scores", pairs[0].A} {
		if !strings.Contains(strings.Join(strings.Fields(text), " "), phrase) {
			t.Errorf("the answer lacks %q: %s%v", phrase, text, err)
		}
	}
}

// The real day was separated by controllers, so its near-collisions come from its coarse points.
func TestRealDayInventsNoNearCollision(t *testing.T) {
	spec := specWith(t, "", "no-resolve=true traffic="+testenv.Shared(t, "data/france-day.csv.gz")+" region="+testenv.Shared(t, "data/france-uir.geojson"))
	result, err := Simulate(t.Context(), spec, Options{})
	testenv.Check(t, err)
	near, certain := 0, 0
	for _, c := range result.Day.Conflicts {
		if c.MinDistance < 1 {
			if near++; c.Certain {
				certain++
			}
		}
	}
	if warnings := strings.Join(result.Summary.Warnings, "\n"); near == 0 || certain > near/10 || !strings.Contains(warnings, "too coarse") {
		t.Errorf("%d of %d under 1 NM are certain, with the warnings %q", certain, near, warnings)
	}
}
