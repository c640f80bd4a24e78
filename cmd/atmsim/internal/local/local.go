// Package local runs the jobs of a batch or a study on this machine, each in a
// process of its own.
package local

import (
	"context"
	"errors"
	"fmt"
	"os/exec"
	"sync/atomic"
	"time"

	"golang.org/x/sync/semaphore"

	"atmsim/internal/machine"
	"atmsim/internal/memory"
	"atmsim/sim/job"
)

// Limits bound a Runner.
type Limits struct {
	// Workers is the number of cores in use, and so the most jobs at once.
	Workers int
	// Memory is for all running jobs together. Zero means memory.Machine.
	Memory memory.Bytes
	// Timeout is the longest that one job may run. Zero means no limit.
	Timeout time.Duration
	// Scratch says that results need not survive a power cut.
	Scratch bool
}

// Runner is the job.Runner for this machine. Each job runs in a child process, so a
// panic, a hang or a lack of memory ends that job alone, and all its memory
// goes back to the system.
//
// The budget is cut into one slot a worker: a core, and an equal share of the
// memory. A job that outgrows its slots is started again with twice as many.
type Runner struct {
	limits Limits
	free   *semaphore.Weighted
	// turn lets one new job at a time wait for slots. The others then start with the number of slots that the
	// latest finished job needed.
	turn *semaphore.Weighted
	// usual is the number of slots that the latest job needed.
	usual   atomic.Int64
	command func(context.Context) (*exec.Cmd, error)
}

// New returns a runner that stays within limits.
func New(limits Limits) *Runner {
	limits.Workers = max(limits.Workers, 1)
	if limits.Memory == 0 {
		limits.Memory = memory.Machine().Bytes
	}
	return &Runner{
		limits: limits, command: childCommand,
		free: semaphore.NewWeighted(int64(limits.Workers)), turn: semaphore.NewWeighted(1),
	}
}

// Run implements job.Runner.
func (l *Runner) Run(ctx context.Context, spec job.Spec, dir string) error {
	all := int64(l.limits.Workers)
	slotMemory := max(l.limits.Memory/memory.Bytes(all), 1)
	order := newOrder(spec, dir)
	slots, err := l.admit(ctx)
	for ; err == nil; err = l.free.Acquire(ctx, slots) {
		order.Cores, order.Memory, order.Durable = int(slots), slotMemory*memory.Bytes(slots), !l.limits.Scratch
		answer, err := l.attempt(ctx, order)
		if err == nil && answer.Fault == nil && !answer.OutOfMemory {
			l.usual.Store(min(slots, int64(answer.Peak/slotMemory)+1))
		}
		l.free.Release(slots)
		switch {
		case err != nil:
			return err
		case answer.Fault != nil:
			return answer.Fault.restored()
		case !answer.OutOfMemory:
			return nil
		case answer.ProcessLimit != "": // more slots would not raise it
			return machine.Error{Err: errors.New(answer.Task.Blame(answer.ProcessLimit, "raise that limit"))}
		case slots == all:
			return machine.Error{Err: errors.New(answer.Task.Blame("the whole memory budget of "+l.limits.Memory.String(), "raise --memory"))}
		}
		slots = min(2*slots, all)
	}
	return err
}

// admit waits for the slots that a new job starts with.
func (l *Runner) admit(ctx context.Context) (slots int64, err error) {
	if err := l.turn.Acquire(ctx, 1); err != nil {
		return 0, err
	}
	defer l.turn.Release(1)
	slots = max(l.usual.Load(), 1)
	return slots, l.free.Acquire(ctx, slots)
}

// attempt runs the order once, within the time limit.
func (l *Runner) attempt(ctx context.Context, o order) (answer, error) {
	if limit := l.limits.Timeout; limit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeoutCause(ctx, limit, fmt.Errorf("timed out after %v", limit))
		defer cancel()
	}
	cmd, err := l.command(ctx)
	if err != nil {
		return answer{}, machine.Error{Err: err}
	}
	return o.giveTo(ctx, cmd)
}
