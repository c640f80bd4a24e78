// Package memoryguard keeps the program within the memory that it may use.
package memoryguard

import (
	"fmt"
	"os"

	"atmsim/internal/memory"
	"atmsim/internal/words"
)

// Start makes the program end with status 1, and say what was too large, if it
// runs out of memory. Call it in main, once signals are caught.
//
// As a rule it is enough to check the memory in use now and then. Under ulimit or
// in a small container, one allocation can crash the Go runtime between two
// checks. There the program runs itself again as a child, and the parent reports
// how the child ended. Start does not return in the parent.
func Start() {
	limit := memory.Machine().Within()
	if !joinSupervisor() && limit.Sudden {
		if status, ran := supervise(limit); ran {
			os.Exit(status)
		}
	}
	memory.KeepUnder(limit.Bytes)
	go func() {
		memory.Watch(limit.Bytes, nil)
		giveUp(memory.Current(), limit, "")
	}()
}

func giveUp(task memory.Task, limit memory.Limit, preface string) {
	fmt.Fprintln(os.Stderr, "atmsim:", words.Printable(preface+task.Blame(limit.String(), "allow more memory")))
	task.Abandon()
	os.Exit(1)
}
