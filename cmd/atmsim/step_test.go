package main

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"atmsim/internal/testenv"
	"atmsim/sim/answer"
	"atmsim/sim/runfolder"
)

// headOn is two flights that meet at 09:20.
const headOn = `flight_id,time,lat,lon,altitude_ft,aircraft_type
7,2026-07-17T09:00:00Z,49,2,35000,A320
7,2026-07-17T09:40:00Z,44,2,35000,A320
8,2026-07-17T09:00:00Z,44,2,35000,A320
8,2026-07-17T09:40:00Z,49,2,35000,A320
`

type stepState struct {
	Time, Error string
	Done        bool
	Aircraft    []struct {
		Alt   float64 `json:"altitude_ft"`
		Track float64 `json:"track_deg"`
	}
	Conflicts, Losses []struct{}
	Spoken            []struct{ Text string }
	Refused           []struct {
		Index  int
		Reason string
	}
}

// stepWith runs step on the pair, into a new folder.
func stepWith(ctx context.Context, t *testing.T, in io.Reader, flags ...string) (dir, stdout string, err error) {
	t.Helper()
	day, dir := filepath.Join(t.TempDir(), "day.csv"), filepath.Join(t.TempDir(), "out")
	testenv.Write(t, day, headOn)
	var out strings.Builder
	root := newRootCommand()
	root.SetArgs(append([]string{"step", day, "--no-report", "--out", dir}, flags...))
	root.SetIn(in)
	root.SetOut(&out)
	root.SetErr(io.Discard)
	err = root.ExecuteContext(ctx)
	return dir, out.String(), err
}

func stepThrough(t *testing.T, lines []string, flags ...string) (dir string, states []stepState) {
	t.Helper()
	dir, stdout, err := stepWith(t.Context(), t, strings.NewReader(strings.Join(lines, "\n")), flags...)
	for line := range strings.Lines(stdout) {
		var s stepState
		err = errors.Join(err, json.Unmarshal([]byte(line), &s))
		states = append(states, s)
	}
	if err != nil || len(states) != len(lines)+1 {
		t.Fatalf("%d lines got %d states, and %v", len(lines), len(states), err)
	}
	return dir, states
}

func residualPairs(t *testing.T, dir string) int {
	t.Helper()
	summary, err := runfolder.ReadSummary(dir)
	testenv.Check(t, err)
	return summary.ResidualPairs
}

const descend = `{"clearances":[{"flight_id":"7","kind":"level","value":34000}],"advance_s":300}`

func TestStepFliesOnlyWhatIsSent(t *testing.T) {
	dir, states := stepThrough(t, []string{`{"advance_s":600}`, `{"advance_s":900}`, `{"advance_s":1e6}`, `{}`}, "--no-resolve")
	if len(states[1].Conflicts) != 1 || len(states[1].Losses) != 0 || len(states[2].Losses) != 1 || states[2].Done || !states[4].Done || residualPairs(t, dir) != 1 {
		t.Errorf("left alone: %+v", states)
	}
	dir, states = stepThrough(t, []string{`{"advance_s":600}`, descend}, "--no-resolve")
	if last := states[2]; last.Time != "2026-07-17T09:15:00Z" || last.Aircraft[0].Alt != 34000 || last.Aircraft[1].Alt != 35000 || len(last.Conflicts) != 0 || residualPairs(t, dir) != 0 {
		t.Errorf("with a clearance: %+v", states)
	}
}

func TestStepRefusesAClearanceWithItsReason(t *testing.T) {
	_, states := stepThrough(t, []string{`{"advance_s":60}`, `{"advance_s":300,"clearances":[` +
		`{"flight_id":"9","kind":"resume"},{"flight_id":"7","kind":"level","value":61000},{"flight_id":"7","kind":"heading"},` +
		`{"flight_id":"7","kind":"hold"},{"flight_id":"7","kind":"heading","value":200},{"flight_id":"8","kind":"heading","value":0}]}`}, "--no-resolve")
	last := states[2]
	if len(last.Refused) != 4 || last.Aircraft[0].Track < 199 || last.Aircraft[0].Track > 201 || !strings.HasSuffix(last.Spoken[1].Text, "heading 360") {
		t.Fatalf("got %+v", last)
	}
	for i, word := range []string{`"9"`, "FL", "needs a value", "hold"} {
		if r := last.Refused[i]; r.Index != i || !strings.Contains(r.Reason, word) {
			t.Errorf("refusal %d is %+v, with no %q", i, r, word)
		}
	}
}

