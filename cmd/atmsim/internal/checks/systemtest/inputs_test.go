//go:build unix

package systemtest

import (
	"archive/tar"
	"bytes"
	"encoding/csv"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"atmsim/cmd/atmsim/internal/queue/natstest"
	"atmsim/internal/testenv"
	"atmsim/internal/testgrib"
	"atmsim/sim/batch/index"
	"atmsim/sim/runfolder"
)

// wantSameFiles checks that a batch's day has the files of a plain run, and returns their names.
func wantSameFiles(t *testing.T, run, day string) (names []string) {
	t.Helper()
	for _, name := range runfolder.Files() {
		want, errWant := os.ReadFile(filepath.Join(run, name))
		got, errGot := os.ReadFile(filepath.Join(day, name))
		timed := name == runfolder.SummaryFile || name == runfolder.EventsFile || name == runfolder.ReportFile
		if (errWant == nil) != (errGot == nil) || !timed && !bytes.Equal(want, got) {
			t.Errorf("%s of %s differs from that of a plain run (%v, %v)", name, day, errWant, errGot)
		}
		if errGot == nil {
			names = append(names, name)
		}
	}
	if want, got := must(runfolder.ReadSummary(run)), must(runfolder.ReadSummary(day)); !slices.Equal(want.AirspaceInputs, got.AirspaceInputs) {
		t.Errorf("%s records the inputs %v, and a plain run %v", day, got.AirspaceInputs, want.AirspaceInputs)
	}
	return names
}

// writeWorkbook saves a CSV table as a workbook.
func writeWorkbook(t *testing.T, path string, table []byte) {
	t.Helper()
	book := excelize.NewFile()
	for i, row := range must(csv.NewReader(bytes.NewReader(table)).ReadAll()) {
		testenv.Check(t, book.SetSheetRow("Sheet1", fmt.Sprint("A", i+1), &row))
	}
	testenv.Check(t, book.SaveAs(path))
}

// writeWind writes a northerly of so many m/s, for all of a date.
func writeWind(t *testing.T, dir string, date time.Time, speed float64) {
	t.Helper()
	var file []byte
	for hours := -12; hours <= 36; hours += 6 {
		file = append(file, testgrib.Encode(testgrib.Steady(0, -speed).Fields(testgrib.Europe, testgrib.Levels, date.Add(time.Duration(hours)*time.Hour))...)...)
	}
	testenv.Write(t, filepath.Join(dir, date.Format(time.DateOnly)+".grib2"), file)
}

func TestEveryInputAndSettingGivesThePlainRunsFiles(t *testing.T) {
	t.Parallel()
	server, dir, day := natstest.Start(t, ""), t.TempDir(), filepath.Join(days(t), "d0.csv")
	startWorker(t, server)
	at := func(name string) string { return filepath.Join(dir, name) }
	put := func(name string, content []byte) string {
		testenv.Write(t, at(name), content)
		return at(name)
	}
	wantStatus(t, 0, start(t, "generate", "sectors", day, "--region", "france", "--count", "4", "--out", dir))
	for _, name := range []string{"groups", "capacities"} {
		writeWorkbook(t, at(name+".xlsx"), testenv.Read(t, dir, name+".csv"))
	}
	writeWorkbook(t, at("d0.xlsx"), bytes.ReplaceAll(testenv.Read(t, day), []byte("Z,"), []byte(","))) // in local time
	date := must(runfolder.ReadSummary(filepath.Join(reference(t), "d0"))).Period.Start.UTC().Add(6 * time.Hour).Truncate(24 * time.Hour)
	lastYear := date.AddDate(-1, 0, 0)
	writeWind(t, dir, date, 20)
	writeWind(t, dir, lastYear, 35)

	common := []string{
		"--region", "france", "--sectors", at("sectors.geojson"), "--groups", at("groups.xlsx"), "--capacities", at("capacities.xlsx"),
		"--aircraft", put("aircraft.csv", testenv.Read(t, testenv.Root(), "traffic", "aircraft", "builtin.csv")), "--wind", at("{date}.grib2"),
	}
	var seen []string
	for i, args := range [][]string{{
		day, "--no-report=false", "--opening", "auto", "--regulate", "fpfs", "--growth", "1.3", "--manoeuvres", "turn,level", "--margin", "0.5",
		"--positions", put("roster.csv", []byte("start,end,positions\n06:00,22:00,4\n22:00,06:00,2\n")),
		"--close", put("box.geojson", []byte(`{"type": "Polygon", "coordinates": [[[1,45],[2.6,45],[2.6,46],[1,46],[1,45]]]}`)),
	}, {
		at("d0.xlsx"), "--no-report", "--time-zone", "Europe/Paris", "--crossing", "--preset", "operational",
		"--opening", put("scheme.csv", []byte("start,end,sector\n00:00,24:00,ALL\n")), "--sector-capacity", "30", "--regulate", "least-delay", "--exempt", "K",
		"--aircraft-synonyms", put("synonyms.csv", []byte("type,same_as\nZZZZ,A320\n")), "--refly-wind", at(lastYear.Format(time.DateOnly) + ".grib2"),
	}, {
		day, "--no-report", "--controller", "voice", "--regulate", "least-cost", "--restrictions", put("caps.csv", []byte("kind,sector,max_fl\ncap,A1,\n")),
	}} {
		flags, run, here, there := slices.Concat(common, args[1:]), at(fmt.Sprint("run", i)), at(fmt.Sprint("here", i)), at(fmt.Sprint("there", i))
		plain, local := start(t, append([]string{"run", args[0], "--out", run}, flags...)...), start(t, batchArgs(args[0], here, flags...)...)
		wantStatus(t, 0, start(t, batchArgs(args[0], there, append(flags, "--nats", server.URL())...)...), "1 run", "ATFM delay", "of fuel")
		wantStatus(t, 0, local, "1 run")
		if wantStatus(t, 0, plain); strings.Contains(plain.Log(), "times in scheme.csv are UTC") != slices.Contains(flags, "--time-zone") {
			t.Error("a run must warn that --time-zone leaves a scheme in UTC, and only then")
		}
		wantSameFiles(t, run, filepath.Join(here, "d0"))
		seen = append(seen, wantSameFiles(t, run, filepath.Join(there, "d0"))...)
		wantStatus(t, 0, start(t, batchArgs(args[0], there, flags...)...), "0 run, 1 skipped")

		row, summary := must(index.Read(there)).Days[0], must(runfolder.ReadSummary(run))
		if v := row.Values; v["atfm_delay_min"] != float64(summary.ATFMDelay) || v["added_fuel_kg"] != float64(summary.AddedFuel) || v["sector_hours"] != *summary.SectorHours ||
			v["excess_entries"] != *summary.ExcessEntries || v["manoeuvres"] != float64(summary.Manoeuvres) {
			t.Errorf("the index has %+v, which is not what the summary says", row.Figures)
		}
	}
	for _, name := range runfolder.Files() {
		if !slices.Contains(seen, name) {
			t.Errorf("%s did not come back: give this test the options that write it", name)
		}
	}
	wantClean(t, server)
}

