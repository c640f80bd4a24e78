package memory

import (
	"fmt"
	"os"

	"golang.org/x/sys/unix"
)

// processLimits returns what is left of the limits that ulimit and prlimit set.
func processLimits() (limits []Limit) {
	var mapped, data, other Bytes // in pages
	if statm, err := os.ReadFile("/proc/self/statm"); err == nil {
		_, _ = fmt.Sscan(string(statm), &mapped, &other, &other, &other, &other, &data)
	}
	for _, kind := range []struct {
		resource int
		name     string
		pages    Bytes
	}{{unix.RLIMIT_AS, "address space", mapped}, {unix.RLIMIT_DATA, "data", data}} {
		var limit unix.Rlimit
		if unix.Getrlimit(kind.resource, &limit) != nil || limit.Cur == unix.RLIM_INFINITY {
			continue
		}
		whole := Bytes(limit.Cur)
		left := whole - min(kind.pages*Bytes(os.Getpagesize()), whole)
		// The heap keeps the addresses of what it frees, so not all can be in use.
		limits = append(limits, Limit{Bytes: max(left/10*9, firstArena), Origin: fmt.Sprintf("what is left of the limit of %v on %s", whole, kind.name)})
	}
	return limits
}

// firstArena is the heap that the runtime has mapped before the program starts.
const firstArena Bytes = 64 << 20
