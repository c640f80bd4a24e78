// Command atmsim simulates a day of air traffic and resolves its conflicts.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"

	"atmsim/cmd/atmsim/internal/local"
	"atmsim/cmd/atmsim/internal/memoryguard"
	"atmsim/cmd/atmsim/internal/terminal"
	"atmsim/internal/version"
	"atmsim/internal/words"
)

func main() {
	memoryguard.PaceCollector()
	local.ServeIfChild()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // a second Ctrl-C kills at once
	memoryguard.Start()
	os.Exit(execute(ctx, os.Args[1:], os.Stdout, os.Stderr))
}

func newRootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "atmsim",
		Short: "Simulate a day of air traffic: its conflicts, sector load and delay",
		Long: `atmsim slides a time window over a day of flights, finds the aircraft in
conflict, and parts them with turns, level changes or speed changes. It says what
that costs, what is left, which sectors are overloaded, and how much delay would
make the traffic fit. It is for studies, not for separating real aircraft.

Start with "atmsim run", which needs no file. "atmsim compare" says what a change
did to one day, "atmsim study" does so with error bars, and "atmsim batch" runs a
folder of days.

Exit status: 0 done, 1 failed, 2 wrong usage, 3 done but over a limit you set.`,
		Version:       version.String(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.AddCommand(
		newRunCommand(), newStepCommand(), newSolveCommand(), newGenerateCommand(), newInspectCommand(), newConvertCommand(),
		newStudyCommand(), newReportCommand(), newCompareCommand(), newBatchCommand(), newWorkerCommand(),
		newManualCommand(),
	)
	return root
}

// execute runs one command line and returns its exit status.
func execute(ctx context.Context, args []string, stdout, stderr io.Writer) int {
	root := newRootCommand()
	// Cobra checks commands, flags and arguments before RunE, so an error
	// without a started command is one of usage.
	started := false
	noteStart(root, &started)
	root.SetArgs(args)
	root.SetOut(stdout)
	root.SetErr(stderr)

	cmd, err := root.ExecuteContextC(ctx)
	if err == nil {
		return 0
	}
	status := statusFailed
	if exit, ok := errors.AsType[*exitError](err); ok {
		status = exit.status
	} else if !started {
		status = statusUsage
	}
	if ctx.Err() != nil && errors.Is(err, context.Canceled) {
		err = errors.New("interrupted; finished results are untouched")
	}
	if cmd.Annotations["logs"] != "" && status != statusUsage { // its standard error is a log
		log := terminal.Logger(stderr)
		log.Error().Int("status", status).Msg(words.Printable(err.Error()))
		return status
	}
	fmt.Fprintln(stderr, "atmsim:", words.Printable(err.Error()))
	if status == statusUsage {
		fmt.Fprintf(stderr, "Run '%s --help' for usage.\n", cmd.CommandPath())
	}
	return status
}

func noteStart(cmd *cobra.Command, started *bool) {
	if run := cmd.RunE; run != nil {
		cmd.RunE = func(cmd *cobra.Command, args []string) error {
			*started = true
			return run(cmd, args)
		}
	}
	for _, sub := range cmd.Commands() {
		noteStart(sub, started)
	}
}

const (
	statusFailed    = 1
	statusUsage     = 2
	statusOverLimit = 3
)

// exitError is an error with an exit status other than statusFailed.
type exitError struct {
	error
	status int
}

func (e *exitError) Unwrap() error { return e.error }

func usageError(err error) error     { return &exitError{err, statusUsage} }
func overLimitError(err error) error { return &exitError{err, statusOverLimit} }
