package memory

import (
	"runtime"
	"testing"
)

func TestWatchSeesALimitBroken(t *testing.T) {
	held := make([]byte, 200<<20)
	if peak := Watch(100<<20, nil); peak < 200<<20 {
		t.Errorf("the peak is %v, want 200 MiB or more", peak)
	}
	runtime.KeepAlive(held)
}

func TestWitnessPartsTasksFromTheReport(t *testing.T) {
	var w Witness
	for _, b := range []byte(taskMark + `{"Doing": "first"}` + "\n" + taskMark + `{"Doing": "last"}` + "\npanic: the file says out of memory\n") {
		_, _ = w.Write([]byte{b})
	}
	if w.Task.Doing != "last" || string(w.Report) != "panic: the file says out of memory\n" || w.SawExhaustion() {
		t.Errorf("task %q, report %q, exhaustion %v", w.Task.Doing, w.Report, w.SawExhaustion())
	}
	if _, _ = w.Write([]byte("fatal error: runtime: out of memory\n")); !w.SawExhaustion() {
		t.Error("the runtime's last words were missed")
	}
}
