package batch

import (
	"slices"

	"atmsim/internal/words"
	"atmsim/sim/answer"
	"atmsim/sim/batch/index"
	"atmsim/sim/figure"
	"atmsim/sim/hotspots"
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
func (b morning) found() []answer.Finding {
	days, opening := batchDays(b.Ran), say("The {} that the last batch simulated have ", plain(words.Plural(len(b.Ran), "day")).To("#days"))
	switch len(days) {
	case 0:
		days, opening = batchDays{*b.Latest}, say("The latest day, {}, has ", named(*b.Latest))
	case 1:
		opening = say("The day {} has ", named(days[0]))
	}
	return []answer.Finding{days.conflicts(opening), days.overloads(), days.delay()}
}

func (days batchDays) conflicts(opening answer.Sentence) answer.Finding {
	planned, left, instructions := days.count("planned_pairs"), days.count("residual_pairs"), days.count("manoeuvres")
	f := answer.Finding{Key: "conflicts", Topic: "Conflicts", Figure: words.Count(left) + " left", Caption: "of " + words.Count(planned) + " planned", Tone: answer.GoodIfZero(left)}
	remain := words.Count(left) + words.Agree(left, " is left", " are left")
	if left == 0 {
		remain = "none is left"
	}
	s := opening.And("{} and {} of flights in conflict. {}", plain(words.Plural(days.count("flights"), "flight")), counted(planned, "pair"), strong(words.Capital(remain)))
	switch {
	case instructions > 0:
		s = s.And(", after {}", plain(words.Plural(instructions, "instruction")))
		if fuel, known := days.sum("added_fuel_kg"); known {
			s = s.And(" that {} {} of fuel", agree(instructions, "adds", "add"), plain(words.Fuel(fuel)))
		}
	case left > 0:
		s = s.And(": no instruction was given")
	}
	f.Add(s.And("."))
	if uncertain := days.count("uncertain_pairs"); uncertain > 0 {
		f.Add(say("The recordings are {} of those pairs for certain.", strong("too coarse to show "+words.Count(uncertain))))
	}
	return f
}

// overloads has a sentence for each kind of limit that is declared.
func (days batchDays) overloads() answer.Finding {
	f, when := answer.Finding{Key: "overloads", Topic: "Overloads", Figure: "None", Caption: "over a limit", Tone: answer.Good}, ""
	if _, regulated := days.sum("atfm_delay_min"); regulated {
		when = " after regulation"
	}
	for _, kind := range []struct {
		figure.Measure
		key, limit, noun, unit string
	}{
		{figure.Entries, "overloaded_sector_hours", "capacity in entries" + when, "sector-hour", "entries"},
		{figure.Occupancy, "overfull_sectors", "a limit on occupancy" + when, "sector-day", "aircraft"},
		{figure.Workload, "overworked_sectors", "a limit on workload", "sector-day", "percent of the hour"},
	} {
		total, declared := days.sum(kind.key)
		day, worst := days.worst(kind.Measure)
		if worst == nil {
			if declared {
				f.Add(say("{} is over "+kind.limit+".", strong("No sector")))
			}
			continue
		}
		noun := kind.noun
		if words.Amount(total) != "1" {
			noun += "s"
		}
		if f.Tone == answer.Good {
			f.Figure, f.Caption, f.Tone = words.Amount(total), noun+" over "+kind.limit, answer.Bad
		}
		f.Add(say("Sectors are over "+kind.limit+" for {}. The worst is {}, with {} "+kind.unit+" from {} on {}.",
			strong(words.Amount(total)+" "+noun).To("#hot-spots"), onPageOf(plain(worst.Sector).To(hotspots.Address(*worst)), day),
			strong(words.Amount(worst.Value)+" of "+words.Amount(worst.Limit)), plain(words.Clock(worst.Start)), plain(day.Date)))
	}
	return f
}

// worst is nil if no day passes a limit on the measure.
func (days batchDays) worst(m figure.Measure) (on index.Day, worst *figure.Overload) {
	for _, day := range days {
		own := slices.Clone(day.WorstOther)
		if w := day.Worst; w != nil {
			own = append(own, figure.Overload{Sector: w.Sector, Start: unit.At(w.Hour), Measure: figure.Entries, Value: float64(w.Entries), Limit: w.Capacity})
		}
		for _, o := range own {
			if o.Measure == m && (worst == nil || o.Worse(*worst)) {
				on, worst = day, &o
			}
		}
	}
	return on, worst
}

func (days batchDays) delay() answer.Finding {
	total, regulated := days.sum("atfm_delay_min")
	if !regulated {
		return answer.Finding{}
	}
	delay := words.Fixed(total, 0) + " min"
	return answer.Finding{Key: "atfm_delay", Topic: "ATFM delay", Figure: delay, Caption: "on the ground", Sentences: []answer.Sentence{
		say("Regulation costs {} of ATFM delay, for {}.", strong(delay).To("#trend"), plain(words.Plural(days.count("atfm_delayed_flights"), "flight"))),
	}}
}

// routeChanges tells what a closure or direct routes did on one day of a batch.
// The index holds only the cost of instructions, beside which they would look free.
func routeChanges(findings []answer.Finding, day index.Day) []answer.Finding {
	for i, f := range findings {
		findings[i].Caption += ", on " + day.Date
		for _, s := range f.Sentences {
			for k, phrase := range s {
				s[k] = onPageOf(phrase, day)
			}
		}
		f.Sentences[0] = append(say("These figures are for {} alone. ", named(day)), f.Sentences[0]...)
	}
	return findings
}

// onPageOf makes a link within a day's page work from the page of its batch.
func onPageOf(p answer.Phrase, day index.Day) answer.Phrase {
	if page := DayLink(day); page != "" && p.Link != "" {
		return p.To(page + p.Link)
	}
	return p.To("")
}
