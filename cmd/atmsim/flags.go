package main

import (
	"cmp"
	"errors"
	"runtime"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"atmsim/cmd/atmsim/internal/manual"
	"atmsim/sim/job"
	"atmsim/sim/setting"
)

// addJobFlags gives cmd every setting of a job, listed by topic in its help.
func addJobFlags(cmd *cobra.Command, spec *job.Spec) {
	cmd.Flags().BoolVar(&spec.Output.NoReport, "no-report", false, "write no report.html")
	cmd.Flags().BoolVar(&spec.Output.NoTrajectories, "no-trajectories", false, "keep neither planned.csv nor flown.csv")
	addSettingFlags(cmd, spec, func(setting.Setting) bool { return true })
	if cmd.Flags().Lookup("out") != nil {
		manual.Lead(cmd, "out")
	}
	for _, s := range setting.All() {
		if s.Topic != "" {
			manual.File(cmd, s.Name, s.Topic)
		}
		if s.Main {
			manual.Lead(cmd, s.Name)
		}
	}
}

// addSettingFlags gives cmd a flag for each setting that is wanted.
func addSettingFlags(cmd *cobra.Command, spec *job.Spec, wanted func(setting.Setting) bool) {
	cmd.Flags().SortFlags = false
	for _, s := range setting.All() {
		if s.Topic == "" || !wanted(s) {
			continue
		}
		usage := s.Meaning
		if s.Choices != nil {
			usage += " [" + strings.Join(s.Choices, "|") + "]"
		}
		if strings.Contains(s.Unset, " ") { // words, and not a value
			usage += " (default: " + s.Unset + ")"
		} else if s.Unset != "" {
			usage += " (default " + s.Unset + ")"
		}
		flag := cmd.Flags().VarPF(&settingFlag{Setting: s, spec: spec}, s.Name, "", usage)
		if flag.Value.Type() == "bool" {
			flag.NoOptDefVal = "true"
		}
		if s.Choices != nil {
			completeWith(cmd, s.Name, s.Choices...)
		}
	}
}

// howToRead picks the settings that say how traffic files are read.
func howToRead(s setting.Setting) bool { return strings.HasPrefix(s.Key, "reading.") }

// settingFlag is a setting as a flag. The values of a list add up.
type settingFlag struct {
	setting.Setting
	spec   *job.Spec
	values []string
}

func (f *settingFlag) Type() string {
	if f.Choices != nil {
		return "NAME"
	}
	return cmp.Or(string(f.Form), "bool")
}

func (f *settingFlag) String() string { return f.spec.Get(f.Name) }

func (f *settingFlag) Set(text string) error {
	if !f.List {
		f.values = nil
	}
	f.values = append(f.values, text)
	return f.spec.Set(f.Name, f.values...)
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
