package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"atmsim/internal/safefile"
	"atmsim/internal/testenv"
	"atmsim/sim/batch/index"
	"atmsim/sim/runfolder"
	"atmsim/sim/study/results"
)

// reportOn runs atmsim report, and returns its status, its messages and the folder's page.
func reportOn(t *testing.T, dir string) (status int, messages, page string) {
	t.Helper()
	var out strings.Builder
	status = execute(t.Context(), []string{"report", dir}, &out, &out)
	return status, out.String(), pageIn(dir)
}

func pageIn(dir string) string {
	page, _ := os.ReadFile(filepath.Join(dir, runfolder.ReportFile)) // a missing page reads as empty
	return string(page)
}

// runToReportOn simulates two flights that meet, into dir.
func runToReportOn(t *testing.T, dir string, flags ...string) {
	t.Helper()
	day := filepath.Join(t.TempDir(), "day.csv")
	err := os.WriteFile(day, []byte(`flight_id,time,lat,lon,altitude_ft
1,2026-07-17T09:00:00Z,44,2,35000
1,2026-07-17T09:30:00Z,48,2,35000
2,2026-07-17T09:00:00Z,48,2,35000
2,2026-07-17T09:30:00Z,44,2,35000
`), 0o666)
	testenv.Check(t, err)
	var out strings.Builder
	if status := execute(t.Context(), append([]string{"run", day, "--out", dir}, flags...), &out, &out); status != 0 {
		t.Fatalf("atmsim run: status %d: %s", status, &out)
	}
}

func TestReportRebuildsTheRunsOwnPage(t *testing.T) {
	dir := t.TempDir()
	runToReportOn(t, dir)
	want := pageIn(dir)
	testenv.Check(t, os.Remove(filepath.Join(dir, runfolder.ReportFile)))
	if status, messages, got := reportOn(t, dir); status != 0 || got != want || !strings.Contains(messages, runfolder.ReportFile) {
		t.Errorf("status %d, %q; the page has %d bytes, and the run's had %d", status, messages, len(got), len(want))
	}
}

func TestReportKeepsAPageThatItCannotBuildAgain(t *testing.T) {
	dir := t.TempDir()
	runToReportOn(t, dir, "--no-trajectories")
	want := pageIn(dir)
	status, messages, got := reportOn(t, dir)
	if status != statusFailed || !strings.Contains(messages, "trajectories") || got != want || want == "" {
		t.Errorf("status %d, %q; the page has %d bytes, and had %d", status, messages, len(got), len(want))
	}
}

func TestReportIndexesTheShardsOfABatch(t *testing.T) {
	dir := t.TempDir()
	monday := filepath.Join(dir, "monday")
	runToReportOn(t, monday)
	testenv.Check(t, (index.Record{Input: "monday.csv", Status: index.Done}).Write(monday))
	if status, messages, page := reportOn(t, dir); status != 0 || !strings.Contains(page, "1 of 1 day done") {
		t.Errorf("status %d, %q; want a page of one day", status, messages)
	}
	if x, err := index.Read(dir); err != nil || len(x.Days) != 1 {
		t.Errorf("the index is %+v, %v", x, err)
	}
}

func TestReportKnowsAStudy(t *testing.T) {
	dir := t.TempDir()
	study := results.Summary{FormatVersion: results.FormatVersion, Title: "Twice the traffic", Cases: []results.Case{{}}}
	testenv.Check(t, safefile.Write(filepath.Join(dir, results.SummaryFile), study.WriteJSON))
	if status, messages, page := reportOn(t, dir); status != 0 || !strings.Contains(page, study.Title) {
		t.Errorf("status %d, %q; want the study's page", status, messages)
	}
}

func TestReportRefusesOtherFolders(t *testing.T) {
	empty, busy := t.TempDir(), t.TempDir()
	runToReportOn(t, busy, "--no-report")
	unlock, err := safefile.Lock(busy)
	testenv.Check(t, err)
	defer unlock()
	for dir, want := range map[string]string{
		empty:                        "holds no finished run, study or batch",
		filepath.Join(empty, "typo"): "typo",
		filepath.Join(busy, runfolder.SummaryFile): "is a file",
		busy: safefile.ErrBusy.Error(),
	} {
		if status, messages, page := reportOn(t, dir); status != statusFailed || !strings.Contains(messages, want) || page != "" {
			t.Errorf("%s: status %d, %q; want a failure that says %q, and no page", dir, status, messages, want)
		}
	}
	if entries, err := os.ReadDir(empty); err != nil || len(entries) > 0 {
		t.Errorf("the empty folder now holds %v (%v)", entries, err)
	}
}
