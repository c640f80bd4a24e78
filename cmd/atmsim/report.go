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
			path, err := rebuildPage(args[0])
			if err == nil {
				_, err = fmt.Fprintln(cmd.OutOrStdout(), words.Printable(path))
			}
			return err
		},
	}
}

// rebuildPage writes the page of whatever dir holds, and returns its path.
func rebuildPage(dir string) (string, error) {
	name, write, err := pageFor(dir)
	if err != nil {
		return "", err
	}
	unlock, err := safefile.Lock(dir)
	if err != nil {
		return "", err
	}
	defer unlock()
	path := filepath.Join(dir, name)
	return path, safefile.Write(path, func(w io.Writer) error { return write(w, dir) })
}

// pageFor tells a run from a study and a batch, and returns its page's name and writer.
func pageFor(dir string) (string, func(w io.Writer, dir string) error, error) {
	if info, err := os.Stat(dir); err != nil {
		return "", nil, err
	} else if !info.IsDir() {
		return "", nil, fmt.Errorf("%s is a file: name the folder of a run, a study or a batch", dir)
	}
	holds := func(name string) bool {
		_, err := os.Stat(filepath.Join(dir, name))
		return !errors.Is(err, fs.ErrNotExist)
	}
	switch {
	case holds(runfolder.SummaryFile):
		return runfolder.ReportFile, writeRunPage, nil
	case holds(results.SummaryFile):
		return results.ReportFile, report.Study, nil
	case compare.IsComparison(dir):
		return "", nil, fmt.Errorf("%s holds a comparison, which is built from its two runs: use \"atmsim compare\" again", dir)
	case index.IsBatch(dir):
		return index.PageFile, writeBatchPage, nil
	}
	return "", nil, fmt.Errorf("%s holds no finished run, study or batch: it has no %s, no %s and no day's folder", dir, runfolder.SummaryFile, results.SummaryFile)
}

func writeRunPage(w io.Writer, dir string) error {
	summary, err := runfolder.ReadSummary(dir)
	if err != nil {
		return err
	}
	return report.Run(w, dir, summary)
}

func writeBatchPage(w io.Writer, dir string) error {
	if _, err := index.Rebuild(dir); err != nil {
		return err
	}
	return report.Batch(w, dir)
}
