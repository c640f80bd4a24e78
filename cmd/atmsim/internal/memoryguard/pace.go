package memoryguard

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// By default Go lets the heap double between collections. That makes a small run a fifth slower, and lets a large
// one hold twice the memory that it needs. So the heap may grow by headroom instead, and by no less than
// leastPercent of what is live.
const (
	headroom     = 64 << 20
	leastPercent = 15
	// startHeap is the live heap that Go assumes before its first collection.
	startHeap = 4 << 20
)

// PaceCollector sets how often the garbage collector runs, unless the user has set GOGC.
func PaceCollector() {
	if os.Getenv("GOGC") == "" {
		pace(struct{}{})
	}
}

func pace(struct{}) {
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	debug.SetGCPercent(percentFor(live[0].Value.Uint64()))
	runtime.AddCleanup(new(*int), pace, struct{}{}) // runs after the next collection
}

func percentFor(live uint64) int { return max(int(100*headroom/max(live, startHeap)), leastPercent) }
