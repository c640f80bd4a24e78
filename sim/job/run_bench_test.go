package job

import (
	"path/filepath"
	"testing"

	"atmsim/internal/testenv"
	"atmsim/sim"
	"atmsim/traffic"
)

// BenchmarkRun goes from the file to the last result written. Profile it to
// see where a run's time goes.
func BenchmarkRun(b *testing.B) {
	shared := func(name string) []traffic.Source {
		return []traffic.Source{{Name: name, Path: testenv.Shared(b, "data/"+name)}}
	}
	filed := func(s *Spec) { s.Traffic, s.Region.Files = shared("france-filed.csv.gz"), shared("france-uir.geojson") }
	for name, change := range map[string]func(*Spec){
		"built-in":    func(*Spec) {},
		"filed":       filed,
		"operational": func(s *Spec) { filed(s); s.Settings = sim.OperationalSettings() },
		"realistic": func(s *Spec) {
			filed(s)
			s.Settings, s.Sectors.Areas.Files = sim.RealisticSettings(), shared("bordeaux-sectors.csv")
		},
		"dense": func(s *Spec) { filed(s); s.Settings.Manoeuvres, s.WhatIf.Growth = sim.AllKinds, 5 },
	} {
		spec := DefaultSpec()
		spec.Output.NoReport = true
		change(&spec)
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			dir := filepath.Join(b.TempDir(), "run")
			for b.Loop() {
				if _, err := Run(b.Context(), spec, dir, Options{}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
