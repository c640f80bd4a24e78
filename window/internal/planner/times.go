package planner

import (
	"atmsim/traffic/unit"
	"atmsim/window/internal/prediction"
	"atmsim/window/internal/separation"
)

// Times divides a window by what may be decided in it.
type Times struct {
	now, end unit.Time
	// earliest is the first instant at which a manoeuvre may start.
	earliest unit.Time
	// A conflict that starts before horizon is due. A later one is left to the next
	// window, where it lies nearer the middle of a curve and so costs less.
	horizon unit.Time
	// An unlikely conflict is due only if it starts before lastChance, as the next
	// window would be too late for it.
	lastChance unit.Time
	// A conflict that ends before wholeBy is solved whole. A longer one is solved to a
	// little past the horizon, and piece by piece after that.
	wholeBy unit.Time
}

const (
	// halfCrossing is the time from the start of a conflict to its middle, for two
	// jets that cross at a right angle. It only centres the horizon.
	halfCrossing unit.Seconds = 30
	// timeToClear is what a manoeuvre needs before a conflict: a turn of 15° gains 6 NM
	// in it. More is safer, and acts on more conflicts that would not have happened.
	timeToClear = 3 * unit.Minute
)

// TimesOf divides the window's present period.
func TimesOf(s *prediction.Window) Times {
	period, c := s.Period(), s.Config()
	t := Times{now: period.Start, end: period.End, earliest: period.Start.Add(c.Notice())}
	// Conflicts fall due over one step, which is best centred on the longest curve.
	room := t.end.Sub(t.earliest)
	t.horizon = t.earliest.Add(min(max((room+c.Step)/2-halfCrossing, c.Step), room))
	t.lastChance = min(t.earliest.Add(c.Step+timeToClear), t.horizon)
	t.wholeBy = t.horizon.Add(t.end.Sub(t.horizon) / 2)
	return t
}

// Due reports whether a conflict must be solved in this window. A merging one needs
// all the time that it can get.
func (t Times) Due(c separation.Conflict) bool {
	return (c.Start < t.horizon || c.Merging) && (!c.Unlikely || c.Start < t.lastChance)
}

// room is the period in which a manoeuvre may be flown.
func (t Times) room() unit.Interval { return unit.Interval{Start: t.earliest, End: t.end} }
