package input_test

import (
	"bufio"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/klauspost/compress/gzip"

	"atmsim/internal/testenv"
	"atmsim/traffic"
	"atmsim/traffic/input"
)

const (
	pointsHeader  = `"ECTRL ID","Sequence Number","Time Over","Flight Level","Latitude","Longitude"` + "\r\n"
	flightsHeader = `"ECTRL ID","ADEP","ADES","FILED OFF BLOCK TIME","AC Type"` + "\r\n"
	archiveTime   = "02-01-2006 15:04:05"
)

// writeMonth writes March 2019 as the archive would: perDay flights a day,
// evenly spaced, each of an off-block point and 26 more, five minutes apart.
func writeMonth(points, flights io.Writer, perDay int) {
	rng := rand.New(rand.NewPCG(1, 2))
	fmt.Fprint(points, pointsHeader)
	fmt.Fprint(flights, flightsHeader)
	for n := range 31 * perDay {
		when := time.Date(2019, 3, 1, 0, 0, n*86400/perDay, 0, time.UTC)
		lat, lon := 40+15*rng.Float64(), 30*rng.Float64()
		fmt.Fprintf(flights, "%d,\"LFPG\",\"LEBL\",%q,\"A320\"\r\n", 2e8+n, when.Format(archiveTime))
		for i := range 27 {
			if i > 1 {
				lat, lon = lat+0.4*rng.Float64(), lon-0.5
			}
			level := max(0, min(350, 90*(i-1), 90*(26-i)))
			fmt.Fprintf(points, "%d,%d,\"%s\",%d,%.5f,%.5f\r\n", 2e8+n, i, when.Add(time.Duration(i)*5*time.Minute).Format(archiveTime), level, lat, lon)
		}
	}
}

func TestOneDayOfAMonth(t *testing.T) {
	var points, flights strings.Builder
	writeMonth(&points, &flights, 24)
	flights.WriteString(`9,"LFPG","LEBL","02-03-2019 10:00:00","A320"` + "\r\n")
	list := testenv.Source(t, "Flights_20190301_20190331.csv", flights.String())
	filed := testenv.Source(t, "Flight_Points_Filed_20190301_20190331.csv", shuffled(points.String(), 1))
	actual := testenv.Source(t, "Flight_Points_Actual_20190301_20190331.csv", strings.ReplaceAll(points.String(), ",350,", ",370,"))

	for choice, cruise := range map[string]float64{"": 35000, "filed": 35000, "actual": 37000} {
		day := mustRead(t, input.Options{Date: "2019-03-02", Points: choice}, list, actual, filed)
		first := day.Flights[0] // left at 22:00 the day before, and lands at 00:10
		if len(day.Flights) != 26 || first.ID != "200000022" || len(first.Points) != 26 || first.Origin != "LFPG" || float64(first.Points[10].Alt) != cruise {
			t.Errorf("points %q: %d flights, the first %v", choice, len(day.Flights), first)
		}
		if got := outline(day); !strings.Contains(got, "on_ground=26") || !strings.Contains(got, "no_points=1") {
			t.Errorf("points %q: %s", choice, got)
		}
	}
	for want, c := range map[string]struct {
		opts   input.Options
		source traffic.Source
	}{
		"pick one day":            {input.Options{}, filed},
		"no flight on 2019-05-01": {input.Options{Date: "2019-05-01"}, filed},
		"these are filed points":  {input.Options{Points: "actual"}, filed},
		"Flight_Points file":      {input.Options{}, list},
	} {
		if _, err := input.Read(t.Context(), []traffic.Source{c.source}, c.opts); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// BenchmarkOneDayOfAMonth picks a day from 20 million gzipped rows. Its MB is
// all the memory that the process has ever taken from the system.
func BenchmarkOneDayOfAMonth(b *testing.B) {
	const perDay = 24_000
	var sources []traffic.Source
	var writers []io.Writer
	var finish []func() error
	for _, name := range []string{"Flight_Points_Filed.csv.gz", "Flights.csv.gz"} {
		path := filepath.Join(b.TempDir(), name)
		out, err := os.Create(path)
		testenv.Check(b, err)
		packed := gzip.NewWriter(out)
		buffer := bufio.NewWriterSize(packed, 1<<20)
		sources, writers = append(sources, traffic.Source{Name: name, Path: path}), append(writers, buffer)
		finish = append(finish, buffer.Flush, packed.Close, out.Close)
	}
	writeMonth(writers[0], writers[1], perDay)
	for _, step := range finish {
		testenv.Check(b, step())
	}
	for b.Loop() {
		if day := mustRead(b, input.Options{Date: "2019-03-15", Strict: true}, sources...); len(day.Flights) < perDay {
			b.Fatalf("%d flights", len(day.Flights))
		}
	}
	var memory runtime.MemStats
	runtime.ReadMemStats(&memory)
	b.ReportMetric(float64(memory.Sys)/1e6, "MB")
}
