package study

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"atmsim/internal/testenv"
	"atmsim/internal/testgrib"
	"atmsim/sim/job"
	"atmsim/sim/study/results"
	"atmsim/traffic/unit"
)

const tight = "\nvariants: {tight: {separation: 3}}"

// pairsByDay makes the gain of 3 NM 20 + 2 × day + seed conflicts.
func pairsByDay(spec job.Spec, r *invented) {
	r.PlannedPairs = 1000 * (1 + r.day)
	if spec.Settings.Separation == 3 {
		r.PlannedPairs -= 20 + 2*r.day + int(spec.Settings.Seed)
	}
}

func withDays(t *testing.T, n int) (dir string) {
	t.Helper()
	dir = filepath.Join(t.TempDir(), "a[1]") // which a pattern must not take for one
	testenv.Check(t, os.MkdirAll(filepath.Join(dir, "days", "folder"), 0o777))
	for day := 1; day <= n; day++ {
		writeFile(t, dir, fmt.Sprintf("days/2026-07-%02d.csv", day), fmt.Sprint(day))
	}
	writeFile(t, dir, "days/.hidden", "")
	return dir
}

func TestADayWithNothingRandomRunsOnceAndClaimsNothing(t *testing.T) {
	dir, runner := withDays(t, 1), &formula{adjust: pairsByDay}
	s := finishWith(t, runner, dir, "seeds: 3\nbaseline: {traffic: days/2026-07-01.csv}"+tight)
	if d := s.Cases[1].Figures["planned_pairs"].Difference; len(runner.specs) != 2 || d.Mean != -23 || d.Interval != nil {
		t.Errorf("%d runs, difference %+v", len(runner.specs), d)
	}
	text := said(t, s)
	expect(t, text, "conflicts planned fall from 2,000 to 1,977: −23 (one day, so no interval)", "The result is one day's", "“days”", "“scatter”")
	expect(t, readOut(t, dir, results.MeansFile), "\ntight,1,planned_pairs,,3,1977,,,-23,,,1,false\n")
	if strings.Contains(text, "*") {
		t.Errorf("a difference is starred: %s", text)
	}
}

func TestEachErrorMakesTheSeedsCount(t *testing.T) {
	for _, setting := range []string{"speed-error: 1", "wind-error: 5", "departure-error: 1m", "response: 9s", "preset: operational", "growth: 1.5", "solver: ga"} {
		if _, runs := finish(t, withDays(t, 1), "seeds: 2\nbaseline: {traffic: days/2026-07-01.csv, "+setting+"}"); runs != 2 {
			t.Errorf("%s: %d runs, want 2", setting, runs)
		}
	}
}

func TestOnlyEnoughUnlikeRunsMarkADifference(t *testing.T) {
	for seeds, marked := range map[int]bool{2: false, 3: true} {
		s := finishWith(t, &formula{adjust: pairsByDay}, t.TempDir(), fmt.Sprint("seeds: ", seeds, tight))
		d, text := s.Cases[1].Figures["planned_pairs"].Difference, said(t, s)
		if d.Interval.High >= 0 || strings.Contains(text, "*") != marked || strings.Contains(text, "too few") == marked {
			t.Errorf("%d seeds: %+v: %s", seeds, d.Interval, text)
		}
	}
}

func TestDaysAreTheSample(t *testing.T) {
	for _, days := range []string{"days", "days/*.csv", "[days/2026-07-01.csv, [days/2026-07-02.csv], days/*3.csv]"} {
		dir, runner := withDays(t, 3), &formula{adjust: pairsByDay}
		s := finishWith(t, runner, dir, "seeds: 3\ndays: "+days+"\nbaseline: {speed-error: 1}"+tight)
		// The days' means are 24, 26 and 28, and t(0.975, 2) is 4.3027. Nine samples would give ± 1.5.
		d := s.Cases[1].Figures["planned_pairs"].Difference
		if len(runner.specs) != 18 || d.Mean != -26 || !near(d.Interval.High-d.Mean, 4.968) || !d.Clear {
			t.Errorf("%s: %d runs, difference %+v %+v", days, len(runner.specs), d, d.Interval)
		}
		expect(t, said(t, s), "The sample is 3 days, paired by day")
		expect(t, readOut(t, dir, results.RunsFile), "\ntight,1,2,case,days/2026-07-03.csv,1000,3972,")
	}
}

func TestDaysMayBeDatesOfOneFile(t *testing.T) {
	runner := &formula{}
	s := finishWith(t, runner, withDays(t, 1), "days: [2026-07-17, 2026-07-18]\nbaseline: {traffic: days/2026-07-01.csv, speed-error: 1}")
	dates := []string{runner.specs[0].Reading.Date, runner.specs[1].Reading.Date}
	if slices.Sort(dates); len(runner.specs) != 2 || !slices.Equal(dates, s.Days) {
		t.Errorf("%d runs, on %v", len(runner.specs), dates)
	}
}

func TestADayUnderTwoNamesIsRefused(t *testing.T) {
	dir := withDays(t, 2)
	writeFile(t, dir, "days/copy.csv", "1")
	err := carryOut(t.Context(), load(t, dir, "days: days"), filepath.Join(dir, "out"), Options{Runner: &formula{}})
	if err == nil || !strings.Contains(err.Error(), "days/2026-07-01.csv and days/copy.csv hold the same traffic") {
		t.Error(err)
	}
}

