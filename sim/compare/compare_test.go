package compare

import (
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"atmsim/internal/testenv"
	"atmsim/sim/job"
)

// stream has six flights that enter one cell five minutes apart, from 09:45.
// Three are in each clock hour, so only stepped hours show its peak.
func stream() (rows string) {
	for i := range 6 {
		at := 9*60 + 45 + 5*i
		rows += fmt.Sprintf("%d,2026-07-17T%02d:%02d:00Z,44.2,2.5,%d,TWIN\n", i, at/60, at%60, 30000+1000*i)
		rows += fmt.Sprintf("%d,2026-07-17T%02d:%02d:00Z,44.8,2.5,%d,TWIN\n", i, (at+5)/60, (at+5)%60, 30000+1000*i)
	}
	return rows
}

// headOn has two flights that meet on a date of July, at a longitude.
func headOn(date int, lon float64) string {
	return fmt.Sprintf("n,2026-07-%[1]dT09:00:00Z,44.1,%[2]v,35000,\nn,2026-07-%[1]dT09:30:00Z,47.9,%[2]v,35000,\n"+
		"s,2026-07-%[1]dT09:00:00Z,47.9,%[2]v,35000,\ns,2026-07-%[1]dT09:30:00Z,44.1,%[2]v,35000,\n", date, lon)
}

// simulate takes settings as "name=value".
func simulate(t *testing.T, rows string, settings ...string) string {
	t.Helper()
	dir, spec := t.TempDir(), job.DefaultSpec()
	day := filepath.Join(dir, "day.csv")
	testenv.Write(t, day, "flight_id,time,lat,lon,altitude_ft,callsign\n"+rows)
	for _, set := range append(settings, "traffic="+day) {
		name, value, _ := strings.Cut(set, "=")
		testenv.Check(t, spec.Set(name, value))
	}
	_, err := job.Run(t.Context(), spec, filepath.Join(dir, "run"), job.Options{Workers: 1})
	testenv.Check(t, err)
	return filepath.Join(dir, "run")
}

func compared(t *testing.T, a, b string) *Comparison {
	t.Helper()
	c, err := Runs(t.Context(), a, b)
	testenv.Check(t, err)
	return c
}

func wantSaid(t *testing.T, c *Comparison, phrases ...string) {
	t.Helper()
	text := strings.Join(strings.Fields(c.Answer().Text()), " ")
	for _, f := range c.Answer().Findings {
		text += fmt.Sprintf(" [%s %s %s]", f.Figure, f.Caption, f.Tone)
	}
	for _, phrase := range phrases {
		if !strings.Contains(text, phrase) {
			t.Errorf("want %q in: %s", phrase, text)
		}
	}
}

func TestTheFlightsChangesAreBLessAAndAddUpToTheDays(t *testing.T) {
	rows := stream() + headOn(17, -3.5)
	plain, busy := simulate(t, rows, "no-resolve=true"), simulate(t, rows, "sector-capacity=4", "regulate=fpfs")
	for sign, c := range map[float64]*Comparison{1: compared(t, plain, busy), -1: compared(t, busy, plain)} {
		sums := map[string]float64{}
		for _, f := range c.Flights {
			sums["atfm_delay_min"] += float64(f.ATFMDelay) / 60
			sums["manoeuvres"] += float64(f.Instructions)
			sums["flown_nm"] += float64(f.Distance)
			sums["flight_time_s"] += float64(f.Time)
			sums["fuel_kg"] += float64(*f.Fuel)
		}
		for key, sum := range sums {
			if whole := c.Figure(key).Change(); sign*whole <= 0 || math.Abs(sum-whole) > 0.1*math.Abs(whole) {
				t.Errorf("%s: the flights' changes come to %v and the day's is %v: want them equal, with the sign of %v", key, sum, whole, sign)
			}
		}
		if !slices.IsSortedFunc(c.Flights, func(a, b Flight) int { return int(b.Time + b.ATFMDelay - a.Time - a.ATFMDelay) }) {
			t.Errorf("the flight that pays most is not first: %+v", c.Flights)
		}
		if len(c.Conflicts) != 1 || c.Conflicts[0].Stage != Left || c.Conflicts[0].Appeared != (sign < 0) {
			t.Errorf("the conflicts that changed are %+v", c.Conflicts)
		}
	}
	wantSaid(t, compared(t, plain, busy), "TWIN ("+compared(t, plain, busy).Flights[0].ID+") pays most", "[−1 conflicts left, to 0 good]", "0 pairs appeared, and 1 went")
	wantSaid(t, compared(t, busy, plain), "[+1 conflicts left, to 1 bad]")
}

