package safefile

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"testing"
)

func TestReplaceChangesAllFilesOrNone(t *testing.T) {
	dir := t.TempDir()
	file := func(name, text string, after func() error) File {
		return File{name, func(w io.Writer) error {
			_, err := io.WriteString(w, text)
			return errors.Join(err, after())
		}}
	}
	fine := func() error { return nil }
	expect := func(err error, fails bool, want string) {
		t.Helper()
		entries, _ := os.ReadDir(dir)
		got := ""
		for _, entry := range entries {
			text, _ := os.ReadFile(filepath.Join(dir, entry.Name()))
			got += entry.Name() + "=" + string(text) + " "
		}
		if got != want || (err != nil) != fails {
			t.Errorf("the folder holds %q (%v), want %q", got, err, want)
		}
	}
	const old = "a=old page=old "
	expect(Replace(dir, file("a", "old", fine), file("page", "old", fine)), false, old)
	expect(Replace(dir, file("a", "new", fine), file("page", "new", func() error { return errors.New("disk full") })), true, old)
	// Here the files are written, and the third cannot be moved in.
	lose := func() error { return os.Remove(filepath.Join(dir, draftFolder, "c")) }
	expect(Replace(dir, file("a", "new", fine), file("b", "new", fine), file("c", "new", fine), file("page", "new", lose)), true, old)
	expect(Replace(dir, file("a", "new", fine), File{Name: "page"}), false, "a=new ")
}
