package batch

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"atmsim/internal/testenv"
	"atmsim/internal/testgrib"
	"atmsim/sim/batch/index"
	"atmsim/sim/job"
	"atmsim/sim/runfolder"
	"atmsim/traffic"
)

type runnerFunc func(ctx context.Context, spec job.Spec, dir string) error

func (f runnerFunc) Run(ctx context.Context, spec job.Spec, dir string) error {
	return f(ctx, spec, dir)
}

func inProcess(ctx context.Context, spec job.Spec, dir string) error {
	_, err := job.Run(ctx, spec, dir, job.Options{Workers: 1, Page: func(io.Writer, string, runfolder.Summary, []traffic.Flight, []traffic.Flight) error { return nil }})
	return err
}

// writeDay writes a day of so many flights, and returns its path.
func writeDay(t *testing.T, dir, name string, flights int) string {
	t.Helper()
	text := "flight_id,time,lat,lon,altitude_ft\n"
	for i := range flights {
		text += fmt.Sprintf("%d,2026-07-17T09:00:00Z,48,%[1]d,35000\n%[1]d,2026-07-17T09:08:00Z,47,%[1]d,35000\n", i)
	}
	path := filepath.Join(dir, name)
	testenv.Write(t, path, text)
	return path
}

func newBatch(out string, paths ...string) Batch {
	spec := job.DefaultSpec()
	spec.Output = job.Output{NoReport: true, InBatch: true}
	return Batch{Paths: paths, Out: out, Spec: spec, Runner: runnerFunc(inProcess)}
}

// wantOutcomes runs b, and compares each day's status, or "skipped", with want.
func wantOutcomes(t *testing.T, b Batch, want ...index.Status) []Outcome {
	t.Helper()
	outcomes, err := b.Run(t.Context())
	testenv.Check(t, err)
	var got []index.Status
	for _, o := range outcomes {
		if got = append(got, o.Status); o.Skipped {
			got[len(got)-1] = "skipped"
		}
	}
	if !slices.Equal(got, want) {
		t.Fatalf("outcomes %+v, want %v", outcomes, want)
	}
	return outcomes
}

// wantFlights checks the flights of the index's days, in any order.
func wantFlights(t *testing.T, out string, want ...int) {
	t.Helper()
	built, err := index.Read(out)
	testenv.Check(t, err)
	got := make([]int, len(built.Days))
	for i, day := range built.Days {
		if day.Figures != nil {
			got[i] = int(day.Values["flights"])
		}
	}
	if slices.Sort(got); !slices.Equal(got, want) {
		t.Errorf("the index has days of %v flights, want %v", got, want)
	}
}

func TestChangedInputRunsAgain(t *testing.T) {
	in, out := t.TempDir(), t.TempDir()
	writeDay(t, in, "a.csv", 1)
	writeDay(t, in, "b.csv", 2)
	wantOutcomes(t, newBatch(out, in), "done", "done")
	writeDay(t, in, "a.csv", 1)
	writeDay(t, in, "b.csv", 3)
	wantOutcomes(t, newBatch(out, in), "skipped", "done")
	testenv.Check(t, os.Remove(filepath.Join(in, "a.csv")))
	wantOutcomes(t, newBatch(out, in), "skipped")
	wantFlights(t, out, 1, 3)
}

func TestFailureKeepsTheEarlierResult(t *testing.T) {
	in, out := t.TempDir(), t.TempDir()
	path := writeDay(t, in, "a.csv", 2)
	wantOutcomes(t, newBatch(out, in), "done")
	testenv.Write(t, path, "broken")
	wantOutcomes(t, newBatch(out, filepath.Join(in, "absent.csv"), in), "failed", "failed")
	wantFlights(t, out, 2)
	writeDay(t, in, "a.csv", 2)
	wantOutcomes(t, newBatch(out, in), "skipped")
	wantFlights(t, out, 2)
}

func TestOnlyDaysThatMustRunAgainAreMarkedStale(t *testing.T) {
	in, out := t.TempDir(), t.TempDir()
	writeDay(t, in, "a.csv", 1)
	edited := writeDay(t, in, "b.csv", 2)
	b := newBatch(out, in)
	wantOutcomes(t, b, "done", "done")
	first, err := index.Read(out)
	first.Built = first.Built.Add(-time.Hour)
	testenv.Check(t, errors.Join(err, first.Write(out, nil)))
	var written []time.Time
	b.Page = func(_ io.Writer, _ string, x index.Index) error { written = append(written, x.Built); return nil }
	stopped, stop := context.WithCancel(t.Context())
	stop()
	wantStale := func(want int) {
		t.Helper()
		_, _ = b.Run(stopped)
		built, err := index.Read(out)
		if testenv.Check(t, err); len(built.Review().Stale) != want || !built.Last.Interrupted {
			t.Errorf("%+v after %+v, want %d stale days", built.Days, built.Last, want)
		}
		wantFlights(t, out, 1, 2)
	}
	testenv.Check(t, os.Chtimes(edited, time.Time{}, time.Now().Add(time.Minute)))
	if wantStale(1); len(written) != 2 || !written[0].Equal(first.Built) {
		t.Errorf("the index was written as of %v: want the earlier time until the batch ends", written)
	}
	b.Spec.Settings.Seed++
	wantStale(2)
}

