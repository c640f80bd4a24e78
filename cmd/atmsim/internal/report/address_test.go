package report_test

import (
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/chromedp/chromedp/kb"
	"github.com/paulmach/orb"

	"atmsim/cmd/atmsim/internal/report"
	"atmsim/sim/runfolder"
	"atmsim/traffic"
	"atmsim/traffic/unit"
)

// latecomers has pairs that cannot be resolved: the second flight of each
// appears just after the first, between two whole seconds, and one pair parts at once.
func latecomers() (flights []traffic.Flight) {
	for i, apart := range []float64{0.02, 0.05, 0.0825} {
		lon, start := float64(3*i), nine.Add(unit.Seconds(i)*unit.Minute)
		first := straight(fmt.Sprint("a", i), "SAME", start, orb.Point{lon, 0}, orb.Point{lon, 4}, 350)
		late := first.At(start.Add(0.7))
		from := orb.Point{lon + apart, late.Pos[1]}
		flights = append(flights, first, straight(fmt.Sprint("b", i), fmt.Sprint("LATE", i), late.Time, from, orb.Point{lon + 3, 3}, 350))
	}
	return flights
}

// lossDrawn reports whether the middle of the map has the colour of an aircraft that is too close.
func (b *tab) lossDrawn() bool {
	b.Helper()
	return eval[bool](b, fmt.Sprintf(`((canvas) => {
		const { data } = canvas.getContext("2d").getImageData(canvas.width / 4, canvas.height / 4, canvas.width / 2, canvas.height / 2);
		return data.some((red, i) => i %% 4 === 0 && red === 0xc4 && data[i + 1] === 0x4e && data[i + 2] === 0 && data[i + 3] === 255);
	})(document.querySelector(%q))`, sky))
}

func testEveryConflictReopens(b *tab) {
	dir, summary := simulate(b, specFor(b, latecomers()))
	if summary.ResidualPairs != 3 {
		b.Fatalf("the fixture leaves %d pairs, want 3", summary.ResidualPairs)
	}
	if b.open(dir, "#t=2026-07-17T09:25Z"); b.lossDrawn() {
		b.Fatal("a loss is drawn after all have ended")
	}
	for row := 1; row <= summary.ResidualPairs; row++ {
		b.click(fmt.Sprintf("%s:nth-child(%d)", conflictRows, row))
		b.focus("#map")
		b.press(".,") // a step forth and back puts the time in the address
		sent, title := b.address(), b.text("#selection h2")
		if row == 1 { // as the releases wrote it
			sent, _, _ = strings.Cut(sent, ".")
		}
		b.open(dir, sent)
		b.expect("#selection h2", title, fmt.Sprintf("SAME/%d · LATE%d", row, row-1))
		if !strings.Contains(sent, "t=2026") || !b.lossDrawn() {
			b.Errorf("%s does not show its loss", sent)
		}
	}
}

// testAnyViewReopens makes one choice after another, and sends the address after each.
func testAnyViewReopens(b *tab) {
	dir, _ := simulate(b, groupSpec(b))
	b.open(dir, "")
	view := func() string {
		return b.text("#sector, #sector-load, #selection, #clock, #flight-table, #opening-now, :checked") + b.picture(ground)
	}
	for _, choose := range []func(){
		func() { b.click("#delay-table td[tabindex]") },
		func() { b.click("#sector-flights tbody tr") },
		func() { b.set("#version", "planned"); b.click("#zoom-in"); b.click("#flight-table th button") },
	} {
		before := view()
		choose()
		chosen, sent := view(), b.address()
		if chosen == before {
			b.Fatalf("%s shows nothing new", sent)
		}
		// The address rounds the map's place, so only the texts must be the same.
		chosen, _, _ = strings.Cut(chosen, "data:")
		if b.open(dir, sent); !strings.HasPrefix(view(), chosen) {
			b.Errorf("%s reopens another view", sent)
		}
	}
	b.expectCount("#notice", 0)

	b.click(`nav a[href="#opening"]`)
	b.open(dir, b.address())
	if top := eval[float64](b, `document.getElementById("opening").getBoundingClientRect().top`); top < 0 || top > 20 {
		b.Errorf("the section that was sent opens %v pixels from the top", top)
	}
	selected := b.text("#selection h2")
	b.click("#flight-table tbody tr:last-child")
	if b.text("#selection h2") == selected {
		b.Fatal("the flight did not change")
	}
	b.back()
	b.expect("#selection h2", selected)

	b.open(dir, "#conflict=r99&sector=NOWHERE&measure=odd&t=1999-01-01T00:00Z")
	b.expect("#notice", "conflict=r99", "sector=NOWHERE", "measure=odd", "t=1999")
}

