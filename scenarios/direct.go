package scenarios

import (
	"context"
	"slices"

	"github.com/paulmach/orb"

	"atmsim/internal/sphere"
	"atmsim/traffic"
	"atmsim/traffic/airspace"
	"atmsim/traffic/unit"
)

const (
	// leastGain is the shortest saving worth a new route.
	leastGain unit.NM = 0.01
	// A flight whose direct route is under leastDirectShare of its own is not
	// crossing: it holds, trains or surveys.
	leastDirectShare = 2.0 / 3
)

// Direct flies each stay in the region, above FL100, on the great circle from
// its entry to its exit. A nil region is everywhere. shortened counts the
// flights that changed, and kept those left with a stay that is no crossing,
// such as a hold or a round trip.
//
// It panics on an invalid flight, which [DirectContext] refuses.
func Direct(flights []traffic.Flight, region *airspace.Region) (direct []traffic.Flight, shortened, kept int) {
	direct, shortened, kept, err := DirectContext(context.Background(), flights, region)
	must("Direct", err)
	return direct, shortened, kept
}

// DirectContext is [Direct] with an error for an invalid flight. It stops when ctx ends.
func DirectContext(ctx context.Context, flights []traffic.Flight, region *airspace.Region) (direct []traffic.Flight, shortened, kept int, err error) {
	if err := checkFlights(flights); err != nil {
		return nil, 0, 0, err
	}
	world := orb.Bound{Min: orb.Point{-180, -90}, Max: orb.Point{180, 90}}.ToPolygon()
	enRoute := airspace.NewRegion(airspace.Area{Volumes: []airspace.Volume{{Shape: orb.MultiPolygon{world}, Floor: terminalCeiling, Ceiling: airspace.NoCeiling}}})
	direct = slices.Clone(flights)
	for i, f := range flights {
		if err := ctx.Err(); err != nil {
			return nil, 0, 0, err
		}
		var changed, circles int
		// The last stay is cut first, because a shortcut shifts the times of all that follows it.
		for _, stay := range slices.Backward(common(region.AppendVisits(nil, f.Points), enRoute.AppendVisits(nil, f.Points))) {
			s, ok := newStretch(direct[i], stay)
			if !ok {
				continue
			}
			switch length := sphere.Distance(s.ends()); {
			case length < leastDirectShare*s.path.length():
				circles = 1
			case length < s.path.length()-leastGain:
				direct[i], _ = s.via()
				changed = 1
			}
		}
		shortened, kept = shortened+changed, kept+circles
	}
	return direct, shortened, kept, nil
}

// common returns the times that lie in both lists, in the order of the first.
func common(as, bs []unit.Interval) []unit.Interval {
	var both []unit.Interval
	for _, a := range as {
		for _, b := range bs {
			if a.Overlaps(b) {
				both = append(both, unit.Interval{Start: max(a.Start, b.Start), End: min(a.End, b.End)})
			}
		}
	}
	return both
}
