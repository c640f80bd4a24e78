package window

import (
	"context"
	"fmt"
	"slices"

	"atmsim/internal/parallel"
	"atmsim/traffic"
	"atmsim/traffic/unit"
	"atmsim/window/internal/index"
	"atmsim/window/internal/separation"
	"atmsim/window/internal/track"
)

// Pair is two flights, with A < B.
type Pair struct{ A, B int }

// PairOf orders two flights.
func PairOf(a, b int) Pair { return Pair(separation.PairOf(a, b)) }

// Other returns the pair's flight that is not f.
func (p Pair) Other(f int) int { return separation.Pair(p).Other(f) }

// Conflict is one unbroken loss of separation.
type Conflict struct {
	Pair
	unit.Interval
	// Distance is the least distance, reached at Closest.
	Closest  unit.Time
	Distance unit.NM
	// Loss is the whole loss of separation, which may go on outside the region.
	Loss unit.Interval
}

func appendExported(dst []Conflict, found []separation.Conflict) []Conflict {
	dst = slices.Grow(dst, len(found))
	for _, c := range found {
		dst = append(dst, exported(c))
	}
	return dst
}

func exported(c separation.Conflict) Conflict {
	return Conflict{Pair(c.Pair), c.Interval, c.Closest, c.Distance, c.Loss}
}

// Find returns every conflict among some flights, in continuous time, ordered by
// start. It refuses impossible rules and flights.
func Find(ctx context.Context, flights []traffic.Flight, rules Rules, workers int) ([]Conflict, error) {
	tracks, err := tracksOf(flights, workers)
	if err != nil {
		return nil, err
	}
	return find(ctx, tracks, rules, workers)
}

func find(ctx context.Context, tracks []track.Track, rules Rules, workers int) ([]Conflict, error) {
	if err := rules.Validate(); err != nil {
		return nil, err
	}
	found, err := index.NewProbe(tracks, rules.minima(), separation.Margin{}, false).Find(ctx, workers)
	return appendExported(nil, found.Conflicts), err
}

func tracksOf(flights []traffic.Flight, workers int) ([]track.Track, error) {
	tracks, errs := make([]track.Track, len(flights)), make([]error, len(flights))
	parallel.Each(workers, len(flights), func(_, f int) {
		if errs[f] = flights[f].Validate(); errs[f] == nil {
			tracks[f] = track.New(flights[f].Points)
		}
	})
	for _, err := range errs {
		if err != nil {
			return nil, fmt.Errorf("window: %w", err)
		}
	}
	return tracks, nil
}
