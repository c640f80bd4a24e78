package study

import (
	"cmp"
	"context"
	"maps"
	"math"
	"slices"

	"atmsim/sim/figure"
	"atmsim/sim/sectors"
	"atmsim/sim/study/results"
)

// The factors on the assumed task times by which an answer is tried again.
const (
	quickerTasks = 0.75
	slowerTasks  = 1.25
)

// Bounds on the fits, which hold all their runs' hours at once.
const (
	mostFits       = 20
	mostFittedRuns = 50
)

// family is a scenario's distinct runs, at any growth.
type family struct {
	results.Scenario
	runs []*run
}

// families groups the runs that differ in growth, day and seed alone.
func (f finished) families() []family {
	var all []family
	for _, r := range f.rows() {
		id := r.scenario.Scenario
		id.At = slices.DeleteFunc(slices.Clone(id.At), func(s results.Setting) bool { return s.Key == growthKey })
		i := slices.IndexFunc(all, func(other family) bool { return other.Variant == id.Variant && slices.Equal(other.At, id.At) })
		if i >= 0 {
			all[i].runs = append(all[i].runs, r.run)
		} else if len(all) < mostFits {
			all = append(all, family{id, []*run{r.run}})
		}
	}
	return all
}

// fitWorkloads reads each sector's capacity off its workload, as CAPAN does.
func (f finished) fitWorkloads(ctx context.Context) (fits []results.WorkloadFit, err error) {
	for _, family := range f.families() {
		runs := make([]*run, min(len(family.runs), mostFittedRuns))
		for i := range runs {
			runs[i] = family.runs[i*len(family.runs)/len(runs)]
		}
		var loads []sectors.Load
		if err := f.reread(ctx, runs, func(_ int, e *figure.Run) { loads = append(loads, e.Hours...) }); err != nil {
			return nil, err
		}
		fit := results.WorkloadFit{Scenario: family.Scenario, Runs: len(runs)}
		if fit.Sectors, err = sectorCapacities(loads); err != nil {
			return nil, err
		}
		if fit.Spoken = slices.ContainsFunc(loads, func(l sectors.Load) bool { return l.Spoken.Counted }); fit.Spoken {
			fit.Onset = onsetOf(loads)
		}
		if len(fit.Sectors) > 0 {
			fit.Check = checkAgainstDeclared(fit.Sectors, loads)
			fits = append(fits, fit)
		}
	}
	return fits, nil
}

// sectorCapacities puts first the sector whose busiest hour is nearest its capacity.
func sectorCapacities(loads []sectors.Load) ([]results.SectorCapacity, error) {
	fitted, err := sectors.CapacityFromWorkload(loads, sectors.HeavyWorkload)
	if err != nil {
		return nil, err
	}
	quicker, slower := entriesAtScale(loads, quickerTasks), entriesAtScale(loads, slowerTasks)
	hours := map[string][]sectors.Load{}
	for _, l := range loads {
		hours[l.Sector] = append(hours[l.Sector], l)
	}
	all := make([]results.SectorCapacity, len(fitted))
	for i, c := range fitted {
		all[i] = results.SectorCapacity{WorkloadCapacity: c, Quicker: quicker[c.Sector], Slower: slower[c.Sector]}
		for _, l := range hours[c.Sector] { // a storm or an outage only lowers it for a time
			all[i].Declared = max(all[i].Declared, l.Capacity.Entries)
		}
		if hours[c.Sector][0].Spoken.Counted {
			all[i].Onset = onsetOf(hours[c.Sector])
		}
	}
	slices.SortStableFunc(all, func(a, b results.SectorCapacity) int {
		return cmp.Compare(float64(b.Busiest)/b.Entries, float64(a.Busiest)/a.Entries)
	})
	return all, nil
}

