package main

import (
	"errors"
	"time"

	"github.com/spf13/cobra"

	"atmsim/cmd/atmsim/internal/local"
	"atmsim/cmd/atmsim/internal/queue"
	"atmsim/cmd/atmsim/internal/terminal"
)

func newWorkerCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "worker --nats URL",
		Short: "Take the jobs that a batch or a study queued",
		Long: `Take the jobs that "batch --nats" or "study --nats" queued, until stopped.

Inputs and results pass through the server, so no disk is shared. A worker runs
only jobs of its own program version. When stopped, it hands its jobs back.`,
		Example: `  atmsim worker --nats nats://queue.example.org:4222
  atmsim worker --nats tls://queue.example.org:4222 --nats-creds worker.creds --workers 8`,
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) > 0 { // cobra would quote it, and it may be a URL with a password
				return errors.New("worker takes no argument: give the server's URL with --nats")
			}
			return nil
		},
		Annotations: map[string]string{"logs": "true"},
	}
	machine := addMachineFlags(cmd, 0, "`URL` of the NATS server (required)")
	deadAfter := 15 * time.Second
	cmd.Flags().Var(span{&deadAfter, queue.LeastDeadAfter}, "dead-after", "silence after which a worker's job goes to another")
	cobra.CheckErr(cmd.MarkFlagRequired("nats"))

	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		server, err := machine.nats()
		if err != nil {
			return err
		}
		limits := machine.limits()
		limits.Scratch = true
		worker := queue.Worker{Runner: local.New(limits), Slots: limits.Workers, DeadAfter: deadAfter, Log: terminal.Logger(cmd.ErrOrStderr())}
		return worker.Serve(cmd.Context(), server)
	}
	return cmd
}
