// Package complexity gives the traffic complexity score of EUROCONTROL's Performance
// Review Unit: the minutes of interaction for each flight-hour.
//
// Two aircraft interact while they are in one cell of 20 × 20 NM × 3,000 ft. If they
// spend s and t hours in a cell within a clock hour, each is expected to see the
// other for s·t hours. The result is the mean over twelve grids, shifted by 10 NM
// both ways and by 1,000 ft.
//
// All twelve are made of the same blocks of 10 × 10 NM × 1,000 ft. So the flights are
// cut into blocks once. Only the four lateral grids are then built: two layers of
// blocks count by the number of vertical grids that put both in one cell.
package complexity

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/paulmach/orb"

	"atmsim/traffic"
	"atmsim/traffic/airspace"
	"atmsim/traffic/unit"
)

// Options say which traffic counts. A block counts whole if its centre does.
type Options struct {
	// Region is nil for everywhere.
	Region *airspace.Region
	Floor  unit.Feet
	// Sectors, if not nil, appends the codes of the sectors that hold a place.
	Sectors func(codes []string, pos orb.Point, alt unit.Feet) []string
}

// Score is the complexity of some airspace and time.
type Score struct {
	// Sector is empty for the whole region.
	Sector string
	// Hour is the start of a UTC hour, or zero for the whole day.
	Hour        unit.Time
	FlightHours float64
	// Density is the adjusted density: minutes of any interaction for each flight-hour.
	Density float64
	// Vertical, Horizontal and Speed are the shares of that interaction in which the two
	// differ in climbing, cruising or descending; by over 20° in track; and by over 35 kt.
	Vertical, Horizontal, Speed float64
	// Score is Density times the sum of the three shares, which is the structural index.
	Score float64
}

// sums are hours of flight, and of interaction: of any kind, and of each of the three.
type sums struct{ flight, any, vertical, horizontal, speed float64 }

func (s *sums) add(t sums) {
	*s = sums{s.flight + t.flight, s.any + t.any, s.vertical + t.vertical, s.horizontal + t.horizontal, s.speed + t.speed}
}

func (s sums) score(sector string, hour unit.Time) Score {
	score := Score{Sector: sector, Hour: hour, FlightHours: s.flight}
	if s.any > 0 {
		score.Density, score.Vertical, score.Horizontal, score.Speed = 60*s.any/s.flight, s.vertical/s.any, s.horizontal/s.any, s.speed/s.any
		score.Score = score.Density * (score.Vertical + score.Horizontal + score.Speed)
	}
	return score
}

// Measure scores valid flights. The first score is that of the whole region and day.
// The region's hours follow, and then each sector that has traffic, in the order of
// their codes: its whole day, and its hours. An hour with no traffic is left out.
func Measure(ctx context.Context, flights []traffic.Flight, opts Options) ([]Score, error) {
	space := newSpace(flights, opts)
	byHour := map[int][]int32{} // the flights in the air in each hour from 1970
	for f := range flights {
		period := flights[f].Period()
		for h := int(period.Start / 3600); unit.Time(h)*3600 < period.End; h++ {
			byHour[h] = append(byHour[h], int32(f))
		}
	}
	days := map[string]*sums{"": {}}
	var scores []Score
	var hour hourOfTraffic
	for _, h := range slices.Sorted(maps.Keys(byHour)) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		start := unit.Time(h) * unit.Time(unit.Hour)
		hour.cut(space, flights, byHour[h], start)
		bySector := map[string]sums{}
		for owner, found := range hour.interact(space) {
			if found.flight == 0 {
				continue
			}
			for _, sector := range space.owners[owner] {
				total := bySector[sector]
				total.add(found)
				bySector[sector] = total
			}
		}
		for sector, total := range bySector {
			days[sector] = cmp.Or(days[sector], &sums{})
			days[sector].add(total)
			scores = append(scores, total.score(sector, start))
		}
	}
	var whole []Score
	for sector, total := range days {
		whole = append(whole, total.score(sector, 0))
	}
	scores = append(whole, scores...)
	slices.SortStableFunc(scores, func(a, b Score) int { return cmp.Compare(a.Sector, b.Sector) })
	return scores, nil
}
