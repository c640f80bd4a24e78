package answer

import (
	"fmt"
	"path/filepath"
	"reflect"
	"slices"
	"strings"

	"atmsim/internal/words"
	"atmsim/sim"
	"atmsim/sim/internal/field"
	"atmsim/sim/setting"
	"atmsim/traffic/input"
	"atmsim/traffic/unit"
)

func (r run) assume(a *Answer) {
	if r.Synthetic {
		a.Assume("The traffic is {}: none of these flights took place.", Strong("synthetic"))
	} else if r.Complexity != nil { // older runs did not assess their traffic
		a.Assume("{}", Phrase{Text: r.Traffic.String(), Own: true})
	}
	if r.Outside != nil {
		a.Assume("{} took part, so the settings alone do not repeat this run: {}.", Strong("An outside controller"), Plain(r.Outside.String()))
	}
	r.assumeRepairs(a)
	r.assumeSettings(a)
	r.assumeWind(a)
	r.assumeFuel(a)
	if r.WhatIf.Growth != nil && r.WhatIf.Growth.After > r.WhatIf.Growth.Before {
		a.Assume("Added flights are copies of the day's own, at other times.")
	}
	r.assumeSectors(a)
	r.assumePrices(a)
}

func (r run) assumeSettings(a *Answer) {
	s := r.Settings
	a.Assumptions = append(a.Assumptions, Prediction(s))
	a.Assume("The minima are {} and {}, at and above {}. The region is {}.",
		Plain(words.Exact(s.Separation)+" NM"), Plain(words.Brief(float64(s.Vertical))+" ft"), Plain(words.Level(s.Floor)), Plain(r.Region))
	r.assumeVoice(a)
}

// Prediction says which errors a run flew, and what room it kept against them.
func Prediction(s sim.Settings) Sentence {
	var errors, margins []Sentence
	for _, entry := range setting.All() {
		if entry.Clause == "" {
			continue
		}
		value, _ := field.Number(field.At(reflect.ValueOf(s), strings.TrimPrefix(entry.Key, "settings.")))
		if clause := Say(entry.Clause, Plain(entry.Form.Text(value))); value > 0 && entry.Topic == "Error" {
			errors = append(errors, clause)
		} else if value > 0 {
			margins = append(margins, clause)
		}
	}

	sentence := Say("{}: every flight keeps exactly to its plan.", Strong("Prediction is perfect"))
	if errors != nil {
		sentence = Say("{}: ", Strong("Prediction has errors")).list(errors).And(".")
	}
	switch {
	case s.NoResolve:
	case margins != nil:
		sentence = sentence.And(" Resolution aims for a margin of ").list(margins).And(".")
	case errors == nil:
		sentence = sentence.And(" Resolution keeps no margin, so a few seconds of error would bring conflicts back.")
	}
	return sentence
}

func (r run) assumeWind(a *Answer) {
	w := r.Wind
	if w == nil {
		return
	}
	knots := func(speed unit.Knots) string { return words.Fixed(float64(speed), 0) + " kt" }
	blowing := func(speed unit.Knots, from unit.Degrees) string {
		return fmt.Sprintf("%s from %03.0f°", knots(speed), from)
	}
	mean := blowing(w.Speed, w.From)
	s := Say("The mean wind is {}, ", Plain(mean).To("#replay"))
	if w.Flights == 0 {
		s = s.And("as {} gives it.", Plain(filepath.Base(w.Source)))
	} else {
		s = s.And("estimated from the speeds of {}, to within {} and {}.",
			Plain(words.Plural(w.Flights, "flight")), Plain(knots(w.SpeedUncertainty)), Plain(words.Fixed(float64(w.FromUncertainty), 0)+"°"))
	}
	if inRegion := blowing(w.RegionSpeed, w.RegionFrom); w.RegionSpeed > 0 && inRegion != mean {
		s = s.And(" In the region it is {}.", Plain(inRegion))
	}
	a.Assumptions = append(a.Assumptions, s)
}

// tooFast is the share of flight time over the top Mach number above which the speeds are taken to include a wind.
// Rounding alone gives one or two percent.
const tooFast unit.Percent = 5

