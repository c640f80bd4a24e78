package main

import (
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"atmsim/cmd/atmsim/internal/solve"
	"atmsim/internal/safefile"
	"atmsim/internal/words"
	"atmsim/resolver/solvers"
	"atmsim/sim"
)

func newSolveCommand() *cobra.Command {
	var options solve.Options
	var svgDir string
	cmd := &cobra.Command{
		Use:   "solve PROBLEMS.jsonl",
		Short: "Solve single clusters, one JSON line each",
		Long: `Solve each line of a file, or of standard input for "-". A problem lies on a
plane, in NM, and all its aircraft start together on one level:

  {"name":"one","aircraft":[{"start":[100,0],"end":[-100,0],"speed_kt":600}]}

Each line gets one line in answer, on standard output. A problem with no solution
has "feasible":false and a "reason". A line that is no problem has an "error":
the others are still solved, and the exit status is 1.`,
		Example: `  atmsim generate operational | atmsim solve - --solver bobyqa
  atmsim solve problems.jsonl --svg pictures > solutions.jsonl`,
		Args: cobra.ExactArgs(1),
	}
	defaults := sim.DefaultSettings()
	cmd.Flags().StringVar(&options.Solver, "solver", defaults.Solver, "`NAME` of the solver: "+strings.Join(solvers.Names(), ", "))
	cmd.Flags().Uint64Var(&options.Seed, "seed", defaults.Seed, "seed `N` of the solver's random draws")
	cmd.Flags().StringVar(&svgDir, "svg", "", "draw each solution into `DIR`, as LINE-NAME.svg")
	workers := addWorkersFlag(cmd, "solve `N` problems at a time")
	completeWith(cmd, "solver", solvers.Names()...)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if _, err := solvers.New(options.Solver); err != nil {
			return usageError(err)
		}
		options.Workers = *workers
		if args[0] == "-" {
			return solveLines(cmd, "standard input", cmd.InOrStdin(), options, svgDir)
		}
		file, err := os.Open(args[0])
		if err != nil {
			return err
		}
		defer file.Close()
		return solveLines(cmd, args[0], file, options, svgDir)
	}
	return cmd
}

func solveLines(cmd *cobra.Command, source string, r io.Reader, options solve.Options, svgDir string) error {
	if svgDir != "" {
		if err := os.MkdirAll(svgDir, 0o777); err != nil {
			return err
		}
	}
	out := json.NewEncoder(cmd.OutOrStdout())
	var lines, bad, feasible int
	err := solve.Lines(cmd.Context(), r, options, func(s solve.Solution) error {
		lines++
		if s.Feasible {
			feasible++
		}
		if err := out.Encode(s); err != nil {
			return err
		}
		if s.Error != "" {
			bad++
			fmt.Fprintln(cmd.ErrOrStderr(), words.Printable(fmt.Sprintf("%s:%d: %s", source, s.Line, s.Error)))
		} else if svgDir != "" {
			return safefile.Write(filepath.Join(svgDir, s.SVGName()), s.WriteSVG)
		}
		return nil
	})
	switch {
	case err != nil:
		return err
	case lines == 0:
		return fmt.Errorf("%s holds no problem", source)
	}
	fmt.Fprintf(cmd.ErrOrStderr(), "%d of %d feasible\n", feasible, lines)
	if bad > 0 {
		return fmt.Errorf("%s: %d of %d lines could not be read as problems", source, bad, lines)
	}
	return nil
}
