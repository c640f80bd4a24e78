package study

import (
	"cmp"
	"context"
	"slices"

	"atmsim/sim/sectors"
	"atmsim/sim/study/results"
	"atmsim/traffic/unit"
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
		if err := f.reread(ctx, runs, func(_ int, e *evidence) { loads = append(loads, e.loads...) }); err != nil {
			return nil, err
		}
		fit := results.WorkloadFit{Scenario: family.Scenario, Runs: len(runs)}
		if fit.Sectors, err = sectorCapacities(loads); err != nil {
			return nil, err
		}
		if len(fit.Sectors) > 0 {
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
	// Tasks that take longer by a factor reach the threshold where the assumed
	// ones reach the threshold over that factor.
	entries := map[float64]map[string]float64{quickerTasks: {}, slowerTasks: {}}
	for factor, bySector := range entries {
		again, err := sectors.CapacityFromWorkload(loads, sectors.HeavyWorkload/unit.Percent(factor))
		if err != nil {
			return nil, err
		}
		for _, c := range again {
			bySector[c.Sector] = c.Entries
		}
	}
	declared := map[string]float64{}
	for _, l := range loads {
		declared[l.Sector] = l.Capacity.Entries
	}
	all := make([]results.SectorCapacity, len(fitted))
	for i, c := range fitted {
		all[i] = results.SectorCapacity{
			WorkloadCapacity: c, Quicker: entries[quickerTasks][c.Sector], Slower: entries[slowerTasks][c.Sector], Declared: declared[c.Sector],
		}
	}
	slices.SortStableFunc(all, func(a, b results.SectorCapacity) int {
		return cmp.Compare(float64(b.Busiest)/b.Entries, float64(a.Busiest)/a.Entries)
	})
	return all, nil
}
