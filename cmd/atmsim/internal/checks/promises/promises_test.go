package promises

import (
	"bytes"
	"flag"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"atmsim/internal/testenv"
)

var (
	record  = flag.String("record", "", "write the program's names to this new file")
	program = flag.String("program", "", "the executable to examine (default: build this tree's)")
)

func TestReleasedNamesRemain(t *testing.T) {
	s := probe{T: t, program: *program, dir: t.TempDir(), names: map[string]bool{}}
	if s.program == "" {
		s.program = testenv.Atmsim(t)
	}
	s.check(os.CopyFS(s.dir, os.DirFS("testdata/inputs")))
	s.command()
	s.studyKeys()
	s.outputs()

	lists, _ := filepath.Glob("testdata/names-*.txt")
	if len(lists) == 0 {
		t.Fatal("testdata lists no release")
	}
	fresh := maps.Clone(s.names) // those that no release has promised
	for _, list := range lists {
		for line := range strings.Lines(string(s.read(list))) {
			if name := strings.TrimSpace(line); !s.names[plain(name)] {
				t.Errorf("%s promises %q, which is gone or has changed", list, name)
			} else {
				delete(fresh, plain(name))
			}
		}
	}
	if *record != "" {
		file, err := os.OpenFile(*record, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
		s.check(err)
		_, err = file.WriteString(strings.Join(slices.Sorted(maps.Keys(fresh)), "\n") + "\n")
		s.check(err)
		s.check(file.Close())
	}
}

// probe finds the names that a program shows, from outside, as a user's script
// would. So it can examine any release.
type probe struct {
	*testing.T
	program, dir string
	names        map[string]bool
}

func (s probe) note(words ...string) { s.names[plain(strings.Join(words, " "))] = true }

// plain spells a default that is a duration in one way, as 24h and 24h0m are the same.
func plain(name string) string {
	flag, value, _ := strings.Cut(name, " defaults to ")
	if d, err := time.ParseDuration(value); err == nil {
		return flag + " defaults to " + d.String()
	}
	return name
}

func (s probe) check(err error) {
	s.Helper()
	if err != nil {
		s.Fatal(err)
	}
}

func (s probe) read(path string) []byte {
	s.Helper()
	data, err := os.ReadFile(path)
	s.check(err)
	return data
}

// try runs the program, and returns its output, its messages and its exit status.
func (s probe) try(args ...string) (stdout []byte, stderr string, status int) {
	s.Helper()
	var messages bytes.Buffer
	cmd := exec.CommandContext(s.Context(), s.program, args...)
	cmd.Dir, cmd.Stderr = s.dir, &messages
	stdout, err := cmd.Output()
	if cmd.ProcessState == nil {
		s.Fatal(err)
	}
	return stdout, messages.String(), cmd.ProcessState.ExitCode()
}

// run returns the output of a command line that must succeed.
func (s probe) run(line string) []byte {
	s.Helper()
	stdout, stderr, status := s.try(strings.Fields(line)...)
	if status != 0 {
		s.Fatalf("atmsim %s: status %d\n%s", line, status, stderr)
	}
	return stdout
}

var (
	commandList = regexp.MustCompile(`(?m)^.*Commands:\n((?:  .*\n)+)`)
	// flagEntry matches a flag's short and long names, its argument, and its
	// description with the lines that continue it.
	flagEntry   = regexp.MustCompile(`(?m)^  (?:(-\w), |    )(--[\w-]+)( \S+)?  (.*(?:\n {8,}\S.*)*)`)
	flagDefault = regexp.MustCompile(`\(default ([^()]+)\)$`)
)

// command notes a command, its flags, and the commands under it, from their help.
func (s probe) command(path ...string) {
	name := strings.Join(append([]string{"atmsim"}, path...), " ")
	s.note("command", name)
	help := string(s.run("help " + strings.Join(path, " ")))
	for _, m := range flagEntry.FindAllStringSubmatch(help, -1) {
		short, long, argument, description := m[1], m[2], m[3], m[4]
		if short != "" {
			s.note("flag", name, short, "is", long)
		}
		switch byDefault := flagDefault.FindStringSubmatch(strings.Join(strings.Fields(description), " ")); {
		case long == "--workers": // its default is the machine's
			s.note("flag", name, long, "takes a value")
		case byDefault != nil && byDefault[1] != "none":
			s.note("flag", name, long, "defaults to", strings.Trim(byDefault[1], `"`))
		case argument != "":
			s.note("flag", name, long, "takes a value, and defaults to none")
		default:
			s.note("flag", name, long, "is a switch")
		}
	}
	for _, list := range commandList.FindAllStringSubmatch(help, -1) {
		for line := range strings.Lines(list[1]) {
			s.command(append(slices.Clone(path), strings.Fields(line)[0])...)
		}
	}
}

// studyKeys notes the keys and the metrics that a study file may name. The
// settings to try are the flags of run.
func (s probe) studyKeys() {
	accepts := func(name, text string) {
		s.check(os.WriteFile(filepath.Join(s.dir, "key.yaml"), []byte(text), 0o666))
		if _, _, status := s.try("study", "key.yaml", "--check"); status == 0 {
			s.note("study", name)
		}
	}
	for line := range strings.Lines(string(s.read("testdata/inputs/study-keys.txt"))) {
		name, text, _ := strings.Cut(line, "\t")
		accepts(name, text)
	}
	for _, m := range flagEntry.FindAllStringSubmatch(string(s.run("help run")), -1) {
		key := strings.TrimPrefix(m[2], "--")
		accepts("setting "+key, "baseline: {"+key+": null}")
	}
}
