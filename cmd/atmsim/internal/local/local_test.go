package local

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"golang.org/x/sync/errgroup"

	"atmsim/internal/machine"
	"atmsim/internal/testenv"
	"atmsim/sim/job"
	"atmsim/traffic/input"
)

// TestStandInChild is the child process of the tests below. In place of a job,
// it does what the last part of the order's folder says.
func TestStandInChild(t *testing.T) {
	if os.Getenv("ATMSIM_STAND_IN") == "" {
		t.Skip("runs only as a child of other tests")
	}
	serveParent(func(_ context.Context, o order) error {
		dir, act := filepath.Split(string(o.Dir))
		switch act {
		case "panic":
			go func() { panic("a bug") }()
			time.Sleep(time.Hour)
		case "hang":
			time.Sleep(time.Hour)
		case "fail":
			return errors.New("a plain error")
		case "hoard":
			hoard := make([]byte, 100<<20)
			time.Sleep(300 * time.Millisecond)
			runtime.KeepAlive(hoard)
			return os.WriteFile(filepath.Join(dir, "cores"), fmt.Append(nil, runtime.GOMAXPROCS(0)), 0o666)
		case "refuse":
			if o.Cores < 4 {
				return fmt.Errorf("day.csv: %w", input.ErrMemory)
			}
		case "alone":
			claim := filepath.Join(dir, "claim")
			if err := os.Mkdir(claim, 0o777); err != nil {
				return err
			}
			time.Sleep(50 * time.Millisecond)
			return os.Remove(claim)
		}
		return nil
	})
}

func standIn(limits Limits) *Runner {
	l := New(limits)
	l.command = func(ctx context.Context) (*exec.Cmd, error) {
		cmd := exec.CommandContext(ctx, os.Args[0], "-test.run=^TestStandInChild$")
		cmd.Env = append(os.Environ(), "ATMSIM_STAND_IN=1")
		return cmd, nil
	}
	return l
}

func TestLocalGivesTheReasonAndGoesOn(t *testing.T) {
	for act, c := range map[string]struct {
		limits Limits
		want   string
	}{
		"panic": {Limits{}, "panic: a bug, in atmsim/cmd/atmsim/internal/local.TestStandInChild"},
		"hang":  {Limits{Timeout: 50 * time.Millisecond}, "timed out after 50ms"},
		"fail":  {Limits{}, "a plain error"},
		"hoard": {Limits{Workers: 2, Memory: 64 << 20}, "whole memory budget of 64 MiB"},
	} {
		l := standIn(c.limits)
		if err := l.Run(t.Context(), job.DefaultSpec(), filepath.Join(t.TempDir(), act)); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: error %v, want %q", act, err, c.want)
		}
		l.limits.Timeout = 0
		if err := l.Run(t.Context(), job.DefaultSpec(), "succeed"); err != nil {
			t.Errorf("the job after %s: %v", act, err)
		}
	}
}

func TestLocalGivesALargeJobMoreSlots(t *testing.T) {
	l, dir := standIn(Limits{Workers: 8, Memory: 8 * 80 << 20}), t.TempDir()
	testenv.Check(t, l.Run(t.Context(), job.DefaultSpec(), filepath.Join(dir, "hoard")))
	if cores, _ := os.ReadFile(filepath.Join(dir, "cores")); string(cores) != "2" || l.usual.Load() != 2 {
		t.Errorf("the job had %q cores and the next would get %d, want 2 and 2", cores, l.usual.Load())
	}
	if err := l.Run(t.Context(), job.DefaultSpec(), "succeed"); err != nil || l.usual.Load() != 1 {
		t.Errorf("after a small job (%v), the next would get %d slots, want 1", err, l.usual.Load())
	}
}

func TestLocalGivesMoreSlotsToAReaderThatRefusesForLackOfMemory(t *testing.T) {
	if err := standIn(Limits{Workers: 4}).Run(t.Context(), job.DefaultSpec(), "refuse"); err != nil {
		t.Error(err)
	}
	if _, ofMachine := errors.AsType[machine.Error](standIn(Limits{Workers: 2}).Run(t.Context(), job.DefaultSpec(), "refuse")); !ofMachine {
		t.Error("too little memory is not the machine's fault")
	}
}

func TestLocalStaysWithinItsWorkers(t *testing.T) {
	l, dir := standIn(Limits{Workers: 1}), t.TempDir()
	var jobs errgroup.Group
	for range 4 {
		jobs.Go(func() error { return l.Run(t.Context(), job.DefaultSpec(), filepath.Join(dir, "alone")) })
	}
	if err := jobs.Wait(); err != nil {
		t.Errorf("jobs overlapped: %v", err)
	}
}

func TestChildEndsWithItsParent(t *testing.T) {
	cmd, _ := standIn(Limits{}).command(t.Context())
	// The input ends after the order, as it does when the parent is killed.
	cmd.Stdin = strings.NewReader(`{"Dir": "aGFuZw==", "Memory": 1000000000}`) // "hang"
	if err := cmd.Run(); cmd.ProcessState.ExitCode() != 1 {
		t.Errorf("the child ended with %v, want status 1", err)
	}
}
