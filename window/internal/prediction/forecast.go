package prediction

import (
	"atmsim/traffic/unit"
	"atmsim/window/internal/track"
)

// predict makes a flight's prediction, with its nodes appended to arena.
func (w *Window) predict(arena track.Track, f int) track.Track {
	fl := &w.flights[f]
	u := w.uncertainty(fl.tracked, w.lives[f].Start)
	fl.predicted = fl.cleared.Retimed(w.now, fl.predictedTime, func(t track.Track) track.Track {
		first := len(arena)
		arena = fl.appendForecast(arena, t, w.shownFrom(), w.end.Add(lookPast))
		w.SetBands(arena[first:], u)
		return arena[first:len(arena):len(arena)]
	})
	fl.predicted.Uncertainty = u
	return arena
}

// appendForecast appends a period of a cleared route as the aircraft will fly it, on the real
// clock, if it goes on as the estimate has it.
func (tr *tracked) appendForecast(dst, cleared track.Track, from, to unit.Time) track.Track {
	first := len(dst)
	dst = append(dst, cleared.During(min(tr.routeTime(from), tr.On), tr.routeTime(to))...)
	t := dst[first:]
	for i := range t {
		n := &t[i]
		if n.Time < tr.backOn && tr.On < tr.backOn { // it is back on its line when the manoeuvre ends
			n.Pos = n.Pos.Step(tr.Aside, min(float64((tr.backOn-n.Time)/(tr.backOn-tr.On)), 1))
		}
		n.Time = tr.predictedTime(n.Time)
	}
	if tr.Above == 0 && tr.steeper == 0 {
		return dst
	}
	// The nodes behind the aircraft move up or down with it, and those ahead follow from where it is.
	const tooShort = 0.5 // seconds: no leg under this is made
	var room [32]track.Node
	now := min(max(tr.At, t.Start()), t.End())
	leg := t.Leg(now + tooShort)
	ahead := append(track.Track(room[:0]), t[leg:]...)
	if t[leg].Time+tooShort < now && now+tooShort < t.End() {
		ahead[0] = t.On(leg, now)
		leg++
	}
	for i := range leg {
		t[i] = t[i].AtAlt(t[i].Alt + tr.Above)
	}
	return ahead.AppendDeviating(dst[:first+leg], tr.Above, func(leg int) unit.Feet {
		return unit.Feet(tr.steeper) * (ahead[leg+1].Alt - ahead[leg].Alt)
	})
}
