package main

import (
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
	"atmsim/sim/answer"
	"atmsim/sim/batch"
	"atmsim/sim/batch/index"
	"atmsim/sim/job"
	"atmsim/traffic"
)

func newBatchCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "batch PATH... --out DIR",
		Short: "Simulate each traffic file, or each file of a folder, as one day",
		Long: `Simulate each traffic file, or each file of a folder, as one day, in a folder of
its own under --out. Then write an index, a trend page and Prometheus metrics.

A day whose input, settings and program version are unchanged is skipped, so the
same command serves every night, and finishes a batch that was cut short. A day
that fails does not stop the others, and keeps its earlier figures, marked as
stale. The parts of one archive (.tar.aa, .tar.ab...) are one day.`,
		Example: `  atmsim batch incoming/ --out days --region france --no-trajectories
  atmsim batch incoming/ --out days --region france --crossing --wind 'wind/{date}.grib2'
  atmsim batch year/ --out days --nats nats://queue.example.org:4222
  atmsim batch year/ --out days --shard 3/8`,
		Args:        cobra.MinimumNArgs(1),
		Annotations: map[string]string{"logs": "true"},
	}
	b := batch.Batch{Spec: job.DefaultSpec(), Settle: 3 * time.Second, Page: report.Batch}
	cmd.Flags().StringVar(&b.Out, "out", "", "`DIR` for the days' folders and the index (required)")
	cmd.Flags().Var(&b.Shard, "shard", "run only part I of N; \"atmsim report DIR\" builds the index afterwards")
	cmd.Flags().Var(span{&b.Settle, 0}, "settle", "how long a file must be left alone to count as whole")
	maxResidual := addMaxResidualFlag(cmd, "exit with status 3 if a day has more residual pairs")
	runners := addRunnerFlags(cmd)
	addJobFlags(cmd, &b.Spec)
	cmd.MarkFlagsMutuallyExclusive("shard", "nats")

	cmd.RunE = func(cmd *cobra.Command, paths []string) error {
		if b.Out == "" {
			return usageError(errors.New("--out is required: name the folder for the results"))
		}
		day := b.Spec
		day.Traffic = []traffic.Source{{Name: paths[0]}} // the rules differ for the built-in day
		if err := day.Validate(); err != nil {
			return usageError(err)
		}
		b.Paths, b.Workers, b.Log = paths, *runners.workers, terminal.Logger(cmd.ErrOrStderr())
		runner, release, err := runners.open(cmd.Context(), b.Out, b.Log)
		if err != nil {
			return err
		}
		defer release()
		b.Runner = runner
		b.Published = func(x index.Index) {
			text := batch.Answer(b.Out, x).Text() + answer.Rows("Report", filepath.Join(b.Out, index.PageFile))
			fmt.Fprintln(cmd.OutOrStdout(), words.Printable(text))
		}
		outcomes, err := b.Run(cmd.Context())
		if outcomes == nil && err != nil {
			return err
		}
		verdict := printOutcomes(cmd.OutOrStdout(), outcomes, *maxResidual)
		if err != nil {
			return err
		}
		return verdict
	}
	return cmd
}

// printOutcomes lists the days that need attention, then the counts. Its error
// gives the exit status, in which a failure outranks a broken limit.
func printOutcomes(w io.Writer, outcomes []batch.Outcome, maxResidual int) error {
	counts, skipped, over := map[index.Status]int{}, 0, 0
	var text strings.Builder
	for _, o := range outcomes {
		counts[o.Status]++
		if o.Skipped {
			skipped++
		}
		if o.Reason != "" {
			fmt.Fprintf(&text, "%s: %s: %s\n", o.Name, o.Status, o.Reason)
		}
		if maxResidual >= 0 && o.ResidualPairs > maxResidual {
			over++
			fmt.Fprintf(&text, "%s: over the limit: %d residual pairs\n", o.Name, o.ResidualPairs)
		}
	}
	fmt.Fprintf(&text, "Days: %d run, %d skipped, %d failed", counts[index.Done]-skipped, skipped, counts[index.Failed])
	for _, status := range []index.Status{index.Waiting, index.Unfinished} {
		if counts[status] > 0 {
			fmt.Fprintf(&text, ", %d %s", counts[status], status)
		}
	}
	_, err := fmt.Fprintln(w, words.Printable(text.String()))
	switch {
	case counts[index.Failed] > 0:
		return fmt.Errorf("%d of %d days failed", counts[index.Failed], len(outcomes))
	case over > 0:
		return overLimitError(fmt.Errorf("%d of %d days are over --max-residual %d", over, len(outcomes), maxResidual))
	}
	return err
}
