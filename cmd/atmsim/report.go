package main

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"atmsim/cmd/atmsim/internal/report"
	"atmsim/internal/safefile"
	"atmsim/internal/words"
	"atmsim/sim/batch/index"
	"atmsim/sim/compare"
	"atmsim/sim/runfolder"
	"atmsim/sim/study/results"
)

func newReportCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "report DIR",
		Short: "Build the page for a finished run, study or batch",
		Long: `Build DIR/report.html from the files of a finished run, study or batch. The page
is one file, and opens with no network. If it cannot be built, an earlier page
is kept.

A run needs its planned.csv and flown.csv. For a batch, the index is rebuilt
first, as is needed once all shards have finished.`,
		Example: "  atmsim run day.csv --no-report --out out\n  atmsim report out",
		Args:    cobra.ExactArgs(1),
		ValidArgsFunction: func(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
			return nil, cobra.ShellCompDirectiveFilterDirs
		},
		RunE: func(cmd *cobra.Command, args []string) error {
			err := rebuildPage(args[0])
			if err == nil {
				_, err = fmt.Fprintln(cmd.OutOrStdout(), words.Printable(filepath.Join(args[0], runfolder.ReportFile)))
			}
			return err
		},
	}
}

// rebuildPage writes the page of whatever dir holds.
func rebuildPage(dir string) error {
	if info, err := os.Stat(dir); err != nil {
		return err
	} else if !info.IsDir() {
		return fmt.Errorf("%s is a file: name the folder of a run, a study or a batch", dir)
	}
	holds := func(name string) bool {
		_, err := os.Stat(filepath.Join(dir, name))
		return !errors.Is(err, fs.ErrNotExist)
	}
	switch {
	case holds(runfolder.SummaryFile):
		return writePage(dir, runfolder.ReadSummary, func(w io.Writer, s runfolder.Summary) error { return report.Run(w, dir, s) })
	case holds(results.SummaryFile):
		return writePage(dir, results.Read, report.Study)
	case compare.IsComparison(dir):
		return fmt.Errorf("%s holds a comparison, which is built from its two runs: use \"atmsim compare\" again", dir)
	case index.IsBatch(dir):
		x, err := index.Build(dir)
		if err != nil {
			return err
		}
		return x.Write(dir, report.Batch)
	}
	return fmt.Errorf("%s holds no finished run, study or batch: it has no %s, no %s and no day's folder", dir, runfolder.SummaryFile, results.SummaryFile)
}

// writePage reads a summary and renders it, while nothing else can replace it.
func writePage[Summary any](dir string, read func(string) (Summary, error), render func(io.Writer, Summary) error) error {
	unlock, err := safefile.Lock(dir)
	if err != nil {
		return err
	}
	defer unlock()
	summary, err := read(dir)
	if err != nil {
		return err
	}
	return safefile.Write(filepath.Join(dir, runfolder.ReportFile), func(w io.Writer) error { return render(w, summary) })
}
