package queue

import (
	"context"
	"sync"
	"time"
)

// A worker whose machine has failed a job pauses, for twice as long each time in
// a row. The longest pause is well under the default of --nats-wait, so that a
// machine that is mended gets its chance.
const (
	shortestPause = 10 * heartbeat
	longestPause  = 2 * time.Minute
)

// health keeps a worker from taking job after job while its machine cannot run
// them. The zero value is a worker in good health.
type health struct {
	mu sync.Mutex
	// lastFault is the machine's last fault, until a job has been done again.
	lastFault string
	pause     time.Duration
	until     time.Time
	// trying says that one slot is finding out whether the fault has passed.
	trying bool
}

// await returns once a slot may take a job. Call end when it is done with it.
func (h *health) await(ctx context.Context) (end func(), err error) {
	for {
		h.mu.Lock()
		well, trial := h.lastFault == "", !h.trying && !time.Now().Before(h.until)
		h.trying = h.trying || !well && trial
		h.mu.Unlock()
		switch {
		case well:
			return func() {}, nil
		case trial:
			return func() { h.mu.Lock(); h.trying = false; h.mu.Unlock() }, nil
		}
		if err := sleep(ctx, heartbeat/4); err != nil {
			return nil, err
		}
	}
}

// fail starts a pause, unless one is under way, and returns what is left of it.
func (h *health) fail(fault error) time.Duration {
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.lastFault = shortened(fault); !time.Now().Before(h.until) {
		h.pause = min(max(2*h.pause, shortestPause), longestPause)
		h.until = time.Now().Add(h.pause)
	}
	return time.Until(h.until).Round(time.Second)
}

// succeed reports whether the worker had been paused for a fault.
func (h *health) succeed() (recovered bool) {
	h.mu.Lock()
	defer h.mu.Unlock()
	recovered = h.lastFault != ""
	h.lastFault, h.pause, h.until = "", 0, time.Time{}
	return recovered
}

func (h *health) complaint() string {
	h.mu.Lock()
	defer h.mu.Unlock()
	return h.lastFault
}

// shortened keeps a reason within any server's max_payload.
func shortened(err error) string {
	const longest = 4 << 10
	text := err.Error()
	return text[:min(len(text), longest)]
}
