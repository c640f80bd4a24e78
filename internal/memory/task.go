package memory

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"regexp"
	"sync"
)

// Task is what a process is busy with, for the message if memory runs out.
type Task struct {
	// Doing is such as "reading day.csv", and Remedy what the user can do to need less.
	Doing, Remedy string
	// Scratch is a folder of the task's own, to be removed if the task is cut short.
	Scratch []byte
}

var current struct {
	sync.Mutex
	Task
	listener io.Writer
}

// Begin notes what the process does from now on.
func Begin(task Task) {
	current.Lock()
	defer current.Unlock()
	if current.Task = task; current.listener != nil {
		data, _ := json.Marshal(task)                                  // strings cannot fail
		_, _ = fmt.Fprintf(current.listener, "%s%s\n", taskMark, data) // with nobody listening, nobody needs it
	}
}

// Current is the task that was begun last.
func Current() Task {
	current.Lock()
	defer current.Unlock()
	return current.Task
}

// Announce makes Begin write each task to w, for a Witness in the parent process to read.
func Announce(w io.Writer) {
	current.Lock()
	defer current.Unlock()
	current.listener = w
}

// Abandon removes what the task has left half done.
func (t Task) Abandon() {
	if len(t.Scratch) > 0 {
		_ = os.RemoveAll(string(t.Scratch)) // the next run tries again
	}
}

// Blame says that the task does not fit in limit, and what to do about it.
func (t Task) Blame(limit, raise string) string {
	if t.Doing == "" {
		t.Doing = "this work"
	}
	if t.Remedy != "" {
		raise = t.Remedy + ", or " + raise
	}
	return fmt.Sprintf("out of memory: %s needs more than %s: %s", t.Doing, limit, raise)
}

// taskMark starts a line that holds a Task.
const taskMark = "\x00task "

// Witness is a child's standard error. It picks out the tasks that the child announces, and so knows what the
// child was doing if it crashes.
type Witness struct {
	Task Task
	// Report is the start of all else that the child wrote.
	Report []byte
	line   []byte
}

func (w *Witness) Write(p []byte) (int, error) {
	const longest = 1 << 20 // bytes; a crash report names the cause first
	for part := range bytes.Lines(p) {
		if w.line = append(w.line, part...); !bytes.HasSuffix(part, []byte("\n")) && len(w.line) < longest {
			continue
		}
		var task Task
		if data, ok := bytes.CutPrefix(w.line, []byte(taskMark)); ok && json.Unmarshal(data, &task) == nil {
			w.Task = task
		} else if len(w.Report) < longest {
			w.Report = append(w.Report, w.line...)
		}
		w.line = w.line[:0]
	}
	return len(p), nil
}

// exhausted matches the Go runtime's last words when the system refuses it memory.
const exhausted = `(?m)^(fatal error|runtime): .*(out of memory|cannot allocate|failed to reserve|cannot map pages)`

// SawExhaustion reports whether the child crashed for lack of memory.
func (w *Witness) SawExhaustion() bool { return regexp.MustCompile(exhausted).Match(w.Report) }
