package answer

import (
	"math"
	"strings"

	"atmsim/internal/words"
	"atmsim/sim/runfolder"
	"atmsim/traffic/unit"
)

func (r run) closure() Finding {
	c := r.WhatIf.Closure
	if c == nil {
		return Finding{}
	}
	f := Finding{Key: "closure", Topic: "Closure", Figure: words.Plus(words.NM(c.Added)), Caption: "to go round it"}
	when := "all day"
	if c.Hours != "" {
		when = "at " + strings.ReplaceAll(c.Hours, "-", "–")
	}
	f.Add(Say("Closing {} {} ", Plain(c.Name).To("#routes"), Plain(when)).rerouting(c.Rerouting))
	if c.Entered > 0 {
		f.Tone = Bad
		f.Add(Say("{} planned clear of it {} through it, as errors or instructions changed {} times or levels.",
			counted(c.Entered, "flight").To("#routes"), agree(c.Entered, "flies", "fly"), agree(c.Entered, "its", "their")))
	}
	switch trapped := counted(c.Trapped, "flight").To("#routes"); {
	case c.Missed > 0:
		f.Tone = Bad
		f.Add(Say("{} found no way round it. As flown, {} of them {} it by chance.", trapped, Plain(words.Count(c.Missed)), agree(c.Missed, "misses", "miss")))
	case c.Trapped > 0:
		f.Tone = Bad
		f.Add(Say("{} could not avoid it, and {} through at no cost to these figures.", trapped, agree(c.Trapped, "flies", "fly")))
	case c.Entered == 0:
		f.Add(Say("Every flight could avoid it."))
	}
	if c.Grazing > 0 {
		last := &f.Sentences[len(f.Sentences)-1]
		*last = last.And(" {} {} outside it by less than the {} asked for.", Plain(words.Plural(c.Grazing, "flight")), agree(c.Grazing, "passes", "pass"), Plain(words.NM(c.Margin)))
	}
	return f
}

func (r run) direct() Finding {
	d := r.WhatIf.Direct
	if d == nil {
		return Finding{}
	}
	f := Finding{Key: "direct", Topic: "Direct routes", Figure: words.Plus(words.NM(d.Added)), Caption: "by flying straight"}
	f.Add(Say("Flying straight across the region ").rerouting(d.Rerouting))
	if kea := r.PlannedRouteExtension; kea != nil {
		f.Add(Say("The plan's route extension is then {}.", Plain(words.Fixed(float64(*kea), 2)+"%")))
	}
	if d.Kept > 0 {
		f.Add(Say("{} {} back there, and {} that part of the route.",
			Plain(words.Plural(d.Kept, "flight")), agree(d.Kept, "holds or turns", "hold or turn"), agree(d.Kept, "keeps", "keep")))
	}
	return f
}

// rerouting ends a sentence with what new routes cost or save.
func (s Sentence) rerouting(r runfolder.Rerouting) Sentence {
	if r.Rerouted == 0 {
		return s.And("reroutes {}.", Strong("no flight"))
	}
	s = s.And("reroutes {}. That alone ", counted(r.Rerouted, "flight").To("#routes"))
	return s.costs(r.Added, unit.Seconds(r.AddedMinutes)*unit.Minute, &r.AddedFuel).
		And(". That is {} a flight.", Plain(words.NM(unit.NM(math.Abs(float64(r.Added))/float64(r.Rerouted)))))
}

// costs continues a sentence with "adds" and what is added, then "saves" and
// what is saved. fuel is nil where it is not known.
func (s Sentence) costs(distance unit.NM, time unit.Seconds, fuel *unit.Kilograms) Sentence {
	var added, saved []Sentence
	sort := func(negative bool, cost Sentence) {
		if negative {
			saved = append(saved, cost)
		} else {
			added = append(added, cost)
		}
	}
	sort(distance < 0, Say("{}", Strong(words.NM(max(distance, -distance)))))
	sort(time < 0, Say("{} of flight", Strong(words.Minutes(max(time, -time)))))
	if fuel != nil {
		sort(*fuel < 0, Say("{} of fuel", Strong(words.Fuel(max(*fuel, -*fuel)))))
	}
	switch {
	case saved == nil:
		return s.And("adds ").list(added)
	case added == nil:
		return s.And("saves ").list(saved)
	}
	return s.And("adds ").list(added).And(", and saves ").list(saved)
}

// list continues a sentence with "a, b and c".
func (s Sentence) list(items []Sentence) Sentence {
	for i, item := range items {
		switch {
		case i == 0:
		case i == len(items)-1:
			s = s.And(" and ")
		default:
			s = s.And(", ")
		}
		s = append(s[:len(s):len(s)], item...)
	}
	return s
}

func (r run) growth() Finding {
	g := r.WhatIf.Growth
	if g == nil {
		return Finding{}
	}
	change := g.After - g.Before
	share := words.Amount(100*math.Abs(float64(change))/float64(max(1, g.Before))) + "%"
	f := Finding{Key: "growth", Topic: "Growth", Figure: words.Plus(words.Count(change)), Caption: words.Agree(max(change, -change), "flight", "flights")}
	direction := "more"
	if change < 0 {
		direction = "less"
	}
	f.Add(Say("The day has {} traffic: {} in place of {}.", Strong(share+" "+direction), counted(g.After, "flight").To("#day"), Plain(words.Count(g.Before))))
	return f
}

func (r run) scatter() Finding {
	s := r.WhatIf.Scatter
	if s == nil {
		return Finding{}
	}
	return Finding{Key: "scatter", Topic: "Scatter", Sentences: []Sentence{
		Say("{} {} shifted at random, by up to {} either way.", counted(s.Shifted, "flight"), agree(s.Shifted, "is", "are"), Plain(words.Duration(s.Most))),
	}}
}

func (r run) reflown() Finding {
	w := r.Reflown
	if w == nil {
		return Finding{}
	}
	minutes := func(m float64) string { return words.Minutes(unit.Seconds(m) * unit.Minute) }
	return Finding{Key: "reflown", Topic: "Other wind", Figure: words.Plus(minutes(w.Lost - w.Gained)), Caption: "of flight, net", Sentences: []Sentence{
		Say("Flown again in other air, {} {} later, by {} in all, and {} earlier, by {}.",
			counted(w.Later, "flight").To("#replay"), agree(w.Later, "arrives", "arrive"), Strong(minutes(w.Lost)), Strong(words.Count(w.Earlier)), Strong(minutes(w.Gained))),
	}}
}

// olderChanges tells the changes of a first-release run, which kept them only in words.
func (r run) olderChanges() Finding {
	f := Finding{Key: "changes", Topic: "What-if change"}
	if r.WhatIf != (runfolder.WhatIfEffects{}) || r.Reflown != nil {
		return f
	}
	for _, change := range r.Changes {
		f.Add(Say("{}.", Strong(words.Capital(change))))
	}
	return f
}