func testPhone(b *tab) {
	dir, _ := simulate(b, specFor(b, latecomers()))
	b.resize(360, 740)
	b.open(dir, "")
	b.focus(conflictRows)
	b.press(kb.Enter)
	if stop := eval[string](b, "document.activeElement.id"); stop != "play" {
		b.Errorf("after Enter on a conflict, the keyboard is on %q", stop)
	}
	for _, selector := range []string{"#selection .story", "#map"} {
		if !eval[bool](b, fmt.Sprintf("((box) => box.top >= 0 && box.bottom <= innerHeight)(document.querySelector(%q).getBoundingClientRect())", selector)) {
			b.Errorf("%s is not wholly on the screen", selector)
		}
	}
	if !b.lossDrawn() {
		b.Error("the loss is not in the middle of the map")
	}
	if hidden := eval[int](b, `((rows) => rows.scrollWidth - rows.clientWidth)(document.querySelector("#flight-table .rows"))`); hidden > 0 {
		b.Errorf("%d pixels of the flights' costs are off the screen", hidden)
	}
	b.press(kb.Escape)
	if !eval[bool](b, fmt.Sprintf("document.activeElement.matches(%q)", conflictRows)) {
		b.Error("Escape does not lead back to the conflict's row")
	}
}

// testDenseScreen notes the size of every text that the charts draw at device scale 2.
func testDenseScreen(b *tab) {
	dir, _ := simulate(b, streamSpec(b))
	b.must(b.driver.viewport(1280, 800, 2))
	b.open(dir, "")
	eval[bool](b, `((pens, draw) => {
		window.sizes = {};
		pens.fillText = function (text, ...rest) {
			sizes[text] = /([\d.]+)px/.exec(this.font)[1] * Math.hypot(this.getTransform().a, this.getTransform().b) / devicePixelRatio;
			draw.call(this, text, ...rest);
		};
	})(CanvasRenderingContext2D.prototype, CanvasRenderingContext2D.prototype.fillText)`)
	b.set("#sector-metric", "workload")
	sizes := eval[map[string]float64](b, "sizes")
	if sizes["% of the hour"] == 0 || eval[float64](b, "devicePixelRatio") != 2 {
		b.Fatalf("no axis title was drawn at scale 2: %v", sizes)
	}
	for text, size := range sizes {
		if size < 10.5 {
			b.Errorf("%q is drawn at %v pixels", text, size)
		}
	}
}

// expectLinksLead follows each link within the page, and tries each measure of load.
func (b *tab) expectLinksLead() {
	b.Helper()
	if lost := eval[[]string](b, `[...document.querySelectorAll("a[href^='#']")].flatMap((link) => {
		link.click();
		return document.getElementById("notice")?.textContent ?? [];
	})`); len(lost) > 0 {
		b.Errorf("some links lead nowhere: %q", lost)
	}
	for _, measure := range eval[[]string](b, `[...document.getElementById("sector-metric").options].map((o) => o.value)`) {
		b.set("#sector-metric", measure)
	}
}

// testReleasedRuns builds and opens the pages of runs that the releases stored.
func testReleasedRuns(b *tab) {
	for _, release := range []string{"format-1-full", "release-0.2.0"} {
		stored, dir := filepath.Join("..", "..", "testdata", release, "run"), b.TempDir()
		summary, err := runfolder.ReadSummary(stored)
		b.must(err)
		write(b, filepath.Join(dir, runfolder.ReportFile), func(w io.Writer) error { return report.Run(w, stored, summary) })
		b.open(dir, "")
		if summary.PlannedPairs > 0 {
			b.click(conflictRows)
			b.expect("#selection", "Before: as planned")
		}
		b.expect("#conflict-table thead", "NM apart")
		b.expectCount("#flows, #complexity, #advice, #radio", 0)
		b.expectLinksLead()
	}
}
