package scenarios

import (
	"context"

	"atmsim/internal/sphere"
	"atmsim/traffic"
	"atmsim/traffic/unit"
)

const (
	// mostDetours bounds the detours of one flight.
	mostDetours = 40
	// A detour should leave and rejoin its route at no more than gentleTurn. It
	// never turns by more than sharpestTurn, except where the route did.
	gentleTurn   unit.Degrees = 35
	sharpestTurn unit.Degrees = 44
	// longestDetour bounds a detour, as a multiple of the stretch that it replaces.
	longestDetour = 3
	// A detour round the inside of a bend is shorter than its stretch, which steepens
	// any climb on it. It may be shorter by up to this share.
	mostCut = 0.05
)

// leads are how long before the obstacle a detour may start, and how long after
// it end. The shortest that gives gentle turns is taken, so that as much of the
// route as possible is kept. The first is only for routes that bend beside the obstacle.
var leads = [...]unit.Seconds{75, 150, 300, 450, 600, 900, 1200, 1800, 2700}

// avoid takes the flight round the obstacle, one breach after another. It is
// false if some breach has no flyable detour.
func (o obstacle) avoid(ctx context.Context, f traffic.Flight, hours Hours) (traffic.Flight, bool) {
	if o.holds(f.Points[0], hours) || o.keepsHolding(f.Points[len(f.Points)-1], hours) {
		return f, false
	}
	var added unit.NM
	for rejoin, detours := 0, 0; ctx.Err() == nil; detours++ {
		breach, found := firstBreach(f, rejoin, o.zone, hours)
		if !found && rejoin > 0 { // rounding has moved the points at which detours start
			breach, found = firstBreach(f, 0, o.zone, hours)
		}
		if !found {
			return f, true
		}
		w := o.detour(f, breach, hours, max(added, 0))
		if w == nil || detours == mostDetours {
			break
		}
		f, rejoin, added = w.flight, w.rejoin, added+w.added
	}
	return f, false
}

func (o obstacle) holds(p traffic.Point, hours Hours) bool {
	return hours.contain(p.Time) && o.contains(p)
}

// keepsHolding reports whether a point is inside, and would still be after the delay of a detour.
func (o obstacle) keepsHolding(p traffic.Point, hours Hours) bool {
	return o.holds(p, hours) && hours.contain(p.Time.Add(unit.Hour))
}

// wayRound is a path round the obstacle, in place of a stretch.
type wayRound struct {
	// leave and join are the turns off the route and back onto it. Each is zero
	// where the route itself turned as much.
	leave, join unit.Degrees
	// flight has no points if the way turns too sharply to be flown.
	flight traffic.Flight
	// rejoin is the index of the point at which the flight is back on its route.
	rejoin int
	added  unit.NM
}

func (w *wayRound) turn() unit.Degrees { return max(w.leave, w.join) }

// detour returns a flyable way round one breach, or nil. It tries the shorter side
// first. earlier is the distance that the flight's earlier detours added: this one
// may win that back, by passing both obstacles at once.
func (o obstacle) detour(f traffic.Flight, breach unit.Interval, hours Hours, earlier unit.NM) *wayRound {
	inside, ok := newStretch(f, unit.Interval{Start: breach.Start.Add(-leads[0]), End: breach.End.Add(leads[0])})
	room := roomAround(f, breach)
	if !ok || room.Start > breach.Start || room.End < breach.End {
		return nil
	}
	search := detourSearch{o, f, hours, breach, room, earlier + inside.path.length() - sphere.Distance(inside.ends())}
	if w := search.on(1, left, right); w != nil {
		return w
	}
	onLeft, onRight := search.on(0, left), search.on(0, right)
	if onLeft == nil || onRight != nil && onRight.added < onLeft.added {
		return onRight
	}
	return onLeft
}

// detourSearch looks for where to leave the route before a breach, and where to rejoin it.
type detourSearch struct {
	obstacle
	flight traffic.Flight
	hours  Hours
	// room is the part of the flight that a detour may replace.
	breach, room unit.Interval
	// bend is what a straight line would save over the part of the route that has
	// to go. A detour that saved more would be cutting the rest of the route.
	bend unit.NM
}

// on starts with leads[first] at both ends, and lengthens the lead at whichever end
// turns too sharply, until both are gentle. Failing that, it returns the gentlest
// flyable way, or nil.
func (d detourSearch) on(first int, sides ...side) (best *wayRound) {
	for before, after := first, first; ; {
		period := unit.Interval{Start: max(d.room.Start, d.breach.Start.Add(-leads[before])), End: min(d.room.End, d.breach.End.Add(leads[after]))}
		w := d.within(period, sides)
		if w != nil && w.flight.Points != nil && (best == nil || w.turn() < best.turn() && w.added >= 0) {
			if best = w; w.turn() <= gentleTurn || w.added < 0 {
				return best
			}
		}
		both := w == nil || w.turn() <= gentleTurn
		sooner := before+1 < len(leads) && period.Start > d.room.Start && (both || w.leave > gentleTurn)
		later := after+1 < len(leads) && period.End < d.room.End && (both || w.join > gentleTurn)
		if !sooner && !later {
			return best
		}
		if sooner {
			before++
		}
		if later {
			after++
		}
	}
}

// within returns the way round that replaces a period of the flight. It is nil if
// there is none, or if it would be a shortcut and no detour.
func (d detourSearch) within(period unit.Interval, sides []side) *wayRound {
	s, ok := newStretch(d.flight, period)
	if !ok || s.turnsBack() || d.holds(s.flight.Points[s.from], d.hours) || d.keepsHolding(s.flight.Points[s.to], d.hours) {
		return nil
	}
	w := d.pass(s, d.hours, sides)
	cut := min(d.bend, mostCut*s.path.length())
	if s.lowest() < terminalCeiling { // the bends there are procedures
		cut = 0
	}
	if w == nil || w.added < -cut-leastGain {
		return nil
	}
	return w
}
