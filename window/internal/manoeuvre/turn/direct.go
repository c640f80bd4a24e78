package turn

import (
	"atmsim/internal/sphere"
	"atmsim/traffic/unit"
	"atmsim/traffic/wind"
	"atmsim/window/internal/intent"
	"atmsim/window/internal/manoeuvre"
	"atmsim/window/internal/track"
)

// leastSaving is what flying direct must save to be worth the pilot's trouble. It is a judgement.
const leastSaving unit.NM = 0.1

// Resume flies straight to where the bend would have ended.
func (k *kind) Resume(m *manoeuvre.Mover) *manoeuvre.Ready {
	span := unit.Interval{Start: m.Room.Start, End: m.Until}
	path, ok := direct{}.Fly(m.Route.Track, span, k.Window.Config().Air)
	if !ok || path.Cost.Distance > -leastSaving || !path.TurnsWithinLimit(m.Route.Plan) {
		return nil
	}
	return &manoeuvre.Ready{Told: direct{}, Move: manoeuvre.Move{Span: span, Path: path}}
}

// direct is the instruction to fly straight over a span.
type direct struct{}

// Fly refuses a span in which the plan has a point, as that would cut its corner too.
func (direct) Fly(route track.Track, span unit.Interval, air wind.Field) (intent.Path, bool) {
	from, to := route.ClearOfNodes(span.Start, track.Later), route.ClearOfNodes(span.End, track.Earlier)
	if to.Sub(from) < manoeuvre.LeastArm || from < route.Start() || to > route.End() {
		return intent.Path{}, false
	}
	before, first, last := route.Cut(nil, from, to)
	t, length := append(track.Track(nil), before...), 0.0
	for leg := first; leg < last; leg++ {
		if leg > first && t[leg].Point != track.None || !t.Flying(leg) {
			return intent.Path{}, false
		}
		length += t.Chord(leg).Norm()
	}
	along := 0.0
	for k := first + 1; k < last; k++ {
		along += before.Chord(k - 1).Norm()
		t[k].Pos = sphere.Along(t[first].Pos, t[last].Pos, along/length)
	}
	path := intent.Path{Track: t, First: first, Last: last, Words: intent.Words{Kind: Name}}
	path.Cost.Delay = t.Retime(first, last, func(leg int) unit.Seconds {
		wind, _ := before.Air(leg, air)
		path.Cost.Distance += unit.NM(t.Chord(leg).Norm() - before.Chord(leg).Norm())
		return track.TimeToFly(t.Chord(leg), before.Velocity(leg).Sub(wind).Norm(), wind)
	})
	return path, true
}
