package job

import (
	"context"
	"fmt"

	"atmsim/internal/textfile"
	"atmsim/scenarios"
	"atmsim/traffic/input"
)

func (s *Spec) validateTraffic() error {
	if s.Crossing && len(s.Traffic) > 0 && s.Region.empty() {
		return refuse("crossing", "needs a region for the flights to cross, as in --crossing --region france")
	}
	return nil
}

func (r *run) loadTraffic(ctx context.Context) error {
	if len(r.spec.Traffic) > 0 {
		r.spec.Traffic = input.WithParts(r.spec.Traffic)
	}
	day, err := r.readDay(ctx)
	if err != nil {
		return err
	}
	if len(day.Files) != len(r.spec.Traffic) { // a part has come or gone
		return fmt.Errorf("%s: %w", r.spec.Traffic[0].Name, textfile.ErrChanged)
	}
	for i, file := range day.Files {
		source := &r.spec.Traffic[i]
		if source.SHA256 != "" && source.SHA256 != file.SHA256 {
			return fmt.Errorf("%s: %w", source.Name, textfile.ErrChanged)
		}
		source.SHA256 = file.SHA256
	}
	s := &r.summary
	s.Inputs, s.Repairs, s.Warnings = append(s.Inputs, day.Files...), append(s.Repairs, day.Repairs...), append(s.Warnings, day.Warnings...)
	if r.spec.Crossing {
		s.Warnings = append(s.Warnings, "with --crossing, a conflict at the region's edge with a flight that never enters it is neither counted nor avoided")
	}
	r.flights = day.Flights
	return nil
}

func (r *run) readDay(ctx context.Context) (*input.Day, error) {
	switch {
	case r.summary.Synthetic:
		day := &input.Day{Flights: scenarios.FrenchDay(r.spec.Settings.Seed)}
		if !r.spec.Crossing {
			return day, nil
		}
		return day, day.KeepCrossing(ctx, r.region)
	case r.spec.Crossing:
		return input.ReadCrossing(ctx, r.spec.Traffic, r.spec.Reading, r.region)
	}
	return input.Read(ctx, r.spec.Traffic, r.spec.Reading)
}
