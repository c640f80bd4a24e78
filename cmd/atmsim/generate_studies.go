package main

import (
	"fmt"
	"path/filepath"

	"github.com/spf13/cobra"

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
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		files, list := map[string][]byte{}, ""
		for _, e := range study.Examples() {
			files[e.File], list = e.Text, list+filepath.Join(*out, e.File)+"\n"
		}
		err := writeEditable(*out, files, *force)
		if err == nil {
			_, err = fmt.Fprint(cmd.OutOrStdout(), words.Printable(list))
		}
		return err
	}
	return cmd
}
