package tutorial

import (
	"errors"
	"flag"
	"fmt"
	"html"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"testing"

	"atmsim/internal/testenv"
)

var (
	program = flag.String("program", "", "the executable to run (default: build this tree's)")
	page    = flag.String("page", filepath.Join(testenv.Root(), "docs", "tutorial.md"), "the tutorial to follow")
)

func TestTutorialIsTrue(t *testing.T) {
	if runtime.GOARCH != "amd64" {
		testenv.Missing(t, "an amd64 processor, whose rounding gave the tutorial's figures")
	}
	text, err := os.ReadFile(*page)
	testenv.Check(t, err)
	atmsim, dir := *program, t.TempDir()
	if atmsim == "" {
		atmsim = testenv.Atmsim(t)
	}
	r := reader{dir: dir, run: func(args []string) ([]byte, error) {
		cmd := exec.CommandContext(t.Context(), atmsim, args...)
		cmd.Dir = dir
		return cmd.CombinedOutput()
	}}
	if err := r.follow(string(text)); err != nil {
		t.Error(err)
	}
	if r.commands == 0 || r.claims < r.commands {
		t.Errorf("the tutorial has %d commands, and only %d claims about them", r.commands, r.claims)
	}
}

func TestAFalseTutorialFails(t *testing.T) {
	const start = "```sh\natmsim run\n```\n"
	for text, truthful := range map[string]bool{
		start + "```text\nIt has 12\n  pairs … none\n```\nSo **12 pairs**.": true,
		start + "```text\nIt has 13 pairs\n```\n":                           false,
		start + "```text\nnone … 12 pairs\n```\n":                           false,
		start + "So **2 pairs**.":                                           false,
		start + "So **It has 1**.":                                          false,
		"```sh\natmsim fail\n```\n":                                         false,
		"```sh\nrm run\n```\n":                                              false,
	} {
		r := reader{dir: t.TempDir(), run: func(args []string) ([]byte, error) {
			if args[0] != "run" {
				return nil, errors.New("status 2")
			}
			return []byte("It has   12 pairs,\nand none is left.\n"), nil
		}}
		if err := r.follow(text); (err == nil) != truthful {
			t.Errorf("%q gives %v", text, err)
		}
	}
}

// reader follows a tutorial in dir.
type reader struct {
	dir string
	run func(args []string) ([]byte, error)

	// command is the latest, and output is what it printed.
	command, output  string
	commands, claims int
}

var (
	blockOrBold = regexp.MustCompile("(?ms)^```([^\n]*)\n(.*?)^```$|\\*\\*(.+?)\\*\\*")
	reportRow   = regexp.MustCompile(`(?m)^Report +(\S+)$`)
)

// follow returns every false claim, up to the first command that fails.
func (r *reader) follow(text string) error {
	var errs []error
	for _, m := range blockOrBold.FindAllStringSubmatch(strings.ReplaceAll(text, "\r\n", "\n"), -1) {
		language, file, _ := strings.Cut(m[1], " ")
		switch body, bold := m[2], m[3]; {
		case bold != "":
			errs = append(errs, r.claim(bold, r.output+r.report()))
		case file != "":
			errs = append(errs, os.WriteFile(filepath.Join(r.dir, file), []byte(body), 0o666))
		case language == "text":
			errs = append(errs, r.claim(body, r.output))
		case language == "sh":
			for line := range strings.Lines(body) {
				if err := r.execute(strings.TrimSpace(line)); err != nil {
					return errors.Join(append(errs, err)...)
				}
			}
		default:
			errs = append(errs, fmt.Errorf("nothing checks a block of %q", language))
		}
	}
	return errors.Join(errs...)
}

func (r *reader) execute(command string) error {
	args, ok := strings.CutPrefix(command, "atmsim ")
	if !ok {
		return fmt.Errorf("%q is no command of atmsim", command)
	}
	output, err := r.run(strings.Fields(args))
	if err != nil {
		return fmt.Errorf("%s: %w\n%s", command, err, output)
	}
	r.command, r.output = command, string(output)
	r.commands++
	return nil
}

// report is the page that the latest command wrote, or empty.
func (r *reader) report() string {
	m := reportRow.FindStringSubmatch(r.output)
	if m == nil {
		return ""
	}
	text, _ := os.ReadFile(filepath.Join(r.dir, m[1])) // a claim about a missing page fails
	return html.UnescapeString(string(text))
}

func (r *reader) claim(quote, source string) error {
	r.claims++
	parts := strings.Split(quote, "…")
	for i, part := range parts {
		parts[i] = regexp.QuoteMeta(oneLine(part))
	}
	// A quotation may not start or end inside a word or a number.
	if regexp.MustCompile(`(?:^|[^\w,.])` + strings.Join(parts, ".*") + `[,.]?(?:[^\w,.]|$)`).MatchString(oneLine(source)) {
		return nil
	}
	return fmt.Errorf("the tutorial says\n%s\nbut %q prints\n%s", strings.TrimSpace(quote), r.command, r.output)
}

func oneLine(text string) string { return strings.Join(strings.Fields(text), " ") }
