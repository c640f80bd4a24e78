package systemtest

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"golang.org/x/sys/unix"

	"atmsim/cmd/atmsim/internal/queue/natstest"
	"atmsim/internal/testenv"
)

var (
	benchDays   = flag.Int("days", 30, "peak days in BenchmarkPeakDays")
	benchRounds = flag.Int("rounds", 3, "times that BenchmarkPeakDays takes its modes in turn")
)

// BenchmarkPeakDays runs copies of the peak day with every output, on one core,
// on two, and through NATS with the server, the worker and the submitter all on
// those two. Memory is the resident peak of the command and its children, in the
// first and in the last third of the batch. Ratios are over all rounds so far.
func BenchmarkPeakDays(b *testing.B) {
	in, region := b.TempDir(), testenv.Shared(b, "data/france-uir.geojson")
	peak := testenv.Read(b, testenv.Shared(b, "data/france-peak.csv.gz"))
	for i := range *benchDays {
		// A digest is all that the queue sends of a file it has seen. An empty gzip
		// member with its own time stamp makes each copy cost what a new day does.
		member := []byte{0x1f, 0x8b, 8, 0, byte(i), byte(i >> 8), 0, 0, 0, 0xff, 3, 0, 0, 0, 0, 0, 0, 0, 0, 0}
		testenv.Write(b, filepath.Join(in, fmt.Sprintf("%03d.csv.gz", i)), append(peak, member...))
	}
	program(b)

	seconds := map[string]float64{}
	for _, mode := range slices.Repeat([]struct {
		name  string
		cores int
		nats  bool
	}{{"one_core", 1, false}, {"two_cores", 2, false}, {"nats", 2, true}}, *benchRounds) {
		b.Run(mode.name, func(b *testing.B) {
			pin(b, mode.cores)
			workers := strconv.Itoa(mode.cores)
			args := []string{"batch", in, "--region", region, "--settle", "0", "--workers", workers}
			var others []*natstest.Process
			if mode.nats {
				server := natstest.Start(b, "")
				others = append(others, startWorker(b, server, "--workers", workers, "--dead-after", "15s"))
				args = append(args, "--nats", server.URL())
			}
			for b.Loop() {
				batch := start(b, append(args, "--out", b.TempDir())...)
				watchMemory(b, batch, others...)
				wantStatus(b, 0, batch, fmt.Sprintf("%d run", *benchDays))
				if !mode.nats { // unlike wall time, this holds on a busy machine
					b.ReportMetric((batch.ProcessState.UserTime()+batch.ProcessState.SystemTime()).Seconds()/float64(*benchDays), "cpu-s/day")
				}
			}
			took := b.Elapsed().Seconds() / float64(b.N)
			seconds[mode.name] += took
			b.ReportMetric(took/float64(*benchDays), "s/day")
			if one := seconds["one_core"]; mode.name == "two_cores" && one > 0 {
				b.ReportMetric(one/seconds[mode.name], "speed-up")
			}
			if local := seconds["two_cores"]; mode.nats && local > 0 {
				b.ReportMetric(100*(seconds[mode.name]/local-1), "%-slower")
			}
		})
	}
}

// pin confines the processes that this goroutine starts to so many cores.
func pin(b *testing.B, cores int) {
	runtime.LockOSThread() // never unlocked, so that the thread ends with the goroutine
	var allowed, chosen unix.CPUSet
	testenv.Check(b, unix.SchedGetaffinity(0, &allowed))
	if allowed.Count() < cores {
		b.Skipf("needs %d cores", cores)
	}
	for cpu := 0; chosen.Count() < cores; cpu++ {
		if allowed.IsSet(cpu) {
			chosen.Set(cpu)
		}
	}
	testenv.Check(b, unix.SchedSetaffinity(0, &chosen))
}

// watchMemory samples until batch ends.
func watchMemory(b *testing.B, batch *natstest.Process, others ...*natstest.Process) {
	var peaks [3]float64
	for ; !batch.Ended(); time.Sleep(50 * time.Millisecond) {
		total := resident(strconv.Itoa(batch.Process.Pid))
		for _, p := range others {
			total += resident(strconv.Itoa(p.Process.Pid))
		}
		third := min(3*strings.Count(batch.Log(), "day done") / *benchDays, 2)
		peaks[third] = max(peaks[third], total)
	}
	b.ReportMetric(peaks[0], "MB-first-third")
	b.ReportMetric(peaks[2], "MB-last-third")
}

// resident is the memory of a process and its children, in MB. One that has
// just ended counts for nothing.
func resident(pid string) float64 {
	var size, pages float64
	if statm, err := os.ReadFile("/proc/" + pid + "/statm"); err == nil {
		_, _ = fmt.Sscan(string(statm), &size, &pages)
	}
	total := pages * float64(os.Getpagesize()) / 1e6
	lists, _ := filepath.Glob("/proc/" + pid + "/task/*/children")
	for _, list := range lists {
		children, _ := os.ReadFile(list)
		for child := range strings.FieldsSeq(string(children)) {
			total += resident(child)
		}
	}
	return total
}
