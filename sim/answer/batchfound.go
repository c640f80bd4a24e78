package answer

import (
	"cmp"
	"slices"

	"atmsim/internal/words"
	"atmsim/sim/batch/index"
	"atmsim/traffic/unit"
)

// batchDays are the days whose figures a batch's answer sums.
type batchDays []index.Day

// sum adds a figure up, and reports whether any of the days has it.
func (days batchDays) sum(key string) (total float64, known bool) {
	for _, d := range days {
		value, has := d.Values[key]
		total, known = total+value, known || has
	}
	return total, known
}

func (days batchDays) count(key string) int {
	total, _ := days.sum(key)
	return int(total)
}

// found tells of the days that the last batch ran, or else of the latest day.
func (b batch) found() []Finding {
	days, opening := batchDays(b.Ran), Say("The {} that the last batch simulated have ", Plain(words.Plural(len(b.Ran), "day")).To("#days"))
	switch len(days) {
	case 0:
		days, opening = batchDays{*b.Latest}, Say("The latest day, {}, has ", named(*b.Latest))
	case 1:
		opening = Say("The day {} has ", named(days[0]))
	}
	return said(days.conflicts(opening), days.overloads(), days.delay())
}

func (days batchDays) conflicts(opening Sentence) Finding {
	planned, left, instructions := days.count("planned_pairs"), days.count("residual_pairs"), days.count("manoeuvres")
	f := Finding{Key: "conflicts", Topic: "Conflicts", Figure: words.Count(left) + " left", Caption: "of " + words.Count(planned) + " planned", Tone: GoodIfZero(left)}
	s := opening.And("{} and {} of flights in conflict. {}", Plain(words.Plural(days.count("flights"), "flight")), counted(planned, "pair"), Strong(words.Capital(areLeft(left))))
	switch {
	case instructions > 0:
		s = s.And(", after {}", Plain(words.Plural(instructions, "instruction")))
		if fuel, known := days.sum("added_fuel_kg"); known {
			s = s.And(" that {} {} of fuel", agree(instructions, "adds", "add"), Plain(words.Fuel(fuel)))
		}
	case left > 0:
		s = s.And(": no instruction was given")
	}
	f.Add(s.And("."))
	return f
}

func (days batchDays) overloads() Finding {
	hours, judged := days.sum("overloaded_sector_hours")
	if !judged {
		return Finding{}
	}
	when := ""
	if _, regulated := days.sum("atfm_delay_min"); regulated {
		when = " after regulation"
	}
	noun := amountOf(hours, "sector-hour", "sector-hours")
	f := Finding{Key: "overloads", Topic: "Overloads", Figure: words.Amount(hours), Caption: "overloaded " + noun, Tone: Good}
	over := slices.DeleteFunc(slices.Clone(days), func(d index.Day) bool { return d.Worst == nil })
	if len(over) == 0 {
		f.Add(Say("{} is over capacity"+when+".", Strong("No sector")))
		return f
	}
	day := slices.MaxFunc(over, func(a, b index.Day) int {
		return cmp.Compare(float64(a.Worst.Entries)-a.Worst.Capacity, float64(b.Worst.Entries)-b.Worst.Capacity)
	})
	worst := peak{sector: day.Worst.Sector, start: unit.At(day.Worst.Hour), value: float64(day.Worst.Entries), limit: day.Worst.Capacity}
	f.Tone = Bad
	f.Add(Say("Sectors are over capacity"+when+" for {}. The worst is {}, with {} entries at {} on {}.",
		Strong(words.Amount(hours)+" "+noun).To("#hot-spots"), worst.place().onPageOf(day), Strong(worst.of()), worst.hour(), Plain(day.Date)))
	return f
}

func (days batchDays) delay() Finding {
	total, regulated := days.sum("atfm_delay_min")
	if !regulated {
		return Finding{}
	}
	delay := words.Fixed(total, 0) + " min"
	return Finding{Key: "atfm_delay", Topic: "ATFM delay", Figure: delay, Caption: "on the ground", Sentences: []Sentence{
		Say("Regulation costs {} of ATFM delay, for {}.", Strong(delay).To("#trend"), Plain(words.Plural(days.count("atfm_delayed_flights"), "flight"))),
	}}
}

// routeChanges tells what a closure or direct routes did on one day of a batch.
// The index holds only the cost of instructions, beside which they would look free.
func (r run) routeChanges(day index.Day) []Finding {
	findings := said(r.closure(), r.direct())
	for i, f := range findings {
		findings[i].Caption += ", on " + day.Date
		for _, s := range f.Sentences {
			for k, phrase := range s {
				s[k] = phrase.onPageOf(day)
			}
		}
		f.Sentences[0] = append(Say("These figures are for {} alone. ", named(day)), f.Sentences[0]...)
	}
	return findings
}

// onPageOf makes a link within a day's page work from the page of its batch.
func (p Phrase) onPageOf(day index.Day) Phrase {
	if page := DayLink(day); page != "" && p.Link != "" {
		return p.To(page + p.Link)
	}
	return p.To("")
}
