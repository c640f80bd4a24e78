package capacity_test

import (
	"math"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"atmsim/internal/testenv"
	"atmsim/sim/capacity"
	"atmsim/sim/measures"
	"atmsim/sim/sectors"
	"atmsim/traffic"
	"atmsim/traffic/airspace"
	"atmsim/traffic/airspace/areafile"
	"atmsim/traffic/input"
	"atmsim/traffic/unit"
)

// bordeaux returns the filed day, and the centre with its real capacities and groups.
func bordeaux(tb testing.TB) ([]traffic.Flight, capacity.Centre) {
	shared := func(name string) traffic.Source { return traffic.Source{Name: name, Path: testenv.Shared(tb, name)} }
	day, err := input.Read(tb.Context(), []traffic.Source{shared("data/france-filed.csv.gz")}, input.Options{})
	testenv.Check(tb, err)
	set, err := areafile.Read(shared("data/bordeaux-sectors.csv"))
	testenv.Check(tb, err)
	groups, _, err := capacity.ReadGroups(tb.Context(), shared("samples/bordeaux-groups-by-name.csv"), set.Areas)
	testenv.Check(tb, err)
	capacities, _, err := sectors.ReadCapacities(tb.Context(), shared("samples/bordeaux-capacities.csv"), func(string) bool { return true })
	testenv.Check(tb, err)
	return day.Flights, capacity.Centre{Sectors: set.Areas, Groups: groups, Capacities: capacities}
}

// plainEntries returns the minute of each flight's first entry into each sector.
// It looks every 15 s, and to a millisecond where the sector has changed.
func plainEntries(flights []traffic.Flight, areas []airspace.Area) map[string][]int {
	var bounds [][]orb.Bound
	whole := areas[0].Volumes[0].Shape.Bound()
	for i, area := range areas {
		bounds = append(bounds, nil)
		for _, v := range area.Volumes {
			bounds[i], whole = append(bounds[i], v.Shape.Bound()), whole.Union(v.Shape.Bound())
		}
	}
	inside := func(p traffic.Point, area int) bool {
		for i, v := range areas[area].Volumes {
			if v.Floor <= p.Alt && p.Alt < v.Ceiling && bounds[area][i].Contains(p.Pos) && planar.MultiPolygonContains(v.Shape, p.Pos) {
				return true
			}
		}
		return false
	}
	entries := map[string][]int{}
	for _, f := range flights {
		entered := make([]bool, len(areas))
		for t := f.Period().Start; t < f.Period().End+15; t += 15 {
			p := f.At(t)
			if !whole.Pad(1.5).Contains(p.Pos) {
				t += 240 // no flight covers a degree and a half in that time
				continue
			}
			for i, area := range areas {
				if !entered[i] && inside(p, i) {
					first := max(t-240, f.Period().Start) // it may have clipped a corner before
					for !inside(f.At(first), i) {
						first = min(t, first+1)
					}
					for step := unit.Time(0.5); step > 1e-4; step /= 2 {
						if first-step >= f.Period().Start && inside(f.At(first-step), i) {
							first -= step
						}
					}
					entered[i], entries[area.Code] = true, append(entries[area.Code], int(math.Floor(float64(first.Add(5e-4).Sub(noon)/unit.Minute))))
				}
			}
		}
	}
	return entries
}

// checkSectors counts a regulated day again with other geometry, each sector alone.
func checkSectors(tb testing.TB, r *capacity.Result, centre capacity.Centre, filed map[string][]int) {
	tb.Helper()
	busiest := func(entries []int, window int) (most int) {
		for _, minute := range entries {
			most = max(most, countIn(entries, minute, window))
		}
		return most
	}
	for code, entries := range plainEntries(r.Flights, centre.Sectors) {
		limit := int(centre.Capacities[code].Entries)
		if hour, step := busiest(entries, 60), busiest(entries, 20); limit > 0 && (hour > limit || step > limit/2) {
			tb.Errorf("%s takes %d entries in 60 minutes and %d in 20, at a capacity of %d", code, hour, step, limit)
		}
		if minute, planned := busiest(entries, 1), busiest(filed[code], 1); minute > planned+2 {
			tb.Errorf("%s takes %d entries in a minute, and %d as filed", code, minute, planned)
		}
	}
}

