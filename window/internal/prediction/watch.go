package prediction

import (
	"math"
	"slices"

	"atmsim/internal/parallel"
	"atmsim/traffic/unit"
	"atmsim/window/internal/index"
	"atmsim/window/internal/separation"
	"atmsim/window/internal/surveillance"
	"atmsim/window/internal/track"
)

// watch keeps the index, and the pairs to watch, up to date as the window moves
// and routes change.
type watch struct {
	bySlice *index.Slices
	// coming holds the envelopes of changed routes, for slices that are not open yet.
	coming map[index.Slice][]index.Envelope
	// watched are the pairs that may lose separation in the open slices.
	watched []separation.Pair
	// unwatched are the envelopes in those slices whose pairs are not among them yet.
	// They are searched side by side, when the next window's conflicts are asked for.
	unwatched []index.Envelope
	// detected caches the present window's conflicts, by pair, once probed is set. It does not
	// hold for the flights in changed, whose routes have changed since.
	detected []separation.Conflict
	probed   bool
	changed  map[int]bool
	workers  []worker
}

// worker holds the buffers and findings of one goroutine.
type worker struct {
	Scanner
	// arena holds the nodes of its predictions, and fresh their envelopes.
	arena   track.Track
	fresh   []index.Envelope
	reports []surveillance.Report
	watched []separation.Pair
	found   []separation.Conflict
}

// maxWorkers bounds the workers of one step, which is too short to gain from more.
const maxWorkers = 8

func (s *Window) startWatch() {
	s.bySlice = index.NewSlices(len(s.flights), s.config.Legal.Region, s.widest().Beyond(unit.Time(s.config.Length)))
	s.coming, s.changed = map[index.Slice][]index.Envelope{}, map[int]bool{}
	s.workers = make([]worker, min(max(s.config.Workers, 1), maxWorkers))
	for i := range s.workers {
		s.workers[i].window = s
	}
}

// extend indexes a slice that has come into view. Only changed routes need a search.
func (s *Window) extend(slice index.Slice) {
	planned := s.probe.Slice(slice)
	s.bySlice.Open(slice)
	for i := range planned.Envelopes {
		if e := &planned.Envelopes[i]; s.bySlice.Current(e) {
			s.bySlice.Add(e)
		}
	}
	s.watched = append(s.watched, planned.Pairs...)
	coming := s.coming[slice]
	for i := range coming {
		if s.bySlice.Current(&coming[i]) {
			s.add(&coming[i])
		}
	}
	delete(s.coming, slice)
}

func (s *Window) add(e *index.Envelope) {
	s.bySlice.Add(e)
	s.unwatched = append(s.unwatched, *e)
}

// catchUp watches the pairs of the envelopes that were added since it last did.
func (s *Window) catchUp() {
	s.share(len(s.unwatched), func(l *worker, i int) {
		if e := &s.unwatched[i]; e.Slice >= index.SliceOf(s.now) && s.bySlice.Current(e) {
			l.watch(e)
		}
	})
	s.unwatched = s.unwatched[:0]
	s.gatherWatched()
}

// reindex starts afresh, as every prediction is new when flights err. The order
// in which envelopes are added changes no result, as searches sort what they find.
func (s *Window) reindex(first, last index.Slice) {
	s.bySlice.Forget(math.MaxInt64)
	s.watched, s.unwatched = s.watched[:0], s.unwatched[:0]
	for slice := first; slice <= last; slice++ {
		s.bySlice.Open(slice)
	}
	for i := range s.workers {
		l := &s.workers[i]
		l.arena, l.fresh = l.arena[:0], l.fresh[:0]
	}
	s.share(len(s.live), func(l *worker, i int) {
		if f := int(s.live[i]); s.observe(f, &l.reports) {
			envelopes := l.renew(f)
			l.fresh, s.flights[f].remote = append(l.fresh, envelopes...), len(envelopes) == 0
		}
	})
	parallel.Each(len(s.workers), int(last-first+1), func(worker, slice int) {
		l := &s.workers[worker]
		for i := range s.workers {
			for k, fresh := 0, s.workers[i].fresh; k < len(fresh); k++ {
				if fresh[k].Slice == first+index.Slice(slice) {
					l.watch(&fresh[k])
					s.bySlice.Add(&fresh[k])
				}
			}
		}
	})
	s.gatherWatched()
}

