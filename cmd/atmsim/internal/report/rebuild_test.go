package report_test

import (
	"bytes"
	"io"
	"os"
	"path/filepath"
	"testing"

	"atmsim/cmd/atmsim/internal/report"
	"atmsim/internal/safefile"
	"atmsim/internal/testenv"
	"atmsim/scenarios"
	"atmsim/sim"
	"atmsim/sim/job"
	"atmsim/sim/runfolder"
	"atmsim/traffic"
	"atmsim/traffic/output"
)

// A run builds its page from the flights in memory, and "atmsim report" from the files.
func TestThePageIsThatOfTheStoredFiles(t *testing.T) {
	var flights []traffic.Flight
	for i, f := range scenarios.FrenchDay(1) {
		if i%20 == 0 {
			flights = append(flights, f)
		}
	}
	day := traffic.Source{Name: "day.csv", Path: filepath.Join(t.TempDir(), "day.csv")}
	testenv.Check(t, safefile.Write(day.Path, func(w io.Writer) error { return output.CSV(w, flights) }))
	for name, change := range map[string]func(*job.Spec){
		"plain":       func(*job.Spec) {},
		"operational": func(s *job.Spec) { s.Settings, s.WhatIf.Growth, s.WhatIf.Scatter = sim.OperationalSettings(), 1.2, 300 },
	} {
		spec, dir := job.DefaultSpec(), t.TempDir()
		spec.Traffic = []traffic.Source{day}
		change(&spec)
		summary, err := job.Run(t.Context(), spec, dir, job.Options{Page: report.RunWith})
		if err != nil || summary.Manoeuvres == 0 {
			t.Fatalf("%s: %d manoeuvres, %v", name, summary.Manoeuvres, err)
		}
		var rebuilt bytes.Buffer
		testenv.Check(t, report.Run(&rebuilt, dir, summary))
		if page, err := os.ReadFile(filepath.Join(dir, runfolder.ReportFile)); err != nil || !bytes.Equal(page, rebuilt.Bytes()) {
			t.Errorf("%s: the page differs when it is built from the files (%v)", name, err)
		}
	}
}
