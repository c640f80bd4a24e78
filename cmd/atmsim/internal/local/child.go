package local

import (
	"context"
	"encoding/json"
	"errors"
	"io"
	"os"
	"os/signal"
	"syscall"
	"time"

	"atmsim/cmd/atmsim/internal/report"
	"atmsim/internal/machine"
	"atmsim/internal/memory"
	"atmsim/internal/safefile"
	"atmsim/sim/job"
	"atmsim/traffic/input"
)

const (
	// childArgument, as a program's only argument, makes it a child of Runner.
	childArgument = "internal-job"
	// childGrace is how long a child may tidy up once its parent has let go.
	childGrace = time.Second
)

// ServeIfChild runs one job and ends the process, if a Runner started it. A
// program that uses a Runner must call it first thing in main, or in TestMain.
func ServeIfChild() {
	if len(os.Args) == 2 && os.Args[1] == childArgument {
		serveParent(runOrder)
	}
}

// serveParent carries out the order on standard input, and ends the process.
func serveParent(run func(context.Context, order) error) {
	// Ctrl-C, and a service manager's SIGTERM, reach the parent too, which decides.
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	go func() {
		<-signals
		time.Sleep(2 * childGrace)
		exitWith(answer{Fault: newFault(machine.Error{Err: errors.New("the job's process was told to stop")})})
	}()
	memory.Announce(os.Stderr)
	var o order
	if err := json.NewDecoder(os.Stdin).Decode(&o); err != nil {
		exitWith(answer{Fault: &fault{Text: "reading the job: " + err.Error()}})
	}
	ctx, cancel := context.WithCancel(context.Background())
	go func() {
		_, _ = io.Copy(io.Discard, os.Stdin) // however it ends, the parent has let go
		cancel()
		time.Sleep(childGrace)
		os.Exit(1)
	}()

	limit := memory.Limit{Bytes: o.Memory}.Within()
	memory.KeepUnder(limit.Bytes)
	var err error
	done := make(chan struct{})
	go func() {
		defer close(done)
		err = machine.Blame(run(ctx, o), string(o.Dir))
	}()
	peak := memory.Watch(limit.Bytes, done)
	if peak > limit.Bytes || errors.Is(err, input.ErrMemory) {
		exitWith(outOfMemory(memory.Current(), limit))
	}
	exitWith(answer{Fault: newFault(err), Peak: peak})
}

func exitWith(a answer) {
	if json.NewEncoder(os.Stdout).Encode(a) != nil {
		os.Exit(1)
	}
	os.Exit(0)
}

func runOrder(ctx context.Context, o order) error {
	for i, source := range o.Spec.Sources() {
		source.Path = string(o.Paths[i])
	}
	return OutwaitOrphan(func() error {
		_, err := job.Run(ctx, o.Spec, string(o.Dir), job.Options{Page: report.RunWith, Workers: o.Cores, Durable: o.Durable})
		return err
	})
}

// OutwaitOrphan retries write while its folder is locked. The child of a Runner that was killed may hold the lock
// for a moment longer.
func OutwaitOrphan(write func() error) error {
	deadline := time.Now().Add(2 * childGrace)
	for {
		if err := write(); !errors.Is(err, safefile.ErrBusy) || time.Now().After(deadline) {
			return err
		}
		time.Sleep(childGrace / 20)
	}
}
