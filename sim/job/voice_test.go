package job

import (
	"errors"
	"io/fs"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"atmsim/internal/testenv"
	"atmsim/sim"
	"atmsim/sim/runfolder"
	"atmsim/sim/sectors"
	"atmsim/traffic"
)

// Two flights meet head-on at 2°E, in the sector B.
const (
	headOnFlights = `flight_id,time,lat,lon,altitude_ft,callsign
1,2026-07-17T09:05:00Z,47,-1.5,35000,=AFR1
1,2026-07-17T09:45:00Z,47,5.5,35000,=AFR1
2,2026-07-17T09:05:00Z,47,5.5,35000,BAW2
2,2026-07-17T09:45:00Z,47,-1.5,35000,BAW2
`
	threeSectors = `{"type":"FeatureCollection","features":[
{"type":"Feature","properties":{"code":"A"},"geometry":{"type":"Polygon","coordinates":[[[0,45],[1.5,45],[1.5,49],[0,49],[0,45]]]}},
{"type":"Feature","properties":{"code":"B"},"geometry":{"type":"Polygon","coordinates":[[[1.5,45],[2.5,45],[2.5,49],[1.5,49],[1.5,45]]]}},
{"type":"Feature","properties":{"code":"C"},"geometry":{"type":"Polygon","coordinates":[[[2.5,45],[4,45],[4,49],[2.5,49],[2.5,45]]]}}]}`
)

func TestAVoiceControllersFiles(t *testing.T) {
	spec := DefaultSpec()
	spec.Traffic, spec.Settings.Controller = []traffic.Source{testenv.Source(t, "day.csv", headOnFlights)}, sim.Voice
	run := func() (string, runfolder.Summary, []sim.Clearance) {
		dir := filepath.Join(t.TempDir(), "run")
		summary, err := Run(t.Context(), spec, dir, Options{})
		testenv.Check(t, err)
		spoken, err := runfolder.Clearances.Read(dir)
		if testenv.Check(t, err); len(spoken) != 2 || summary.Clearances != 2 || spoken[0].Missed() || spoken[0].Kind != sim.HeadingClearance {
			t.Fatalf("the summary counts %d of %+v", summary.Clearances, spoken)
		}
		return dir, summary, spoken
	}
	noQueue := func(warning string) bool { return strings.Contains(warning, "no queue") }

	dir, summary, _ := run()
	if _, err := runfolder.Positions.Read(dir); !errors.Is(err, fs.ErrNotExist) || !slices.ContainsFunc(summary.Warnings, noQueue) {
		t.Errorf("with no sectors, the positions give %v, and the warnings are %q", err, summary.Warnings)
	}

	spec.Sectors.Areas.Files = []traffic.Source{testenv.Source(t, "sectors.geojson", threeSectors)}
	spec.Sectors.Groups = testenv.Source(t, "groups.csv", "group,sector\nALL,A\nALL,B\nALL,C\n")
	spec.Sectors.Opening.Files = []traffic.Source{testenv.Source(t, "opening.csv", "start,end,sector\n00:00,24:00,ALL\n")}
	spec.Settings.Step = 60
	dir, summary, spoken := run()
	loads, err := sectors.ReadFile(filepath.Join(dir, runfolder.SectorsFile))
	testenv.Check(t, err)
	var radio, workload float64
	for _, l := range spec.Sectors.Tasks.Rework(loads) {
		radio, workload = radio+float64(l.Spoken.Radio), workload+float64(l.Workload)
	}
	// Two check-ins, two hand-offs and two clearances; two entries, 45 minutes of flight and one conflict.
	const wantRadio, wantWorkload = 62.0 / 36, (62 + 2*20 + 45.7*2 + 30) / 36
	busiest := summary.Voice.Busiest
	if spoken[0].Position != "ALL" || busiest.Position != "ALL" || slices.ContainsFunc(summary.Warnings, noQueue) ||
		math.Abs(radio-wantRadio) > 0.02 || math.Abs(float64(busiest.Radio)-wantRadio) > 0.06 ||
		math.Abs(workload-wantWorkload) > 0.1 || math.Abs(float64(busiest.Workload)-wantWorkload) > 0.1 {
		t.Errorf("the sectors have %.2f%% on the radio and %.2f%% of work, and the summary %+v: want %.2f and %.2f", radio, workload, busiest, wantRadio, wantWorkload)
	}
}
