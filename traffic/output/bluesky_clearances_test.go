package output

import (
	"regexp"
	"strings"
	"testing"

	"atmsim/internal/testflight"
	"atmsim/traffic"
	"atmsim/traffic/unit"
)

func TestClearancesBecomeBlueSkyCommands(t *testing.T) {
	type fix = testflight.Fix
	sky := testflight.Map{Zero: testflight.Noon}
	at := func(s unit.Seconds) unit.Time { return testflight.Noon.Add(s) }
	plan := sky.Flight("A", fix{0, 0, 0, 35000}, fix{800, 100, 0, 35000}, fix{1600, 200, 0, 35000})
	dogleg := sky.Flight("A", fix{0, 0, 0, 35000}, fix{160, 20, 0, 35000}, fix{480, 60, 7, 35000}, fix{800, 100, 0, 35000}, fix{1600, 200, 0, 35000})
	climbing := sky.Flight("A", fix{0, 0, 0, 35000}, fix{160, 20, 0, 35000}, fix{480, 60, 7, 35000}, fix{540, 67.5, 5.7, 35500}, fix{800, 100, 0, 35500}, fix{1600, 200, 0, 35500})
	lower := sky.Flight("A", fix{0, 0, 0, 35000}, fix{160, 20, 0, 35000}, fix{200, 25, 0, 34000}, fix{800, 100, 0, 34000}, fix{860, 107.5, 0, 35000}, fix{1600, 200, 0, 35000})
	turn := Clearance{At: at(160), Kind: "heading", Value: 80, Text: "A,\n00:00:00>DEL A"}
	const turned = "# A, 00:00:00>DEL A|02:40>HDG A,080|02:40>ALT A,35000,100|"
	for name, c := range map[string]struct {
		flown traffic.Flight
		given []Clearance
		want  string
	}{
		"a heading, and direct to a point": {dogleg, []Clearance{{At: at(480), Kind: "direct", Value: 2}, turn},
			turned + "08:00>DIRECT A,A003|13:20>VNAV A,ON"},
		"resume finds the point, and a climb goes on meanwhile": {climbing, []Clearance{turn, {At: at(480), Kind: "resume", Resumes: "all"}},
			turned + "08:00>ALT A,35500,500|08:00>DIRECT A,A004|13:20>VNAV A,ON"},
		"a speed outlasts a level": {lower, []Clearance{
			{At: at(160), Kind: "level", Value: 34000}, {At: at(300), Kind: "speed", Value: 0.78},
			{At: at(800), Kind: "resume", Resumes: "level"}, {At: at(1000), Kind: "resume", Resumes: "speed"}},
			"02:40>ALT A,34000,1500|05:00>SPD A,0.78|13:20>ALT A,34500,1000|13:50>ALT A,35000,1000|16:40>VNAV A,ON"},
		"a missed one is only told": {plan, []Clearance{{At: at(160), Kind: "level", Value: 34000, Missed: true, Text: "descend"}}, "# descend (not flown)"},
		"no such point":             {plan, []Clearance{{At: at(160), Kind: "direct", Value: 4}}, `flight "A", at 2026-07-17T12:02:40Z: its plan has no point 4`},
	} {
		var out strings.Builder
		_, err := Scenario{}.WriteCleared(t.Context(), &out, []traffic.Flight{c.flown}, map[string]Cleared{"A": {plan, c.given}})
		_, got, _ := strings.Cut(out.String(), "VNAV A,ON\n")
		got = regexp.MustCompile(`(?m)^00:(..:..)\.00`).ReplaceAllString(got, "$1")
		got = regexp.MustCompile(`(?m)^(# |.{5}>SPD A,2\d\d|.{5}>DEL A)\n`).ReplaceAllString(got, "")
		if got = strings.ReplaceAll(strings.TrimSpace(got), "\n", "|"); err != nil {
			got = err.Error()
		}
		if got != c.want {
			t.Errorf("%s:\ngot  %s\nwant %s", name, got, c.want)
		}
		// Off VNAV, 457 kt at FL350 must be given as a calibrated airspeed.
		if strings.Contains(got, "HDG") && !strings.Contains(out.String(), "00:02:40.00>SPD A,269\n") {
			t.Errorf("%s: no speed is set on the heading:\n%s", name, &out)
		}
	}
}
