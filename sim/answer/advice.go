package answer

import (
	"cmp"
	"fmt"
	"slices"

	"atmsim/internal/words"
	"atmsim/sim/capacity"
	"atmsim/sim/measures"
	"atmsim/sim/runfolder"
)

// bestFew is how many restrictions the answer names.
const bestFew = 5

func euros(amount measures.Euros) string {
	if amount < 0 {
		return "−" + euros(-amount)
	}
	return "€" + words.Fixed(float64(amount), 0)
}

// advice says what doing nothing costs, what the restrictions save, and what remains.
func (r run) advice() Finding {
	a := r.Advice
	if a == nil {
		return Finding{}
	}
	f := Finding{Key: "advice", Topic: "Advice", Items: bestRestrictions(a.Restrictions)}
	if a.Nothing == nil {
		f.Topic, f.Figure, f.Caption = "Restrictions", words.Count(r.CappedFlights+r.ReroutedFlights), "flights capped or rerouted"
		f.Add(Say("With {}, the plan {}. To see the delay that this saves, add --regulate fpfs.", listLink(a), r.moves()))
		tellLeaving(&f, r.LeavingFlights)
		return f
	}
	f.Figure, f.Caption = euros(a.Nothing.Cost-a.Chosen.Cost), "saved, against delay alone"
	if a.Chosen.Cost > a.Nothing.Cost {
		f.Figure, f.Caption, f.Tone = euros(a.Chosen.Cost-a.Nothing.Cost), "dearer than delay alone", Bad
	}
	f.Add(Say("Doing nothing but queue, first planned first served, costs {}: {} of delay.", Strong(euros(a.Nothing.Cost)), delayOf(a.Nothing)))
	if g := r.Regulation; g != nil && g.Method != capacity.FirstPlannedFirstServed {
		s := Say("This run's plan {}. That leaves {} of delay, and costs {}", r.moves(), delayOf(a.Chosen), Strong(euros(a.Chosen.Cost)))
		if hours := a.Chosen.SectorHours - a.Nothing.SectorHours; hours != 0 {
			s = s.And(", with {} {} sector-hours", Plain(words.Amount(max(hours, -hours))), Plain(map[bool]string{true: "more", false: "fewer"}[hours > 0]))
		}
		f.Add(s.And("."))
		tellLeaving(&f, a.Chosen.Leaving)
	}
	if len(a.Restrictions) > 0 {
		tellList(&f, a)
	} else if a.Nothing.Minutes > 0 {
		f.Add(Say("No restriction of a whole flow was found that pays."))
	}
	if a.Nothing.Unmet+a.Listed.Unmet+a.Chosen.Unmet > 0 {
		f.Tone, f.Figure, f.Caption = Bad, words.Count(a.Chosen.Moved), "flights capped or rerouted"
		f.Add(Say("A day with \"at least\" that delay still passes some limits, so its cost is too low to compare."))
	}
	return f
}

func delayOf(o *runfolder.Outcome) Phrase {
	if o.Unmet > 0 {
		return Strong("at least " + minutes(o.Minutes))
	}
	return Strong(minutes(o.Minutes))
}

func (r run) moves() Phrase {
	switch capped, rerouted := r.CappedFlights, r.ReroutedFlights; {
	case capped+rerouted == 0:
		return Strong("moves no flight")
	case rerouted == 0:
		return Strong("caps " + words.Plural(capped, "flight"))
	case capped == 0:
		return Strong("reroutes " + words.Plural(rerouted, "flight"))
	default:
		return Strong("caps " + words.Plural(capped, "flight") + " and reroutes " + words.Count(rerouted))
	}
}

func listLink(a *runfolder.Advice) Phrase {
	return counted(len(a.Restrictions), "restriction").To("#advice")
}

