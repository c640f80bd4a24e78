package main

import (
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"atmsim/cmd/atmsim/internal/report"
	"atmsim/cmd/atmsim/internal/terminal"
	"atmsim/internal/safefile"
	"atmsim/internal/words"
	"atmsim/sim/answer"
	"atmsim/sim/job"
	"atmsim/sim/runfolder"
)

func newRunCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "run [FILE...]",
		Short: "Simulate a day",
		Long: `Find a day's conflicts and resolve them, count the load of its sectors, and write
a folder of results with a page that replays the day. Several files make one day,
and "-" is standard input. With no file, the day is a synthetic one over France.`,
		Example: `  atmsim run day.so6.7z --region france --out monday
  atmsim run day.csv.gz --region uir.geojson --preset realistic --growth 1.4
  atmsim run day.csv.gz --sectors centre.geojson --capacities centre.csv --regulate fpfs`,
	}
	day := addDayFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, files []string) error {
		day.spec.Traffic = sourcesAsTyped(files)
		progress, wipe := terminal.Progress(cmd.ErrOrStderr(), "simulating")
		return day.run(cmd, job.Options{Progress: progress}, wipe, cmd.OutOrStdout())
	}
	return cmd
}

// dayFlags are those of a command that simulates one day.
type dayFlags struct {
	spec                 job.Spec
	out                  string
	workers, maxResidual *int
}

func addDayFlags(cmd *cobra.Command) *dayFlags {
	f := &dayFlags{spec: job.DefaultSpec()}
	cmd.Flags().StringVar(&f.out, "out", "", "`DIR` for the results (default: a new atmsim-run-N)")
	f.workers = addWorkersFlag(cmd, "cores to use; the result is the same on any number")
	f.maxResidual = addMaxResidualFlag(cmd, "exit with status 3 if more pairs than this are left in conflict")
	addJobFlags(cmd, &f.spec)
	cobra.CheckErr(cmd.MarkFlagDirname("out"))
	return f
}

// run carries out the job, wipes its progress from the terminal, and tells its answer.
func (f *dayFlags) run(cmd *cobra.Command, opts job.Options, wipe func(), answerTo io.Writer) (err error) {
	if err := f.spec.Validate(); err != nil {
		return usageError(err)
	}
	dir := f.out
	if dir == "" {
		if dir, err = safefile.NewFolder("atmsim-run"); err != nil {
			return err
		}
		defer os.Remove(dir) // goes only if a failed run leaves it empty
	}
	opts.Workers, opts.Page = *f.workers, report.RunWith
	summary, err := job.Run(cmd.Context(), f.spec, dir, opts)
	wipe()
	if err != nil {
		return err
	}
	for _, warning := range summary.Warnings {
		fmt.Fprintln(cmd.ErrOrStderr(), "WARNING:", words.Printable(words.Warning(warning)))
	}
	text, err := answer.RunText(dir, summary)
	if err != nil {
		return err
	}
	text += answer.Rows("Files", dir)
	if !f.spec.Output.NoReport {
		text += answer.Rows("Report", filepath.Join(dir, runfolder.ReportFile))
	}
	if _, err := fmt.Fprint(answerTo, words.Printable(text)); err != nil {
		return err
	}
	if *f.maxResidual >= 0 && summary.ResidualPairs > *f.maxResidual {
		return overLimitError(fmt.Errorf("%s left in conflict, over --max-residual %d", words.Plural(summary.ResidualPairs, "pair"), *f.maxResidual))
	}
	return nil
}