// calm is a wind file for a day of July 2026.
func calm(day int) string {
	noon := time.Date(2026, 7, day, 12, 0, 0, 0, time.UTC)
	return string(testgrib.Encode(testgrib.Steady(0, 0).Fields(testgrib.Europe, testgrib.Levels, noon)...))
}

func TestEachDayTakesItsOwnWind(t *testing.T) {
	dir := withDays(t, 2)
	const text = "days: days\nbaseline:\n  wind: w{yyyymmdd}.grib"
	writeFile(t, dir, "w20260701.grib", calm(1))
	_, err := Load(t.Context(), writeFile(t, dir, "s.yaml", text))
	if _, ok := errors.AsType[*FileError](err); !ok || !strings.Contains(err.Error(), "s.yaml:3: wind cannot be used: no wind file for 2026-07-02") {
		t.Error(err)
	}
	writeFile(t, dir, "w20260702.grib", calm(2))
	runner := &formula{}
	if s := finishWith(t, runner, dir, text); len(s.Inputs) != 4 {
		t.Errorf("inputs %v", s.Inputs)
	}
	for _, spec := range runner.specs {
		if day, wind := spec.Traffic[0].Name, spec.Wind.Planned.File; wind.Name != "w202607"+day[8:10]+".grib" || wind.SHA256 == "" {
			t.Errorf("%s has the wind %+v", day, wind)
		}
	}
}

func TestScatterIsSaidToAddConflicts(t *testing.T) {
	runner := &formula{adjust: func(spec job.Spec, r *invented) {
		if r.PlannedPairs = 224; spec.WhatIf.Scatter > 0 {
			r.PlannedPairs = 385 + int(spec.Settings.Seed)
		}
	}}
	s := finishWith(t, runner, withDays(t, 1), "seeds: 3\nbaseline: {traffic: days/2026-07-01.csv, scatter: 10m}")
	expect(t, said(t, s), "Scatter itself adds conflicts to a recorded day", "224 planned become 387", "The result is one day's")
	if len(runner.specs) != 4 {
		t.Errorf("%d runs, want one more than the seeds", len(runner.specs))
	}
}

func TestAFixedCaseAmongRandomOnesIsOneDays(t *testing.T) {
	s := finishWith(t, &formula{adjust: pairsByDay}, withDays(t, 1),
		"baseline: {traffic: days/2026-07-01.csv}\nvariants: {tight: {separation: 3}, erring: {speed-error: 1}}")
	expect(t, said(t, s), "−23 (one day, so no interval)")
}

func TestADifferenceIsRealOnlyIfItsIntervalLeavesOutZero(t *testing.T) {
	for changes, marked := range map[[3]int]bool{
		{-10, -11, -12}: true, {10, 11, 12}: true, {-1, -2, -30}: false, {1, 2, 30}: false, {-9, 1, 2}: false, {-5, -5, -5}: false,
	} {
		dir, runner := t.TempDir(), &formula{adjust: func(spec job.Spec, r *invented) {
			if r.PlannedPairs = 100 * int(spec.Settings.Seed); spec.Settings.Separation == 3 {
				r.PlannedPairs += changes[spec.Settings.Seed-1]
			}
			r.loads = nil
		}}
		s := finishWith(t, runner, dir, "seeds: 3\nfocus: planned_pairs"+tight)
		d, text := s.Cases[1].Figures["planned_pairs"].Difference, said(t, s)
		if !near(d.Mean, float64(changes[0]+changes[1]+changes[2])/3) || d.Clear != marked || strings.Contains(text, "*") != marked ||
			strings.Contains(readOut(t, dir, results.MeansFile), ",true\n") != marked || strings.Contains(text, "no clear change") != (!marked && d.Spread()) {
			t.Errorf("changes of %v: %+v, want it marked: %v\n%s", changes, d, marked, text)
		}
	}
}

func TestOnlyAFigureThatCanBeNegativeHasAnIntervalUnderZero(t *testing.T) {
	s := finishWith(t, &formula{adjust: func(spec job.Spec, r *invented) {
		r.ResidualPairs = int(spec.Settings.Seed) / 3
		r.Net = unit.NM(r.ResidualPairs)
	}}, t.TempDir(), "seeds: 3")
	if count, net := s.Cases[0].Figures["residual_pairs"].Interval, s.Cases[0].Figures["net_nm"].Interval; count.Low != 0 || !near(net.Low, -1.1) || !near(count.High, 1.77) {
		t.Errorf("the count has %+v, and the net distance %+v", count, net)
	}
}

func TestTwoDaysOfOneDateAreWarnedOf(t *testing.T) {
	for daysApart, warned := range map[int]bool{0: true, 1: false} {
		s := finishWith(t, &formula{adjust: func(_ job.Spec, r *invented) {
			r.Period.End = unit.Time(2 * 24 * 3600 * daysApart * r.day)
		}}, withDays(t, 2), "days: days")
		if strings.Contains(s.Warnings[0], "days/2026-07-01.csv and days/2026-07-02.csv are both of") != warned {
			t.Errorf("%d days apart: %q", daysApart, s.Warnings)
		}
	}
}

func TestAVariantIsComparedWithTheBaselineAtTheSameValues(t *testing.T) {
	s, _ := finish(t, t.TempDir(), "seeds: 1\nsweep: {growth: [1, 2]}"+tight)
	if swept, variant := s.Cases[2].Figures["flights"].Difference, s.Cases[4].Figures["flights"].Difference; swept.Mean != 1000 || variant.Mean != 0 {
		t.Errorf("twice the traffic adds %v flights, and the variant there %v", swept.Mean, variant.Mean)
	}
}
