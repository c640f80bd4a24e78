package report_test

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"time"

	"github.com/chromedp/chromedp"

	"atmsim/cmd/atmsim/internal/report"
	"atmsim/internal/testenv"
	"atmsim/sim/batch/index"
)

func openBatch(b *tab, dir string, days ...index.Day) {
	b.Helper()
	write(b, filepath.Join(dir, index.PageFile), func(w io.Writer) error { return report.Batch(w, dir, index.Index{Days: days}) })
	b.open(dir, "")
}

func testBatchPage(b *tab) {
	dir := b.TempDir()
	broken := index.Day{Name: "broken", Status: index.Failed, Reason: "line 3: " + hostile}
	openBatch(b, dir, broken)
	b.expect("#not-done", "broken", broken.Reason)
	b.expectCount(`[data-finding="found"]`, 0)

	const awkward = "a #1 100% <b>"
	run, _ := simulate(b, specFor(b, pacific()))
	testenv.Check(b, os.CopyFS(filepath.Join(dir, awkward), os.DirFS(run)))
	openBatch(b, dir,
		index.Day{Name: awkward, Status: index.Done, Figures: &index.Figures{
			Date: "2026-07-17", Values: map[string]float64{"flights": 5, "residual_pairs": 1}, Report: awkward + "/report.html",
			Unusual: []index.Deviation{{Figure: "flights", Value: 5, Usual: 9000}},
		}},
		broken,
		index.Day{Name: "plain", Status: index.Done, Figures: &index.Figures{Date: "2026-07-19", Values: map[string]float64{"flights": 9000}}},
	)
	b.expect("#answer", "2 of 3 days done", "1 day failed", "The latest day, plain, has 9,000 flights", "1 other day is unusual")
	b.expectCount("#trend canvas", 2)
	b.expectCount("#day-table tbody tr", 3)
	b.expectCount("#day-table a", 1)
	b.fill("#day-search", "unusual")
	b.expectCount("#day-table tbody tr", 1)
	b.expect("#day-table mark", "5")
	b.expectInert()
	b.expectFitsPhone()

	b.do(chromedp.Click(chromedp.CSS("#day-table a")), chromedp.WaitReady(chromedp.CSS("#replay")))
	b.waitUntilReady()
	if got := b.figure("flights"); got != 5 {
		b.Errorf("the link leads to a day of %v flights, want 5", got)
	}
}

func testHotSpots(b *tab) {
	dir := b.TempDir()
	spec := streamSpec(b)
	spec.Traffic = specFor(b, append(stream(), pacific()...)).Traffic
	spec.Output.InBatch = true
	for _, name := range []string{"monday", "sunday", "tuesday"} {
		if spec.Sectors.Entries = 8; name == "sunday" {
			spec.Sectors.Entries = 9
		}
		run, _ := simulate(b, spec)
		testenv.Check(b, errors.Join(os.CopyFS(filepath.Join(dir, name), os.DirFS(run)), index.Record{Input: name, Status: index.Done}.Write(filepath.Join(dir, name))))
	}
	started := time.Now().Add(-73 * time.Hour)
	testenv.Check(b, (index.Night{Started: started, Ended: started, Ran: []string{"tuesday"}}).Write(dir, 0))
	if x, err := index.Build(dir); errors.Join(err, x.Write(dir, report.Batch)) != nil {
		b.Fatal("the index could not be built: ", err)
	}
	b.open(dir, "")
	b.expect("#overdue", "started 3 days ago")
	b.expect("#answer", "The day tuesday has 17 flights", "12 of 8", "1 day ran with other settings")
	b.expect("#spot-table tbody tr", west+"212 of 8")
	b.expect("#crossing-table", "20.0", "FL350", "2 of 2")
	b.expectCount("#hot-spots canvas", 2)
	b.expectInert()
	b.expectFitsPhone()
	b.expectFitsPaper()

	b.click("#spot-table td[tabindex]")
	b.expectCount("#spot-days a", 2)
	b.open(dir, b.address())
	b.expect("#spot-days", "Overloads of EAST", "monday", "tuesday", "08:40", "12 of 8")
	b.follow("#spot-days a")
	b.expect("#sector", "EAST", "08:40", "12 of 8")

	b.follow("#to-batch")
	b.click("#crossing-table tbody tr")
	b.expect("#crossing-days a", "TWIN4 · TWIN5")
	b.follow("#crossing-days a")
	b.expect("#selection", "TWIN4", "TWIN5")
	b.follow(`a[href="../report.html"]`)
	b.expect("#hot-spots", "latest 2 days")
}
