package report_test

import (
	"io"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/chromedp/chromedp/kb"
	"github.com/paulmach/orb"

	"atmsim/cmd/atmsim/internal/report"
	"atmsim/sim/runfolder"
	"atmsim/sim/sectors"
	"atmsim/traffic"
	"atmsim/traffic/unit"
)

const (
	conflictRows = "#conflict-table tbody tr"
	ground       = "#map canvas:first-child"
	sky          = "#map canvas:last-child"
)

func testRunPage(b *tab) {
	spec := specFor(b, pacific())
	spec.Settings.Separation = 3
	dir, summary := simulate(b, spec)
	if summary.PlannedPairs != 2 || summary.ResidualPairs != 1 {
		b.Fatalf("the fixture gives %+v: want one pair resolved and one left", summary.Totals)
	}
	summary.Warnings = []string{"mind " + hostile}
	write(b, filepath.Join(dir, runfolder.SectorsFile), func(w io.Writer) error {
		capacity := sectors.Capacity{Entries: 40}
		return sectors.WriteCSV(w, []sectors.Load{
			{Sector: "S1", Name: hostile, Hour: nine, Entries: 50, Capacity: capacity},
			{Sector: "S1", Name: hostile, Hour: nine.Add(unit.Hour), Entries: 40, Capacity: capacity},
		})
	})
	write(b, filepath.Join(dir, runfolder.ReportFile), func(w io.Writer) error { return report.Run(w, dir, summary) })

	b.open(dir, "")
	expectFigures(b, summary)
	b.expect("#input", hostile+".csv")
	b.expect("#warnings", "mind "+hostile)
	b.expect("#sector h2", "S1 · "+hostile)
	b.expect("#sector-load .fact", "40")
	if over := b.texts("#sector-load .over"); !slices.Equal(over, []string{"50"}) {
		b.Errorf("the cells over capacity read %q, want only 50", over)
	}
	b.expectCount("#day canvas", 9)

	tryTransport(b)
	tryMap(b)
	tryConflicts(b, dir)
	tryFlightSearch(b, dir)
	b.expectInert()
	b.expectFitsPhone()
}

func expectFigures(b *tab, s runfolder.Summary) {
	b.Helper()
	for key, want := range map[string]float64{
		"flights": float64(s.Flights), "planned_pairs": float64(s.PlannedPairs), "residual_pairs": float64(s.ResidualPairs),
		"moved_flights": float64(s.MovedFlights), "added_nm": float64(s.Added), "delay_min": float64(s.Delay / unit.Minute),
	} {
		if got := b.figure(key); math.Abs(got-want) > 0.05 {
			b.Errorf("the page shows %v for %s, and the summary has %v", got, key, want)
		}
	}
}

func tryTransport(b *tab) {
	b.set("#scrub", strconv.Itoa(int(nine)+600))
	b.expect("#clock", "2026-07-17 09:10:00")
	b.expect("#census", "3 aircraft", "1 planned conflict in")
	before := b.picture(sky)
	b.click("#play")
	b.expect("#play", "Pause")
	for b.text("#clock") < "2026-07-17 09:10:20" && !b.Failed() {
		b.expect("#play", "Pause")
		b.settle()
	}
	b.click("#play")
	paused := b.text("#clock")
	b.settle()
	if b.text("#clock") != paused || b.picture(sky) == before {
		b.Error("want the aircraft to move while playing, and the clock to stop on pause")
	}
	b.set("#scrub", strconv.Itoa(int(nine)+600))
}

func tryMap(b *tab) {
	b.fill("#level-from", "300")
	b.expect("#census", "2 aircraft")
	b.fill("#level-from", kb.Backspace)
	b.expect("#census", "3 aircraft")

	b.focus("#map")
	b.press("].")
	b.expect("#clock", "09:15:00")
	home := b.picture(ground)
	centre := b.centre("#map")
	for name, move := range map[string]func(){
		"zoom": func() { b.press("+") },
		"pan":  func() { b.press(kb.ArrowLeft) },
		"drag": func() { b.must(b.driver.drag(centre, pixel{centre[0] + 80, centre[1]})) },
	} {
		move()
		b.settle()
		moved := b.picture(ground) != home
		b.press("0")
		if back := b.picture(ground) == home; !moved || !back {
			b.Errorf("%s: the map moved: %t; it came back: %t", name, moved, back)
		}
	}
}

