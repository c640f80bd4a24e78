package study

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
	"testing"

	"atmsim/internal/safefile"
	"atmsim/internal/testenv"
	"atmsim/sim"
	"atmsim/sim/capacity"
	"atmsim/sim/costs"
	"atmsim/sim/job"
	"atmsim/sim/runfolder"
	"atmsim/sim/sectors"
	"atmsim/sim/study/conclusion"
	"atmsim/sim/study/results"
	"atmsim/traffic/unit"
)

// formula is a Runner whose figures follow from the spec, so that the right
// answers are known. Sector B's workload is growth × separation × (9 + seed).
type formula struct {
	mu    sync.Mutex
	specs []job.Spec
	// before, if set, may fail the n-th job.
	before func(n int) error
	// adjust, if set, changes a run before it is stored.
	adjust func(job.Spec, *invented)
}

// invented is a run of a formula.
type invented struct {
	runfolder.Summary
	loads []sectors.Load
	plan  capacity.Result
	// day is the number that the traffic file holds, if any.
	day int
}

func (f *formula) Run(ctx context.Context, spec job.Spec, dir string) error {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.before != nil {
		if err := errors.Join(f.before(len(f.specs)+1), ctx.Err()); err != nil {
			return err
		}
	}
	f.specs = append(f.specs, spec)
	growth, separation, seed := spec.WhatIf.Growth, float64(spec.Settings.Separation), float64(spec.Settings.Seed)
	fingerprint, err := spec.Fingerprint()
	r := invented{Summary: runfolder.Summary{FormatVersion: 1, Fingerprint: fingerprint, Job: json.RawMessage("{}"), Totals: sim.Totals{
		Flights: int(1000 * growth), PlannedPairs: int(100*seed + 10*separation), Added: 10, Distance: 2000,
		Clusters: 4, ClusterSizes: map[int]int{2: 3, 6: 1},
	}}}
	r.Fleet = &costs.Fleet{}
	r.Warnings = []string{"old file", fmt.Sprintf("%v copies are crowded (such as %c)", 10*seed, 'a'+rune(seed))}
	r.loads = []sectors.Load{{Sector: "A", Workload: 5}, {Sector: "B", Hour: 7200, Workload: unit.Percent(growth * separation * (9 + seed))}}
	if len(spec.Traffic) > 0 {
		text, _ := os.ReadFile(spec.Traffic[0].Path)
		r.day, _ = strconv.Atoi(string(text))
	}
	if f.adjust != nil {
		f.adjust(spec, &r)
	}
	files := map[string]func(io.Writer) error{
		runfolder.SteppedLoad.Name:  func(w io.Writer) error { return runfolder.SteppedLoad.Write(w, r.plan.Loads) },
		runfolder.SectorDelays.Name: func(w io.Writer) error { return runfolder.SectorDelays.Write(w, capacity.DelayByHour(r.plan.Delays)) },
	}
	files[runfolder.SectorsFile] = func(w io.Writer) error { return sectors.WriteCSV(w, r.loads) }
	files[runfolder.SummaryFile] = r.WriteJSON
	err = errors.Join(err, os.MkdirAll(dir, 0o777))
	for name, write := range files {
		err = errors.Join(err, safefile.Create(filepath.Join(dir, name), false, write))
	}
	return err
}

func carryOut(ctx context.Context, s *Study, out string, opts Options) error {
	opts.Dir = out
	result, err := s.Run(ctx, opts)
	if err != nil {
		return err
	}
	return result.Write(out, nil)
}

// finish runs a study into dir/out, and returns its summary and how many jobs it took.
func finish(t *testing.T, dir, text string) (results.Summary, int) {
	t.Helper()
	runner := &formula{}
	summary := finishWith(t, runner, dir, text)
	return summary, len(runner.specs)
}

func finishWith(t *testing.T, runner *formula, dir, text string) results.Summary {
	t.Helper()
	out, s := filepath.Join(dir, "out"), load(t, dir, text)
	var last Progress
	testenv.Check(t, carryOut(t.Context(), s, out, Options{Runner: runner, Progress: func(p Progress) { last = p }}))
	_, most := s.Size()
	if last.Done-last.Reused != len(runner.specs) || last.Done > last.Total || last.Done > most {
		t.Errorf("progress %+v after %d jobs, of at most %d", last, len(runner.specs), most)
	}
	summary, err := results.Read(out)
	testenv.Check(t, err)
	return summary
}

func readOut(t *testing.T, dir, name string) string {
	t.Helper()
	data := testenv.Read(t, dir, "out", name)
	return string(data)
}

// said returns what the terminal says of a study, on one line.
func said(t *testing.T, s results.Summary) string {
	t.Helper()
	return strings.Join(strings.Fields(conclusion.Text(s)), " ")
}

func expect(t *testing.T, text string, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if !strings.Contains(text, phrase) {
			t.Errorf("want %q in:\n%s", phrase, text)
		}
	}
}

func near(a, b float64) bool { return math.Abs(a-b) < 0.01 }
