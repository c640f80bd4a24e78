package compare

import (
	"cmp"
	"maps"
	"slices"

	"atmsim/internal/words"
	"atmsim/sim/answer"
)

var (
	say    = answer.Say
	plain  = answer.Plain
	strong = answer.Strong
)

// mostDifferences is how many the first screen lists. The page's table has them all.
const mostDifferences = 10

// Answer says first what was set differently, then what that changed.
func (c *Comparison) Answer() answer.Answer {
	var a answer.Answer
	for _, f := range []answer.Finding{c.setUp(), c.cost(), c.traffic(), c.delay(), c.sectors(), c.resolution(), c.changed()} {
		if len(f.Sentences) > 0 {
			a.Findings = append(a.Findings, f)
		}
	}
	a.Assume("Every change is B less A. {}, so no difference is claimed to be significant: a study over several seeds or days gives intervals.", strong("Two runs are one sample"))
	if !c.SameFlights {
		a.Assume("The runs fly {}, so they are compared by totals, sectors, flows and places, and not flight by flight.", strong("different traffic"))
	} else if c.Routes == nil {
		a.Assume("A run kept no trajectories, so a flight's change is only what its new route and its instructions added.")
	}
	if (c.A.Fleet == nil) != (c.B.Fleet == nil) {
		a.Assume("One run is of the first release, which worked out no fuel, so {}.", strong("fuel is not compared"))
	}
	if c.Figure("cost_eur").Shown().Both && !c.differs("sectors.prices") {
		a.Assume("The prices, in euros a minute, kilogram, tonne and hour, are {}.", plain(c.B.spec.Text("prices")))
	}
	if c.A.Synthetic || c.B.Synthetic {
		a.Assume("The built-in day is {}: none of its flights took place.", strong("synthetic"))
	}
	if c.A.InventedSectors || c.B.InventedSectors {
		a.Assume("Generated sectors and their capacities are {}.", strong("invented"))
	}
	if first, second := answer.Prediction(c.A.Settings), answer.Prediction(c.B.Settings); first.String() == second.String() {
		a.Assumptions = append(a.Assumptions, first)
	} else {
		a.Assumptions = append(a.Assumptions, append(say("Run A. "), first...), append(say("Run B. "), second...))
	}
	return a
}

func (c *Comparison) setUp() answer.Finding {
	n := len(c.Differences)
	f := answer.Finding{Key: "differences", Topic: "What differs", Figure: words.Count(n), Caption: words.Agree(n, "input or setting", "inputs or settings")}
	s := say("Run A is in the folder {}, and run B in {}. ", strong(c.A.Dir), strong(c.B.Dir))
	if n == 0 {
		f.Figure, f.Caption = "Nothing", "in inputs or settings"
		f.Add(s.And("They have {}.", strong("the same inputs and settings")))
		return f
	}
	f.Add(s.And("They differ in:"))
	for _, d := range c.Differences[:min(n, mostDifferences)] {
		f.Items = append(f.Items, say("{}: {} → {}", plain(d.Name), plain(d.A), strong(d.B)))
	}
	if n > mostDifferences {
		f.Items = append(f.Items, say("and {}", plain(words.Count(n-mostDifferences)+" more").To("#figures")))
	}
	return f
}

// moves ends a sentence with how a figure of both runs changes.
func moves(s answer.Sentence, f Figure) answer.Sentence {
	shown := f.Shown()
	if !shown.Moved {
		return s.And("{} in both runs.", plain(f.With(shown.A)))
	}
	return s.And("{}, from {} in A to {} in B.", strong(f.With(shown.Change)).To("#figures"), plain(f.With(shown.A)), plain(f.With(shown.B)))
}

// tell adds a sentence on each figure that both runs have.
func (c *Comparison) tell(to *answer.Finding, keys ...string) {
	for _, key := range keys {
		if f := c.Figure(key); f.Shown().Both {
			to.Add(moves(say(f.Label+": "), f))
		}
	}
}

// tellIfMoved is tell, for figures that are only worth a sentence if they change.
func (c *Comparison) tellIfMoved(to *answer.Finding, keys ...string) {
	c.tell(to, slices.DeleteFunc(keys, func(key string) bool { return !c.Figure(key).Shown().Moved })...)
}

// lead heads a finding with the first of some figures that changes. If none
// does, it is the first that is not zero, since a large 0 would read as "none".
func (c *Comparison) lead(to *answer.Finding, keys ...string) Figure {
	for _, fits := range []func(Shown) bool{
		func(s Shown) bool { return s.Moved }, func(s Shown) bool { return s.Both && s.A != "0" }, func(s Shown) bool { return s.Both },
	} {
		for _, key := range keys {
			if f, shown := c.Figure(key), c.Figure(key).Shown(); fits(shown) {
				to.Figure, to.Caption = f.With(shown.A), words.Lower(f.Label)+", in both runs"
				if shown.Moved {
					to.Figure, to.Caption = f.With(shown.Change), words.Lower(f.Label)+", to "+f.With(shown.B)
				}
				return f
			}
		}
	}
	return Figure{}
}

