//go:build !linux

package batch

// openForWriting is false, as only Linux can tell.
func openForWriting(string) bool { return false }
