package runfolder

import (
	"errors"
	"io"
	"io/fs"

	"atmsim/sim/capacity"
	"atmsim/traffic/unit"
)

// The files of a run with a sector file or capacities. OpenGroupsFile is there
// if a group opens, RosterFile if a roster is given, and the last three for a regulated day. A run for its
// figures alone keeps SteppedLoadFile and SectorDelaysFile.
const (
	OpeningFile       = "opening.csv"
	SteppedLoadFile   = "stepped_load.csv"
	SectorEntriesFile = "sector_entries.csv"
	OpenGroupsFile    = "open_groups.csv"
	RosterFile        = "roster.csv"
	RegulationsFile   = "regulations.csv"
	ATFMDelaysFile    = "atfm_delays.csv"
	SectorDelaysFile  = "sector_delays.csv"
)

func spellColumns() []column[capacity.Spell] {
	type row = capacity.Spell
	return []column[row]{
		instant("start", func(s *row) *unit.Time { return &s.Start }),
		instant("end", func(s *row) *unit.Time { return &s.End }),
		text("sector", func(s *row) *string { return &s.Sector }),
	}
}

// limit is a column that is empty for no limit.
func limit[T any](name string, field func(*T) *float64) column[T] {
	number := decimal(name, 6, field)
	return column[T]{name: name,
		format: func(row *T) string {
			if *field(row) == 0 {
				return ""
			}
			return number.format(row)
		},
		parse: func(row *T, s string) error {
			if s == "" {
				return nil
			}
			return number.parse(row, s)
		}}
}

func steppedLoadColumns() []column[capacity.Load] {
	type row = capacity.Load
	return []column[row]{
		text("sector", func(l *row) *string { return &l.Sector }),
		instant("start", func(l *row) *unit.Time { return &l.Start }),
		whole("demand", func(l *row) *int { return &l.Demand }),
		whole("entries", func(l *row) *int { return &l.Entries }),
		capacityColumn(),
		whole("occupancy", func(l *row) *int { return &l.Occupancy }),
		limit("peak_limit", func(l *row) *float64 { return &l.PeakLimit }),
		limit("sustained_limit", func(l *row) *float64 { return &l.SustainedLimit }),
		whole("over_peak_min", func(l *row) *int { return &l.OverPeak }),
		whole("over_sustained_min", func(l *row) *int { return &l.OverSustained }),
	}
}

