package efficiency_test

import (
	"testing"

	"atmsim/internal/testenv"
	"atmsim/sim/efficiency"
	"atmsim/traffic"
	"atmsim/traffic/airspace"
	"atmsim/traffic/input"
)

func BenchmarkPeakDay(b *testing.B) {
	day, err := input.Read(b.Context(), []traffic.Source{{Name: "peak", Path: testenv.Shared(b, "data/france-peak.csv.gz")}}, input.Options{})
	testenv.Check(b, err)
	for name, region := range map[string]*airspace.Region{"everywhere": nil, "France": airspace.NewRegion(airspace.France())} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if _, err := efficiency.RouteExtension(b.Context(), day.Flights, region, 1); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
