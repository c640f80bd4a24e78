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

func (w *Window) startWatch() {
	w.bySlice = index.NewSlices(len(w.flights), w.config.Legal.Region, w.widest().Beyond(unit.Time(w.config.Length)))
	w.coming, w.changed = map[index.Slice][]index.Envelope{}, map[int]bool{}
	w.workers = make([]worker, min(max(w.config.Workers, 1), maxWorkers))
	for i := range w.workers {
		w.workers[i].window = w
	}
}

// extend indexes a slice that has come into view. Only changed routes need a search.
func (w *Window) extend(slice index.Slice) {
	planned := w.probe.Slice(slice)
	w.bySlice.Open(slice)
	for i := range planned.Envelopes {
		if e := &planned.Envelopes[i]; w.bySlice.Current(e) {
			w.bySlice.Add(e)
		}
	}
	w.watched = append(w.watched, planned.Pairs...)
	coming := w.coming[slice]
	for i := range coming {
		if w.bySlice.Current(&coming[i]) {
			w.add(&coming[i])
		}
	}
	delete(w.coming, slice)
}

func (w *Window) add(e *index.Envelope) {
	w.bySlice.Add(e)
	w.unwatched = append(w.unwatched, *e)
}

// catchUp watches the pairs of the envelopes that were added since it last did.
func (w *Window) catchUp() {
	w.share(len(w.unwatched), func(wk *worker, i int) {
		if e := &w.unwatched[i]; e.Slice >= index.SliceOf(w.now) && w.bySlice.Current(e) {
			wk.watch(e)
		}
	})
	w.unwatched = w.unwatched[:0]
	w.gatherWatched()
}

// reindex starts afresh, as every prediction is new when flights err. The order
// in which envelopes are added changes no result, as searches sort what they find.
func (w *Window) reindex(first, last index.Slice) {
	w.bySlice.Forget(math.MaxInt64)
	w.watched, w.unwatched = w.watched[:0], w.unwatched[:0]
	for slice := first; slice <= last; slice++ {
		w.bySlice.Open(slice)
	}
	for i := range w.workers {
		wk := &w.workers[i]
		wk.arena, wk.fresh = wk.arena[:0], wk.fresh[:0]
	}
	w.share(len(w.live), func(wk *worker, i int) {
		if f := int(w.live[i]); w.passesOver(f) {
			wk.arena = w.predict(wk.arena, f)
		} else if w.observe(f, &wk.reports) {
			envelopes := wk.renew(f)
			wk.fresh, w.flights[f].remote = append(wk.fresh, envelopes...), len(envelopes) == 0
		}
	})
	parallel.Each(len(w.workers), int(last-first+1), func(worker, slice int) {
		wk := &w.workers[worker]
		for i := range w.workers {
			for k, fresh := 0, w.workers[i].fresh; k < len(fresh); k++ {
				if fresh[k].Slice == first+index.Slice(slice) {
					wk.watch(&fresh[k])
					w.bySlice.Add(&fresh[k])
				}
			}
		}
	})
	w.gatherWatched()
}

// renew predicts a flight anew, and returns the envelopes that take the place of its earlier ones.
func (wk *worker) renew(f int) []index.Envelope {
	w, until := wk.window, unit.Time(math.Inf(1))
	if w.erring {
		wk.arena, until = w.predict(wk.arena, f), w.end
	}
	wk.envelopes = index.AppendEnvelopes(wk.envelopes[:0], w.widest(), w.Predicted(f).Track, w.now, until)
	return w.bySlice.Renew(f, wk.envelopes)
}

// enter indexes a flight's route from now on, in place of any earlier one.
func (w *Window) enter(f int) {
	wk := &w.workers[0]
	w.changed[f] = true
	envelopes := wk.renew(f)
	for i := range envelopes {
		if e := &envelopes[i]; e.Slice < w.bySlice.Next(0) {
			w.add(e)
		} else {
			w.coming[e.Slice] = append(w.coming[e.Slice], *e)
		}
	}
}

// watch notes each pair with a loss of separation that an envelope makes in its slice.
func (wk *worker) watch(e *index.Envelope) {
	w := wk.window
	from, to := max(e.Slice.Start(), w.now), e.Slice.End()
	if w.erring {
		to = min(to, w.end)
	}
	for _, other := range wk.search.Met(w.bySlice, e) {
		a, b := e, other
		if b.Flight < a.Flight {
			a, b = b, a
		}
		if a.Flight != b.Flight && between(w.widest(), &wk.minima, w.Predicted(int(a.Flight)), w.Predicted(int(b.Flight))).Lost(a.Legs, b.Legs, from, to) {
			wk.watched = append(wk.watched, separation.Pair{A: int(a.Flight), B: int(b.Flight)})
		}
	}
}

// Conflicts returns the conflicts predicted in the window, ordered by start.
func (w *Window) Conflicts() []separation.Conflict {
	w.catchUp()
	slices.SortFunc(w.watched, separation.Pair.Compare)
	w.watched, w.probed = slices.Compact(w.watched), false
	for i := range w.workers {
		w.workers[i].found = w.workers[i].found[:0]
	}
	w.share(len(w.watched), func(wk *worker, i int) {
		if wk.look(w.watched[i]) {
			wk.watched = append(wk.watched, w.watched[i])
		}
	})
	var found []separation.Conflict
	for i := range w.workers {
		found = append(found, w.workers[i].found...)
	}
	w.watched = w.watched[:0]
	w.gatherWatched()
	w.detected, w.probed = append(w.detected[:0], found...), true
	slices.SortStableFunc(w.detected, func(c, d separation.Conflict) int { return c.Compare(d.Pair) })
	clear(w.changed)
	w.bySlice.Mark()
	separation.Sort(found)
	return found
}

// appendDetected appends what Conflicts found of two flights, if that still stands.
func (w *Window) appendDetected(dst []separation.Conflict, p separation.Pair) (_ []separation.Conflict, stands bool) {
	if !w.probed || len(w.changed) > 0 && (w.changed[p.A] || w.changed[p.B]) || !w.Shows(p.A) || !w.Shows(p.B) {
		return dst, false
	}
	i, _ := slices.BinarySearchFunc(w.detected, p, func(c separation.Conflict, p separation.Pair) int { return c.Compare(p) })
	for ; i < len(w.detected) && w.detected[i].Pair == p; i++ {
		dst = append(dst, w.detected[i])
	}
	return dst, true
}

// look adds a pair's conflicts to those found, and reports whether it is still to be watched.
func (wk *worker) look(p separation.Pair) bool {
	w := wk.window
	a, b := w.Predicted(p.A), w.Predicted(p.B)
	if w.Shows(p.A) && w.Shows(p.B) {
		if wk.found = wk.AppendBetween(wk.found, p.A, a, p.B, b); len(wk.losses) > 0 {
			return true
		}
	}
	return !w.erring && w.widest().Lost(a.Track, b.Track, w.now, w.bySlice.Next(0).Start())
}

// share spreads n small pieces of work over the workers.
func (w *Window) share(n int, do func(wk *worker, i int)) {
	const batch = 32 // pieces that are worth waking a goroutine for
	parallel.Each(len(w.workers), (n+batch-1)/batch, func(worker, b int) {
		for i := b * batch; i < min((b+1)*batch, n); i++ {
			do(&w.workers[worker], i)
		}
	})
}

// gatherWatched moves the pairs that the workers have noted to those watched.
func (w *Window) gatherWatched() {
	for i := range w.workers {
		wk := &w.workers[i]
		w.watched, wk.watched = append(w.watched, wk.watched...), wk.watched[:0]
	}
}
