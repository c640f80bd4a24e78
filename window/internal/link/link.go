// Package link joins the controller's picture to the real aircraft. Reports of position go one way,
// and orders the other. Give is the one place where an order can be delayed, missed or refused.
package link

import (
	"slices"

	"atmsim/traffic"
	"atmsim/traffic/unit"
	"atmsim/window/internal/intent"
	"atmsim/window/internal/prediction"
	"atmsim/window/internal/separation"
	"atmsim/window/internal/surveillance"
	"atmsim/window/internal/track"
	"atmsim/window/internal/truth"
)

// Link is one day's aircraft, its radar and its window.
type Link struct {
	Aircraft *truth.Fleet
	// Radar is nil if flights keep to their routes exactly.
	Radar  *surveillance.Radar
	Window *prediction.Window
}

// Open starts a day of flights, whose tracks are plans. observed has them followed by radar
// even if they have no errors.
func Open(flights []traffic.Flight, plans []track.Track, c prediction.Config, seed uint64, observed bool) *Link {
	l := &Link{Aircraft: truth.New(flights, plans, c.Air, c.Errors, seed)}
	if observed || c.Errors != (intent.Errors{}) {
		l.Radar = surveillance.New(l.Aircraft, flights, c.Errors.Radar, c.Step, seed)
	}
	l.Window = prediction.New(flights, plans, c, l.Radar)
	return l
}

// Give passes an order to its pilot now. The controller learns only whether the pilot is able to
// comply; if not, nothing changes. flown is for the record, and no decision may use it.
func (l *Link) Give(o intent.Order) (flown intent.Manoeuvre, able bool) {
	expected, able := l.Window.Prepare(o)
	if !able {
		return flown, false
	}
	if l.Radar == nil {
		l.Aircraft.Follow(o.Flight, &expected.Route)
	} else if flown, able = l.Aircraft.Fly(expected.Order, l.Window.Period().Start, l.Window.Config().Lead); !able {
		return flown, false
	}
	if o.Instruction != nil && (l.Radar == nil || flown.Missed) {
		missed := flown.Missed
		if flown = expected.Path.Manoeuvre(); missed {
			flown.Cost, flown.Missed = intent.Cost{}, true
		}
	}
	l.Window.Expect(&expected)
	return flown, true
}

// WouldConflict tells, with hindsight that no decision may use, whether two
// flights would really come inside the margin in the window if left on their present routes.
func (l *Link) WouldConflict(p separation.Pair) bool {
	c, period := l.Window.Config(), l.Window.Period()
	m, a, b := c.Legal.With(c.Margin), l.Aircraft.Track(p.A), l.Aircraft.Track(p.B)
	return slices.ContainsFunc(m.AppendLosses(nil, p, a, b, period.Start, period.End), func(loss separation.Conflict) bool {
		return len(new(separation.Clipper).AppendInside(nil, &m, loss, a, b)) > 0
	})
}

// Flown returns a flight as it is really flown, rounded as files store it. changed is false if that is its plan.
func (l *Link) Flown(f int, plan traffic.Flight) (flown traffic.Flight, changed bool) {
	if l.Radar == nil && !l.Aircraft.Moved(f) {
		return plan, false
	}
	t := l.Aircraft.Track(f)
	// A gap in the plan's coverage moves to the times at which its ends are really passed.
	passed := func(at unit.Time) unit.Time {
		var late unit.Seconds
		for i := range t {
			if n := &t[i]; n.Point == 0 || n.Point != track.None && plan.Points[n.Point].Time <= at {
				late = n.Time.Sub(plan.Points[n.Point].Time)
			}
		}
		return at.Add(late)
	}
	flown = plan
	flown.Points, flown.Gaps = t.Stored(plan.Points), nil
	for _, gap := range plan.Gaps {
		flown.Gaps = append(flown.Gaps, unit.Interval{Start: passed(gap.Start), End: passed(gap.End)})
	}
	return flown, true
}
