package conclusion

import (
	"slices"
	"strings"

	"atmsim/internal/words"
	"atmsim/sim/answer"
	"atmsim/sim/study/results"
)

// Headroom tells one scenario's search in plain text.
func Headroom(summary results.Summary, c results.Capacity) string {
	var texts []string
	for _, sentence := range (study{summary}).search(c) {
		texts = append(texts, sentence.String())
	}
	return strings.Join(texts, " ")
}

func (s study) headroom() answer.Finding {
	if s.Search == nil || len(s.Search.Capacities) == 0 {
		return answer.Finding{}
	}
	first, others := s.Search.Capacities[0], s.Search.Capacities[1:]
	f := answer.Finding{Key: "headroom", Topic: "Headroom", Figure: Passes(s.Search, first.Outcome, growthOf(first)), Caption: "times today's traffic fits", Sentences: s.search(first)}
	if growth := ownGrowth(first); growth != 1 {
		f.Caption = "times the day's traffic fits, and the baseline has " + words.Exact(growth)
	}
	if len(first.At) > 0 {
		f.Caption += ", with " + s.point(first.Scenario)
	}
	if s.alreadyOver(first) {
		f.Figure, f.Tone = "Already over", answer.Bad
		f.Caption = amount(s.Search.Metric, first.Today.Mean) + " against a limit of " + s.limit()
	} else if first.Outcome == results.PartlyOutside {
		f.Caption = "widen the range of growth"
	}
	f.Figure = words.Capital(f.Figure)
	if len(others) < mostSentences {
		for _, c := range others {
			f.Add(slices.Concat(s.verdict(c), s.otherTasks(c, " ")))
		}
		return f
	}
	for _, c := range others[:min(len(others), mostItems)] {
		item := answer.Say("{}: {}", answer.Plain(Name(s.Summary, c.Scenario)), answer.Strong(Passes(s.Search, c.Outcome, growthOf(c))))
		if s.alreadyOver(c) {
			item = item.And(", already over")
		}
		f.Items = append(f.Items, item)
	}
	if more := len(others) - mostItems; more > 0 {
		f.Items = append(f.Items, answer.Say("{}", answer.Plain(words.Plural(more, "more case")).To("#capacity")))
	}
	return f
}

// ownGrowth is the growth that a scenario has as it was written, from which its headroom counts.
func ownGrowth(c results.Capacity) float64 {
	if c.Today == nil || c.Today.Growth == 0 {
		return 1
	}
	return c.Today.Growth
}

func growthOf(c results.Capacity) *results.Estimate {
	if c.Growth == nil {
		return nil
	}
	return &c.Growth.Estimate
}

// Passes gives the growth at which a search passes its limit, in a word or two.
func Passes(search *results.Search, outcome results.Outcome, growth *results.Estimate) string {
	switch {
	case growth != nil:
		return Growth(growth.Mean)
	case outcome == results.NeverFails:
		return "over " + words.Exact(search.To)
	case outcome == results.FailsAtStart:
		return "under " + words.Exact(search.From)
	}
	return "unsettled"
}

func (s study) limit() string {
	return words.WithUnit(words.Exact(s.Search.Limit), s.Search.Metric.Unit)
}

func (s study) alreadyOver(c results.Capacity) bool {
	return c.Today != nil && (c.Today.Mean > s.Search.Limit || c.Today.Unmet)
}

func (s study) search(c results.Capacity) []answer.Sentence {
	all := []answer.Sentence{s.verdict(c), s.otherTasks(c, ""), s.where(c)}
	if c.Unmet && !s.alreadyOver(c) {
		all = append(all, answer.Say("Some runs count as over the limit because {}, so that their delay is too low.", answer.Strong("regulation could not meet the capacities")))
	}
	return slices.DeleteFunc(all, func(s answer.Sentence) bool { return len(s) == 0 })
}

// where names the sectors to blame: today's, if today is over the limit.
func (s study) where(c results.Capacity) answer.Sentence {
	switch over, ofDelay := s.alreadyOver(c), strings.HasPrefix(s.Search.Metric.Key, "atfm_"); {
	case over && ofDelay && len(c.Today.DelayCauses) > 0:
		return slices.Concat(answer.Say("Today, "), causes(c.Today.DelayCauses))
	case over && len(c.Today.Worst) > 0:
		return worstToday(c.Today.Worst)
	case ofDelay && len(c.DelayCauses) > 0:
		return slices.Concat(answer.Say("Once over the limit, "), causes(c.DelayCauses))
	}
	return s.firstToFail(c)
}

// verdict says how much traffic fits.
func (s study) verdict(c results.Capacity) answer.Sentence {
	if s.alreadyOver(c) {
		return slices.Concat(s.over(c), s.wouldFit(c))
	}
	m, limit := s.Search.Metric, answer.Plain(s.limit())
	start := answer.Say("The headroom ")
	if c.Variant != results.Baseline || len(c.At) > 0 {
		start = s.with(c.Scenario).And(", the headroom ")
	}
	switch {
	case c.Growth != nil:
		headroom := s.traffic(c.Growth.Mean/ownGrowth(c), 0)
		if c.Growth.Mean <= ownGrowth(c) {
			headroom = "none"
		}
		start = slices.Concat(start.And("is {}: {} {} {} at growth {} (", answer.Strong(headroom).To("#capacity"), subject(m), verb(m, "passes", "pass"), limit,
			answer.Strong(Growth(c.Growth.Mean))), s.growthBracket(c.Growth.Estimate)).And(")")
		if c.Today != nil && c.Today.Growth == 1 {
			start = start.And(", from {} today", answer.Plain(amount(m, c.Today.Mean)))
		} else if c.Today != nil {
			start = start.And(", from {} at its own growth of {}", answer.Plain(amount(m, c.Today.Mean)), answer.Plain(words.Exact(c.Today.Growth)))
		}
		return slices.Concat(start.And("."), s.againstBaseline(c))
	case c.Outcome == results.NeverFails:
		return start.And("is {}: {} {} within {} up to that, the most that was tried.",
			answer.Strong("over growth "+words.Exact(s.Search.To)).To("#capacity"), subject(m), verb(m, "stays", "stay"), limit)
	case c.Outcome == results.FailsAtStart:
		start = start.And("is {}: {} {} already over {} there, the least that was tried", answer.Strong("under growth "+words.Exact(s.Search.From)).To("#capacity"), subject(m), verb(m, "is", "are"), limit)
		if len(c.Curve) > 0 {
			start = start.And(", at {}", answer.Plain(amount(m, c.Curve[0].Mean)))
		}
		return start.And(".")
	}
	return slices.Concat(start.And("has {}: ", answer.Strong("no estimate").To("#capacity")), s.outside(c))
}

