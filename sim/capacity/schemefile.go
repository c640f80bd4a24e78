package capacity

import (
	"context"
	"errors"
	"fmt"

	"atmsim/internal/cell"
	"atmsim/internal/textfile"
	"atmsim/internal/timetable"
	"atmsim/traffic"
	"atmsim/traffic/unit"
)

// ReadScheme reads an opening scheme for a centre, and checks that it covers
// each sector once. It is either a table with the columns start, end and sector,
// or a NEST .cos file followed by the .cfg file of its configurations. daily
// says that the table holds times of day, as Options.Daily takes them.
func ReadScheme(ctx context.Context, centre Centre, sources ...traffic.Source) (s Scheme, daily bool, err error) {
	l, err := newLayout(centre)
	if err != nil {
		return nil, false, err
	}
	if len(sources) == 0 {
		return nil, false, errors.New("no file of an opening scheme is given")
	}
	var files []*textfile.File
	for _, source := range sources {
		file, err := textfile.Open(ctx, source)
		if err != nil {
			return nil, false, err
		}
		defer file.Close()
		files = append(files, file)
	}
	var times timetable.Columns
	var sector int
	table, err := files[0].Table(textfile.Dialect{}, func(h textfile.Header) bool {
		times, sector = timetable.Find(h), h.Column("sector", "group", "secteur", "groupe")
		return min(times.Start, times.End, sector) >= 0
	})
	switch {
	case errors.Is(err, textfile.ErrNoHeader):
		s, err = l.readNEST(files)
	case err == nil:
		defer table.Close()
		s, daily, err = l.readSpells(table, times, sector)
	}
	if err != nil {
		return nil, false, err
	}
	if err := l.checkScheme(s, daily); err != nil {
		return nil, false, fmt.Errorf("%s: %w", files[0].Name(), err)
	}
	return s.tidy(), daily, nil
}

func (l *layout) readSpells(table *textfile.Table, times timetable.Columns, sector int) (s Scheme, daily bool, err error) {
	for table.Next() {
		period, isDaily, err := times.Read(table)
		if err != nil {
			return nil, false, err
		}
		spell := Spell{cell.Unescape(table.Field(sector)), period}
		switch _, known := l.byCode[spell.Sector]; {
		case len(s) > 0 && isDaily != daily:
			return nil, false, table.Errorf("start is %q: give every time a date, or none", table.Field(times.Start))
		case !known:
			return nil, false, table.Errorf("%q is %s", spell.Sector, l.unknown())
		case len(s) > mostRows:
			return nil, false, table.Errorf("the scheme has over %d rows", mostRows)
		case spell.End < spell.Start: // it runs through the night
			s = append(s, Spell{spell.Sector, unit.Interval{Start: spell.Start, End: endOfDay}}, Spell{spell.Sector, unit.Interval{End: spell.End}})
		default:
			s = append(s, spell)
		}
		daily = isDaily
	}
	return s, daily, table.Err()
}
