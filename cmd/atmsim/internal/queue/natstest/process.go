package natstest

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// patience is how long a test waits for what should come at once. It is long
// because test machines are busy.
const patience = 2 * time.Minute

// Eventually waits until ok is true.
func Eventually(tb testing.TB, what string, ok func() bool) {
	tb.Helper()
	for start := time.Now(); !ok(); time.Sleep(5 * time.Millisecond) {
		if time.Since(start) > patience {
			tb.Fatalf("gave up waiting for %s", what)
		}
	}
}

// Process is a program that a test started, and that ends with the test.
type Process struct {
	*exec.Cmd
	tb    testing.TB
	dir   string
	ended chan struct{}
}

// Launch starts cmd, and keeps its output. A failed test shows its log.
func Launch(tb testing.TB, cmd *exec.Cmd) *Process {
	tb.Helper()
	p := &Process{cmd, tb, tb.TempDir(), make(chan struct{})}
	create := func(name string) *os.File {
		file, err := os.Create(filepath.Join(p.dir, name))
		if err != nil {
			tb.Fatal(err)
		}
		return file
	}
	stdout, stderr := create("stdout"), create("stderr")
	defer stdout.Close()
	defer stderr.Close()
	cmd.Stdout, cmd.Stderr = stdout, stderr
	if err := cmd.Start(); err != nil {
		tb.Fatal(err)
	}
	go func() {
		_ = cmd.Wait() // Status tells
		close(p.ended)
	}()
	tb.Cleanup(func() {
		p.Kill()
		if tb.Failed() {
			tb.Logf("%s\n%s%s", cmd.Args, p.Output(), p.Log())
		}
	})
	return p
}

// Output is the standard output so far.
func (p *Process) Output() string { return p.read("stdout") }

// Log is the standard error so far.
func (p *Process) Log() string { return p.read("stderr") }

func (p *Process) read(name string) string {
	data, err := os.ReadFile(filepath.Join(p.dir, name))
	if err != nil {
		p.tb.Error(err)
	}
	return string(data)
}

// Await waits until the log holds text.
func (p *Process) Await(text string) {
	p.tb.Helper()
	Eventually(p.tb, "the log line "+text, func() bool {
		ended := p.Ended()
		found := strings.Contains(p.Log(), text)
		if ended && !found {
			p.tb.Fatalf("%s ended without logging %q", p.Args, text)
		}
		return found
	})
}

// Ended reports whether the process is over.
func (p *Process) Ended() bool {
	select {
	case <-p.ended:
		return true
	default:
		return false
	}
}

// Status waits for the exit status.
func (p *Process) Status() int {
	p.tb.Helper()
	select {
	case <-p.ended:
	case <-time.After(5 * patience):
		p.tb.Fatalf("%s does not end", p.Args)
	}
	return p.ProcessState.ExitCode()
}

// Kill ends the process as kill -9 does, and waits for it.
func (p *Process) Kill() {
	_ = p.Process.Kill() // it may have ended
	<-p.ended
}
