package conclusion

import (
	"cmp"
	"slices"
	"strings"

	"atmsim/internal/words"
	"atmsim/sim"
	"atmsim/sim/answer"
	"atmsim/sim/setting"
	"atmsim/sim/study/results"
	"atmsim/traffic/unit"
)

func (s study) assume(a *answer.Answer) {
	a.Assumptions = append(a.Assumptions, s.sample())
	b := s.Basis
	if b == nil {
		a.Assume("Workload rests on {}.", answer.Strong("assumed task times"))
		s.assumeFuel(a)
		return
	}
	if b.Scatter != nil {
		a.Assume("{} to a recorded day, which controllers had already separated. Here, {} planned become {}.",
			answer.Strong("Scatter itself adds conflicts"), answer.Plain(words.Amount(b.Scatter.Without)), answer.Plain(words.Amount(b.Scatter.With)))
	}
	if slices.ContainsFunc(s.Cases, func(c results.Case) bool { return c.Figures["unmet_limits"].Mean > 0 }) {
		a.Assume("In some runs {}, so their delay is too low.", answer.Strong("regulation could not meet the capacities"))
	}
	if b.Growth != 1 {
		a.Assume("The baseline has {}.", answer.Strong(s.traffic(b.Growth, 2)+" than the day itself"))
	}
	if b.Settings.NoResolve {
		a.Assume("The baseline resolves no conflict, so each one that is planned is also left.")
	}
	switch {
	case b.FittedCapacities:
		a.Assume("The sectors are {}, with capacities that the baseline just fills. So they have little headroom by design.", answer.Strong("invented"))
	case b.InventedSectors:
		a.Assume("The sectors and their capacities are {}: no control centre works them.", answer.Strong("invented"))
	case b.GridSectors:
		a.Assume("The sectors are {}, each with all levels.", answer.Strong("cells of a grid"))
	}
	if b.Grown {
		a.Assume("Added flights are copies of the day's own, at other times.")
	}
	if _, moved := s.Cases[0].Figures["rerouted_flights"]; b.Regulated && !moved {
		a.Assume("Regulation only delays take-offs: no flight is rerouted or cancelled.")
	}
	if b.Prices != "" {
		a.Assume("The prices, in euros a minute, kilogram, tonne and hour, are {}.", answer.Plain(b.Prices))
	}
	t := b.Tasks
	duration := func(seconds unit.Seconds) answer.Phrase { return answer.Plain(words.Duration(seconds)) }
	if b.Settings.Controller == sim.Voice {
		a.Assume("Workload is the simulated time on the radio and the telephone, and {} for the rest: {} for an entry, {} for each minute inside and {} for a conflict.",
			answer.Strong("assumed task times"), duration(t.Entry), duration(t.Monitor), duration(t.Conflict))
	} else {
		a.Assume("Workload rests on {}, and moves in proportion to them: {} for an entry, {} for each minute inside, {} for a conflict, {} for an instruction and {} for a conflict left.",
			answer.Strong("assumed task times"), duration(t.Entry), duration(t.Monitor), duration(t.Conflict), duration(t.Manoeuvre), duration(t.Residual))
	}
	a.Assumptions = append(a.Assumptions, slices.Concat(answer.Say("The baseline's region is {}. ", answer.Plain(b.Region)), s.prediction()))
	s.assumeFuel(a)
}

// bearsOnPrediction reports whether a key sets an error or a margin.
func bearsOnPrediction(key string) bool {
	option, _ := setting.Find(key)
	return option.Clause != "" || key == "preset"
}

func (s study) prediction() answer.Sentence {
	varies := slices.ContainsFunc(s.Sweeps, func(sweep results.Sweep) bool { return bearsOnPrediction(sweep.Key) })
	for _, v := range s.Variants[min(1, len(s.Variants)):] {
		varies = varies || slices.ContainsFunc(v.Settings, func(set results.Setting) bool { return bearsOnPrediction(set.Key) })
	}
	if varies {
		return answer.Prediction(s.Basis.Settings).And(" Other cases change that.")
	}
	return answer.Prediction(s.Basis.Settings)
}

// sample says what the intervals cover, and how to get better ones.
func (s study) sample() (sentence answer.Sentence) {
	seeds, thatDay := answer.Plain(words.Plural(len(s.Seeds), "seed")), answer.Strong("The result is one day's")
	switch {
	case s.ByDay():
		sentence = answer.Say("The sample is {}, paired by day. An interval holds for days like them.", answer.Strong(words.Plural(len(s.Days), "day")))
	case s.Synthetic:
		sentence = answer.Say("The traffic is {}: none of these flights took place. The sample is {}, with a day drawn for each.", answer.Strong("synthetic"), seeds)
	case !s.Random():
		return answer.Say("{}, and nothing in it is random, so it has no interval and no difference is marked as real. "+
			"For an interval, list several days under “days”, or set “scatter”, which itself adds conflicts to a recorded day.", thatDay)
	default:
		sentence = answer.Say("{}: an interval covers the random draws of {}, and not other days. For that, list several under “days”.", thatDay, seeds)
	}
	if s.Samples() < results.LeastSamples {
		sentence = sentence.And(" {} to mark a difference as real, which takes {}.", answer.Strong("That is too few"), answer.Plain(words.Count(results.LeastSamples)))
	}
	return sentence
}

func (s study) assumeFuel(a *answer.Answer) {
	co2 := answer.Plain(words.Exact(s.Fuel.CO2) + " kg")
	if !s.Fuel.Model {
		a.Assume("Every flight burns {} of fuel a NM, whatever its type, level or speed. A kilogram gives {} of CO₂.", answer.Plain(words.Exact(s.Fuel.PerNM)+" kg"), co2)
		return
	}
	sentence := answer.Say("Fuel is a model's estimate, with assumed masses. A kilogram gives {} of CO₂.", co2)
	if s.Basis != nil && s.Basis.StandInFlights > 0 {
		sentence = sentence.And(" A stand-in for the type serves up to {} a run.", answer.Plain(words.Plural(s.Basis.StandInFlights, "flight")))
	}
	a.Assumptions = append(a.Assumptions, sentence)
}

// caution tells what could make the answer flatter or mislead, and so stands beside it.
func (s study) caution() answer.Finding {
	f := answer.Finding{Key: "caution", Topic: "Caution", Tone: answer.Bad}
	if b := s.Basis; b != nil && b.FarRuns > 0 {
		f.Add(answer.Say("In {} of {}, {}: the best plan may have much less delay or cost, so a difference may be the optimiser's. That is so for {}.",
			answer.Plain(words.Count(b.FarRuns)), answer.Plain(words.Plural(b.Runs, "run")), answer.Strong("regulation is far from its bound"),
			answer.Plain(strings.Join(b.FarCases[:min(len(b.FarCases), mostItems)], "; "))))
	}
	const leaving = "flights_leaving_sectors"
	most := slices.MaxFunc(s.Cases, func(a, b results.Case) int { return cmp.Compare(a.Figures[leaving].Mean, b.Figures[leaving].Mean) })
	if n := most.Figures[leaving].Mean; n > 0 {
		f.Add(s.with(most.Scenario).And(", flow measures {}, into airspace whose load is not counted.", answer.Strong("move "+words.Amount(n)+" of the flights out of the given sectors")))
	}
	return f
}