// renew predicts a flight anew, and returns the envelopes that take the place of its earlier ones.
func (l *worker) renew(f int) []index.Envelope {
	s, until := l.window, unit.Time(math.Inf(1))
	if s.erring {
		l.arena, until = s.predict(l.arena, f), s.end
	}
	l.envelopes = index.AppendEnvelopes(l.envelopes[:0], s.widest(), s.Predicted(f).Track, s.now, until)
	return s.bySlice.Renew(f, l.envelopes)
}

// enter indexes a flight's route from now on, in place of any earlier one.
func (s *Window) enter(f int) {
	l := &s.workers[0]
	s.changed[f] = true
	envelopes := l.renew(f)
	for i := range envelopes {
		if e := &envelopes[i]; e.Slice < s.bySlice.Next(0) {
			s.add(e)
		} else {
			s.coming[e.Slice] = append(s.coming[e.Slice], *e)
		}
	}
}

// watch notes each pair with a loss of separation that an envelope makes in its slice.
func (l *worker) watch(e *index.Envelope) {
	s := l.window
	from, to := max(e.Slice.Start(), s.now), e.Slice.End()
	if s.erring {
		to = min(to, s.end)
	}
	for _, other := range l.search.Met(s.bySlice, e) {
		a, b := e, other
		if b.Flight < a.Flight {
			a, b = b, a
		}
		if a.Flight != b.Flight && between(s.widest(), &l.minima, s.Predicted(int(a.Flight)), s.Predicted(int(b.Flight))).Lost(a.Legs, b.Legs, from, to) {
			l.watched = append(l.watched, separation.Pair{A: int(a.Flight), B: int(b.Flight)})
		}
	}
}

// Conflicts returns the conflicts predicted in the window, ordered by start.
func (s *Window) Conflicts() []separation.Conflict {
	s.catchUp()
	slices.SortFunc(s.watched, separation.Pair.Compare)
	s.watched, s.probed = slices.Compact(s.watched), false
	for i := range s.workers {
		s.workers[i].found = s.workers[i].found[:0]
	}
	s.share(len(s.watched), func(l *worker, i int) {
		if l.look(s.watched[i]) {
			l.watched = append(l.watched, s.watched[i])
		}
	})
	var found []separation.Conflict
	for i := range s.workers {
		found = append(found, s.workers[i].found...)
	}
	s.watched = s.watched[:0]
	s.gatherWatched()
	s.detected, s.probed = append(s.detected[:0], found...), true
	slices.SortStableFunc(s.detected, func(c, d separation.Conflict) int { return c.Compare(d.Pair) })
	clear(s.changed)
	s.bySlice.Mark()
	separation.Sort(found)
	return found
}

// appendDetected appends what Conflicts found of two flights, if that still stands.
func (s *Window) appendDetected(dst []separation.Conflict, p separation.Pair) (_ []separation.Conflict, stands bool) {
	if !s.probed || len(s.changed) > 0 && (s.changed[p.A] || s.changed[p.B]) || !s.Shows(p.A) || !s.Shows(p.B) {
		return dst, false
	}
	i, _ := slices.BinarySearchFunc(s.detected, p, func(c separation.Conflict, p separation.Pair) int { return c.Compare(p) })
	for ; i < len(s.detected) && s.detected[i].Pair == p; i++ {
		dst = append(dst, s.detected[i])
	}
	return dst, true
}

// look adds a pair's conflicts to those found, and reports whether it is still to be watched.
func (l *worker) look(p separation.Pair) bool {
	s := l.window
	a, b := s.Predicted(p.A), s.Predicted(p.B)
	if s.Shows(p.A) && s.Shows(p.B) {
		if l.found = l.AppendBetween(l.found, p.A, a, p.B, b); len(l.losses) > 0 {
			return true
		}
	}
	return !s.erring && s.widest().Lost(a.Track, b.Track, s.now, s.bySlice.Next(0).Start())
}

// share spreads n small pieces of work over the workers.
func (s *Window) share(n int, do func(l *worker, i int)) {
	const batch = 32 // pieces that are worth waking a goroutine for
	parallel.Each(len(s.workers), (n+batch-1)/batch, func(worker, b int) {
		for i := b * batch; i < min((b+1)*batch, n); i++ {
			do(&s.workers[worker], i)
		}
	})
}

// gatherWatched moves the pairs that the workers have noted to those watched.
func (s *Window) gatherWatched() {
	for i := range s.workers {
		l := &s.workers[i]
		s.watched, l.watched = append(s.watched, l.watched...), l.watched[:0]
	}
}
