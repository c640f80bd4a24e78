//go:build !linux

package memory

// processLimits finds none on other systems: macOS does not enforce those of setrlimit.
func processLimits() []Limit { return nil }
