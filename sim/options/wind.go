package options

import (
	"errors"
	"path/filepath"
	"strings"

	"github.com/spf13/pflag"

	"atmsim/sim/job"
)

func wind(f *pflag.FlagSet, w *job.Wind, base string) {
	plannedWind(f, &w.Planned, base)
	f.Var(air{&w.Refly, base, "FILE"}, "refly-wind", "what-if: fly the same routes and airspeeds in the air of this GRIB file")
}

// Scenario adds the options that decide a scenario for another simulator.
func Scenario(f *pflag.FlagSet, spec *job.Spec) {
	plannedWind(f, &spec.Wind.Planned, "")
	aircraft(f, &spec.Aircraft, "")
}

func plannedWind(f *pflag.FlagSet, target *job.Air, base string) {
	f.Var(air{target, base, "none|auto|FILE"}, "wind", "the air that the plan was flown in: auto estimates it from the traffic; a GRIB file's name may hold {date}")
}

// air is an option that names a wind. A relative path is taken from base.
type air struct {
	target     *job.Air
	base, kind string
}

func (a air) Type() string { return a.kind }

func (a air) String() string {
	switch {
	case a.target.Auto:
		return "auto"
	case a.target.Daily:
		return filepath.Base(a.target.Pattern)
	case a.target.File.Name != "":
		return a.target.File.Name
	}
	return "none"
}

func (a air) Set(text string) error {
	switch strings.ToLower(text) {
	case "", "-":
		return errors.New("want none, or a GRIB file")
	case "none":
		*a.target = job.Air{}
	case "auto":
		*a.target = job.Air{Auto: true}
	default:
		if !filepath.IsAbs(text) {
			text = filepath.Join(a.base, text)
		}
		*a.target = job.AirFile(text)
	}
	return nil
}
