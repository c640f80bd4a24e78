package prediction

import (
	"slices"

	"atmsim/traffic/unit"
	"atmsim/window/internal/index"
	"atmsim/window/internal/intent"
	"atmsim/window/internal/separation"
	"atmsim/window/internal/track"
)

// Scanner asks a Window about routes, trial ones included. It holds buffers, for one goroutine.
type Scanner struct {
	// Tier is what counts as a conflict.
	Tier Tier
	// Wary also counts pairs that would lose only some margin, and only through an error.
	Wary bool
	// Everywhere also counts what is lost outside the region.
	Everywhere bool

	window    *Window
	envelopes []index.Envelope
	search    index.Search
	losses    []separation.Conflict
	parts     []separation.Conflict
	clip      separation.Clipper
	minima    separation.Minima
}

// NewScanner returns a Scanner of the window.
func (w *Window) NewScanner() *Scanner { return &Scanner{window: w} }

// Envelopes bounds a track in the window. The result is valid until the scanner's next search.
func (sc *Scanner) Envelopes(t track.Track) []index.Envelope {
	w := sc.window
	sc.envelopes = index.AppendEnvelopes(sc.envelopes[:0], w.widest(), t, w.now, w.end)
	return sc.envelopes
}

// AppendNear appends, once each and in order, every flight that could conflict
// with a track that has these envelopes, and a few more. Its own flight may be among them.
func (sc *Scanner) AppendNear(dst []int, envelopes []index.Envelope) []int {
	return sc.appendMet(dst, envelopes, (*index.Search).Met)
}

// AppendNearStitched is AppendNear, but may leave out the flights that have not been
// stitched since the window's Conflicts.
func (sc *Scanner) AppendNearStitched(dst []int, envelopes []index.Envelope) []int {
	return sc.appendMet(dst, envelopes, (*index.Search).MetLately)
}

func (sc *Scanner) appendMet(dst []int, envelopes []index.Envelope, met func(*index.Search, *index.Slices, *index.Envelope) []*index.Envelope) []int {
	first := len(dst)
	for i := range envelopes {
		for _, other := range met(&sc.search, sc.window.bySlice, &envelopes[i]) {
			if sc.window.Shows(int(other.Flight)) {
				dst = append(dst, int(other.Flight))
			}
		}
	}
	return index.SortedOnce(dst, first)
}

// AppendPartners is AppendNear for a flight's present route, but leaves the flight out, and needs little search.
func (sc *Scanner) AppendPartners(dst []int, f int) []int {
	first := len(dst)
	if w := sc.window; len(w.unwatched) > 0 {
		if envelopes := sc.Envelopes(w.Predicted(f).Track); w.changed[f] {
			dst = sc.AppendNear(dst, envelopes)
		} else {
			dst = sc.AppendNearStitched(dst, envelopes)
		}
		dst = dst[:first+len(slices.DeleteFunc(dst[first:], func(other int) bool { return other == f }))]
	}
	for _, p := range sc.window.watched {
		if (p.A == f || p.B == f) && sc.window.Shows(p.Other(f)) {
			dst = append(dst, p.Other(f))
		}
	}
	return index.SortedOnce(dst, first)
}

// AppendBetween appends, in order, the conflicts in the window of two flights on
// the given routes.
func (sc *Scanner) AppendBetween(dst []separation.Conflict, f int, a *intent.Route, other int, b *intent.Route) []separation.Conflict {
	w := sc.window
	if sc.Tier == 0 && !sc.Wary && !sc.Everywhere && a == w.Predicted(f) && b == w.Predicted(other) {
		if known, stands := w.appendDetected(dst, separation.PairOf(f, other)); stands {
			return known
		}
	}
	m := &w.tiers[sc.Tier].asMoved
	if a.Instructions == 0 && b.Instructions == 0 {
		m = &w.tiers[sc.Tier].asPlanned
	}
	if other < f {
		a, b = b, a // either order gives the same bits
	}
	m = between(m, &sc.minima, a, b)
	sc.losses = m.AppendLosses(sc.losses[:0], separation.PairOf(f, other), a.Track, b.Track, w.now, w.end)
	first := len(dst)
	for _, loss := range sc.losses {
		dst = sc.appendCounted(dst, m, loss, a, b)
	}
	for i := first; i < len(dst) && w.config.MarksMerging; i++ {
		dst[i].Merging = dst[i].End < w.end && max(a.Track.End(), b.Track.End()) < dst[i].End.Add(mergingWithin)
	}
	if len(w.tiers) == 1 {
		return dst
	}
	graded := dst[:first]
	for _, c := range dst[first:] {
		c.MarginOnly = sc.Tier < w.LegalTier() && !sc.breaches(between(&w.tiers[w.LegalTier()].asMoved, &sc.minima, a, b), c, a, b)
		c.Unlikely = w.erring && !w.tiers[sc.Tier].nominal.Lost(a.Track, b.Track, c.Start, c.End)
		if sc.Wary || !c.MarginOnly || !c.Unlikely {
			graded = append(graded, c)
		}
	}
	return graded
}

// A conflict is a merging one if both flights end within mergingWithin of it. That is the time
// to get back to a route from 5 NM aside, or from another level. More only has more solved early.
const mergingWithin = 2 * unit.Minute

func (sc *Scanner) appendCounted(dst []separation.Conflict, m *separation.Minima, loss separation.Conflict, a, b *intent.Route) []separation.Conflict {
	if sc.Everywhere {
		return append(dst, loss)
	}
	return sc.clip.AppendInside(dst, m, loss, a.Track, b.Track)
}

// breaches reports whether some of a conflict is one by narrower minima too.
func (sc *Scanner) breaches(m *separation.Minima, c separation.Conflict, a, b *intent.Route) bool {
	var room [4]separation.Conflict
	for _, loss := range m.AppendLosses(room[:0], c.Pair, a.Track, b.Track, c.Start, c.End) {
		if sc.parts = sc.appendCounted(sc.parts[:0], m, loss, a, b); len(sc.parts) > 0 {
			return true
		}
	}
	return false
}
