package main

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"atmsim/internal/testenv"
	"atmsim/sim/batch/index"
	"atmsim/sim/job"
	"atmsim/sim/runfolder"
	"atmsim/sim/study/results"
)

// Each folder of testdata holds what a released format stored, and is never edited.
func TestStoredFormatsStillOpen(t *testing.T) {
	dir := t.TempDir()
	testenv.Check(t, os.CopyFS(dir, os.DirFS("testdata/format-1")))
	for folder, want := range map[string]string{"run": "2 pairs", "study": "Stored", "batch": "2026-07-17"} {
		if status, messages, page := reportOn(t, filepath.Join(dir, folder)); status != 0 || !strings.Contains(page, want) {
			t.Errorf("%s: status %d, %q, and a page of %d bytes that should hold %q", folder, status, messages, len(page), want)
		}
	}
	if out, _ := command(t, 0, "study", filepath.Join(dir, "study.yaml"), "--check"); !strings.Contains(out, "4 runs") {
		t.Errorf("the study file gives %q", out)
	}
}

// release copies what a release stored with every option in use, and moves there.
func release(t *testing.T, folder string) {
	t.Helper()
	dir := t.TempDir()
	testenv.Check(t, os.CopyFS(dir, os.DirFS("testdata/"+folder)))
	t.Chdir(dir)
}

// checkNothingLost fails for each value of the JSON in stored that read, written as JSON, lacks or has changed.
func checkNothingLost[T any](t *testing.T, name string, stored []byte, read T) {
	t.Helper()
	var before, after any
	again, err := json.Marshal(read)
	testenv.Check(t, errors.Join(err, json.Unmarshal(stored, &before), json.Unmarshal(again, &after)))
	var walk func(path string, before, after any)
	walk = func(path string, before, after any) {
		switch before := before.(type) {
		case map[string]any:
			after, _ := after.(map[string]any)
			for key := range before {
				walk(path+"."+key, before[key], after[key])
			}
		case []any:
			after, _ := after.([]any)
			if len(after) != len(before) {
				t.Errorf("%s had %d items, and now has %d", path, len(before), len(after))
				return
			}
			for i := range before {
				walk(fmt.Sprintf("%s[%d]", path, i), before[i], after[i])
			}
		default:
			if before != after {
				t.Errorf("%s was %v, and is now %v", path, before, after)
			}
		}
	}
	walk(name, before, after)
}

func TestAReleasedRunOpensWhole(t *testing.T) {
	release(t, "format-1-full")
	for _, dir := range []string{"run", "batch/day", "study/runs/75e78e3f4735445d"} {
		summary, err := runfolder.ReadSummary(dir)
		testenv.Check(t, err)
		checkNothingLost(t, dir, testenv.Read(t, dir+"/summary.json"), summary)
	}
	stored := testenv.Read(t, "run/summary.json")
	command(t, 0, "report", "run")
	for _, want := range []string{"4 pairs", "2 flights go round the closed airspace", "exact repeats"} {
		if !strings.Contains(pageIn("run"), want) {
			t.Errorf("the page lacks %q", want)
		}
	}
	command(t, 0, "run", "day.csv", "--no-report", "--out", "today")
	if out, _ := command(t, 0, "compare", "run", "today", "--out", "change"); !strings.Contains(out, "growth") {
		t.Errorf("the comparison with a new run does not name the growth:\n%s", out)
	}
	if !bytes.Equal(testenv.Read(t, "run/summary.json"), stored) {
		t.Error("opening the run has changed its summary")
	}
}

func TestAReleasedStudyOpensWholeAndRunsAgain(t *testing.T) {
	release(t, "format-1-full")
	summary, err := results.Read("study")
	testenv.Check(t, err)
	checkNothingLost(t, "study", testenv.Read(t, "study/study.json"), summary)
	if command(t, 0, "report", "study"); !strings.Contains(pageIn("study"), "Stored") {
		t.Error("the page lacks the study's title")
	}
	before := storedRows(t, "study/runs.csv")
	command(t, 0, "study", "study.yaml", "--out", "study", "--no-report")
	after := storedRows(t, "study/runs.csv")
	if len(after) != len(before) {
		t.Fatalf("the study had %d runs, and now has %d", len(before), len(after))
	}
	for i := range before {
		// The study's own fuel factor still holds.
		for _, column := range []string{"growth", "separation", "flights", "planned_pairs", "peak_entries", "added_fuel_kg"} {
			if before[i][column] != after[i][column] {
				t.Errorf("run %d had %s %q, and now has %q", i, column, before[i][column], after[i][column])
			}
		}
	}
}

