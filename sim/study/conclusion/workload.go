package conclusion

import (
	"cmp"
	"slices"
	"strings"

	"atmsim/internal/words"
	"atmsim/sim/answer"
	"atmsim/sim/study/results"
)

// sectorCapacity tells what the work of a voice controller says of the sectors'
// capacities. A workload from counts alone is left to the page's table.
func (s study) sectorCapacity() answer.Finding {
	f := answer.Finding{Key: "sector_capacity", Topic: "Capacity", Caption: "entries an hour, by the simulated workload"}
	fits := slices.DeleteFunc(slices.Clone(s.WorkloadFits), func(fit results.WorkloadFit) bool { return !fit.Spoken })
	if len(fits) == 0 {
		return f
	}
	first := fits[0]
	reached := slices.DeleteFunc(slices.Clone(first.Sectors), results.SectorCapacity.Extrapolated)
	if len(reached) == 0 {
		f.Add(s.with(first.Scenario).And(", {} near a workload of 70%, so each capacity is an extrapolation. Add a sweep of growth.", answer.Strong("no sector comes").To("#workload")))
	} else {
		slices.SortFunc(reached, func(a, b results.SectorCapacity) int { return cmp.Compare(a.Entries, b.Entries) })
		f.Figure = strings.Join(slices.Compact([]string{words.Fixed(reached[0].Entries, 0), words.Fixed(reached[len(reached)-1].Entries, 0)}), " to ")
		f.Add(s.with(first.Scenario).And(", the simulated workload reaches 70% at {} an hour, in the {} of {} whose traffic comes near that.",
			answer.Strong(f.Figure+" entries").To("#workload"), answer.Plain(words.Count(len(reached))), answer.Plain(words.Plural(len(first.Sectors), "sector"))))
	}
	if c := first.Check; c != nil {
		verdict := "better"
		if c.Error >= c.GuessError {
			verdict = "no better"
		}
		f.Add(answer.Say("That is {} than a guess at the declared capacities. With all tasks {} times as long, which fits {}, the other {} are off by {} on average, against {} for guessing the mean.",
			answer.Strong(verdict), answer.Plain(words.Fixed(c.Scale, 2)), answer.Plain(words.Plural(c.Fitted, "sector")), answer.Plain(words.Count(c.Tried)),
			answer.Strong(words.Amount(c.Error)+" entries"), answer.Plain(words.Amount(c.GuessError))))
	}
	onset := func(entries int, trouble, then string) answer.Sentence {
		if entries == 0 {
			return answer.Say(trouble + " do not set in at the traffic that was tried")
		}
		return answer.Say(trouble+" set in from {} in a sector, when "+then, answer.Strong(words.Count(entries)+" entries an hour"))
	}
	for _, fit := range fits[:min(len(fits), mostSentences)] {
		f.Add(slices.Concat(s.with(fit.Scenario).And(", "), onset(fit.Waits, "waits", "every second hour has one of over "+words.Duration(results.LongWait)).And(". "),
			onset(fit.Losses, "Losses of separation", "every tenth hour has one")).And("."))
	}
	return f
}
