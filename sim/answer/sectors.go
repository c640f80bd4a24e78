package answer

import (
	"cmp"
	"slices"

	"atmsim/internal/words"
	"atmsim/sim/capacity"
	"atmsim/sim/runfolder"
	"atmsim/sim/sectors"
	"atmsim/traffic/unit"
)

// How many sectors a finding lists. Remaining overloads get mostItems, enough for a whole control centre. Other
// lists get fewItems, to fit the first screen.
const (
	mostItems = 36
	fewItems  = 7
)

// peak is a sector's worst hour on one measure.
type peak struct {
	sector       string
	start        unit.Time
	value, limit float64
	// measure names, in the address, what is counted if that is not entries.
	measure string
}

// of reads "60 of 40".
func (p peak) of() string { return words.Amount(p.value) + " of " + words.Amount(p.limit) }

func (p peak) place() Phrase {
	link := sectorLink(p.sector, p.start)
	if p.measure != "" {
		link += "&measure=" + p.measure
	}
	return Plain(p.sector).To(link)
}

// table is the address of every sector's load on the peak's measure.
func (p peak) table() string { return "#measure=" + cmp.Or(p.measure, "entries") }

func (p peak) hour() Phrase { return Plain(words.Hours(p.start, p.start.Add(unit.Hour))) }

// items lists the peaks, unless the sentence before has named the only one.
func items(peaks []peak, most int) []Sentence {
	if len(peaks) < 2 {
		return nil
	}
	var list []Sentence
	for _, p := range peaks[:min(len(peaks), most)] {
		list = append(list, Say("{} {} at {}", p.place(), Strong(p.of()), Plain(words.Clock(p.start))))
	}
	if more := len(peaks) - len(list); more > 0 {
		list = append(list, Say("and {}", Plain(words.Count(more)+" more").To(peaks[0].table())))
	}
	return list
}

func entryPeaks(overloads []capacity.Overload, measure string) []peak {
	peaks := make([]peak, len(overloads))
	for i, o := range overloads {
		peaks[i] = peak{o.Sector, o.Start, float64(o.Entries), o.Capacity, measure}
	}
	return peaks
}

// clockPeaks finds the sectors that pass a limit in some clock hour, the worst
// first. declared is false if no sector has that limit.
func clockPeaks(loads []sectors.Load, name string, measure func(sectors.Load) (value, limit float64)) (peaks []peak, hours int, excess float64, declared bool) {
	var over []peak
	for _, l := range loads {
		value, limit := measure(l)
		declared = declared || limit > 0
		if limit > 0 && value > limit {
			over, excess = append(over, peak{l.Sector, l.Hour, value, limit, name}), excess+value-limit
		}
	}
	slices.SortStableFunc(over, func(a, b peak) int { return cmp.Compare(b.value/b.limit, a.value/a.limit) })
	seen := map[string]bool{}
	for _, p := range over {
		if !seen[p.sector] {
			peaks, seen[p.sector] = append(peaks, p), true
		}
	}
	return peaks, len(over), excess, declared
}

// overloads judges entries. A run of the first release has them by clock hour only.
func (r run) overloads() Finding {
	var (
		peaks         []peak
		hours, excess float64
	)
	if r.OverloadedSectorHours != nil && r.ExcessEntries != nil {
		peaks, hours, excess = entryPeaks(r.Overloads, ""), *r.OverloadedSectorHours, *r.ExcessEntries
	} else {
		found, whole, over, declared := clockPeaks(r.clockHours, "flown", func(l sectors.Load) (float64, float64) { return float64(l.Entries), l.Capacity.Entries })
		if !declared {
			return Finding{}
		}
		peaks, hours, excess = found, float64(whole), over
	}
	f := Finding{Key: "overloads", Topic: "Overloads", Figure: words.Plural(len(peaks), "sector"), Caption: "over capacity", Tone: GoodIfZero(len(peaks))}
	when := ""
	if g := r.Regulation; g != nil {
		when, f.Caption = " after regulation", "over capacity after regulation"
		demand := entryPeaks(g.DemandOverloads, "demand")
		r.tellOverloads(&f, demand, g.DemandOverloadedSectorHours, g.DemandExcessEntries, " before regulation")
		f.Items = items(demand, fewItems)
	}
	r.tellOverloads(&f, peaks, hours, excess, when)
	if len(peaks) == 0 { // any list is of the demand, and goes with its sentence
		slices.Reverse(f.Sentences)
	} else {
		f.Items = items(peaks, mostItems)
	}
	return f
}

