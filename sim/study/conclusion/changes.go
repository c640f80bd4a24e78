package conclusion

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"atmsim/internal/words"
	"atmsim/sim/answer"
	"atmsim/sim/figure"
	"atmsim/sim/study/results"
)

// topic heads a finding, in the room that the terminal has.
func topic(m results.Metric) string {
	if len(m.Label) <= len("Route extension") {
		return cmp.Or(declared(m).Topic, m.Label)
	}
	return cmp.Or(declared(m).Topic, "Result")
}

// leadKeys lists the metrics that a conclusion may lead with unasked, the most telling first.
func leadKeys(routesChange bool) (keys []string) {
	for _, f := range slices.SortedStableFunc(slices.Values(figure.All()), func(a, b figure.Figure) int { return a.Lead - b.Lead }) {
		if f.Lead > 0 && !f.Alias && (routesChange || !f.OfRoutes) {
			keys = append(keys, f.Key)
		}
	}
	return keys
}

func pick(among []results.Metric, keys []string) (picked []results.Metric) {
	for _, key := range keys {
		hasKey := func(m results.Metric) bool { return m.Key == key }
		if i := slices.IndexFunc(among, hasKey); i >= 0 && !slices.ContainsFunc(picked, hasKey) {
			picked = append(picked, among[i])
		}
	}
	return picked
}

// Focus returns the metrics that the conclusion tells of.
func Focus(s results.Summary) []results.Metric { return study{s}.focus(Compared(s)) }

// focus returns the metrics to lead with: those that the study names, or else
// the most telling of those that moved.
func (s study) focus(cases []results.Case) []results.Metric {
	if chosen := pick(s.Metrics, s.Focus); len(chosen) > 0 {
		return chosen
	}
	among, most := s.Metrics, MostFocus
	if len(cases) > 0 {
		among, _ = SplitMetrics(s.Summary)
	}
	keys := leadKeys(slices.ContainsFunc(cases, reroutes))
	if s.Search != nil {
		keys, most = slices.Concat([]string{s.Search.Metric.Key}, keys), 2
	}
	picked := pick(among, keys)
	if b := s.Basis; b != nil && b.Settings.NoResolve && len(pick(among, []string{"planned_pairs"})) > 0 {
		picked = slices.DeleteFunc(picked, func(m results.Metric) bool { return m.Key == "residual_pairs" }) // it repeats them
	}
	if len(picked) == 0 {
		picked = among
	}
	return picked[:min(most, len(picked))]
}

// reroutes reports whether a case flies the same flights over another distance,
// by more than instructions account for.
func reroutes(c results.Case) bool {
	flights, flown, net := c.Figures["flights"].Difference, c.Figures["flown_nm"].Difference, c.Figures["net_nm"].Difference
	return flights != nil && flown != nil && net != nil && flights.Mean == 0 && math.Abs(flown.Mean-net.Mean) > 1+math.Abs(net.Mean)/10
}

func (s study) changes() (findings []answer.Finding) {
	cases := Compared(s.Summary)
	if len(cases) == 0 && s.Search != nil && len(s.Focus) == 0 {
		return nil
	}
	for i, m := range s.focus(cases) {
		if len(cases) == 0 {
			findings = append(findings, s.level(m))
		} else {
			findings = append(findings, s.change(m, cases, i == 0))
		}
	}
	if len(findings) == 0 && len(cases) > 0 {
		f := answer.Finding{Key: "no_change", Topic: "Result", Figure: "No change", Caption: "from the baseline"}
		f.Add(answer.Say("{} from the baseline by more than chance explains.", answer.Strong("No figure differs").To("#comparison")))
		return []answer.Finding{f}
	}
	return findings
}

// level tells a figure of a study that has the baseline alone.
func (s study) level(m results.Metric) answer.Finding {
	e := s.Cases[0].Figures[m.Key].Estimate
	f := answer.Finding{Key: m.Key, Topic: topic(m), Figure: amount(m, e.Mean), Caption: subject(m).Text}
	f.Add(slices.Concat(answer.Say("In the baseline, {} {} {} (", subject(m), verb(m, "is", "are"), answer.Strong(f.Figure)),
		s.bracket(e, func(v float64) string { return Number(m, v) })).And(")."))
	if m.Key == "atfm_delay_per_flight_min" && len(s.Cases[0].DelayCauses) > 0 {
		f.Add(slices.Concat(answer.Say("Of that, "), causes(s.Cases[0].DelayCauses)))
	}
	return f
}

// ordered puts first the case that a metric's finding leads with: the first
// that moves it or, among many variants, the one that changes it most.
func (s study) ordered(m results.Metric, cases []results.Case) []results.Case {
	if len(s.Sweeps) > 0 || len(cases) <= mostSentences {
		i := slices.IndexFunc(cases, func(c results.Case) bool { return moves(s.Summary, c, m) })
		if i <= 0 {
			return cases
		}
		return slices.Concat(cases[i:i+1], cases[:i], cases[i+1:])
	}
	return slices.SortedStableFunc(slices.Values(cases), func(a, b results.Case) int {
		return cmp.Compare(math.Abs(differenceIn(b, m).Mean), math.Abs(differenceIn(a, m).Mean))
	})
}

