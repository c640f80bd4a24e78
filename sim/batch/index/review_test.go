package index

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
)

func july(day int) time.Time { return time.Date(2026, 7, day, 3, 30, 0, 0, time.UTC) }

func doneOn(day int, flights float64) Day {
	date := july(day).Format(time.DateOnly)
	return Day{Name: date, Status: Done, Figures: &Figures{Date: date, Values: map[string]float64{"flights": flights}}}
}

func TestReview(t *testing.T) {
	x := Index{
		Built: july(30), Last: &Night{Started: july(12), Ran: []string{"2026-07-08", "2026-07-09"}},
		Days: []Day{doneOn(1, 1), doneOn(2, 1), {Name: "v2026.07.03-planes", Status: Failed}, doneOn(4, 1), doneOn(7, 1), doneOn(8, 10), doneOn(9, 20)},
	}
	x.Days[0].Status, x.Days[0].Stale = Unfinished, true
	r := x.Review()
	if len(r.Failed) != 1 || len(r.Unfinished) != 1 || len(r.Stale) != 1 || len(r.Waiting) != 0 {
		t.Errorf("%+v, want one failed day, and one that is unfinished and stale", r)
	}
	if !slices.Equal(r.Missing, []Gap{{"2026-07-05", "2026-07-06", 2}}) || r.Latest.Date != "2026-07-09" || r.Behind != 2 {
		t.Errorf("missing %v, latest %s, %d behind", r.Missing, r.Latest.Date, r.Behind)
	}
	if missing := gaps([]Day{doneOn(1, 1), doneOn(8, 1), doneOn(15, 1), doneOn(16, 1)}); missing != nil {
		t.Errorf("a batch of chosen days misses %v", missing)
	}
}

func TestStaleDaysAndMissingFiguresMakeNothingUnusual(t *testing.T) {
	var days []Day
	for i := 1; i <= 12; i++ {
		day := doneOn(i, 1000)
		if i <= 3 { // run again with more traffic, and with capacities
			day.Values = map[string]float64{"flights": 1400, "excess_entries": 500}
		} else {
			day.Status, day.Stale = Unfinished, true
		}
		days = append(days, day)
	}
	markUnusual(days)
	if unusual := (Index{Days: days}).Review().Unusual; unusual != nil {
		t.Errorf("%d days are unusual", len(unusual))
	}
}

func TestDaysOfOtherSettingsAreNotUnusual(t *testing.T) {
	var days []Day
	for i := 1; i <= 9; i++ {
		days = append(days, doneOn(i, 1000))
	}
	days[0].Values["flights"], days[0].OtherSettings = 2000, []string{"Traffic growth"}
	if markUnusual(days); days[0].Unusual != nil {
		t.Error(days[0].Unusual)
	}
}

func TestNightOfShardsEndsWithTheLast(t *testing.T) {
	dir := t.TempDir()
	note := func(shard int, n Night) *Night {
		testenv.Check(t, n.Write(dir, shard))
		return lastNight(dir)
	}
	note(0, Night{Started: july(1), Ended: july(1), Ran: []string{"old"}})
	if n := note(2, Night{Shards: 2, Started: july(2), Ended: july(5), Ran: []string{"b"}}); !n.Ended.IsZero() {
		t.Errorf("%+v has ended, though a shard never ran", n)
	}
	n := note(1, Night{Shards: 2, Started: july(3), Ended: july(4), Ran: []string{"a"}})
	if !n.Started.Equal(july(2)) || !n.Ended.Equal(july(5)) || fmt.Sprint(n.Ran) != "[a b]" {
		t.Errorf("the night is %+v", n)
	}
	if n := note(0, Night{Started: july(6)}); n.Shards != 0 || !n.Ended.IsZero() {
		t.Errorf("the night is %+v, want the whole batch that is running", n)
	}
}

func TestFiguresOutlastAKillInTheMiddleOfTheirReplacement(t *testing.T) {
	dir := t.TempDir()
	testenv.Check(t, (Record{Input: "/in/a.csv", Status: Unfinished}).Write(filepath.Join(dir, "a")))
	write(t, filepath.Join(dir, "a", ".moving", "summary.json"), `{"format_version": 1, "job": {}, "flights": 12}`)
	x, err := Build(dir)
	if err = errors.Join(err, x.Write(dir, nil)); err != nil || x.Days[0].Figures == nil || !x.Days[0].Stale {
		t.Fatalf("%+v (%v), want a stale day with figures", x.Days, err)
	}
	if metrics, _ := os.ReadFile(filepath.Join(dir, MetricsFile)); strings.Contains(string(metrics), "overloads") || strings.Contains(string(metrics), "fuel") {
		t.Errorf("figures that nobody worked out pass for zero:\n%s", metrics)
	}
}
