package input_test

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"atmsim/traffic"
	"atmsim/traffic/input"
	"atmsim/traffic/output"
	"atmsim/traffic/unit"
)

func caseFiles(names string) (sources []traffic.Source) {
	for name := range strings.FieldsSeq(names) {
		sources = append(sources, traffic.Source{Name: name, Path: "testdata/cases/" + name})
	}
	return sources
}

// tally gives a day as "2 flights, 1 pairs", by looking every five seconds.
func tally(day *input.Day) string {
	pairs := 0
	for i, a := range day.Flights {
		for _, b := range day.Flights[:i] {
			for t := max(a.Period().Start, b.Period().Start); t <= min(a.Period().End, b.Period().End); t += 5 {
				if nm, ft := apart(a.At(t), b.At(t)); nm < 5 && ft < 800 {
					pairs++
					break
				}
			}
		}
	}
	return fmt.Sprintf("%d flights, %d pairs", len(day.Flights), pairs)
}

// expect checks a day's tally, that it has a repair such as "merged=1" or
// "merged" with an example, and that it reads back unchanged.
func expect(t *testing.T, day *input.Day, want, repair string) {
	t.Helper()
	if got := tally(day); got != want {
		t.Errorf("got %s, want %s: %s", got, want, outline(day))
	}
	if repair != "" && !slices.ContainsFunc(day.Repairs, func(r input.Repair) bool {
		return (r.Kind == repair || fmt.Sprintf("%s=%d", r.Kind, r.Count) == repair) && len(r.Examples) > 0
	}) {
		t.Errorf("no %s in %s", repair, outline(day))
	}
	flights := slices.Clone(day.Flights)
	for i := range flights {
		flights[i].Gaps, flights[i].ReportInterval = nil, 0
	}
	if again := readText(t, input.Options{Strict: true}, written(t, output.CSV, flights)); !reflect.DeepEqual(again.Flights, flights) {
		t.Errorf("%s reads back as %s", outline(day), outline(again))
	}
}

func warns(day *input.Day, text string) bool {
	return slices.ContainsFunc(day.Warnings, func(warning string) bool { return strings.Contains(warning, text) })
}

func TestCases(t *testing.T) {
	for _, c := range []struct {
		files, want, repair, warning string
		opts                         input.Options
		also                         func(f []traffic.Flight) bool
	}{
		{files: "reused_id.csv", want: "3 flights, 0 pairs", repair: "split_at_gap=1"},
		{files: "gap_11min.csv", want: "2 flights, 1 pairs", repair: "gap_bridged=1", also: func(f []traffic.Flight) bool {
			const crossing = 1784278800 + 600
			gaps := slices.Concat(f[0].Gaps, f[1].Gaps)
			return len(gaps) == 1 && gaps[0].Start < crossing && gaps[0].End > crossing
		}},
		{files: "ground_flag_stuck.csv", want: "2 flights, 1 pairs", repair: "false_ground_flag=121"},
		{files: "taxi_false_altitude.csv", want: "1 flights, 0 pairs", repair: "false_altitude=13"},
		{files: "ghost_tisb.csv", want: "1 flights, 0 pairs", repair: "merged=1", also: func(f []traffic.Flight) bool { return f[0].ID == "TST1-aa0001" }},
		{files: "zero_callsign_no_address.csv", want: "2 flights, 1 pairs", repair: "shared_id=1", also: func(f []traffic.Flight) bool {
			return !slices.ContainsFunc(f[0].Points, func(p traffic.Point) bool { return p.Pos.Lon() != 2 }) // it does not turn where they cross
		}},
		{files: "fr24_granular_no_position.csv", want: "1 flights, 0 pairs", repair: "placeholder=400", also: func(f []traffic.Flight) bool {
			return f[0].Period().Duration() == 399 && f[0].Gaps == nil
		}},
		{files: "nan_altitude_turn.csv", want: "1 flights, 0 pairs", repair: "altitude_filled=1", also: func(f []traffic.Flight) bool {
			return len(f[0].Points) == 3 && f[0].Points[1].Pos.Lat() == 55 && f[0].Points[1].Alt == 35000
		}},
		{files: "minus_inf.csv", want: "2 flights, 1 pairs", repair: "infinite_value=1"},
		{files: "alt_ground_string.jsonl", want: "1 flights, 0 pairs", repair: "on_ground=3", also: func(f []traffic.Flight) bool {
			return f[0].Callsign == "TST1" && f[0].Points[0].Alt == 35000
		}},
		{files: "one_flight_no_id.csv", want: "1 flights, 0 pairs", also: func(f []traffic.Flight) bool { return f[0].ID == "one_flight_no_id" }},
		{files: "clean.csv", want: "5 flights, 2 pairs", opts: input.Options{Strict: true}},
		{files: "frtime.csv", want: "5 flights, 2 pairs", also: func(f []traffic.Flight) bool { return f[0].Points[1].Time.String() == "2026-07-17T09:06:00Z" }},
		{files: "two_ids_plan.so6 two_ids_adsb.csv", want: "1 flights, 0 pairs", repair: "merged=1", also: func(f []traffic.Flight) bool {
			return f[0].ID == "TST11-3aa001" && f[0].Origin == "LFPG" && f[0].AircraftType == "A320"
		}},
		{files: "midnight_date_stuck.csv", want: "2 flights, 1 pairs", repair: "midnight=12", also: func(f []traffic.Flight) bool {
			return f[0].Period().Duration() == 22*unit.Minute && f[1].Period() == f[0].Period()
		}},
		{files: "dst_autumn_naive.csv", want: "2 flights, 1 pairs", opts: input.Options{TimeZone: "Europe/Paris"}, also: func(f []traffic.Flight) bool {
			return f[0].Period().Start.String() == "2026-10-25T00:45:00Z" && f[0].Period().Duration() == 20*unit.Minute && f[1].Period() == f[0].Period()
		}},
		{files: "dst_autumn_naive.csv", want: "4 flights, 1 pairs", warning: "--time-zone"},
		{files: "hex_as_number.csv", want: "2 flights, 1 pairs", warning: "3.95E+04"},
		{files: "opensky_layout_feet.csv", want: "3 flights, 1 pairs", opts: input.Options{AltitudeUnit: "ft"}},
	} {
		t.Run(c.files, func(t *testing.T) {
			day := mustRead(t, c.opts, caseFiles(c.files)...)
			expect(t, day, c.want, c.repair)
			if c.warning == "" && len(day.Warnings) > 0 || c.warning != "" && !warns(day, c.warning) {
				t.Errorf("warnings %q, want %q", day.Warnings, c.warning)
			}
			if c.also != nil && !t.Failed() && !c.also(day.Flights) {
				t.Errorf("wrong flights: %v", day.Flights)
			}
		})
	}
}

func TestCasesThatSayTheSameAsTheCleanOne(t *testing.T) {
	want := mustRead(t, input.Options{}, caseFiles("clean.csv")...).Flights
	for _, source := range caseFiles("hhmmss.csv excelday.csv dms.csv fl350.csv french.csv") {
		if got := mustRead(t, input.Options{}, source); !reflect.DeepEqual(got.Flights, want) || len(got.Warnings) > 0 {
			t.Errorf("%s: got %v, warnings %q", source.Name, got.Flights, got.Warnings)
		}
	}
}

func TestFeetInAColumnOfMetresAreAQuestion(t *testing.T) {
	if _, err := input.Read(t.Context(), caseFiles("opensky_layout_feet.csv"), input.Options{}); err == nil || !strings.Contains(err.Error(), "--altitude-unit ft") {
		t.Errorf("got %v", err)
	}
}
