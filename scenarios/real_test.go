package scenarios

import (
	"slices"
	"testing"

	"atmsim/internal/testenv"
	"atmsim/traffic"
	"atmsim/traffic/input"
)

func realDay(tb testing.TB, name string) []traffic.Flight {
	tb.Helper()
	day, err := input.Read(tb.Context(), []traffic.Source{{Name: name, Path: testenv.Shared(tb, "data/"+name)}}, input.Options{})
	testenv.Check(tb, err)
	return day.Flights
}

func TestChangesOfARealDay(t *testing.T) {
	day := realDay(t, "france-day.csv.gz")
	grown, crowded, err := Grow(day, Flow{}, 2, 1)
	// Doubled, Paris has over 60 take-offs in some hours.
	if err != nil || crowded > len(day)/50 || len(grown) != 2*len(day) {
		t.Errorf("%d flights grow to %d, %d crowded, error %v", len(day), len(grown), crowded, err)
	}
	checkValid(t, grown)
	direct, _, _ := Direct(day, nil)
	checkRerouted(t, day, direct)
	c := Close(day, militaryAreas(), Hours{}, 5)
	checkRerouted(t, day, c.Flights)
	checkFlyable(t, day, c.Flights)
	for _, f := range c.Flights {
		if inside := len(c.Closures[0].Region.AppendVisits(nil, f.Points)) > 0; inside != slices.Contains(c.Trapped, f.ID) {
			t.Errorf("%s: inside is %v, but the trapped are %v", f.ID, inside, c.Trapped)
		}
	}
	if len(c.Trapped) > c.Rerouted/50 {
		t.Errorf("%d go round and %d are trapped", c.Rerouted, len(c.Trapped))
	}
}

func BenchmarkGrowPeakFivefold(b *testing.B) {
	day := realDay(b, "france-peak.csv.gz")
	for b.Loop() {
		if _, _, err := Grow(day, Flow{}, 5, 1); err != nil {
			b.Fatal(err)
		}
	}
}
