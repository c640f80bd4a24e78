package sectors

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"atmsim/internal/cell"
	"atmsim/internal/textfile"
	"atmsim/internal/timetable"
	"atmsim/traffic"
	"atmsim/traffic/unit"
)

// capacityColumns holds the names that each column of a capacity file goes by:
// the sector's, then those of Capacity's fields.
var capacityColumns = [8][]string{
	{"sector", "code", "av_airspace_id", "secteur", "sektor", "group", "groupe"},
	{"entries", "capacity_entries", "entries_per_hour", "capacity", "monitoring_value", "entrées", "entrees", "entrées_par_heure", "capacité", "capacite"},
	{"occupancy", "capacity_occupancy", "peak", "peak_occupancy", "peak_limit", "occupation", "pic"},
	{"workload", "workload_percent", "capacity_workload_percent", "charge", "charge_de_travail"},
	{"duration_min", "durée_min"},
	{"sustained", "sustained_occupancy", "sustained_limit", "sustain", "soutenu", "soutenue"},
	{"tolerated_min"},
	{"window_min"},
}

// ReadCapacities reads a table with a row for each sector's whole day, and rows
// with a start and an end for its changes. It warns of the columns that it has no
// use for, and of sectors that exists does not know; a file that knows none of
// the sectors is an error.
func ReadCapacities(ctx context.Context, source traffic.Source, exists func(code string) bool) (c Capacities, warnings []string, err error) {
	file, err := textfile.Open(ctx, source)
	if err != nil {
		return nil, nil, err
	}
	defer file.Close()

	var columns [len(capacityColumns)]int
	table, err := file.Table(textfile.Dialect{}, func(h textfile.Header) bool {
		for i, names := range capacityColumns {
			columns[i] = h.Column(names...)
		}
		return columns[0] >= 0 && slices.Max(columns[1:]) >= 0
	})
	if errors.Is(err, textfile.ErrNoHeader) {
		return nil, nil, fmt.Errorf("%w: want a column sector, and one or more of entries, occupancy and workload", err)
	} else if err != nil {
		return nil, nil, err
	}
	defer table.Close()
	times := timetable.Find(table.Header)
	for i, name := range table.Header {
		if name != "" && !slices.Contains(columns[:], i) && i != times.Start && i != times.End {
			warnings = append(warnings, fmt.Sprintf("%s: column %q is not used", file.Name(), name))
		}
	}

	c, strangers, err := readCapacityRows(table, columns, times, exists)
	switch {
	case err != nil:
		return nil, nil, err
	case len(c) == 0 && len(strangers) == 0:
		return nil, nil, fmt.Errorf("%s declares no capacity", file.Name())
	case len(strangers) > 0:
		complaint := fmt.Sprintf("%s: no such sector: %s", file.Name(), strings.Join(strangers[:min(5, len(strangers))], ", "))
		if len(strangers) > 5 {
			complaint += fmt.Sprintf(" and %d more", len(strangers)-5)
		}
		if len(c) == 0 {
			return nil, nil, errors.New(complaint)
		}
		warnings = append(warnings, complaint)
	}
	return c, warnings, nil
}

// mostChanges bounds one sector's rows: a change every 20 minutes for a month.
const mostChanges = 2500

