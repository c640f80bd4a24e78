package job

import (
	"bytes"
	"errors"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"atmsim/internal/testenv"
	"atmsim/internal/testflight"
	"atmsim/internal/testgrib"
	"atmsim/sim/runfolder"
	"atmsim/traffic"
	"atmsim/traffic/output"
)

// windyJob has two flights of 450 kt that cross a minute apart, and files of a
// northerly of 50 kt for their date, and for a year before.
func windyJob(t *testing.T, trafficName string) (spec Spec, dir string) {
	t.Helper()
	dir = t.TempDir()
	m := testflight.France
	var plan bytes.Buffer
	err := output.CSV(&plan, []traffic.Flight{
		m.Flight("S", testflight.Fix{0, 0, 120, 35000}, testflight.Fix{1920, 0, -120, 35000}),
		m.Flight("E", testflight.Fix{-100, -120, 0, 35000}, testflight.Fix{1820, 120, 0, 35000}),
	})
	err = errors.Join(err, os.WriteFile(filepath.Join(dir, trafficName), plan.Bytes(), 0o600))
	for _, at := range []time.Time{m.Zero.UTC(), m.Zero.UTC().AddDate(-1, 0, 0)} {
		file := testgrib.Encode(testgrib.Steady(0, -25.72).Fields(testgrib.Europe, testgrib.Levels, at)...)
		err = errors.Join(err, os.WriteFile(filepath.Join(dir, at.Format("20060102.grib")), file, 0o600))
	}
	testenv.Check(t, err)
	spec = DefaultSpec()
	spec.Traffic, spec.Output.NoReport = []traffic.Source{{Name: trafficName, Path: filepath.Join(dir, trafficName)}}, true
	return spec, dir
}

func runInAir(t *testing.T, spec Spec, w Wind) (summary runfolder.Summary, plan string, samples []runfolder.WindSample) {
	t.Helper()
	out := t.TempDir()
	spec.Wind = w
	if _, err := Run(t.Context(), spec, out, Options{}); err != nil {
		t.Fatal(err)
	}
	summary, err1 := runfolder.ReadSummary(out)
	text, err2 := os.ReadFile(filepath.Join(out, runfolder.PlannedFile))
	samples, err3 := runfolder.Wind.ReadIfThere(out)
	testenv.Check(t, errors.Join(err1, err2, err3))
	return summary, string(text), samples
}

func TestWindLeavesThePlanAndReflyChangesIt(t *testing.T) {
	spec, dir := windyJob(t, "plan.csv")
	today, lastYear := airFile(filepath.Join(dir, "{yyyymmdd}.grib")), airFile(filepath.Join(dir, "20250717.grib"))
	calm, plan, samples := runInAir(t, spec, Wind{})
	if calm.Wind != nil || samples != nil || calm.PlannedPairs != 0 {
		t.Fatalf("in calm air: %+v", calm)
	}

	s, got, samples := runInAir(t, spec, Wind{Planned: today})
	if got != plan || s.Wind.String() != "50 kt from 000° on average, by 20260717.grib" || s.Reflown != nil || len(s.AirspaceInputs) != 1 || s.AirspaceInputs[0].SHA256 == "" {
		t.Errorf("with wind: %+v", s)
	}
	if len(samples) < 100 || samples[0].North != -50 || samples[len(samples)-1].Pos.Lat() < 48 {
		t.Errorf("wind.csv has %d rows", len(samples))
	}

	// S gains 192 s at 500 kt, and so meets E, which loses 12 s to the crosswind.
	s, _, _ = runInAir(t, spec, Wind{Refly: lastYear})
	if r := s.Reflown; s.PlannedPairs != 1 || r.Earlier != 1 || r.Gained != 3.2 || r.Later != 1 || math.Abs(r.Lost-0.2) > 0.11 || s.Wind.Source != "20250717.grib" ||
		!strings.Contains(strings.Join(s.Changes, ""), "taken as airspeeds") || !strings.Contains(strings.Join(s.Warnings, ""), "2025-07-17 stands in") {
		t.Errorf("flown again: %+v, %+v", s, r)
	}
	if s, got, _ = runInAir(t, spec, Wind{Planned: today, Refly: lastYear}); got != plan || s.Reflown.PlanWind == nil {
		t.Errorf("flown again in the same wind: %+v", s.Reflown)
	}

	if s, got, _ = runInAir(t, spec, Wind{Planned: Air{Auto: true}}); got != plan || s.Wind != nil || !strings.Contains(strings.Join(s.Warnings, ""), "cannot tell") {
		t.Errorf("two flights told their wind: %+v", s)
	}
}

