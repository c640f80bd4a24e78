package scenarios

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"atmsim/traffic"
	"atmsim/traffic/unit"
)

// MaxGrowth is the largest factor that Grow takes.
const MaxGrowth = 100

// A copy starts leastShift to usualShift from its original, or up to mostShift
// if it finds no room nearer.
const (
	leastShift = 5 * unit.Minute
	usualShift = 30 * unit.Minute
	mostShift  = unit.Hour
)

// Grow multiplies the number of the flow's flights by factor, to the nearest
// flight: it removes some, or appends copies shifted in time. For one seed, the
// result holds every flight of the result for a smaller factor, unchanged.
//
// A copy starts a minute or more from any flight that starts at the same place.
// Above FL100, and lower where there is room, it neither appears on top of a
// passing flight nor passes over one that appears. crowded counts the copies for
// which this left no room within an hour, and which are spaced more tightly.
func Grow(flights []traffic.Flight, flow Flow, factor float64, seed uint64) (grown []traffic.Flight, crowded int, err error) {
	return GrowContext(context.Background(), flights, flow, factor, seed)
}

// GrownSize returns how many flights and points [Grow] would give, without making them.
func GrownSize(flights []traffic.Flight, flow Flow, factor float64, seed uint64) (count, points int, err error) {
	picked, want, err := pickToGrow(flights, flow, factor, seed)
	if err != nil {
		return 0, 0, err
	}
	for _, f := range flights {
		points += len(f.Points)
	}
	for k, i := range picked {
		times := (want + len(picked) - 1 - k) / len(picked)
		points += (times - 1) * len(flights[i].Points)
	}
	return len(flights) - len(picked) + want, points, nil
}

// pickToGrow returns the flow's flights in the order in which they are copied
// or kept, and how many they should become.
func pickToGrow(flights []traffic.Flight, flow Flow, factor float64, seed uint64) (picked []int, want int, err error) {
	if !(factor >= 0 && factor <= MaxGrowth) {
		return nil, 0, fmt.Errorf("factor %v: want 0 to %d", factor, MaxGrowth)
	}
	if err := checkFlights(flights); err != nil {
		return nil, 0, err
	}
	if picked, err = flow.pick(flights); err != nil {
		return nil, 0, err
	}
	shuffle(picked, flights, seed, forGrowthOrder)
	return picked, int(math.Round(factor * float64(len(picked)))), nil
}

// GrowContext is [Grow], but stops when ctx ends.
func GrowContext(ctx context.Context, flights []traffic.Flight, flow Flow, factor float64, seed uint64) (grown []traffic.Flight, crowded int, err error) {
	picked, want, err := pickToGrow(flights, flow, factor, seed)
	if err != nil {
		return nil, 0, err
	}
	if want > len(picked) {
		return withCopies(ctx, flights, picked, want-len(picked), seed)
	}
	removed := make([]bool, len(flights))
	for _, i := range picked[want:] {
		removed[i] = true
	}
	for i, f := range flights {
		if !removed[i] {
			grown = append(grown, f)
		}
	}
	if len(grown) == 0 {
		return nil, 0, errors.New("no flight is left")
	}
	return grown, 0, nil
}

// withCopies copies the picked flights in turn until it has made n copies. Each copy is
// spaced only from those before it, so a larger n keeps all the copies of a smaller one.
func withCopies(ctx context.Context, flights []traffic.Flight, picked []int, n int, seed uint64) (grown []traffic.Flight, crowded int, err error) {
	s, err := newSchedule(ctx, flights, mostShift)
	if err != nil {
		return nil, 0, err
	}
	ids := make(map[string]bool, len(flights)+n)
	for i, f := range flights {
		s.book(i, 0)
		ids[f.ID] = true
	}
	day := startsOf(flights)
	grown = slices.Grow(slices.Clone(flights), n)
	for k := range n {
		if err := ctx.Err(); err != nil {
			return nil, 0, err
		}
		i, round := picked[k%len(picked)], k/len(picked)+1
		f := flights[i]
		side := 2*draw(seed, f.ID, forCopy+purpose(round)) - 1
		shift, tight, ok := s.find(i, wishedShift{
			best:  unit.Seconds(math.Copysign(float64(leastShift), side) + side*float64(usualShift-leastShift)),
			least: leastShift, earliest: day.Start.Sub(f.Period().Start), latest: day.End.Sub(f.Period().Start),
		})
		if !ok {
			return nil, 0, fmt.Errorf("no room within an hour for copy %d of flight %q", round, f.ID)
		}
		if tight {
			crowded++
		}
		s.book(i, shift)
		f = shifted(f, shift)
		for f.ID += "~" + strconv.Itoa(round); ids[f.ID]; {
			f.ID += "~"
		}
		ids[f.ID] = true
		grown = append(grown, f)
	}
	return grown, crowded, nil
}

// startsOf returns the period in which copies may start. It is that of the
// flights' own starts, so that a day stays a day, unless that is too short to
// give room.
func startsOf(flights []traffic.Flight) unit.Interval {
	day := unit.Interval{Start: flights[0].Period().Start}
	for _, f := range flights {
		day = unit.Interval{Start: min(day.Start, f.Period().Start), End: max(day.End, f.Period().Start)}
	}
	if day.Duration() < 2*mostShift {
		return unit.Interval{Start: max(0, day.Start.Add(-mostShift)), End: day.End.Add(mostShift)}
	}
	return day
}

// shifted moves a flight in time, and rounds its times as a trajectory CSV stores them.
func shifted(f traffic.Flight, by unit.Seconds) traffic.Flight {
	f = f.Shifted(by)
	for i, p := range f.Points {
		f.Points[i].Time = p.Rounded().Time
	}
	return f
}
