package study

import (
	"context"
	"encoding/csv"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"atmsim/internal/safefile"
	"atmsim/internal/testenv"
	"atmsim/internal/textfile"
	"atmsim/sim/job"
	"atmsim/sim/study/results"
)

func TestMeansIntervalsAndPairedDifferences(t *testing.T) {
	dir := t.TempDir()
	s, _ := finish(t, dir, "variants: {=tight: {separation: 3}}\nfuel: {kg-per-nm: 4}")
	// 150, 250 … 550 have a standard error of 70.711, and t(0.975, 4) is 2.7764.
	if f := s.Cases[0].Figures["planned_pairs"]; f.Mean != 350 || !near(f.Interval.Low, 153.68) || !near(f.Interval.High, 546.32) || f.Difference != nil {
		t.Errorf("baseline %+v %+v", f, f.Interval)
	}
	// The seeds' spread cancels in a paired difference, and like values give no interval.
	if d := s.Cases[1].Figures["planned_pairs"].Difference; d.Mean != -20 || d.Interval != nil {
		t.Errorf("difference %+v %+v", d, d.Interval)
	}
	for key, want := range map[string]float64{
		"fuel_t": 8, "co2_t": 25.2, "added_fuel_kg": 40, "added_co2_kg": 126, "mean_cluster_size": 3, "largest_cluster": 6, "peak_workload_percent": 60,
	} {
		if got := s.Cases[0].Figures[key].Mean; !near(got, want) {
			t.Errorf("%s is %v, want %v", key, got, want)
		}
	}
	if _, has := s.Cases[0].Figures["overloaded_sector_hours"]; has {
		t.Error("overload is reported though no capacity is declared")
	}
	if means, want := readOut(t, dir, results.MeansFile), "\n'=tight,1,planned_pairs,,5,330,133.675684,526.324316,-20,,,5,false\n"; !strings.Contains(means, want) {
		t.Errorf("summary.csv lacks %q:\n%s", want, means)
	}
	expect(t, said(t, s), "With “=tight”, conflicts planned fall from 350 to 330: −20 (the same in every run).")
}

func TestWarningsOfOneKindAreToldOnce(t *testing.T) {
	s, _ := finish(t, t.TempDir(), "seeds: 3")
	want := []string{"old file [in 3 runs]", "10 copies are crowded (such as b) [in baseline, growth 1, seed 1; 3 runs warn alike]"}
	if !slices.Equal(s.Warnings, want) {
		t.Errorf("got %q", s.Warnings)
	}
	s = finishWith(t, &formula{adjust: func(_ job.Spec, r *invented) { r.Warnings[1] = `day.csv:7: flight "1" is slow` }}, t.TempDir(), "seeds: 2")
	if len(s.Warnings) != 2 || !slices.Equal(s.SlightWarnings, s.Warnings[1:]) {
		t.Errorf("of %q, %q are slight: want the one about a flight in a thousand", s.Warnings, s.SlightWarnings)
	}
}

func TestOneSeedClaimsNoInterval(t *testing.T) {
	s, _ := finish(t, t.TempDir(), "seeds: [7]\nvariants: {tight: {separation: 3}}")
	if f := s.Cases[1].Figures["planned_pairs"]; f.Mean != 730 || f.Interval != nil || f.Difference.Interval != nil {
		t.Errorf("%+v", f)
	}
}

