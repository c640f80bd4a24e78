// Package version names the running program.
package version

import (
	"os"
	"runtime"
	"runtime/debug"
)

// Release is the number of the release that this tree is, or will be.
const Release = "0.3.0"

// commit is what "make dist" has the linker set, in the form that Commit gives.
// Go's own record is not used there: it varies with the tags that a clone holds.
var commit string

// String is the release, followed by "+" and the commit where the build recorded it.
func String() string {
	if commit != "" {
		return Release + "+" + commit
	}
	var revision string
	var modified bool
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, s := range info.Settings {
			switch s.Key {
			case "vcs.revision":
				revision = s.Value
			case "vcs.modified":
				modified = s.Value == "true"
			}
		}
	}
	if revision == "" {
		return Release
	}
	return Release + "+" + Commit(revision, modified)
}

// Commit shortens a Git revision, and marks a tree that differs from it.
func Commit(revision string, modified bool) string {
	short := revision[:min(12, len(revision))]
	if modified {
		return short + ".modified"
	}
	return short
}

// Executable is the path of the running program. On Linux it stays so when an
// upgrade replaces the file.
func Executable() (string, error) {
	const self = "/proc/self/exe"
	if _, err := os.Stat(self); err == nil && runtime.GOOS == "linux" {
		return self, nil
	}
	return os.Executable()
}