// change tells what each case does to a metric. The leading metric has a
// sentence for each of a few cases; otherwise one case stands for the rest.
func (s study) change(m results.Metric, cases []results.Case, leads bool) answer.Finding {
	cases = s.ordered(m, cases)
	first := cases[0]
	f := answer.Finding{
		Key: m.Key, Topic: topic(m), Figure: words.WithUnit(Change(m, differenceIn(first, m).Mean), ChangeUnit(m)),
		Caption: subject(m).Text + ", with " + Name(s.Summary, first.Scenario),
	}
	if d := differenceIn(first, m); d.Mean != 0 && !s.Moved(&d) {
		f.Figure = "Unclear"
	}
	if len(cases) > 1 && s.constant(m) {
		f.Figure, f.Caption = amount(m, first.Figures[m.Key].Mean), subject(m).Text+", in every case"
		f.Add(answer.Say("In every case, {} {} at {}.", subject(m), verb(m, "stays", "stay"), answer.Strong(f.Figure)))
		return f
	}
	told := 1
	if leads && len(cases) <= mostSentences {
		told = len(cases)
	}
	for _, c := range cases[:told] {
		f.Add(s.effect(m, c))
	}
	if m.Key == "atfm_delay_per_flight_min" && len(first.DelayCauses) > 0 {
		f.Add(slices.Concat(s.with(first.Scenario).And(", "), causes(first.DelayCauses)))
	}
	for _, c := range cases[told:min(len(cases), told+mostItems)] {
		f.Items = append(f.Items, s.brief(m, c))
	}
	if more := len(cases) - told - mostItems; more > 0 {
		f.Items = append(f.Items, answer.Say("{}", answer.Plain(words.Plural(more, "more case")).To("#comparison")))
	}
	return f
}

// constant reports whether a metric has one mean in all cases.
func (s study) constant(m results.Metric) bool {
	return !slices.ContainsFunc(s.Cases, func(c results.Case) bool { return c.Figures[m.Key].Mean != s.Cases[0].Figures[m.Key].Mean })
}

func (s study) effect(m results.Metric, c results.Case) answer.Sentence {
	from, to, d := s.Cases[*c.Against].Figures[m.Key].Mean, c.Figures[m.Key].Mean, differenceIn(c, m)
	start := s.with(c.Scenario).And(", {} ", subject(m))
	fromText, toText := ends(m, from, to)
	if d.Mean == 0 && !d.Spread() {
		return start.And("{} at {}.", verb(m, "stays", "stay"), answer.Strong(amount(m, to)))
	}
	change := words.WithUnit(Change(m, d.Mean), ChangeUnit(m))
	bracket := s.bracket(d, func(v float64) string { return Change(m, v) })
	if c.Fixed && s.Cases[*c.Against].Fixed {
		bracket = answer.Say(oneDay)
	}
	if d.Spread() && s.Samples() < results.LeastSamples {
		bracket = bracket.And(", from too few runs to call it real")
	}
	if d.Spread() && d.Interval.Low <= 0 && d.Interval.High >= 0 {
		return slices.Concat(start.And("{} {}: {} against {}, a difference of {} (", verb(m, "shows", "show"), answer.Strong("no clear change").To("#comparison"),
			answer.Plain(toText), answer.Plain(fromText), answer.Plain(change)), bracket).And(").")
	}
	goes := verb(m, "rises", "rise")
	if d.Mean < 0 {
		goes = verb(m, "falls", "fall")
	}
	sentence := slices.Concat(start.And("{} from {} to {}: {} (", goes, answer.Plain(fromText), answer.Strong(toText), answer.Strong(change).To("#comparison")), bracket).And(")")
	if total, ok := c.Figures["atfm_delay_min"]; ok && m.Key == "atfm_delay_per_flight_min" && total.Difference != nil {
		sentence = sentence.And(", or {} in all", answer.Plain(words.Plus(words.Amount(total.Difference.Mean))+" min"))
	}
	return sentence.And(".")
}

// ends gives the two means of a change, the second with its unit. They keep a
// decimal if the change has one, so that the three add up.
func ends(m results.Metric, from, to float64) (string, string) {
	texts := [2]string{Number(m, from), Number(m, to)}
	for i, value := range [2]float64{from, to} {
		if math.Abs(value) >= 100 && !declared(m).Fine && strings.Contains(Number(m, to-from), ".") {
			texts[i] = words.Fixed(value, 1)
		}
	}
	if m.Unit == "€" {
		texts[0] = words.WithUnit(texts[0], m.Unit)
	}
	return texts[0], words.WithUnit(texts[1], m.Unit)
}

// brief is effect in a few words. Only a clear difference stands out.
func (s study) brief(m results.Metric, c results.Case) answer.Sentence {
	d := differenceIn(c, m)
	if d.Mean == 0 && !d.Spread() {
		return answer.Say("{}: no change", answer.Plain(Name(s.Summary, c.Scenario)))
	}
	return answer.Say("{}: {}{}", answer.Plain(Name(s.Summary, c.Scenario)), answer.Phrase{Text: Change(m, d.Mean), Strong: d.Clear}, answer.Plain(halfWidth(m, d)))
}
