package study

import (
	"context"
	"regexp"
	"slices"

	"atmsim/sim/job"
	table "atmsim/sim/setting"
	"atmsim/sim/study/results"
)

// scenario is a job, less its day and its seed.
type scenario struct {
	results.Scenario
	// jobs has one for each of the study's days, or one alone. spec is the
	// first as it was written, before its files were digested.
	jobs []job.Spec
	spec job.Spec
	// against is the index of the scenario to compare with, or nil.
	against *int
	// swept holds the value of each sweep's key, even where no sweep set it.
	swept []string
	// searched marks a scenario whose headroom is wanted.
	searched bool
}

// with returns the scenario with a change made to each of its jobs.
func (s scenario) with(change func(*job.Spec)) scenario {
	s.jobs = slices.Clone(s.jobs)
	for i := range s.jobs {
		change(&s.jobs[i])
	}
	change(&s.spec)
	return s
}

// at returns the scenario at another growth.
func (s scenario) at(growth float64) scenario {
	s.At = append(slices.Clip(s.At), results.Setting{Key: growthKey, Value: decimal(growth)})
	return s.with(func(spec *job.Spec) { spec.WhatIf.Growth = growth })
}

// layOut crosses the variants with the sweeps, and checks each combination.
func (r *reader) layOut(ctx context.Context) {
	if !r.fits() {
		return
	}
	for _, s := range r.sweeps {
		for _, v := range r.variants[1:] {
			if set := find(v.settings, s.Key); set != nil {
				r.failf(set.line, "variant %q sets %s, which the sweep on line %d would override", v.name, s.Key, s.line)
			}
		}
	}
	if set := find(r.variants[0].settings, sectorsKey); set != nil && r.invented > 0 {
		r.failf(set.line, "the baseline has sectors of its own, and the study has invent-sectors: give one or the other")
	}
	if len(r.sweeps) > 0 {
		r.completeBaseline()
		r.cases = []scenario{r.build(ctx, r.variants[0], nil)}
	}
	r.cases = r.cross(ctx, r.cases, r.sweeps)
	r.checkFocus()
	if r.search == nil {
		return
	}
	r.searched = r.cross(ctx, nil, slices.DeleteFunc(slices.Clone(r.sweeps), func(s sweep) bool { return s.Key == growthKey }))
	for i, s := range r.searched {
		r.searched[i].searched = true
		r.checkSearch(s)
	}
	for _, v := range r.variants[1:] {
		if set := find(v.settings, growthKey); set != nil {
			r.failf(set.line, "variant %q sets growth, which the search on line %d would override", v.name, r.search.line)
		}
	}
}

// flagDashes finds a flag in a message, which a study's reader knows as a key.
var flagDashes = regexp.MustCompile(`(^|[ (])--([a-z])`)

// completeBaseline gives the baseline the first value of each sweep that it
// cannot do without: to run at all, or to have the capacities that the other
// cases are judged by.
func (r *reader) completeBaseline() {
	state := func(swept []setting) (valid, judged bool) {
		spec := job.DefaultSpec()
		for _, set := range slices.Concat(r.variants[0].settings, swept) {
			_ = set.applyTo(&spec, r.base) // build tells of any fault
		}
		r.complete(&spec)
		return spec.Validate() == nil, spec.Sectors.HasCapacities()
	}
	var needed []setting
	for _, s := range r.sweeps {
		if find(r.variants[0].settings, s.Key) == nil {
			needed = append(needed, s.values[0])
		}
	}
	possible, othersJudged := state(needed)
	for i := len(needed) - 1; i >= 0; i-- {
		fewer := slices.Delete(slices.Clone(needed), i, i+1)
		if valid, judged := state(fewer); !possible || valid && judged == othersJudged {
			needed = fewer
		}
	}
	r.variants[0].settings = append(r.variants[0].settings, needed...)
}

func find(settings []setting, key string) *setting {
	for i, s := range slices.Backward(settings) {
		if s.key == key {
			return &settings[i]
		}
	}
	return nil
}

// cross appends each variant at each combination of the sweeps' values. The
// baseline's are compared with what dst held first, if anything.
func (r *reader) cross(ctx context.Context, dst []scenario, sweeps []sweep) []scenario {
	points := [][]setting{nil}
	for _, s := range sweeps {
		var longer [][]setting
		for _, point := range points {
			for _, value := range s.values {
				longer = append(longer, append(slices.Clip(point), value))
			}
		}
		points = longer
	}
	first := len(dst)
	for i, v := range r.variants {
		for j, point := range points {
			if r.full() || ctx.Err() != nil {
				return dst
			}
			s := r.build(ctx, v, point)
			if i > 0 {
				s.against = new(first + j)
			} else if first > 0 {
				s.against = new(0)
			}
			dst = append(dst, s)
		}
	}
	return dst
}

// implied returns what any case's settings imply, as a price implies its method. That holds for
// all cases, so that a difference comes from the setting that names it.
func (r *reader) implied() (all []setting) {
	var given []setting
	for _, v := range r.variants {
		given = append(given, v.settings...)
	}
	for _, s := range r.sweeps {
		given = append(given, s.values...)
	}
	for _, set := range given {
		if option, _ := table.Find(set.key); option.Implies.Name != "" && len(set.values) > 0 {
			all = append(all, setting{option.Implies.Name, set.line, []string{option.Implies.Text}})
		}
	}
	return all
}

// build lays a variant and a point of the sweeps over the baseline. A later
// setting replaces an earlier one whole, even where it is a list.
func (r *reader) build(ctx context.Context, v variant, point []setting) scenario {
	s := scenario{Scenario: results.Scenario{Variant: v.name}, spec: job.DefaultSpec()}
	s.spec.Output = r.output
	s.spec.Sectors.RouteExtension = !r.output.FiguresOnly // a run for its figures alone measures it unasked
	for _, value := range point {
		s.At = append(s.At, results.Setting{Key: value.key, Value: value.text()})
	}
	settings := slices.Concat(r.implied(), r.variants[0].settings, v.settings, point)
	for i, set := range settings {
		if find(settings, set.key) != &settings[i] {
			continue
		}
		if err := set.applyTo(&s.spec, r.base); err != nil {
			r.failf(set.line, "%v", err)
		}
	}
	for _, swept := range r.sweeps {
		value := s.spec.Get(swept.Key)
		if set := find(settings, swept.Key); set != nil && (len(set.values) > 0 || value == "") {
			value = set.text()
		}
		s.swept = append(s.swept, value)
	}
	r.checkDays(settings)
	invented := r.complete(&s.spec)
	err := s.spec.Validate()
	if err == nil {
		err = r.giveDays(ctx, &s, invented)
	}
	for _, err := range split(err) {
		r.failf(r.blame(err, settings), "%s", flagDashes.ReplaceAllString(err.Error(), "$1$2"))
	}
	return s
}
