package compare

import (
	"cmp"
	"maps"
	"math"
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
	for _, f := range []answer.Finding{c.setUp(), c.traffic(), c.delay(), c.sectors(), c.resolution()} {
		if len(f.Sentences) > 0 {
			a.Findings = append(a.Findings, f)
		}
	}
	a.Assume("Every change is B less A. {}, so no difference is claimed to be significant: a study over several seeds or days gives intervals.", strong("Two runs are one sample"))
	if !c.SameFlights {
		a.Assume("The runs fly {}, so they are compared by totals and sectors only.", strong("different traffic"))
	} else if c.Routes == nil {
		a.Assume("A run kept no trajectories, so a flight's change is only what its new route and its instructions added.")
	}
	if (c.A.Fleet == nil) != (c.B.Fleet == nil) {
		a.Assume("One run is of the first release, which worked out no fuel, so {}.", strong("fuel is not compared"))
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

// moves ends a sentence with how a figure of both runs changes. unit starts with a space.
func moves(s answer.Sentence, f Figure, unit string) answer.Sentence {
	if !f.Moved() {
		return s.And("{} in both runs.", plain(f.Format(f.A)+unit))
	}
	return s.And("{}, from {} in A to {} in B.", strong(f.ChangeText()+unit).To("#figures"), plain(f.Format(f.A)+unit), plain(f.Format(f.B)+unit))
}

// tell adds a sentence on a figure, if both runs have it.
func (c *Comparison) tell(to *answer.Finding, key, opening, unit string) {
	if f := c.figure(key); f.Change() != nil {
		to.Add(moves(say(opening+": "), f, unit))
	}
}

func (c *Comparison) traffic() answer.Finding {
	f := answer.Finding{Key: "traffic", Topic: "Traffic"}
	if flights := c.figure("flights"); flights.Moved() {
		f.Figure, f.Caption = flights.ChangeText(), words.Agree(int(math.Abs(*flights.Change())), "flight", "flights")
		c.tell(&f, "flights", "Flights", "")
	}
	if r := c.Routes; r != nil && r.Rerouted > 0 {
		f.Figure, f.Caption = words.Plus(words.NM(r.Added)), "by new routes"
		f.Add(say("B's plan reroutes {}, by {} in all.", strong(words.Plural(r.Rerouted, "flight")).To("#flights"), strong(words.Plus(words.NM(r.Added)))))
	}
	distance, time, fuel := c.figure("flown_nm"), c.figure("flight_time_min"), c.figure("fuel_kg")
	if distance.Moved() || time.Moved() || fuel.Change() != nil && fuel.Moved() {
		s := say("All flights together, as flown: {}, {} of flight", strong(distance.ChangeText()+" NM"), strong(time.ChangeText()+" min"))
		if fuel.Change() != nil {
			s = s.And(", {} of fuel", strong(fuel.ChangeText()+" kg"))
		}
		f.Add(s.And("."))
	}
	if len(c.Flights) > 0 && c.Flights[0].Time+c.Flights[0].ATFMDelay >= leastLoss {
		worst := c.Flights[0]
		f.Add(say("{} pays most: it loses {}.", plain(worst.Name()).To("#flights"), plain(words.Minutes(worst.Time+worst.ATFMDelay))))
	}
	return f
}

// leastLoss is the least time, in seconds, that reads as more than 0 min.
const leastLoss = 3

func (c *Comparison) delay() answer.Finding {
	f := answer.Finding{Key: "atfm_delay", Topic: "ATFM delay", Figure: c.figure("atfm_delay_min").ChangeText() + " min", Caption: "on the ground"}
	c.tell(&f, "atfm_delay_min", "ATFM delay", " min")
	c.tell(&f, "atfm_delayed_flights", "Flights that wait", "")
	return f
}

func (c *Comparison) sectors() answer.Finding {
	f := answer.Finding{Key: "sectors", Topic: "Sectors"}
	c.tell(&f, "overloaded_sector_hours", "Overloaded sector-hours", "")
	c.tell(&f, "overloaded_clock_hours", "Clock hours in which a sector is over capacity", "")
	if c.figure("sector_hours").Moved() {
		c.tell(&f, "sector_hours", "Open sector-hours", "")
	}
	gains, hourly := map[string]int{}, false
	for _, l := range c.Loads {
		gains[l.Sector] += l.B - l.A
		hourly = hourly || l.A != l.B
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
	if over := c.figure("overloaded_sector_hours"); over.Change() != nil {
		f.Figure, f.Caption = over.ChangeText(), "overloaded sector-hours"
	} else if n := gains[largest]; n != 0 {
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
	f := answer.Finding{Key: "conflicts", Topic: "Conflicts", Figure: c.figure("planned_pairs").ChangeText(), Caption: "planned"}
	if left := c.figure("residual_pairs"); left.Moved() {
		f.Figure, f.Caption, f.Tone = left.ChangeText(), "left", answer.Good
		if *left.Change() > 0 {
			f.Tone = answer.Bad
		}
	} else if !c.figure("planned_pairs").Moved() {
		f.Figure, f.Caption = "Same", "number"
	}
	for _, stage := range []struct {
		Stage
		key string
	}{{Planned, "planned_pairs"}, {Left, "residual_pairs"}} {
		s := moves(say(c.figure(stage.key).Name()+": "), c.figure(stage.key), "")
		if appeared, went := c.turnover(stage.Stage); appeared+went > 0 {
			s = s.And(" {}.", plain(words.Plural(appeared, "pair")+" appeared, and "+words.Count(went)+" went").To("#conflicts-changed"))
		}
		f.Add(s)
	}
	c.tell(&f, "manoeuvres", "Instructions", "")
	if c.figure("added_fuel_kg").Moved() {
		c.tell(&f, "added_fuel_kg", "The fuel that they add", " kg")
	}
	return f
}