func TestANewForecastMarksItsOwnDayStale(t *testing.T) {
	in, out := t.TempDir(), t.TempDir()
	writeDay(t, in, "2026-07-17.csv", 1)
	var grib []byte
	for _, hour := range []int{6, 12} {
		grib = append(grib, testgrib.Encode(testgrib.Steady(0, -10).Fields(testgrib.Europe, testgrib.Levels, time.Date(2026, 7, 17, hour, 0, 0, 0, time.UTC))...)...)
	}
	forecast := filepath.Join(in, "2026-07-17.grib2")
	testenv.Write(t, forecast, grib)
	b := newBatch(out, in)
	b.Spec.Wind.Planned = job.Air{Daily: true, Pattern: filepath.Join(in, "{date}.grib2")}
	wantOutcomes(t, b, "done")

	d := dayFolder{path: filepath.Join(in, "2026-07-17.csv"), folder: filepath.Join(out, "2026-07-17")}
	if why := b.whyStale(d); why != "" {
		t.Errorf("with nothing changed, the day is stale: %s", why)
	}
	testenv.Check(t, os.Chtimes(forecast, time.Time{}, time.Now().Add(time.Minute)))
	if why := b.whyStale(d); !strings.Contains(why, "2026-07-17.grib2") {
		t.Errorf("with a newer forecast, the reason is %q", why)
	}
}

func TestNamesakesNeverShareAFolder(t *testing.T) {
	north, south, out := t.TempDir(), t.TempDir(), t.TempDir()
	writeDay(t, north, "day.csv", 1)
	writeDay(t, south, "day.csv", 2)
	wantOutcomes(t, newBatch(out, north), "done")
	wantOutcomes(t, newBatch(out, south), "done")
	writeDay(t, south, "day.txt", 3)
	writeDay(t, south, "index.csv.csv", 4)
	wantOutcomes(t, newBatch(out, south, north, north), "skipped", "skipped", "done", "done")
	wantFlights(t, out, 1, 2, 3, 4)
}

func TestMovedInputKeepsItsFolder(t *testing.T) {
	before, after, out := t.TempDir(), t.TempDir(), t.TempDir()
	a, b := writeDay(t, before, "a.csv", 1), writeDay(t, before, "b.csv", 2)
	wantOutcomes(t, newBatch(out, before), "done", "done")
	testenv.Check(t, os.Rename(a, filepath.Join(after, "a.csv")))
	testenv.Check(t, os.Remove(b))
	writeDay(t, after, "b.csv", 3) // another day, of the same name
	wantOutcomes(t, newBatch(out, after), "skipped", "done")
	wantFlights(t, out, 1, 2, 3)
}

func TestAFailedFileIsReplacedByOneOfAnotherFormat(t *testing.T) {
	for _, overlap := range []bool{false, true} {
		in, out := t.TempDir(), t.TempDir()
		broken := filepath.Join(in, "day.csv.gz")
		testenv.Write(t, broken, "broken")
		wantOutcomes(t, newBatch(out, in), "failed")
		writeDay(t, in, "day.csv", 2)
		want := index.Done
		if overlap {
			wantOutcomes(t, newBatch(out, in), "done", "failed")
			want = "skipped"
		}
		testenv.Check(t, os.Remove(broken))
		wantOutcomes(t, newBatch(out, in), want)
		wantFlights(t, out, 2)
	}
}

func TestAFailedPageLeavesTheEarlierIndexWhole(t *testing.T) {
	in, out := t.TempDir(), t.TempDir()
	b := newBatch(out, in)
	writeDay(t, in, "a.csv", 1)
	wantOutcomes(t, b, "done")
	writeDay(t, in, "b.csv", 2)
	b.Page = func(io.Writer, string, index.Index) error { return errors.New("no room") }
	if _, err := b.Run(t.Context()); err == nil {
		t.Error("the failure was not told")
	}
	wantFlights(t, out, 1)
}

