//go:build unix

package systemtest

import (
	"bytes"
	"compress/gzip"
	"encoding/base64"
	"flag"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strconv"
	"strings"
	"sync"
	"testing"

	"atmsim/cmd/atmsim/internal/queue/natstest"
	"atmsim/internal/safefile"
	"atmsim/internal/testenv"
	"atmsim/scenarios"
	"atmsim/sim/batch/index"
	"atmsim/sim/runfolder"
	"atmsim/traffic"
	"atmsim/traffic/output"
)

// dayCount is the number of days in the tests' batch.
const dayCount = 5

// common is the folder of what is made once for all tests.
var common string

func TestMain(m *testing.M) {
	var err error
	if common, err = os.MkdirTemp("", "atmsim-systemtest"); err != nil {
		panic(err)
	}
	defer os.RemoveAll(common)
	// These tests mostly wait, for time-outs and elections. The command line still wins.
	_ = flag.Set("test.parallel", strconv.Itoa(max(runtime.GOMAXPROCS(0), 6)))
	m.Run()
}

// shared is a path under common, made by the first test that needs it.
type shared struct {
	once sync.Once
	made bool
}

func (s *shared) get(tb testing.TB, name string, create func(path string)) string {
	tb.Helper()
	path := filepath.Join(common, name)
	s.once.Do(func() { create(path); s.made = true })
	if !s.made {
		tb.Fatalf("%s could not be made", name)
	}
	return path
}

var sharedProgram, sharedOtherProgram, sharedDays, sharedReference shared

func program(tb testing.TB) string {
	return sharedProgram.get(tb, "atmsim", func(path string) { testenv.Check(tb, os.Rename(testenv.Atmsim(tb), path)) })
}

// otherProgram is another build with the same release number.
func otherProgram(tb testing.TB) string {
	return sharedOtherProgram.get(tb, "other", func(path string) {
		// A file that this process wrote could be open in a child being started, and so refuse to run.
		testenv.Check(tb, exec.Command("sh", "-c", `cp "$0" "$1" && echo >>"$1"`, program(tb), path).Run())
	})
}

// days is a folder of small, different days, named d0.csv and so on.
func days(tb testing.TB) string {
	return sharedDays.get(tb, "days", func(dir string) {
		testenv.Check(tb, os.Mkdir(dir, 0o777))
		parts := make([][]traffic.Flight, 5*dayCount)
		for i, flight := range scenarios.FrenchDay(1) {
			parts[i%len(parts)] = append(parts[i%len(parts)], flight)
		}
		for i := range dayCount {
			testenv.Check(tb, safefile.Write(filepath.Join(dir, fmt.Sprintf("d%d.csv", i)), func(w io.Writer) error { return output.CSV(w, parts[i]) }))
		}
	})
}

// reference holds what "atmsim run" makes of each day.
func reference(tb testing.TB) string {
	return sharedReference.get(tb, "reference", func(dir string) {
		for i := range dayCount {
			name := fmt.Sprintf("d%d", i)
			wantStatus(tb, 0, start(tb, "run", filepath.Join(days(tb), name+".csv"), "--no-report", "--out", filepath.Join(dir, name)))
		}
	})
}

// command runs in an empty folder, with no NATS setting of the tester's.
func command(tb testing.TB, path string, args ...string) *exec.Cmd {
	cmd := exec.Command(path, args...)
	cmd.Dir = tb.TempDir()
	cmd.Env = append(os.Environ(), "TMPDIR="+cmd.Dir, "NATS_USER=", "NATS_PASSWORD=", "NATS_TOKEN=")
	return cmd
}

func start(tb testing.TB, args ...string) *natstest.Process {
	tb.Helper()
	return natstest.Launch(tb, command(tb, program(tb), args...))
}

func batchArgs(in, out string, more ...string) []string {
	return append([]string{"batch", in, "--out", out, "--settle", "0", "--no-report"}, more...)
}

func startBatch(tb testing.TB, out string, more ...string) *natstest.Process {
	tb.Helper()
	return start(tb, batchArgs(days(tb), out, more...)...)
}

// wantStatus waits for p, and checks that it said each of texts.
func wantStatus(tb testing.TB, want int, p *natstest.Process, texts ...string) {
	tb.Helper()
	if got := p.Status(); got != want {
		tb.Fatalf("%s: exit status %d, want %d", p.Args[1], got, want)
	}
	for _, text := range texts {
		if !strings.Contains(p.Output()+p.Log(), text) {
			tb.Errorf("%s does not say %q", p.Args[1], text)
		}
	}
}

// wantReference checks that out holds every day, once, just as a plain run makes it.
func wantReference(tb testing.TB, out string) {
	tb.Helper()
	built, err := index.Read(out)
	testenv.Check(tb, err)
	if len(built.Days) != dayCount {
		tb.Fatalf("the index has %d days, want %d", len(built.Days), dayCount)
	}
	for _, day := range built.Days {
		if day.Status != index.Done || day.Values["planned_pairs"] == 0 {
			tb.Fatalf("%+v, want a day that is done and had conflicts", day)
		}
		for _, name := range []string{runfolder.PlannedFile, runfolder.FlownFile, runfolder.Conflicts.Name, runfolder.Residuals.Name, runfolder.Manoeuvres.Name} {
			if !bytes.Equal(testenv.Read(tb, out, day.Name, name), testenv.Read(tb, reference(tb), day.Name, name)) {
				tb.Errorf("%s/%s differs from that of a plain run", day.Name, name)
			}
		}
	}
}

// pageContent returns a folder's page with its data unpacked, less the times at which it was made.
func pageContent(tb testing.TB, dir string) string {
	tb.Helper()
	page := string(testenv.Read(tb, dir, runfolder.ReportFile))
	packed := regexp.MustCompile(`id="data"[^>]*>([^<]*)<`).FindStringSubmatch(page)[1]
	data := must(io.ReadAll(must(gzip.NewReader(base64.NewDecoder(base64.StdEncoding, strings.NewReader(packed))))))
	return regexp.MustCompile(`"(started|ran|elapsed_s)":[^,]*,| at \d\d:\d\d UTC`).ReplaceAllString(strings.Replace(page, packed, string(data), 1), "")
}
