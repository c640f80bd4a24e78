package main

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/rs/zerolog"

	"atmsim/internal/testenv"
	"atmsim/sim/runfolder"
	"atmsim/sim/study/results"
)

// crossingsStudy writes a study beside a day of pairs that meet at right angles.
func crossingsStudy(t *testing.T, text string) (dir, path string) {
	t.Helper()
	var day strings.Builder
	day.WriteString("flight_id,time,lat,lon,altitude_ft\n")
	for hour := 10; hour < 20; hour++ {
		fmt.Fprintf(&day, "n%[1]d,2026-07-17T%[1]d:00:00Z,44.5,2.5,35000\nn%[1]d,2026-07-17T%[1]d:32:00Z,48.5,2.5,35000\n", hour)
		fmt.Fprintf(&day, "e%[1]d,2026-07-17T%[1]d:00:00Z,46.5,-0.4,35000\ne%[1]d,2026-07-17T%[1]d:32:00Z,46.5,5.4,35000\n", hour)
	}
	dir = t.TempDir()
	for name, content := range map[string]string{"day.csv": day.String(), "capacities.csv": "sector,entries\nN46E002,3\n", "s.yaml": text} {
		testenv.Write(t, filepath.Join(dir, name), content)
	}
	return dir, filepath.Join(dir, "s.yaml")
}

func TestStudyAgreesWithRunAndResumes(t *testing.T) {
	dir, path := crossingsStudy(t, `
seeds: [3]
baseline: {traffic: day.csv, capacities: capacities.csv}
sweep: {growth: [2]}
capacity: {metric: overloaded_sector_hours, limit: 0, from: 1, to: 3, step: 1, precision: 0.5}
`)
	out := filepath.Join(dir, "out")
	answer, _ := command(t, 0, "study", path, "--out", out)
	if !strings.Contains(answer, "First to fail: sector N46E002") {
		t.Errorf("answer:\n%s", answer)
	}
	if _, err := os.Stat(filepath.Join(out, results.ReportFile)); err != nil {
		t.Error(err)
	}

	single := filepath.Join(dir, "single")
	command(t, 0, "run", filepath.Join(dir, "day.csv"), "--growth", "2", "--seed", "3", "--no-report", "--out", single)
	run, err := runfolder.ReadSummary(single)
	testenv.Check(t, err)
	summary, err := results.Read(out)
	testenv.Check(t, err)
	if got := summary.Cases[1].Figures; got["flights"].Mean != 40 || run.Added == 0 || got["added_nm"].Mean != float64(run.Added) {
		t.Errorf("the study has %v flights and %v NM, the run %d and %v", got["flights"].Mean, got["added_nm"].Mean, run.Flights, run.Added)
	}

	runs, _ := os.ReadDir(filepath.Join(out, "runs"))
	again, log := command(t, 0, "study", path, "--out", out, "--workers", "1")
	if again != answer || !strings.Contains(log, fmt.Sprintf(`"runs":%d,"reused":%[1]d`, len(runs))) {
		t.Errorf("the second time:\n%s%s", again, log)
	}
}

func TestStudyRefusesABadFileBeforeAnyRun(t *testing.T) {
	dir, path := crossingsStudy(t, "baseline: {traffic: day.csv}\nvariants:\n  late: {speed_eror: 3}")
	out := filepath.Join(dir, "out")
	if _, complaint := command(t, statusUsage, "study", path, "--out", out); !strings.Contains(complaint, `s.yaml:3: unknown key "speed-eror": did you mean "speed-error"?`) {
		t.Error(complaint)
	}
	if _, err := os.Stat(out); err == nil {
		t.Error("the folder was made")
	}
}

func TestStudyInventsSectorsAndAgreesWithARunOnThem(t *testing.T) {
	dir, path := crossingsStudy(t, "seeds: 1\ninvent-sectors: 2\nbaseline: {traffic: day.csv, growth: 3, regulate: fpfs, opening: auto}")
	out, single := filepath.Join(dir, "out"), filepath.Join(dir, "single")
	if answer, _ := command(t, 0, "study", path, "--out", out, "--no-report"); !strings.Contains(answer, "invented") {
		t.Errorf("answer:\n%s", answer)
	}
	invented := func(name string) string { return filepath.Join(out, "invented-sectors", name) }
	command(t, 0, "run", filepath.Join(dir, "day.csv"), "--growth", "3", "--regulate", "fpfs", "--opening", "auto", "--no-report", "--out", single,
		"--sectors", invented("sectors.geojson"), "--groups", invented("groups.csv"), "--capacities", invented("capacities.csv"))
	run, err := runfolder.ReadSummary(single)
	summary, errStudy := results.Read(out)
	testenv.Check(t, errors.Join(err, errStudy))
	for key, want := range map[string]float64{"atfm_delay_min": float64(run.ATFMDelay), "sector_hours": *run.SectorHours, "fuel_t": float64(run.Fuel) / 1000} {
		if got := summary.Cases[0].Figures[key].Mean; got != want || want == 0 {
			t.Errorf("%s: the study has %v, and the run %v", key, got, want)
		}
	}

	testenv.Write(t, filepath.Join(dir, "day.csv"), "cut short")
	if _, log := command(t, 1, "study", path, "--out", out); !strings.Contains(log, "still those of the earlier study") {
		t.Errorf("a failed study says:\n%s", log)
	}
}

func TestExamplesComeFromTheProgramAlone(t *testing.T) {
	t.Chdir(t.TempDir())
	if out, _ := command(t, 0, "study", "--example", "delay", "--check"); !strings.Contains(out, "delay.yaml is valid") {
		t.Error(out)
	}
	if _, complaint := command(t, statusUsage, "study", "--example", "dealy"); !strings.Contains(complaint, `did you mean "delay"?`) {
		t.Error(complaint)
	}
	command(t, 0, "generate", "studies", "--out", "mine")
	command(t, 0, "study", filepath.Join("mine", "errors.yaml"), "--check")
	testenv.Write(t, filepath.Join("mine", "errors.yaml"), "title: edited")
	command(t, 1, "generate", "studies", "--out", "mine")
}

func TestALongWaitSaysWhatItIsFor(t *testing.T) {
	lines, log := io.Pipe()
	_, end := studyProgress(io.Discard, zerolog.New(log), time.Millisecond)
	line, err := bufio.NewReader(lines).ReadString('\n')
	if err := errors.Join(err, lines.Close()); err != nil || !strings.Contains(line, "waiting for a run") {
		t.Errorf("%q: %v", line, err)
	}
	end(false)
}
