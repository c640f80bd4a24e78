package output

import (
	"context"
	"fmt"
	"log"
	"math"
	"os"
	"strings"
	"testing"

	"github.com/paulmach/orb"

	"atmsim/internal/testenv"
	"atmsim/internal/testflight"
	"atmsim/traffic"
	"atmsim/traffic/unit"
	"atmsim/traffic/wind"
)

// northbound flies legs of 20 minutes at the given ground speeds.
func northbound(kind string, alt float64, speeds ...float64) traffic.Flight {
	fixes := []testflight.Fix{{0, 0, 0, alt}}
	for i, speed := range speeds {
		fixes = append(fixes, testflight.Fix{1200 * float64(i+1), 0, fixes[i][2] + speed/3, alt})
	}
	f := testflight.France.Flight("A", fixes...)
	f.AircraftType = kind
	return f
}

func writeScenario(t *testing.T, air wind.Field, flights ...traffic.Flight) (string, ScenarioCheck) {
	t.Helper()
	var out strings.Builder
	check, err := Scenario{Air: air}.Write(t.Context(), &out, flights)
	testenv.Check(t, err)
	return out.String(), check
}

func TestSpeedsAreCheckedInTheWind(t *testing.T) {
	// An A320's top speed, Mach 0.82, is 472.7 kt at FL350.
	const behind = 1200 * (540/472.7 - 1)
	for name, c := range map[string]struct {
		flight traffic.Flight
		air    wind.Field
		want   Misfit
		line   string
	}{
		"too fast in calm air":   {northbound("A320", 35000, 540), nil, Misfit{Behind: behind}, "# A would fall up to 17"},
		"it starts as it flew":   {northbound("A320", 35000, 540), nil, Misfit{Behind: behind}, ",0.0,35000,32"},
		"it catches up":          {northbound("A320", 35000, 540, 410, 410, 540), nil, Misfit{Behind: behind}, ""},
		"with a tailwind":        {northbound("A320", 35000, 540), wind.Steady(90, 180), Misfit{}, ",35000,265\n"},
		"against a headwind":     {northbound("A320", 35000, 450), wind.Steady(100, 0), Misfit{Behind: 1200 * (450/372.7 - 1)}, ""},
		"it heads into the wind": {northbound("A320", 35000, 450), wind.Steady(79.35, 90), Misfit{}, ",10.0,35000,269\n"},
		"a faster type":          {northbound("B77W", 35000, 495), nil, Misfit{}, ""},
		"over the wind's table":  {northbound("GLF6", 47000, 480), wind.Steady(0, 0), Misfit{Above: 2100}, ",44900\n"},
	} {
		text, check := writeScenario(t, c.air, c.flight)
		var got Misfit
		if len(check.Misfits) > 0 {
			got = check.Misfits[0]
		}
		if math.Abs(float64(got.Behind-c.want.Behind)) > 2 || got.Ahead != 0 || got.Above < c.want.Above || (got.Above > 0) != (c.want.Above > 0) || !strings.Contains(text, c.line) || check.WindError > 0.01 {
			t.Errorf("%s: got %#v, want %#v and %q in\n%s", name, got, c.want, c.line, text)
		}
	}
	if _, check := writeScenario(t, nil, northbound("A320", 35000, 200)); len(check.Misfits) != 1 || check.Misfits[0].Ahead < 300 {
		t.Errorf("an A320 at 200 kt gave %+v", check)
	}
}

