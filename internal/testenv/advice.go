package testenv

import (
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// Shell runs a command line in a folder, and returns what it prints. The first
// word of each command must be an installed program.
func Shell(tb testing.TB, dir, line string) string {
	tb.Helper()
	for command := range strings.SplitSeq(line, " && ") {
		Program(tb, strings.Fields(command)[0])
	}
	var errs strings.Builder
	cmd := exec.CommandContext(tb.Context(), Program(tb, "sh"), "-c", line)
	cmd.Dir, cmd.Stderr = dir, &errs
	out, err := cmd.Output()
	if err != nil {
		tb.Fatalf("%s: %v\n%.2000s", line, err, &errs)
	}
	return string(out)
}

// FollowAdvice runs the command that ends a message, after "with: ", as a user
// would who has the file in. It returns the path of what the command calls OUT,
// which is named out.
func FollowAdvice(tb testing.TB, message, in, out string) string {
	tb.Helper()
	const lead = "with: "
	at := strings.LastIndex(message, lead)
	if at < 0 {
		tb.Fatalf("no command is advised in %q", message)
	}
	dir := tb.TempDir()
	Shell(tb, dir, strings.NewReplacer(" IN", " '"+in+"'", " OUT", " "+out).Replace(message[at+len(lead):]))
	return filepath.Join(dir, out)
}
