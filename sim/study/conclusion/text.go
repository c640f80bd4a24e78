package conclusion

import (
	"fmt"
	"slices"
	"strings"
	"text/tabwriter"

	"atmsim/internal/words"
	"atmsim/sim/study/results"
)

// The table of the answer is cut to fit a terminal.
const (
	casesAcross = 3
	mostCases   = 12
)

// Text tells a study's conclusion in plain text, and then the main
// figures. It may hold users' text, so pass it through words.Printable.
func Text(s results.Summary) string {
	var out strings.Builder
	fmt.Fprintf(&out, "%s\n\n%s", s.Title, Of(s).Text())
	cases := Compared(s)
	moved, _ := SplitMetrics(s)
	moved = slices.DeleteFunc(moved, func(m results.Metric) bool { return !m.Headline })
	if len(moved) > 0 && len(cases) > 0 {
		fmt.Fprintf(&out, "\n%s\n", tableTitle(s))
		for block := range slices.Chunk(cases[:min(len(cases), mostCases)], casesAcross) {
			writeDifferences(&out, s, block, moved)
		}
		if more := len(cases) - mostCases; more > 0 {
			fmt.Fprintf(&out, "\nThat leaves out %s.", words.Plural(more, "case"))
		}
		fmt.Fprintf(&out, "\nThe baseline's own figures, and the other metrics, are in %s.\n", results.MeansFile)
	}
	return out.String()
}

func tableTitle(s results.Summary) string {
	title := "Differences from the baseline"
	if len(s.Sweeps) > 0 && len(s.Variants) > 1 {
		title += ", for a variant at the same values"
	}
	if s.Samples() > 1 {
		title += ", ± 95% interval"
	}
	if s.Samples() >= results.LeastSamples {
		title += " (starred where it leaves out zero)"
	}
	return title
}

// writeDifferences puts the cases across and the metrics down.
func writeDifferences(out *strings.Builder, s results.Summary, cases []results.Case, metrics []results.Metric) {
	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', tabwriter.AlignRight)
	line := func(label string, of func(results.Case) string) {
		fmt.Fprintf(table, "%-40s\t", label)
		for _, c := range cases {
			fmt.Fprintf(table, "%s\t", strings.NewReplacer("\t", " ", "\n", " ").Replace(of(c)))
		}
		fmt.Fprintln(table)
	}
	line("", func(c results.Case) string { return Name(s, c.Scenario) + "  " })
	for _, m := range metrics {
		label := m.Label
		if m.Unit != "" {
			label += " (" + ChangeUnit(m) + ")"
		}
		line(label, func(c results.Case) string {
			d := *c.Figures[m.Key].Difference
			text := PlusMinus(m, d)
			if d.Clear {
				return text + " *"
			}
			return text + "  "
		})
	}
	_ = table.Flush() // a Builder takes all
}