// entriesAtScale gives each sector's capacity if every task takes factor times as long.
func entriesAtScale(loads []sectors.Load, factor float64) map[string]float64 {
	fitted, _ := sectors.CapacityFromWorkload(scaled(loads, factor), sectors.HeavyWorkload) // sectorCapacities has checked the loads
	entries := map[string]float64{}
	for _, c := range fitted {
		entries[c.Sector] = c.Entries
	}
	return entries
}

// leastChecked is the fewest sectors that are worth cutting in two halves.
const leastChecked = 6

// checkAgainstDeclared fits one scale of all task times to every other sector
// with a declared capacity, in the order of their codes, and tries it on the
// rest. It fills in each sector's Scaled. It is nil where too few sectors
// declare a capacity, or all the same.
func checkAgainstDeclared(all []results.SectorCapacity, loads []sectors.Load) *results.DeclaredCheck {
	declared := slices.DeleteFunc(slices.Clone(all), func(c results.SectorCapacity) bool { return c.Declared == 0 })
	if len(declared) < leastChecked || !slices.ContainsFunc(declared, func(c results.SectorCapacity) bool { return c.Declared != declared[0].Declared }) {
		return nil
	}
	slices.SortFunc(declared, func(a, b results.SectorCapacity) int { return cmp.Compare(a.Sector, b.Sector) })
	var halves [2][]results.SectorCapacity
	for i, c := range declared {
		halves[i%2] = append(halves[i%2], c)
	}
	mean := func(half int, of func(results.SectorCapacity) float64) (sum float64) {
		for _, c := range halves[half] {
			sum += of(c)
		}
		return sum / float64(len(halves[half]))
	}
	guess := mean(0, func(c results.SectorCapacity) float64 { return c.Declared })
	// Longer tasks lower every capacity, so halving finds the scale that gives the declared mean.
	low, high := 0.01, 100.0
	var entries map[string]float64
	for high/low > 1.001 {
		middle := math.Sqrt(low * high)
		if entries = entriesAtScale(loads, middle); mean(0, func(c results.SectorCapacity) float64 { return entries[c.Sector] }) > guess {
			low = middle
		} else {
			high = middle
		}
	}
	for i := range all {
		all[i].Scaled = entries[all[i].Sector]
	}
	return &results.DeclaredCheck{
		Scale: low, Fitted: len(halves[0]), Tried: len(halves[1]),
		Error:         mean(1, func(c results.SectorCapacity) float64 { return math.Abs(entries[c.Sector] - c.Declared) }),
		UnscaledError: mean(1, func(c results.SectorCapacity) float64 { return math.Abs(c.Entries - c.Declared) }),
		GuessError:    mean(1, func(c results.SectorCapacity) float64 { return math.Abs(guess - c.Declared) }),
	}
}

func onsetOf(hours []sectors.Load) results.Onset {
	return results.Onset{
		Waits:  setsIn(hours, 2, func(l sectors.Load) bool { return l.Spoken.LongestWait > results.LongWait }),
		Losses: setsIn(hours, 10, func(l sectors.Load) bool { return l.Residuals > 0 }),
	}
}

// setsIn returns the entries an hour from which one hour in so many has some
// trouble, or zero if that is never reached. Each number of entries is judged by
// the hours within a tenth of it, and only where they are enough for the share
// to come to three troubled hours. It must hold for all higher numbers too.
func setsIn(hours []sectors.Load, oneIn int, troubled func(sectors.Load) bool) (onset int) {
	const leastTroubled = 3
	all, bad := map[int]int{}, map[int]int{}
	for _, l := range hours {
		if all[l.Entries]++; troubled(l) {
			bad[l.Entries]++
		}
	}
	for _, entries := range slices.Backward(slices.Sorted(maps.Keys(all))) {
		var near, nearBad int
		for n := entries - entries/10; n <= entries+entries/10; n++ {
			near, nearBad = near+all[n], nearBad+bad[n]
		}
		if nearBad >= leastTroubled && nearBad*oneIn >= near {
			onset = entries
		} else if near >= leastTroubled*oneIn {
			break
		}
	}
	return onset
}
