package memory

import (
	"fmt"
	"os"

	"atmsim/internal/words"
)

// Guard makes the program end with status 1, and say what was too large, if it
// runs out of memory. Call it in main, once signals are caught.
//
// As a rule, a look at the memory in use now and then is enough. Under a limit
// that one allocation can break, the Go runtime would crash between two looks,
// and cannot be stopped from within. The program then runs again as a child,
// and Guard does not return in the parent.
func Guard() {
	limit := Machine().Within()
	if !joinSupervisor() && limit.sudden {
		if status, ran := supervise(limit); ran {
			os.Exit(status)
		}
	}
	KeepUnder(limit.Bytes)
	go func() {
		Watch(limit.Bytes, nil)
		giveUp(Current(), limit, "")
	}()
}

func giveUp(task Task, limit Limit, preface string) {
	fmt.Fprintln(os.Stderr, "atmsim:", words.Printable(preface+task.Blame(limit.String(), "allow more memory")))
	task.Abandon()
	os.Exit(1)
}
