package main

import (
	"os"
	"path/filepath"
	"time"

	"github.com/spf13/cobra"

	"atmsim/cmd/atmsim/internal/manual"
	"atmsim/internal/version"
)

// newManualCommand serves "make dist", so the help does not offer it.
func newManualCommand() *cobra.Command {
	return &cobra.Command{
		Use:    "manual DIR YYYY-MM-DD",
		Short:  "Write the manual pages, with this date",
		Hidden: true,
		Args:   cobra.ExactArgs(2),
		RunE: func(cmd *cobra.Command, args []string) error {
			date, err := time.Parse(time.DateOnly, args[1])
			if err != nil {
				return usageError(err)
			}
			if err := os.MkdirAll(args[0], 0o777); err != nil {
				return err
			}
			cmd.Root().InitDefaultVersionFlag()
			for _, page := range manual.Pages(cmd.Root(), version.Release, date) {
				if err := os.WriteFile(filepath.Join(args[0], page.File), []byte(page.Text), 0o666); err != nil {
					return err
				}
			}
			return nil
		},
	}
}
