package runfolder

import (
	"io"

	"atmsim/sim/capacity"
	"atmsim/traffic/unit"
)

// Opening is opening.csv.
var Opening = Table[capacity.Spell]{
	Name: "opening.csv", Meaning: "Each spell of an open sector or group",
	columns: []column[capacity.Spell]{
		instant("start", func(s *capacity.Spell) *unit.Time { return &s.Start }),
		instant("end", func(s *capacity.Spell) *unit.Time { return &s.End }),
		text("sector", func(s *capacity.Spell) *string { return &s.Sector }),
	},
}

// SteppedLoad is stepped_load.csv.
var SteppedLoad = Table[capacity.Load]{
	Name: "stepped_load.csv", Meaning: "The plan's load, in hours that start every 20 minutes",
	columns: []column[capacity.Load]{
		text("sector", func(l *capacity.Load) *string { return &l.Sector }),
		instant("start", func(l *capacity.Load) *unit.Time { return &l.Start }),
		whole("demand", func(l *capacity.Load) *int { return &l.Demand }),
		whole("entries", func(l *capacity.Load) *int { return &l.Entries }),
		capacityColumn(),
		whole("occupancy", func(l *capacity.Load) *int { return &l.Occupancy }),
		emptyIfZero(decimal("peak_limit", 6, func(l *capacity.Load) *float64 { return &l.PeakLimit })),
		emptyIfZero(decimal("sustained_limit", 6, func(l *capacity.Load) *float64 { return &l.SustainedLimit })),
		whole("over_peak_min", func(l *capacity.Load) *int { return &l.OverPeak }),
		whole("over_sustained_min", func(l *capacity.Load) *int { return &l.OverSustained }),
	},
	added: []later[capacity.Load]{
		{whole("inherited", func(l *capacity.Load) *int { return &l.Inherited }), "0"},
		{whole("occupancy_minutes", func(l *capacity.Load) *int { return &l.OccupancyMinutes }), "0"},
		{flag("peak_assumed", func(l *capacity.Load) *bool { return &l.AssumedPeak }), "false"},
	},
}

// capacityColumn is empty for no capacity, and 0 for a closed sector.
func capacityColumn() column[capacity.Load] {
	number := emptyIfZero(decimal("capacity_entries", 6, func(l *capacity.Load) *float64 { return &l.Capacity }))
	return column[capacity.Load]{number.name,
		func(l *capacity.Load) string {
			if l.Closed {
				return "0"
			}
			return number.format(l)
		},
		func(l *capacity.Load, s string) error {
			l.Closed = s == "0"
			return number.parse(l, s)
		}}
}

// Roster is roster.csv.
var Roster = Table[capacity.Shift]{
	Name: "roster.csv", Meaning: "The positions that a roster allows, through the day",
	columns: []column[capacity.Shift]{
		instant("start", func(s *capacity.Shift) *unit.Time { return &s.Start }),
		instant("end", func(s *capacity.Shift) *unit.Time { return &s.End }),
		whole("positions", func(s *capacity.Shift) *int { return &s.Positions }),
	},
}

// SectorEntries is sector_entries.csv.
var SectorEntries = Table[capacity.Entry]{
	Name: "sector_entries.csv", Meaning: "Each entry that counts in those hours",
	columns: []column[capacity.Entry]{
		text("sector", func(e *capacity.Entry) *string { return &e.Sector }),
		text("flight_id", func(e *capacity.Entry) *string { return &e.FlightID }),
		instant("entry", func(e *capacity.Entry) *unit.Time { return &e.Time }),
		instant("exit", func(e *capacity.Entry) *unit.Time { return &e.Exit }),
	},
}

type groupMember struct{ group, sector string }

// OpenGroups is open_groups.csv.
var OpenGroups = Table[groupMember]{
	Name: "open_groups.csv", Meaning: "The sectors of each group that opens",
	columns: []column[groupMember]{
		text("group", func(m *groupMember) *string { return &m.group }),
		text("sector", func(m *groupMember) *string { return &m.sector }),
	},
}

// Regulations is regulations.csv.
var Regulations = Table[capacity.Regulation]{
	Name: "regulations.csv", Meaning: "Each regulation",
	columns: []column[capacity.Regulation]{
		text("sector", func(r *capacity.Regulation) *string { return &r.Sector }),
		instant("start", func(r *capacity.Regulation) *unit.Time { return &r.Start }),
		instant("end", func(r *capacity.Regulation) *unit.Time { return &r.End }),
		whole("rate", func(r *capacity.Regulation) *int { return &r.Rate }),
		whole("flights", func(r *capacity.Regulation) *int { return &r.Flights }),
		whole("delay_min", func(r *capacity.Regulation) *int { return &r.Minutes }),
	},
}

// ATFMDelays is atfm_delays.csv.
var ATFMDelays = Table[capacity.Delay]{
	Name: "atfm_delays.csv", Meaning: "Each delayed flight",
	columns: []column[capacity.Delay]{
		text("flight_id", func(d *capacity.Delay) *string { return &d.FlightID }),
		whole("delay_min", func(d *capacity.Delay) *int { return &d.Minutes }),
		text("sector", func(d *capacity.Delay) *string { return &d.Sector }),
		instant("asked_entry", func(d *capacity.Delay) *unit.Time { return &d.Entry }),
	},
}

// SectorDelays is sector_delays.csv.
var SectorDelays = Table[capacity.HourDelay]{
	Name: "sector_delays.csv", Meaning: "ATFM delay by sector and clock hour",
	columns: []column[capacity.HourDelay]{
		text("sector", func(h *capacity.HourDelay) *string { return &h.Sector }),
		instant("hour", func(h *capacity.HourDelay) *unit.Time { return &h.Hour }),
		whole("flights", func(h *capacity.HourDelay) *int { return &h.Flights }),
		whole("delay_min", func(h *capacity.HourDelay) *int { return &h.Minutes }),
	},
}

// WriteGroups writes a groups file, with one row for each member.
func WriteGroups(w io.Writer, groups []capacity.Group) error {
	var members []groupMember
	for _, g := range groups {
		for _, sector := range g.Sectors {
			members = append(members, groupMember{g.Code, sector})
		}
	}
	return OpenGroups.Write(w, members)
}

// ReadOpenGroups reads a run's open_groups.csv.
func ReadOpenGroups(dir string) (groups []capacity.Group, err error) {
	members, err := OpenGroups.ReadIfThere(dir)
	for i, m := range members {
		if i == 0 || m.group != members[i-1].group {
			groups = append(groups, capacity.Group{Code: m.group})
		}
		last := &groups[len(groups)-1]
		last.Sectors = append(last.Sectors, m.sector)
	}
	return groups, err
}
