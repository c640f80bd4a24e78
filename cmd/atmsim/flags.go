package main

import (
	"errors"
	"runtime"
	"strconv"

	"github.com/spf13/cobra"

	"atmsim/cmd/atmsim/internal/manual"
	"atmsim/resolver/solvers"
	"atmsim/sim"
	"atmsim/sim/job"
	"atmsim/sim/options"
)

// addJobFlags gives cmd every option of a job, listed by group in its help.
func addJobFlags(cmd *cobra.Command, spec *job.Spec) {
	cmd.Flags().BoolVar(&spec.Output.NoReport, "no-report", false, "write no report.html")
	cmd.Flags().BoolVar(&spec.Output.NoTrajectories, "no-trajectories", false, "keep neither planned.csv nor flown.csv")
	for _, group := range options.For(spec, "") {
		manual.AddTopic(cmd, group.Title, group.Flags)
	}
	completeWith(cmd, "solver", solvers.Names()...)
	completeWith(cmd, "regulate", "fpfs", "least-delay")
	completeWith(cmd, "preset", options.Presets()...)
	completeWith(cmd, "manoeuvres", string(sim.Turn), string(sim.AllKinds))
}

// completeWith offers a flag's values to the shell.
func completeWith(cmd *cobra.Command, flag string, values ...string) {
	cobra.CheckErr(cmd.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(values, cobra.ShellCompDirectiveNoFileComp)))
}

// addWorkersFlag adds --workers, which defaults to the number of cores.
func addWorkersFlag(cmd *cobra.Command, usage string) *int {
	workers := runtime.GOMAXPROCS(0)
	cmd.Flags().Var(count{&workers, 1}, "workers", usage)
	cmd.Flags().Lookup("workers").DefValue = "all cores" // the manual is the same on every machine
	return &workers
}

// addMaxResidualFlag adds --max-residual, which is negative when not given.
func addMaxResidualFlag(cmd *cobra.Command, usage string) *int {
	limit := -1
	cmd.Flags().Var(count{&limit, 0}, "max-residual", usage)
	return &limit
}

// count is a flag that holds a whole number, no less than least.
type count struct {
	value *int
	least int
}

func (c count) Type() string { return "N" }

func (c count) String() string {
	if *c.value < c.least {
		return ""
	}
	return strconv.Itoa(*c.value)
}

func (c count) Set(text string) error {
	n, err := strconv.Atoi(text)
	if err != nil || n < c.least {
		return errors.New("want a whole number, " + strconv.Itoa(c.least) + " or more")
	}
	*c.value = n
	return nil
}
