package answer

import (
	"atmsim/internal/words"
	"atmsim/sim/measures"
	"atmsim/sim/runfolder"
)

func minutes(n int) string { return words.Count(n) + " min" }

func (r run) delay() Finding {
	g := r.Regulation
	if g == nil {
		return Finding{}
	}
	f := Finding{Key: "atfm_delay", Topic: "ATFM delay", Figure: minutes(g.Minutes), Caption: words.Fixed(g.PerFlight, 2) + " min a flight"}
	if g.Minutes == 0 && g.Unmet == 0 {
		f.Add(Say("Regulation delays {}.", Strong("no flight")))
		r.tellDelayOfChange(&f)
		r.tellBound(&f)
		return f
	}
	f.Add(Say("Regulation costs {} of ATFM delay: {} a flight, over the {} that {} a sector.",
		Strong(minutes(g.Minutes)).To("#delay"), Strong(words.Fixed(g.PerFlight, 2)+" min"), Plain(words.Plural(g.Flights, "flight")), agree(g.Flights, "enters", "enter")))
	r.tellDelayOfChange(&f)
	waits := Say("{} {} on the ground, {} of them over 15 min; the longest wait is {}.",
		counted(g.Delayed, "flight").To("#delay"), agree(g.Delayed, "waits", "wait"), Plain(words.Count(g.Over15)), Plain(minutes(g.Longest)))
	if g.Bound != nil {
		waits = waits.And(" No allocation of slots can cost less than {} in all.", Plain(minutes(*g.Bound)))
	}
	f.Add(waits)
	r.tellBound(&f)
	if g.Unmet > 0 {
		f.Tone = Bad
		f.Add(Say("{}: a limit is still passed in {}.", Strong("This understates the delay"), Plain(words.Plural(g.Unmet, "period"))))
	}
	if len(g.Causes) > 0 {
		c := g.Causes[0]
		f.Add(Say("{} causes most: {}, of which {} at {}.",
			Plain(c.Sector).To(sectorLink(c.Sector, c.Worst.Start)+"&measure=delay"), Plain(minutes(c.Minutes)), Plain(minutes(c.WorstMinutes)), Plain(words.Hours(c.Worst.Start, c.Worst.End))))
	}
	return f
}

// tellBound gives the bound on what least-cost makes least, and says of either
// optimising method when it is far from its bound.
func (r run) tellBound(f *Finding) {
	g := r.Regulation
	if g.Cost != nil && g.CostBound != nil && *g.Cost > 0 {
		f.Add(Say("Delay and measures, with the fixed price of moving each flight, come to {}. No choice among the same alternatives is under {}.",
			Plain(euros(measures.Euros(*g.Cost))), Plain(euros(measures.Euros(*g.CostBound)))))
	}
	if g.Far {
		f.Add(Say("{}: a much better plan may exist.", Strong("This is far from its lower bound")))
	}
}

// tellDelayOfChange sets the delay beside that of the day with no what-if change.
func (r run) tellDelayOfChange(f *Finding) {
	g := r.Regulation
	switch before := g.UnchangedMinutes; {
	case before == nil && (r.WhatIf != runfolder.WhatIfEffects{}):
		f.Add(Say("That is the whole day's delay. To see what the change adds, compare this run with one without it."))
	case before == nil:
	case *before == g.Minutes:
		f.Add(Say("That is {} without the change.", Strong("the same as")))
	case *before < g.Minutes:
		f.Add(Say("The change brings {}: without it, the delay is {}.", Strong(minutes(g.Minutes-*before)+" more"), Plain(minutes(*before))))
	default:
		f.Add(Say("The change brings {}: without it, the delay is {}.", Strong(minutes(*before-g.Minutes)+" less"), Plain(minutes(*before))))
	}
}

func (r run) opening() Finding {
	o := r.Opening
	if o == nil || r.SectorHours == nil || o.Source == "all" && r.Regulation == nil {
		return Finding{}
	}
	hours := words.Amount(*r.SectorHours)
	noun := amountOf(*r.SectorHours, "sector-hour", "sector-hours")
	f := Finding{Key: "opening", Topic: "Opening", Figure: hours, Caption: "open " + noun}
	if o.Source == "all" {
		f.Add(Say("With {} open alone all day, staffing takes {}.", Plain(words.Agree(o.Sectors, "the sector", "all "+words.Plural(o.Sectors, "sector"))), Strong(hours+" "+noun)))
		return f
	}
	s := Say("The opening scheme of {} ", Plain(o.Source))
	if o.Source == "auto" {
		s = Say("The opening scheme that was found ")
	}
	s = s.And("takes {}, with at most {} for {}.", Strong(hours+" "+noun).To("#opening"), counted(o.MostPositions, "position"), Plain(words.Plural(o.Sectors, "sector")))
	switch p := o.Proof; {
	case p == nil:
	case p.Exact:
		s = s.And(" None within the same rules does better.")
	default:
		s = s.And(" One as good on load would take at least {}.", Plain(words.Amount(p.SectorHoursBound)))
	}
	f.Add(s)
	return f
}