func (c *Comparison) traffic() answer.Finding {
	f := answer.Finding{Key: "traffic", Topic: "Traffic"}
	if c.tellIfMoved(&f, "flights"); len(f.Sentences) > 0 {
		c.lead(&f, "flights")
	}
	if r := c.Routes; r != nil && r.Rerouted > 0 {
		f.Figure, f.Caption = words.Plus(words.NM(r.Added)), "by new routes"
		f.Add(say("B's plan reroutes {}, by {} in all.", strong(words.Plural(r.Rerouted, "flight")).To("#flights"), strong(words.Plus(words.NM(r.Added)))))
	}
	distance, time, fuel := c.Figure("flown_nm").Shown(), c.Figure("flight_time_min").Shown(), c.Figure("fuel_kg").Shown()
	if distance.Moved || time.Moved || fuel.Moved {
		s := say("All flights together, as flown: {}, {} of flight", strong(distance.Change+" NM"), strong(time.Change+" min"))
		if fuel.Both {
			s = s.And(", {} of fuel", strong(fuel.Change+" kg"))
		}
		f.Add(s.And("."))
	}
	c.tellIfMoved(&f, "complexity_score")
	if len(c.Flights) > 0 && c.Flights[0].Time+c.Flights[0].ATFMDelay >= leastLoss {
		worst := c.Flights[0]
		f.Add(say("{} pays most: it loses {}.", plain(worst.Name).To("#flights"), plain(words.Minutes(worst.Time+worst.ATFMDelay))))
	}
	return f
}

// leastLoss is the least time, in seconds, that reads as more than 0 min.
const leastLoss = 3

func (c *Comparison) cost() answer.Finding {
	f := answer.Finding{Key: "cost", Topic: "Cost"}
	c.lead(&f, "cost_eur")
	c.tell(&f, "cost_eur")
	return f
}

func (c *Comparison) delay() answer.Finding {
	f := answer.Finding{Key: "atfm_delay", Topic: "ATFM delay"}
	c.lead(&f, "atfm_delay_min")
	c.tell(&f, "atfm_delay_min", "atfm_delayed_flights")
	return f
}

// changed is for two days. The finding on sectors has told of their entries.
func (c *Comparison) changed() answer.Finding {
	changes := c.Changed
	changes.Sectors = nil
	return answer.Finding{Key: "changed", Topic: "Changed most", Sentences: answer.Changed(changes, c.A.Page, c.B.Page)}
}

func (c *Comparison) sectors() answer.Finding {
	f := answer.Finding{Key: "sectors", Topic: "Sectors"}
	overloads := []string{"overloaded_sector_hours", "overfull_sectors", "overworked_sectors"}
	if c.A.Fleet == nil || c.B.Fleet == nil { // the one count that the first release has too
		overloads = []string{"overloaded_clock_hours"}
	}
	c.lead(&f, overloads...)
	for _, key := range overloads {
		if over := c.Figure(key); over.Shown().Both {
			c.tell(&f, key)
		} else if over.Key != "" {
			f.Add(say(over.Label+": {} in A and {} in B, as only one of them declares that limit.", plain(over.Shown().A), plain(over.Shown().B)))
		}
	}
	c.tellIfMoved(&f, "sector_hours")
	gains, hourly := map[string]int{}, false
	for _, l := range c.Loads {
		gains[l.Sector] += l.B.Entries - l.A.Entries
		hourly = hourly || l.A.Entries != l.B.Entries
	}
	switch {
	case len(c.Loads) == 0:
		f.Add(say("The runs share no sector, so load is not compared."))
		return f
	case !hourly:
		f.Add(say("Every sector has the same entries in every hour."))
		return f
	}
	codes := slices.SortedFunc(maps.Keys(gains), func(a, b string) int { return cmp.Or(gains[b]-gains[a], cmp.Compare(a, b)) })
	largest := slices.MaxFunc(codes, func(a, b string) int { return max(gains[a], -gains[a]) - max(gains[b], -gains[b]) })
	if n := gains[largest]; n != 0 && f.Figure == "" {
		f.Figure, f.Caption = words.Plus(words.Count(n)), words.Agree(max(n, -n), "entry", "entries")+", in the sector that changes most"
	}
	most := func(opening string, sign int) {
		var told []string
		for _, code := range codes[:min(3, len(codes))] {
			if sign*gains[code] > 0 {
				told = append(told, code+" ("+words.Plus(words.Count(gains[code]))+")")
			}
		}
		if told != nil {
			f.Add(say(opening+" {}.", plain(words.List(told...)).To("#sectors")))
		}
	}
	if gains[codes[0]] == 0 && gains[codes[len(codes)-1]] == 0 {
		f.Add(say("Each sector has the same entries over the day, but {}.", plain("in other hours").To("#sectors")))
	}
	most("Entries over the day rise most in", 1)
	slices.Reverse(codes)
	most("Entries over the day fall most in", -1)
	return f
}

func (c *Comparison) resolution() answer.Finding {
	f := answer.Finding{Key: "conflicts", Topic: "Conflicts"}
	if led := c.lead(&f, "residual_pairs", "planned_pairs"); led.Key == "residual_pairs" && led.Change() != 0 {
		f.Tone = answer.GoodIfZero(max(0, int(led.Change())))
	}
	for _, stage := range []struct {
		Stage
		Figure
	}{{Planned, c.Figure("planned_pairs")}, {Left, c.Figure("residual_pairs")}} {
		s := moves(say(stage.Label+": "), stage.Figure)
		if appeared, went := c.turnover(stage.Stage); appeared+went > 0 {
			s = s.And(" {}.", plain(words.Plural(appeared, "pair")+" appeared, and "+words.Count(went)+" went").To("#conflicts-changed"))
		}
		f.Add(s)
	}
	c.tell(&f, "manoeuvres")
	c.tellIfMoved(&f, "clearances", "longest_wait_s", "added_fuel_kg")
	return f
}
