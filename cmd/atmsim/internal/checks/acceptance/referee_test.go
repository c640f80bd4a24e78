package acceptance

import (
	"encoding/json"
	"math"
	"os/exec"
	"path/filepath"
	"testing"

	"atmsim/internal/testenv"
	"atmsim/sim/runfolder"
)

type verdict struct {
	Flights, Moved, Missing, Unplanned, Unflyable int
	Planned                                       int     `json:"planned_pairs"`
	Left                                          int     `json:"flown_pairs"`
	Shifted                                       int     `json:"shifted_pairs"`
	Added                                         float64 `json:"added_nm"`
}

func TestTheRefereeAgrees(t *testing.T) {
	referee, atmsim := testenv.Referee(t), testenv.Atmsim(t)
	uir, day, peak := testenv.Shared(t, "data/france-uir.geojson"), testenv.Shared(t, "data/france-day.csv.gz"), testenv.Shared(t, "data/france-peak.csv.gz")
	for _, c := range []struct {
		name string
		args []string
		// plan is what flown.csv is judged against, if not planned.csv.
		plan string
		good func(v verdict) bool
	}{
		{"real day", []string{day, "--region", uir, "--strict"}, day, func(v verdict) bool { return v.Planned == 224 && v.Left == 0 }},
		{"peak day", []string{peak, "--region", uir, "--strict"}, peak, func(v verdict) bool {
			return v.Planned == 3681 && v.Left == 0 && v.Moved <= 2700 && v.Added <= 1000
		}},
		{"European day", []string{testenv.Shared(t, "data/europe-2018-01-01.so6.7z"), "--region", uir}, "", func(v verdict) bool {
			return v.Flights >= 10800 && v.Planned > 100 && v.Left*50 <= v.Planned
		}},
		{"built-in day", nil, "", func(v verdict) bool { return v.Planned > 2000 && v.Left*200 <= v.Planned }},
		{"real day doubled", []string{day, "--region", uir, "--growth", "2"}, "", func(v verdict) bool { return v.Flights == 2*3677 && v.Planned > 3*224 }},
		{"peak day doubled", []string{peak, "--region", uir, "--growth", "2"}, "", func(v verdict) bool { return v.Planned > 3*3681 && v.Left*1000 <= v.Planned }},
		{"peak day with speed error", []string{peak, "--region", uir, "--speed-error", "3"}, peak, func(v verdict) bool { return v.Left*100 <= v.Planned }},
	} {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			dir := t.TempDir()
			succeed(t, atmsim, append([]string{"run", "--no-report", "--out", dir}, c.args...)...)
			region := uir
			if c.args == nil {
				region = filepath.Join(dir, runfolder.RegionFile)
			}
			if c.plan == "" {
				c.plan = filepath.Join(dir, runfolder.PlannedFile)
			}
			var v verdict
			testenv.Check(t, json.Unmarshal(succeed(t, referee, "-region", region, c.plan, filepath.Join(dir, runfolder.FlownFile)), &v))
			t.Logf("%+v", v)
			if !c.good(v) {
				t.Errorf("the referee finds %+v", v)
			}
			compare(t, dir, v)
		})
	}
}

// compare holds a run's own figures against the referee's.
func compare(t *testing.T, dir string, v verdict) {
	t.Helper()
	s, err := runfolder.ReadSummary(dir)
	testenv.Check(t, err)
	if s.Flights != v.Flights || v.Missing+v.Unplanned > 0 || s.ResidualPairs < v.Left ||
		s.PlannedPairs < v.Planned || s.PlannedPairs*100 > v.Planned*102 || math.Abs(float64(s.Added)-v.Added) > 0.5 {
		t.Errorf("the summary says %+v, and the referee %+v", s.Totals, v)
	}
	// The referee takes a speed error for a manoeuvre, and one over 2% for a fault.
	if s.Settings.SpeedError == 0 && (v.Unflyable > 0 || s.MovedFlights != v.Moved) {
		t.Errorf("the summary says %d flights moved, and the referee %+v", s.MovedFlights, v)
	}
	residuals, err := runfolder.Residuals.Read(dir)
	if err != nil || len(residuals) < s.ResidualPairs {
		t.Fatalf("%d residuals for %d pairs: %v", len(residuals), s.ResidualPairs, err)
	}
	for _, r := range residuals {
		if r.Cause == "" {
			t.Errorf("no cause for %+v", r)
		}
	}
}

func succeed(t *testing.T, program string, args ...string) []byte {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), program, args...)
	cmd.Stderr = t.Output()
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("%s: %v", cmd, err)
	}
	return out
}
