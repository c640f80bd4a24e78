package report_test

import (
	"fmt"
	"net/url"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/chromedp/chromedp/kb"
	"github.com/paulmach/orb"

	"atmsim/internal/words"
	"atmsim/sim"
	"atmsim/sim/runfolder"
	"atmsim/traffic"
	"atmsim/traffic/unit"
)

func testOpeningScheme(b *tab) {
	spec := streamSpec(b)
	const long = "A_NAME_THAT_IS_FAR_TOO_LONG_FOR_A_BLOCK_OF_TWENTY_MINUTES"
	spec.Sectors.Groups = file(b, "groups.csv", strings.NewReplacer("$W", west, "$L", long).Replace("group,sector\nBOTH,$W\nBOTH,EAST\n$L,$W\n$L,EAST\n"))
	spec.Sectors.Opening.Files = []traffic.Source{file(b, "opening.csv", "start,end,sector\n"+
		"2026-07-17T07:00:00Z,2026-07-17T09:40:00Z,BOTH\n2026-07-17T09:40:00Z,2026-07-17T10:00:00Z,"+long+"\n2026-07-17T10:00:00Z,2026-07-17T12:00:00Z,BOTH\n")}
	dir, _ := simulate(b, spec)
	b.open(dir, "#sector=EAST&measure=flown")
	b.expect("#sector h2", "EAST")

	// The lower half of a block lies over the second sector's row.
	at := b.centre(`#opening-timeline [title^="BOTH"]`)
	at[1] += 3
	b.must(b.driver.drag(at, at))
	b.settle()
	b.expect("#sector h2", "BOTH")
	b.expect("#opening-timeline .unfit", long)
	b.expectCount("#opening-timeline .unfit", 1)

	b.focus(`#opening-timeline [tabindex="0"]`)
	b.press(kb.ArrowRight + kb.Enter)
	b.expect("#sector h2", long)
	b.expect("#sector-hour :checked", "09:40")

	b.set("#opening-time", "2026-07-17T09:00:00Z")
	b.expect("#opening-now", "1 position", "BOTH: ")
	b.click("#opening-now button")
	b.expect("#sector-hour :checked", "09:00–10:00")
}

// testListsFollowTheMeasure checks each count of a regulated group, and of its sectors, against its list.
func testListsFollowTheMeasure(b *tab) {
	dir, summary := simulate(b, groupSpec(b))
	b.open(dir, "")
	b.click(`[data-finding="overloads"] a[href*="sector="]`)
	b.expect("#sector-metric :checked", "before regulation")
	b.expect("#sector-hour :checked", "12 of 8")

	rows := func() []string { return b.texts("#sector-flights tbody tr[tabindex] td:last-child") }
	for measure, sector := range map[string]string{"entries": "BOTH", "demand": "BOTH", "flown": "EAST", "delay": summary.Regulation.Causes[0].Sector} {
		eval[string](b, fmt.Sprintf(`location.hash = "sector=%s&measure=%s"`, url.QueryEscape(sector), measure))
		b.settle()
		total := 0
		for _, start := range eval[[]string](b, `[...document.getElementById("sector-hour").options].map((o) => o.value)`) {
			b.set("#sector-hour", start)
			listed := len(rows())
			if measure == "delay" {
				listed = 0
				for _, cell := range rows() {
					minutes, _ := strconv.Atoi(cell)
					listed += minutes
				}
			}
			if total += listed; strings.Fields(b.text("#sector-hour :checked"))[1] != strconv.Itoa(listed) {
				b.Errorf("%s of %s: %q lists %d", measure, sector, b.text("#sector-hour :checked"), listed)
			}
		}
		if total == 0 || measure == "delay" && total != summary.ATFMDelay {
			b.Errorf("%s of %s lists %d in all", measure, sector, total)
		}
	}
}

// testEncounters ranks and searches the conflicts of a plan that is not resolved.
func testEncounters(b *tab) {
	flights := stream()[:6]
	flights = append(flights,
		straight("x", "WIDE", nine, orb.Point{1, 44.82}, orb.Point{1, 47.32}, 350),
		straight("y", "NEAR", nine, orb.Point{3, 43.75}, orb.Point{3, 46.25}, 350))
	flights[6].Origin, flights[7].Origin = "EGLL", "LEMD"
	spec := streamSpec(b)
	spec.Traffic, spec.Settings.NoResolve = specFor(b, flights).Traffic, true
	dir, _ := simulate(b, spec)
	pairs, err := runfolder.Flows.Read(dir)
	if b.must(err); len(pairs) != 2 {
		b.Fatalf("the fixture has the flows %+v: want two pairs", pairs)
	}
	b.open(dir, "")
	b.expectCount(conflictRows, 2)
	b.expect(conflictRows+":first-child", "Planned", "NEAR", "EAST", "%")
	if text := strings.ToLower(b.text("#conflicts, #day .figures, #day-charts")); strings.Contains(text, "left") {
		b.Errorf("with no resolution, the page calls something left: %s", text)
	}
	for query, want := range map[string]string{"east": "NEAR", "45.5N 1E": "WIDE", "45.4, 3.1": "NEAR", "egll": "WIDE"} {
		b.fill("#conflict-search", query)
		b.expectCount(conflictRows, 1)
		b.expect(conflictRows, want)
	}
	b.expectCount("#flow-map canvas", 1)
	b.click("#flow-table tbody tr:last-child")
	b.expectCount(conflictRows, 1)
	b.expect(conflictRows, "NEAR")

	b.click("#complexity-table tbody tr")
	b.expect("#sector h3", "Complexity score")
	b.expectLinksLead()
	b.expectInert()
}