func TestBordeauxRegulated(t *testing.T) {
	t.Parallel()
	flights, centre := bordeaux(t)
	filed := plainEntries(flights, centre.Sectors)
	for method, most := range map[capacity.Method]int{capacity.FirstPlannedFirstServed: 66000, capacity.LeastDelay: 31000} {
		r := plan(t, flights, centre, capacity.Options{Regulate: method})
		checkSectors(t, r, centre, filed)
		if total := r.Regulated; total.Minutes > most || total.Bound != nil && (*total.Bound > total.Minutes || total.Minutes > *total.Bound*108/100) {
			t.Errorf("%s: got %+v", method, total)
		}
	}
}

func TestBordeauxOpenedAndRegulated(t *testing.T) {
	t.Parallel()
	flights, centre := bordeaux(t)
	r := plan(t, flights, centre, capacity.Options{Auto: true, Regulate: capacity.FirstPlannedFirstServed})
	if hours, total := r.Scheme.SectorHours(), r.Regulated; hours > 520 || total.Minutes > 68000 || total.Unmet > 0 {
		t.Errorf("got %+v, in %v sector-hours", total, hours)
	}
}

// BenchmarkBordeaux also counts again the days on which each sector is open alone.
func BenchmarkBordeaux(b *testing.B) {
	flights, centre := bordeaux(b)
	filed, groups := plainEntries(flights, centre.Sectors), map[string][]string{}
	for _, g := range centre.Groups {
		groups[g.Code] = g.Sectors
	}
	prices := measures.DefaultPrices()
	planner, err := measures.NewPlanner(centre.Sectors, groups, measures.Options{Prices: prices})
	testenv.Check(b, err)
	alternatives := func(f traffic.Flight, sector string) (all []capacity.Alternative) {
		for _, a := range planner.Alternatives(f, sector, nil) {
			all = append(all, capacity.Alternative{Flight: a.Flight, Cost: float64(a.Cost)})
		}
		return all
	}
	for _, c := range []struct {
		name    string
		options capacity.Options
	}{
		{"fpfs", capacity.Options{Regulate: capacity.FirstPlannedFirstServed}},
		{"least-delay", capacity.Options{Regulate: capacity.LeastDelay}},
		{"least-delay within 3 h", capacity.Options{Regulate: capacity.LeastDelay, MaxDelay: 3 * unit.Hour}},
		{"least-cost", capacity.Options{Regulate: capacity.LeastCost}},
		{"opening", capacity.Options{Auto: true}},
		{"opening and fpfs", capacity.Options{Auto: true, Regulate: capacity.FirstPlannedFirstServed}},
		{"24 positions and fpfs", capacity.Options{Auto: true, Positions: 24, Regulate: capacity.FirstPlannedFirstServed}},
		{"opening and least-cost", capacity.Options{Auto: true, Regulate: capacity.LeastCost}},
	} {
		b.Run(c.name, func(b *testing.B) {
			c.options.Alternatives, c.options.Prices = alternatives, capacity.Prices{Delay: float64(prices.Delay), Position: float64(prices.Position)}
			var r *capacity.Result
			for b.Loop() {
				r = plan(b, flights, centre, c.options)
			}
			b.ReportMetric(r.Scheme.SectorHours(), "sector-hours")
			total := r.Regulated
			if total == nil {
				return
			}
			if b.ReportMetric(float64(total.Minutes), "delay-min"); total.Bound != nil {
				b.ReportMetric(float64(*total.Bound), "bound-min")
			}
			if total.CostBound != nil {
				b.ReportMetric(*total.Cost, "eur")
				b.ReportMetric(*total.CostBound, "bound-eur")
				b.ReportMetric(float64(len(r.Measures)), "moved")
			}
			if !c.options.Auto {
				checkSectors(b, r, centre, filed)
			}
		})
	}
}
