package queue

import (
	"os"
	"path/filepath"

	"atmsim/internal/safefile"
)

// makeScratch makes a worker's temporary folder, and removes those of killed
// workers, which no process holds any more.
func makeScratch() (dir string, remove func(), err error) {
	const pattern = "atmsim-worker-*"
	others, _ := filepath.Glob(filepath.Join(os.TempDir(), pattern)) // tidying up is not worth failing for
	for _, other := range others {
		if _, err := os.Lstat(filepath.Join(other, scratchMark)); err != nil {
			continue
		}
		if unlock, err := safefile.Lock(other); err == nil {
			_ = os.RemoveAll(other)
			unlock()
			_ = os.Remove(other) // on Windows, the lock was a file in it
		}
	}

	if dir, err = os.MkdirTemp("", pattern); err != nil {
		return "", nil, err
	}
	unlock, err := safefile.Lock(dir)
	if err != nil {
		return "", nil, err
	}
	remove = func() {
		unlock()
		_ = os.RemoveAll(dir) // the next worker tries again
	}
	if err := os.WriteFile(filepath.Join(dir, scratchMark), nil, 0o600); err != nil {
		remove()
		return "", nil, err
	}
	return dir, remove, nil
}

// scratchMark is put in a worker's folder once it is locked. Without it, a
// folder may be anybody's.
const scratchMark = ".scratch"
