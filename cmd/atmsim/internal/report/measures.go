package report

import (
	"slices"

	"atmsim/sim/capacity"
	"atmsim/sim/complexity"
	"atmsim/sim/runfolder"
	"atmsim/sim/sectors"
	"atmsim/traffic/unit"
)

// measure is one way to count the load of sectors through the day.
type measure struct {
	// Key names it in the page's address, and tells web/js/sector/listing.js what to list for a count.
	Key   string `json:"key"`
	Label string `json:"label"`
	Note  string `json:"note"`
	// A count starts every Step, and covers Span.
	Step unit.Seconds `json:"step"`
	Span unit.Seconds `json:"span"`
	// Decimals are those that a table shows.
	Decimals int `json:"decimals,omitempty"`
	// Series holds the counts by sector or group.
	Series map[string]*series `json:"series"`
}

// series are a sector's counts, in the order of time.
type series struct {
	// Steps are the starts, each in steps after the one before, or after 1970.
	Steps  []int     `json:"steps"`
	Values []float64 `json:"values"`
	// Limits holds the limit of each count that has one, and Over the counts that break theirs, both by index.
	Limits map[int]float64 `json:"limits,omitempty"`
	Over   []int           `json:"over,omitempty"`
}

// count is a sector's load at one time. A nil limit is none.
type count struct {
	sector string
	start  unit.Time
	value  float64
	limit  *float64
	over   bool
}

// against judges a count by a limit.
func (c count) against(limit float64, declared bool) count {
	if declared {
		c.limit, c.over = &limit, c.value > limit
	}
	return c
}

// counted fills a measure with a count for each row.
func counted[Row any](m measure, rows []Row, of func(Row) count) measure {
	m.Series = map[string]*series{}
	last := map[string]int{}
	for _, row := range rows {
		c := of(row)
		s := m.Series[c.sector]
		if s == nil {
			s = &series{Limits: map[int]float64{}}
			m.Series[c.sector] = s
		}
		if c.limit != nil {
			s.Limits[len(s.Values)] = *c.limit
		}
		if c.over {
			s.Over = append(s.Over, len(s.Values))
		}
		step := int(c.start / unit.Time(m.Step))
		s.Steps, s.Values, last[c.sector] = append(s.Steps, step-last[c.sector]), append(s.Values, c.value), step
	}
	return m
}

// measures lists the ways to count this run's load, that of the answer first.
func (t *sectorTables) measures() []measure {
	return slices.DeleteFunc(slices.Concat(t.steppedMeasures(), t.radioMeasures(), t.clockMeasures()), func(m measure) bool { return len(m.Series) == 0 })
}

// steppedMeasures count the plan, in each sector or group while it is open.
func (t *sectorTables) steppedMeasures() []measure {
	entries := func(key, label string, of func(capacity.Load) int) measure {
		const note = "As planned. A cell holds the highest of the three hours that start at :00, :20 and :40, while the sector is open. A position also counts the aircraft that it takes over as it opens."
		return counted(measure{Key: key, Label: label, Note: note, Step: capacity.Step, Span: unit.Hour}, t.steps, func(l capacity.Load) count {
			return count{sector: l.Sector, start: l.Start, value: float64(of(l))}.against(l.Capacity, l.Limited())
		})
	}
	all := []measure{entries("entries", "Entries an hour", func(l capacity.Load) int { return l.Entries })}
	if len(t.delays) > 0 {
		all[0].Label = "Entries an hour after regulation"
		all = append(all, entries("demand", "Entries an hour before regulation", func(l capacity.Load) int { return l.Demand }))
	}
	return append(all, counted(t.occupancyMeasure(), t.steps, func(l capacity.Load) count {
		// The sustained limit is shown where only that is broken or declared.
		limit := l.PeakLimit
		if limit == 0 || l.OverPeak == 0 && l.OverSustained > 0 {
			limit = l.SustainedLimit
		}
		c := count{sector: l.Sector, start: l.Start, value: float64(l.Occupancy)}.against(limit, limit > 0)
		c.over = l.OverPeak+l.OverSustained > 0 // a sustained limit may be passed for a while
		return c
	}))
}

