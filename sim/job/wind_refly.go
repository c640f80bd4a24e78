package job

import (
	"context"
	"fmt"
	"strings"

	"atmsim/scenarios"
	"atmsim/sim/runfolder"
	"atmsim/traffic"
	"atmsim/traffic/unit"
	"atmsim/traffic/wind"
)

// refly flies the plan's airspeeds again in the air of --refly-wind, and returns that air.
func (r *run) refly(ctx context.Context, day *wind.Day, planned loadedAir) (loadedAir, error) {
	other := r.spec.Wind.Refly
	air, err := other.load(ctx, day, wind.ReadOptions{AnyDate: true, Workers: r.Workers})
	if err != nil {
		return air, err
	}
	r.warn(air.warnings...)
	reflown, err := scenarios.Refly(ctx, r.flights, planned.field, air.field)
	if err != nil {
		return air, err
	}
	if n := len(reflown.Stalled); n > 0 {
		r.warn(fmt.Sprintf("refly-wind: %d flights are too slow for the wind somewhere, and creep on at a quarter of their airspeed (such as %s)", n, strings.Join(reflown.Stalled[:min(n, 3)], ", ")))
	}
	figures := timesChanged(r.flights, reflown.Flights)
	figures.PlanWind = planned.mean
	basis := "with the plan's speeds taken as airspeeds"
	if planned.mean != nil {
		basis = fmt.Sprintf("in place of the plan's own %.0f kt from %03.0f°", planned.mean.Speed, planned.mean.From)
	}
	r.summary.Changes = append(r.summary.Changes, fmt.Sprintf("flown again in the wind of %s, %s: %d flights lose %.0f min in all, and %d gain %.0f min",
		other.File.Name, basis, figures.Later, figures.Lost, figures.Earlier, figures.Gained))
	r.flights, r.summary.Reflown = reflown.Flights, &figures
	return air, nil
}

func timesChanged(before, after []traffic.Flight) (r runfolder.Reflown) {
	for i, f := range after {
		late := f.Period().End.Sub(before[i].Period().End)
		switch minutes := float64(late / unit.Minute); {
		case late >= 1:
			r.Later, r.Lost, r.MostLost = r.Later+1, r.Lost+minutes, max(r.MostLost, minutes)
		case late <= -1:
			r.Earlier, r.Gained, r.MostGained = r.Earlier+1, r.Gained-minutes, max(r.MostGained, -minutes)
		}
	}
	r.Lost, r.Gained, r.MostLost, r.MostGained = tenths(r.Lost), tenths(r.Gained), tenths(r.MostLost), tenths(r.MostGained)
	return r
}