func TestEachRunIsDoneAndListedOnce(t *testing.T) {
	dir := t.TempDir()
	const text = "seeds: 2\nsweep: {growth: [1, 2, 3]}"
	if _, runs := finish(t, dir, text); runs != 6 {
		t.Errorf("%d jobs, want 6", runs)
	}
	first := readOut(t, dir, results.RunsFile)
	if rows, err := csv.NewReader(strings.NewReader(first)).ReadAll(); err != nil || len(rows) != 7 || strings.Join(rows[6][:5], " ") != "baseline 3 2 case 3000" {
		t.Errorf("%v:\n%s", err, first)
	}
	if _, runs := finish(t, dir, "seeds: 2\nsweep: {growth: [1, 4]}\nfuel: {kg-per-nm: 1}"); runs != 2 {
		t.Errorf("the changed study took %d jobs, want 2", runs)
	}
	if _, runs := finish(t, dir, text); runs != 0 || readOut(t, dir, results.RunsFile) != first {
		t.Errorf("going back took %d jobs, or changed the table", runs)
	}
	damaged, _ := filepath.Glob(filepath.Join(dir, "out", filepath.FromSlash(strings.TrimSpace(first[strings.LastIndex(first, ",")+1:])), "sectors.csv"))
	writeFile(t, "", damaged[0], "cut sh")
	if _, runs := finish(t, dir, text); runs != 1 {
		t.Errorf("mending a damaged run took %d jobs", runs)
	}
}

func TestChangedInputIsRunAgain(t *testing.T) {
	dir := t.TempDir()
	for i, content := range []string{"monday", "tuesday"} {
		writeFile(t, dir, "day.csv", content)
		if s, runs := finish(t, dir, "seeds: 2\nbaseline: {traffic: day.csv, speed-error: 1}"); runs != 2 || s.Synthetic || len(s.Inputs) != 1 {
			t.Errorf("day %d: %d jobs, inputs %v", i, runs, s.Inputs)
		}
	}
}

func TestStoppedStudyKeepsAllAndResumes(t *testing.T) {
	for _, failure := range []error{context.Canceled, errors.New("disk full")} {
		dir := t.TempDir()
		finish(t, dir, "seeds: [99]")
		earlier := readOut(t, dir, results.SummaryFile)

		const text = "sweep: {growth: [1, 2]}"
		ctx, interrupt := context.WithCancel(t.Context())
		runner := &formula{before: func(n int) error {
			if n <= 4 {
				return nil
			}
			if errors.Is(failure, context.Canceled) {
				interrupt()
			}
			return failure
		}}
		err := carryOut(ctx, load(t, dir, text), filepath.Join(dir, "out"), Options{Runner: runner})
		interrupt()
		if !errors.Is(err, failure) || readOut(t, dir, results.SummaryFile) != earlier {
			t.Errorf("error %v, want %v and the earlier summary", err, failure)
		}
		if _, runs := finish(t, dir, text); runs != 6 {
			t.Errorf("resuming took %d jobs, want 6", runs)
		}
	}
}

func TestInputEditedMeanwhileGivesNoFigures(t *testing.T) {
	dir := t.TempDir()
	writeFile(t, dir, "day.csv", "1")
	const text = "seeds: 3\nbaseline: {traffic: day.csv, speed-error: 1}"
	runner := &formula{before: func(int) error { return os.WriteFile(filepath.Join(dir, "day.csv"), []byte("2"), 0o666) }}
	s := finishWith(t, runner, dir, text)
	for _, spec := range runner.specs {
		// The SHA-256 of "1". A real job refuses to run on other bytes.
		if digest := spec.Traffic[0].SHA256; !strings.HasPrefix(digest, "6b86b273") || digest != s.Inputs[0].SHA256 {
			t.Errorf("a job has the digest %s", digest)
		}
	}
	err := carryOut(t.Context(), load(t, dir, text), filepath.Join(dir, "out"), Options{Runner: &formula{before: func(int) error { return textfile.ErrChanged }}})
	if !errors.Is(err, textfile.ErrChanged) || !strings.Contains(err.Error(), "starts afresh") {
		t.Error(err)
	}
}

