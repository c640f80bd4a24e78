package window

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"atmsim/resolver"
	"atmsim/traffic/aircraft"
	"atmsim/traffic/airspace"
	"atmsim/traffic/unit"
	"atmsim/traffic/wind"
	"atmsim/window/internal/intent"
	"atmsim/window/internal/manoeuvre/kinds"
	"atmsim/window/internal/prediction"
	"atmsim/window/internal/separation"
)

// Settings describe a Day. docs/method.md tells what each does.
type Settings struct {
	// Rules are the legal ones, by which conflicts are counted.
	Rules Rules
	// Manoeuvres keep Margin beyond the lateral minimum, and keep the minima when each
	// flight is early or late by up to TimeMargin.
	Margin     unit.NM
	TimeMargin unit.Seconds
	// Length is how far the window sees, Step how far it moves at a time, and
	// Lead the least time from a decision to its manoeuvre.
	Length, Step, Lead unit.Seconds

	// Kinds are some of those that the function Kinds lists, at least one.
	Kinds []string
	// Prices rank the manoeuvres. If all are zero, distance does, as in the published method.
	Prices Prices
	// Lambda scales every B-spline. NewSolver makes the solver of one worker.
	Lambda    float64
	NewSolver func() resolver.Solver

	// SpeedError bounds how far speeds, and rates of climb, are off the plan's. WindError
	// is the RMS of the wind that is not known. DepartureError bounds how early or late
	// a flight takes off, and Response how late a manoeuvre starts.
	SpeedError               unit.Percent
	WindError                unit.Knots
	DepartureError, Response unit.Seconds
	// SpeedDrift is the standard deviation of a ground speed's change over 10 minutes, RadarError
	// the RMS error of a reported position, and Missed the share of instructions that are not flown.
	SpeedDrift unit.Knots
	RadarError unit.NM
	Missed     unit.Percent
	Seed       uint64

	// Voice, if not nil, has aircraft fly only what a controller says.
	Voice *Voice

	// Air is what the plans are flown in, or nil for a calm.
	Air wind.Field
	// Aircraft is nil for the built-in table.
	Aircraft *aircraft.Table
	// Closed is airspace that no manoeuvre may enter.
	Closed []airspace.Closure
	// Workers bounds the cores used. It never changes the result.
	Workers int
}

// Prices are those of a kilogram of fuel, a second of delay and an instruction, in any one unit.
type Prices struct{ Fuel, Delay, Instruction float64 }

// Kinds lists the kinds of manoeuvre, the published one first.
func Kinds() (names []string) {
	for _, kind := range kinds.All() {
		names = append(names, kind.Name)
	}
	return names
}

func validateTimes(length, step, lead unit.Seconds) error {
	return errors.Join(
		want(step >= 1 && step <= unit.Day, "step", step, " s: want 1 s to a day"),
		want(lead >= 0 && lead <= unit.Day, "lead", lead, " s: want 0 to a day"),
		want(length > 0 && length <= unit.Day, "length", length, " s: want over 0, up to a day"))
}

func (s *Settings) validate() error {
	errs := []error{
		s.Rules.Validate(), validateTimes(s.Length, s.Step, s.Lead),
		want(s.Length > s.Step+s.Lead+s.Response, "length", s.Length, " s: want more than step, lead and response together"),
		want(s.Margin >= 0 && s.Margin <= 100, "margin", s.Margin, " NM: want 0 to 100"),
		want(s.TimeMargin >= 0 && s.TimeMargin <= 5*unit.Minute, "time margin", s.TimeMargin, " s: want 0 to 300"),
		want(s.Lambda > 0 && s.Lambda <= 1, "lambda", s.Lambda, ": want over 0, up to 1"),
		want(s.SpeedError >= 0 && s.SpeedError <= 50, "speed error", s.SpeedError, "%: want 0 to 50"),
		want(s.WindError >= 0 && s.WindError <= 100, "wind error", s.WindError, " kt: want 0 to 100"),
		want(s.DepartureError >= 0 && s.DepartureError <= unit.Day, "departure error", s.DepartureError, " s: want 0 to a day"),
		want(s.Response >= 0, "response", s.Response, " s: want 0 or more"),
		want(s.SpeedDrift >= 0 && s.SpeedDrift <= 50, "speed drift", s.SpeedDrift, " kt: want 0 to 50"),
		want(s.RadarError >= 0 && s.RadarError <= 2, "radar error", s.RadarError, " NM: want 0 to 2"),
		want(s.Missed >= 0 && s.Missed <= 100, "missed share", s.Missed, "%: want 0 to 100"),
	}
	for _, price := range []float64{s.Prices.Fuel, s.Prices.Delay, s.Prices.Instruction} {
		errs = append(errs, want(price >= 0 && price <= 1e9, "price", price, ": want 0 to 1e9"))
	}
	if len(s.Kinds) == 0 || slices.ContainsFunc(s.Kinds, func(name string) bool { return !slices.Contains(Kinds(), name) }) {
		errs = append(errs, fmt.Errorf("window: the kinds of manoeuvre are %q: want one or more of %s", s.Kinds, strings.Join(Kinds(), ", ")))
	}
	if s.NewSolver == nil {
		errs = append(errs, errors.New("window: there is no NewSolver"))
	}
	if slices.ContainsFunc(s.Closed, func(c airspace.Closure) bool { return c.Region == nil || !(c.During.Start <= c.During.End) }) {
		errs = append(errs, errors.New("window: a closure has no region, or ends before it starts"))
	}
	return errors.Join(errs...)
}

// published reports whether the method is to be the published one, with nothing added.
func (s *Settings) published() bool { return s.Prices == Prices{} }

func (s *Settings) prediction() prediction.Config {
	return prediction.Config{
		Legal: s.Rules.minima(), Margin: separation.Margin{Lateral: s.Margin, Time: s.TimeMargin},
		Length: s.Length, Step: s.Step, Lead: s.Lead, Air: s.Air, MarksMerging: !s.published(), Workers: s.Workers,
		Errors: intent.Errors{
			Speed: float64(s.SpeedError) / 100, Wind: s.WindError, Departure: s.DepartureError, Response: s.Response,
			Drift: s.SpeedDrift, Radar: s.RadarError, Missed: float64(s.Missed) / 100,
		},
	}
}
