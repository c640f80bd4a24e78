package main

import (
	"bytes"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"atmsim/internal/safefile"
	"atmsim/internal/words"
)

// printWarnings writes each warning to standard error.
func printWarnings(cmd *cobra.Command, warnings ...string) {
	for _, warning := range warnings {
		fmt.Fprintln(cmd.ErrOrStderr(), "WARNING:", words.Printable(warning))
	}
}

// writeTo writes the file at path, or standard output if path is "-".
func writeTo(cmd *cobra.Command, path string, write func(io.Writer) error) error {
	if path == "-" {
		return write(cmd.OutOrStdout())
	}
	return safefile.Write(path, write)
}

// writeEditable writes files that users go on to edit. Unless forced to, it
// writes none if one is already there with other content.
func writeEditable(dir string, files map[string][]byte, force bool) error {
	names := slices.Sorted(maps.Keys(files))
	for _, name := range names {
		if old, err := os.ReadFile(filepath.Join(dir, name)); err == nil && !force && !bytes.Equal(old, files[name]) {
			return fmt.Errorf("%s is already there, and differs: choose another --out, or add --force", filepath.Join(dir, name))
		}
	}
	err := os.MkdirAll(dir, 0o777)
	for _, name := range names {
		if err == nil {
			err = safefile.Write(filepath.Join(dir, name), func(w io.Writer) error { _, err := w.Write(files[name]); return err })
		}
	}
	return err
}
