package safefile

import (
	"os"
	"testing"
)

func TestOnlyWindowsOutwaitsAReader(t *testing.T) {
	for system, want := range map[string]int{"windows": 3, "linux": 1} {
		tries := 0
		_ = whenFree(system, func() error {
			if tries++; tries < 3 {
				return &os.LinkError{Err: sharingViolation}
			}
			return nil
		})
		if tries != want {
			t.Errorf("%s: %d tries, want %d", system, tries, want)
		}
	}
}
