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

	"atmsim/sim/batch/index"
	"atmsim/sim/runfolder"
	"atmsim/sim/study/results"
)

// Each folder of testdata holds what a released format stored, and is never edited.
func TestStoredFormatsStillOpen(t *testing.T) {
	dir := t.TempDir()
	if err := os.CopyFS(dir, os.DirFS("testdata/format-1")); err != nil {
		t.Fatal(err)
	}
	for folder, want := range map[string]string{"run": "2 pairs", "study": "Stored", "batch": "2026-07-17"} {
		if status, messages, page := reportOn(t, filepath.Join(dir, folder)); status != 0 || !strings.Contains(page, want) {
			t.Errorf("%s: status %d, %q, and a page of %d bytes that should hold %q", folder, status, messages, len(page), want)
		}
	}
	if out, _ := command(t, 0, "study", filepath.Join(dir, "study.yaml"), "--check"); !strings.Contains(out, "4 runs") {
		t.Errorf("the study file gives %q", out)
	}
}

// fullRelease copies what release 0.1.0 stored with every option in use, and moves there.
func fullRelease(t *testing.T) {
	t.Helper()
	dir := t.TempDir()
	if err := os.CopyFS(dir, os.DirFS("testdata/format-1-full")); err != nil {
		t.Fatal(err)
	}
	t.Chdir(dir)
}

func storedBytes(t *testing.T, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

// checkNothingLost fails for each value of the JSON in stored that read, written as JSON, lacks or has changed.
func checkNothingLost[T any](t *testing.T, name string, stored []byte, read T) {
	t.Helper()
	var before, after any
	again, err := json.Marshal(read)
	if err := errors.Join(err, json.Unmarshal(stored, &before), json.Unmarshal(again, &after)); err != nil {
		t.Fatal(err)
	}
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
	fullRelease(t)
	for _, dir := range []string{"run", "batch/day", "study/runs/75e78e3f4735445d"} {
		summary, err := runfolder.ReadSummary(dir)
		if err != nil {
			t.Fatal(err)
		}
		checkNothingLost(t, dir, storedBytes(t, dir+"/summary.json"), summary)
	}
	stored := storedBytes(t, "run/summary.json")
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
	if !bytes.Equal(storedBytes(t, "run/summary.json"), stored) {
		t.Error("opening the run has changed its summary")
	}
}

func TestAReleasedStudyOpensWholeAndRunsAgain(t *testing.T) {
	fullRelease(t)
	summary, err := results.Read("study")
	if err != nil {
		t.Fatal(err)
	}
	checkNothingLost(t, "study", storedBytes(t, "study/study.json"), summary)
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
	fullRelease(t)
	x, err := index.Read("batch")
	if err != nil {
		t.Fatal(err)
	}
	checkNothingLost(t, "batch", storedBytes(t, "batch/index.json"), x)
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

	if err := os.WriteFile("next.csv", bytes.ReplaceAll(storedBytes(t, "day.csv"), []byte("07-17"), []byte("07-18")), 0o666); err != nil {
		t.Fatal(err)
	}
	command(t, 0, "batch", "next.csv", "--out", "batch", "--settle", "0s", "--no-report")
	checkDays("after another night")
	if days := storedRows(t, "batch/index.csv"); len(days) != len(before)+1 {
		t.Errorf("the index has %d days, want %d", len(days), len(before)+1)
	}
}

// storedRows reads a CSV file, each row by the names of its columns.
func storedRows(t *testing.T, path string) []map[string]string {
	t.Helper()
	table, err := csv.NewReader(bytes.NewReader(storedBytes(t, path))).ReadAll()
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
