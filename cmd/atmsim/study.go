package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"atmsim/cmd/atmsim/internal/report"
	"atmsim/cmd/atmsim/internal/terminal"
	"atmsim/internal/words"
	"atmsim/sim/study"
	"atmsim/sim/study/conclusion"
	"atmsim/sim/study/results"
)

type studyFlags struct {
	out, example    string
	noReport, check bool
	runner          *runnerFlags
}

func newStudyCommand() *cobra.Command {
	var flags studyFlags
	cmd := &cobra.Command{
		Use:   "study STUDY.yaml | --example NAME",
		Short: "Run a what-if study, with intervals and a search for headroom",
		Long: `Run a baseline, variants and sweeps over several days or seeds, and compare them.
The same command resumes an interrupted study, and reruns only what changed.

A study file, in which every key is optional:

  title: How much delay does 10% more traffic bring?
  days: days/*.csv.gz      # without it, the built-in day with several seeds
  baseline:                # any option of "atmsim run"
    sectors: centre.geojson
    sector-capacity: 40
    regulate: fpfs
  variants:
    direct routes: {direct: true}
  sweep:
    growth: [1, 1.1, 1.2]
  capacity: {metric: atfm_delay_per_flight_min, limit: 0.5}

"atmsim generate studies" writes the examples, to start from. docs/studies.md
has the guide.`,
		Example: `  atmsim study --example delay
  atmsim study mine.yaml --check`,
		Args:              cobra.MaximumNArgs(1),
		ValidArgsFunction: cobra.FixedCompletions([]string{"yaml", "yml"}, cobra.ShellCompDirectiveFilterFileExt),
		RunE: func(cmd *cobra.Command, args []string) error {
			return flags.run(cmd.Context(), args, cmd.OutOrStdout(), cmd.ErrOrStderr())
		},
	}
	cmd.Flags().StringVar(&flags.out, "out", "", "`DIR` for the runs and results (default: atmsim-NAME for NAME.yaml)")
	cmd.Flags().StringVar(&flags.example, "example", "", "run the example of this `NAME`: "+strings.Join(exampleNames(), ", "))
	cobra.CheckErr(cmd.RegisterFlagCompletionFunc("example", cobra.FixedCompletions(exampleNames(), cobra.ShellCompDirectiveNoFileComp)))
	cmd.Flags().BoolVar(&flags.noReport, "no-report", false, "write no report.html")
	cmd.Flags().BoolVar(&flags.check, "check", false, "only check the file, and count its runs")
	flags.runner = addRunnerFlags(cmd)
	return cmd
}

// load returns the study that was asked for, and the path of its file.
func (f *studyFlags) load(ctx context.Context, args []string) (*study.Study, string, error) {
	switch {
	case len(args) == 0 && f.example == "":
		return nil, "", usageError(fmt.Errorf("name a study file, or give --example and one of %s", strings.Join(exampleNames(), ", ")))
	case len(args) > 0 && f.example != "":
		return nil, "", usageError(errors.New("name a study file or an --example, not both"))
	case len(args) > 0:
		s, err := study.Load(ctx, args[0])
		return s, args[0], err
	}
	name := strings.TrimSuffix(strings.ToLower(f.example), ".yaml")
	if exampleText(name) == nil {
		return nil, "", usageError(fmt.Errorf("there is no example %q%s", f.example, words.Suggest(name, exampleNames())))
	}
	s, err := study.Parse(ctx, name+".yaml", exampleText(name))
	return s, name + ".yaml", err
}

func (f *studyFlags) run(ctx context.Context, args []string, stdout, stderr io.Writer) error {
	s, path, err := f.load(ctx, args)
	if _, wrong := errors.AsType[*study.FileError](err); wrong {
		return usageError(err)
	} else if err != nil {
		return err
	}
	if f.check {
		asked, most := s.Size()
		size := "takes at most " + words.Plural(most, "run")
		if asked > most {
			size = fmt.Sprintf("asks for %s. It takes at most %s: one seed serves a case with nothing random", words.Plural(asked, "run"), words.Count(most))
		}
		_, err := fmt.Fprintf(stdout, "%s is valid, and %s.\n", words.Printable(path), size)
		return err
	}
	out := f.out
	if out == "" {
		out = "atmsim-" + strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))
	}
	summary, err := f.carryOut(ctx, s, out, stderr)
	if err != nil {
		return err
	}
	if _, err := io.WriteString(stdout, words.Printable(conclusion.Text(summary))); err != nil {
		return err
	}
	files := []string{results.RunsFile, results.MeansFile, results.WorkloadFile, results.CapacitiesFile, results.SummaryFile}
	if !f.noReport {
		files = append(files, results.ReportFile)
	}
	_, err = fmt.Fprintf(stdout, "\nResults in %s: %s\n", words.Printable(out), strings.Join(files, ", "))
	return err
}

func (f *studyFlags) carryOut(ctx context.Context, s *study.Study, out string, stderr io.Writer) (_ results.Summary, err error) {
	log := terminal.Logger(stderr)
	defer func() {
		if _, none := results.Read(out); err != nil && none == nil {
			log.Warn().Msg("the results in " + words.Printable(out) + " are still those of the earlier study")
		}
	}()
	runner, release, err := f.runner.open(ctx, out, log)
	if err != nil {
		return results.Summary{}, err
	}
	defer release()

	tell, end := studyProgress(stderr, log, 10*time.Second)
	result, err := s.Run(ctx, study.Options{Dir: out, Runner: runner, Progress: tell})
	if end(err == nil); err != nil {
		return results.Summary{}, err
	}
	for _, warning := range result.Warnings {
		log.Warn().Msg(words.Printable(warning))
	}
	if f.noReport {
		return result.Summary, result.Write(out, nil)
	}
	return result.Summary, result.Write(out, report.Study)
}
