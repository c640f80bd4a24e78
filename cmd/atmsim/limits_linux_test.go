package main

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"atmsim/internal/testenv"
)

// gzipped returns head, body so many times, and tail. It packs the body once.
func gzipped(head, body string, times int, tail string) []byte {
	pack := func(text string) []byte {
		var packed bytes.Buffer
		w := gzip.NewWriter(&packed)
		_, _ = w.Write([]byte(text)) // into memory
		_ = w.Close()
		return packed.Bytes()
	}
	return bytes.Join([][]byte{pack(head), bytes.Repeat(pack(body), times), pack(tail)}, nil)
}

// onOnePath returns the rows of flights that are all in one place at one time.
func onOnePath(flights int) string {
	var rows strings.Builder
	for i := range flights {
		fmt.Fprintf(&rows, "%d,1784278800,45,2,35000\n%[1]d,1784282400,52,2,35000\n", i)
	}
	return rows.String()
}

// The cap on time counts the processor's, so a busy machine changes nothing.
func TestWhatIsTooLargeIsRefusedUnderACapOnMemoryAndTime(t *testing.T) {
	const (
		header = "flight_id,time,lat,lon,altitude_ft\n"
		caps   = `ulimit -d 600000 && ulimit -t 30 && exec "$0" "$@"` // KiB and seconds
	)
	program := testenv.Atmsim(t)
	for _, c := range []struct {
		command, says string
		file          []byte
	}{
		{"run in", "the 2000 flights of in", []byte(header + onOnePath(2000))},
		{"run in", "points, which is what fits in", gzipped(header, onOnePath(5000), 9000, "")},
		{"run --region in", "over the limit of 5000000 vertices", gzipped(`{"type": "Polygon", "coordinates": [[`, strings.Repeat("[1,45],[2,45],[2,46],[1,46],", 25_000), 100, "[1,45]]]}")},
		{"run --region in", "over the limit of 4 MiB", gzipped(`{"type": "Feature", "properties": {"name": "`, strings.Repeat("a", 1<<20), 200, `"}}`)},
		{"study in", "over the limit of 1 MiB", gzipped("variants:\n", strings.Repeat("  - {name: a, growth: 1.1}\n", 15_000), 100, "")},
		{"run --growth 30", "300000, over the limit", nil},
		{"run --growth 100", "1000000, over the limit", nil},
	} {
		cmd := exec.CommandContext(t.Context(), "sh", append([]string{"-c", caps, program}, strings.Fields(c.command+" --out out")...)...)
		cmd.Dir = t.TempDir()
		testenv.Write(t, filepath.Join(cmd.Dir, "in"), c.file)
		if said, _ := cmd.CombinedOutput(); cmd.ProcessState.ExitCode() != statusFailed || !bytes.Contains(said, []byte(c.says)) {
			t.Errorf("%s: %v and %.500q, want status 1 and %q", c.command, cmd.ProcessState, said, c.says)
		}
	}
}
