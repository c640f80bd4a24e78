package index

import (
	"encoding/csv"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"atmsim/internal/testenv"
)

func TestOnlyWildDaysOfAYearAreUnusual(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	days := make([]Day, 365)
	for i := range days {
		date := time.Date(2026, 1, 1+i, 0, 0, 0, 0, time.UTC)
		flights := (9000 - 2000*math.Cos(2*math.Pi*float64(i)/365)) * (1 + 0.02*rng.NormFloat64())
		if date.Weekday() == time.Saturday {
			flights *= 0.94
		}
		days[i].Figures = &Figures{Date: date.Format(time.DateOnly), Values: map[string]float64{"flights": flights, "residual_pairs": float64(rng.IntN(2))}}
	}
	days[0].Values["flights"] /= 2
	days[200].Values["flights"] = 7000 // usual in winter, but not in July
	days[201].Values["residual_pairs"] = 9
	days[50].Figures = nil
	markUnusual(days)

	var got []string
	for i, day := range days {
		for j := 0; day.Figures != nil && j < len(day.Unusual); j++ {
			got = append(got, fmt.Sprint(i, " ", day.Unusual[j].Figure))
		}
	}
	if want := []string{"0 flights", "200 flights", "201 residual_pairs"}; !slices.Equal(got, want) {
		t.Errorf("unusual: %q, want %q", got, want)
	}
}

func write(t *testing.T, path, text string) {
	t.Helper()
	testenv.Check(t, errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, []byte(text), 0o666)))
}

func TestRebuild(t *testing.T) {
	dir := filepath.Join(t.TempDir(), `my "days"`)
	for name, record := range map[string]Record{
		"=a":   {Input: "/in/=a.csv", Status: Failed, Reason: "@line 3,\nbad"},
		"good": {Input: "/in/good.csv", Status: Done},
		"lost": {Input: "/in/lost.csv", Status: Done},
	} {
		testenv.Check(t, record.Write(filepath.Join(dir, name)))
	}
	write(t, filepath.Join(dir, "good", "summary.json"), `{"format_version": 1, "job": {}, "flights": 12,
		"period": {"start": "2026-07-16T23:00:00Z", "end": "2026-07-18T01:00:00Z"}}`)
	write(t, filepath.Join(dir, "torn", RecordFile), `{"format_`)
	write(t, filepath.Join(dir, "notes", "todo.txt"), "")
	testenv.Check(t, rebuild(dir))

	table, _ := os.ReadFile(filepath.Join(dir, CSVFile))
	rows, err := csv.NewReader(strings.NewReader(string(table))).ReadAll()
	stored, errJSON := Read(dir)
	if err != nil || errJSON != nil || len(rows) != 5 || len(stored.Days) != 4 {
		t.Fatalf("%d rows (%v) and %d days (%v), want a header and 4 days", len(rows), err, len(stored.Days), errJSON)
	}
	for i, want := range []string{"'=a|'=a.csv|failed|'@line 3,\nbad||", "good|good.csv|done||2026-07-17|12|", "lost|lost.csv|failed|", "torn||failed|"} {
		if got := strings.Join(rows[i+1], "|"); !strings.HasPrefix(got, want) {
			t.Errorf("row %q, want it to start %q", got, want)
		}
	}
	metrics, _ := os.ReadFile(filepath.Join(dir, MetricsFile))
	for _, want := range []string{`my \"days\"",status="failed"} 3` + "\n", "# TYPE atmsim_batch_latest_flights gauge\n", `"} 12` + "\n"} {
		if !strings.Contains(string(metrics), want) {
			t.Errorf("the metrics lack %q:\n%s", want, metrics)
		}
	}
}

func TestRebuildRefusesWhatIsNotItsOwn(t *testing.T) {
	for _, c := range []struct{ file, content, want string }{
		{JSONFile, `{"format_version": 2}`, "upgrade atmsim"},
		{"a/" + RecordFile, `{"format_version": 2}`, "upgrade atmsim"},
		{JSONFile, `["mine"]`, "not a batch's"},
		{PageFile, "mine", "not a batch's"},
	} {
		dir := t.TempDir()
		write(t, filepath.Join(dir, c.file), c.content)
		if err := rebuild(dir); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s holding %s: error %v, want %q", c.file, c.content, err, c.want)
		}
	}
}

func rebuild(dir string) error {
	x, err := Build(dir)
	if err != nil {
		return err
	}
	return x.Write(dir, nil)
}
