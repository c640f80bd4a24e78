//go:build !linux

package memoryguard

import "atmsim/internal/memory"

// Other systems have no limit that ends the program without warning.

func joinSupervisor() bool               { return false }
func supervise(memory.Limit) (int, bool) { return 0, false }