func TestStepGoesOnAfterABadLine(t *testing.T) {
	bad := [][2]string{
		{"", "line 2: want one JSON object"},
		{"null", "want one JSON object"},
		{descend[:40], "not JSON"},
		{descend + descend, "want one to a line"},
		{`{"advance":60}`, `no key is called "advance"`},
		{`{"clearances":[{"flight_id":7}]}`, "flight_id: want text in quotes"},
		{`{"advance_s":1e999}`, "advance_s: want a number"},
		{strings.Replace(descend, "300", "-1", 1), "want from 0"},
		{`{"advance_s":1e300}`, "up to a year"},
		{strings.Replace(descend, "{", `{"take":["NOWHERE"],`, 1), "NOWHERE"},
		{descend + strings.Repeat(" ", 3<<20), "bytes long"},
	}
	lines := []string{"\ufeff" + `{"advance_s":60}` + "\r"}
	for _, b := range bad {
		lines = append(lines, b[0])
	}
	dir, states := stepThrough(t, append(lines, `{"advance_s":60}`), "--no-resolve")
	for i, b := range bad {
		if s := states[i+2]; !strings.Contains(s.Error, b[1]) || s.Time != states[1].Time || len(s.Aircraft) != 2 {
			t.Errorf("%.60s: got %+v", b[0], s)
		}
	}
	if last := states[len(states)-1]; last.Error != "" || last.Time != "2026-07-17T09:02:00Z" || residualPairs(t, dir) != 1 {
		t.Errorf("then got %+v", last)
	}
}

func TestStepGivesTheSameBytes(t *testing.T) {
	same := func(a, b string) {
		t.Helper()
		for _, name := range []string{runfolder.FlownFile, runfolder.Clearances.Name, runfolder.Conflicts.Name} {
			first, errA := os.ReadFile(filepath.Join(a, name))
			second, errB := os.ReadFile(filepath.Join(b, name))
			if err := errors.Join(errA, errB); err != nil || !bytes.Equal(first, second) {
				t.Errorf("%s differs: %v", name, err)
			}
		}
	}
	lines := `{"advance_s":607}` + "\n" + descend
	a, first, errA := stepWith(t.Context(), t, strings.NewReader(lines), "--preset", "realistic", "--workers", "1")
	b, second, errB := stepWith(t.Context(), t, strings.NewReader(lines), "--preset", "realistic", "--workers", "3")
	if err := errors.Join(errA, errB); err != nil || first != second {
		t.Errorf("got %v\n%s%s", err, first, second)
	}
	same(a, b)

	watched, _ := stepThrough(t, []string{`{"advance_s":7}`, `{"advance_s":1000}`}, "--preset", "realistic")
	if status, _, stderr := onFile(t, "run", headOn, "--preset", "realistic", "--no-report", "--out", a); status != 0 {
		t.Fatal(stderr)
	}
	same(a, watched)
}

// interrupter is an input that cancels its reader, and then never answers.
type interrupter struct {
	cancel  func()
	release <-chan struct{}
}

func (i interrupter) Read([]byte) (int, error) {
	i.cancel()
	<-i.release
	return 0, io.EOF
}

func TestStepStopsWhileItWaitsForInput(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	dir, _, err := stepWith(ctx, t, interrupter{cancel, t.Context().Done()})
	if _, missing := runfolder.ReadSummary(dir); !errors.Is(err, context.Canceled) || missing == nil {
		t.Errorf("got %v, and of the summary %v", err, missing)
	}
}

func TestStepRefusesFlagsThatCannotWork(t *testing.T) {
	for flags, want := range map[string]string{"-": "standard input", "--controller automatic": "needs --controller voice", "--take NOWHERE": "NOWHERE"} {
		if _, stdout, err := stepWith(t.Context(), t, strings.NewReader(""), strings.Fields(flags)...); err == nil || !strings.Contains(err.Error(), want) || stdout != "" {
			t.Errorf("%s: got %v", flags, err)
		}
	}
}

func TestASteppedRunDoesNotPassForTheBuiltInControllers(t *testing.T) {
	watched, _ := stepThrough(t, []string{`{"advance_s":60,"take":[],"clearances":[{"flight_id":"9","kind":"resume"}]}`})
	early, _ := stepThrough(t, []string{descend}, "--no-resolve")
	late, _ := stepThrough(t, []string{`{"advance_s":60}`, descend})
	summary, _ := runfolder.ReadSummary(early)
	if said, err := answer.RunText(early, summary); !strings.Contains(said, "An outside controller took part") || strings.Contains(said, "the day's errors") {
		t.Errorf("got %v\n%s", err, said)
	}
	for _, c := range [][3]string{
		{watched, early, "Outside controller: none → 1 clearance"},
		{early, late, "Outside controller: 1 clearance"},
	} {
		if said, _ := command(t, 0, "compare", c[0], c[1], "--out", t.TempDir()); !strings.Contains(strings.Join(strings.Fields(said), " "), c[2]) {
			t.Errorf("no %q in\n%s", c[2], said)
		}
	}
}