func TestSlopesAndLevelsAreKept(t *testing.T) {
	f := testflight.France.Flight("A", testflight.Fix{0, 0, 0, 31000}, testflight.Fix{960, 0, 120, 39000}, testflight.Fix{1440, 0, 180, 37000})
	f.AircraftType = "H/B77W/L"
	text, _ := writeScenario(t, nil, f)
	if off := strings.Index(text, ">PERF OFF\n"); off < 0 || off > strings.Index(text, ">CRE A,B77W,") || !strings.Contains(text, ">SWTOC A,OFF") || !strings.Contains(text, ">SWTOD A,OFF") {
		t.Errorf("BlueSky's own limits and slopes are left on:\n%s", text)
	}
	last, count := f.Points[0], 0
	for line := range strings.SplitSeq(text, "\n") {
		var p traffic.Point
		if _, err := fmt.Sscanf(line, "00:00:00.00>ADDWPT A,%f,%f,%f", &p.Pos[1], &p.Pos[0], &p.Alt); err == nil {
			if rise, run := p.Alt-last.Alt, float64(distance(last, p)); !(rise == 500 && math.Abs(run-7.5) < 0.01 || rise == -500 && math.Abs(run-15) < 0.01) {
				t.Errorf("%s is %v ft and %v NM from the waypoint before", line, rise, run)
			}
			last, count = p, count+1
		}
	}
	if count != 20 || !strings.Contains(text, ">RTA A,A001,00:01:00\n") || !strings.Contains(text, ">RTA A,A020,00:24:00\n") {
		t.Errorf("%d waypoints in\n%s", count, text)
	}
}

type airFunc func(traffic.Point) wind.Air

func (f airFunc) At(p traffic.Point) wind.Air { return f(p) }

func TestTheScenarioCarriesTheWind(t *testing.T) {
	flights := testflight.France.Swarm(1, 200, 4*unit.Hour)
	sheared := airFunc(func(p traffic.Point) wind.Air {
		return wind.Air{East: unit.Knots(float64(p.Alt)/500 + 8*(p.Pos.Lat()-47))}
	})
	text, check := writeScenario(t, sheared, flights...)
	head, _, _ := strings.Cut(text, ">CRE")
	count := 0
	for line := range strings.SplitSeq(head, "\n") {
		if arguments, ok := strings.CutPrefix(line, "00:00:00.00>WIND "); ok {
			var p traffic.Point
			var from, speed float64
			words := strings.Split(arguments, ",")
			_, err := fmt.Sscan(strings.Join(append(words[:2:2], words[14:17]...), " "), &p.Pos[1], &p.Pos[0], &p.Alt, &from, &speed)
			if count++; err != nil || p.Alt != 30000 || from != 270 || math.Abs(speed-float64(sheared(p).East)) > 0.06 {
				t.Fatalf("%s: %v", line, err)
			}
		}
	}
	if count < 20 || count > 128 || check.WindError > 5 {
		t.Errorf("%d profiles, %v kt off", count, check.WindError)
	}
	turning := airFunc(func(p traffic.Point) wind.Air { return wind.Air{East: unit.Knots(p.Time-testflight.Noon) / 144} })
	if _, check := writeScenario(t, turning, flights...); check.WindError < 25 {
		t.Errorf("a wind that grows by 100 kt is said to be kept to %v kt", check.WindError)
	}
}

func ExampleScenario_Write() {
	flight := traffic.Flight{ID: "7", Callsign: "TST7", AircraftType: "A320", Points: []traffic.Point{
		{Time: 0, Pos: orb.Point{2, 48}, Alt: 35000},
		{Time: 400, Pos: orb.Point{2, 47}, Alt: 35000},
	}}
	if _, err := (Scenario{}).Write(context.Background(), os.Stdout, []traffic.Flight{flight}); err != nil {
		log.Fatal(err)
	}
	// Output:
	// # Written by atmsim. The simulation starts at 1970-01-01T00:00:00Z.
	// 00:00:00.00>PERF OFF
	// # TST7 would fall up to 57 s behind its times at its top speed.
	// 00:00:00.00>CRE TST7,A320,48.000000,2.000000,180.0,35000,325
	// 00:00:00.00>SWTOC TST7,OFF
	// 00:00:00.00>SWTOD TST7,OFF
	// 00:00:00.00>ADDWPT TST7,47.000000,2.000000,35000
	// 00:00:00.00>RTA TST7,TST7001,00:06:40
	// 00:00:00.00>LNAV TST7,ON
	// 00:00:00.00>VNAV TST7,ON
	// 00:06:40.00>DEL TST7
}
