package main

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"atmsim/cmd/atmsim/internal/report"
	"atmsim/internal/safefile"
	"atmsim/internal/words"
	"atmsim/sim/answer"
	"atmsim/sim/compare"
	"atmsim/sim/runfolder"
)

func newCompareCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "compare A B",
		Short: "Say what differs between two runs",
		Long: `Say which inputs and settings differ between the runs in the folders A and B,
and what that changed: the headline figures, load by sector and hour, the
conflicts that appeared or went, and the flights that pay most. Every change is
B less A. The results are a page and CSV files.

For two days, it names the flows, sectors and hot spots that changed most. Two
runs are one sample: for confidence intervals, use "atmsim study".`,
		Example: "  atmsim run --out open\n  atmsim run --close area.geojson --out closed\n  atmsim compare open closed --out change",
		Args:    cobra.ExactArgs(2),
		ValidArgsFunction: func(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
			return nil, cobra.ShellCompDirectiveFilterDirs
		},
	}
	out := cmd.Flags().String("out", "", "`DIR` for the page and the CSV files (default: a new atmsim-compare-N)")
	cobra.CheckErr(cmd.MarkFlagDirname("out"))

	cmd.RunE = func(cmd *cobra.Command, dirs []string) error {
		comparison, err := compare.Runs(cmd.Context(), dirs[0], dirs[1])
		if err != nil {
			return err
		}
		dir := *out
		if dir == "" {
			if dir, err = safefile.NewFolder("atmsim-compare"); err != nil {
				return err
			}
			defer os.Remove(dir) // goes only if a failure leaves it empty
		}
		if err := comparison.Write(dir, report.Comparison); err != nil {
			return err
		}
		printWarnings(cmd, slices.Concat(comparison.Warnings())...)
		text := comparison.Answer().Text() + answer.Rows("Files", dir) + answer.Rows("Report", filepath.Join(dir, runfolder.ReportFile))
		_, err = fmt.Fprint(cmd.OutOrStdout(), words.Printable(text))
		return err
	}
	return cmd
}