func (r run) assumeFuel(a *Answer) {
	if r.Fleet == nil {
		return
	}
	s := Say("Fuel is a model's estimate, with assumed masses.")
	if r.Wind == nil && r.Fleet.TooFast > tooFast {
		s = s.And(" It takes the air for calm, though the speeds suggest a wind.")
	}
	if n := r.Fleet.StandIn + r.Fleet.Fallback; n > 0 {
		s = s.And(" {} {} a stand-in type.", Plain(words.Plural(n, "flight")).To("#flights"), agree(n, "uses", "use"))
	}
	a.Assumptions = append(a.Assumptions, s)
}

func (r run) assumeSectors(a *Answer) {
	file := r.asked.Sectors.Capacities.Name
	entries := r.asked.Sectors.Entries
	switch {
	case r.InventedSectors:
		a.Assume("The sectors are {}: no control centre works them.", Strong("invented"))
	case r.GridSectors && (file != "" || entries > 0):
		a.Assume("The sectors are {}, not real ones.", Strong("cells of a grid"))
	}
	var declared []Sentence
	if file != "" {
		declared = append(declared, Say("those of {}", Plain(filepath.Base(file))))
	}
	if entries > 0 {
		declared = append(declared, Say("{} entries an hour"+words.Agree(len(declared), " for the other sectors", ""), Plain(words.Exact(entries))))
	}
	if declared != nil {
		a.Assumptions = append(a.Assumptions, Say("Capacities are ").list(declared).And(". Only the flights that were read count against them."))
	}
	if r.Opening == nil && file != "" {
		a.Assume("Load is counted by clock hour, which can miss a peak.")
	}
	if _, _, _, declared := clockPeaks(r.clockHours, "workload", workloadOf); declared {
		t := r.asked.Sectors.Tasks
		last := words.Duration(t.Manoeuvre) + " for an instruction"
		if r.Voice != nil && r.Voice.Busiest != nil {
			last = "the time that each call took"
		}
		a.Assume("Workload rests on {}: {} for an entry, {} for each minute inside, {} for a conflict and {}.", Strong("assumed task times"),
			Plain(words.Duration(t.Entry)), Plain(words.Duration(t.Monitor)), Plain(words.Duration(t.Conflict)), Plain(last))
	}
	if g := r.Regulation; g != nil {
		s := Say("Regulation only delays take-offs: no flight is rerouted or cancelled.")
		if r.Advice != nil {
			s = Say("No flight is cancelled.")
		}
		if g.Exempt > 0 {
			s = s.And(" {} {} exempt.", Plain(words.Plural(g.Exempt, "flight")), agree(g.Exempt, "is", "are"))
		}
		a.Assumptions = append(a.Assumptions, s)
	}
}

const (
	// A repair is large from one for every flightsPerRepair flights. Conflicts
	// grow with the square of the traffic, so it can then move them by 2%.
	flightsPerRepair = 100
	// mostRepairs is how many stand beside the answer. The page lists them all.
	mostRepairs = 3
)

// harmless are the repairs that move no flight and lose none.
var harmless = []string{"not_utf8", "labels_differ", "unsorted", "repeated", "longitude_wrapped", "callsign_flicker", "renamed"}

func (r run) assumeRepairs(a *Answer) {
	large := slices.DeleteFunc(slices.Clone(r.Repairs), func(repair input.Repair) bool {
		return repair.Routine || slices.Contains(harmless, repair.Kind) || repair.Count*flightsPerRepair < r.Flights
	})
	slices.SortStableFunc(large, func(a, b input.Repair) int { return b.Count - a.Count })
	if len(large) > 0 {
		s := Say("{}, enough to change the figures", Strong("The input was repaired").To("#repairs"))
		for _, repair := range large[:min(mostRepairs, len(large))] {
			s = s.And(". {}", Plain(words.Counted(repair.Count, repair.Description)))
		}
		if more := len(large) - mostRepairs; more > 0 {
			s = s.And(". And {}", Plain(words.Plural(more, "more kind")))
		}
		a.Assumptions = append(a.Assumptions, s.And("."))
	}
	if n := r.inGaps; n > 0 {
		a.Assume("{} {} in a coverage gap, where the path is inferred.", counted(n, "planned conflict").To("#conflicts"), agree(n, "lies", "lie"))
	}
}
