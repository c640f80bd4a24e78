package conclusion

import (
	"math"
	"strconv"
	"strings"

	"atmsim/internal/words"
	"atmsim/sim/answer"
	"atmsim/sim/figure"
	"atmsim/sim/study/results"
)

// declared returns what the table of figures says of a stored metric.
func declared(m results.Metric) figure.Figure {
	f, _ := figure.Find(m.Key)
	return f
}

// Number rounds a metric's value as a run's page does. A value that is not zero
// never reads as zero.
func Number(m results.Metric, value float64) string {
	if text, shows := rounded(m, value); shows {
		return text
	}
	oneDigit, _ := strconv.ParseFloat(strconv.FormatFloat(value, 'e', 0, 64), 64) // it was just formatted
	return words.Brief(oneDigit)
}

// rounded gives a value to the metric's usual digits, and whether any of it shows in them.
func rounded(m results.Metric, value float64) (text string, shows bool) {
	text = words.Amount(value)
	if declared(m).Fine {
		text = words.Fixed(value, 2)
	}
	return text, strings.ContainsAny(text, "123456789")
}

// Change is Number, with a plus before a rise.
func Change(m results.Metric, value float64) string { return words.Plus(Number(m, value)) }

// PlusMinus is Change, and the half-width of its interval if it has one.
func PlusMinus(m results.Metric, e results.Estimate) string {
	return Change(m, e.Mean) + halfWidth(m, e)
}

func halfWidth(m results.Metric, e results.Estimate) string {
	if !e.Spread() {
		return ""
	}
	return " ± " + Number(m, e.Interval.High-e.Mean)
}

// Growth rounds a factor on the traffic.
func Growth(factor float64) string { return words.Fixed(factor, 2) }

// Interval gives an estimate's ends, or nothing where it has no spread.
func Interval(e results.Estimate, format func(float64) string) string {
	if !e.Spread() {
		return ""
	}
	return format(e.Interval.Low) + " to " + format(e.Interval.High)
}

func amount(m results.Metric, value float64) string { return words.WithUnit(Number(m, value), m.Unit) }

// ChangeUnit is the unit of a difference: two shares differ by points.
func ChangeUnit(m results.Metric) string {
	if m.Unit == "%" {
		return "points"
	}
	return m.Unit
}

// subject is a metric's label inside a sentence.
func subject(m results.Metric) answer.Phrase { return own(words.Lower(m.Label)) }

// verb agrees with a metric: the label of a count is a plural.
func verb(m results.Metric, one, several string) answer.Phrase {
	if m.Unit == "" && !declared(m).Singular {
		return own(several)
	}
	return own(one)
}

// own is a phrase of our words, which may hold terms.
func own(text string) answer.Phrase { return answer.Phrase{Text: text, Own: true} }

// bracket tells an estimate's interval, or why it has none.
func (s study) bracket(e results.Estimate, format func(float64) string) answer.Sentence {
	switch {
	case e.Spread():
		return answer.Say("95% interval {}", answer.Plain(Interval(e, format)))
	case s.Samples() > 1:
		return answer.Say("the same in every run")
	case s.Random():
		return answer.Say("one seed, so no interval")
	}
	return answer.Say(oneDay)
}

const oneDay = "one day, so no interval"

// traffic tells a growth as a share more or less: "10% more traffic".
func (s study) traffic(growth float64, decimals int) string {
	noun := "traffic"
	if s.Basis != nil && s.Basis.Flow {
		noun = "of the chosen flights"
	}
	scale := math.Pow10(decimals)
	switch percent := math.Round(100*(growth-1)*scale) / scale; {
	case growth == 1:
		return "today's traffic"
	case percent < 0:
		return words.Exact(-percent) + "% less " + noun
	default:
		return words.Exact(math.Abs(percent)) + "% more " + noun
	}
}

func (s study) point(sc results.Scenario) string {
	parts := make([]string, len(sc.At))
	for i, set := range sc.At {
		parts[i] = s.at(set)
	}
	return words.List(parts...)
}

// Name heads a scenario's row or column: "tight, 50% more traffic".
func Name(summary results.Summary, sc results.Scenario) string {
	switch point := (study{summary}).point(sc); {
	case point == "":
		return sc.Variant
	case sc.Variant == results.Baseline:
		return point
	default:
		return sc.Variant + ", " + point
	}
}

// with starts a sentence about a scenario: "With “tight” at 50% more traffic".
func (s study) with(sc results.Scenario) answer.Sentence {
	switch point := s.point(sc); {
	case sc.Variant == results.Baseline && point == "":
		return answer.Say("In the baseline")
	case sc.Variant == results.Baseline:
		return answer.Say("With {}", answer.Plain(point))
	case point == "":
		return answer.Say("With “{}”", answer.Plain(sc.Variant))
	default:
		return answer.Say("With “{}” at {}", answer.Plain(sc.Variant), answer.Plain(point))
	}
}
