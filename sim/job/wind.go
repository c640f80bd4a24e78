package job

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"

	"atmsim/traffic/output"

	"atmsim/sim/runfolder"
	"atmsim/traffic"
	"atmsim/traffic/unit"
	"atmsim/traffic/wind"
)

// Wind names the air in which the day is flown.
type Wind struct {
	// Planned is the air that the plan's ground speeds hold.
	Planned Air `json:"planned,omitzero"`
	// Refly is other air, in which the plan's airspeeds are flown again.
	Refly Air `json:"refly,omitzero"`
}

// Air says where a wind comes from. The zero value is calm, standard air.
type Air struct {
	// Auto estimates the wind from the traffic.
	Auto bool           `json:"auto,omitempty"`
	File traffic.Source `json:"file,omitzero"`
	// Daily marks air whose File is yet to be found, by putting the day's date
	// into Pattern. Like any path, Pattern is never stored or sent.
	Daily   bool   `json:"daily,omitempty"`
	Pattern string `json:"-"`
}

func (a *Air) hasFile() bool { return a.File.Name != "" || a.File.Path != "" }

func (w *Wind) validate() error {
	switch {
	case w.Refly.Auto:
		return refuse("refly-wind", "is auto, which is the air that the plan was flown in already: want a GRIB file")
	case w.Planned.Auto && (w.Planned.Daily || w.Planned.hasFile()):
		return refuse("wind", "is both auto and a file: want one of them")
	}
	return nil
}

func (w *Wind) checkFiles() error {
	check := func(setting string, air Air) error {
		if !air.hasFile() {
			return nil
		}
		return unusable(setting, wind.CheckGRIB(context.Background(), air.File))
	}
	return cmp.Or(check("wind", w.Planned), check("refly-wind", w.Refly))
}

// loadedAir is the air of one day.
type loadedAir struct {
	// field and mean are nil for calm, standard air.
	field    wind.Field
	mean     *runfolder.MeanWind
	warnings []string
}

// load reads or estimates the air for a day. Traffic that cannot tell its wind
// gives a warning, and calm air.
func (a Air) load(ctx context.Context, day *wind.Day, opts wind.ReadOptions) (loadedAir, error) {
	switch {
	case a.Auto:
		fit, err := wind.Estimate(ctx, day)
		if errors.Is(err, wind.ErrUndetermined) {
			return loadedAir{warnings: []string{fmt.Sprintf("wind auto: %v. The wind is unknown, and the plan's speeds are taken as airspeeds: name a GRIB file instead", err)}}, nil
		} else if err != nil {
			return loadedAir{}, err
		}
		mean := meanWind(day, fit, "auto")
		mean.SpeedUncertainty, mean.FromUncertainty, mean.Flights = tenths(fit.SpeedUncertainty), tenths(fit.FromUncertainty), fit.Flights
		return loadedAir{field: fit, mean: mean}, nil
	case a.hasFile():
		forecast, err := wind.ReadGRIB(ctx, a.File, day, opts)
		if err != nil {
			return loadedAir{}, err
		}
		return loadedAir{forecast, meanWind(day, forecast, a.File.Name), forecast.Warnings}, nil
	}
	return loadedAir{}, nil
}

func meanWind(day *wind.Day, field wind.Field, source string) *runfolder.MeanWind {
	all, inside := day.Mean(field), day.MeanInRegion(field)
	return &runfolder.MeanWind{
		Speed: tenths(all.Speed()), From: tenths(all.From()), RegionSpeed: tenths(inside.Speed()), RegionFrom: tenths(inside.From()), Source: source,
	}
}

func tenths[T ~float64](x T) T { return T(math.Round(float64(x)*10) / 10) }

// weather is what a run knows of its air.
type weather struct {
	// air is what the plan is flown in. It is nil for calm, standard air.
	air wind.Field
	// airOutline are the points of wind.csv.
	airOutline []traffic.Point
}

func (r *run) loadWind(ctx context.Context) error {
	if r.spec.Wind == (Wind{}) || len(r.flights) == 0 {
		return nil
	}
	if err := r.spec.dateWindBy(r.flights); err != nil {
		return err
	}
	r.watchSources() // a pattern has only now named its file
	day, err := wind.NewDay(ctx, r.flights, r.region, r.spec.Settings.Floor)
	if err != nil {
		return err
	}
	air, err := r.spec.Wind.Planned.load(ctx, day, wind.ReadOptions{Workers: r.Workers})
	if err != nil {
		return err
	}
	r.warn(air.warnings...)
	if r.spec.Wind.Refly.hasFile() {
		if air, err = r.refly(ctx, day, air); err != nil {
			return err
		}
	}
	if r.air, r.summary.Wind = air.field, air.mean; r.air != nil {
		r.airOutline = day.Outline(240*unit.FL, 300*unit.FL, 340*unit.FL, 380*unit.FL)
	}
	return nil
}

func (r *run) storeWind(context.Context) error {
	if r.air == nil || r.spec.Output.FiguresOnly {
		return nil
	}
	samples := make([]runfolder.WindSample, len(r.airOutline))
	for i, p := range r.airOutline {
		air := r.air.At(p)
		samples[i] = runfolder.WindSample{Time: p.Time, Pos: p.Pos, Alt: p.Alt, East: air.East, North: air.North, Temperature: air.Temperature}
	}
	return put(r, runfolder.Wind, samples)
}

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