func TestAWindThatCannotBeHadIsNeverCalm(t *testing.T) {
	spec, dir := windyJob(t, "plan.csv")
	for want, w := range map[string]Wind{
		"does not cover the day's hours": {Planned: airFile(filepath.Join(dir, "20250717.grib"))},
		"no wind file for 2026-07-17":    {Refly: airFile(filepath.Join(dir, "{date}.grib"))},
		"handed on without one":          {Planned: Air{Daily: true}},
		"want a GRIB file":               {Refly: Air{Auto: true}},
	} {
		spec.Wind = w
		if _, err := Run(t.Context(), spec, t.TempDir(), Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	spec.Wind = Wind{Refly: airFile(spec.Traffic[0].Path)}
	if err := new(FileChecker).Check(spec); err == nil || !strings.Contains(err.Error(), "refly-wind") {
		t.Errorf("got %v", err)
	}
}

func TestEachDayFindsItsWind(t *testing.T) {
	for _, c := range []struct{ name, date, want string }{
		{"plan.csv", "", "20260717.grib"},
		{"m1_20250717_v2.csv", "", "20250717.grib"},
		{"2025-07-17.csv", "", "20250717.grib"},
		{"2025-07-17.csv", "2026-07-17", "20260717.grib"},
		{"20250717_20250731.csv", "", "20260717.grib"},
		{"120250717.csv", "", "20260717.grib"},
		{"v2025.07.17-planes-readsb-prod-0.csv", "", "20250717.grib"},
		{"2024_07_17.csv", "", ""},
	} {
		spec, dir := windyJob(t, c.name)
		spec.Reading.Date, spec.Wind.Planned = c.date, airFile(filepath.Join(dir, "{YYYYMMDD}.grib"))
		dated, err := spec.WithDayWind(t.Context())
		if dated.Wind.Planned.File.Name != c.want || (c.want == "") != errors.Is(err, fs.ErrNotExist) || !spec.Wind.Planned.Daily {
			t.Errorf("%+v: got %+v, %v", c, dated.Wind, err)
		}
		if !spec.Wind.Matches(filepath.Join(dir, "20250717.grib")) || spec.Wind.Matches(spec.Traffic[0].Path) || spec.Wind.Matches(filepath.Join(dir, "traffic1.grib")) {
			t.Errorf("%+v: the pattern matches the wrong files", c)
		}
	}
	const pattern, want = "{x}/{yyyy}/{mm}/{dd_mm_yyyy}-{dd.mm.yy}-{date}", "{x}/2026/07/17_07_2026-17.07.26-2026-07-17"
	if got := fillDate(pattern, testflight.Noon.UTC()); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestTheDateIsThatOfTheFlightsThatAreKept(t *testing.T) {
	spec, dir := windyJob(t, "plan.csv")
	const day = "flight_id,time,lat,lon,altitude_ft\n" +
		"A,2025-07-17T09:00:00Z,48,2,35000\nA,2025-07-17T09:08:00Z,47,2,35000\n" +
		"B,2025-07-18T09:00:00Z,48,90,35000\nB,2025-07-18T09:08:00Z,47,90,35000\n" +
		"C,2025-07-18T09:00:00Z,48,95,35000\nC,2025-07-18T09:08:00Z,47,95,35000\n"
	testenv.Write(t, spec.Traffic[0].Path, day)
	spec.Region.Builtin, spec.Crossing, spec.Wind.Planned = builtinFrance, true, airFile(filepath.Join(dir, "{yyyymmdd}.grib"))
	if dated, err := spec.WithDayWind(t.Context()); err != nil || dated.Wind.Planned.File.Name != "20250717.grib" {
		t.Errorf("got %+v, %v", dated.Wind, err)
	}
}

func TestAWindThatAPatternNamesIsWatched(t *testing.T) {
	spec, dir := windyJob(t, "plan.csv")
	spec.Wind.Planned = airFile(filepath.Join(dir, "{yyyymmdd}.grib"))
	r := &run{spec: spec}
	testenv.Check(t, r.load(t.Context()))
	if !slices.ContainsFunc(r.watched, func(w watchedFile) bool { return w.source.Name == "20260717.grib" }) {
		t.Errorf("only %v are watched", r.watched)
	}
}
