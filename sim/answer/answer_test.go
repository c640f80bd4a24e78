package answer_test

import (
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"atmsim/internal/testenv"
	"atmsim/sim"
	"atmsim/sim/answer"
	"atmsim/sim/capacity"
	"atmsim/sim/costs"
	"atmsim/sim/runfolder"
	"atmsim/sim/sectors"
	"atmsim/traffic/input"
	"atmsim/traffic/unit"
)

var eleven = unit.At(time.Date(2026, 7, 17, 11, 0, 0, 0, time.UTC))

// wrongPlural finds the likes of "1 flights" and "1 pair are".
var wrongPlural = regexp.MustCompile(`(^| )1 (\w+ )?(flights|pairs|sectors|days|instructions|positions|points|are|were|have)\b`)

// expect checks that the text has the phrases in this order, and not those that start with "!".
func expect(t *testing.T, text string, phrases ...string) {
	t.Helper()
	for line := range strings.Lines(text) {
		if len([]rune(line)) > 101 {
			t.Errorf("too long for a terminal: %s", line)
		}
	}
	whole := strings.Join(strings.Fields(text), " ")
	if wrong := wrongPlural.FindString(whole); wrong != "" {
		t.Errorf("it says %q", wrong)
	}
	rest := whole
	for _, phrase := range phrases {
		if unwanted, ok := strings.CutPrefix(phrase, "!"); ok {
			if strings.Contains(whole, unwanted) {
				t.Errorf("it says %q:\n%s", unwanted, text)
			}
		} else if _, rest, ok = strings.Cut(rest, phrase); !ok {
			t.Fatalf("it lacks %q, or has it too early:\n%s", phrase, text)
		}
	}
}