// capacityColumn is empty for no capacity, and 0 for a closed sector.
func capacityColumn() column[capacity.Load] {
	number := limit("capacity_entries", func(l *capacity.Load) *float64 { return &l.Capacity })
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

func laterLoadColumns() []later[capacity.Load] {
	type row = capacity.Load
	return []later[row]{
		{whole("inherited", func(l *row) *int { return &l.Inherited }), "0"},
		{whole("occupancy_minutes", func(l *row) *int { return &l.OccupancyMinutes }), "0"},
		{flag("peak_assumed", func(l *row) *bool { return &l.AssumedPeak }), "false"},
	}
}

func shiftColumns() []column[capacity.Shift] {
	type row = capacity.Shift
	return []column[row]{
		instant("start", func(s *row) *unit.Time { return &s.Start }),
		instant("end", func(s *row) *unit.Time { return &s.End }),
		whole("positions", func(s *row) *int { return &s.Positions }),
	}
}

func sectorEntryColumns() []column[capacity.Entry] {
	type row = capacity.Entry
	return []column[row]{
		text("sector", func(e *row) *string { return &e.Sector }),
		text("flight_id", func(e *row) *string { return &e.FlightID }),
		instant("entry", func(e *row) *unit.Time { return &e.Time }),
		instant("exit", func(e *row) *unit.Time { return &e.Exit }),
	}
}

type groupMember struct{ group, sector string }

func groupMemberColumns() []column[groupMember] {
	return []column[groupMember]{
		text("group", func(m *groupMember) *string { return &m.group }),
		text("sector", func(m *groupMember) *string { return &m.sector }),
	}
}

func regulationColumns() []column[capacity.Regulation] {
	type row = capacity.Regulation
	return []column[row]{
		text("sector", func(r *row) *string { return &r.Sector }),
		instant("start", func(r *row) *unit.Time { return &r.Start }),
		instant("end", func(r *row) *unit.Time { return &r.End }),
		whole("rate", func(r *row) *int { return &r.Rate }),
		whole("flights", func(r *row) *int { return &r.Flights }),
		whole("delay_min", func(r *row) *int { return &r.Minutes }),
	}
}

func atfmDelayColumns() []column[capacity.Delay] {
	type row = capacity.Delay
	return []column[row]{
		text("flight_id", func(d *row) *string { return &d.FlightID }),
		whole("delay_min", func(d *row) *int { return &d.Minutes }),
		text("sector", func(d *row) *string { return &d.Sector }),
		instant("asked_entry", func(d *row) *unit.Time { return &d.Entry }),
	}
}

func sectorDelayColumns() []column[capacity.HourDelay] {
	type row = capacity.HourDelay
	return []column[row]{
		text("sector", func(h *row) *string { return &h.Sector }),
		instant("hour", func(h *row) *unit.Time { return &h.Hour }),
		whole("flights", func(h *row) *int { return &h.Flights }),
		whole("delay_min", func(h *row) *int { return &h.Minutes }),
	}
}

// WriteGroups writes a groups file, with one row for each member.
func WriteGroups(w io.Writer, groups []capacity.Group) error {
	var members []groupMember
	for _, g := range groups {
		for _, sector := range g.Sectors {
			members = append(members, groupMember{g.Code, sector})
		}
	}
	return writeTable(w, groupMemberColumns(), members)
}

// CapacityTables returns, by file name, a writer for each table of a plan.
func CapacityTables(plan *capacity.Result) map[string]func(io.Writer) error {
	tables := map[string]func(io.Writer) error{
		OpeningFile:       func(w io.Writer) error { return writeTable(w, spellColumns(), plan.Scheme) },
		SteppedLoadFile:   func(w io.Writer) error { return writeTable(w, steppedLoadColumns(), plan.Loads, laterLoadColumns()...) },
		SectorEntriesFile: func(w io.Writer) error { return writeTable(w, sectorEntryColumns(), plan.Entries) },
	}
	if len(plan.Groups) > 0 {
		tables[OpenGroupsFile] = func(w io.Writer) error { return WriteGroups(w, plan.Groups) }
	}
	if len(plan.Roster) > 0 {
		tables[RosterFile] = func(w io.Writer) error { return writeTable(w, shiftColumns(), plan.Roster) }
	}
	if plan.Regulated != nil {
		tables[RegulationsFile] = func(w io.Writer) error { return writeTable(w, regulationColumns(), plan.Regulations) }
		tables[ATFMDelaysFile] = func(w io.Writer) error { return writeTable(w, atfmDelayColumns(), plan.Delays) }
		tables[SectorDelaysFile] = func(w io.Writer) error {
			return writeTable(w, sectorDelayColumns(), capacity.DelayByHour(plan.Delays))
		}
	}
	return tables
}

// readIfThere returns no rows for a file that the run does not have.
func readIfThere[T any](dir, name string, columns []column[T], added ...later[T]) ([]T, error) {
	rows, err := readTable(dir, name, columns, added...)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	return rows, err
}

// ReadOpening reads a run's opening.csv. Like the readers below, it returns
// nothing for a run that has no such file.
func ReadOpening(dir string) (capacity.Scheme, error) {
	return readIfThere(dir, OpeningFile, spellColumns())
}

// ReadSteppedLoad reads a run's stepped_load.csv.
func ReadSteppedLoad(dir string) ([]capacity.Load, error) {
	return readIfThere(dir, SteppedLoadFile, steppedLoadColumns(), laterLoadColumns()...)
}

// ReadRoster reads a run's roster.csv.
func ReadRoster(dir string) (capacity.Roster, error) {
	return readIfThere(dir, RosterFile, shiftColumns())
}

// ReadSectorEntries reads a run's sector_entries.csv.
func ReadSectorEntries(dir string) ([]capacity.Entry, error) {
	return readIfThere(dir, SectorEntriesFile, sectorEntryColumns())
}

// ReadOpenGroups reads a run's open_groups.csv.
func ReadOpenGroups(dir string) (groups []capacity.Group, err error) {
	members, err := readIfThere(dir, OpenGroupsFile, groupMemberColumns())
	for i, m := range members {
		if i == 0 || m.group != members[i-1].group {
			groups = append(groups, capacity.Group{Code: m.group})
		}
		last := &groups[len(groups)-1]
		last.Sectors = append(last.Sectors, m.sector)
	}
	return groups, err
}

// ReadRegulations reads a run's regulations.csv.
func ReadRegulations(dir string) ([]capacity.Regulation, error) {
	return readIfThere(dir, RegulationsFile, regulationColumns())
}

// ReadATFMDelays reads a run's atfm_delays.csv.
func ReadATFMDelays(dir string) ([]capacity.Delay, error) {
	return readIfThere(dir, ATFMDelaysFile, atfmDelayColumns())
}

// ReadSectorDelays reads a run's sector_delays.csv.
func ReadSectorDelays(dir string) ([]capacity.HourDelay, error) {
	return readIfThere(dir, SectorDelaysFile, sectorDelayColumns())
}
