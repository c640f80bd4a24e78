package solve

import (
	"bytes"
	"context"
	"encoding/json"
	"encoding/xml"
	"errors"
	"io"
	"path/filepath"
	"strings"
	"testing"
	"testing/iotest"

	"atmsim/internal/testenv"
)

const (
	east = `{"start":[-100,0],"end":[100,0],"speed_kt":600}`
	west = `{"start":[100,0],"end":[-100,0],"speed_kt":600}`
	pair = `{"name":"pair","other":1,"aircraft":[` + east + `,` + west + `]}`
)

func answers(t *testing.T, text string) []Solution {
	t.Helper()
	var all []Solution
	err := Lines(t.Context(), strings.NewReader(text), Options{Solver: "auto", Workers: 3}, func(s Solution) error {
		all = append(all, s)
		return nil
	})
	testenv.Check(t, err)
	return all
}

func TestEachBadLineIsAnsweredAndTheOthersSolved(t *testing.T) {
	for line, want := range map[string]string{
		`{"name":"cut","aircraft":[`: "broken JSON",
		pair + pair:                  "broken JSON",
		`[1]`:                        "found array: want an object on each line",
		"{\"other\":\"\xe9\"}":       "not UTF-8",
		`null`:                       "0 aircraft",
		`{"aircraft":[{"start":[1,1],"end":[1,1],"speed_kt":400}]}`:       "aircraft 1: route has no length",
		`{"aircraft":[{"start":[0,0],"end":[1,1],"speed_kt":0}]}`:         "aircraft 1: speed 0 kt",
		`{"aircraft":[{"start":[0,null],"end":[1,1],"speed_kt":400}]}`:    `aircraft 1: want "start"`,
		`{"aircraft":[{"start":[0,0,350],"end":[1,1],"speed_kt":400}]}`:   `aircraft 1: want "start"`,
		`{"aircraft":[{"start":[0,0],"end":[1,1],"speed_kt":"fast"}]}`:    "aircraft.speed_kt: found string, want a finite number",
		`{"aircraft":[{"start":[0,1e999],"end":[1,1],"speed_kt":400}]}`:   "want a finite number",
		`{"name":"` + strings.Repeat("x", 3*maxLine) + `","aircraft":[]}`: "line is over",
	} {
		got := answers(t, "\ufeff"+pair+"\r\n\n"+line+"\n"+pair)
		if len(got) != 3 || !got[0].Feasible || !got[2].Feasible {
			t.Fatalf("%.60s: got %+v", line, got)
		}
		if bad := got[1]; bad.Feasible || bad.Line != 3 || bad.Name != "line-3" || !strings.Contains(bad.Error, want) {
			t.Errorf("%.60s: got %+v, want %q", line, bad, want)
		}
	}
}

func TestReadsUTF16(t *testing.T) {
	text := "\xff\xfe" + strings.Join(strings.Split(pair+"\r\n", ""), "\x00") + "\x00"
	if got := answers(t, text); len(got) != 1 || !got[0].Feasible || got[0].Name != "pair" {
		t.Errorf("got %+v", got)
	}
}

func TestSaysWhyThereIsNoSolution(t *testing.T) {
	for aircraft, want := range map[string]string{
		east + "," + east: "no solution exists: aircraft 1 and 2 start 0 NM apart",
		`{"start":[-4,0],"end":[4,0],"speed_kt":600},{"start":[4,0],"end":[-4,0],"speed_kt":600}`: "no solution was found",
	} {
		got := answers(t, `{"aircraft":[`+aircraft+`]}`)[0]
		if got.Feasible || got.Error != "" || !strings.HasPrefix(got.Reason, want) || len(got.Conflicts) != 1 || *got.MinDistance >= 5 {
			t.Errorf("got %+v, want %q", got, want)
		}
	}
}

func TestFailuresEndTheRun(t *testing.T) {
	ignore, broken := func(Solution) error { return nil }, errors.New("broken")
	options := Options{Solver: "auto"}
	if err := Lines(t.Context(), iotest.ErrReader(broken), options, ignore); !errors.Is(err, broken) {
		t.Errorf("reading: got %v", err)
	}
	if err := Lines(t.Context(), strings.NewReader(pair), options, func(Solution) error { return broken }); !errors.Is(err, broken) {
		t.Errorf("writing: got %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	silent, end := io.Pipe()
	defer end.Close()
	if err := Lines(ctx, silent, options, ignore); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelling: got %v", err)
	}
}

func TestSVGKeepsANameAsText(t *testing.T) {
	const name = "../a <b> & c"
	s := answers(t, strings.Replace(pair, "pair", name, 1))[0]
	var svg bytes.Buffer
	testenv.Check(t, s.WriteSVG(&svg))
	var drawn struct {
		Title   string     `xml:"title"`
		Paths   []struct{} `xml:"polyline"`
		Circles []struct{} `xml:"circle"`
	}
	if err := xml.Unmarshal(svg.Bytes(), &drawn); err != nil || drawn.Title != name || len(drawn.Paths) != 2 || len(drawn.Circles) != 4 {
		t.Errorf("got %+v, %v", drawn, err)
	}
	if file := s.SVGName(); filepath.Base(file) != file {
		t.Errorf("file name %q", file)
	}
}

func FuzzLine(f *testing.F) {
	f.Add(pair)
	f.Add(`{"aircraft":[{"start":[0,0],"end":[1e-6,0],"speed_kt":1e5},{"start":[9e4,0],"end":[-9e4,1],"speed_kt":0.001}]}`)
	f.Fuzz(func(t *testing.T, line string) {
		s := Options{Solver: "auto"}.answer(1, []byte(line))
		if _, err := json.Marshal(s); err != nil || s.Feasible == (s.Error+s.Reason != "") {
			t.Errorf("got %+v, %v", s, err)
		}
	})
}
