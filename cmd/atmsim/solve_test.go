package main

import (
	"encoding/json"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"atmsim/internal/testenv"
)

// command runs a command line that must end with the wanted status.
func command(t *testing.T, want int, args ...string) (stdout, stderr string) {
	t.Helper()
	var out, messages strings.Builder
	if status := execute(t.Context(), args, &out, &messages); status != want {
		t.Fatalf("%v: status %d, want %d\n%s", args, status, want, &messages)
	}
	return out.String(), messages.String()
}

func TestSolveByTheReferee(t *testing.T) {
	referee := testenv.Referee(t)
	for _, c := range []struct {
		solver, set    string
		feasible, near int
		evaluations    float64
	}{
		{"auto", "operational", 100, 97, 200},
		{"auto", "roundabout", 5, 5, 1000},
		{"ga", "operational", 98, 0, 10100},
		{"interior", "operational", 95, 0, 1135},
		{"bobyqa", "operational", 100, 0, 400},
	} {
		problems := testenv.Shared(t, "problems/"+c.set+".jsonl")
		solutions, _ := command(t, 0, "solve", problems, "--solver", c.solver)
		out, err := exec.CommandContext(t.Context(), referee, "-clusters", problems, testenv.File(t, "lines.jsonl", solutions)).Output()
		var verdict struct {
			Feasible    int
			FalseClaims int     `json:"false_claims"`
			Near        int     `json:"within_1pct_of_best"`
			Evaluations float64 `json:"mean_evaluations"`
		}
		if err != nil || json.Unmarshal(out, &verdict) != nil {
			t.Fatalf("referee: %v: %s", err, out)
		}
		if verdict.FalseClaims > 0 || verdict.Feasible < c.feasible || verdict.Near < c.near || verdict.Evaluations > c.evaluations {
			t.Errorf("want %+v, got %s", c, out)
		}
	}
}

func TestSolveGivesTheSameBytesOnAnyWorkers(t *testing.T) {
	problems, _ := command(t, 0, "generate", "operational", "--count", "6")
	path := testenv.File(t, "lines.jsonl", problems)
	one, _ := command(t, 0, "solve", path, "--solver", "bobyqa", "--workers", "1")
	four, messages := command(t, 0, "solve", path, "--solver", "bobyqa", "--workers", "4")
	if one != four || messages != "6 of 6 feasible\n" {
		t.Errorf("got\n%s\nthen\n%s%s", one, four, messages)
	}
}

func TestSolveGoesOnPastABadLine(t *testing.T) {
	problems, _ := command(t, 0, "generate", "roundabout", "--aircraft", "2,4")
	path, dir := testenv.File(t, "lines.jsonl", "{\n"+problems), filepath.Join(t.TempDir(), "pictures")
	solutions, messages := command(t, statusFailed, "solve", path, "--svg", dir)
	if strings.Count(solutions, `"feasible":true`) != 2 || !strings.Contains(messages, path+":1: broken JSON") {
		t.Errorf("got\n%s%s", solutions, messages)
	}
	pictures, _ := filepath.Glob(filepath.Join(dir, "*"))
	if want := []string{filepath.Join(dir, "002-roundabout-2.svg"), filepath.Join(dir, "003-roundabout-4.svg")}; !slices.Equal(pictures, want) {
		t.Errorf("drew %v", pictures)
	}
}

func TestSolveAndGenerateRefuse(t *testing.T) {
	empty := testenv.File(t, "lines.jsonl", "\n")
	for want, c := range map[string]struct {
		status int
		args   []string
	}{
		"holds no problem": {statusFailed, []string{"solve", empty}},
		"missing.jsonl":    {statusFailed, []string{"solve", "missing.jsonl"}},
		"unknown solver":   {statusUsage, []string{"solve", empty, "--solver", "simplex"}},
		"want 2 to 8":      {statusUsage, []string{"generate", "operational", "--aircraft", "9"}},
		"1 or more":        {statusUsage, []string{"generate", "crowded", "--count", "0"}},
	} {
		if out, messages := command(t, c.status, c.args...); out != "" || !strings.Contains(messages, want) {
			t.Errorf("%v: got %q and %q, want %q", c.args, out, messages, want)
		}
	}
}
