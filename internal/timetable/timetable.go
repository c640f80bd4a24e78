// Package timetable reads the start and end columns of users' tables, which hold
// either UTC times of day or dated times.
package timetable

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"time"

	"atmsim/internal/textfile"
	"atmsim/traffic/unit"
)

// Columns are the indexes of a table's start and end, or -1 for one that it lacks.
type Columns struct{ Start, End int }

// Find looks for the two columns under their English and French names.
func Find(h textfile.Header) Columns {
	return Columns{h.Column("start", "from", "start_time", "début", "debut"), h.Column("end", "to", "until", "end_time", "fin")}
}

// Empty reports whether the table's current row has neither a start nor an end.
func (c Columns) Empty(table *textfile.Table) bool {
	return table.Field(c.Start) == "" && table.Field(c.End) == ""
}

// Read returns the period of the table's current row. If daily is true, its times
// are seconds from midnight, and an end before the start lies in the next day.
func (c Columns) Read(table *textfile.Table) (period unit.Interval, daily bool, err error) {
	for i, t := range []*unit.Time{&period.Start, &period.End} {
		name, text := [2]string{"start", "end"}[i], table.Field([2]int{c.Start, c.End}[i])
		clock, isClock := Clock(text)
		instant, isInstant := parseInstant(text)
		switch {
		case !isClock && !isInstant:
			return period, false, table.Errorf("%s is %q: want a time such as 2026-07-17T06:20:00Z, or a UTC time of day such as 06:20", name, text)
		case i > 0 && isClock != daily:
			return period, false, table.Errorf("%s is %q: give every time a date, or none", name, text)
		case isClock:
			*t, daily = unit.Time(clock), true
		default:
			*t = instant
		}
	}
	if daily && period.Start == unit.Time(unit.Day) {
		period.Start = 0
	}
	if daily && period.End == 0 {
		period.End = unit.Time(unit.Day)
	}
	if period.End == period.Start || !daily && period.End < period.Start {
		return period, false, table.Errorf("the end is not after the start")
	}
	return period, daily, nil
}

var clockPattern = regexp.MustCompile(`^(\d{1,2})(?:[:hH]([0-5]\d)(?::([0-5]\d))?|[hH])(?:Z| UTC)?$`)

// Clock reads a time of day, up to 24:00, as the time since midnight.
func Clock(text string) (unit.Seconds, bool) {
	parts := clockPattern.FindStringSubmatch(text)
	if parts == nil {
		return 0, false
	}
	var since unit.Seconds
	for _, part := range parts[1:] {
		n, _ := strconv.Atoi(part) // digits, or nothing for zero
		since = since*60 + unit.Seconds(n)
	}
	return since, since <= unit.Day
}

// FormatClock writes seconds from midnight as 06:20.
func FormatClock(t unit.Time) string { return fmt.Sprintf("%02d:%02d", int(t)/3600, int(t)/60%60) }

// parseInstant reads a date with its year first, and a time that is in UTC
// unless it has an offset.
func parseInstant(text string) (unit.Time, bool) {
	text = strings.NewReplacer(" ", "T", "/", "-").Replace(strings.TrimSuffix(text, " UTC"))
	for _, layout := range []string{time.RFC3339, "2006-01-02T15:04Z07:00", "2006-01-02T15:04:05Z0700", "2006-01-02T15:04:05", "2006-01-02T15:04", time.DateOnly} {
		if t, err := time.Parse(layout, text); err == nil {
			return unit.At(t), true
		}
	}
	return 0, false
}
