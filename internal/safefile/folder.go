package safefile

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"

	"github.com/gofrs/flock"
)

// ErrBusy says that another process is writing to a folder.
var ErrBusy = errors.New("another atmsim is writing there")

// Lock makes the folder if need be, and claims it until unlock is called or the
// process ends, however it ends. It fails with ErrBusy instead of waiting.
func Lock(dir string) (unlock func(), err error) {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, err
	}
	// Locking the folder itself leaves no file behind, but Windows cannot.
	lock := flock.New(dir, flock.SetFlag(os.O_RDONLY))
	if runtime.GOOS == "windows" {
		lock = flock.New(filepath.Join(dir, ".lock"))
	}
	switch ok, err := lock.TryLock(); {
	case err != nil:
		return nil, fmt.Errorf("locking %s: %w", dir, err)
	case !ok:
		return nil, fmt.Errorf("%s: %w", dir, ErrBusy)
	}
	return func() {
		_ = lock.Close() // the lock goes with the descriptor in any case
		if runtime.GOOS == "windows" {
			_ = os.Remove(lock.Path()) // fails, as it should, if another process has opened it
		}
	}, nil
}

// NewFolder makes the first of the folders prefix-1, prefix-2 and so on that
// does not exist, and returns its name.
func NewFolder(prefix string) (string, error) {
	for n := 1; ; n++ {
		dir := fmt.Sprintf("%s-%d", prefix, n)
		if err := os.Mkdir(dir, 0o777); !errors.Is(err, fs.ErrExist) {
			return dir, err
		}
	}
}