func TestAFailedPageLeavesTheEarlierResultsWhole(t *testing.T) {
	dir := t.TempDir()
	write := func(text string, failure error) error {
		result, err := load(t, dir, text).Run(t.Context(), Options{Runner: &formula{}})
		testenv.Check(t, err)
		return result.Write(filepath.Join(dir, "out"), func(w io.Writer, s results.Summary) error {
			_, err := io.WriteString(w, s.Title)
			return errors.Join(err, failure)
		})
	}
	content := func() string {
		return readOut(t, dir, results.RunsFile) + readOut(t, dir, results.SummaryFile) + readOut(t, dir, results.ReportFile)
	}
	testenv.Check(t, write("title: first", nil))
	if earlier := content(); write("title: second\nseeds: 2", errors.New("disk full")) == nil || content() != earlier {
		t.Errorf("after a failure, the folder holds %s", content())
	}
}

func TestFolderOfAnotherIsRefused(t *testing.T) {
	dir := t.TempDir()
	unlock, err := claim(dir)
	testenv.Check(t, err)
	defer unlock()
	if _, err := claim(dir); !errors.Is(err, safefile.ErrBusy) {
		t.Errorf("a second study: %v", err)
	}
	for name, want := range map[string]string{"summary.csv": "not a study's", "summary.json": "not a study's", "study.json": "upgrade atmsim"} {
		path := writeFile(t, t.TempDir(), name, `{"format_version": 99}`)
		if _, err := claim(filepath.Dir(path)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestCapacityBracketsTheKnownAnswer(t *testing.T) {
	s, _ := finish(t, t.TempDir(), "seeds: 3\nvariants: {tight: {separation: 3}}\ncapacity: {metric: peak_workload_percent, limit: 91, precision: 0.01}")
	for i, separation := range []float64{5, 3} {
		c, mean := s.Search.Capacities[i], 0.0
		for _, seed := range c.Seeds {
			want := 91 / (separation * (9 + float64(seed.Seed)))
			if *seed.Holds > want || *seed.Fails < want || *seed.Fails-*seed.Holds > 0.0101 {
				t.Errorf("%s, seed %d: bracket %v to %v, want %v", c.Variant, seed.Seed, *seed.Holds, *seed.Fails, want)
			}
			mean += want / 3
		}
		if c.Outcome != results.Found || !near(c.Growth.Mean, mean) || c.Growth.Interval.Low > mean-0.1 {
			t.Errorf("%s: %+v, want %v", c.Variant, c.Growth, mean)
		}
		if want := "First to fail: sector B at 02:00–03:00, with 3 of 3 seeds"; !strings.Contains(c.Answer, want) {
			t.Errorf("answer %q", c.Answer)
		}
	}
	if base := s.Search.Capacities[0]; len(base.Curve) != 5 || base.Growth.Difference != nil {
		t.Errorf("the baseline climbed %d steps, want the 5 that quicker tasks need", len(base.Curve))
	}
	if d := s.Search.Capacities[1].Growth.Difference; !near(d.Mean, 1.109) {
		t.Errorf("gain %v", d.Mean)
	}
}

func TestCapacityOutsideTheRangeIsNoNumber(t *testing.T) {
	// At growth 1 the seeds give 50, 55 and 60; at growth 2, twice that.
	for limit, want := range map[string]results.Outcome{
		"49": results.FailsAtStart, "52": results.PartlyOutside, "60": results.Found, "115": results.PartlyOutside, "120": results.NeverFails,
	} {
		s, _ := finish(t, t.TempDir(), "seeds: 3\ncapacity: {metric: peak_workload_percent, from: 1, to: 2, limit: "+limit+"}")
		if c := s.Search.Capacities[0]; c.Outcome != want || (c.Growth != nil) != (want == results.Found) {
			t.Errorf("limit %s: %s, want %s", limit, c.Answer, want)
		}
	}
}

func TestSeedsThatAgreeStillShowThePrecision(t *testing.T) {
	s, _ := finish(t, t.TempDir(), "capacity: {metric: flights, limit: 1234}")
	if i := s.Search.Capacities[0].Growth.Interval; !near(i.Low, 1.2) || !near(i.High, 1.25) {
		t.Errorf("interval %+v", i)
	}
}
