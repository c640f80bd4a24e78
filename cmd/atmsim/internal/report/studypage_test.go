package report_test

import (
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/chromedp/chromedp"

	"atmsim/cmd/atmsim/internal/report"
	"atmsim/internal/testenv"
	"atmsim/internal/words"
	"atmsim/sim/study"
	"atmsim/sim/study/conclusion"
	"atmsim/sim/study/results"
	"atmsim/traffic/unit"
)

func estimate(mean, margin float64) results.Estimate {
	return results.Estimate{Mean: mean, Interval: &results.Range{Low: mean - margin, High: mean + margin}}
}

func studyCase(variant, growth string, pairs float64, difference *results.Estimate) results.Case {
	c := results.Case{
		Scenario: results.Scenario{Variant: variant},
		Figures:  map[string]results.Figure{"pairs": {Estimate: estimate(pairs, 10), Difference: difference}, "fuel": {Estimate: estimate(1.5, 0)}},
	}
	if growth != "" {
		c.At = []results.Setting{{Key: "growth", Value: growth}}
	}
	if difference != nil {
		c.Against = new(0)
	}
	return c
}

func openStudy(b *tab, s results.Summary) {
	b.Helper()
	dir := b.TempDir()
	s.MarkReal()
	write(b, filepath.Join(dir, results.ReportFile), func(w io.Writer) error { return report.Study(w, s) })
	b.open(dir, "")
}

// testDelayIsInTheFirstScreen asks how much delay 10% more traffic brings to a
// stream of 30 flights an hour, in a sector that takes 30.
func testDelayIsInTheFirstScreen(b *tab) {
	dir := b.TempDir()
	day := "flight_id,time,lat,lon,altitude_ft\n"
	for i := range 90 {
		start, level := nine.Add(unit.Seconds(120*i)), 30000+1000*(i%9)
		day += fmt.Sprintf("f%d,%v,44.5,2.5,%d\nf%[1]d,%[4]v,45.5,2.5,%[3]d\n", i, start, level, start.Add(8*unit.Minute))
	}
	for name, text := range map[string]string{"day.csv": day, "s.yaml": `seeds: 3
baseline: {traffic: day.csv, grid: 10, sector-capacity: 30, regulate: fpfs}
sweep: {growth: [1, 1.1, 1.2]}
capacity: {metric: atfm_delay_per_flight_min, limit: 0.5, from: 1, to: 1.2, step: 0.1, precision: 0.1}`} {
		write(b, filepath.Join(dir, name), func(w io.Writer) error { _, err := io.WriteString(w, text); return err })
	}
	loaded, err := study.Load(b.Context(), filepath.Join(dir, "s.yaml"))
	testenv.Check(b, err)
	s, err := loaded.Run(b.Context(), study.Options{})
	b.must(err)
	b.must(s.Write(dir, report.Study))
	delay := s.Cases[2].Figures["atfm_delay_per_flight_min"]
	if delay.Mean < 1 {
		b.Fatalf("10%% more traffic brings %v min a flight", delay.Mean)
	}
	want := []string{
		"With 10% more traffic, ATFM delay a flight rises from 0 to " + words.Fixed(delay.Mean, 2) + " min",
		"95% interval +" + words.Fixed(delay.Difference.Interval.Low, 2), "The headroom is", "is caused by sector N40E000", "The result is one day's", "Losing most",
	}
	b.do(chromedp.EmulateViewport(1400, 900))
	b.open(dir, "")
	screen := eval[string](b, `[...document.querySelectorAll("#answer p, #answer li")]
		.filter((e) => e.checkVisibility() && e.getBoundingClientRect().bottom <= innerHeight).map((e) => e.textContent).join(" ")`)
	for _, text := range []string{screen, strings.Join(strings.Fields(conclusion.Text(s.Summary)), " ")} {
		for _, phrase := range want {
			if !strings.Contains(text, phrase) {
				b.Errorf("want %q in: %s", phrase, text)
			}
		}
	}
	if lost := eval[[]string](b, `[...document.querySelectorAll('a[href^="#"]')].map((a) => a.hash).filter((id) => !document.querySelector(id))`); len(lost) > 0 {
		b.Errorf("links lead nowhere: %v", lost)
	}
	b.expectCount("#baseline:not([open]), #still:not([open])", 2)
	b.expect("#workload", "N40E000")
	b.expectFitsPhone()
	b.do(chromedp.EmulateViewport(1280, 800))
}