func (r run) tellOverloads(f *Finding, peaks []peak, hours, excess float64, when string) {
	if len(peaks) == 0 {
		f.Add(Say("{} is over capacity"+when+".", Strong("No sector").To("#sectors")))
		return
	}
	worst, noun := peaks[0], "sector"
	if r.Opening != nil && r.Opening.Source != "all" { // some may be groups
		noun = "open sector"
	}
	f.Add(Say("{} {} over capacity"+when+", for {} "+amountOf(hours, "sector-hour", "sector-hours")+" and by {} "+amountOf(excess, "excess entry", "excess entries")+".",
		counted(len(peaks), noun).To(worst.table()), agree(len(peaks), "is", "are"), Plain(words.Amount(hours)), Plain(words.Amount(excess))).
		And(" {} {}, with {} entries at {}.", agree(len(peaks), "It is", "The worst is"), worst.place(), Strong(worst.of()), worst.hour()))
}

// amountOf picks the noun that goes with an amount as it is shown.
func amountOf(amount float64, one, several string) string {
	if words.Amount(amount) == "1" {
		return one
	}
	return several
}

func (r run) occupancy() Finding {
	var peaks []peak
	for _, o := range r.OccupancyOverloads {
		peaks = append(peaks, peak{o.Sector, o.Start, float64(o.Occupancy), brokenLimit(o), "occupancy"})
	}
	if r.Opening == nil { // the first release counted it by clock hour
		peaks, _, _, _ = clockPeaks(r.clockHours, "occupancy", func(l sectors.Load) (float64, float64) { return float64(l.PeakOccupancy), l.Capacity.Occupancy })
	}
	f := Finding{Key: "occupancy", Topic: "Occupancy", Figure: words.Plural(len(peaks), "sector"), Caption: "too full", Tone: GoodIfZero(len(peaks)), Items: items(peaks, fewItems)}
	if len(peaks) > 0 {
		f.Add(Say("{} {} a limit on occupancy. {} counts {} aircraft after {}.",
			counted(len(peaks), "sector").To(peaks[0].table()), agree(len(peaks), "passes", "pass"), peaks[0].place(), Strong(peaks[0].of()), Plain(words.Clock(peaks[0].start))))
	} else if slices.ContainsFunc(r.clockHours, func(l sectors.Load) bool { return l.Capacity.Occupancy > 0 }) {
		f.Add(Say("{} passes a limit on occupancy.", Strong("No sector").To("#measure=occupancy")))
	}
	return f
}

func brokenLimit(o runfolder.OccupancyOverload) float64 {
	if o.OverPeak > 0 {
		return o.PeakLimit
	}
	return o.SustainedLimit
}

func workloadOf(l sectors.Load) (value, limit float64) {
	return float64(l.Workload), float64(l.Capacity.Workload)
}

func (r run) workload() Finding {
	peaks, _, _, declared := clockPeaks(r.clockHours, "workload", workloadOf)
	f := Finding{Key: "workload", Topic: "Workload", Figure: words.Plural(len(peaks), "sector"), Caption: "overworked", Tone: GoodIfZero(len(peaks)), Items: items(peaks, fewItems)}
	if len(peaks) > 0 {
		f.Add(Say("{} {} a limit on workload. {} takes {} percent of the hour at {}.",
			counted(len(peaks), "sector").To(peaks[0].table()), agree(len(peaks), "passes", "pass"), peaks[0].place(), Strong(peaks[0].of()), peaks[0].hour()))
	} else if declared {
		f.Add(Say("{} passes a limit on workload.", Strong("No sector").To("#measure=workload")))
	}
	return f
}
