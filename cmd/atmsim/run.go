package main

import (
	"fmt"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"atmsim/cmd/atmsim/internal/report"
	"atmsim/cmd/atmsim/internal/terminal"
	"atmsim/internal/words"
	"atmsim/sim/answer"
	"atmsim/sim/job"
	"atmsim/sim/runfolder"
	"atmsim/traffic"
)

func newRunCommand() *cobra.Command {
	spec := job.DefaultSpec()
	cmd := &cobra.Command{
		Use:   "run [FILE...]",
		Short: "Simulate a day",
		Long: `Find a day's conflicts and resolve them, count the load of its sectors, and write
a folder of results with a page that replays the day. Several files make one day,
and "-" is standard input. With no file, the day is a synthetic one over France.`,
		Example: `  atmsim run day.so6.7z --region france --out monday
  atmsim run day.csv.gz --region uir.geojson --preset operational --growth 1.4
  atmsim run day.csv.gz --sectors centre.geojson --capacities centre.csv --regulate fpfs`,
	}
	out := cmd.Flags().String("out", "", "`DIR` for the results (default: a new atmsim-run-N)")
	workers := addWorkersFlag(cmd, "cores to use; the result is the same on any number")
	maxResidual := addMaxResidualFlag(cmd, "exit with status 3 if more pairs than this are left in conflict")
	addJobFlags(cmd, &spec)
	cobra.CheckErr(cmd.MarkFlagDirname("out"))

	cmd.RunE = func(cmd *cobra.Command, files []string) (err error) {
		for _, path := range files {
			spec.Traffic = append(spec.Traffic, traffic.Source{Name: path, Path: path})
		}
		if err := spec.Validate(); err != nil {
			return usageError(err)
		}
		dir := *out
		if dir == "" {
			if dir, err = runfolder.Fresh("atmsim-run"); err != nil {
				return err
			}
			defer os.Remove(dir) // goes only if a failed run leaves it empty
		}
		progress, wipe := terminal.Progress(cmd.ErrOrStderr(), "simulating")
		summary, err := job.Run(cmd.Context(), spec, dir, job.Options{Workers: *workers, Progress: progress, Page: report.RunWith})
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
		if !spec.Output.NoReport {
			text += answer.Rows("Report", filepath.Join(dir, runfolder.ReportFile))
		}
		if _, err := fmt.Fprint(cmd.OutOrStdout(), words.Printable(text)); err != nil {
			return err
		}
		if *maxResidual >= 0 && summary.ResidualPairs > *maxResidual {
			return overLimitError(fmt.Errorf("%s left in conflict, over --max-residual %d", words.Plural(summary.ResidualPairs, "pair"), *maxResidual))
		}
		return nil
	}
	return cmd
}
