package job

import (
	"context"
	"runtime"

	"atmsim/sim/runfolder"
	"atmsim/traffic"
	"atmsim/traffic/output"
	"atmsim/traffic/wind"
)

// Scenario loads the job's aircraft and wind for flights that are to be
// exported. mean is nil for calm air.
func (s *Spec) Scenario(ctx context.Context, flights []traffic.Flight) (scenario output.Scenario, mean *runfolder.MeanWind, warnings []string, err error) {
	if scenario.Aircraft, warnings, _, err = s.Aircraft.load(ctx); err != nil || s.Wind.Planned == (Air{}) {
		return scenario, nil, warnings, err
	}
	dated := *s
	if err := dated.dateWindBy(flights); err != nil {
		return scenario, nil, nil, err
	}
	day, err := wind.NewDay(ctx, flights, nil, s.Settings.Floor)
	if err != nil {
		return scenario, nil, nil, err
	}
	air, err := dated.Wind.Planned.load(ctx, day, wind.ReadOptions{Workers: runtime.GOMAXPROCS(0)})
	scenario.Air = air.field
	return scenario, air.mean, append(warnings, air.warnings...), err
}