// testAdvice caps one flow under a full sector, and leads another round it.
func testAdvice(b *tab) {
	var flights []traffic.Flight
	for i := range 24 {
		f := straight(fmt.Sprint(i), fmt.Sprint("TST", i), nine.Add(unit.Seconds(2*i)*unit.Minute), orb.Point{1.1, 41}, orb.Point{1.1, 52}, 370)
		f.Origin, f.AircraftType, f.Points[1].Time = []string{"LEMD", "GCTS", "DAAG"}[i%3], "A320", f.Points[0].Time.Add(88*unit.Minute)
		flights = append(flights, f)
	}
	sector := func(code string, floor, ceiling int) string {
		return fmt.Sprintf(`{"type":"Feature","properties":{"code":%q,"min_fl":%d,"max_fl":%d},
			"geometry":{"type":"Polygon","coordinates":[[[1,46],[2,46],[2,47],[1,47],[1,46]]]}}`, code, floor, ceiling)
	}
	spec := specFor(b, flights)
	for name, content := range map[string]string{
		"sectors.geojson":  `{"type":"FeatureCollection","features":[` + sector("TOP", 365, 660) + "," + sector("LOW", 195, 365) + "]}",
		"capacities.csv":   "sector,entries\nTOP,12\nLOW,40\n",
		"restrictions.csv": "kind,sector,origin\ncap,TOP,LEMD\navoid,TOP,GCTS\n",
	} {
		b.must(spec.Set(strings.TrimSuffix(name, filepath.Ext(name)), file(b, name, content).Path))
	}
	b.must(spec.Set("regulate", "fpfs"))
	dir, summary := simulate(b, spec)
	b.open(dir, "")
	b.expect("#options tbody tr:first-child", words.Count(summary.Advice.Nothing.Minutes))
	b.expectCount("#restriction-table tbody tr", 3)
	b.expect("#restriction", "LEMD", "8 flights", "FL350 at most")
	b.expectCount("#restriction [data-profile]", 1)

	b.click("#restriction-table tbody tr:nth-child(2)")
	b.open(dir, b.address())
	b.expect("#restriction", "GCTS", "Dashed before", " NM")
	b.expectCount("#restriction [data-profile]", 0)
	b.click("#restricted-flights tbody tr")
	b.expect("#selection", "Reroute: round TOP: +")
	b.expectLinksLead()
	b.expectFitsPhone()
}

// testVoice compares a conflict's transcript, and a position's radio time, with the files.
func testVoice(b *tab) {
	spec := streamSpec(b)
	spec.Traffic = specFor(b, append(stream()[:3], straight("y", hostile, nine, orb.Point{3, 43.75}, orb.Point{3, 46.25}, 350))).Traffic
	spec.Settings.Controller = sim.Voice
	dir, summary := simulate(b, spec)
	spoken, err := runfolder.Clearances.Read(dir)
	if b.must(err); len(spoken) < 2 {
		b.Fatalf("the fixture gives the clearances %+v: want one and its return", spoken)
	}
	b.open(dir, "#conflict=c1")
	b.expectCount("#selection .transcript li", len(spoken))
	for i, c := range spoken {
		b.expect(fmt.Sprintf("#selection .transcript li:nth-child(%d)", i+1), c.Text, c.Position, c.Spoken.Start.UTC().Format(time.TimeOnly))
	}
	busiest := summary.Voice.Busiest
	b.click("#radio-table tbody th button")
	b.expect("#sector h2", busiest.Position)
	b.expect("#sector-hour :checked", ": "+words.Amount(busiest.Radio))
	b.expectLinksLead()
	b.expectInert()
	b.expectFitsPhone()
}

// testTimedCapacity closes a sector for an hour, and changes the staff while aircraft are inside.
func testTimedCapacity(b *tab) {
	spec := streamSpec(b)
	spec.Sectors.Entries = 0
	b.must(spec.Set("capacities", file(b, "c.csv", "sector,entries,occupancy,duration_min,start,end\n*,30,20,10,,\nEAST,0,,,09:40,11:00\n").Path))
	b.must(spec.Set("groups", file(b, "g.csv", "group,sector\nBOTH,"+west+"\nBOTH,EAST\n").Path))
	b.must(spec.Set("positions", file(b, "p.csv", "start,end,positions\n00:00,09:20,1\n09:20,24:00,2\n").Path))
	b.must(spec.Set("opening", file(b, "o.csv", "start,end,sector\n00:00,09:20,BOTH\n09:20,24:00,EAST\n09:20,24:00,"+west+"\n").Path))
	dir, _ := simulate(b, spec)
	b.open(dir, "#sector=EAST&hour=2026-07-17T09:20Z")
	b.expect("#sector", "12 flights enter", "with those inside as it opens")
	b.expect("#sector-hour", "09:20–10:20: 12 of 10", "09:40–10:40: 0, closed")
	b.set("#sector-metric", "occupancy")
	b.expect("#sector h3", "inside within 10 min")
	b.expectCount("#opening-timeline .roster", 2)
	b.set("#opening-time", "2026-07-17T09:20:00Z")
	b.expect("#opening-now", "2 positions of 2 on the roster")
}
