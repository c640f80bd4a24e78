// Package memory knows how much memory the program may use, and what it is busy
// with, so that a lack of memory can be reported in plain words.
package memory

import (
	"fmt"
	"math"
	"runtime/debug"
	"runtime/metrics"
	"time"

	"github.com/KimMachineGun/automemlimit/memlimit"
	"github.com/dustin/go-humanize"
)

// Bytes is an amount of memory.
type Bytes uint64

func (b Bytes) String() string { return humanize.IBytes(uint64(b)) }

// Limit is how much memory some work may hold.
type Limit struct {
	Bytes Bytes
	// Origin says where the figure comes from, in words.
	Origin string
	// Sudden says that the system may end the process without warning when it passes this limit.
	Sudden bool
}

func (l Limit) String() string { return fmt.Sprintf("%v (%s)", l.Bytes, l.Origin) }

// A control group smaller than roomyGroup can be filled between two checks by Watch. Higher is safer.
const roomyGroup Bytes = 2 << 30

// Machine is the limit for all of the program's processes together: three
// quarters of what the machine, or the control group, has.
func Machine() Limit {
	total, err := memlimit.FromSystem()
	if err != nil {
		total = 4 << 30 // a system that will not say is taken for a small one
	}
	if group, err := memlimit.FromCgroup(); err == nil && group < total {
		return Limit{Bytes(group / 4 * 3), fmt.Sprintf("3/4 of the control group's %v", Bytes(group)), Bytes(group) < roomyGroup}
	}
	return Limit{Bytes(total / 4 * 3), fmt.Sprintf("3/4 of the machine's %v", Bytes(total)), false}
}

// Within returns the lower of l and what the system allows one process.
func (l Limit) Within() Limit {
	for _, own := range processLimits() {
		if own.Bytes < l.Bytes {
			l.Bytes, l.Origin = own.Bytes, own.Origin
		}
		l.Sudden = true
	}
	return l
}

// checkEvery is the time between two checks of the memory in use. A program
// fills some 50 MB in it.
const checkEvery = 20 * time.Millisecond

// KeepUnder makes the collector work harder a little before limit, so that only
// live data can break it. A lower GOMEMLIMIT stays. Call it before the work
// starts, as readers size their own limits by it.
func KeepUnder(limit Bytes) {
	debug.SetMemoryLimit(min(int64(min(limit/10*9, math.MaxInt64)), debug.SetMemoryLimit(-1)))
}

// Watch returns the most memory that the process held, as soon as that is over
// limit or done is closed.
func Watch(limit Bytes, done <-chan struct{}) (peak Bytes) {
	samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	for tick := time.Tick(checkEvery); peak <= limit; {
		select {
		case <-done:
			return peak
		case <-tick:
			metrics.Read(samples)
			peak = max(peak, Bytes(samples[0].Value.Uint64()-samples[1].Value.Uint64()))
		}
	}
	return peak
}