func tryConflicts(b *tab, dir string) {
	b.expectCount(conflictRows, 2)
	b.expect(conflictRows+":first-child", "Left", "TWIN4 · TWIN5")
	b.click(conflictRows)
	b.expect("#selection", "already too close")
	b.expect("#clock", "10:00:0")

	b.click("#conflict-table th:nth-child(3) button")
	b.expect(conflictRows+":first-child", "Resolved", "09:1")
	b.fill("#conflict-search", "nothing")
	b.expect(conflictRows, "No conflict matches")
	b.fill("#conflict-search", "cross2")
	b.expectCount(conflictRows, 1)
	b.click(conflictRows)

	sent := b.address()
	eval[string](b, `location.hash = "conflict=c2"`) // as planned, the one that was left
	b.settle()
	b.expect("#selection .status", "Left")

	b.open(dir, sent)
	b.expect("#selection", hostile+" · CROSS2", "bends up to")
	b.expect(conflictRows+"[aria-current]", "CROSS2")
	b.expect("#clock", "09:1")
	b.expectCount("#selection canvas", 4)
	// The run's minimum is 3 NM, and a resolver adds no more than it must.
	if before, after := b.text("#close-up-planned p"), b.text("#close-up-flown p"); !strings.HasPrefix(before, "0.") || !strings.HasPrefix(after, "3.") {
		b.Errorf("the pair is %q as planned and %q as flown", before, after)
	}
}

func tryFlightSearch(b *tab, dir string) {
	b.fill("#flight-search", "twin")
	b.expectCount("#flight-matches button", 2)
	b.fill("#flight-search", "</scr"+kb.Enter)
	b.open(dir, b.address())
	b.expect("#selection h2", hostile)
	b.expect("#selection", "id a&1", "NFFN → NZAA")
}

func testQuietDay(b *tab) {
	dir, summary := simulate(b, specFor(b, []traffic.Flight{straight("1", "ALONE", nine, orb.Point{0, 88}, orb.Point{179, 88}, 350)}))
	b.open(dir, "#conflict=c1&t=nonsense")
	expectFigures(b, summary)
	b.expect("#notice", "conflict=c1", "t=nonsense")
	b.expect("#answer", "No conflict")
	b.expect(conflictRows, "This day has no conflict")
	b.expectCount("#warnings, #synthetic, #routes, #delay, #opening", 0)
	b.fill("#flight-search", "alo"+kb.Enter)
	b.expect("#selection", "ALONE", "No conflict and no instruction")
	b.press(" ") // the keyboard is on Play
	b.expect("#play", "Pause")
	b.expect("#census", "1 aircraft")
}

// testDistances compares the page's own geometry with the simulator's.
func testDistances(b *tab) {
	spec := specFor(b, append(crowd(90), dippingPair()...))
	spec.Region = box(b, orb.Bound{Min: orb.Point{10, 68}, Max: orb.Point{20.6, 76}}) // its edge cuts the crowd
	dir, summary := simulate(b, spec)
	b.open(dir, "")
	expectFigures(b, summary)

	type pass struct {
		Key     string  `json:"key"`
		Left    bool    `json:"left"`
		Listed  float64 `json:"listed"`
		Planned float64 `json:"planned"`
		Flown   float64 `json:"flown"`
	}
	passes := eval[[]pass](b, `(async () => {
		const day = await (await import("#day/day.js")).loadDay();
		const { encounterOf } = await import("#conflict/encounter.js");
		return day.conflicts.map((c) => {
			const { planned, flown } = encounterOf(day, c);
			const left = day.residuals.some((r) => r.a === c.a && r.b === c.b);
			return { key: c.key, left, listed: c.distance, planned: planned.closest?.distance ?? 999, flown: flown.closest?.distance ?? 999 };
		});
	})()`)
	if len(passes) < 20 {
		b.Fatalf("only %d conflicts to compare", len(passes))
	}
	for _, p := range passes {
		if math.Abs(p.Planned-p.Listed) > 0.003 {
			b.Errorf("%s: the page measures %v NM, and conflicts.csv has %v", p.Key, p.Planned, p.Listed)
		}
		if !p.Left && p.Flown < float64(spec.Settings.Separation) {
			b.Errorf("%s was resolved, and the page measures %v NM", p.Key, p.Flown)
		}
	}
}
