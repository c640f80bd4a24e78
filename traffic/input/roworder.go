package input

import (
	"slices"

	"atmsim/traffic/input/internal/clean"
	"atmsim/traffic/unit"
)

// rowOrder watches a table that is a log, with the rows of all aircraft mixed in time order. If the log's clock
// steps back, at midnight or at the end of summer time, it does so for every aircraft, also for those first seen
// afterwards.
type rowOrder struct {
	inTime bool // so far
	inTurn bool // whether a row has gone back to an earlier track
	latest unit.Time

	step     unit.Seconds // by which the clock went back: a day, or the hour of summer time
	stepLine uint32       // the first line after that
	stepTime unit.Time    // the latest time before it
}

// readClock gives the track the table's Clock, and notes the first row at which time steps back.
func (t *table) readClock(track *gathered, fix *clean.Fix) {
	const jitter = 2 * unit.Minute // of rows from several receivers
	seen, o := &t.times.Seen, &t.sequence
	if !seen.Clock {
		return
	}
	if track != t.last.track {
		o.inTurn = o.inTurn || track.Clock != nil
		track.Clock = &t.clock
	}
	back := o.latest.Sub(fix.Time)
	switch {
	case !o.inTime || !(back > jitter):
		if fix.Time > o.latest {
			o.latest = fix.Time
		}
		return
	case o.inTurn && back > unit.Day-unit.Hour && back < unit.Day:
		o.step = unit.Day
	case o.inTurn && back > seen.Fold.Duration()/2 && fix.Time >= seen.Fold.Start && o.latest < seen.Fold.End:
		o.step = seen.Fold.Duration()
	}
	o.inTime, o.stepLine, o.stepTime = false, fix.Line, o.latest
}

// mendLog fills in the table's Clock once all rows are read. If time stepped back and the aircraft flew on, it
// advances the times of the rows that follow.
func (t *table) mendLog() {
	seen, o := t.times.Seen, t.sequence
	if seen.Zoneless && t.heading(roleTime).says("local", "locale", "lt") {
		t.stats.local = true
	}
	t.clock.DateApart, t.clock.Zoneless = t.clock.DateApart || seen.DateApart, t.clock.Zoneless || seen.Zoneless
	if seen.DateApart && !t.has(roleDate) {
		// The rows took their date from --date, so all belong to that day, whatever their zone and even past
		// midnight.
		day, _ := t.opts.day()
		t.day = unit.Interval{Start: day.Start.Add(-14 * unit.Hour), End: day.End.Add(unit.Day)}
	}
	t.flush()
	mended := o.step > 0 && t.flewOn()
	if seen.Fold.Duration() > 0 && (!mended || o.step == unit.Day) {
		t.clock.Fold = seen.Fold
	}
	if !mended {
		return
	}
	for _, track := range t.order {
		for i := range track.Fixes {
			f := &track.Fixes[i]
			if f.File == t.file && f.Line >= o.stepLine && (o.step == unit.Day && f.Time < o.stepTime.Add(-unit.Hour) || o.step < unit.Day && f.Time < seen.Fold.End) {
				f.Time = f.Time.Add(o.step)
				t.log.NoteAdvanced(track.Flight.ID, f, o.step)
			}
		}
	}
}

// flewOn reports whether most aircraft that were flying when the clock stepped
// back go on from where they were. If not, two logs of one day were put together.
func (t *table) flewOn() bool {
	const near = 15 * unit.Minute
	votes := 0
	for _, track := range t.order {
		i := slices.IndexFunc(track.Fixes, func(f clean.Fix) bool { return f.File == t.file && f.Line >= t.sequence.stepLine })
		if i < 1 {
			continue
		}
		before, after := track.Fixes[i-1], track.Fixes[i]
		after.Time = after.Time.Add(t.sequence.step)
		if leg := after.Time.Sub(before.Time); leg > 0 && leg <= near && clean.MayFlyOn(&before, &after) {
			votes++
		} else if leg <= near {
			votes--
		}
	}
	return votes > 0 || votes == 0 && t.sequence.step < unit.Day
}
