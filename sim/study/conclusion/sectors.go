package conclusion

import (
	"math"
	"slices"
	"strings"

	"atmsim/internal/words"
	"atmsim/sim/answer"
	"atmsim/sim/study/results"
	"atmsim/traffic/unit"
)

// mostTied is how many sectors of a tie a sentence names. Only cells of a grid
// tie in larger numbers; the page's table names them all.
const mostTied = 24

// Culprit is a sector that was worst in some runs.
type Culprit struct {
	// Where names the sector, and every hour in which it was worst.
	Where string
	Runs  int
}

// Culprits sums failures by sector, the commonest first.
func Culprits(failures []results.Failure) []Culprit {
	var all []Culprit
	index, hours := map[string]int{}, map[string][]string{}
	for _, f := range failures {
		i, known := index[f.Sector]
		if !known {
			i, index[f.Sector], all = len(all), len(all), append(all, Culprit{})
		}
		own := slices.Compact(slices.Sorted(slices.Values(append(hours[f.Sector], words.Hours(f.Hour, f.Hour.Add(unit.Hour))))))
		name, when := f.Sector, strings.Join(own, " or ")
		if f.Name != "" && f.Name != name {
			name += " (" + f.Name + ")"
		}
		if len(own) > mostSentences {
			when = words.Count(len(own)) + " different hours"
		}
		hours[f.Sector], all[i] = own, Culprit{name + " at " + when, all[i].Runs + f.Seeds}
	}
	slices.SortStableFunc(all, func(a, b Culprit) int { return b.Runs - a.Runs })
	return all
}

// leaders names the culprits that tie for first, and returns the others.
func leaders(all []Culprit) (tie answer.Sentence, tied int, others []string) {
	var parts []answer.Sentence
	for _, c := range all {
		if c.Runs < all[0].Runs {
			others = append(others, c.Where)
		} else if tied++; tied <= mostTied {
			parts = append(parts, answer.Say("{}", answer.Strong(c.Where)))
		}
	}
	if tied > mostTied {
		parts = append(parts, answer.Say("{}", answer.Plain(words.Count(tied-mostTied)+" more").To("#capacity")))
	}
	return slices.Concat(answer.Say(words.Agree(tied, ": sector ", ", in a tie: sectors ")), join(parts)), tied, others
}

func (s study) firstToFail(c results.Capacity) answer.Sentence {
	all := Culprits(c.FirstToFail)
	if len(all) == 0 {
		return nil
	}
	tie, tied, others := leaders(all)
	sentence := slices.Concat(answer.Say("First to fail"), tie)
	if len(c.Seeds) > 1 {
		sentence = sentence.And(words.Agree(tied, ", {}", ", each {}"), own(s.share(all[0].Runs, len(c.Seeds))))
	}
	if len(others) > 0 {
		sentence = sentence.And(". Less often: {}", answer.Plain(words.Some(others, mostSentences)))
	}
	return sentence.And(".")
}

func worstToday(worst []results.Failure) answer.Sentence {
	tie, _, _ := leaders(Culprits(worst))
	return slices.Concat(answer.Say("Worst today"), tie).And(".")
}

// share counts some of a search's draws: "with 2 of 5 seeds".
func (s study) share(some, all int) string {
	of := words.Count(some) + " of " + words.Count(all)
	switch {
	case !s.ByDay():
		return "with " + of + " seeds"
	case len(s.Seeds) == 1:
		return "on " + of + " days"
	}
	return "in " + of + " runs"
}

// causes ends a sentence with the sectors and hours that cause most delay.
func causes(all []results.DelayCause) answer.Sentence {
	var parts []answer.Sentence
	for _, c := range all {
		if c.Minutes == all[0].Minutes {
			parts = append(parts, answer.Say("{} (over half of it at {})", answer.Strong(c.Sector).To("#delay"), answer.Strong(c.From+"–"+c.To)))
		}
	}
	pattern := words.Agree(len(parts), "most delay, {}, is caused by sector ", "most delay, {} each, is caused by sectors ")
	if all[0].Share <= 50 {
		pattern = words.Agree(len(parts), "the largest share of the delay, {}, is caused by sector ", "the largest shares of the delay, {} each, are caused by sectors ")
	}
	return slices.Concat(answer.Say(pattern, answer.Plain(words.Fixed(float64(all[0].Share), 0)+"%")), join(parts)).And(".")
}

// Leading returns the compared cases, with first the one that the conclusion
// leads with: by the first of its metrics that moved.
func Leading(summary results.Summary) []results.Case {
	s, cases := study{summary}, Compared(summary)
	for _, m := range s.focus(cases) {
		if slices.ContainsFunc(cases, func(c results.Case) bool { return moves(summary, c, m) }) {
			return s.ordered(m, cases)
		}
	}
	return cases
}

// sectors tells who gains and loses in the case that the conclusion leads with.
func (s study) sectors() answer.Finding {
	cases := Leading(s.Summary)
	i := slices.IndexFunc(cases, func(c results.Case) bool { return c.Sectors != nil })
	if i < 0 {
		return answer.Finding{}
	}
	changes := cases[i].Sectors
	m, falls, rises := changes.Metric, verb(changes.Metric, "falls", "fall"), verb(changes.Metric, "rises", "rise")
	count := func(n int) answer.Phrase { return answer.Plain(words.Plural(n, "sector")).To("#sectors") }
	gain := words.Count(changes.Gaining) + words.Agree(changes.Gaining, " gains", " gain")
	lose := words.Count(changes.Losing) + words.Agree(changes.Losing, " loses", " lose")
	f, start := answer.Finding{Key: "sectors", Topic: "Sectors"}, s.with(cases[i].Scenario).And(", {} ", subject(m))
	switch {
	case changes.Gaining == 0:
		f.Figure, f.Caption = lose, "and none gains"
		f.Add(start.And("{} in {}, and {} in none.", rises, count(changes.Losing), falls))
	case changes.Losing == 0:
		f.Figure, f.Caption = gain, "and none loses"
		f.Add(start.And("{} in {}, and {} in none.", falls, count(changes.Gaining), rises))
	default:
		if f.Figure, f.Caption = gain, "and "+lose; changes.Losing > changes.Gaining {
			f.Figure, f.Caption = lose, "and "+gain
		}
		f.Add(start.And("{} in {} and {} in {}.", falls, count(changes.Gaining), rises, answer.Plain(words.Count(changes.Losing))))
	}
	if len(changes.Gain) > 0 {
		f.Add(largest("Gaining most: ", m, changes.Gain))
	}
	if len(changes.Lose) > 0 {
		f.Add(largest("Losing most: ", m, changes.Lose))
	}
	return f
}

// largest names the first few of a sorted list, and those that tie with the last of them.
func largest(start string, m results.Metric, sorted []results.SectorChange) answer.Sentence {
	var parts []answer.Sentence
	chance := true
	for i, c := range sorted {
		if i >= mostTied || i >= mostSentences && math.Abs(c.Difference.Mean) < math.Abs(sorted[mostSentences-1].Difference.Mean) {
			break
		}
		parts = append(parts, answer.Say("{} ({})", answer.Strong(c.Sector), answer.Plain(words.WithUnit(PlusMinus(m, c.Difference), m.Unit))))
		chance = chance && c.Difference.Spread() && c.Difference.Interval.Low <= 0 && c.Difference.Interval.High >= 0
	}
	sentence := slices.Concat(answer.Say(start), join(parts))
	if chance {
		return sentence.And(", which may be chance.")
	}
	return sentence.And(".")
}
