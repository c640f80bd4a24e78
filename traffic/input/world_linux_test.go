package input_test

import (
	"cmp"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"

	"atmsim/internal/testenv"
)

// partWriter cuts a stream into .aa, .ab and so on.
type partWriter struct {
	b       *testing.B
	path    string
	size    int
	written int
	part    io.WriteCloser
}

func (w *partWriter) Write(p []byte) (n int, err error) {
	for n < len(p) && err == nil {
		if w.written%w.size == 0 {
			part, err := os.Create(w.path + ".a" + string(rune('a'+w.written/w.size)))
			if err != nil {
				return n, err
			}
			w.part = part
			w.b.Cleanup(func() { part.Close() })
		}
		var more int
		more, err = w.part.Write(p[n:min(len(p), n+w.size-w.written%w.size)])
		n, w.written = n+more, w.written+more
	}
	return n, err
}

// BenchmarkWorldToFrance has the program cut 40 million positions to France,
// and find the conflicts. Inventing them takes minutes: ATMSIM_WORLD_DAY may
// name a folder in which to keep them for the next time.
func BenchmarkWorldToFrance(b *testing.B) {
	const aircraft, positions = 50_000, 800
	program, path := testenv.Atmsim(b), filepath.Join(cmp.Or(os.Getenv("ATMSIM_WORLD_DAY"), b.TempDir()), "world.tar")
	if _, err := os.Stat(path + ".aa"); err != nil {
		testenv.Check(b, writeWorld(&partWriter{b: b, path: path, size: 500_000_000}, aircraft, positions))
	}
	for b.Loop() {
		cmd := exec.CommandContext(b.Context(), program, "run", path+".aa", "--region", "france", "--crossing",
			"--no-resolve", "--no-report", "--out", filepath.Join(b.TempDir(), "out"))
		out, err := cmd.CombinedOutput()
		if b.Logf("%s", out); err != nil {
			b.Fatal(err)
		}
		b.ReportMetric((cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()).Seconds(), "CPU-s")
		b.ReportMetric(float64(cmd.ProcessState.SysUsage().(*syscall.Rusage).Maxrss)/1024, "peak-MiB")
	}
}
