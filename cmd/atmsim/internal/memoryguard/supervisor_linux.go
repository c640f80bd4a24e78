package memoryguard

import (
	"os"
	"os/exec"
	"os/signal"
	"runtime"
	"strconv"
	"syscall"

	"atmsim/internal/memory"
)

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
	memory.Announce(os.Stderr)
	os.Stderr = os.NewFile(uintptr(descriptor), "/dev/stderr")
	// One Ctrl-C comes twice, from the terminal and from the supervisor, and
	// must not pass for two. The supervisor acts on the second.
	signal.Notify(make(chan os.Signal, 1), os.Interrupt, syscall.SIGTERM)
	return true
}

// supervise runs the program again, if it can, and returns the status to end with.
func supervise(limit memory.Limit) (exit int, ran bool) {
	stderr, err := syscall.Dup(syscall.Stderr) // a copy is inherited under its own number
	if err != nil {
		return 0, false
	}
	defer syscall.Close(stderr)
	var witness memory.Witness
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
