package input_test

import (
	"io"
	"reflect"
	"slices"
	"testing"

	"atmsim/internal/testenv"
	"atmsim/traffic/input"
	"atmsim/traffic/output"
	"atmsim/traffic/unit"
)

func TestFrenchDaysPassUnchanged(t *testing.T) {
	for name, want := range map[string][2]int{"france-day.csv.gz": {3677, 47158}, "france-peak.csv.gz": {11031, 141474}} {
		day := readShared(t, name, input.Options{})
		got := [2]int{len(day.Flights)}
		for _, f := range day.Flights {
			got[1] += len(f.Points)
		}
		if got != want || len(day.Repairs) > 0 {
			t.Errorf("%s: %v flights and points, want %v; repairs %v", name, got, want, day.Repairs)
		}
	}
}

func TestFrenchDaySurvivesSO6(t *testing.T) {
	want := readShared(t, "france-day.csv.gz", input.Options{}).Flights
	if got := readText(t, input.Options{Strict: true}, written(t, output.SO6, want)).Flights; !reflect.DeepEqual(got, want) {
		t.Error("whole seconds and flight levels should lose nothing")
	}
}

func TestEuropeanDayIsMadeFlyable(t *testing.T) {
	day := readShared(t, "europe-2018-01-01.so6.7z", input.Options{})
	if len(day.Flights) < 10_800 {
		t.Errorf("only %d flights", len(day.Flights))
	}
	for _, f := range day.Flights {
		for i, b := range f.Points[1:] {
			nm, ft := apart(f.Points[i], b)
			if minutes := float64(b.Time.Sub(f.Points[i].Time) / unit.Minute); !(float64(nm)/minutes*60 < 900 && float64(ft)/minutes < 10_000) {
				t.Fatalf("flight %s flies %v NM and %v ft in %v minutes", f.ID, nm, ft, minutes)
			}
		}
	}
	readText(t, input.Options{Strict: true}, written(t, output.CSV, day.Flights))
}

func TestArchiveExtractAndFlightradar(t *testing.T) {
	for _, points := range []string{"filed", "actual"} {
		day := readShared(t, "eurocontrol-rnd-extract.zip", input.Options{Points: points})
		if len(day.Flights) != 2 || day.Flights[1].Destination != "LEBL" || day.Files[0].Format != "R&D archive, "+points+" points" {
			t.Errorf("%s points: %v, %s", points, day.Files, outline(day))
		}
	}
	if day := readShared(t, "flightradar24-one-flight.csv", input.Options{}); len(day.Flights) != 1 || day.Flights[0].ID != "JAL516" {
		t.Errorf("Flightradar24: %s", outline(day))
	}
}

func TestTwoCopiesOfOneFlightAgree(t *testing.T) {
	a := readShared(t, "opensky-one-flight.csv.gz", input.Options{}).Flights
	b := readShared(t, "traffic-one-flight.json.gz", input.Options{}).Flights
	if len(a) != 1 || len(b) != 1 || a[0].ID != b[0].ID {
		t.Fatalf("%d and %d flights", len(a), len(b))
	}
	var lateral []unit.NM
	var vertical []unit.Feet
	for when := max(a[0].Period().Start, b[0].Period().Start); when < min(a[0].Period().End, b[0].Period().End); when++ {
		nm, ft := apart(a[0].At(when), b[0].At(when))
		lateral, vertical = append(lateral, nm), append(vertical, ft)
	}
	slices.Sort(vertical) // the second copy's altitude sticks for some seconds in places
	nm, ft := slices.Max(lateral), vertical[len(vertical)*99/100]
	if t.Logf("always within %.2f NM, and for 99%% of the time within %.0f ft", nm, ft); nm > 0.25 || ft > 100 {
		t.Fail()
	}
}

func BenchmarkReadPeakDay(b *testing.B) {
	b.ReportAllocs()
	for b.Loop() {
		readShared(b, "france-peak.csv.gz", input.Options{Strict: true})
	}
}

func BenchmarkWritePeakDay(b *testing.B) {
	day := readShared(b, "france-peak.csv.gz", input.Options{})
	b.ReportAllocs()
	for b.Loop() {
		testenv.Check(b, output.CSV(io.Discard, day.Flights))
	}
}

func BenchmarkReadEuropeanDay(b *testing.B) {
	for b.Loop() {
		readShared(b, "europe-2018-01-01.so6.7z", input.Options{})
	}
}
