package index

import (
	"slices"

	"atmsim/window/internal/separation"
)

// search probes one hour. known, if not nil, is the same hour before the
// changed flights changed, and stands for all the others.
func (s *Probe) search(first Slice, flights []int32, known *hour, changed []bool) *hour {
	w, found := s.sweeps.Get().(*sweep), new(hour)
	defer s.sweeps.Put(w)
	var room [slicesPerHour]Envelope
	for _, f := range flights {
		envelopes := AppendEnvelopes(room[:0], &s.wide, s.tracks[f], first.Start(), (first + slicesPerHour).Start())
		for i := range envelopes {
			if e := &envelopes[i]; s.vicinity.includes(e.box) {
				e.Flight = f
				w.bySlice[e.Slice-first] = append(w.bySlice[e.Slice-first], *e)
			}
		}
	}
	for place, envelopes := range w.bySlice {
		kept := &found.bySlice[place]
		w.grid.clear()
		for i := range envelopes {
			s.test(w, &envelopes[i], &found.losses, kept)
			w.grid.add(&envelopes[i])
		}
		if known != nil && len(envelopes) > 0 {
			others := known.bySlice[place].Envelopes
			for i := range others {
				if !changed[others[i].Flight] {
					s.test(w, &others[i], &found.losses, kept)
				}
			}
		}
		if s.keep {
			kept.Envelopes = slices.Clone(envelopes)
		}
		w.bySlice[place] = envelopes[:0]
	}
	if known != nil {
		found.losses.Conflicts = appendUnchanged(found.losses.Conflicts, known.losses.Conflicts, changed)
		found.losses.Close = appendUnchanged(found.losses.Close, known.losses.Close, changed)
	}
	found.losses = Findings{separation.Join(found.losses.Conflicts), separation.Join(found.losses.Close)}
	return found
}

// test adds the losses between an envelope and those in the sweep's grid, cut at the slice's ends.
func (s *Probe) test(w *sweep, e *Envelope, losses *Findings, kept *Probed) {
	w.met = w.grid.appendMet(w.met[:0], e, 0)
	for _, k := range w.met {
		a, b := &w.grid.envelopes[k], e
		if b.Flight < a.Flight {
			a, b = b, a
		}
		pair := separation.Pair{A: int(a.Flight), B: int(b.Flight)}
		lost := func(m *separation.Minima, all *[]separation.Conflict) bool {
			before := len(*all)
			*all = m.AppendLosses(*all, pair, a.Legs, b.Legs, e.Slice.Start(), e.Slice.End())
			return len(*all) > before
		}
		near := s.hasMargin && lost(&s.margined, &losses.Close)
		if near || !s.hasMargin {
			near = lost(&s.legal, &losses.Conflicts) || near
		}
		if near && s.keep {
			kept.Pairs = append(kept.Pairs, pair)
		}
	}
}

func appendUnchanged(dst, losses []separation.Conflict, changed []bool) []separation.Conflict {
	for _, loss := range losses {
		if !changed[loss.A] && !changed[loss.B] {
			dst = append(dst, loss)
		}
	}
	return dst
}
