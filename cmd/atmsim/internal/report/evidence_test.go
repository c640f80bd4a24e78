package report_test

import (
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"net/url"
	"path/filepath"
	"slices"
	"strings"

	"github.com/chromedp/chromedp/kb"
	"github.com/paulmach/orb"
	"github.com/paulmach/orb/geojson"

	"atmsim/cmd/atmsim/internal/report"
	"atmsim/internal/testenv"
	"atmsim/sim"
	"atmsim/sim/capacity"
	"atmsim/sim/compare"
	"atmsim/sim/job"
	"atmsim/sim/runfolder"
	"atmsim/traffic"
	"atmsim/traffic/input"
	"atmsim/traffic/unit"
)

// west is a sector's code that an address and a page must both escape.
const west = `W&1 <img src=x>`

// stream has twelve flights that cross the sectors west and EAST, two minutes apart.
func stream() (flights []traffic.Flight) {
	for i := range 12 {
		start := nine.Add(unit.Seconds(i) * 2 * unit.Minute)
		flights = append(flights, straight(fmt.Sprint("s", i), fmt.Sprint("STR", i), start, orb.Point{-0.5, 45.5}, orb.Point{4.5, 45.5}, 350))
	}
	return flights
}

func file(b *tab, name, content string) traffic.Source {
	path := filepath.Join(b.TempDir(), name)
	write(b, path, func(w io.Writer) error { _, err := io.WriteString(w, content); return err })
	return traffic.Source{Name: name, Path: path}
}

// streamSpec gives the stream two sectors that take eight entries an hour.
func streamSpec(b *tab) job.Spec {
	shapes := geojson.NewFeatureCollection()
	for i, code := range []string{west, "EAST"} {
		sector := geojson.NewFeature(orb.Bound{Min: orb.Point{float64(2 * i), 45}, Max: orb.Point{float64(2*i + 2), 46}}.ToPolygon())
		sector.Properties = geojson.Properties{"code": code, "lower": 195, "upper": 660}
		shapes.Append(sector)
	}
	text, err := json.Marshal(shapes)
	testenv.Check(b, err)
	spec := specFor(b, stream())
	spec.Sectors.Areas.Files, spec.Sectors.Entries = []traffic.Source{file(b, "sectors.geojson", string(text))}, 8
	return spec
}

// groupSpec has one position work both sectors, and regulates it.
func groupSpec(b *tab) job.Spec {
	spec := streamSpec(b)
	spec.Sectors.Groups = file(b, "groups.csv", "group,sector\nBOTH,"+west+"\nBOTH,EAST\n")
	spec.Sectors.Opening.Auto, spec.Sectors.Opening.Positions = true, 1
	spec.Sectors.Regulation.Method = capacity.FirstPlannedFirstServed
	return spec
}

// testOverloadEvidence follows a sentence to its sector, a flight there, and the replay.
func testOverloadEvidence(b *tab) {
	dir, _ := simulate(b, streamSpec(b))
	b.open(dir, "")
	b.expect(`[data-finding="overloads"]`, "2 sectors are over capacity", west+" 12 of 8 at 08:40")
	b.click(`[data-finding="overloads"] a[href*="sector=W"]`)
	b.expect("#sector h2", west)
	b.expect("#sector-hour :checked", "08:40–09:40: 12 of 8")
	b.expectCount("#sector-flights tbody tr", 12)
	b.set("#sector-hour", fmt.Sprint(int(nine)+1200))
	b.expect("#sector", "3 flights enter", "STR9")
	b.click("#sector-replay")
	b.expect("#clock", "09:20:00")
	b.click("#sector-flights tbody tr")
	b.expect("#selection h2", "STR9")

	b.focus("dfn")
	if told := eval[string](b, `getComputedStyle(document.activeElement, "::after").content`); !strings.Contains(told, "declared to take") {
		b.Errorf("with the focus on the first term, the page explains %s", told)
	}
	b.expectInert()
	b.expectFitsPhone()
}

