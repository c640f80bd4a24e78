package figure

import (
	"slices"

	"atmsim/traffic/unit"
)

// Measure is what a sector's limit counts, named as in the address of a run's page.
type Measure string

// The measures. Demand is the entries of a regulated day before its regulation.
const (
	Entries   Measure = "entries"
	Demand    Measure = "demand"
	Occupancy Measure = "occupancy"
	Workload  Measure = "workload"
)

// Overload is an hour in which an open sector or group passes a declared limit.
type Overload struct {
	Sector  string    `json:"sector"`
	Start   unit.Time `json:"hour"`
	Measure Measure   `json:"measure"`
	Value   float64   `json:"value"`
	Limit   float64   `json:"limit"`
}

// Worse reports whether o passes its limit by a larger share than other does.
func (o Overload) Worse(other Overload) bool { return o.Value*other.Limit > other.Value*o.Limit }

// OverloadsOf lists the hours that the run's own answer counts as over a limit:
// stepped hours of the plan for entries and occupancy, and clock hours as flown
// for workload. declared is false if no sector has a limit on the measure.
func (r *Run) OverloadsOf(m Measure) (all []Overload, declared bool) {
	judge := func(o Overload, limited, over bool) {
		if declared = declared || limited; limited && over {
			all = append(all, o)
		}
	}
	if m == Demand && r.Regulation == nil {
		m = Entries
	}
	if m == Workload || len(r.Stepped) == 0 { // the first release counted all by clock hour
		for _, l := range r.Hours {
			o := Overload{l.Sector, l.Hour, m, float64(l.Entries), l.Capacity.Entries}
			switch m {
			case Occupancy:
				o.Value, o.Limit = float64(l.PeakOccupancy), l.Capacity.Occupancy
			case Workload:
				o.Value, o.Limit = float64(l.Workload), float64(l.Capacity.Workload)
			}
			judge(o, o.Limit > 0, o.Value > o.Limit)
		}
		return all, declared
	}
	for _, l := range r.Stepped {
		o := Overload{l.Sector, l.Start, m, float64(l.Entries), l.Capacity}
		if m == Demand {
			o.Value = float64(l.Demand)
		}
		if m != Occupancy {
			judge(o, l.Limited(), o.Value > o.Limit)
			continue
		}
		if o.Value, o.Limit = float64(l.Occupancy), l.SustainedLimit; l.OverPeak > 0 {
			o.Limit = l.PeakLimit
		}
		judge(o, l.PeakLimit+l.SustainedLimit > 0, l.OverPeak+l.OverSustained > 0)
	}
	return all, declared
}

// sectorsOver counts the sectors that pass their limit on a measure.
func sectorsOver(m Measure) func(*Run) float64 {
	return func(r *Run) float64 {
		overloads, declared := r.OverloadsOf(m)
		var codes []string
		for _, o := range overloads {
			codes = append(codes, o.Sector)
		}
		slices.Sort(codes)
		return known(declared, len(slices.Compact(codes)))
	}
}

func byOverload(m Measure) func(*Run) []Spot {
	return func(r *Run) (spots []Spot) {
		overloads, _ := r.OverloadsOf(m)
		for _, o := range overloads {
			spots = append(spots, Spot{Sector: o.Sector, Hour: o.Start, Value: o.Value - o.Limit})
		}
		return spots
	}
}

// Worst returns the first of the overloads that pass their limit by the largest share.
func Worst(overloads []Overload) Overload {
	worst := overloads[0]
	for _, o := range overloads {
		if o.Worse(worst) {
			worst = o
		}
	}
	return worst
}
