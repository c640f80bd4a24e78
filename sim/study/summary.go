package study

import (
	"context"
	"math"
	"runtime"
	"slices"

	"gonum.org/v1/gonum/stat"

	"atmsim/internal/version"
	"atmsim/sim/figure"
	"atmsim/sim/study/conclusion"
	"atmsim/sim/study/results"
	"atmsim/traffic"
	"atmsim/traffic/unit"
)

// reported returns the indexes of the metrics that every case has.
func (f finished) reported() (indexes []int) {
	for i, m := range metrics {
		unmeasured := func(runs []*run) bool { return slices.ContainsFunc(column(runs, i), math.IsNaN) }
		if canCompare(m.Needs, f.cases) && (m.Needs != figure.Money || f.prices() != "" || f.asks(i)) && !slices.ContainsFunc(f.runs, unmeasured) {
			indexes = append(indexes, i)
		}
	}
	return indexes
}

// asks reports whether the study names a metric, as its focus or for its search.
func (s *Study) asks(metric int) bool {
	return slices.Contains(s.focus, metrics[metric].Key) || s.search != nil && s.search.metric == metric
}

// prices are those of the first case whose cost is worth telling, if there is one.
func (f finished) prices() string {
	for _, runs := range f.runs {
		if runs[0].prices != "" {
			return runs[0].prices
		}
	}
	return ""
}

func (f finished) summarise(ctx context.Context) (s results.Summary, err error) {
	s = f.describe()
	reported := f.reported()
	for _, m := range reported {
		described := stored(metrics[m])
		if f.asks(m) {
			described.Headline, described.Alias = true, false
		}
		s.Metrics = append(s.Metrics, described)
	}
	for _, key := range f.focus {
		if !slices.Contains(reported, metricIndex(key)) {
			s.Warnings = append(s.Warnings, "the focus "+key+" is left out, as some runs lack it: "+whyUnmeasured)
		}
	}
	indexes := make([]int, len(f.cases))
	for i := range indexes {
		indexes[i] = i
	}
	s.Cases, err = each(runtime.GOMAXPROCS(0), indexes, func(i int) (results.Case, error) { return f.summariseCase(ctx, i, reported) })
	if err != nil {
		return s, err
	}
	if s.WorkloadFits, err = f.fitWorkloads(ctx); err == nil && f.search != nil {
		s.Search, err = f.summariseSearch(ctx)
	}
	if s.MarkReal(); err != nil || f.search == nil {
		return s, err
	}
	for i, c := range s.Search.Capacities {
		s.Search.Capacities[i].Answer = conclusion.Headroom(s, c)
	}
	return s, nil
}

// describe fills in what was asked, and what it rests on.
func (f finished) describe() results.Summary {
	s := results.Summary{
		FormatVersion: results.FormatVersion, Version: version.String(), Title: f.title, Seeds: f.seeds, Fuel: f.fuel, Focus: f.focus,
		Inputs: []traffic.Source{}, Sweeps: []results.Sweep{}, Basis: f.basis(),
	}
	s.Warnings, s.SlightWarnings = f.warnings()
	if distance := f.mean(f.runs[0], "flown_nm"); s.Fuel.Model && distance > 0 {
		s.Fuel.PerNM = unit.Kilograms(math.Round(1e5*f.mean(f.runs[0], "fuel_t")/distance) / 100)
	}
	for _, d := range f.days {
		s.Days = append(s.Days, d.name)
	}
	for _, v := range f.variants {
		written := results.Variant{Name: v.name, Settings: []results.Setting{}}
		for _, set := range v.settings {
			_, quantity := axis([]setting{set})
			written.Settings = append(written.Settings, results.Setting{Key: set.key, Value: set.text(), Unit: quantity})
		}
		s.Variants = append(s.Variants, written)
	}
	for _, swept := range f.sweeps {
		s.Sweeps = append(s.Sweeps, swept.Sweep)
	}
	listed := map[traffic.Source]bool{}
	for _, sc := range f.cases {
		s.Synthetic = s.Synthetic || len(sc.spec.Traffic) == 0
		for i := range sc.jobs {
			for _, source := range sc.jobs[i].Sources() {
				if named := (traffic.Source{Name: source.Name, SHA256: source.SHA256}); !listed[named] {
					s.Inputs, listed[named] = append(s.Inputs, named), true
				}
			}
		}
	}
	return s
}

func (f finished) mean(runs []*run, key string) float64 {
	return stat.Mean(column(runs, metricIndex(key)), nil)
}

func (f finished) basis() *results.Basis {
	baseline := f.cases[0].spec
	b := &results.Basis{
		Settings: baseline.Settings, Region: f.runs[0][0].region, Growth: baseline.WhatIf.Growth, Tasks: baseline.Sectors.Tasks,
		FittedCapacities: f.invented > 0 && baseline.Sectors.Entries == 0 && find(f.variants[0].settings, capacitiesKey) == nil,
		Prices:           f.prices(),
		Random:           f.search != nil, Grown: f.search != nil && f.search.to > 1,
	}
	b.Settings.Seed = f.seeds[0]
	for i := range f.cases {
		spec := &f.cases[i].spec
		b.Random, b.Grown, b.Flow = b.Random || random(spec), b.Grown || spec.WhatIf.Growth > 1, b.Flow || !spec.WhatIf.GrowthFlow.IsZero()
		b.Regulated = b.Regulated || spec.Sectors.Regulation.Method != ""
		for _, r := range f.runs[i] {
			b.InventedSectors, b.GridSectors = b.InventedSectors || r.invented, b.GridSectors || r.grid
			b.StandInFlights = max(b.StandInFlights, r.standIns)
		}
	}
	for _, r := range f.rows() {
		if b.Runs++; r.far {
			b.FarRuns++
			b.FarCases = appendNew(b.FarCases, r.scenario.Label())
		}
	}
	if i, _, ok := f.unscattered(); ok {
		b.Scatter = &results.ScatterEffect{Without: f.mean(f.plain, "planned_pairs"), With: f.mean(f.runs[i], "planned_pairs")}
	}
	return b
}

func (f finished) summariseCase(ctx context.Context, i int, reported []int) (c results.Case, err error) {
	sc, runs := f.cases[i], f.runs[i]
	c = results.Case{Scenario: sc.Scenario, Against: sc.against, Figures: map[string]results.Figure{}, ClusterSizes: map[int]float64{}}
	c.Fixed = len(f.days) < 2 && !random(&sc.spec)
	for _, m := range reported {
		samples := f.samples(column(runs, m))
		value := results.Figure{Estimate: estimateOf(metrics[m], samples)}
		if sc.against != nil {
			value.Difference = difference(samples, f.samples(column(f.runs[*sc.against], m)), 0)
		}
		c.Figures[metrics[m].Key] = value
	}
	for _, r := range runs {
		for size, count := range r.clusterSizes {
			c.ClusterSizes[size] += float64(count)
		}
	}
	for size := range c.ClusterSizes {
		c.ClusterSizes[size] /= float64(len(runs))
	}
	if c.DelayCauses, err = f.delayCauses(ctx, runs); err == nil && sc.against != nil {
		c.Sectors, err = f.sectorChanges(ctx, i, *sc.against)
	}
	return c, err
}

func appendNew[T comparable](list []T, item T) []T {
	if slices.Contains(list, item) {
		return list
	}
	return append(list, item)
}
