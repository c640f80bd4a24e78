package safefile

import (
	"errors"
	"io/fs"
	"os"
	"runtime"
	"syscall"
	"time"
)

// Rename is os.Rename, but outwaits a reader. See whenFree.
func Rename(from, to string) error {
	return whenFree(runtime.GOOS, func() error { return os.Rename(from, to) })
}

// Remove is os.Remove, but outwaits a reader. See whenFree.
func Remove(path string) error {
	return whenFree(runtime.GOOS, func() error { return os.Remove(path) })
}

// sharingViolation is Windows's ERROR_SHARING_VIOLATION.
const sharingViolation = syscall.Errno(32)

// whenFree tries again for a moment where Windows refuses to replace or remove
// a file that is open, as each new one is in a virus scanner.
func whenFree(system string, change func() error) error {
	const patience = 2 * time.Second
	for deadline := time.Now().Add(patience); ; time.Sleep(patience / 100) {
		err := change()
		if system != "windows" || !errors.Is(err, fs.ErrPermission) && !errors.Is(err, sharingViolation) {
			return err
		}
		if time.Now().After(deadline) {
			return errors.Join(err, errors.New("if another program has the file open, close it there"))
		}
	}
}
