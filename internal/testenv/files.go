package testenv

import (
	"os"
	"path/filepath"
	"testing"

	"atmsim/traffic"
)

// Check ends the test if a step that it relies on has failed.
func Check(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

// Write writes the file at path.
func Write[Text string | []byte](tb testing.TB, path string, content Text) {
	tb.Helper()
	Check(tb, os.WriteFile(path, []byte(content), 0o666))
}

// Read returns the content of the file whose path has these parts.
func Read(tb testing.TB, path ...string) []byte {
	tb.Helper()
	content, err := os.ReadFile(filepath.Join(path...))
	Check(tb, err)
	return content
}

// File writes a file into a new folder, and returns its path.
func File[Text string | []byte](tb testing.TB, name string, content Text) string {
	tb.Helper()
	path := filepath.Join(tb.TempDir(), name)
	Write(tb, path, content)
	return path
}

// Source is a user's file. Its path differs from its name, so that a reader
// cannot take the format from the path, nor put the path in a message.
func Source(tb testing.TB, name, content string) traffic.Source {
	tb.Helper()
	return traffic.Source{Name: name, Path: File(tb, "anonymous", content)}
}
