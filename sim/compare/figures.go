package compare

import (
	"cmp"
	"maps"
	"slices"

	"atmsim/internal/words"
	"atmsim/sim/figure"
	"atmsim/traffic/unit"
)

// Figure is a headline figure of both runs. It is nil for a run that did not
// work it out.
type Figure struct {
	// Key names it for programs, with its unit.
	Key  string
	A, B *float64
	// tenths says that a small value is shown with a decimal.
	tenths bool
}

// Name names the figure for the reader, with its unit.
func (f Figure) Name() string { named, _ := figure.Find(f.Key); return named.Title() }

// Format rounds a value of the figure as a run's page does.
func (f Figure) Format(value *float64) string {
	switch {
	case value == nil:
		return "–"
	case f.tenths:
		return words.Amount(*value)
	}
	return words.Fixed(*value, 0)
}

// Change is B less A, or nil if either lacks the figure.
func (f Figure) Change() *float64 {
	if f.A == nil || f.B == nil {
		return nil
	}
	return new(*f.B - *f.A)
}

// Moved reports whether the figure reads differently in the two runs.
func (f Figure) Moved() bool { return f.Format(f.A) != f.Format(f.B) }

// ChangeText is the change with its sign.
func (f Figure) ChangeText() string { return words.Plus(f.Format(f.Change())) }

// Share is the change as a percentage of A, where that has a meaning.
func (f Figure) Share() string {
	if change := f.Change(); change != nil && *f.A > 0 && f.Moved() {
		return words.Plus(words.Amount(100**change / *f.A)) + "%"
	}
	return ""
}

func figures(a, b *Run) (all []Figure) {
	add := func(key string, tenths bool, of func(*Run) *float64) {
		if f := (Figure{key, of(a), of(b), tenths}); f.A != nil || f.B != nil {
			all = append(all, f)
		}
	}
	add("flights", false, func(r *Run) *float64 { return known(true, r.Flights) })
	if a.Regulation != nil || b.Regulation != nil { // a day that is not regulated has no delay
		add("atfm_delay_min", false, func(r *Run) *float64 { return known(true, r.ATFMDelay) })
		add("atfm_delayed_flights", false, func(r *Run) *float64 { return known(true, r.ATFMDelayedFlights) })
	}
	add("overloaded_sector_hours", true, func(r *Run) *float64 { return r.OverloadedSectorHours })
	add("excess_entries", true, func(r *Run) *float64 { return r.ExcessEntries })
	if a.OverloadedSectorHours == nil || b.OverloadedSectorHours == nil {
		add("overloaded_clock_hours", false, (*Run).overloadedClockHours)
	}
	add("sector_hours", true, func(r *Run) *float64 { return r.SectorHours })
	add("planned_pairs", false, func(r *Run) *float64 { return known(true, r.PlannedPairs) })
	add("residual_pairs", false, func(r *Run) *float64 { return known(true, r.ResidualPairs) })
	add("manoeuvres", false, func(r *Run) *float64 { return known(true, r.Manoeuvres) })
	add("moved_flights", false, func(r *Run) *float64 { return known(true, r.MovedFlights) })
	add("added_nm", true, func(r *Run) *float64 { return known(true, r.Added) })
	add("added_min", true, func(r *Run) *float64 { return known(true, r.Delay/unit.Minute) })
	add("added_fuel_kg", false, func(r *Run) *float64 { return known(r.Fleet != nil, r.AddedFuel) })
	add("flown_nm", true, func(r *Run) *float64 { return known(true, r.Distance) })
	add("flight_time_min", true, func(r *Run) *float64 { return known(true, r.FlightTime/unit.Minute) })
	add("fuel_kg", false, func(r *Run) *float64 { return known(r.Fleet != nil, r.Fuel) })
	return all
}

func known[Number ~int | ~float64](is bool, value Number) *float64 {
	if !is {
		return nil
	}
	return new(float64(value))
}

// overloadedClockHours is the one count of overloads that the first release has too.
func (r *Run) overloadedClockHours() *float64 {
	over, declared := 0, false
	for _, l := range r.loads {
		if limit := l.Capacity.Entries; limit > 0 {
			if declared = true; float64(l.Entries) > limit {
				over++
			}
		}
	}
	return known(declared, over)
}

// figure returns the one with a key, or one that neither run has.
func (c *Comparison) figure(key string) Figure {
	if i := slices.IndexFunc(c.Figures, func(f Figure) bool { return f.Key == key }); i >= 0 {
		return c.Figures[i]
	}
	return Figure{Key: key}
}

// Load is a sector's entries in one clock hour of both runs, as flown.
type Load struct {
	Sector string `json:"sector"`
	// Hour counts from the midnight (UTC) that starts each run's date, so it is
	// negative on the evening before.
	Hour int `json:"hour"`
	A    int `json:"a"`
	B    int `json:"b"`
	// A capacity of zero is none.
	CapacityA float64 `json:"capacityA,omitempty"`
	CapacityB float64 `json:"capacityB,omitempty"`
}

// loads is ordered by sector, then hour. It leaves out the hours with no entry.
func (c *Comparison) loads() []Load {
	type place struct {
		sector string
		hour   int
	}
	found, codes := map[place]Load{}, [2]map[string]bool{{}, {}}
	for side, r := range [2]*Run{&c.A, &c.B} {
		midnight := r.midnight()
		if !c.differs("traffic", "reading.date") { // a change can move the middle of one day's traffic
			midnight = c.A.midnight()
		}
		for _, l := range r.loads {
			at := place{l.Sector, int(unit.Seconds(l.Hour-midnight) / unit.Hour)}
			load := found[at]
			if load.Sector, load.Hour = at.sector, at.hour; side == 0 {
				load.A, load.CapacityA = l.Entries, l.Capacity.Entries
			} else {
				load.B, load.CapacityB = l.Entries, l.Capacity.Entries
			}
			found[at], codes[side][l.Sector] = load, true
		}
	}
	if c.differs("sectors.grid") && !c.A.hasSectorFile() { // cells of two sizes can share a code
		return nil
	}
	// A grid lists only the cells that have traffic. So a sector that one run
	// lacks had none, unless the runs did not count the same airspace.
	sharedOnly := c.differs("sectors.areas", "region")
	loads := slices.DeleteFunc(slices.Collect(maps.Values(found)), func(l Load) bool {
		return l.A+l.B == 0 || sharedOnly && (!codes[0][l.Sector] || !codes[1][l.Sector])
	})
	slices.SortFunc(loads, func(a, b Load) int { return cmp.Or(cmp.Compare(a.Sector, b.Sector), a.Hour-b.Hour) })
	return loads
}

func (r *Run) hasSectorFile() bool {
	return r.spec.Get("sectors") != ""
}
