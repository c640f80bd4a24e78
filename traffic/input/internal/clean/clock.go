package clean

import (
	"slices"
	"time"

	"atmsim/internal/sphere"
	"atmsim/traffic/unit"
)

// Clock records what is uncertain about a table whose times are written as dates and times of day.
type Clock struct {
	// DateApart says that the date came from a column of its own or from the
	// user, and so may well be that of the flight's start.
	DateApart bool
	// Zoneless says that neither the times nor the user named a zone.
	Zoneless bool
	// Fold is set if some local times fall in the hour that comes twice when summer time ends. It is the first of
	// the two hours, in which they were all put.
	Fold unit.Interval
}

// mendClock corrects the times of fixes that are still in the file's order.
func (c cleaner) mendClock(fixes []Fix) {
	if c.Clock == nil || len(fixes) < 2 {
		return
	}
	c.mendStuckDate(fixes)
	if c.Clock.Fold.Duration() > 0 {
		c.unfold(fixes)
	}
	if c.Clock.Zoneless {
		c.noteClockChange(fixes)
	}
}

// mendStuckDate advances the date of the rows past midnight that kept the day
// before's. Rows in time order, or in its reverse, are rightly dated.
func (c cleaner) mendStuckDate(fixes []Fix) {
	forth, back := 0, 0
	for i := 1; i < len(fixes); i++ {
		if fixes[i].Time > fixes[i-1].Time {
			forth++
		} else if fixes[i].Time < fixes[i-1].Time {
			back++
		}
	}
	switch {
	case back == 0, forth == 0 && back > 1:
	case back <= 1+forth/5: // in flying order
		for i := 1; i < len(fixes); i++ {
			if c.passesMidnight(fixes, i) {
				c.advance(fixes[i:], fixes[i-1].Time)
			}
		}
	case c.Nature != Transponder || c.Clock.DateApart:
		// In no order, the flight starts after the longest time without a point.
		sorted := slices.SortedFunc(slices.Values(fixes), compareFixes)
		start := 1
		for i := 2; i < len(sorted); i++ {
			if sorted[i].Time-sorted[i-1].Time > sorted[start].Time-sorted[start-1].Time {
				start = i
			}
		}
		flown, seam := slices.Concat(sorted[start:], sorted[:start]), len(sorted)-start
		if c.passesMidnight(flown, seam) && goesOn(flown, seam) {
			c.advance(flown[seam:], flown[seam-1].Time)
			copy(fixes, flown)
		}
	}
}

// longestLeg is the longest leg across midnight whose date is mended.
const longestLeg = 6 * unit.Hour

// passesMidnight reports whether fix i, a day later, continues the one before it.
func (c cleaner) passesMidnight(fixes []Fix, i int) bool {
	last, next := &fixes[i-1], fixes[i]
	next.Time = next.Time.Add(unit.Day)
	switch ahead := next.Time.Sub(last.Time); {
	case ahead <= 0 || ahead > longestLeg || last.File != next.File:
		return false
	case ahead <= shortestGap && (!known(last.Pos[0]+next.Pos[0]) || c.Clock.DateApart):
		return true // whatever is wrong with one position
	case ahead <= longSilence:
		return reports.reaches(last, &next)
	default:
		return (c.Clock.DateApart || ahead <= unit.Hour) && airliner.reaches(last, &next) && speed(last, &next) >= slowestFlight && goesOn(fixes, i)
	}
}

// advance adds a day to the fixes for as long as they then follow one another.
func (c cleaner) advance(fixes []Fix, last unit.Time) {
	for i := range fixes {
		mended := fixes[i].Time.Add(unit.Day)
		if abs(mended.Sub(last)) > longestLeg {
			return
		}
		fixes[i].Time, last = mended, mended
		c.note(midnight, &fixes[i])
	}
}

// MendMidnight advances the date of an SO6 flight's fixes, in flying order,
// whose clock has passed midnight while their date has not. It asks that the
// mended leg can be flown, and in a recording that it does not turn back:
// otherwise the early times are an earlier flight's, and rightly dated.
func MendMidnight(id string, nature Nature, fixes []Fix, log *Log) {
	passed := false // once it has, a wild point must not undo the date
	for i := 1; i < len(fixes); i++ {
		last, mended := &fixes[i-1], fixes[i]
		mended.Time = mended.Time.Add(unit.Day)
		ahead := mended.Time.Sub(last.Time)
		if ahead < 0 || ahead > longestLeg {
			passed = false
			continue
		}
		if passed = passed || airliner.reaches(last, &mended) && (nature != Recorded || goesOn(fixes, i)); passed {
			fixes[i] = mended
			log.NoteFix(midnight, id, &fixes[i])
		}
	}
}

// NoteAdvanced counts a fix that a reader has made later by a day, or by the
// hour that the end of summer time repeats.
func (l *Log) NoteAdvanced(id string, f *Fix, by unit.Seconds) {
	if by == unit.Day {
		l.NoteFix(midnight, id, f)
	} else {
		l.NoteFix(secondHour, id, f)
	}
}

// goesOn reports whether the leg that ends at fix i turns by no more than a
// right angle from the legs on either side.
func goesOn(fixes []Fix, i int) bool {
	leg := func(end int) sphere.Vec {
		if end < 1 || end >= len(fixes) {
			return sphere.Vec{}
		}
		return way(&fixes[end-1], &fixes[end])
	}
	return leg(i).Dot(leg(i-1)) >= 0 && leg(i).Dot(leg(i+1)) >= 0
}

// noteClockChange looks for a leg that is an hour too short or too long for its
// length, in the small hours of a Sunday of spring or autumn.
func (c cleaner) noteClockChange(fixes []Fix) {
	for i := 1; i < len(fixes); i++ {
		a, b := &fixes[i-1], fixes[i]
		step := b.Time.Sub(a.Time)
		if step > 0 && step < unit.Hour {
			continue
		}
		if b.Time = b.Time.Add(unit.Hour); step > 0 {
			b.Time = b.Time.Add(-2 * unit.Hour)
		}
		if leg := b.Time.Sub(a.Time); leg <= 0 || leg > unit.Hour/2 || !airliner.reaches(a, &b) || speed(a, &b) < slowestFlight {
			continue
		}
		when := a.Time.UTC()
		if when.Weekday() == time.Sunday && when.Hour() < 4 && slices.Contains([]time.Month{3, 4, 9, 10, 11}, when.Month()) {
			c.note(clockChange, &fixes[i])
			return
		}
	}
}
