package batch

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/gofrs/flock"
)

// Shard is one of several equal parts of a batch. The zero value is the whole.
// As a flag it reads I/N. Shards 0/N and N/N are the same, so that job arrays
// may count from either 0 or 1.
type Shard struct{ number, of int }

// Set reads I/N.
func (s *Shard) Set(text string) error {
	before, after, _ := strings.Cut(text, "/")
	number, errNumber := strconv.Atoi(before)
	of, errOf := strconv.Atoi(after)
	if errNumber != nil || errOf != nil || of < 1 || number < 0 || number > of {
		return errors.New("want I/N, such as 2/8, with I from 1 to N or from 0 to N-1")
	}
	if number == 0 {
		number = of
	}
	*s = Shard{number, of}
	return nil
}

// Type names the flag's value in the help.
func (s *Shard) Type() string { return "I/N" }

func (s *Shard) String() string {
	if s.whole() {
		return ""
	}
	return fmt.Sprintf("%d/%d", s.number, s.of)
}

func (s *Shard) whole() bool { return s.of == 0 }

// pick deals the days out in turn.
func (s *Shard) pick(days []dayFolder) []dayFolder {
	if s.whole() {
		return days
	}
	var picked []dayFolder
	for i, d := range days {
		if i%s.of == s.number-1 {
			picked = append(picked, d)
		}
	}
	return picked
}

// lock claims out until unlock is called or the process ends. Different shards
// can hold it together; a whole batch holds it alone.
func lock(out string, shard Shard) (unlock func(), err error) {
	if err := os.MkdirAll(out, 0o777); err != nil {
		return nil, err
	}
	// NFS locks a file only if it is open for writing.
	file := func(name string) *flock.Flock {
		return flock.New(filepath.Join(out, name), flock.SetFlag(os.O_CREATE|os.O_RDWR), flock.SetPermissions(0o666))
	}
	folder, part := file(".batch.lock"), file(fmt.Sprintf(".shard-%d-of-%d.lock", shard.number, shard.of))
	unlock = func() { _, _ = part.Close(), folder.Close() } // the locks go with the descriptors in any case
	steps := []func() (bool, error){folder.TryLock}
	if !shard.whole() {
		steps = []func() (bool, error){folder.TryRLock, part.TryLock}
	}
	for _, try := range steps {
		switch ok, err := try(); {
		case err != nil:
			unlock()
			return nil, fmt.Errorf("locking %s: %w", out, err)
		case !ok:
			unlock()
			return nil, fmt.Errorf("another batch is already running in %s: wait for it, or choose another --out", out)
		}
	}
	return unlock, nil
}