// tellList says what the restrictions achieve by themselves.
func tellList(f *Finding, a *runfolder.Advice) {
	s := Say("Under the same queue, {} {} {}", listLink(a), agree(len(a.Restrictions), "moves", "move"), Plain(words.Plural(a.Listed.Moved, "flight")))
	switch saved := a.Nothing.Minutes - a.Listed.Minutes; {
	case saved > 0:
		s = s.And(" and {} {} of the delay", agree(len(a.Restrictions), "removes", "remove"), Strong(words.Percent(saved, a.Nothing.Minutes)))
	case saved < 0:
		s = s.And(" and {} {}", agree(len(a.Restrictions), "adds", "add"), Strong(minutes(-saved)+" of delay"))
	default:
		s = s.And(" and {} no delay", agree(len(a.Restrictions), "saves", "save"))
	}
	f.Add(s.And(". That leaves {}, and costs {}.", delayOf(a.Listed), Plain(euros(a.Listed.Cost))))
	tellLeaving(f, a.Listed.Leaving)
}

func tellLeaving(f *Finding, flights int) {
	if flights > 0 {
		f.Add(Say("Of those flights, {} {} the given sectors: load for a neighbour, whose limits are not checked.",
			Plain(words.Count(flights)), agree(flights, "leaves", "leave")))
	}
}

// bestRestrictions names those that save most, or else those that move most flights.
func bestRestrictions(all []runfolder.AdvisedRestriction) (items []Sentence) {
	saved := func(n int) int { return *cmp.Or(all[n].Saved, new(0)) }
	order := make([]int, len(all))
	for n := range order {
		order[n] = n
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Or(saved(b)-saved(a), all[b].Flights-all[a].Flights) })
	for _, n := range order[:min(len(order), bestFew)] {
		s := Say("{}: {}", Plain(all[n].Text).To(fmt.Sprintf("#restriction=%d", n+1)), Plain(words.Plural(all[n].Flights, "flight")))
		if all[n].Leaving > 0 {
			s = s.And(" ({} {})", Plain(words.Count(all[n].Leaving)), agree(all[n].Leaving, "leaves", "leave"))
		}
		switch {
		case all[n].Saved == nil:
		case saved(n) < 0:
			s = s.And(", adds {}", Plain(minutes(-saved(n))))
		default:
			s = s.And(", saves {}", Strong(minutes(saved(n))))
		}
		items = append(items, s)
	}
	return items
}

func (r run) cost() Finding {
	if !r.ShowsCost() || r.Priced == nil {
		return Finding{}
	}
	c, p := r.Cost, r.Priced
	f := Finding{Key: "cost", Topic: "Cost", Figure: euros(c.Total), Caption: "in delay, fuel and positions"}
	s := Say("The day costs {}: {} in delay, {} in added fuel", Strong(euros(c.Total)), Plain(euros(c.Delay)), Plain(euros(c.Fuel)))
	if p.Prices.CO2 > 0 {
		s = s.And(", {} in its CO2", Plain(euros(c.CO2)))
	}
	if r.SectorHours == nil {
		f.Caption = "in delay and fuel"
		f.Add(s.And(". With no sectors, positions are not counted."))
	} else {
		f.Add(s.And(" and {} in open positions.", Plain(euros(c.Positions))))
	}
	var parts []Sentence
	for _, part := range []struct {
		pattern string
		use     measures.Use
	}{{"{} from the what-if change", p.WhatIf}, {"{} from caps and reroutes", p.Measures}, {"{} from the controllers' instructions", p.Instructions}} {
		if cost := p.Prices.Of(part.use).Rounded().Total; cost != 0 {
			parts = append(parts, Say(part.pattern, Plain(euros(cost))))
		}
	}
	if parts != nil {
		f.Add(Say("In flight time and fuel, that includes ").list(parts).And("."))
	}
	return f
}

func (r run) assumePrices(a *Answer) {
	if !r.ShowsCost() || r.Priced == nil {
		return
	}
	p := r.Priced.Prices
	price := func(amount measures.Euros) Phrase { return Plain("€" + words.Exact(amount)) }
	a.Assume("Prices are {} a minute, {} a kilogram of fuel, {} a tonne of CO2 and {} a position-hour.", price(p.Delay), price(p.Fuel), price(p.CO2), price(p.Position))
	if g := r.Regulation; g != nil && g.Method == capacity.LeastCost {
		a.Assume("The least-cost plan is {}: it knows each flight's time to the minute. Its restrictions are fitted to this day too.", Strong("a best case"))
	}
	if r.CappedFlights+r.ReroutedFlights > 0 {
		a.Assume("A capped flight keeps its times. A reroute is a free route, which adds at most {}.", Plain(words.Exact(measures.LongestReroute)+"%"))
	}
}
