package acceptance

import (
	"encoding/json"
	"path/filepath"
	"strings"
	"testing"

	"atmsim/internal/testenv"
	"atmsim/sim"
	"atmsim/sim/runfolder"
)

func TestTheFiledDayAsAControllerWouldResolveIt(t *testing.T) {
	referee, atmsim := testenv.Referee(t), testenv.Atmsim(t)
	uir, filed := testenv.Shared(t, "data/france-uir.geojson"), testenv.Shared(t, "data/france-filed.csv.gz")
	// simulate returns a run's summary, and a way to have the referee judge some of its files.
	simulate := func(t *testing.T, flags string) (runfolder.Summary, func(flags string, files ...string) verdict) {
		t.Parallel()
		dir := t.TempDir()
		succeed(t, atmsim, append([]string{"run", filed, "--region", uir, "--no-report", "--out", dir}, strings.Fields(flags)...)...)
		s, err := runfolder.ReadSummary(dir)
		testenv.Check(t, err)
		return s, func(flags string, files ...string) (v verdict) {
			args := append([]string{"-region", uir}, strings.Fields(flags)...)
			for _, file := range files {
				args = append(args, filepath.Join(dir, file))
			}
			testenv.Check(t, json.Unmarshal(succeed(t, referee, args...), &v))
			return v
		}
	}
	t.Run("margins", func(t *testing.T) {
		s, judge := simulate(t, "--margin 1 --time-margin 10s")
		shaken, near := judge("-shift 10", runfolder.FlownFile), judge("-nm 5.99", runfolder.FlownFile)
		if s.ResidualPairs > 0 || shaken.Planned > 0 || shaken.Shifted > 5 || near.Planned > min(s.ClosePairs, 5) {
			t.Errorf("shaken: %+v; within 5.99 NM: %+v; the summary: %+v", shaken, near, s.Totals)
		}
	})
	t.Run("all kinds", func(t *testing.T) {
		s, judge := simulate(t, "--manoeuvres turn,level,speed")
		v := judge("-levels 4000 -slower 6 -faster 3", runfolder.PlannedFile, runfolder.FlownFile)
		if kinds := s.ManoeuvreKinds; v.Left+v.Missing+v.Unflyable > 0 || s.Manoeuvres > 2500 || s.MostManoeuvres > 5 || min(kinds[sim.Turn], kinds[sim.Level], kinds[sim.Speed]) == 0 {
			t.Errorf("the referee: %+v; the summary: %+v", v, s.Totals)
		}
	})
	t.Run("operational", func(t *testing.T) {
		s, judge := simulate(t, "--preset operational")
		if v := judge("", runfolder.FlownFile); v.Planned > s.ResidualPairs || s.ResidualPairs > 6 || s.Manoeuvres > 7000 {
			t.Errorf("the referee: %+v; the summary: %+v", v, s.Totals)
		}
	})
}
