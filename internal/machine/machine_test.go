package machine

import (
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"syscall"
	"testing"
)

func TestBlame(t *testing.T) {
	scratch := t.TempDir()
	for err, want := range map[error]bool{
		fmt.Errorf("spooling: %w", syscall.ENOSPC):                                  true,
		&fs.PathError{Path: filepath.Join(scratch, "a"), Err: fs.ErrPermission}:     true,
		&fs.PathError{Path: filepath.Join(scratch+"-in", "a"), Err: fs.ErrNotExist}: false,
		errors.New("line 3: no space left on device is not a latitude"):             false,
	} {
		if _, got := errors.AsType[Error](Blame(err, scratch)); got != want {
			t.Errorf("%v: the machine's is %v, want %v", err, got, want)
		}
	}
}