func testRegulationEvidence(b *tab) {
	dir, summary := simulate(b, groupSpec(b))
	b.open(dir, "")
	minutes, charged := fmt.Sprint(summary.ATFMDelay), summary.Regulation.Causes[0].Sector
	b.expect("#answer", minutes+" min of ATFM delay", "No sector is over capacity after regulation", "at most 1 position for 2 sectors")
	b.expect("#delay-table tbody tr", charged+minutes)
	b.expect("#opening-timeline .group", "BOTH")
	b.expectCount("#opening-timeline .sector", 2)
	b.expect("#sector", "Before regulation")
	b.click("#regulation-table tbody tr")
	b.expect("#sector", charged, "Regulated: ")
	b.click("#flight-table tbody tr")
	b.expect("#selection", fmt.Sprintf("ATFM delay: %d min, charged to %s", summary.Regulation.Longest, charged))
	b.expectLinksLead()
	b.expectInert()
	b.expectFitsPhone()
	b.expectFitsPaper()
}

// testClosureEvidence also compares the day with and without its closure.
func testClosureEvidence(b *tab) {
	spec := streamSpec(b)
	flights := stream()
	for _, f := range flights { // with room to turn
		f.Points[0].Pos[0], f.Points[1].Pos[0], f.Points[1].Time = -3, 9, f.Points[0].Time.Add(70*unit.Minute)
	}
	spec.Traffic = specFor(b, append(flights, straight("t", hostile, nine.Add(unit.Hour), orb.Point{2, 45.5}, orb.Point{2, 49}, 300))).Traffic
	open, _ := simulate(b, spec)
	spec.WhatIf.Close = box(b, orb.Bound{Min: orb.Point{1.5, 44.5}, Max: orb.Point{4.1, 46.5}})
	closed, _ := simulate(b, spec)
	b.open(closed, "")
	b.expect(`[data-finding="closure"]`, "reroutes 12 flights", "1 flight could not avoid it, and flies through")
	b.expectCount("#route-table tbody tr", 13)
	b.expect("#route-table tbody tr:first-child", hostile, "Flies through")
	b.expectCount("#route-map canvas", 1)
	b.expect("#flight-table thead", "Distance added by rerouting")
	b.expect("#flight-table tbody tr:first-child", "STR", "+")
	b.fill("#flight-search", "str3"+kb.Enter)
	b.expect("#selection", "Closure: +", "kg of fuel")
	b.expectLinksLead()
	b.expectInert()
	b.expectFitsPhone()
	b.expectFitsPaper()

	comparison, err := compare.Runs(b.Context(), open, closed)
	testenv.Check(b, err)
	dir := b.TempDir()
	write(b, filepath.Join(dir, runfolder.ReportFile), func(w io.Writer) error { return report.Comparison(w, comparison) })
	b.emulate("screen", 1280)
	b.open(dir, "")
	b.expect("#answer", "Closed airspace: none → box.geojson", "reroutes 12 flights")
	b.expectCount("#flight-table tbody tr", 12)
	b.expect("#flight-table", "STR0 Rerouted")
	b.expect("#load-table tbody tr:first-child", "EAST", "−12")
	b.expectCount("#load-map canvas", 1)
	b.expectInert()
	b.expectFitsPhone()
	b.expectFitsPaper()
}

// testKindsOfInstruction resolves one crossing by each kind in turn.
func testKindsOfInstruction(b *tab) {
	for kind, text := range map[sim.Kind]string{sim.Level: " FL", sim.Speed: "Mach"} {
		spec := specFor(b, []traffic.Flight{
			straight("a", "EAST1", nine, orb.Point{-4, 45}, orb.Point{1, 45}, 350),
			straight("b", "NORTH2", nine.Add(30), orb.Point{0, 42.2}, orb.Point{0, 45.7}, 350),
		})
		spec.Settings.Manoeuvres = sim.Kinds(kind)
		dir, summary := simulate(b, spec)
		if summary.ManoeuvreKinds[kind] == 0 {
			b.Fatalf("the fixture gives no %s change: %+v", kind, summary.Totals)
		}
		b.open(dir, "#conflict=c1")
		b.expect("#answer", string(kind)+" change")
		b.expect("#selection .story", text, "a "+string(kind)+" change")
		b.expectCount("#selection [data-profile]", 1)
		b.expect(fmt.Sprintf("#selection [data-profile=%s]", kind), "Shaded during")
		b.click("#flight-table tbody tr")
		b.expectCount("#selection [data-profile]", 2)
	}
}

