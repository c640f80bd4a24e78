package memory

import (
	"fmt"
	"os"
	"os/exec"
	"os/signal"
	"runtime"
	"strconv"
	"syscall"

	"golang.org/x/sys/unix"
)

// processLimits returns what is left of the limits that ulimit and prlimit set.
func processLimits() (limits []Limit) {
	var mapped, data, other Bytes // in pages
	if statm, err := os.ReadFile("/proc/self/statm"); err == nil {
		_, _ = fmt.Sscan(string(statm), &mapped, &other, &other, &other, &other, &data)
	}
	for _, kind := range []struct {
		resource int
		name     string
		pages    Bytes
	}{{unix.RLIMIT_AS, "address space", mapped}, {unix.RLIMIT_DATA, "data", data}} {
		var limit unix.Rlimit
		if unix.Getrlimit(kind.resource, &limit) != nil || limit.Cur == unix.RLIM_INFINITY {
			continue
		}
		whole := Bytes(limit.Cur)
		left := whole - min(kind.pages*Bytes(os.Getpagesize()), whole)
		// The heap keeps the addresses of what it frees, so not all can be in use.
		limits = append(limits, Limit{Bytes: max(left/10*9, firstArena), Origin: fmt.Sprintf("what is left of the limit of %v on %s", whole, kind.name)})
	}
	return limits
}

// AddressesLimited reports whether the process has a limit that its addresses count against, used or not.
func AddressesLimited() bool { return len(processLimits()) > 0 }

// firstArena is the heap that the runtime has mapped before the program starts.
const firstArena Bytes = 64 << 20

// stderrVariable gives a supervised child the descriptor of the real standard
// error. Its own goes to the supervisor, and takes the runtime's crash reports.
const stderrVariable = "ATMSIM_SUPERVISED_STDERR"

// joinSupervisor reports whether the process is a supervisor's child.
func joinSupervisor() bool {
	descriptor, err := strconv.Atoi(os.Getenv(stderrVariable))
	if err != nil {
		return false
	}
	_ = os.Unsetenv(stderrVariable)
	syscall.CloseOnExec(descriptor)
	Announce(os.Stderr)
	os.Stderr = os.NewFile(uintptr(descriptor), "/dev/stderr")
	// One Ctrl-C comes twice, from the terminal and from the supervisor, and
	// must not pass for two. The supervisor acts on the second.
	signal.Notify(make(chan os.Signal, 1), os.Interrupt, syscall.SIGTERM)
	return true
}

// supervise runs the program again, if it can, and returns the status to end with.
func supervise(limit Limit) (exit int, ran bool) {
	stderr, err := syscall.Dup(syscall.Stderr) // a copy is inherited under its own number
	if err != nil {
		return 0, false
	}
	defer syscall.Close(stderr)
	var witness Witness
	child := &exec.Cmd{
		Path: "/proc/self/exe", Args: os.Args, Env: append(os.Environ(), stderrVariable+"="+strconv.Itoa(stderr)),
		Stdin: os.Stdin, Stdout: os.Stdout, Stderr: &witness, SysProcAttr: &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL},
	}
	signals := make(chan os.Signal, 2)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	defer signal.Stop(signals)
	runtime.LockOSThread() // the child is killed when the thread that started it ends
	defer runtime.UnlockOSThread()
	if child.Start() != nil {
		return 0, false
	}
	go func() {
		_ = child.Process.Signal(<-signals) // it may have ended
		<-signals
		os.Exit(1)
	}()

	_ = child.Wait() // its status tells
	status, _ := child.ProcessState.Sys().(syscall.WaitStatus)
	switch {
	case status.Signaled() && status.Signal() == syscall.SIGKILL:
		giveUp(witness.Task, limit, "killed, most likely as it ran ")
	case status.ExitStatus() != 0 && witness.SawExhaustion():
		giveUp(witness.Task, limit, "")
	}
	_, _ = os.Stderr.Write(witness.Report)
	if status.Signaled() {
		return 128 + int(status.Signal()), true // as a shell reports it
	}
	return status.ExitStatus(), true
}
