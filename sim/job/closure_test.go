package job

import (
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/paulmach/orb"

	"atmsim/internal/testenv"
	"atmsim/sim/runfolder"
	"atmsim/traffic"
	"atmsim/traffic/output"
	"atmsim/traffic/unit"
)

// ten is 10:00 UTC on 17 July 2026.
const ten unit.Time = 1784282400

// eastboundJob is a job whose flights cross the square of closedSquare at FL350, at some
// latitude. Each is inside from 13 to 20 minutes after its start, given in minutes from ten.
func eastboundJob(t *testing.T, lat float64, starts []float64, settings ...string) Spec {
	t.Helper()
	var flights []traffic.Flight
	for i, start := range starts {
		at := ten.Add(unit.Seconds(start) * unit.Minute)
		flights = append(flights, traffic.Flight{ID: strconv.Itoa(i), Origin: "LEMD", Destination: "EHAM", Points: []traffic.Point{
			{Time: at, Pos: orb.Point{-1, lat}, Alt: 35000}, {Time: at + 2000, Pos: orb.Point{4, lat}, Alt: 35000},
		}})
	}
	var table strings.Builder
	testenv.Check(t, output.CSV(&table, flights))
	spec := DefaultSpec()
	for pair := range slices.Chunk(append(settings, "traffic", testenv.File(t, "day.csv", table.String())), 2) {
		testenv.Check(t, spec.Set(pair[0], pair[1]))
	}
	return spec
}

func TestAClosureIsJudgedOnWhatWasFlown(t *testing.T) {
	var starts []float64
	for i := range 12 {
		starts = append(starts, -24-0.01*float64(i))
	}
	spec := eastboundJob(t, 46.5, starts, "close", closedSquare(t).Files[0].Path, "close-hours", "10-14", "departure-error", "15m", "no-resolve", "true")
	dir := t.TempDir()
	result, err := Simulate(t.Context(), spec, Options{})
	testenv.Check(t, err)
	testenv.Check(t, result.Write(dir, Options{}))
	var want, got []string
	for _, f := range result.Day.Flown {
		if f.At(ten).Pos.Lon() < 2 {
			want = append(want, f.ID)
		}
	}
	rows, err := runfolder.Reroutes.Read(dir)
	for _, row := range rows {
		if row.Outcome == runfolder.Entered && row.Start >= ten {
			got = append(got, row.FlightID)
		}
	}
	c, warnings := result.Summary.WhatIf.Closure, strings.Join(result.Summary.Warnings, "\n")
	if err != nil || len(want) == 0 || !slices.Equal(got, want) || c.Entered != len(want) || c.Rerouted+c.Trapped+c.Missed > 0 ||
		!strings.Contains(warnings, "though planned clear of it") || strings.Contains(warnings, "changes nothing") {
		t.Errorf("%v fly through, but the run lists %v, counts %+v and warns: %s; error %v", want, got, c, warnings, err)
	}
}

func TestAClosureChangesNothingOnlyWhereThatIsTrue(t *testing.T) {
	square := closedSquare(t).Files[0].Path
	regulated := []string{"sectors", square, "sector-capacity", "6", "regulate", "fpfs"}
	for _, c := range []struct {
		name     string
		lat      float64
		settings []string
		want     string
	}{
		{"far away", 55, nil, "close changes nothing"},
		{"open at that time", 46.5, []string{"no-resolve", "true"}, "close changes nothing"},
		{"it may bar a manoeuvre", 46.5, nil, "close reroutes no flight"},
		{"it bars delays", 46.5, append(regulated, "no-resolve", "true"), "close reroutes no flight"},
	} {
		spec := eastboundJob(t, c.lat, []float64{-30, -29.9, -29.8, -29.7, -29.6, -29.5, -29.4, -29.3}, append(c.settings, "close", square, "close-hours", "10-14")...)
		result, err := Simulate(t.Context(), spec, Options{})
		testenv.Check(t, err)
		if warnings := strings.Join(result.Summary.Warnings, "\n"); !strings.Contains(warnings, c.want) || result.Summary.WhatIf.Closure.Entered > 0 {
			t.Errorf("%s: want %q, got %q and %+v", c.name, c.want, warnings, result.Summary.WhatIf.Closure)
		}
	}
}
