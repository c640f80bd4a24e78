package input_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"atmsim/internal/testenv"
	"atmsim/internal/testflight"
	"atmsim/traffic"
	"atmsim/traffic/input"
	"atmsim/traffic/unit"
)

// reports gives an aircraft that flies north for 40 minutes, and at each second is some miles to the east.
func reports(east func(second float64) float64) (points []traffic.Point) {
	var fixes []testflight.Fix
	for second := 0.0; second <= 2400; second += 10 {
		fixes = append(fixes, testflight.Fix{second, east(second), second / 10, 26000})
	}
	return testflight.France.Flight("A", fixes...).Points
}

func TestAFormationFliesAsItsLeader(t *testing.T) {
	tanker := reports(func(float64) float64 { return 0 })
	joins := reports(func(s float64) float64 { return 0.2 + max(0, math.Abs(s-1200)-400)/30 })
	crosses := reports(func(s float64) float64 { return (s - 1200) / 15 })
	wingman := reports(func(float64) float64 { return 0.5 })
	trace := func(address, kind string, flags int, points []traffic.Point) traffic.Source {
		var entries []string
		for _, p := range points {
			entries = append(entries, fmt.Sprintf(`[%.0f,%f,%f,26000,0,0,0,0,{"flight":"X%s"}]`, float64(p.Time), p.Pos[1], p.Pos[0], address))
		}
		return testenv.Source(t, "trace_full_"+address+".json", fmt.Sprintf(`{"icao":%q,"t":%q,"dbFlags":%d,"timestamp":0,"trace":[%s]}`, address, kind, flags, strings.Join(entries, ",")))
	}
	table := func(address, kind string, flags int, points []traffic.Point) traffic.Source {
		text := "time,hex,flight,lat,lon,alt_baro,typecode,dbFlags\n"
		for _, p := range points {
			text += fmt.Sprintf("%.0f,%s,X%[2]s,%f,%f,26000,%s,%d\n", float64(p.Time), address, p.Pos[1], p.Pos[0], kind, flags)
		}
		return testenv.Source(t, address+".csv", text)
	}
	for _, source := range []func(string, string, int, []traffic.Point) traffic.Source{trace, table} {
		for _, c := range []struct {
			kind         string
			flags        int
			follower     []traffic.Point
			want, repair string
		}{
			{"", 1, joins, "3 flights, 0 pairs", "formation=1"},
			{"RFAL", 0, joins, "3 flights, 0 pairs", "formation=1"},
			{"", 9, wingman, "1 flights, 0 pairs", "formation=1"},
			{"", 1, crosses, "2 flights, 1 pairs", ""},
			{"A320", 8, joins, "2 flights, 1 pairs", ""},
		} {
			day := mustRead(t, input.Options{}, source("3b7001", "A332", 1, tanker), source("3b7002", c.kind, c.flags, c.follower))
			expect(t, day, c.want, c.repair)
			if warns(day, "formation") != (c.repair != "") || day.Flights[0].Period().Duration() != 40*unit.Minute {
				t.Errorf("%s: the first flight lasts %v s; %q", c.want, day.Flights[0].Period().Duration(), day.Warnings)
			}
		}
	}
}

func TestProvidersNameTheirLabels(t *testing.T) {
	for _, names := range []string{"estdepartureairport,estarrivalairport,typecode", "departure_airport_icao,arrival_airport_icao,aircraft_type_icao", "orig_icao,dest_icao,icao_type"} {
		f := readText(t, from1970, "id,time,lat,lon,altitude_ft,"+names+"\nA,0,45,2,35000,KJFK,LEMD,B77W\nA,600,46,2,35000,KJFK,LEMD,B77W\n").Flights[0]
		if got := f.Origin + f.Destination + f.AircraftType; got != "KJFKLEMDB77W" {
			t.Errorf("%s: got %q", names, got)
		}
	}
}
