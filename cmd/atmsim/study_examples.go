package main

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"atmsim/internal/safefile"
	"atmsim/internal/words"
	"atmsim/sim/study"
)

func newGenerateStudiesCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "studies",
		Short: "Write the example studies, to read and to change",
		Long: `Write each example study as DIR/NAME.yaml. They run on the built-in day, and need
no other file. "atmsim study --example NAME" runs one without writing it.`,
		Example: "  atmsim generate studies --out studies\n  atmsim study studies/growth.yaml",
		Args:    cobra.NoArgs,
	}
	out := cmd.Flags().String("out", "atmsim-studies", "`DIR` for the study files")
	force := cmd.Flags().Bool("force", false, "replace files in DIR that differ")
	cobra.CheckErr(cmd.MarkFlagDirname("out"))
	cmd.RunE = func(cmd *cobra.Command, _ []string) error { return writeExamples(cmd.OutOrStdout(), *out, *force) }
	return cmd
}

// writeExamples writes none if the user has edited one, unless forced to.
func writeExamples(stdout io.Writer, dir string, force bool) error {
	examples := study.Examples()
	for _, e := range examples {
		if old, err := os.ReadFile(filepath.Join(dir, e.File)); err == nil && !force && !bytes.Equal(old, e.Text) {
			return fmt.Errorf("%s holds another %s: choose another --out, or add --force", dir, e.File)
		}
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	for _, e := range examples {
		path := filepath.Join(dir, e.File)
		if err := safefile.Write(path, func(w io.Writer) error { _, err := w.Write(e.Text); return err }); err != nil {
			return err
		}
		if _, err := fmt.Fprintln(stdout, words.Printable(path)); err != nil {
			return err
		}
	}
	return nil
}