// writeParts writes an archive of traces for a date, cut in three, as adsb.lol names it.
func writeParts(t *testing.T, dir string, date time.Time, aircraft int) (parts []string) {
	t.Helper()
	var whole bytes.Buffer
	archive := tar.NewWriter(&whole)
	for i := range aircraft {
		var positions []string
		for j := range 40 {
			positions = append(positions, fmt.Sprintf("[%d,%g,%d,35000,450,0,0,0,null]", 30*j, 44+float64(j)/16, i))
		}
		trace := fmt.Sprintf(`{"icao":"aa000%d","timestamp":%d,"trace":[%s]}`, i, date.Add(9*time.Hour).Unix(), strings.Join(positions, ","))
		testenv.Check(t, archive.WriteHeader(&tar.Header{Name: fmt.Sprintf("traces/0%d/trace_full_aa000%[1]d.json", i), Size: int64(len(trace))}))
		must(archive.Write([]byte(trace)))
	}
	testenv.Check(t, archive.Close())
	for part := range slices.Chunk(whole.Bytes(), whole.Len()/3+1) {
		parts = append(parts, filepath.Join(dir, fmt.Sprintf("v%s-planes.tar.a%c", date.Format("2006.01.02"), 'a'+len(parts))))
		testenv.Write(t, parts[len(parts)-1], part)
	}
	return parts
}

func TestArchivesInPartsAreDaysWithTheirOwnWind(t *testing.T) {
	t.Parallel()
	server, in, out := natstest.Start(t, ""), t.TempDir(), t.TempDir()
	startWorker(t, server)
	first := time.Date(2026, 7, 17, 0, 0, 0, 0, time.UTC)
	second := first.AddDate(0, 0, 1)
	writeParts(t, in, first, 3)
	late := writeParts(t, in, second, 4)[1]
	writeWind(t, in, first, 10)
	batch := func(path string) *natstest.Process {
		return start(t, batchArgs(path, out, "--region", "france", "--crossing", "--wind", filepath.Join(in, "{date}.grib2"), "--nats", server.URL())...)
	}

	testenv.Check(t, os.Rename(late, late+".part"))
	wantStatus(t, 0, batch(in), "1 run, 0 skipped, 0 failed, 1 waiting")
	testenv.Check(t, os.Rename(late+".part", late))
	wantStatus(t, 1, batch(in), "0 run, 1 skipped, 1 failed", "no wind file for 2026-07-18")
	writeWind(t, in, second, 30)
	wantStatus(t, 0, batch(late), "1 run, 0 skipped")
	writeWind(t, in, first, 20)
	wantStatus(t, 0, batch(in), "1 run, 1 skipped")

	built := must(index.Read(out))
	if len(built.Days) != 2 {
		t.Fatalf("%d days, want one for each archive", len(built.Days))
	}
	for i, day := range built.Days {
		summary := must(runfolder.ReadSummary(filepath.Join(out, day.Name)))
		wind := summary.AirspaceInputs[len(summary.AirspaceInputs)-1].Name
		if !strings.HasSuffix(day.Name, "-planes") || day.Values["flights"] != float64(3+i) || len(summary.Inputs) != 3 || wind != day.Date+".grib2" {
			t.Errorf("%s has %d flights from %d files, in the wind of %s", day.Name, int(day.Values["flights"]), len(summary.Inputs), wind)
		}
	}
}
