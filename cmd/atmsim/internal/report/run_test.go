package report_test

import (
	"bytes"
	"encoding/json"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/paulmach/orb"

	"atmsim/cmd/atmsim/internal/report"
	"atmsim/internal/testenv"
	"atmsim/sim"
	"atmsim/sim/job"
	"atmsim/sim/runfolder"
	"atmsim/traffic"
	"atmsim/traffic/input"
)

func page(tb testing.TB, dir string, summary runfolder.Summary) string {
	tb.Helper()
	var out strings.Builder
	testenv.Check(tb, report.Run(&out, dir, summary))
	return out.String()
}

func TestFirstScreenNeedsNoScript(t *testing.T) {
	dir, summary := simulate(t, specFor(t, pacific()))
	summary.Synthetic = true
	summary.Repairs = []input.Repair{{Count: 1234, Description: "points dropped", Examples: []string{"line 7"}}, {Count: 1, Description: "flights split"}}
	summary.Job = json.RawMessage(`{"what_if":{"growth":1.4,"direct":false,"growth_flow":{"types":["A320","B738"],"origins":null}}}`)
	text := page(t, dir, summary)
	for _, want := range []string{
		"<b>2 pairs</b>", "1 is left", "Synthetic traffic", "The input was repaired", "1,234 points dropped", "1 flight split", "line 7",
		"<dt>Traffic growth</dt><dd>× 1.4", "<dt>Growth of types</dt><dd>A320, B738",
		"17 Jul 2026, 09:00 to 10:30 UTC", summary.Inputs[0].SHA256,
		"Leon Sorokin", // uPlot's licence travels with its code
	} {
		if !strings.Contains(text, want) {
			t.Errorf("the page lacks %q", want)
		}
	}
	for _, unwanted := range []string{"<dt>Direct routes", "<img"} {
		if strings.Contains(text, unwanted) {
			t.Errorf("the page holds %q", unwanted)
		}
	}
}

func TestRunRefusesAFolderThatLostSomething(t *testing.T) {
	spec := specFor(t, pacific())
	spec.Region = box(t, orb.Bound{Min: orb.Point{170, -30}, Max: orb.Point{180, -10}})
	whole, summary := simulate(t, spec)
	keepLines := func(n int) func(string) error {
		return func(path string) error {
			data, err := os.ReadFile(path)
			if err != nil {
				return err
			}
			return os.WriteFile(path, bytes.Join(bytes.SplitAfter(data, []byte("\n"))[:n], nil), 0o666)
		}
	}
	for _, test := range []struct {
		file   string
		damage func(path string) error
	}{
		{runfolder.PlannedFile, os.Remove}, {runfolder.FlownFile, os.Remove}, {runfolder.SectorsFile, os.Remove},
		{runfolder.Residuals.Name, os.Remove}, {runfolder.Residuals.Name, keepLines(1)}, {runfolder.Conflicts.Name, keepLines(2)},
		{runfolder.Manoeuvres.Name, keepLines(1)}, {runfolder.PlannedFile, keepLines(5)},
		{runfolder.Costs.Name, keepLines(3)}, {runfolder.SectorShapesFile, os.Remove}, {runfolder.RegionFile, os.Remove},
	} {
		dir := t.TempDir()
		testenv.Check(t, os.CopyFS(dir, os.DirFS(whole)))
		testenv.Check(t, test.damage(filepath.Join(dir, test.file)))
		var out bytes.Buffer
		if err := report.Run(&out, dir, summary); err == nil || !strings.Contains(err.Error(), test.file) || out.Len() > 0 {
			t.Errorf("with %s damaged: wrote %d bytes, and got error %v", test.file, out.Len(), err)
		}
	}
}

func peakDay(tb testing.TB, changes ...func(*job.Spec)) (string, runfolder.Summary) {
	tb.Helper()
	spec := job.DefaultSpec()
	spec.Traffic = []traffic.Source{{Name: "peak", Path: testenv.Shared(tb, "data/france-peak.csv.gz")}}
	spec.Region.Files = []traffic.Source{{Name: "uir", Path: testenv.Shared(tb, "data/france-uir.geojson")}}
	spec.Output.NoReport = true
	for _, change := range changes {
		change(&spec)
	}
	return simulate(tb, spec)
}

func TestPeakDayFitsAnEmail(t *testing.T) {
	dir, summary := peakDay(t, func(s *job.Spec) {
		s.Settings.Manoeuvres, s.Settings.Margin, s.Settings.TimeMargin = sim.AllKinds, 1, 10
		s.Settings.SpeedError, s.Settings.WindError, s.Settings.DepartureError, s.Settings.Response = 2, 5, 300, 20
	})
	if size := len(page(t, dir, summary)); size > 4e6 {
		t.Errorf("the page has %d bytes: want at most 4 MB", size)
	}
}

// BenchmarkRun builds the peak day's page from its folder.
func BenchmarkRun(b *testing.B) {
	dir, summary := peakDay(b)
	size := 0
	for b.Loop() {
		size = len(page(b, dir, summary))
	}
	b.ReportMetric(float64(size)/1e6, "MB/page")
}

// BenchmarkReplay plays the peak day from its busiest minute, drawn without a
// graphics card. An operation is one frame; the browser offers 60 a second.
func BenchmarkReplay(b *testing.B) {
	dir, summary := peakDay(b)
	write(b, filepath.Join(dir, runfolder.ReportFile), func(w io.Writer) error { return report.Run(w, dir, summary) })
	tab := newTab(startChromium(b), b)
	tab.open(dir, "#replay")
	tab.click("#play")
	for b.Loop() {
		eval[float64](tab, "new Promise(requestAnimationFrame)")
	}
	b.ReportMetric(float64(b.N)/b.Elapsed().Seconds(), "frames/s")
}
