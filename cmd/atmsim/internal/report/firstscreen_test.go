package report_test

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"atmsim/internal/testenv"
	"atmsim/internal/words"
	"atmsim/sim/runfolder"
)

// analyst asks questions of the real days, at a terminal and in a browser.
type analyst struct {
	*tab
	atmsim, dir string
}

// TestFirstScreenAnswers asks what a capacity analyst would, and looks for each
// answer in the terminal, and in what a window of 1,400 × 900 shows unscrolled.
func TestFirstScreenAnswers(t *testing.T) {
	testenv.Shared(t, "data")
	browser, atmsim := startChromium(t), testenv.Atmsim(t)
	for name, ask := range map[string]func(analyst){
		"overloads": askOverloads, "closure": askClosure, "growth": askGrowth, "last night": askLastNight,
	} {
		t.Run(name, func(t *testing.T) { ask(analyst{newTab(browser, t), atmsim, t.TempDir()}) })
	}
}

func (a analyst) data(name string) string { return testenv.Shared(a, "data/"+name) }

// succeed runs a program in the analyst's folder, and returns its output.
func (a analyst) succeed(program string, args ...string) string {
	a.Helper()
	var messages strings.Builder
	cmd := exec.CommandContext(a.Context(), program, args...)
	cmd.Dir, cmd.Stderr = a.dir, &messages
	out, err := cmd.Output()
	if err != nil {
		a.Fatalf("%v: %v\n%s", args, err, &messages)
	}
	return string(out)
}

// ask runs a command into the folder out, and returns what the terminal shows.
func (a analyst) ask(out string, args ...string) string {
	a.Helper()
	return a.succeed(a.atmsim, append(args, "--out", out)...)
}

func (a analyst) summary(out string) runfolder.Summary {
	a.Helper()
	summary, err := runfolder.ReadSummary(filepath.Join(a.dir, out))
	if err != nil {
		a.Fatal(err)
	}
	return summary
}

// expectAnswer looks for the phrases in the terminal and on the first screen of the page in out.
func (a analyst) expectAnswer(out, terminal string, phrases ...string) {
	a.Helper()
	a.resize(1400, 900)
	a.open(filepath.Join(a.dir, out), "")
	for where, text := range map[string]string{"terminal": terminal, "first screen": a.firstScreen()} {
		text = strings.Join(strings.Fields(text), " ")
		for _, phrase := range phrases {
			if !strings.Contains(text, phrase) {
				a.Errorf("the %s lacks %q: it reads %s", where, phrase, text)
			}
		}
	}
}

// firstScreen returns the sentences that lie wholly inside the window.
func (b *tab) firstScreen() string {
	b.Helper()
	return eval[string](b, `[...document.querySelectorAll("#answer :is(p, li)")].filter((e) => {
		const box = e.getBoundingClientRect();
		return scrollY === 0 && e.checkVisibility() && box.top >= 0 && box.bottom <= innerHeight && box.right <= innerWidth;
	}).map((e) => e.textContent).join(" ")`)
}

func (a analyst) bordeaux(more ...string) []string {
	return append([]string{"--region", a.data("france-uir.geojson"), "--sectors", a.data("bordeaux-sectors.csv")}, more...)
}

func askOverloads(a analyst) {
	terminal := a.ask("run", append([]string{"run", a.data("france-filed.csv.gz")}, a.bordeaux("--sector-capacity", "40")...)...)
	overloads := a.summary("run").Overloads
	phrases := []string{fmt.Sprintf("%d sectors are over capacity", len(overloads)), "The worst is LFBBZ4", "none is left", "kg of fuel", "Prediction is perfect"}
	for _, o := range overloads {
		phrases = append(phrases, fmt.Sprintf("%s %d of 40 at %s", o.Sector, o.Entries, words.Clock(o.Start)))
	}
	if a.expectAnswer("run", terminal, phrases...); len(overloads) < 17 {
		a.Fatalf("only %d sectors are overloaded", len(overloads))
	}
	a.expectCount("#sector-load tbody tr:has(.over)", len(overloads))
	last := overloads[len(overloads)-1]
	a.click(`[data-finding="overloads"] li:last-child a`)
	a.expect("#sector h2", last.Sector)
	a.expectCount("#sector-flights tbody tr", last.Entries)
}

func askClosure(a analyst) {
	const closed = `{"type":"Polygon","coordinates":[[[1,45],[2.6,45],[2.6,46],[1,46],[1,45]]]}`
	if err := os.WriteFile(filepath.Join(a.dir, "box.geojson"), []byte(closed), 0o666); err != nil {
		a.Fatal(err)
	}
	day := []string{"run", a.data("france-day.csv.gz"), "--region", a.data("france-uir.geojson")}
	a.ask("open", append(day, "--no-report")...)
	terminal := a.ask("closed", append(day, "--close", "box.geojson")...)
	var verdict struct {
		Moved int
		Net   float64 `json:"net_nm"`
	}
	if err := json.Unmarshal([]byte(a.succeed(testenv.Referee(a), "open/planned.csv", "closed/planned.csv")), &verdict); err != nil || verdict.Moved < 300 {
		a.Fatalf("the referee finds %+v: %v", verdict, err)
	}
	rerouted, miles := fmt.Sprintf("reroutes %d flights", verdict.Moved), words.Amount(verdict.Net)+" NM"
	effect := a.summary("closed").WhatIf.Closure
	a.expectAnswer("closed", terminal, rerouted, "adds "+miles, words.Amount(effect.AddedMinutes)+" min of flight", words.Fuel(effect.AddedFuel)+" of fuel")
	a.expectAnswer("change", a.ask("change", "compare", "open", "closed"), "Closed airspace: none → box.geojson", rerouted, "NM in all")
}

func askGrowth(a analyst) {
	day := append([]string{"run", a.data("france-filed.csv.gz")}, a.bordeaux("--sector-capacity", "40", "--regulate", "fpfs")...)
	a.ask("today", append(day, "--no-report", "--no-resolve")...)
	terminal := a.ask("grown", append(day, "--growth", "1.1")...)
	before, after := a.summary("today").ATFMDelay, a.summary("grown").ATFMDelay
	if after <= before {
		a.Fatalf("growth takes the delay from %d to %d min", before, after)
	}
	brought := words.Count(after-before) + " min"
	a.expectAnswer("grown", terminal, "10% more traffic", words.Count(after)+" min of ATFM delay", brought+" more", "causes most", "Regulation only delays take-offs")
	a.expectAnswer("change", a.ask("change", "compare", "today", "grown"), "ATFM delay: +"+brought, "Two runs are one sample")
}

func askLastNight(a analyst) {
	batch := append([]string{"batch", "--settle", "0s", "--no-report"}, a.bordeaux("--sector-capacity", "15")...)
	a.ask("days", append(batch, a.data("france-day.csv.gz"))...)
	terminal := a.ask("days", append(batch, a.data("france-day.csv.gz"), a.data("france-filed.csv.gz"))...)
	s := a.summary("days/france-filed")
	started := regexp.MustCompile(`started on \d+ \w+ \d+ at \d\d:\d\d UTC`).FindString(terminal)
	if started == "" {
		a.Errorf("the terminal does not say when the batch ran: %s", terminal)
	}
	a.expectAnswer("days", terminal, started, "It simulated 1 day; 1 needed no new run", "No day failed",
		words.Count(s.PlannedPairs)+" pairs of flights in conflict", "None is left",
		words.Amount(*s.OverloadedSectorHours)+" sector-hours", fmt.Sprintf("%s, with %d of 15", s.Overloads[0].Sector, s.Overloads[0].Entries))
}
