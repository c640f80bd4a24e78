package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"atmsim/internal/safefile"
	"atmsim/internal/words"
	"atmsim/sim/job"
	"atmsim/sim/setting"
	"atmsim/traffic"
	"atmsim/traffic/input"
	"atmsim/traffic/output"
)

func newConvertCommand() *cobra.Command {
	spec := job.DefaultSpec()
	var format string
	var force bool
	cmd := &cobra.Command{
		Use:   "convert IN... OUT",
		Short: "Write traffic in another format",
		Long: `Convert reads and cleans traffic as "atmsim run" does, and writes it in the
format of OUT's extension:

  .csv      trajectory CSV          .parquet  the same columns, for pandas
  .so6      NEST segments           .kml      tracks with time, for Google Earth
  .geojson  lines, for a GIS        .scn      a BlueSky scenario

Add .gz or .zst to compress. "-" is standard input or output.

A BlueSky scenario carries the wind that --wind names. Its speeds are checked
against each type's envelope in that wind. With a run's clearances.csv as IN, it
holds that run's flights, and their clearances as commands.`,
		Example: `  atmsim convert day.so6.7z day.csv
  atmsim convert out/flown.csv flown.kml
  atmsim convert out/flown.csv flown.scn --wind auto
  atmsim convert out/clearances.csv cleared.scn
  atmsim convert 201903.zip --date 2019-03-15 day.parquet
  zcat states.csv.gz | atmsim convert - - --to geojson`,
		Args: cobra.MinimumNArgs(2),
		RunE: func(cmd *cobra.Command, args []string) error {
			in, out := args[:len(args)-1], args[len(args)-1]
			name := out
			if format != "" || out == "-" {
				name = "." + cmp.Or(format, "csv")
			}
			spec.Traffic = sourcesAsTyped(in)
			cleared := map[string]output.Cleared{}
			write, errFormat := output.ByExtensionWith(name, scenarioWriter(cmd, &spec, cleared))
			run, errRun := runWithClearances(in, name)
			err := cmp.Or(errFormat, errRun, scenarioFlagsFit(&spec, name))
			if err == nil && !force {
				err = cmp.Or(protectInputs(in, out), protectOptionFiles(&spec, out))
			}
			if err != nil {
				return usageError(err)
			}
			var flights []traffic.Flight
			if run != "" {
				flights, err = readCleared(run, cleared)
			} else {
				flights, err = readAndTell(cmd, &spec)
			}
			if err != nil {
				return err
			}
			fill := func(w io.Writer) error { return write(untilDone{cmd.Context(), w}, flights) }
			if out == "-" {
				return fill(cmd.OutOrStdout())
			}
			if err := safefile.Write(out, fill); err != nil {
				return err
			}
			fmt.Fprintf(cmd.ErrOrStderr(), "%8d  flights written to %s\n", len(flights), words.Printable(out))
			return nil
		},
	}
	cmd.Flags().SortFlags = false
	cmd.Flags().StringVar(&format, "to", "", "write this `FORMAT`, whatever OUT's extension; csv for standard output")
	cmd.Flags().BoolVar(&force, "force", false, "replace OUT even if it may be one of the inputs")
	addSettingFlags(cmd, &spec, func(s setting.Setting) bool {
		return s.Name == "wind" || strings.HasPrefix(s.Key, "aircraft.") || howToRead(s)
	})
	completeWith(cmd, "to", "csv", "so6", "geojson", "parquet", "kml", "scn")
	return cmd
}

// readAndTell reads the traffic, and tells on standard error what that repaired.
func readAndTell(cmd *cobra.Command, spec *job.Spec) ([]traffic.Flight, error) {
	day, err := input.Read(cmd.Context(), spec.Traffic, spec.Reading)
	if err != nil {
		return nil, err
	}
	for _, r := range day.Repairs {
		fmt.Fprintf(cmd.ErrOrStderr(), "%8d  %s\n", r.Count, r.Description)
	}
	for _, warning := range day.Warnings {
		fmt.Fprintln(cmd.ErrOrStderr(), "WARNING:", words.Printable(warning))
	}
	return day.Flights, nil
}

// protectInputs refuses to write over an input, or over what is probably the
// last file of a pattern such as *.csv.
func protectInputs(in []string, out string) error {
	target, err := os.Stat(out)
	if err != nil || !target.Mode().IsRegular() {
		return nil //nolint:nilerr // there is nothing to lose
	}
	if len(in) > 1 {
		return errors.New(out + " exists, and may be meant as one more input: name a new file, or add --force")
	}
	if source, err := os.Stat(in[0]); err == nil && os.SameFile(source, target) {
		return errors.New(out + " is the input too: name a new file, or add --force")
	}
	return nil
}

// untilDone is a writer that fails once its context is done.
type untilDone struct {
	ctx context.Context
	io.Writer
}

func (u untilDone) Write(p []byte) (int, error) {
	if err := u.ctx.Err(); err != nil {
		return 0, err
	}
	return u.Writer.Write(p)
}