func testStudyPage(b *tab) {
	testDelayIsInTheFirstScreen(b)

	pairs := results.Metric{Key: "pairs", Label: "Conflicts", Headline: true}
	s := results.Summary{
		FormatVersion: results.FormatVersion, Title: hostile, Synthetic: true, Seeds: []uint64{1, 2, 3},
		Metrics:  []results.Metric{pairs, {Key: "fuel", Label: "Fuel", Unit: "kg"}},
		Variants: []results.Variant{{Name: results.Baseline}, {Name: hostile}},
		Cases:    []results.Case{studyCase(results.Baseline, "", 1200, nil), studyCase(hostile, "", 1190, new(estimate(-10, 15)))},
	}
	openStudy(b, s)
	b.expect("#baseline", "Conflicts 1,200 (1,190 to 1,210)")
	b.expect("#answer", "No figure differs")
	b.expect("h1", hostile, "Synthetic")
	b.expect("#still", "1,180 to 1,200", "−25 to +5")
	b.expectCount(".difference.clear, #moved table", 0)
	b.expect("#study-charts .variants", hostile, "1,190")
	b.expectInert()

	s.Cases[1] = studyCase(hostile, "", 1100, new(estimate(-100, 15)))
	s.Cases[1].Sectors = &results.SectorChanges{Metric: pairs, Gaining: 1, Gain: []results.SectorChange{{Sector: hostile, Baseline: 50, Difference: estimate(-7, 2)}}}
	openStudy(b, s)
	b.expect("#answer", "With “"+hostile+"”, conflicts fall from 1,200 to 1,100: −100 (95% interval −115 to −85).", "Gaining most: "+hostile+" (−7 ± 2)")
	b.expect("#sectors", hostile, "−9 to −5", "No sector loses")
	b.expectInert()

	s.Sweeps = []results.Sweep{{Key: "growth", Values: []string{"2", "1"}, Numbers: []float64{2, 1}}}
	s.Cases = append(s.Cases[:1],
		studyCase(results.Baseline, "2", 4800, new(estimate(3600, 20))), studyCase(results.Baseline, "1", 1200, new(estimate(0, 0))),
		studyCase(hostile, "2", 3000, new(estimate(-1800, 20))), studyCase(hostile, "1", 1190, new(estimate(-10, 15))))
	s.Search = &results.Search{Metric: pairs, Limit: 3500, From: 1, To: 2, Precision: 0.05, Capacities: []results.Capacity{
		{
			Scenario: results.Scenario{Variant: results.Baseline}, Outcome: results.Found, Answer: "It fails at 1.7.",
			Growth:      &results.Figure{Estimate: estimate(1.7, 0.05)},
			FirstToFail: []results.Failure{{Place: results.Place{Sector: hostile, Hour: nine}, Seeds: 3}},
			Curve:       []results.CurvePoint{{Growth: 1, Estimate: estimate(1200, 10)}, {Growth: 2, Estimate: estimate(4800, 10)}},
		},
		{Scenario: results.Scenario{Variant: hostile}, Outcome: results.NeverFails, Answer: "It holds."},
	}}
	openStudy(b, s)
	b.expect("#answer", "The headroom is 70% more traffic", "1.65 to 1.75", "over growth 2")
	b.expect("#capacity", hostile+" at 09:00–10:00 (3 of 3)", "over 2")
	b.expectCount("#capacity canvas", 1)
	if got := b.texts(".difference.clear"); !slices.Equal(got, []string{"−1,800", "+3,600"}) {
		b.Errorf("the clear differences are %q", got)
	}
	means := b.picture("#study-charts canvas")
	b.set("#choices label:nth-child(2) select", "differences from the baseline")
	if b.picture("#study-charts canvas") == means {
		b.Error("the chart of differences is that of the means")
	}
	b.set("#choices select", "every metric")
	b.expectCount("#study-charts canvas", 2)
	b.expectInert()
	b.expectFitsPhone()

	s.Search, s.Variants, s.Cases = nil, s.Variants[:1], s.Cases[:1]
	s.Sweeps = append(s.Sweeps, results.Sweep{Key: "separation", Values: []string{"3", "5"}, Numbers: []float64{3, 5}, Unit: "NM"})
	for i := range 4 {
		c := studyCase(results.Baseline, s.Sweeps[0].Values[i/2], float64(101+i), new(estimate(-1000, 20)))
		c.At = append(c.At, results.Setting{Key: "separation", Value: s.Sweeps[1].Values[i%2]})
		s.Cases = append(s.Cases, c)
	}
	openStudy(b, s)
	b.expect("#grid thead", "Lateral minimum:3 NM5 NM")
	b.expect("#grid tbody tr:last-child", "today's traffic103", "104")
	b.expect("#study-charts", "lateral minimum 3 NM", "lateral minimum 5 NM")
}
