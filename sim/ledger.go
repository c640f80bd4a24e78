package sim

import (
	"slices"

	"atmsim/traffic/unit"
	"atmsim/window"
)

// ledger records the clusters, and the conflicts that each window left.
type ledger struct {
	clusters []Cluster
	failures map[window.Pair][]window.Failure
}

// fail notes a conflict that a window left. The first window's reason stands,
// as later ones only find that there is no room any more.
func (l *ledger) fail(f window.Failure) {
	known := l.failures[f.Pair]
	if last := len(known) - 1; last >= 0 && f.Start <= known[last].End {
		known[last].End = max(known[last].End, f.End)
		return
	}
	if l.failures == nil {
		l.failures = map[window.Pair][]window.Failure{}
	}
	l.failures[f.Pair] = append(known, f)
}

// cause tells why the windows left a conflict that was flown.
func (l *ledger) cause(c window.Conflict) Cause {
	const shift unit.Seconds = 300 // by which later manoeuvres may have moved the conflict
	for _, f := range l.failures[c.Pair] {
		switch {
		case f.Start.Add(-shift) > c.End || c.Start > f.End.Add(shift):
		case f.NoRoom:
			return NoRoom
		case f.OutOfBudget:
			return BudgetSpent
		default:
			return NoFeasibleCurve
		}
	}
	return Unforeseen
}

// missedDuring reports whether one of a conflict's flights should have been flying an instruction that its pilot missed.
func missedDuring(c window.Conflict, given []window.Instruction) bool {
	return slices.ContainsFunc(given, func(in window.Instruction) bool {
		return in.Missed && (in.Flight == c.A || in.Flight == c.B) && in.Start < c.Start && in.End > c.Start
	})
}

// cause tells why a conflict was flown.
func (d *simulation) cause(c window.Conflict, flown *window.Outcome) Cause {
	s := d.settings
	switch missed, late := d.window.Blame(c); {
	case missed || s.Controller != Voice && missedDuring(c, flown.Instructions):
		return MissedClearance
	case late:
		return LateCall
	case s.NoResolve && d.outside || d.window.LeftOutside(c):
		return OutsideController
	case s.NoResolve:
		return NotAttempted
	}
	// The first window after a take-off may come a whole step later, and its
	// manoeuvre needs a minute to begin to tell.
	if flown.Known != nil && c.Start < max(flown.Known[c.A], flown.Known[c.B]).Add(s.Step+s.Lead+s.Response+unit.Minute) {
		return TooLittleNotice
	}
	if c.Start <= max(flown.Flights[c.A].Period().Start, flown.Flights[c.B].Period().Start) {
		return OnAppearing
	}
	return d.ledger.cause(c)
}
