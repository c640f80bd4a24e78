package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"atmsim/internal/testenv"
	"atmsim/sim/runfolder"
)

// runToCompare simulates a flight north along 2°E, and one south by way of a
// longitude, on a day of July. It returns the run's folder.
func runToCompare(t *testing.T, date int, via float64, flags ...string) string {
	t.Helper()
	dir := t.TempDir()
	day := filepath.Join(dir, "day.csv")
	err := os.WriteFile(day, fmt.Appendf(nil, `flight_id,time,lat,lon,altitude_ft,callsign
1,2026-07-%[1]dT09:00:00Z,44,2.1,35000,NORTH
1,2026-07-%[1]dT09:30:00Z,48,2.1,35000,NORTH
2,2026-07-%[1]dT09:00:00Z,48,2.1,35000,=SOUTH
2,2026-07-%[1]dT09:15:00Z,46,%[2]v,35000,=SOUTH
2,2026-07-%[1]dT09:30:00Z,44,2.1,35000,=SOUTH
`, date, via), 0o666)
	testenv.Check(t, err)
	command(t, 0, append([]string{"run", day, "--no-report", "--out", filepath.Join(dir, "run")}, flags...)...)
	return filepath.Join(dir, "run")
}

// expectComparison looks for phrases in the terminal, and for rows in the files.
func expectComparison(t *testing.T, a, b string, phrases []string, rows map[string]string) {
	t.Helper()
	dir := t.TempDir()
	out, _ := command(t, 0, "compare", a, b, "--out", dir)
	for _, phrase := range append(phrases, "Two runs are one sample") {
		if !strings.Contains(strings.Join(strings.Fields(out), " "), phrase) {
			t.Errorf("the terminal lacks %q:\n%s", phrase, out)
		}
	}
	for name, want := range rows {
		content, err := os.ReadFile(filepath.Join(dir, name))
		_, body, _ := strings.Cut(string(content), "\n")
		if err != nil || !strings.Contains(body, want) || want == "" && body != "" {
			t.Errorf("%s holds %q (%v): want %q", name, body, err, want)
		}
	}
}

func TestCompareTwoPlansOfOneDay(t *testing.T) {
	meeting, apart := runToCompare(t, 17, 2.1, "--no-resolve"), runToCompare(t, 17, 3.5, "--no-resolve")
	expectComparison(t, meeting, apart,
		[]string{"Traffic: day.csv → day.csv, with other content", "reroutes 1 flight", "Conflicts planned: −1, from 1 in A to 0 in B", "0 pairs appeared, and 1 went"},
		map[string]string{
			"figures.csv": "planned_pairs,1,0,-1\n", "conflict_changes.csv": "planned,went,1,2,",
			"flight_changes.csv": "2,'=SOUTH,true,0,26.", "sector_changes.csv": "N46E003,9,0,1,1,,,,\n",
		})
	expectComparison(t, apart, meeting, nil, map[string]string{"conflict_changes.csv": "left,appeared,1,2,", "flight_changes.csv": ",true,0,-26."})
}

func TestCompareRunsWithoutTrajectories(t *testing.T) {
	expectComparison(t, runToCompare(t, 17, 2.1, "--no-resolve", "--no-trajectories"), runToCompare(t, 17, 2.1),
		[]string{"Resolution switched off: yes → no", "kept no trajectories", "Conflicts left: −1"}, map[string]string{"flight_changes.csv": ",,1,"})
}

func TestCompareDifferentDaysByTotalsAndSectors(t *testing.T) {
	expectComparison(t, runToCompare(t, 17, 2.1), runToCompare(t, 18, 3.5), []string{"different traffic", "Conflicts planned: −1"},
		map[string]string{"conflict_changes.csv": "", "flight_changes.csv": "", "sector_changes.csv": "N47E002,9,2,2,0,,,,\n"})
}

func TestCompareARunOfTheFirstRelease(t *testing.T) {
	const stored = "testdata/format-1/run"
	expectComparison(t, stored, stored, []string{"the same inputs and settings"}, map[string]string{"differences.csv": "", "flight_changes.csv": ""})
	today := t.TempDir()
	command(t, 0, "run", "testdata/format-1/day.csv", "--no-report", "--margin", "1", "--out", today)
	expectComparison(t, stored, today, []string{"Margin in distance: 0 NM → 1 NM", "fuel is not compared"}, map[string]string{"figures.csv": "\nfuel_kg,,", "conflict_changes.csv": ""})
}

func TestCompareLosesNoFileAndHidesNoDamage(t *testing.T) {
	run, other, out := runToCompare(t, 17, 2.1), t.TempDir(), t.TempDir()
	command(t, 0, "compare", run, run, "--out", out)
	command(t, 0, "compare", run, run, "--out", out) // it replaces its own
	mine := filepath.Join(other, "figures.csv")
	cut := runToCompare(t, 17, 2.1)
	conflicts, err := os.ReadFile(filepath.Join(cut, runfolder.Conflicts.Name))
	header, _, _ := strings.Cut(string(conflicts), "\n")
	testenv.Check(t, errors.Join(err, os.WriteFile(mine, []byte("mine"), 0o666), os.WriteFile(filepath.Join(cut, runfolder.Conflicts.Name), []byte(header), 0o666)))
	for want, args := range map[string][]string{
		"holds a run":               {"compare", run, run, "--out", run},
		"is not a comparison's":     {"compare", run, run, "--out", other},
		"holds no finished run":     {"compare", run, other, "--out", out},
		"was changed after the run": {"compare", run, cut, "--out", out},
		"holds a comparison":        {"report", out},
	} {
		if _, messages := command(t, statusFailed, args...); !strings.Contains(messages, want) {
			t.Errorf("%v says %q: want %q", args, messages, want)
		}
	}
	if kept, _ := os.ReadFile(mine); string(kept) != "mine" {
		t.Errorf("the user's file now holds %q", kept)
	}
	command(t, statusUsage, "compare", run)
}
