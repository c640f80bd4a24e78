package answer

import (
	"slices"

	"atmsim/internal/words"
	"atmsim/sim/batch/index"
	"atmsim/traffic/unit"
)

// told are the days whose figures a batch's answer gives, and their sum.
type told struct {
	index.Totals
	days []index.Day
}

// found tells of the days that the last batch ran, or else of the latest day.
func (b batch) found() []Finding {
	t := told{b.Found, b.Ran}
	var opening Sentence
	switch d := b.Latest; len(b.Ran) {
	case 0:
		t = told{index.Totals{
			Flights: d.Flights, PlannedPairs: d.PlannedPairs, ResidualPairs: d.ResidualPairs, Manoeuvres: d.Manoeuvres, AddedFuel: d.AddedFuel,
			OverloadedSectorHours: d.OverloadedSectorHours, ATFMDelay: d.ATFMDelay, ATFMDelayedFlights: d.ATFMDelayedFlights, Worst: d.Worst, WorstDay: d.Name,
		}, []index.Day{*d}}
		opening = Say("The latest day, {}, has ", named(*d))
	case 1:
		opening = Say("The day {} has ", named(b.Ran[0]))
	default:
		opening = Say("The {} that the last batch simulated have ", Plain(words.Plural(len(b.Ran), "day")).To("#days"))
	}
	return said(t.conflicts(opening), t.overloads(), t.delay())
}

func (t told) conflicts(opening Sentence) Finding {
	f := Finding{Key: "conflicts", Topic: "Conflicts", Figure: words.Count(t.ResidualPairs) + " left", Caption: "of " + words.Count(t.PlannedPairs) + " planned", Tone: GoodIfZero(t.ResidualPairs)}
	s := opening.And("{} and {} of flights in conflict. {}", Plain(words.Plural(t.Flights, "flight")), counted(t.PlannedPairs, "pair"), Strong(words.Capital(areLeft(t.ResidualPairs))))
	switch {
	case t.Manoeuvres > 0:
		s = s.And(", after {}", Plain(words.Plural(t.Manoeuvres, "instruction")))
		if t.AddedFuel != nil {
			s = s.And(" that {} {} of fuel", agree(t.Manoeuvres, "adds", "add"), Plain(words.Fuel(*t.AddedFuel)))
		}
	case t.ResidualPairs > 0:
		s = s.And(": no instruction was given")
	}
	f.Add(s.And("."))
	return f
}

func (t told) overloads() Finding {
	if t.OverloadedSectorHours == nil {
		return Finding{}
	}
	hours, when := *t.OverloadedSectorHours, ""
	if t.ATFMDelay != nil {
		when = " after regulation"
	}
	noun := amountOf(hours, "sector-hour", "sector-hours")
	f := Finding{Key: "overloads", Topic: "Overloads", Figure: words.Amount(hours), Caption: "overloaded " + noun, Tone: Good}
	if t.Worst == nil {
		f.Add(Say("{} is over capacity"+when+".", Strong("No sector")))
		return f
	}
	worst := peak{sector: t.Worst.Sector, start: unit.At(t.Worst.Hour), value: float64(t.Worst.Entries), limit: t.Worst.Capacity}
	day := t.days[slices.IndexFunc(t.days, func(d index.Day) bool { return d.Name == t.WorstDay })]
	f.Tone = Bad
	f.Add(Say("Sectors are over capacity"+when+" for {}. The worst is {}, with {} entries at {} on {}.",
		Strong(words.Amount(hours)+" "+noun).To("#hot-spots"), worst.place().onPageOf(day), Strong(worst.of()), worst.hour(), Plain(day.Date)))
	return f
}

func (t told) delay() Finding {
	if t.ATFMDelay == nil || t.ATFMDelayedFlights == nil {
		return Finding{}
	}
	delay := words.Fixed(*t.ATFMDelay, 0) + " min"
	return Finding{Key: "atfm_delay", Topic: "ATFM delay", Figure: delay, Caption: "on the ground", Sentences: []Sentence{
		Say("Regulation costs {} of ATFM delay, for {}.", Strong(delay).To("#trend"), Plain(words.Plural(*t.ATFMDelayedFlights, "flight"))),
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
