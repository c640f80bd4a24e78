package runfolder

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"atmsim/internal/safefile"
	"atmsim/internal/testenv"
)

// draft begins a run whose files all hold the given version.
func draft(t *testing.T, dir, version string, names ...string) *Draft {
	t.Helper()
	d, err := Begin(dir)
	testenv.Check(t, err)
	for _, name := range append(names, SummaryFile) {
		testenv.Check(t, d.Write(name, Summary{FormatVersion: FormatVersion, Version: version, Job: []byte("{}")}.WriteJSON))
	}
	return d
}

func expect(t *testing.T, dir, version string, names ...string) {
	t.Helper()
	summary, err := ReadSummary(dir)
	testenv.Check(t, err)
	entries, err := os.ReadDir(dir)
	testenv.Check(t, err)
	var got []string
	for _, e := range entries {
		got = append(got, e.Name())
	}
	if summary.Version != version || !slices.Equal(got, append(names, SummaryFile)) {
		t.Errorf("version %q with %v, want %q with %v", summary.Version, got, version, names)
	}
}

func TestOnlyACompleteRunReplacesAnEarlierOne(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "run")
	draft(t, dir, "failed", FlownFile).Abort()
	if _, err := os.Stat(dir); err == nil {
		t.Error("a failed run left its folder")
	}
	testenv.Check(t, draft(t, dir, "first", FlownFile, ReportFile).Commit())
	testenv.Write(t, filepath.Join(dir, "notes.txt"), "")
	draft(t, dir, "failed", FlownFile).Abort()
	expect(t, dir, "first", FlownFile, "notes.txt", ReportFile)

	unfinished, err := Begin(dir)
	testenv.Check(t, err)
	if _, err := Begin(dir); !errors.Is(err, safefile.ErrBusy) {
		t.Errorf("a second writer gets %v", err)
	}
	if unfinished.Write("../escape", func(io.Writer) error { return nil }) == nil || unfinished.Commit() == nil {
		t.Error("a foreign name, or a run with no summary, was accepted")
	}
	testenv.Check(t, draft(t, dir, "second", FlownFile).Commit())
	expect(t, dir, "second", FlownFile, "notes.txt")
}

func TestAKillAtAnyStepLeavesOneWholeResult(t *testing.T) {
	steps := []func(dir string) error{
		func(string) error { return nil },
		func(dir string) error { return os.Rename(dir+"/"+partialDir, dir+"/"+completeDir) },
		func(dir string) error { return os.Remove(dir + "/" + SummaryFile) },
		func(dir string) error {
			return errors.Join(os.Remove(dir+"/"+ReportFile), os.Remove(dir+"/"+FlownFile))
		},
		func(dir string) error { return os.Rename(dir+"/"+completeDir, dir+"/"+movingDir) },
		func(dir string) error { return os.Rename(dir+"/"+movingDir+"/"+FlownFile, dir+"/"+FlownFile) },
	}
	for done := range steps {
		dir := t.TempDir()
		testenv.Check(t, draft(t, dir, "old", FlownFile, ReportFile).Commit())
		draft(t, dir, "new", FlownFile).unlock()
		for _, step := range steps[:done+1] {
			testenv.Check(t, step(dir))
		}
		next, err := Begin(dir)
		testenv.Check(t, err)
		next.Abort()
		if done == 0 {
			expect(t, dir, "old", FlownFile, ReportFile)
		} else {
			expect(t, dir, "new", FlownFile)
		}
	}
}

func TestOtherPeoplesFilesAreNotReplaced(t *testing.T) {
	for name, content := range map[string]string{
		FlownFile: "mine", SummaryFile: `{"format_version": 999, "job": {}}`, ReportFile: "<p>",
	} {
		dir := t.TempDir()
		testenv.Write(t, filepath.Join(dir, name), content)
		if _, err := Begin(dir); err == nil {
			t.Errorf("%s would be replaced", name)
		}
	}
}
