package words

import (
	"math"
	"time"

	"atmsim/traffic/unit"
)

// Date formats a day, such as "2 Jan 2026".
func Date(t time.Time) string { return t.UTC().Format("2 Jan 2006") }

// Clock formats a time of day in UTC, to the minute.
func Clock(t unit.Time) string { return t.UTC().Format("15:04") }

// Hours formats a stretch of a day, such as "11:20–12:20".
func Hours(from, to unit.Time) string { return Clock(from) + "–" + Clock(to) }

// Duration formats a setting in minutes, where they are whole.
func Duration(d unit.Seconds) string {
	if d > 0 && math.Mod(float64(d), float64(unit.Minute)) == 0 {
		return Exact(d/unit.Minute) + " min"
	}
	return Exact(d) + " s"
}

// Period formats a stretch of time to the minute.
func Period(p unit.Interval) string {
	first, last := Date(p.Start.UTC()), Date(p.End.UTC())
	if first == last {
		return first + ", " + Clock(p.Start) + " to " + Clock(p.End) + " UTC"
	}
	return first + ", " + Clock(p.Start) + " to " + last + ", " + Clock(p.End) + " UTC"
}