func TestAReleasedBatchOpensWholeAndGoesOn(t *testing.T) {
	release(t, "format-1-full")
	x, err := index.Read("batch")
	testenv.Check(t, err)
	checkNothingLost(t, "batch", testenv.Read(t, "batch/index.json"), x)
	before := storedRows(t, "batch/index.csv")
	checkDays := func(when string) {
		t.Helper()
		after := storedRows(t, "batch/index.csv")
		for _, day := range before {
			i := slices.IndexFunc(after, func(row map[string]string) bool { return row["day"] == day["day"] })
			for column, want := range day {
				if i < 0 || after[i][column] != want {
					t.Fatalf("%s, day %s should have %s %q:\n%v", when, day["day"], column, want, after)
				}
			}
		}
	}
	command(t, 0, "report", "batch")
	checkDays("with the index rebuilt")

	testenv.Write(t, "next.csv", bytes.ReplaceAll(testenv.Read(t, "day.csv"), []byte("07-17"), []byte("07-18")))
	command(t, 0, "batch", "next.csv", "--out", "batch", "--settle", "0s", "--no-report")
	checkDays("after another night")
	if days := storedRows(t, "batch/index.csv"); len(days) != len(before)+1 {
		t.Errorf("the index has %d days, want %d", len(days), len(before)+1)
	}
}

func TestWhatTheSecondReleaseStoredOpensWhole(t *testing.T) {
	release(t, "release-0.2.0")
	runs, _ := filepath.Glob("study/runs/*")
	for _, dir := range append(runs, "run", "batch/day") {
		summary, err := runfolder.ReadSummary(dir)
		testenv.Check(t, err)
		checkNothingLost(t, dir, testenv.Read(t, dir+"/summary.json"), summary)
		spec, err := job.SpecOf(summary)
		testenv.Check(t, err)
		checkNothingLost(t, dir+" job", summary.Job, spec)
	}
	study, errStudy := results.Read("study")
	batch, errBatch := index.Read("batch")
	testenv.Check(t, errors.Join(errStudy, errBatch))
	checkNothingLost(t, "study", testenv.Read(t, "study/study.json"), study)
	checkNothingLost(t, "batch", testenv.Read(t, "batch/index.json"), batch)

	// Each command makes its tables anew, in the folder that holds the old ones.
	keeps := func(args string, tables ...string) {
		t.Helper()
		var before [][]map[string]string
		for _, table := range tables {
			before = append(before, storedRows(t, table))
		}
		command(t, 0, strings.Fields(args)...)
		for i, table := range tables {
			after := storedRows(t, table)
			for _, row := range before[i] {
				delete(row, "version")
				if !slices.ContainsFunc(after, func(now map[string]string) bool { return holds(now, row) }) {
					t.Errorf("after %q, %s lacks %v", args, table, row)
				}
			}
		}
	}
	keeps("report batch", "batch/index.csv")
	keeps("compare batch/day run --out comparison", "comparison/conflict_changes.csv", "comparison/flight_changes.csv", "comparison/sector_changes.csv")
	for dir, want := range map[string]string{"run": "ATFM delay", "study": "priced", "batch": "2026-07-17"} {
		if command(t, 0, "report", dir); !strings.Contains(pageIn(dir), want) {
			t.Errorf("the page of the %s lacks %q", dir, want)
		}
	}
	command(t, 0, "study", "study.yaml", "--out", "study", "--no-report")
	if rows := storedRows(t, "study/runs.csv"); len(rows) != len(runs) {
		t.Errorf("the study had %d runs, and now has %d", len(runs), len(rows))
	}
}

// holds reports whether row has all the cells of part.
func holds(row, part map[string]string) bool {
	for column, want := range part {
		if row[column] != want {
			return false
		}
	}
	return true
}

// storedRows reads a CSV file, each row by the names of its columns.
func storedRows(t *testing.T, path string) []map[string]string {
	t.Helper()
	table, err := csv.NewReader(bytes.NewReader(testenv.Read(t, path))).ReadAll()
	if err != nil || len(table) < 2 {
		t.Fatalf("%s has %d lines (%v)", path, len(table), err)
	}
	var rows []map[string]string
	for _, fields := range table[1:] {
		row := map[string]string{}
		for i, column := range table[0] {
			row[column] = fields[i]
		}
		rows = append(rows, row)
	}
	return rows
}