func TestOtherResultsAreLeftAlone(t *testing.T) {
	in, out := t.TempDir(), t.TempDir()
	spec, err := withTraffic(newBatch(out).Spec, writeDay(t, t.TempDir(), "mine.csv", 5))
	testenv.Check(t, err)
	mine := filepath.Join(out, "a")
	testenv.Check(t, inProcess(t.Context(), spec, mine))
	writeDay(t, in, "a.csv", 1)
	wantOutcomes(t, newBatch(out, in), "done")
	if summary, err := runfolder.ReadSummary(mine); err != nil || summary.Flights != 5 {
		t.Errorf("a run that the batch did not make now has %d flights (%v)", summary.Flights, err)
	}
	for _, taken := range []string{mine, in} {
		if _, err := newBatch(taken, in).Run(t.Context()); err == nil {
			t.Errorf("%s was accepted for the results", taken)
		}
	}
}

func TestOnlyDaysAreTakenFromAFolder(t *testing.T) {
	in := t.TempDir()
	for _, name := range []string{".a.csv.x7Yb2", "a.csv.part", "a.csv~"} {
		writeDay(t, in, name, 1)
	}
	b := newBatch(filepath.Join(in, "results"), in)
	if _, err := b.Run(t.Context()); err == nil {
		t.Error("a folder with no day was accepted")
	}
	writeDay(t, in, "a.csv", 1)
	wantOutcomes(t, b, "done")
	wantOutcomes(t, b, "skipped")
}

func TestFileBeingCopiedIsLeftForLater(t *testing.T) {
	in, out := t.TempDir(), t.TempDir()
	path := writeDay(t, in, "a.csv", 1)
	b := newBatch(out, in)

	t.Run("grows while it settles", func(t *testing.T) {
		slow := b
		slow.Settle = time.Hour
		go func() {
			for !exists(filepath.Join(out, "a", index.RecordFile)) {
				time.Sleep(time.Millisecond)
			}
			_ = os.Truncate(path, 1000) // the wait would time out the test
		}()
		wantOutcomes(t, slow, "waiting")
		writeDay(t, in, "a.csv", 1)
	})
	t.Run("grows while it runs", func(t *testing.T) {
		racing := b
		racing.Runner = runnerFunc(func(ctx context.Context, spec job.Spec, dir string) error {
			defer writeDay(t, in, "a.csv", 2)
			return inProcess(ctx, spec, dir)
		})
		wantOutcomes(t, racing, "waiting")
		wantFlights(t, out, 1) // stale, and under the digest of the bytes that were read
	})
	t.Run("is still open", func(t *testing.T) {
		file, err := os.OpenFile(path, os.O_WRONLY, 0)
		testenv.Check(t, err)
		defer file.Close()
		if runtime.GOOS != "linux" || !openForWriting(path) {
			t.Skip("this file system cannot tell")
		}
		wantOutcomes(t, b, "waiting")
	})
	wantOutcomes(t, b, "done")
	wantFlights(t, out, 2)
}

func TestShardsCoverEachDayOnce(t *testing.T) {
	days := make([]dayFolder, 10)
	for i := range days {
		days[i].name = fmt.Sprint(i)
	}
	for _, shards := range []string{"1/3 2/3 3/3", "0/3 1/3 2/3", "1/1"} {
		var picked []dayFolder
		for text := range strings.FieldsSeq(shards) {
			var shard Shard
			testenv.Check(t, shard.Set(text))
			picked = append(picked, shard.pick(days)...)
		}
		if slices.SortFunc(picked, func(a, b dayFolder) int { return strings.Compare(a.name, b.name) }); !slices.Equal(picked, days) {
			t.Errorf("shards %s run %v", shards, picked)
		}
	}
	for _, text := range []string{"", "2", "4/3", "-1/3", "0/0", "1/2/3"} {
		if new(Shard).Set(text) == nil {
			t.Errorf("shard %q was accepted", text)
		}
	}
}

func TestStem(t *testing.T) {
	for name, want := range map[string]string{
		"2026-07-17.so6.7z": "2026-07-17", "2026.07.17.CSV.GZ": "2026.07.17", "day.20260717": "day.20260717",
		"x.parquet": "x", "...csv": "day", "a\nb:c\xff.csv": "a_b_c_", "été.json.zst": "été",
		"v2025.05.18-planes-0.tar.aa": "v2025.05.18-planes-0", "aux.csv": "_aux", "auxerre.csv": "auxerre",
		strings.Repeat("é", 125): strings.Repeat("é", 100),
	} {
		if got := stem(name); got != want {
			t.Errorf("stem(%q) = %q, want %q", name, got, want)
		}
	}
}
