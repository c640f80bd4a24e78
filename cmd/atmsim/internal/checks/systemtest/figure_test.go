//go:build unix

package systemtest

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"atmsim/cmd/atmsim/internal/queue/natstest"
	"atmsim/internal/testenv"
)

// The program is built again with one more entry in the table of figures, and no other change.
func TestANewFigureIsOneEntry(t *testing.T) {
	t.Parallel()
	dir, table := t.TempDir(), filepath.Join(testenv.Root(), "sim", "figure", "table.go")
	at := func(name string) string { return filepath.Join(dir, name) }
	const entry = `{Name: Name{Key: "queue_min", Unit: "min"}, Label: "Queue for coffee", Meaning: "The wait for coffee", Headline: true, Notable: 1,
		of: func(r *Run) float64 { return 1000 + float64(r.Settings.Separation) }},`
	source := bytes.TrimSuffix(testenv.Read(t, table), []byte("}\n"))
	testenv.Write(t, at("table.go"), append(source, entry+"\n}\n"...))
	testenv.Write(t, at("overlay.json"), must(json.Marshal(map[string]map[string]string{"Replace": {table: at("table.go")}})))
	if out, err := exec.Command("go", "build", "-overlay", at("overlay.json"), "-o", at("atmsim"), "atmsim/cmd/atmsim").CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	run := func(args ...string) { wantStatus(t, 0, natstest.Launch(t, command(t, at("atmsim"), args...))) }
	day := filepath.Join(days(t), "d0.csv")
	testenv.Write(t, at("s.yaml"), fmt.Appendf(nil, "focus: queue_min\nbaseline: {traffic: %q}\nvariants: {tight: {separation: 3}}", day))
	run(batchArgs(day, at("batch"), "--separation", "3")...)
	run("compare", filepath.Join(reference(t), "d0"), at("batch/d0"), "--out", at("compare"))
	run("study", at("s.yaml"), "--out", at("study"))
	for file, want := range map[string]string{
		"batch/index.csv": ",1003,", "batch/index.json": `"queue_min": 1003`, "batch/metrics.prom": "latest_queue_seconds On the latest day: The wait for coffee.",
		"compare/figures.csv": "queue_min,1005,1003,-2", "study/runs.csv": ",queue_min,", "study/summary.csv": "queue_min,min,5,1003,,,-2,",
	} {
		if !bytes.Contains(testenv.Read(t, at(file)), []byte(want)) {
			t.Errorf("%s lacks %q", file, want)
		}
	}
	for _, folder := range []string{"batch", "compare", "study"} {
		if !strings.Contains(pageContent(t, at(folder)), "Queue for coffee (min)") {
			t.Errorf("the page in %s lacks the figure", folder)
		}
	}
}