func TestOverloadsAreThoseThatEachRunCounts(t *testing.T) {
	over, fitting := simulate(t, stream(), "sector-capacity=4"), simulate(t, stream(), "sector-capacity=6")
	wantSaid(t, compared(t, over, over), "[0.7 overloaded sector-hours, in both runs ]")
	c := compared(t, over, fitting)
	wantSaid(t, c, "[−0.7 overloaded sector-hours, to 0 ]")
	if first, second := c.Loads[0], c.Loads[1]; !strings.HasSuffix(first.A.Overload, "entries 6 of 4") || first.A.Entries != 3 || first.B.Overload+second.A.Overload != "" {
		t.Errorf("the loads are %+v", c.Loads)
	}
}

func TestTwoDaysNameWhatChangedMost(t *testing.T) {
	more := headOn(24, 2.5) + strings.NewReplacer("n,", "n2,", "s,", "s2,", "T09", "T11").Replace(headOn(24, 2.5))
	wantSaid(t, compared(t, simulate(t, headOn(17, 2.5)), simulate(t, more)),
		"Conflicts of a flow changed most for ", "Conflicts at a crossing point changed most near 46.00°N 2.50°E at FL350 (+1, to 2)", "rise most in N44E002 (+2)")
}

func TestShownFiguresAddUp(t *testing.T) {
	for f, want := range map[[2]float64]Shown{
		{230.6, 230.3}:   {"230.6", "230.3", "−0.3", "−0.1%", true, true},
		{1000.4, 1200.6}: {"1,000", "1,201", "+201", "+20.1%", true, true},
		{0.04, 0.16}:     {"0", "0.2", "+0.2", "", true, true},
		{37.68, 37.72}:   {"37.7", "37.7", "0", "", true, false},
		{math.NaN(), 5}:  {"–", "5", "–", "", false, false},
	} {
		if got := (Figure{A: f[0], B: f[1]}).Shown(); got != want {
			t.Errorf("%v: %+v, want %+v", f, got, want)
		}
	}
}

func TestAFailedWriteLeavesTheEarlierComparisonWhole(t *testing.T) {
	a, b, out := simulate(t, headOn(17, 2.5)), simulate(t, headOn(17, 2.5), "no-resolve=true"), t.TempDir()
	page := func(failure error) func(io.Writer, *Comparison) error {
		return func(w io.Writer, c *Comparison) error {
			_, err := io.WriteString(w, c.B.Dir)
			return errors.Join(err, failure)
		}
	}
	content := func() (all string) {
		paths, _ := filepath.Glob(filepath.Join(out, "*"))
		for _, path := range paths {
			data, _ := os.ReadFile(path)
			all += path + string(data)
		}
		return all
	}
	testenv.Check(t, compared(t, a, a).Write(out, page(nil)))
	earlier := content()
	if err := compared(t, a, b).Write(out, page(errors.New("no room"))); err == nil || content() != earlier {
		t.Errorf("after the error %v, the folder holds %s", err, content())
	}
}

func TestTheFilesGiveEachChangeAsBLessA(t *testing.T) {
	bent := strings.Replace(headOn(17, 2.5), "n,2026-07-17T09:30", "n,2026-07-17T09:15:00Z,46,4,35000,\nn,2026-07-17T09:32", 1)
	c, out := compared(t, simulate(t, headOn(17, 2.5), "no-resolve=true"), simulate(t, bent, "no-resolve=true")), t.TempDir()
	testenv.Check(t, c.Write(out, nil))
	if c.Routes.Rerouted != 1 || math.Abs(float64(c.Routes.Added)-32) > 1 {
		t.Errorf("the new routes are %+v", c.Routes)
	}
	for name, row := range map[string]string{
		flightsFile: `n,,true,0,3[12]\.\d+,120,0,[1-9].*`, loadsFile: "N45E003,9,0,1,1,,,,", conflictsFile: "planned,went,n,s,.*", figuresFile: "planned_pairs,1,0,-1",
	} {
		if content := testenv.Read(t, out, name); !regexp.MustCompile("(?m)^" + row + "$").Match(content) {
			t.Errorf("%s lacks the row %s:\n%s", name, row, content)
		}
	}
}

func TestWithoutTrajectoriesAFlightPaysWhatItsInstructionsAdd(t *testing.T) {
	resolved := simulate(t, headOn(17, 2.5))
	testenv.Check(t, os.Remove(filepath.Join(resolved, "flown.csv")))
	if c := compared(t, simulate(t, headOn(17, 2.5), "no-resolve=true"), resolved); c.Routes != nil || c.Flights[0].Distance <= 0 || c.Flights[0].Time <= 0 {
		t.Errorf("the flights pay %+v", c.Flights)
	}
}