func (s study) growthBracket(e results.Estimate) answer.Sentence {
	bracket := s.bracket(e, Growth)
	if !e.Spread() {
		bracket = bracket.And("; searched to {}", answer.Plain(words.Exact(s.Search.Precision)))
	}
	return bracket
}

func (s study) againstBaseline(c results.Capacity) answer.Sentence {
	if c.Growth == nil || c.Growth.Difference == nil {
		return nil
	}
	signed := func(g float64) string { return words.Plus(Growth(g)) }
	d := *c.Growth.Difference
	verdict := ")."
	if d.Clear {
		verdict = "), a real difference."
	} else if d.Spread() {
		verdict = "), which may be chance."
	}
	return slices.Concat(answer.Say(" Against the baseline, that is {} (", answer.Phrase{Text: signed(d.Mean), Strong: d.Clear}), s.bracket(d, signed)).And(verdict)
}

// over says by how much a scenario is over its limit with no growth.
func (s study) over(c results.Capacity) answer.Sentence {
	m, today := s.Search.Metric, c.Today
	start := answer.Say("The baseline is ")
	if c.Variant != results.Baseline || len(c.At) > 0 {
		start = s.with(c.Scenario).And(", the traffic is ")
	}
	start = start.And("{} the limit", answer.Strong("already over").To("#capacity"))
	if today.Mean <= s.Search.Limit {
		return start.And(": regulation cannot meet the capacities, so {} of {} is too low.", subject(m), answer.Plain(amount(m, today.Mean)))
	}
	start = start.And(", by {}: {} {} {} against {}", answer.Strong(words.WithUnit(Number(m, today.Mean-s.Search.Limit), ChangeUnit(m))),
		subject(m), verb(m, "is", "are"), answer.Strong(amount(m, today.Mean)), answer.Plain(s.limit()))
	if today.Spread() {
		start = slices.Concat(start.And(" ("), s.bracket(today.Estimate, func(v float64) string { return Number(m, v) })).And(")")
	}
	return start.And(".")
}

func (s study) wouldFit(c results.Capacity) answer.Sentence {
	switch {
	case c.Growth != nil:
		return slices.Concat(answer.Say(" There is no headroom: the limit is passed at growth {} (", answer.Strong(Growth(c.Growth.Mean))),
			s.growthBracket(c.Growth.Estimate)).And(").")
	case c.Outcome == results.FailsAtStart && s.Search.From < c.Today.Growth:
		return answer.Say(" There is no headroom: it is over even at growth {}, the least that was tried.", answer.Plain(words.Exact(s.Search.From)))
	case c.Outcome == results.NeverFails && s.Search.To < c.Today.Growth:
		return answer.Say(" There is no headroom, but the limit holds up to growth {}, the most that was tried.", answer.Plain(words.Exact(s.Search.To)))
	}
	return answer.Say(" There is no headroom.")
}

func (s study) outside(c results.Capacity) answer.Sentence {
	var under, above int
	for _, one := range c.Seeds {
		if one.Holds == nil {
			under++
		} else if one.Fails == nil {
			above++
		}
	}
	var parts []answer.Sentence
	if under > 0 {
		parts = append(parts, answer.Say("is already passed at growth {} {}", answer.Plain(words.Exact(s.Search.From)), own(s.share(under, len(c.Seeds)))))
	}
	if above > 0 {
		parts = append(parts, answer.Say("still holds at growth {} {}", answer.Plain(words.Exact(s.Search.To)), own(s.share(above, len(c.Seeds)))))
	}
	return slices.Concat(answer.Say("the limit of {} on {} ", answer.Plain(s.limit()), subject(s.Search.Metric)), join(parts)).And(". Widen the range with “from” and “to”.")
}

// otherTasks says how the answer moves with the task times, after a prefix.
func (s study) otherTasks(c results.Capacity, prefix string) answer.Sentence {
	if len(c.OtherTasks) == 0 {
		return nil
	}
	var parts []answer.Sentence
	for _, other := range c.OtherTasks {
		part := answer.Say("{} if tasks take {}", answer.Strong(Passes(s.Search, other.Outcome, other.Growth)), own(TaskChange(other.Factor)))
		if other.Today > s.Search.Limit {
			part = part.And(" (already over, at {})", answer.Plain(amount(s.Search.Metric, other.Today)))
		}
		parts = append(parts, part)
	}
	return slices.Concat(answer.Say(prefix+"That rests on {}: the growth that fits is ", answer.Strong("assumed task times")), join(parts)).And(".")
}

// TaskChange tells a factor on the task times.
func TaskChange(factor float64) string {
	if factor < 1 {
		return words.Exact(100-100*factor) + "% less time"
	}
	return words.Exact(100*factor-100) + "% more time"
}