func (t *sectorTables) occupancyMeasure() measure {
	note := "As planned. The most aircraft that are inside at any time within one minute, or within the duration that the sector declares."
	if slices.ContainsFunc(t.steps, func(l capacity.Load) bool { return l.AssumedPeak }) {
		note += " A group that declares no limit is assumed to take half its hourly capacity."
	}
	return measure{Key: "occupancy", Label: "Occupancy (aircraft)", Note: note, Step: capacity.Step, Span: capacity.Step}
}

// radioMeasures count by clock hour, at each position of a voice controller.
func (t *sectorTables) radioMeasures() []measure {
	hourly := func(key, label string, of func(runfolder.PositionHour) float64) measure {
		const note = "Check-ins, hand-offs and clearances take turns on each position's frequency."
		return counted(measure{Key: key, Label: label, Note: note, Step: unit.Hour, Span: unit.Hour}, t.positions, func(h runfolder.PositionHour) count {
			return count{sector: h.Position, start: h.Start, value: of(h)}
		})
	}
	return []measure{
		hourly("radio", "Time on the radio (% of the hour)", func(h runfolder.PositionHour) float64 { return float64(h.Radio) }),
		hourly("wait", "Longest wait for the frequency (s)", func(h runfolder.PositionHour) float64 { return float64(h.LongestWait) }),
	}
}

// clockMeasures count by clock hour, in each sector alone, whether or not it is open.
func (t *sectorTables) clockMeasures() []measure {
	hourly := func(key, label, note string, of func(sectors.Load) (value, limit float64)) measure {
		if len(t.groups) > 0 {
			note += " Each sector is counted alone, even while it is part of a group."
		}
		return counted(measure{Key: key, Label: label, Note: note, Step: unit.Hour, Span: unit.Hour}, t.loads, func(l sectors.Load) count {
			value, limit := of(l)
			return count{sector: l.Sector, start: l.Hour, value: value}.against(limit, limit > 0)
		})
	}
	all := []measure{
		counted(measure{Key: "delay", Label: "ATFM delay (min)", Step: unit.Hour, Span: unit.Hour,
			Note: "Charged to the sector that held each flight back most, in the hour in which the flight asked to enter it."},
			capacity.DelayByHour(t.delays), func(h capacity.HourDelay) count {
				return count{sector: h.Sector, start: h.Hour, value: float64(h.Minutes)}
			}),
		hourly("flown", "Entries by clock hour, as flown", "A flight that comes back counts again.",
			func(l sectors.Load) (float64, float64) { return float64(l.Entries), l.Capacity.Entries }),
	}
	workload := "As flown, from assumed task times."
	if len(t.positions) > 0 {
		workload = "The time that was spent on the radio and the phone, and assumed times for the other tasks."
	}
	if len(t.steps) == 0 {
		all = append(all, hourly("occupancy", "Occupancy (aircraft)", "As flown. The most aircraft that are inside at any time in one minute.",
			func(l sectors.Load) (float64, float64) { return float64(l.PeakOccupancy), l.Capacity.Occupancy }))
	}
	return append(all,
		hourly("workload", "Workload (% of the hour)", workload,
			func(l sectors.Load) (float64, float64) { return float64(l.Workload), float64(l.Capacity.Workload) }),
		hourly("losses", "Losses of separation, as planned", "Where and when each pair is closest.",
			func(l sectors.Load) (float64, float64) { return float64(l.Conflicts), 0 }),
		counted(measure{Key: "complexity", Label: "Complexity score", Step: unit.Hour, Span: unit.Hour, Decimals: 1,
			Note: "As planned: minutes of interaction for each flight-hour. An hour with few flights can score high by chance."},
			slices.DeleteFunc(slices.Clone(t.scores), func(s complexity.Score) bool { return !isSectorHour(s) }), func(s complexity.Score) count {
				return count{sector: s.Sector, start: s.Hour, value: s.Score}
			}))
}
