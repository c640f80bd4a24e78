package report_test

import (
	"encoding/json"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"path/filepath"
	"testing"
	"time"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/geojson"

	"atmsim/cmd/atmsim/internal/report"
	"atmsim/internal/safefile"
	"atmsim/internal/testenv"
	"atmsim/sim/job"
	"atmsim/sim/runfolder"
	"atmsim/traffic"
	"atmsim/traffic/output"
	"atmsim/traffic/unit"
)

// hostile would end a script, and add an element, if a page took it for markup.
const hostile = `</script><img src=x>"&`

var nine = unit.At(time.Date(2026, 7, 17, 9, 0, 0, 0, time.UTC))

// straight flies for half an hour at one level.
func straight(id, callsign string, start unit.Time, from, to orb.Point, level unit.Feet) traffic.Flight {
	return traffic.Flight{ID: id, Callsign: callsign, Origin: "NFFN", Destination: "NZAA", Points: []traffic.Point{
		{Time: start, Pos: from, Alt: level * unit.FL},
		{Time: start.Add(30 * unit.Minute), Pos: to, Alt: level * unit.FL},
	}}
}

// pacific has a pair that meets on longitude 180 at 09:15, and one that appears
// in conflict at 10:00 and so cannot be resolved.
func pacific() []traffic.Flight {
	ten := nine.Add(unit.Hour)
	return []traffic.Flight{
		straight("a&1", hostile, nine, orb.Point{178, -20}, orb.Point{-178, -20}, 350),
		straight("b", "CROSS2", nine, orb.Point{180, -22}, orb.Point{180, -18}, 350),
		straight("c", "LOW3", nine, orb.Point{177, -21}, orb.Point{179, -18}, 240),
		straight("d", "TWIN4", ten, orb.Point{177, -19}, orb.Point{179, -22}, 300),
		straight("e", "TWIN5", ten, orb.Point{177.02, -19}, orb.Point{-179.5, -18}, 300),
	}
}

// crowd has flights that cross one place in the far north, some of them climbing.
func crowd(n int) []traffic.Flight {
	rng := rand.New(rand.NewPCG(6, 0))
	flights := make([]traffic.Flight, n)
	for i := range flights {
		sin, cos := math.Sincos(2 * math.Pi * rng.Float64())
		lon, lat := 20+rng.Float64(), 72+rng.Float64()/3
		start := nine.Add(unit.Seconds(rng.IntN(3600_000)) / 1000)
		flights[i] = straight(fmt.Sprint(i), fmt.Sprint("TST", i), start, orb.Point{lon - 6*sin, lat - 2*cos}, orb.Point{lon + 6*sin, lat + 2*cos}, 350)
		flights[i].Points[0].Alt -= unit.Feet(rng.IntN(3)) * 3000
	}
	return flights
}

// dippingPair converges slowly while one of them dips, so that it loses
// separation twice within minutes, at different distances.
func dippingPair() []traffic.Flight {
	level := straight("x", "LEVEL", nine, orb.Point{12, 69}, orb.Point{12, 73}, 280)
	dipping := straight("y", "DIPS", nine, orb.Point{12.4, 69}, orb.Point{12, 73}, 280)
	top, bottom, back := dipping.At(nine.Add(20*unit.Minute)), dipping.At(nine.Add(21*unit.Minute)), dipping.At(nine.Add(22*unit.Minute))
	bottom.Alt -= 2000
	dipping.Points = []traffic.Point{dipping.Points[0], top, bottom, back, dipping.Points[1]}
	return []traffic.Flight{level, dipping}
}

func write(tb testing.TB, path string, content func(io.Writer) error) {
	tb.Helper()
	testenv.Check(tb, safefile.Write(path, content))
}

// specFor describes a run on the flights, from a file with a hostile name.
func specFor(tb testing.TB, flights []traffic.Flight) job.Spec {
	tb.Helper()
	path := filepath.Join(tb.TempDir(), "day.csv")
	write(tb, path, func(w io.Writer) error { return output.CSV(w, flights) })
	spec := job.DefaultSpec()
	spec.Traffic = []traffic.Source{{Name: hostile + ".csv", Path: path}}
	return spec
}

// box describes a region of one rectangle.
func box(tb testing.TB, bound orb.Bound) job.Airspace {
	tb.Helper()
	path := filepath.Join(tb.TempDir(), "box.geojson")
	write(tb, path, func(w io.Writer) error { return json.NewEncoder(w).Encode(geojson.NewGeometry(bound.ToPolygon())) })
	return job.Airspace{Files: []traffic.Source{{Name: "box.geojson", Path: path}}}
}

func simulate(tb testing.TB, spec job.Spec) (string, runfolder.Summary) {
	tb.Helper()
	dir := tb.TempDir()
	if _, err := job.Run(tb.Context(), spec, dir, job.Options{Page: report.RunWith}); err != nil {
		tb.Fatal(err)
	}
	summary, err := runfolder.ReadSummary(dir)
	testenv.Check(tb, err)
	return dir, summary
}
