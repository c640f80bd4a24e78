package memoryguard

import (
	"bufio"
	"bytes"
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"strings"
	"syscall"
	"testing"
	"time"

	"atmsim/internal/memory"
	"atmsim/internal/testenv"
)

var hoard [][]byte

// TestStandIn is the guarded program of the tests below.
func TestStandIn(t *testing.T) {
	act := os.Getenv("ATMSIM_STAND_IN")
	if act == "" {
		t.Skip("runs only as a child of other tests")
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	context.AfterFunc(ctx, stop)
	Start()
	memory.Begin(memory.Task{Doing: "the " + act, Remedy: "want less"})
	switch act {
	case "leap":
		hoard = append(hoard, make([]byte, 1<<33))
	case "creep":
		for range 1 << 10 {
			hoard = append(hoard, make([]byte, 1<<22))
			time.Sleep(time.Millisecond)
		}
	case "kill": // as the kernel does in a control group that is full
		_ = syscall.Kill(os.Getpid(), syscall.SIGKILL)
	case "panic":
		go func() { panic("a bug") }()
		time.Sleep(time.Hour)
	case "echo":
		_, _ = io.Copy(os.Stderr, os.Stdin)
	case "wait":
		fmt.Println("ready")
		<-ctx.Done()
		time.Sleep(200 * time.Millisecond) // for the second copy of the signal
	}
	os.Exit(3)
}

func standIn(t *testing.T, limit, act string) *exec.Cmd {
	cmd := exec.CommandContext(t.Context(), "sh", "-c", "ulimit "+limit+` && exec "$0" -test.run=^TestStandIn$`, os.Args[0])
	cmd.Env, cmd.SysProcAttr = append(os.Environ(), "ATMSIM_STAND_IN="+act), &syscall.SysProcAttr{Setpgid: true}
	return cmd
}

func TestGuard(t *testing.T) {
	for _, c := range []struct {
		limit, act string
		status     int
		says       string
	}{
		{"-v 3900000", "leap", 1, "out of memory: the leap needs more than"},
		{"-v 3900000", "creep", 1, "on address space): want less, or allow more memory"},
		{"-d 300000", "creep", 1, "on data)"},
		{"-v 3900000", "kill", 1, "killed, most likely as it ran out of memory: the kill"},
		{"-v 3900000", "panic", 2, "panic: a bug"},
		{"-v 3900000", "echo", 3, "what came in"},
		{"-c 0", "echo", 3, "what came in"},
	} {
		cmd := standIn(t, c.limit, c.act)
		cmd.Stdin = strings.NewReader("what came in")
		said, _ := cmd.CombinedOutput()
		if got := cmd.ProcessState.ExitCode(); got != c.status || !bytes.Contains(said, []byte(c.says)) || bytes.Contains(said, []byte{0}) {
			t.Errorf("%s under %s: status %d and %q, want %d and %q", c.act, c.limit, got, said, c.status, c.says)
		}
	}
}

func TestSupervisorPassesSignalsOn(t *testing.T) {
	for name, c := range map[string]struct {
		group  bool
		signal syscall.Signal
		status int
	}{"Ctrl-C": {true, syscall.SIGINT, 3}, "kill -INT": {false, syscall.SIGINT, 3}, "kill -9": {false, syscall.SIGKILL, -1}} {
		cmd := standIn(t, "-v 3900000", "wait")
		stdout, _ := cmd.StdoutPipe()
		testenv.Check(t, cmd.Start())
		_, _ = bufio.NewReader(stdout).ReadString('\n')
		target := cmd.Process.Pid
		if c.group {
			target = -target
		}
		_ = syscall.Kill(target, c.signal)
		_, _ = io.Copy(io.Discard, stdout) // ends only once the child has, too
		if _ = cmd.Wait(); cmd.ProcessState.ExitCode() != c.status {
			t.Errorf("%s: %v, want status %d", name, cmd.ProcessState, c.status)
		}
	}
}
