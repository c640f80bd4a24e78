// Package conclusion says in a few plain sentences what a study found, and what
// that rests on. The terminal and the study's page both show them.
package conclusion

import (
	"slices"

	"atmsim/sim/answer"
	"atmsim/sim/study/results"
)

// MostFocus is how many metrics fit in the first screen.
const MostFocus = 4

// Limits that keep a conclusion to one screen. The tables have the rest.
const (
	mostSentences = 3
	mostItems     = 12
)

// study is what the sentences are made from.
type study struct{ results.Summary }

// Of concludes a study, of this release or the first: its headroom, then what
// its changes do, then which sectors gain and lose. A focus goes before all.
func Of(summary results.Summary) answer.Answer {
	s := study{summary}
	var a answer.Answer
	findings, headroomAt := append(s.changes(), s.sectors()), 0
	if len(s.Focus) > 0 {
		headroomAt = len(findings) - 1
	}
	findings = append(slices.Insert(findings, headroomAt, s.headroom()), s.sectorCapacity())
	silent := func(f answer.Finding) bool { return len(f.Sentences) == 0 }
	findings = slices.DeleteFunc(findings, silent)
	a.Findings = slices.DeleteFunc(slices.Insert(findings, min(1, len(findings)), s.caution()), silent)
	s.assume(&a)
	return a
}

// Compared returns the cases that have a difference to show, the variants
// first. It leaves out the point of a sweep that repeats the baseline.
func Compared(s results.Summary) []results.Case {
	var variants, swept []results.Case
	for _, c := range s.Cases {
		switch {
		case c.Against == nil || *c.Against < 0 || *c.Against >= len(s.Cases):
		case c.Variant != results.Baseline:
			variants = append(variants, c)
		case slices.ContainsFunc(s.Metrics, func(m results.Metric) bool { return differenceIn(c, m).Mean != 0 }):
			swept = append(swept, c)
		}
	}
	return append(variants, swept...)
}

func differenceIn(c results.Case, m results.Metric) results.Estimate {
	if d := c.Figures[m.Key].Difference; d != nil {
		return *d
	}
	return results.Estimate{}
}

// SplitMetrics parts the metrics that moved in some case from those that did not.
// Those that the study asks about count among the first, so that they always show.
func SplitMetrics(s results.Summary) (moved, still []results.Metric) {
	cases := Compared(s)
	for _, m := range s.Metrics {
		if m.Alias {
			continue
		}
		asked := slices.Contains(s.Focus, m.Key) || s.Search != nil && s.Search.Metric.Key == m.Key
		if asked || slices.ContainsFunc(cases, func(c results.Case) bool { return moves(s, c, m) }) {
			moved = append(moved, m)
		} else {
			still = append(still, m)
		}
	}
	return moved, still
}

// moves reports whether a case moves a metric by enough to show in its usual digits.
func moves(s results.Summary, c results.Case, m results.Metric) bool {
	_, shows := rounded(m, differenceIn(c, m).Mean)
	return shows && s.Moved(c.Figures[m.Key].Difference)
}

// join lists sentences as one does: "a, b and c".
func join(parts []answer.Sentence) (all answer.Sentence) {
	for i, part := range parts {
		if i == len(parts)-1 && i > 0 {
			all = all.And(" and ")
		} else if i > 0 {
			all = all.And(", ")
		}
		all = append(all, part...)
	}
	return all
}
