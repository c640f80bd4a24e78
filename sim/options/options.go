// Package options names the choices of a job once, for the flags of run and
// batch and for the keys of a study.
package options

import (
	"github.com/spf13/pflag"

	"atmsim/sim/job"
)

// Group is a titled set of options.
type Group struct {
	Title string
	Flags *pflag.FlagSet
}

// For returns the options that write into spec. Their defaults are spec's
// present values. A file's path is taken from the folder base, unless it is
// absolute; an empty base is the working directory.
func For(spec *job.Spec, base string) []Group {
	group := func(title string, add func(*pflag.FlagSet)) Group {
		flags := pflag.NewFlagSet(title, pflag.ContinueOnError)
		flags.SortFlags = false
		add(flags)
		return Group{title, flags}
	}
	return []Group{
		group("Region", func(f *pflag.FlagSet) { region(f, &spec.Region, base) }),
		group("Simulation", func(f *pflag.FlagSet) { settings(f, spec) }),
		group("Manoeuvre", func(f *pflag.FlagSet) { manoeuvres(f, spec) }),
		group("Error", func(f *pflag.FlagSet) { flightErrors(f, spec) }),
		group("What-if", func(f *pflag.FlagSet) { whatIf(f, &spec.WhatIf, base) }),
		group("Sector", func(f *pflag.FlagSet) { sectorLoad(f, &spec.Sectors, base) }),
		group("Aircraft and wind", func(f *pflag.FlagSet) {
			aircraft(f, &spec.Aircraft, base)
			wind(f, &spec.Wind, base)
		}),
		group("Reading", func(f *pflag.FlagSet) {
			f.BoolVar(&spec.Crossing, "crossing", spec.Crossing, "keep only the flights that cross the region, as they are read")
			Reading(f, &spec.Reading)
		}),
	}
}
