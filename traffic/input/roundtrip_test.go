package input_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/paulmach/orb"

	"atmsim/internal/testenv"
	"atmsim/traffic"
	"atmsim/traffic/input"
	"atmsim/traffic/output"
	"atmsim/traffic/unit"
)

// randomFlights have awkward labels, and legs from half a second to ten minutes.
func randomFlights(n int) []traffic.Flight {
	rng := rand.New(rand.NewPCG(1, 2))
	labels := []string{"AFR12", "=1+1", "'=x", "-7", "@a_b", " pad ", "a,\"b\";", "two\r\nlines", "é✈", "NA", "007"}
	flights := make([]traffic.Flight, n)
	for i := range flights {
		f := &flights[i]
		f.ID, f.Callsign, f.Origin = fmt.Sprint(i), labels[rng.IntN(len(labels))], "LFPG"
		if i < len(labels) {
			f.ID = labels[i]
		}
		p := traffic.Point{Time: unit.Time(1.79e9 + 2e5*rng.Float64()), Pos: orb.Point{360*rng.Float64() - 180, 120*rng.Float64() - 60}, Alt: 30000}
		for range 2 + rng.IntN(20) {
			f.Points = append(f.Points, p)
			seconds := 0.5 * math.Pow(1200, rng.Float64())
			p.Time, p.Alt = p.Time.Add(unit.Seconds(seconds)), p.Alt+unit.Feet(seconds*rng.NormFloat64())
			p.Pos = orb.Point{math.Mod(p.Pos[0]+seconds/600+180, 360) - 180, p.Pos[1] - seconds/900}
		}
	}
	slices.SortFunc(flights, func(a, b traffic.Flight) int { return strings.Compare(a.ID, b.ID) })
	return flights
}

func TestCSVAndParquetGiveBackRoundedPoints(t *testing.T) {
	flights, want := randomFlights(300), randomFlights(300)
	for _, f := range want {
		for i, p := range f.Points {
			f.Points[i] = p.Rounded()
		}
	}
	for _, name := range []string{".csv", ".parquet", ".csv.gz", ".parquet.zst"} {
		write, err := output.ByExtension(name)
		testenv.Check(t, err)
		if got := readText(t, input.Options{Strict: true}, written(t, write, flights)); !reflect.DeepEqual(got.Flights, want) {
			t.Errorf("%s changed the flights", name)
		}
	}
}

func TestSO6KeepsItsPrecision(t *testing.T) {
	flights := randomFlights(300)
	got := readText(t, input.Options{}, written(t, output.SO6, flights)).Flights
	if len(got) != len(flights) {
		t.Fatalf("%d flights of %d", len(got), len(flights))
	}
	for i, f := range flights {
		if got[i].ID != f.ID || math.Abs(float64(got[i].Period().Duration()-f.Period().Duration())) > 1 {
			t.Fatalf("flight %q came back as %q, during %v", f.ID, got[i].ID, got[i].Period())
		}
		for _, p := range got[i].Points {
			if nm, ft := apart(p, f.At(p.Time)); nm > 0.001 || ft > 50 {
				t.Fatalf("flight %q is %v NM and %v ft off at %v", f.ID, nm, ft, p.Time)
			}
		}
	}
}

// FuzzRead covers each format. Whatever it accepts must be valid, and must
// read back from a trajectory CSV unchanged and without repair.
func FuzzRead(f *testing.F) {
	for _, c := range sameFlight {
		f.Add(c.content)
	}
	f.Add(so6(false, "234800 300 0", "235600 300 60", "235610 100 61", "000400 300 120", "000400 300 120", "001200 300 180"))
	f.Add(so6(true, "090000 300 0", "090800 300 60", "090801 300 60.27", "090801 310 61", "091600 300 120"))
	f.Add(openSkyHeader + dirtyReports(rand.New(rand.NewPCG(1, 2)), "00e001", 60, func(t float64) (float64, float64, float64) { return t / 8, 0, 9000 }))
	f.Add(written(f, output.Parquet, randomFlights(2)))
	f.Fuzz(func(t *testing.T, content string) {
		day, err := input.Read(t.Context(), []traffic.Source{testenv.Source(t, "day", content)}, input.Options{})
		if err != nil {
			if !strings.HasPrefix(err.Error(), "day") {
				t.Errorf("the error does not name the file: %v", err)
			}
			return
		}
		for i, flight := range day.Flights {
			day.Flights[i].Gaps, day.Flights[i].ReportInterval = nil, 0 // which a CSV does not hold
			if err := flight.Validate(); err != nil || i > 0 && flight.ID <= day.Flights[i-1].ID {
				t.Fatalf("flight %q: out of order, or %v", flight.ID, err)
			}
		}
		if again := readText(t, input.Options{Strict: true}, written(t, output.CSV, day.Flights)); !reflect.DeepEqual(again.Flights, day.Flights) {
			t.Errorf("%v\ncame back as\n%v", day.Flights, again.Flights)
		}
	})
}