func testStandIns(b *tab) {
	flights := stream()[:2]
	flights[0].AircraftType, flights[1].AircraftType = "A320", "ZZZZ"
	dir, _ := simulate(b, specFor(b, flights))
	b.open(dir, "")
	b.expect("#assumptions", "1 flight uses a stand-in type")
	b.fill("#cost-search", "stand-in")
	b.expectCount("#flight-table tbody tr", 1)
	b.click("#flight-table tbody tr")
	b.expect("#selection", "STR1", "those of the A320")
}

// testKeyboardAndPrint goes from the answer to its evidence with keys alone, and then prints.
func testKeyboardAndPrint(b *tab) {
	dir, _ := simulate(b, streamSpec(b))
	b.open(dir, "")
	tabTo := func(selector string) {
		b.Helper()
		for range 40 {
			if b.press(kb.Tab); eval[bool](b, fmt.Sprintf("document.activeElement.matches(%q)", selector)) {
				b.press(kb.Enter)
				return
			}
		}
		b.Fatalf("the Tab key does not reach %s", selector)
	}
	tabTo(`#answer a[href*="sector=W"]`)
	b.expect("#sector h2", west)
	tabTo("#sector-flights tbody tr")
	b.expect("#selection h2", "STR0")

	b.expectFitsPaper()
	for selector, want := range map[string]bool{"#answer": true, "#assumptions": true, "#sector canvas": true, "#sector-load": true, "nav": false, "#play": false} {
		if shown := eval[bool](b, fmt.Sprintf("document.querySelector(%q).checkVisibility()", selector)); shown != want {
			b.Errorf("%s is printed: %v, want %v", selector, shown, want)
		}
	}
}

func testGapsWindAndErrors(b *tab) {
	spec := specFor(b, pacific())
	spec.Settings.DepartureError, spec.Settings.Margin = 25, 1
	dir, summary := simulate(b, spec)
	conflicts, err := runfolder.Conflicts.Read(dir)
	testenv.Check(b, err)
	conflicts[0].InGap = true
	summary.Repairs = append(summary.Repairs, input.Repair{Kind: "gap_bridged", Description: "gaps bridged", Count: 1, Routine: true})
	summary.Wind = &runfolder.MeanWind{Speed: 50, From: 270, Source: "day.grib2"}
	write(b, filepath.Join(dir, runfolder.Conflicts.Name), func(w io.Writer) error { return runfolder.Conflicts.Write(w, conflicts) })
	write(b, filepath.Join(dir, runfolder.Wind.Name), func(w io.Writer) error {
		return runfolder.Wind.Write(w, []runfolder.WindSample{{Time: nine, Pos: orb.Point{179, -20}, Alt: 34000, East: 50}})
	})
	write(b, filepath.Join(dir, runfolder.ReportFile), func(w io.Writer) error { return report.Run(w, dir, summary) })

	b.open(dir, "")
	b.expect("#assumptions", "take-offs are up to 25 s early or late", "a margin of 1 NM", "50 kt from 270°", "1 planned conflict lies in a coverage gap")
	b.expect("#wind-note", "Wind at FL340, up to 50 kt")
	windy := b.picture(sky)
	if b.click("#show-wind"); b.picture(sky) == windy {
		b.Error("the map is the same without the wind")
	}
	b.fill("#conflict-search", "gap")
	b.expectCount(conflictRows, 1)
	b.click(conflictRows)
	b.expect("#selection", "It lies in a coverage gap")
	flown, err := runfolder.ReadFlights(dir, runfolder.FlownFile)
	testenv.Check(b, err)
	off := func(f traffic.Flight) float64 { return math.Abs(float64(f.Period().Start - nine)) }
	most := slices.MaxFunc(flown[:3], func(a, b traffic.Flight) int { return cmp.Compare(off(a), off(b)) }) // those planned for nine
	b.open(dir, "#flight="+url.QueryEscape(most.ID))
	b.expect("#selection", fmt.Sprintf("Take-off error: starts %.0f s", off(most)))
}
