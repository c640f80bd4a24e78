package measures

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"atmsim/internal/cell"
	"atmsim/internal/textfile"
	"atmsim/internal/timetable"
	"atmsim/traffic"
	"atmsim/traffic/unit"
)

// The words for the kinds of restriction in a file.
const (
	capWord   = "cap"
	avoidWord = "avoid"
)

// Word is the restriction's kind as a file has it: cap or avoid.
func (r Restriction) Word() string {
	if r.Kind == Route {
		return avoidWord
	}
	return capWord
}

// mostRestrictions is several times what all of Europe publishes for a day.
const mostRestrictions = 5000

// restrictionColumns are the indexes of a table's columns, or -1.
type restrictionColumns struct {
	kind, sector, level, origin, destination int
	times                                    timetable.Columns
}

func findRestrictionColumns(h textfile.Header) restrictionColumns {
	return restrictionColumns{
		kind: h.Column("kind", "type", "measure", "mesure"), sector: h.Column("sector", "group", "secteur", "groupe"),
		level:  h.Column("max_fl", "max_level", "fl", "level", "fl_max", "niveau", "niveau_max"),
		origin: h.Column("origin", "adep", "departure", "origine", "départ"), destination: h.Column("destination", "ades", "arrival", "arrivée"),
		times: timetable.Find(h),
	}
}

// ReadRestrictions reads a table of restrictions. Only the columns kind and sector are
// needed. It refuses a sector or group that exists does not know, and warns of columns
// that it has no use for. A table with no row is a list that restricts nothing.
func ReadRestrictions(ctx context.Context, source traffic.Source, exists func(code string) bool) (list []Restriction, warnings []string, err error) {
	file, err := textfile.Open(ctx, source)
	if err != nil {
		return nil, nil, err
	}
	defer file.Close()
	var c restrictionColumns
	table, err := file.Table(textfile.Dialect{}, func(h textfile.Header) bool {
		c = findRestrictionColumns(h)
		return c.kind >= 0 && c.sector >= 0
	})
	if errors.Is(err, textfile.ErrNoHeader) {
		return nil, nil, fmt.Errorf("%w: want the columns kind and sector, and any of max_fl, origin, destination, start and end", err)
	} else if err != nil {
		return nil, nil, err
	}
	defer table.Close()
	used := []int{c.kind, c.sector, c.level, c.origin, c.destination, c.times.Start, c.times.End, table.Header.Column("flights"), table.Header.Column("saved_min")}
	for i, name := range table.Header {
		if name != "" && !slices.Contains(used, i) {
			warnings = append(warnings, fmt.Sprintf("%s: column %q is not used", file.Name(), name))
		}
	}
	for table.Next() {
		r, err := c.read(table)
		switch {
		case err != nil:
			return nil, nil, err
		case !exists(r.Sector):
			return nil, nil, table.Errorf("no sector or group is called %q", r.Sector)
		case len(list) == mostRestrictions:
			return nil, nil, table.Errorf("there are over %d restrictions", mostRestrictions)
		}
		list = append(list, r)
	}
	if len(list) == 0 {
		warnings = append(warnings, file.Name()+" lists no restriction")
	}
	return list, warnings, table.Err()
}

func (c restrictionColumns) read(table *textfile.Table) (r Restriction, err error) {
	r.Line, r.Sector = table.Line(), cell.Unescape(table.Field(c.sector))
	switch word := table.Field(c.kind); Kind(strings.ToLower(word)) {
	case capWord, Level:
		r.Kind = Level
	case avoidWord, Route:
		r.Kind = Route
	default:
		return r, table.Errorf("kind is %q: want cap or avoid", word)
	}
	if r.Sector == "" {
		return r, table.Errorf("the sector is missing")
	}
	if text := table.Field(c.level); !textfile.Missing(text) {
		if r.Kind == Route {
			return r, table.Errorf("max_fl is %q, but avoid changes no level: leave it empty, or write cap", text)
		}
		number := strings.TrimSpace(strings.TrimLeft(text, "FLfl"))
		level, err := textfile.ParseNumber(number, table.Decimal())
		if r.MaxLevel = unit.Feet(level) * unit.FL; err != nil || r.MaxLevel < lowestCap+spacing || r.MaxLevel > 660*unit.FL {
			return r, table.Errorf("max_fl is %q: want a flight level from 110 to 660, or nothing for any level under the sector", text)
		}
	}
	if r.Origin, err = parseAirports(table.Field(c.origin)); err != nil {
		return r, table.Errorf("origin %w", err)
	}
	if r.Destination, err = parseAirports(table.Field(c.destination)); err != nil {
		return r, table.Errorf("destination %w", err)
	}
	if !c.times.Empty(table) {
		r.Period.Interval, r.Period.Daily, err = c.times.Read(table)
	}
	return r, err
}

func parseAirports(text string) (Airports, error) {
	codes := strings.FieldsFunc(cell.Unescape(text), func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(",;/|", r) })
	for _, code := range codes {
		if strings.ContainsAny(strings.TrimRight(code, "*"), "*?") {
			return "", fmt.Errorf("is %q: want airports such as LEMD, or first letters and a star, such as EH*", text)
		}
	}
	for i, code := range codes {
		if start := strings.TrimRight(code, "*"); start == "" {
			return "", nil
		} else if start != code {
			codes[i] = start + "*"
		}
	}
	return Airports(strings.Join(codes, " ")), nil
}
