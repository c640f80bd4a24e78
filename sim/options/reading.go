package options

import (
	"errors"
	"maps"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"atmsim/traffic/input"
)

// Reading adds the options that settle how traffic files are read.
func Reading(f *pflag.FlagSet, o *input.Options) {
	text := func(name, kind, usage string, field func(*input.Options) *string) {
		f.Var(readingText{o, field, kind}, name, usage)
	}
	f.BoolVar(&o.Strict, "strict", o.Strict, "fail if a traffic file needs any repair")
	text("date", "YYYY-MM-DD", "keep the flights that are in the air on this UTC day; also the date\nof times that have none",
		func(o *input.Options) *string { return &o.Date })
	text("points", "filed|actual", "which points of the R&D archive to read; filed, if both are there",
		func(o *input.Options) *string { return &o.Points })
	f.Var(columnNames{o}, "column", "a table's column for id, time, lat, lon, altitude, address, date, zone,\nposition, callsign, origin, destination, type or ground; repeat it, or join with commas")
	text("altitude-unit", "ft|m|fl", "unit of a table's altitudes",
		func(o *input.Options) *string { return &o.AltitudeUnit })
	text("angle-unit", "deg|arcmin|rad", "unit of a table's latitudes and longitudes",
		func(o *input.Options) *string { return &o.AngleUnit })
	text("time-unit", "UNIT", "what numeric times are: s, ms, us or ns since 1970 or since the date's midnight,\nexcel days, hhmmss or hhmm",
		func(o *input.Options) *string { return &o.TimeUnit })
	text("time-zone", zoneName, "zone of a table's times that name none, such as Europe/Paris (default UTC)",
		func(o *input.Options) *string { return &o.TimeZone })
	text("date-order", "dmy|mdy|ymd", "whether 01/02/2026 has the day or the month first",
		func(o *input.Options) *string { return &o.DateOrder })
	text("decimal", "point|comma", "decimal mark of a table's numbers",
		func(o *input.Options) *string { return &o.Decimal })
	text("encoding", "NAME", "code page of text that is not Unicode, such as windows-1251",
		func(o *input.Options) *string { return &o.Encoding })
	f.BoolVar(&o.Surveillance, "surveillance", o.Surveillance, "clean and thin any table as raw surveillance reports")
}

// zoneName is the one kind of text whose letter case is kept.
const zoneName = "ZONE"

// readingText is a text option whose values input.Options.Validate judges.
type readingText struct {
	options *input.Options
	field   func(*input.Options) *string
	kind    string
}

func (r readingText) Type() string   { return r.kind }
func (r readingText) String() string { return *r.field(r.options) }

func (r readingText) Set(text string) error {
	changed := *r.options
	if text = strings.TrimSpace(text); r.kind != zoneName {
		text = strings.ToLower(text)
	}
	*r.field(&changed) = text
	if err := changed.Validate(); err != nil {
		return err
	}
	*r.options = changed
	return nil
}

// columnNames is the option that maps roles to a table's columns.
type columnNames struct{ options *input.Options }

func (c columnNames) Type() string { return "ROLE=NAME" }

func (c columnNames) String() string {
	var pairs []string
	for _, role := range slices.Sorted(maps.Keys(c.options.Columns)) {
		pairs = append(pairs, role+"="+c.options.Columns[role])
	}
	return strings.Join(pairs, ",")
}

func (c columnNames) Set(text string) error {
	changed := *c.options
	changed.Columns = map[string]string{} // a copy of the options may share the old map
	maps.Copy(changed.Columns, c.options.Columns)
	role := ""
	for part := range strings.SplitSeq(text, ",") {
		before, name, isPair := strings.Cut(part, "=")
		switch {
		case isPair:
			role = strings.ToLower(strings.TrimSpace(before))
			changed.Columns[role] = name
		case role != "": // the comma belongs to a name
			changed.Columns[role] += "," + part
		default:
			return errors.New("want ROLE=NAME, such as lat=Y")
		}
	}
	if err := changed.Validate(); err != nil {
		return err
	}
	*c.options = changed
	return nil
}
