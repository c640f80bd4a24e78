package batch

import (
	"bytes"
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/rs/zerolog"

	"atmsim/internal/testenv"
	"atmsim/sim/answer"
	"atmsim/sim/batch/index"
	"atmsim/sim/hotspots"
	"atmsim/sim/runfolder"
)

// answerOf runs b, and returns its answer.
func answerOf(t *testing.T, b Batch) string {
	t.Helper()
	_, err := b.Run(t.Context())
	x, errIndex := index.Read(b.Out)
	testenv.Check(t, errors.Join(err, errIndex))
	return Answer(b.Out, x).Text()
}

func wantSaid(t *testing.T, text string, phrases ...string) {
	t.Helper()
	text = strings.Join(strings.Fields(text), " ")
	for _, phrase := range phrases {
		if unwanted, not := strings.CutPrefix(phrase, "!"); strings.Contains(text, unwanted) == not {
			t.Errorf("want %q in: %s", phrase, text)
		}
	}
}

func TestTwoReleasesOfOneDateAreWarnedOf(t *testing.T) {
	in, log := t.TempDir(), new(strings.Builder)
	b := newBatch(t.TempDir(), writeDay(t, in, "prod.csv", 1))
	b.Log = zerolog.New(zerolog.SyncWriter(log))
	wantSaid(t, answerOf(t, b)+log.String(), "!several files")
	b.Paths = []string{writeDay(t, in, "staging.csv", 2)}
	wantSaid(t, answerOf(t, b), "1 date is in several files. It is 2026-07-17, in staging and prod")
	wantSaid(t, log.String(), `"level":"warn","date":"2026-07-17","days":["prod","staging"]`)
}

func TestEveryKindOfLimitIsJudged(t *testing.T) {
	in := t.TempDir()
	b := newBatch(t.TempDir(), writeDay(t, in, "day.csv", 3))
	for _, c := range []struct {
		columns, limits string
		said            []string
	}{
		{"occupancy", "2", []string{"over a limit on occupancy for 1 sector-day", "3 of 2 aircraft", "!No sector"}},
		{"entries,start,end", "0,08:00,10:00", []string{"over capacity in entries", "3 of 0 entries"}},
		{"entries,workload", "40,1", []string{"No sector is over capacity in entries", "over a limit on workload for 1 sector-day", "!occupancy"}},
	} {
		limits := filepath.Join(in, "limits.csv")
		testenv.Write(t, limits, "sector,"+c.columns+"\nN40E000,"+c.limits+"\n")
		testenv.Check(t, errors.Join(b.Spec.Set("grid", "10"), b.Spec.Set("capacities", limits)))
		wantSaid(t, answerOf(t, b), c.said...)
		if spots := hotspots.Find([]string{filepath.Join(b.Out, "day")}); spots.Judged != 1 || len(spots.Sectors) != 1 {
			t.Errorf("with a limit on %s, the hot spots are %+v", c.columns, spots)
		}
	}
}

func TestTheLatestDayIsSetAgainstItsWeekdayWithItsSettings(t *testing.T) {
	in, out := t.TempDir(), t.TempDir()
	on := func(date string, flights int) string {
		path := writeDay(t, in, date+".csv", flights)
		text, err := os.ReadFile(path)
		testenv.Check(t, errors.Join(err, os.WriteFile(path, bytes.ReplaceAll(text, []byte("07-17"), []byte(date)), 0o666)))
		return path
	}
	other := newBatch(out, on("07-10", 4))
	testenv.Check(t, other.Spec.Set("margin", "1"))
	wantSaid(t, answerOf(t, other), "!other settings", "!Week before")
	wantSaid(t, answerOf(t, newBatch(out, on("07-03", 1), on("07-16", 9), on("07-17", 2))),
		"1 day ran with other settings than 07-17", "For 07-10: Margin in distance: 1 NM, not 0 NM",
		"07-17 against 07-03, also a Friday: flights +1", "Entries changed most in N47E001 (+1, to 1)")
}

func TestBatchSaysWhatTheMorningNeeds(t *testing.T) {
	day := func(date string) index.Day {
		return index.Day{Name: date, Status: index.Done, Figures: &index.Figures{Date: date, Values: map[string]float64{"flights": 9000, "planned_pairs": 200}}}
	}
	days := []index.Day{day("2026-07-10"), day("2026-07-11"), day("2026-07-12"), day("2026-07-14"), day("2026-07-15")}
	night := index.Night{Started: time.Date(2026, 7, 16, 2, 0, 0, 0, time.UTC), Ran: []string{"2026-07-15"}, Skipped: 4}
	tell := func() string { return Answer(t.TempDir(), index.Index{Days: days, Last: &night}).Text() }
	wantSaid(t, tell(), "16 Jul 2026 at 02:00 UTC", "has not ended", "1 date is missing, with no file: 2026-07-13", "!No day failed",
		"Nothing is unusual", "The day 2026-07-15 has 9,000 flights and 200 pairs", "!no figures")

	night.Started, night.Ran = night.Started.AddDate(0, 0, 2), nil
	night.Ended = night.Started
	days[4].Status, days[4].Stale, days[4].Reason = index.Failed, true, "line 3: no time"
	days[4].Unusual = []index.Deviation{{Figure: "planned_pairs", Value: 200, Usual: 50}}
	wantSaid(t, tell(), "ran to its end", "4 of 5 days done", "2 days after it have no figures", "1 day failed: 2026-07-15", "line 3: no time.", "marked as stale",
		"is unusual: conflicts planned 200, usually 50")
}

func TestBatchKeepsOverloadsAndAClosureApartFromConflicts(t *testing.T) {
	dir := t.TempDir()
	closure := &runfolder.ClosureEffect{Rerouting: runfolder.Rerouting{Rerouted: 340, Added: 2460}, Name: "R68"}
	summary, err := json.Marshal(runfolder.Summary{
		FormatVersion: 1, Job: json.RawMessage("{}"), WhatIfFigures: runfolder.WhatIfFigures{WhatIf: runfolder.WhatIfEffects{Closure: closure}},
	})
	testenv.Check(t, errors.Join(err, os.Mkdir(filepath.Join(dir, "day"), 0o777), os.WriteFile(filepath.Join(dir, "day", runfolder.SummaryFile), summary, 0o666)))
	a := Answer(dir, index.Index{Reference: "day", Days: []index.Day{{Name: "day", Status: index.Done, Figures: &index.Figures{
		Date: "2026-07-17", Report: "day/report.html", Values: map[string]float64{"overloaded_sector_hours": 2}, Worst: &index.Overload{Sector: "Z4", Hour: time.Date(2026, 7, 17, 11, 0, 0, 0, time.UTC), Entries: 60, Capacity: 40},
	}}}})
	wantSaid(t, a.Text(), "None is left", "Z4, with 60 of 40", "for day alone", "reroutes 340 flights", "2,460 NM")
	for _, f := range a.Findings {
		if want, judged := map[string]answer.Tone{"conflicts": answer.Good, "overloads": answer.Bad}[f.Key]; judged && f.Tone != want {
			t.Errorf("%s has the tone %q, want %q", f.Key, f.Tone, want)
		}
		if f.Key == "closure" && !slices.ContainsFunc(f.Sentences[0], func(p answer.Phrase) bool { return p.Link == "./day/report.html#routes" }) {
			t.Errorf("%+v does not lead to the day's routes", f.Sentences[0])
		}
	}
}
