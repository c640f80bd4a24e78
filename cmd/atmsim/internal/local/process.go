package local

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"strings"

	"atmsim/internal/machine"
	"atmsim/internal/memory"
	"atmsim/internal/textfile"
	"atmsim/internal/version"
	"atmsim/sim/job"
)

// order is what a child process reads on its standard input.
type order struct {
	Spec job.Spec
	// Paths are those of Spec.Sources. Like Dir they are bytes, because JSON
	// would alter a name that is not UTF-8.
	Paths   [][]byte
	Dir     []byte
	Cores   int
	Memory  memory.Bytes
	Durable bool
}

// answer is what a child process writes on its standard output.
type answer struct {
	Fault *fault
	Peak  memory.Bytes
	// OutOfMemory comes with the Task that needed too much, and with the
	// ProcessLimit, in words, if it was the system's and not the order's.
	OutOfMemory  bool
	Task         memory.Task
	ProcessLimit string
}

func outOfMemory(task memory.Task, limit memory.Limit) answer {
	a := answer{OutOfMemory: true, Task: task}
	if limit.Origin != "" {
		a.ProcessLimit = limit.String()
	}
	return a
}

func newOrder(spec job.Spec, dir string) order {
	o := order{Spec: spec, Dir: []byte(dir)}
	for _, source := range spec.Sources() {
		o.Paths = append(o.Paths, []byte(source.Path))
	}
	return o
}

func childCommand(ctx context.Context) (*exec.Cmd, error) {
	path, err := version.Executable()
	if err != nil {
		return nil, err
	}
	cmd := exec.CommandContext(ctx, path, childArgument)
	cmd.Args[0] = os.Args[0]
	return cmd, nil
}

// giveTo starts cmd, sends it the order, and waits for its answer. cmd must have been made with ctx.
func (o order) giveTo(ctx context.Context, cmd *exec.Cmd) (answer, error) {
	request, err := json.Marshal(o)
	if err != nil {
		return answer{}, err
	}
	// The child lives only while this pipe is open, so it cannot outlive us.
	lifeline, err := cmd.StdinPipe()
	if err != nil {
		return answer{}, machine.Error{Err: err}
	}
	var stdout bytes.Buffer
	var stderr memory.Witness
	cmd.Stdout, cmd.Stderr = &stdout, &stderr
	cmd.Cancel, cmd.WaitDelay = lifeline.Close, 2*childGrace
	cmd.Env = append(cmd.Environ(), fmt.Sprintf("GOMAXPROCS=%d", o.Cores))
	if err := cmd.Start(); err != nil {
		return answer{}, cmp.Or[error](context.Cause(ctx), machine.Error{Err: fmt.Errorf("starting the job's process: %w", err)})
	}
	go lifeline.Write(request) //nolint:errcheck // Wait tells why a child did not read
	err = cmd.Wait()

	var a answer
	answered := json.Unmarshal(stdout.Bytes(), &a) == nil
	switch {
	case answered && (a.Fault == nil || ctx.Err() == nil):
		return a, nil
	case ctx.Err() != nil:
		return a, context.Cause(ctx)
	case err == nil:
		return a, fmt.Errorf("the job's process ended without an answer%s", brief(stderr.Report))
	case stderr.SawExhaustion():
		return outOfMemory(stderr.Task, memory.Limit{Bytes: o.Memory}.Within()), nil
	case !cmd.ProcessState.Exited(): // a fault of the program's own ends with a status
		return a, machine.Error{Err: fmt.Errorf("the job's process was killed (%w), as when the machine runs out of memory", err)}
	}
	return a, fmt.Errorf("the job's process died (%w)%s", err, brief(stderr.Report))
}

// brief returns a crash report's first line, and the innermost function of this
// program that its stack trace names.
func brief(report []byte) string {
	first, trace, _ := strings.Cut(strings.TrimSpace(string(report)), "\n")
	if first == "" {
		return ""
	}
	for line := range strings.Lines(trace) {
		if end := strings.LastIndexByte(line, '('); end > 0 && strings.HasPrefix(line, "atmsim/") {
			return ": " + first + ", in " + line[:end]
		}
	}
	return ": " + first
}

// fault is an error as it passes from a child to its parent.
type fault struct {
	Text             string
	Machine, Changed bool
}

func newFault(err error) *fault {
	if err == nil {
		return nil
	}
	_, ofMachine := errors.AsType[machine.Error](err)
	return &fault{err.Error(), ofMachine, errors.Is(err, textfile.ErrChanged)}
}

func (f *fault) Error() string        { return f.Text }
func (f *fault) Is(target error) bool { return f.Changed && target == textfile.ErrChanged }

// restored turns the fault back into the kind of error that the child had.
func (f *fault) restored() error {
	if f.Machine {
		return machine.Error{Err: f}
	}
	return f
}
