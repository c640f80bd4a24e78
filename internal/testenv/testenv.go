// Package testenv gives tests their temporary files, and what lies outside the
// repository: real data, the referee and other programs. A test skips when these
// are missing, except in CI, where it fails.
package testenv

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

// Missing skips the test for want of something, or fails it in CI.
func Missing(tb testing.TB, what string) {
	tb.Helper()
	if os.Getenv("ATMSIM_TEST_ALL") != "" {
		tb.Fatalf("needs %s, and ATMSIM_TEST_ALL forbids skipping", what)
	}
	tb.Skipf("needs %s", what)
}

// root is found before any test can change the working folder.
var root = findRoot()

// findRoot climbs from the folder of the package under test to the one that holds go.mod.
func findRoot() string {
	dir, _ := os.Getwd()
	for ; dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			break
		}
	}
	return dir
}

// Root is the repository's top folder.
func Root() string { return root }

// Shared returns the path of a file of the shared material, such as
// "data/france-day.csv.gz".
func Shared(tb testing.TB, name string) string {
	tb.Helper()
	path := filepath.Join(Root(), "..", "shared", filepath.FromSlash(name))
	if _, err := os.Stat(path); err != nil {
		Missing(tb, "../shared/"+name)
	}
	return path
}

// Program returns the path of an installed program.
func Program(tb testing.TB, name string) string {
	tb.Helper()
	path, err := exec.LookPath(name)
	if err != nil {
		Missing(tb, name+" on PATH")
	}
	return path
}

// Referee builds the independent referee and returns its path.
func Referee(tb testing.TB) string {
	tb.Helper()
	return build(tb, Shared(tb, "referee"), "referee")
}

// Atmsim builds the command and returns its path.
func Atmsim(tb testing.TB) string {
	tb.Helper()
	return build(tb, filepath.Join(Root(), "cmd", "atmsim"), "atmsim")
}

func build(tb testing.TB, source, name string) string {
	tb.Helper()
	path := filepath.Join(tb.TempDir(), name)
	cmd := exec.CommandContext(tb.Context(), "go", "build", "-buildvcs=false", "-o", path, ".")
	cmd.Dir, cmd.Env = source, append(os.Environ(), "CGO_ENABLED=0")
	if out, err := cmd.CombinedOutput(); err != nil {
		tb.Fatalf("building %s: %v\n%s", name, err, out)
	}
	return path
}
