package main

import (
	"flag"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/pflag"

	"atmsim/cmd/atmsim/internal/manual"
	"atmsim/internal/testenv"
)

var rewriteReference = flag.Bool("rewrite-reference", false, "write docs/reference.md and docs/glossary.md from the code")

func TestReferenceIsCurrent(t *testing.T) {
	run, _, err := newRootCommand().Find([]string{"run"})
	testenv.Check(t, err)
	want := manual.Reference(run)
	for path, want := range map[string]string{"../../docs/reference.md": want, "../../docs/glossary.md": manual.Glossary()} {
		if *rewriteReference {
			testenv.Write(t, path, want)
		}
		if got, err := os.ReadFile(path); err != nil || strings.ReplaceAll(string(got), "\r\n", "\n") != want {
			t.Errorf(`%s is not what the code says (%v): run "make reference"`, path, err)
		}
	}
	run.Flags().VisitAll(func(f *pflag.Flag) {
		if f.Name != "help" && !regexp.MustCompile("(?m)^\\| `--"+f.Name+"[ `]").MatchString(want) {
			t.Errorf("the reference has no row for --%s", f.Name)
		}
	})
}

func TestShortHelpFitsOneScreenAndLongHelpListsEachFlagOnce(t *testing.T) {
	short, _ := command(t, 0, "run", "--help")
	if strings.Count(short, "\n") > 36 || !strings.Contains(short, "--regulate") || !strings.Contains(short, "atmsim help run") {
		t.Errorf("the short help is:\n%s", short)
	}
	help, _ := command(t, 0, "help", "run")
	var listed []string
	for _, m := range regexp.MustCompile(`(?m)^  (?:-\w, |    )--([\w-]+)`).FindAllStringSubmatch(help, -1) {
		listed = append(listed, m[1])
	}
	all := []string{"help"}
	newRunCommand().Flags().VisitAll(func(f *pflag.Flag) { all = append(all, f.Name) })
	slices.Sort(all)
	if slices.Sort(listed); !slices.Equal(listed, all) {
		t.Errorf("the help lists %v, want %v", listed, all)
	}
}

func TestManualPagesShowTheHelpAsTyped(t *testing.T) {
	dir := t.TempDir()
	command(t, 0, "manual", dir, "2026-07-17")
	for name, wants := range map[string][]string{
		"atmsim.1":              {`.TH "ATMSIM" 1 "2026-07-17"`, `\fBatmsim\-generate\-day\fR(1)`, `\-\-version`},
		"atmsim-run.1":          {".SH MAIN FLAGS\n.TP\n\\fB\\-\\-out DIR\\fR\n", "(default 195)"},
		"atmsim-batch.1":        {`\(aqwind/{date}.grib2\(aq`},
		"atmsim-convert.1":      {".nf\n  .csv"},
		"atmsim-generate-day.1": {`\fBatmsim\-generate\fR(1)`},
	} {
		page, err := os.ReadFile(filepath.Join(dir, name))
		for _, want := range wants {
			if !strings.Contains(string(page), want) {
				t.Errorf("%s lacks %q (%v)", name, want, err)
			}
		}
	}
}
