package study

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"

	"atmsim/sim"
	"atmsim/sim/job"
)

// blame returns the line of the setting that makes a spec impossible. That may
// not be the one that the error names: a long step leaves the window too short.
func (r *reader) blame(err error, settings []setting) int {
	if named, ok := errors.AsType[*sim.SettingError](err); ok {
		if set := find(settings, named.Setting); set != nil {
			return set.line
		}
	}
	for _, suspect := range slices.Backward(settings) {
		spec := job.DefaultSpec()
		for i, set := range settings {
			if set.key != suspect.key && find(settings, set.key) == &settings[i] {
				_ = set.applyTo(&spec, r.base) // build has told of any fault
			}
		}
		r.complete(&spec)
		if !slices.ContainsFunc(split(spec.Validate()), func(left error) bool { return left.Error() == err.Error() }) {
			return suspect.line
		}
	}
	return 0
}

func (r *reader) checkFocus() {
	for _, key := range r.focus {
		if m := metrics[metricIndex(key)]; len(r.cases) > 0 && !canCompare(m.Needs, r.cases) {
			i := slices.IndexFunc(r.cases, func(s scenario) bool { return lacking(m.Needs, &s.spec) != "" })
			r.failf(r.focusLine, "%s needs %s", key, lacking(m.Needs, &r.cases[i].spec))
		}
	}
}

func (r *reader) checkSearch(s scenario) {
	if m := metrics[r.search.metric]; lacking(m.Needs, &s.spec) != "" {
		r.failf(r.search.metricLine, "%s needs %s", m.Key, lacking(m.Needs, &s.spec))
	}
	if s.spec.Validate() != nil {
		return // told already
	}
	check := func(growth float64, line int) {
		s.spec.WhatIf.Growth = growth
		for _, err := range split(s.spec.Validate()) {
			r.failf(cmp.Or(line, r.search.line), "%v", err)
		}
	}
	check(r.search.from, r.search.fromLine)
	check(r.search.to, r.search.toLine)
}

// split undoes errors.Join.
func split(err error) []error {
	joined, ok := err.(interface{ Unwrap() []error })
	if !ok {
		if err == nil {
			return nil
		}
		return []error{err}
	}
	var all []error
	for _, part := range joined.Unwrap() {
		all = append(all, split(part)...)
	}
	return all
}

func checkFile(key, path string) error {
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return fmt.Errorf("%s: there is no file %s (paths start from the study file's folder)", key, path)
	case err != nil:
		return fmt.Errorf("%s: %w", key, err)
	case !info.Mode().IsRegular():
		return fmt.Errorf("%s: %s is not a file", key, path)
	}
	return nil
}
