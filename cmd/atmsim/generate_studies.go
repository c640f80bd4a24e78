package main

import (
	"fmt"
	"io/fs"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"atmsim/docs/examples"
	"atmsim/internal/words"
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
		for _, name := range exampleNames() {
			files[name+".yaml"], list = exampleText(name), list+filepath.Join(*out, name+".yaml")+"\n"
		}
		err := writeEditable(*out, files, *force)
		if err == nil {
			_, err = fmt.Fprint(cmd.OutOrStdout(), words.Printable(list))
		}
		return err
	}
	return cmd
}

// exampleNames lists the studies that come with the program.
func exampleNames() []string {
	names, _ := fs.Glob(examples.Studies, "*.yaml") // the pattern is valid
	for i := range names {
		names[i] = strings.TrimSuffix(names[i], ".yaml")
	}
	return names
}

// exampleText is nil for an unknown name.
func exampleText(name string) []byte {
	text, _ := examples.Studies.ReadFile(name + ".yaml")
	return text
}
