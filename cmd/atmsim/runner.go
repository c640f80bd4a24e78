package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strings"
	"time"

	"github.com/dustin/go-humanize"
	"github.com/rs/zerolog"
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"atmsim/cmd/atmsim/internal/local"
	"atmsim/cmd/atmsim/internal/queue"
	"atmsim/internal/memory"
	"atmsim/sim/job"
)

// machineFlags bound the jobs on this machine, and name a NATS server.
type machineFlags struct {
	flags   *pflag.FlagSet
	workers *int
	memory  memory.Bytes
	timeout time.Duration
	server  queue.Server
}

func addMachineFlags(cmd *cobra.Command, timeout time.Duration, natsUsage string) *machineFlags {
	f := cmd.Flags()
	m := &machineFlags{flags: f, workers: addWorkersFlag(cmd, "cores to use, one job on each"), timeout: timeout}
	f.Var(size{&m.memory}, "memory", "memory for all running jobs together, such as 4GiB (default 3/4 of the machine's)")
	f.Var(span{&m.timeout, 0}, "timeout", "longest that one job may run; 0 for no limit")
	f.StringVar(&m.server.URL, "nats", "", natsUsage)
	f.StringVar(&m.server.Credentials, "nats-creds", "", "NATS credentials `FILE`; or set NATS_USER and NATS_PASSWORD, or NATS_TOKEN")
	f.StringVar(&m.server.NKey, "nats-nkey", "", "`FILE` with a NATS NKey seed")
	f.StringVar(&m.server.CA, "nats-ca", "", "use TLS, and trust the authorities in this `FILE`")
	f.StringVar(&m.server.Cert, "nats-cert", "", "`FILE` with the client's TLS certificate")
	f.StringVar(&m.server.Key, "nats-key", "", "`FILE` with the key of that certificate")
	return m
}

func (m *machineFlags) limits() local.Limits {
	return local.Limits{Workers: *m.workers, Memory: m.memory, Timeout: m.timeout}
}

// nats adds the secrets of the environment, which other users cannot list as
// they can a command line.
func (m *machineFlags) nats() (queue.Server, error) {
	server := m.server
	server.User, server.Password, server.Token = os.Getenv("NATS_USER"), os.Getenv("NATS_PASSWORD"), os.Getenv("NATS_TOKEN")
	if err := server.Validate(); err != nil {
		return queue.Server{}, usageError(err)
	}
	return server, nil
}

// runnerFlags choose where the jobs of a batch or a study run.
type runnerFlags struct {
	*machineFlags
	queued int
	wait   time.Duration
}

// addRunnerFlags adds --workers, --memory, --timeout, --nats and its companions.
func addRunnerFlags(cmd *cobra.Command) *runnerFlags {
	f := &runnerFlags{addMachineFlags(cmd, time.Hour, "hand the jobs to workers, through the NATS server at this `URL`"), 64, 10 * time.Minute}
	cmd.Flags().Var(count{&f.queued, 1}, "nats-jobs", "most jobs on the server at once; fewer go if it fills up")
	cmd.Flags().Var(span{&f.wait, 0}, "nats-wait", "give up after this long with no worker, no server or no room on it; 0 to wait for ever")
	return f
}

// open returns the runner for jobs whose folders lie under out. Call release
// once they have all returned.
func (f *runnerFlags) open(ctx context.Context, out string, log zerolog.Logger) (runner job.Runner, release func(), err error) {
	if !f.flags.Changed("nats") {
		f.flags.Visit(func(flag *pflag.Flag) {
			if strings.HasPrefix(flag.Name, "nats-") {
				err = usageError(fmt.Errorf("--%s needs --nats", flag.Name))
			}
		})
		return local.New(f.limits()), func() {}, err
	}
	server, err := f.nats()
	if err != nil {
		return nil, nil, err
	}
	submitter, err := queue.NewSubmitter(ctx, server, queue.SubmitOptions{Out: out, Queued: f.queued, Timeout: f.timeout, Wait: f.wait, Log: log})
	if err != nil {
		return nil, nil, err
	}
	return submitter, submitter.Close, nil
}

// size is a flag that holds an amount of memory.
type size struct{ value *memory.Bytes }

func (s size) Type() string { return "SIZE" }

func (s size) String() string {
	if *s.value == 0 {
		return ""
	}
	return s.value.String()
}

func (s size) Set(text string) error {
	n, err := humanize.ParseBytes(text)
	if err != nil || n < 1e6 { // less is a number that lacks its unit
		return errors.New("want a size with its unit, such as 800MB or 4GiB")
	}
	*s.value = memory.Bytes(n)
	return nil
}

// span is a flag that holds a stretch of real time, no less than least.
type span struct {
	value *time.Duration
	least time.Duration
}

func (s span) Type() string   { return "DURATION" }
func (s span) String() string { return s.value.String() }

func (s span) Set(text string) error {
	d, err := time.ParseDuration(text)
	if err != nil || d < s.least {
		return fmt.Errorf("want a duration with its unit, such as 90s or 20m, of %v or more", s.least)
	}
	*s.value = d
	return nil
}
