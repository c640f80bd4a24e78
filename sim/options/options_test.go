package options

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/spf13/pflag"

	"atmsim/sim/job"
)

// A batch skips a day by its fingerprint, and a worker gets only what that covers.
func TestEveryOptionAndEveryFileChangesTheFingerprint(t *testing.T) {
	dir := t.TempDir()
	write := func(content string) {
		if err := os.WriteFile(filepath.Join(dir, "file"), []byte(content), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	fingerprint := func(spec job.Spec) string {
		digest, err := spec.Fingerprint()
		if err != nil {
			t.Fatal(err)
		}
		return digest
	}
	// An option takes the first of these that it accepts. One that takes none needs its own here.
	values := strings.Fields(`true 7 7m file 06:00-09:00 operational level fpfs 2026-07-17 actual lat=Y m rad ms Europe/Paris dmy comma windows-1251`)
	plain := fingerprint(job.DefaultSpec())
	for _, group := range For(new(job.DefaultSpec()), dir) {
		group.Flags.VisitAll(func(option *pflag.Flag) {
			values, isFile := values, strings.Contains(option.Value.Type(), "FILE")
			if isFile {
				values = []string{"file"}
			}
			for _, value := range values {
				spec := job.DefaultSpec()
				if flagsOf(&spec, dir).Set(option.Name, value) != nil {
					continue
				}
				write("one")
				before := fingerprint(spec)
				if write("two"); before == plain || isFile && fingerprint(spec) == before {
					t.Errorf("--%s %s, or an edit of that file, would not run a day again", option.Name, value)
				}
				return
			}
			t.Errorf("--%s takes none of the values", option.Name)
		})
	}
}
