package readsb

import (
	"fmt"
	"strings"
	"testing"

	"atmsim/internal/testenv"
)

const example = `{"trace":[
	[0,48.5,2.25,"ground",1,90,3,null,{"nav_modes":["tcas"],"note":"flight","flight":"TST1    "},"adsb_icao",null],
	[1.5,48.6,-2.5,1200,150,90,8,0,null],
	[3,48.7,2.5,null,null,null,null],
	[4,48.8,2.5,-25]
], "desc":"a \"trace\"", "icao":"~AA0001", "t":"A320", "timestamp":100.25}`

func TestParse(t *testing.T) {
	var trace Trace
	testenv.Check(t, trace.Parse([]byte(example)))
	got := trace.Address + " " + trace.AircraftType
	for _, p := range trace.Positions {
		got += fmt.Sprintf("|%v %v %v %q %v %v %v", float64(p.Time), p.Pos, float64(p.Alt), p.Callsign, p.OnGround, p.NewLeg, p.Geometric)
	}
	const want = `~aa0001 A320|100.25 [2.25 48.5] NaN "TST1    " true true false|101.75 [-2.5 48.6] NaN "" false false true` +
		`|103.25 [2.5 48.7] NaN "" false false false|104.25 [2.5 48.8] -25 "" false false false`
	if got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
	for n := range len(example) {
		if trace.Parse([]byte(example[:n])) == nil {
			t.Fatalf("its first %d bytes pass for a trace", n)
		}
	}
}

func TestPositionsAreLimited(t *testing.T) {
	text := `{"trace":[` + strings.Repeat("[0,0,0,0],", MaxPositions+1)
	if err := new(Trace).Parse([]byte(text)); err == nil || !strings.Contains(err.Error(), "over the limit") {
		t.Errorf("got %v", err)
	}
}

func FuzzParse(f *testing.F) {
	f.Add(example)
	f.Fuzz(func(t *testing.T, text string) {
		var fresh, used Trace
		_ = used.Parse([]byte(example))
		if err := fresh.Parse([]byte(text)); err == nil && (used.Parse([]byte(text)) != nil || fmt.Sprint(used) != fmt.Sprint(fresh)) {
			t.Errorf("an earlier trace shows through: %v, for %v", used, fresh)
		}
	})
}
