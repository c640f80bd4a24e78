package input

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"time"

	"atmsim/internal/textfile"
	"atmsim/traffic/input/internal/clean"
	"atmsim/traffic/input/internal/records"
	"atmsim/traffic/input/internal/stamp"
	"atmsim/traffic/unit"
)

// This file reads a row's time, and settles what its column leaves open.

// A number that gives a time before 1990, or a date before 1971, cannot be traffic. It is a number of another
// kind, or a placeholder for no time.
const (
	year1971 unit.Time = 31_536_000
	year1990 unit.Time = 631_152_000
)

// timing is the state of a table's times.
type timing struct {
	times    stamp.Parser
	early    earlyTimes
	sequence rowOrder
}

// earlyTimes says whether a table's times before 1990 are real or placeholders.
type earlyTimes int

const (
	unsettled earlyTimes = iota
	meant
	placeholders
)

var errPlaceholder = errors.New("the time is a placeholder")

// settleTimes finds the zone of the times that name none: in their column's
// name, above the header, or in the options.
func (t *table) settleTimes() {
	t.times = stamp.Parser{
		Order: t.opts.DateOrder, DashesDayFirst: t.format == formatArchive,
		Unit: t.opts.TimeUnit, Decimal: t.rows.Decimal(), Date: t.opts.Date, Zone: zoneIn(t.title(roleTime)),
	}
	if t.format == formatArchive || t.heading(roleTime).says("timeutc", "timestamputc") {
		t.times.Zone = time.UTC
	}
	if text, ok := t.rows.(records.Text); ok && t.times.Zone == nil {
		t.times.Zone = zoneInTitle(text.Title)
	}
	if t.times.Zone == nil && t.opts.TimeZone != "" {
		t.times.Zone, _ = stamp.Location(t.opts.TimeZone) // Validate has checked it
	}
	t.sequence.inTime = true
}

// parseTime reads the time of the current row of rows.
func (t *table) parseTime(rows records.Rows) (unit.Time, error) {
	date := ""
	if t.column[roleDate] >= 0 {
		date = rows.Field(t.column[roleDate])
	}
	if t.column[roleZone] >= 0 {
		t.times.RowZone = zoneText(rows.Field(t.column[roleZone]))
	}
	return t.times.ParseOn(date, rows.Field(t.column[roleTime]))
}

// zoneText takes a bare number for an offset from UTC.
func zoneText(text string) string {
	if textfile.Missing(text) {
		return ""
	} else if text[0]-'0' <= 9 {
		return "+" + text
	}
	return text
}

// time returns NaN for a missing time, which cleaning counts.
func (t *table) time() (unit.Time, error) {
	when, err := t.parseTime(t.rows)
	if err == nil && when >= year1990 {
		return when, nil
	}
	if err == nil && t.early == unsettled {
		if err := t.settleEarlyTimes(when); err != nil {
			return 0, err
		}
		when, err = t.parseTime(t.rows)
	}
	if errors.Is(err, stamp.ErrOrder) && t.settleDateOrder() {
		when, err = t.parseTime(t.rows)
	}
	switch {
	case errors.Is(err, textfile.ErrMissing), errors.Is(err, stamp.ErrNoDate) && t.has(roleDate):
		return unit.Time(math.NaN()), nil
	case err != nil:
		return 0, t.columnError(roleTime, err)
	case t.early == placeholders && when < year1990:
		return 0, errPlaceholder
	}
	return when, nil
}

// settleEarlyTimes reads the whole time column once a row has a time before 1990, to decide whether such times are
// placeholders, times of day or spreadsheet days.
func (t *table) settleEarlyTimes(example unit.Time) error {
	rows, err := t.reopen()
	if err != nil {
		return err
	}
	defer rows.Close()
	const enough = 100_000 // rows
	var sample stamp.Sample
	var all, numbers, dates int
	for all < enough && rows.Next() {
		when, err := t.parseTime(rows)
		if err != nil {
			continue // the reading proper reports it
		}
		if all++; when < year1990 && sample.Add(rows.Field(t.column[roleTime]), t.times.Decimal) {
			numbers++
		} else if when < year1971 {
			dates++
		} else if when < year1990 {
			all--
		}
	}
	t.early = meant
	dated := t.has(roleDate) || t.opts.Date != ""
	switch {
	case numbers+dates == 0:
	case 2*(numbers+dates) <= all:
		t.early = placeholders
	case dates > numbers && t.nature != clean.Written && t.opts.TimeUnit == "" && t.opts.Date == "":
		return t.columnError(roleTime, fmt.Errorf("%.40q is in %d: was the date lost when the file was written? "+
			"If it is meant, set --date %.10s", t.field(roleTime), example.UTC().Year(), example))
	case dates > numbers:
	case t.opts.TimeUnit != "":
		t.times.FromMidnight = dated
	default:
		name := sample.Unit(dated)
		if dated {
			name = cmp.Or(t.heading(roleTime).timeUnit(), name)
		}
		if name == "" {
			return t.askOfNumbers(example, dated)
		}
		t.times.Unit, t.times.FromMidnight = name, dated
		t.log.Note(numbersRead, func() string {
			return fmt.Sprintf("%s:%d: %.40q, as with --time-unit %s", t.name, t.rows.Line(), t.field(roleTime), name)
		})
	}
	return nil
}

var numbersRead = clean.Kind{Name: "time_unit", Description: "columns of numbers read as times of day or spreadsheet days", Routine: true}

func (t *table) askOfNumbers(example unit.Time, dated bool) error {
	question := "For a time of day, as HHMMSS or in seconds since midnight, set --date YYYY-MM-DD. " +
		"For spreadsheet days, set --time-unit excel. If that year is meant, set --time-unit s"
	if dated {
		question = "For a time of day, say which kind: --time-unit hhmmss, hhmm, or s or ms since midnight. For spreadsheet days, set --time-unit excel"
	}
	return t.columnError(roleTime, fmt.Errorf("what is %.40q? As Unix time it lands in %d. %s", t.field(roleTime), example.UTC().Year(), question))
}

// settleDateOrder looks for a date with a day over 12, and reports whether it found one.
func (t *table) settleDateOrder() bool {
	rows, err := t.reopen()
	if err != nil {
		return false
	}
	defer rows.Close()
	for t.times.Order == "" && rows.Next() {
		_, _ = t.parseTime(rows) // the reading proper reports errors
	}
	return t.times.Order != ""
}
