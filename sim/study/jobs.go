package study

import (
	"context"
	"fmt"
	"sync"

	"atmsim/sim"
	"atmsim/sim/job"
)

// complete gives a job what the study's own keys set: the first day, and
// invented sectors. It reports whether the job takes those.
func (r *reader) complete(spec *job.Spec) (invented bool) {
	if len(r.days) > 0 {
		r.days[0].applyTo(spec)
	}
	return r.invented > 0 && useInvented(&spec.Sectors)
}

// giveDays makes the scenario's job for each day, with that day's wind, and
// checks its files. Invented ones are not there yet.
func (r *reader) giveDays(ctx context.Context, s *scenario, invented bool) error {
	for i := range max(1, len(r.days)) {
		spec := s.spec
		if len(r.days) > 0 {
			r.days[i].applyTo(&spec)
		}
		if err := r.dateWind(ctx, &spec); err != nil {
			return err
		}
		s.jobs = append(s.jobs, spec)
		if i > 0 && spec.Wind == s.jobs[0].Wind {
			continue
		}
		if invented {
			spec.Sectors = job.DefaultSpec().Sectors
		}
		if err := r.files.Check(spec); err != nil {
			return err
		}
	}
	return nil
}

// dateWind puts the day's date into a wind's pattern. That may read the
// traffic, and so is done once for each day.
func (r *reader) dateWind(ctx context.Context, spec *job.Spec) error {
	if !spec.Wind.Planned.Daily && !spec.Wind.Refly.Daily {
		return nil
	}
	key := fmt.Sprintf("%#v %#v %#v", spec.Traffic, spec.Reading, spec.Wind)
	if r.winds[key] == nil {
		undated := *spec
		r.winds[key] = sync.OnceValues(func() (job.Wind, error) {
			dated, err := undated.WithDayWind(ctx)
			return dated.Wind, err
		})
	}
	wind, err := r.winds[key]()
	switch {
	case err == nil:
		spec.Wind = wind
		return nil
	case spec.Wind.Planned.Daily:
		return &sim.SettingError{Setting: "wind", Reason: "cannot be used: " + err.Error()}
	}
	return &sim.SettingError{Setting: "refly-wind", Reason: "cannot be used: " + err.Error()}
}