func TestRunSaysWhatWasAsked(t *testing.T) {
	type summary = runfolder.Summary
	overloads := []capacity.Overload{{Sector: "Z4", Start: eleven, Entries: 60, Capacity: 40}, {Sector: "X2", Start: eleven.Add(1200), Entries: 41, Capacity: 40}}
	overloaded := func(s *summary) {
		s.Overloads, s.OverloadedSectorHours, s.ExcessEntries = overloads, new(2.33), new(21.0)
	}
	for _, c := range []struct {
		name    string
		change  func(*summary)
		loads   []sectors.Load
		phrases []string
	}{
		{"plain", func(*summary) {}, nil, []string{
			"1 pair of flights in conflict", "none is left", "1 instruction to 1 of 1,000 flights", "adds 17.9 NM, 2 min of flight and 171 kg of fuel",
			"Prediction is perfect", "!sector", "!repaired", "!Errors",
		}},
		{"no fuel in the first release", func(s *summary) {
			s.CostFigures, s.ManoeuvreKinds, s.Changes = runfolder.CostFigures{}, nil, []string{"3 flights shortened"}
		}, nil,
			[]string{"3 flights shortened.", "1 of 1,000 flights.", "adds 17.9 NM and 2 min of flight.", "!kg"}},
		{"closure", func(s *summary) {
			s.WhatIf.Closure = &runfolder.ClosureEffect{Rerouting: runfolder.Rerouting{Rerouted: 340, Added: 2460.2, AddedMinutes: 338, AddedFuel: 15945}, Trapped: 1, Name: "R68", Hours: "10:00-14:00"}
		}, nil, []string{"Closing R68 at 10:00–14:00 reroutes 340 flights", "adds 2,460 NM, 338 min of flight and 15,945 kg", "1 flight could not avoid it", "adds 17.9 NM"}},
		{"a closure that was flown through", func(s *summary) { s.WhatIf.Closure = &runfolder.ClosureEffect{Entered: 4} }, nil,
			[]string{"4 flights planned clear of it fly through it", "!could avoid"}},
		{"direct", func(s *summary) {
			s.WhatIf.Direct = &runfolder.DirectEffect{Rerouting: runfolder.Rerouting{Rerouted: 8835, Added: -10497, AddedMinutes: -1400, AddedFuel: 3}}
		}, nil, []string{"reroutes 8,835 flights", "adds 3 kg of fuel, and saves 10,497 NM and 1,400 min"}},
		{"overloads", overloaded, nil, []string{"2 sectors are over capacity, for 2.3 sector-hours", "Z4, with 60 of 40 entries at 11:00–12:00", "X2 41 of 40 at 11:20", "in conflict"}},
		{"clock hours of the first release", func(s *summary) { s.Job = json.RawMessage(`{"sectors":{"capacities":{"name":"cap.csv"}}}`) },
			[]sectors.Load{
				{Sector: "A", Hour: eleven, Entries: 40, Workload: 80, Capacity: sectors.Capacity{Entries: 40, Workload: 70}},
				{Sector: "B", Hour: eleven, Entries: 41, Capacity: sectors.Capacity{Entries: 40}},
			}, []string{"1 sector is over capacity, for 1 sector-hour and by 1 excess entry. It is B, with 41 of 40", "A takes 80 of 70 percent", "by clock hour", "assumed task times"}},
		{"regulation that falls short", func(s *summary) {
			overloaded(s)
			s.WhatIf.Growth, s.InventedSectors = &runfolder.GrowthEffect{Before: 1000, After: 1100}, true
			s.Regulation = &runfolder.RegulationFigures{DelayTotals: capacity.DelayTotals{Minutes: 4100, Flights: 900, Delayed: 1, Unmet: 2}, UnchangedMinutes: new(2600)}
		}, nil, []string{"10% more traffic", "4,100 min of ATFM delay", "brings 1,500 min more", "1 flight waits", "understates", "2 sectors are over capacity after regulation", "invented"}},
		{"errors and margins", func(s *summary) {
			s.Settings.SpeedError, s.Settings.Response, s.Settings.Margin = 2, 20, 1
			s.ResidualPairs, s.ClosePairs, s.Causes = 1, 2, map[sim.Cause]int{sim.TooLittleNotice: 1}
		}, nil, []string{"1 is left", "1 pair keeps the minima, but not the margin", "Errors undo", "too little notice", "speeds are up to 2% off and pilots take up to 20 s", "margin of 1 NM", "!perfect"}},
		{"groups", func(s *summary) { overloaded(s); s.Opening = &runfolder.OpeningFigures{Source: "auto"} }, nil, []string{"2 open sectors are over capacity"}},
		{"stand-ins and wind, unresolved", func(s *summary) {
			s.Settings.NoResolve, s.Manoeuvres, s.ResidualPairs, s.Fleet = true, 0, 1, &costs.Fleet{StandIn: 3}
			s.Wind = &runfolder.MeanWind{Speed: 48, From: 284, RegionSpeed: 44, RegionFrom: 290, Source: "day.grib2"}
		}, nil, []string{"switched off", "48 kt from 284°", "In the region it is 44 kt from 290°", "3 flights use a stand-in type", "!is left"}},
		{"a small repair", func(s *summary) { s.Repairs = []input.Repair{{Count: 9, Description: "flights dropped"}} }, nil, []string{"!repaired", "Traffic 9 flights dropped"}},
		{"a large repair", func(s *summary) {
			s.Repairs = []input.Repair{{Count: 10, Description: "flights dropped"}, {Count: 9000, Description: "points thinned", Routine: true}}
		}, nil, []string{"enough to change the figures. 10 flights dropped. Prediction"}},
	} {
		t.Run(c.name, func(t *testing.T) {
			s := summary{Job: json.RawMessage("{}"), Region: "everywhere", Settings: sim.DefaultSettings(), Totals: sim.Totals{
				Flights: 1000, PlannedPairs: 1, MovedFlights: 1, Manoeuvres: 1, ManoeuvreKinds: map[sim.Kind]int{sim.Turn: 1}, Added: 17.91, Net: 17.91, Delay: 120,
			}, CostFigures: runfolder.CostFigures{AddedFuel: 171, NetFuel: 171, Fleet: &costs.Fleet{}}}
			c.change(&s)
			dir := t.TempDir()
			var loads, conflicts strings.Builder
			testenv.Check(t, errors.Join(sectors.WriteCSV(&loads, c.loads), runfolder.Conflicts.Write(&conflicts, nil),
				os.WriteFile(filepath.Join(dir, runfolder.SectorsFile), []byte(loads.String()), 0o666),
				os.WriteFile(filepath.Join(dir, runfolder.Conflicts.Name), []byte(conflicts.String()), 0o666)))
			text, err := answer.RunText(dir, s)
			testenv.Check(t, err)
			expect(t, text, c.phrases...)
		})
	}
}
