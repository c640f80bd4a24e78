package index

import (
	"context"
	"maps"
	"slices"
	"sync"

	"atmsim/internal/parallel"
	"atmsim/window/internal/separation"
	"atmsim/window/internal/track"
)

// Probe is a conflict probe: it finds all conflicts among whole tracks, an hour of slices at a time. Each hour is
// searched once, by the goroutine that needs it first. So the count of a plan's
// conflicts can run ahead of a window, and spare it the same work.
type Probe struct {
	tracks []track.Track
	// Losses are found at the legal minima, and with the margin if there is one.
	// Envelopes are wide enough for a changed route to be held against them.
	legal, margined, wide separation.Minima
	hasMargin             bool
	vicinity              *vicinity
	// keep holds on to each slice's envelopes and pairs, for a window or a recount to use.
	keep   bool
	hours  map[int64]func() *hour
	sweeps *sync.Pool
}

// Findings are a probe's conflicts, in order of start.
type Findings struct {
	Conflicts []separation.Conflict
	// Close are the stays inside the margin. Each conflict lies in one.
	Close []separation.Conflict
}

const slicesPerHour = 12

func hourOf(slice Slice) (n int64, place int) {
	place = int((slice%slicesPerHour + slicesPerHour) % slicesPerHour)
	return (int64(slice) - int64(place)) / slicesPerHour, place
}

type hour struct {
	losses  Findings
	bySlice [slicesPerHour]Probed
}

// Probed is a slice's envelopes, and its pairs that come inside the margin.
type Probed struct {
	Envelopes []Envelope
	Pairs     []separation.Pair
}

// sweep holds the buffers for the search of one hour.
type sweep struct {
	bySlice [slicesPerHour][]Envelope
	grid    grid
	met     []int32
}

// NewProbe prepares a search, and does none of it yet. With keep, it holds on to
// what Slice and Recount need.
func NewProbe(tracks []track.Track, legal separation.Minima, margin separation.Margin, keep bool) *Probe {
	s := &Probe{tracks: tracks, legal: legal, margined: legal.With(margin), hasMargin: margin != separation.Margin{}, keep: keep}
	s.wide = s.margined.Watching()
	s.vicinity = &vicinity{region: legal.Region, beyond: s.wide.Beyond(0)}
	s.sweeps = &sync.Pool{New: func() any { return new(sweep) }}
	s.schedule(nil, nil)
	return s
}

// schedule lists the flights of each hour. If earlier is not nil, only the
// changed flights are listed, and the others are taken from it.
func (s *Probe) schedule(earlier *Probe, changed []bool) {
	aloft := map[int64][]int32{}
	for f, t := range s.tracks {
		if earlier != nil && !changed[f] {
			continue
		}
		leeway := s.wide.Leeway(0)
		first, _ := hourOf(SliceOf(t.Start().Add(-leeway)))
		last, _ := hourOf(SliceOf(t.End().Add(leeway)))
		for n := first; n <= last; n++ {
			aloft[n] = append(aloft[n], int32(f))
		}
	}
	if earlier != nil {
		for n := range earlier.hours {
			aloft[n] = slices.Clip(aloft[n])
		}
	}
	s.hours = map[int64]func() *hour{}
	for n, flights := range aloft {
		s.hours[n] = sync.OnceValue(func() *hour {
			var known *hour
			if earlier != nil && earlier.hours[n] != nil {
				known = earlier.hours[n]()
			}
			return s.search(Slice(n*slicesPerHour), flights, known, changed)
		})
	}
}

// Recount prepares a probe of the same flights, of which some have other tracks
// now. It finds what a new probe would, but does not search again the pairs of
// which neither has changed. s must keep its slices.
func (s *Probe) Recount(tracks []track.Track, changed []bool) *Probe {
	again := *s
	again.tracks, again.keep = tracks, false
	again.schedule(s, changed)
	return &again
}

// Find completes the search. It fails only if ctx ends.
func (s *Probe) Find(ctx context.Context, workers int) (Findings, error) {
	order := slices.Sorted(maps.Keys(s.hours))
	conflicts, stays := make([][]separation.Conflict, len(order)), make([][]separation.Conflict, len(order))
	parallel.Each(workers, len(order), func(_, i int) {
		if ctx.Err() == nil {
			found := s.hours[order[i]]().losses
			conflicts[i], stays[i] = found.Conflicts, found.Close
		}
	})
	if err := ctx.Err(); err != nil {
		return Findings{}, err
	}
	return Findings{s.inRegion(&s.legal, conflicts), s.inRegion(&s.margined, stays)}, nil
}

func (s *Probe) inRegion(m *separation.Minima, pieces [][]separation.Conflict) (conflicts []separation.Conflict) {
	var clip separation.Clipper
	for _, loss := range separation.Join(slices.Concat(pieces...)) {
		conflicts = clip.AppendInside(conflicts, m, loss, s.tracks[loss.A], s.tracks[loss.B])
	}
	separation.Sort(conflicts)
	return conflicts
}

// Slice returns what was found in a slice.
func (s *Probe) Slice(slice Slice) Probed {
	if n, place := hourOf(slice); s.hours[n] != nil {
		return s.hours[n]().bySlice[place]
	}
	return Probed{}
}
