package main

import (
	"context"
	"errors"
	"slices"

	"github.com/spf13/cobra"

	"atmsim/cmd/atmsim/internal/manual"
	"atmsim/cmd/atmsim/internal/step"
	"atmsim/sim"
	"atmsim/sim/job"
	"atmsim/traffic"
)

func newStepCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "step [FILE...]",
		Short: "Let another program control a day, through lines of JSON",
		Long: `Print the traffic as a line of JSON, and answer each line of standard input with
the next state. When the input ends, the day is flown to its end, and written as a
run. The flags are those of "atmsim run". docs/python.md describes the lines.`,
		Example: `  echo '{"clearances":[{"flight_id":"7","kind":"heading","value":95}],"advance_s":60}' |
    atmsim step day.csv --no-resolve`,
	}
	day := addDayFlags(cmd)
	positions := cmd.Flags().StringSlice("take", nil, "`POSITIONS` that you work yourself: codes of sectors or groups")
	manual.Lead(cmd, "take")

	cmd.RunE = func(cmd *cobra.Command, files []string) error {
		if cmd.Flags().Changed("controller") && day.spec.Settings.Controller != sim.Voice {
			return usageError(errors.New("step gives spoken clearances, so it needs --controller voice"))
		}
		if err := day.spec.Set("controller", string(sim.Voice)); err != nil {
			return err
		}
		day.spec.Traffic = sourcesAsTyped(files)
		if slices.ContainsFunc(day.spec.Sources(), func(s *traffic.Source) bool { return s.Path == "-" || s.Path == "/dev/stdin" }) {
			return usageError(errors.New("step reads its lines from standard input, so no file can come from there"))
		}
		fly := func(ctx context.Context, flights []traffic.Flight, settings sim.Settings, opts sim.Options) (*sim.Result, error) {
			running, err := sim.Start(flights, settings, opts, *positions)
			if err != nil {
				return nil, err
			}
			if err := step.Serve(ctx, running, cmd.InOrStdin(), cmd.OutOrStdout()); err != nil {
				return nil, err
			}
			return running.Finish(ctx)
		}
		// Standard output holds nothing but JSON.
		return day.run(cmd, job.Options{Fly: fly}, func() {}, cmd.ErrOrStderr())
	}
	return cmd
}
