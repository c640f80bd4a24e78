package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"

	"github.com/spf13/cobra"

	"atmsim/internal/words"
	"atmsim/sim/job"
	"atmsim/traffic"
	"atmsim/traffic/output"
)

// scenarioWriter writes a BlueSky scenario with the job's wind and aircraft,
// and tells on standard error what it will not keep.
func scenarioWriter(cmd *cobra.Command, spec *job.Spec, cleared map[string]output.Cleared) output.Writer {
	return func(w io.Writer, flights []traffic.Flight) error {
		scenario, mean, warnings, err := spec.Scenario(cmd.Context(), flights)
		if err != nil {
			return err
		}
		check, err := scenario.WriteCleared(cmd.Context(), w, flights, cleared)
		if err != nil {
			return err
		}
		if mean != nil {
			fmt.Fprintf(cmd.ErrOrStderr(), "Wind: %s. BlueSky takes one wind for all hours, which is %.0f kt off it (root mean square).\n", words.Printable(mean.String()), check.WindError)
		}
		for _, warning := range append(warnings, misfitWarnings(check.Misfits, len(flights), spec.Wind.Planned == job.Air{})...) {
			fmt.Fprintln(cmd.ErrOrStderr(), "WARNING:", words.Printable(warning))
		}
		return nil
	}
}

// misfitWarnings tells of each kind of misfit, and names the worst.
func misfitWarnings(misfits []output.Misfit, flights int, calm bool) (warnings []string) {
	for _, kind := range []struct {
		what string
		size func(output.Misfit) float64
	}{
		{"are asked for more than their type's top speed", func(m output.Misfit) float64 { return float64(m.Behind) }},
		{"are asked for less than their type's least speed", func(m output.Misfit) float64 { return float64(m.Ahead) }},
		{"are asked to fly too high", func(m output.Misfit) float64 { return float64(m.Above) }},
	} {
		some := slices.DeleteFunc(slices.Clone(misfits), func(m output.Misfit) bool { return kind.size(m) == 0 })
		if len(some) > 0 {
			worst := slices.MaxFunc(some, func(a, b output.Misfit) int { return cmp.Compare(kind.size(a), kind.size(b)) })
			warnings = append(warnings, fmt.Sprintf("%d of %d flights %s: at worst, %v", len(some), flights, kind.what, worst))
		}
	}
	if len(warnings) == 0 {
		return nil
	}
	advice := "a comment in the scenario marks each of these flights. BlueSky flies them as asked, since PERF OFF lifts its limits"
	if !calm {
		advice += ", but in a wind none flies above 44,900 ft"
	} else {
		advice += ". If their ground speeds hold a wind, add --wind auto or --wind FILE"
	}
	return append(warnings, advice)
}

var scenarioName = regexp.MustCompile(`(?i)\.scn(\.gz|\.zst)*$`)

// scenarioFlagsFit refuses options that the format of name would ignore.
func scenarioFlagsFit(spec *job.Spec, name string) error {
	if (spec.Wind != job.Wind{} || spec.Aircraft != job.Aircraft{}) && !scenarioName.MatchString(name) {
		return errors.New("--wind and --aircraft are for a BlueSky scenario: no other format holds airspeeds or wind")
	}
	return nil
}

// protectOptionFiles refuses to write over a file that an option names.
func protectOptionFiles(spec *job.Spec, out string) error {
	for _, source := range spec.Sources()[len(spec.Traffic):] {
		if err := protectInputs([]string{source.Path}, out); err != nil {
			return err
		}
	}
	return nil
}