func readCapacityRows(table *textfile.Table, columns [len(capacityColumns)]int, times timetable.Columns, exists func(string) bool) (c Capacities, strangers []string, err error) {
	c = Capacities{}
	allDayLine, changeLines := map[string]int{}, map[string][]int{}
	for table.Next() {
		code, timed := cell.Unescape(table.Field(columns[0])), !times.Empty(table)
		if code == "" {
			return nil, nil, table.Errorf("the sector is missing")
		}
		var row Change
		if row.Capacity, err = readLimits(table, columns, timed); err != nil {
			return nil, nil, err
		}
		sector := c[code]
		if timed {
			if row.Interval, row.Daily, err = times.Read(table); err != nil {
				return nil, nil, err
			}
			changes := *cmp.Or(sector.Changes, &Timetable{})
			if i := slices.IndexFunc(changes, func(other Change) bool { return other.Clashes(row.Period) }); i >= 0 {
				return nil, nil, table.Errorf("sector %q has a capacity for some of this time on line %d", code, changeLines[code][i])
			} else if len(changes) == mostChanges {
				return nil, nil, table.Errorf("sector %q has over %d rows", code, mostChanges)
			}
			sector.Changes, changeLines[code] = new(append(changes, row)), append(changeLines[code], table.Line())
		} else {
			if line, twice := allDayLine[code]; twice {
				return nil, nil, table.Errorf("sector %q is already on line %d", code, line)
			}
			allDayLine[code] = table.Line()
			sector.Entries, sector.Occupancy, sector.Workload, sector.Sustained = row.Capacity.Entries, row.Capacity.Occupancy, row.Capacity.Workload, row.Capacity.Sustained
		}
		if !sector.countAs(row.Capacity) {
			return nil, nil, table.Errorf("sector %q counts its occupancy over other minutes on an earlier line: they hold all day", code)
		}
		c[code] = sector
		if code != allOthers && !exists(code) {
			strangers = append(strangers, fmt.Sprintf("%q (line %d)", code, table.Line()))
		}
	}
	maps.DeleteFunc(c, func(code string, sector Capacity) bool {
		return code != allOthers && !exists(code) || !sector.hasLimit() && sector.Changes == nil
	})
	return c, strangers, table.Err()
}

// countAs takes the times of the occupancy count from a row. It returns false
// if the sector already has others.
func (c *Capacity) countAs(row Capacity) bool {
	given := [3]unit.Seconds{row.Duration, row.Tolerated, row.Window}
	for i, time := range [3]*unit.Seconds{&c.Duration, &c.Tolerated, &c.Window} {
		if *time = cmp.Or(*time, given[i]); given[i] != 0 && given[i] != *time {
			return false
		}
	}
	return true
}

// readLimits reads the numbers of a row. An empty field gives zero, for none. In a
// timed row, zero entries or a zero occupancy close the sector.
func readLimits(table *textfile.Table, columns [len(capacityColumns)]int, timed bool) (Capacity, error) {
	const entries, occupancy, workload = 0, 1, 2
	var values [len(capacityColumns) - 1]float64
	closed := false
	for i, column := range columns[1:] {
		text := table.Field(column)
		if i == workload {
			text = strings.TrimSpace(strings.TrimSuffix(text, "%"))
		}
		value, err := textfile.ParseNumber(text, table.Decimal())
		switch {
		case errors.Is(err, textfile.ErrMissing):
		case err != nil:
			return Capacity{}, table.Errorf("column %s: %w", table.Header[column], err)
		case value == 0 && i <= occupancy && timed:
			closed = true
		case value == 0 && i <= occupancy:
			return Capacity{}, table.Errorf("column %s is 0: want 1 or more, or nothing for no limit; only a row with a start and an end may be zero", table.Header[column])
		case value < 1 && i == workload:
			return Capacity{}, table.Errorf("column %s is %v: want a percentage of the hour, such as 70", table.Header[column], value)
		case value < 1:
			return Capacity{}, table.Errorf("column %s is %v: want 1 or more, or nothing for no limit", table.Header[column], value)
		case value < undeclaredEntries || i > occupancy:
			values[i] = value
		}
	}
	minutes := func(i int) unit.Seconds { return unit.Seconds(values[i]) * unit.Minute }
	c := Capacity{
		Entries: values[entries], Occupancy: values[occupancy], Workload: unit.Percent(values[workload]),
		Duration: minutes(3), Sustained: values[4], Tolerated: minutes(5), Window: minutes(6), Closed: closed,
	}
	if err := c.validate(); err != nil {
		return c, table.Errorf("%w", err)
	}
	return c, nil
}
