package study

import (
	"cmp"
	"context"
	"maps"
	"math"
	"path/filepath"
	"reflect"
	"slices"

	"gonum.org/v1/gonum/stat"

	"atmsim/internal/words"
	"atmsim/sim/capacity"
	"atmsim/sim/figure"
	"atmsim/sim/study/results"
	"atmsim/traffic/unit"
)

// mostSectors is how many sectors a list of the worst names, unless the last is tied.
const mostSectors = 8

// reread hands over each run's tables. They are too large to keep for all runs.
func (f finished) reread(ctx context.Context, runs []*run, use func(i int, e *figure.Run)) (err error) {
	var e *figure.Run
	for i, r := range runs {
		if i == 0 || r != runs[i-1] {
			e, err = readRun(filepath.Join(f.dir, r.folder), f.fuel)
		}
		if err := cmp.Or(ctx.Err(), err); err != nil {
			return err
		}
		use(i, e)
	}
	return nil
}

// firstFew cuts a sorted list after mostSectors, but never inside a tie.
func firstFew[T any](sorted []T, value func(T) float64) []T {
	n := min(mostSectors, len(sorted))
	for n < len(sorted) && value(sorted[n]) == value(sorted[n-1]) {
		n++
	}
	return sorted[:n]
}

// delayCauses lays the runs' days over one another, and names the sectors and
// hours that are charged with most delay.
func (f finished) delayCauses(ctx context.Context, runs []*run) ([]results.DelayCause, error) {
	if len(runs) == 0 || f.mean(runs, "atfm_delay_min") == 0 {
		return nil, nil
	}
	var hours []capacity.HourDelay
	sums := map[capacity.HourDelay]int{}
	total := 0
	err := f.reread(ctx, runs, func(_ int, e *figure.Run) {
		midnight := e.Midnight()
		for _, h := range e.Delays {
			sums[capacity.HourDelay{Sector: h.Sector, Hour: h.Hour - midnight}] += h.Minutes
			total += h.Minutes
		}
	})
	for h, minutes := range sums {
		h.Minutes = minutes
		hours = append(hours, h)
	}
	var causes []results.DelayCause
	for _, c := range capacity.Causes(hours) {
		causes = append(causes, results.DelayCause{
			Sector: c.Sector, Minutes: ratio(c.Minutes, len(runs)), Share: unit.Percent(100 * ratio(c.Minutes, total)),
			From: words.Clock(c.Worst.Start), To: words.Clock(c.Worst.End), InHours: ratio(c.WorstMinutes, len(runs)),
		})
	}
	return firstFew(causes, func(c results.DelayCause) float64 { return c.Minutes }), err
}

// sectorMeasures are the metrics in which a sector may gain or lose, the most
// telling first. A sector's part in the flights is its entries.
var sectorMeasures = []string{"atfm_delay_min", "excess_entries", "flights", "planned_pairs", "manoeuvres"}

// leastSectorChange is the share of a measure's total that must change sector
// for it to be the one told. Instructions alone move under 1% of the entries.
const leastSectorChange = 0.02

// tally holds one of sectorMeasures by sector, and then by draw.
type tally map[string][]float64

func (f finished) tallies(ctx context.Context, runs []*run) ([]tally, error) {
	all := make([]tally, len(sectorMeasures))
	for m := range all {
		all[m] = tally{}
	}
	return all, f.reread(ctx, runs, func(i int, e *figure.Run) {
		for m, key := range sectorMeasures {
			for _, r := range metrics[metricIndex(key)].Where(e) {
				if all[m][r.Sector] == nil {
					all[m][r.Sector] = make([]float64, len(runs))
				}
				all[m][r.Sector][i] += r.Value
			}
		}
	})
}

// sectorChanges compares two cases by the first measure that differs. It
// returns nil if none does, or if the cases have different sectors.
func (f finished) sectorChanges(ctx context.Context, changed, base int) (*results.SectorChanges, error) {
	a, b := f.cases[changed].jobs[0].Sectors, f.cases[base].jobs[0].Sectors
	if a.Grid != b.Grid || !reflect.DeepEqual(a.Areas, b.Areas) || f.runs[changed][0] == f.runs[base][0] {
		return nil, nil
	}
	after, err := f.tallies(ctx, f.runs[changed])
	if err != nil {
		return nil, err
	}
	before, err := f.tallies(ctx, f.runs[base])
	if err != nil {
		return nil, err
	}
	for m, key := range sectorMeasures {
		if changes := f.compareSectors(after[m], before[m]); changes != nil {
			if changes.Metric = stored(metrics[metricIndex(key)]); key == "flights" {
				changes.Metric = results.Metric{Key: "entries", Label: "Entries in the day"}
			}
			return changes, nil
		}
	}
	return nil, nil
}

func (f finished) compareSectors(after, before tally) *results.SectorChanges {
	none := make([]float64, f.drawCount())
	samples := func(t tally, sector string) []float64 {
		if t[sector] == nil {
			return f.samples(none)
		}
		return f.samples(t[sector])
	}
	either := maps.Clone(after)
	maps.Copy(either, before)
	var gain, lose []results.SectorChange
	var total, moved float64
	for _, sector := range sortedKeys(either) {
		base := samples(before, sector)
		c := results.SectorChange{Sector: sector, Baseline: stat.Mean(base, nil), Difference: *difference(samples(after, sector), base, 0)}
		total, moved = total+c.Baseline, moved+math.Abs(c.Difference.Mean)
		if c.Difference.Mean < 0 {
			gain = append(gain, c)
		} else if c.Difference.Mean > 0 {
			lose = append(lose, c)
		}
	}
	if moved <= leastSectorChange*total {
		return nil
	}
	size := func(c results.SectorChange) float64 { return math.Abs(c.Difference.Mean) }
	largest := func(changes []results.SectorChange) []results.SectorChange {
		slices.SortStableFunc(changes, func(a, b results.SectorChange) int { return cmp.Compare(size(b), size(a)) })
		return append([]results.SectorChange{}, firstFew(changes, size)...)
	}
	return &results.SectorChanges{Gain: largest(gain), Lose: largest(lose), Gaining: len(gain), Losing: len(lose)}
}

func ratio(part, whole int) float64 { return float64(part) / float64(max(whole, 1)) }
