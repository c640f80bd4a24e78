//go:build !linux

package memory

// Other systems have no limit that the program can read and that ends it with
// no warning: macOS does not enforce those of setrlimit.

func processLimits() []Limit      { return nil }
func joinSupervisor() bool        { return false }
func supervise(Limit) (int, bool) { return 0, false }
