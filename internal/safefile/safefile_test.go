package safefile

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"testing"
)

func TestAFailedWriteKeepsTheEarlierFile(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "out.csv")
	for _, failure := range []error{nil, errors.New("broken")} {
		err := Write(path, func(w io.Writer) error {
			_, err := io.WriteString(w, map[bool]string{true: "good", false: "half"}[failure == nil])
			return errors.Join(err, failure)
		})
		content, _ := os.ReadFile(path)
		entries, _ := os.ReadDir(dir)
		if !errors.Is(err, failure) || string(content) != "good" || len(entries) != 1 {
			t.Errorf("after %v: error %v, content %q, %d files", failure, err, content, len(entries))
		}
	}
}
