package answer

import (
	"cmp"
	"maps"
	"slices"

	"atmsim/internal/words"
	"atmsim/sim"
	"atmsim/traffic/unit"
)

// CauseInWords says why a conflict was left, as a clause.
func CauseInWords(cause sim.Cause) string {
	return cmp.Or(map[sim.Cause]string{
		sim.NotAttempted:      "resolution was switched off",
		sim.OnAppearing:       "the pair was already too close when the later flight appeared",
		sim.NoRoom:            "there was no room to manoeuvre in time",
		sim.NoFeasibleCurve:   "nothing that was tried kept every pair apart",
		sim.BudgetSpent:       "the search ran out of evaluations",
		sim.TooLittleNotice:   "a take-off or a pilot's response gave too little notice",
		sim.MissedClearance:   "a pilot read a clearance back, and did not fly it",
		sim.LateCall:          "the frequency was busy, so the clearance came too late",
		sim.OutsideController: "it was left to the outside controller",
		sim.Unforeseen:        "no window predicted it",
	}[cause], words.Key(string(cause)))
}

func (r run) conflicts() Finding {
	left := r.ResidualPairs
	f := Finding{Key: "conflicts", Topic: "Conflicts", Figure: words.Count(left) + " left", Caption: "of " + words.Count(r.PlannedPairs) + " planned", Tone: GoodIfZero(left)}
	planned := Say("The plan has {} of flights in conflict", counted(r.PlannedPairs, "pair").To("#conflicts"))
	switch {
	case r.PlannedPairs == 0 && left == 0:
		f.Figure, f.Caption = "None", "planned or flown"
		f.Add(Say("{} was found among {}, as planned or as flown.", Strong("No conflict"), Plain(words.Plural(r.Flights, "flight"))))
	case r.Settings.NoResolve && r.Outside == nil:
		f.Figure, f.Caption, f.Tone = words.Count(r.PlannedPairs), "planned, not resolved", ""
		planned = planned.And(", among {}. Resolution was switched off", Plain(words.Plural(r.Flights, "flight")))
		if left != r.PlannedPairs {
			planned = planned.And("; with the day's errors, {} {} flown", Strong(words.Count(left)), agree(left, "is", "are"))
		}
		f.Add(planned.And("."))
		r.certainty(&f)
		if f.Items = r.closest(); f.Items != nil {
			f.Add(Say("The closest {}:", agree(len(f.Items), "is", "are")))
		}
		return f
	case left == 0:
		f.Add(planned.And(". After resolution, {}.", Strong(areLeft(left))))
	default:
		planned = planned.And(". After resolution, {}", Strong(areLeft(left)).To("#conflicts"))
		if r.InducedPairs == left {
			planned = planned.And(", which {} not in the plan", agree(left, "was", "were"))
		} else if r.InducedPairs > 0 {
			planned = planned.And("; {} of those {} not in the plan", Plain(words.Count(r.InducedPairs)), agree(r.InducedPairs, "was", "were"))
		}
		f.Add(planned.And("."))
		f.Items = r.causes()
	}
	if near := r.ClosePairs - left; near > 0 {
		f.Sentences[0] = f.Sentences[0].And(" {} {} the minima, but not the margin.", counted(near, "pair").To("#conflicts"), agree(near, "keeps", "keep"))
	}
	if r.Settings.Erring() && r.Manoeuvres > 0 {
		f.Sentences[0] = f.Sentences[0].And(" Errors undo some planned conflicts and bring others, so resolution meets a different set.")
	}
	r.certainty(&f)
	return f
}

func areLeft(n int) string {
	if n == 0 {
		return "none is left"
	}
	return words.Count(n) + words.Agree(n, " is left", " are left")
}

// causes counts losses of separation, of which a pair may have several.
func (r run) causes() []Sentence {
	causes := slices.Sorted(maps.Keys(r.Causes))
	slices.SortStableFunc(causes, func(a, b sim.Cause) int { return r.Causes[b] - r.Causes[a] })
	list := make([]Sentence, len(causes))
	for i, cause := range causes {
		n := r.Causes[cause]
		list[i] = Say("{} "+words.Agree(n, "loss", "losses")+" of separation: {}", Strong(words.Count(n)), Plain(CauseInWords(cause)))
	}
	return list
}

func (r run) instructions() Finding {
	if r.Manoeuvres == 0 {
		return Finding{}
	}
	f := Finding{Key: "instructions", Topic: "Instructions", Figure: words.Count(r.Manoeuvres), Caption: "to " + words.Plural(r.MovedFlights, "flight")}
	s := Say("Resolution gives {} to {} of {}", counted(r.Manoeuvres, "instruction").To("#flights"), Plain(words.Count(r.MovedFlights)), Plain(words.Plural(r.Flights, "flight")))
	if kinds := r.kinds(); kinds != nil {
		s = s.And(": ").list(kinds)
	}
	s = s.And(".")
	if r.MostManoeuvres > 1 {
		s = s.And(" No flight gets more than {}.", Plain(words.Count(r.MostManoeuvres)))
	}
	if n := r.NeedlessManoeuvres; n > 0 {
		s = s.And(" In hindsight, {} {} needless.", Plain(words.Plural(n, "instruction")), agree(n, "was", "were"))
	}
	f.Add(s)
	var fuel *unit.Kilograms
	net := []Sentence{Say("{}", Plain(words.Plus(words.NM(r.Net))))}
	if r.Fleet != nil {
		fuel, net = &r.AddedFuel, append(net, Say("{}", Plain(words.Plus(words.Fuel(r.NetFuel)))))
	}
	s = Say("Resolution ").costs(r.Added, r.Delay, fuel).And(".")
	if words.NM(r.Net) != words.NM(r.Added) || words.Fuel(r.NetFuel) != words.Fuel(r.AddedFuel) {
		s = s.And(" Some flights gain, as by cutting a corner: the net change is ").list(net).And(".")
	}
	f.Add(s)
	return f
}

// kinds counts the instructions by kind, unless all are turns.
func (r run) kinds() (list []Sentence) {
	if r.ManoeuvreKinds[sim.Turn] == r.Manoeuvres {
		return nil
	}
	for _, kind := range slices.Sorted(maps.Keys(r.ManoeuvreKinds)) {
		noun := string(kind) + " change"
		if kind == sim.Turn {
			noun = "turn"
		}
		if n := r.ManoeuvreKinds[kind]; n > 0 {
			list = append(list, Say("{}", Plain(words.Plural(n, noun))))
		}
	}
	return list
}
