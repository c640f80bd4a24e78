package acceptance

import (
	"reflect"
	"slices"
	"testing"

	"atmsim/internal/testenv"
	"atmsim/sim"
	"atmsim/traffic"
	"atmsim/traffic/input"
	"atmsim/traffic/unit"
)

func TestTheAfternoonChangesNoMorningDecision(t *testing.T) {
	const noon unit.Time = 1514808000 // of 1 January 2018
	day, err := input.Read(t.Context(), []traffic.Source{{Name: "peak", Path: testenv.Shared(t, "data/france-peak.csv.gz")}}, input.Options{})
	testenv.Check(t, err)
	early := func(flights []traffic.Flight) []sim.Manoeuvre {
		result, err := sim.Run(t.Context(), flights, sim.DefaultSettings(), sim.Options{})
		testenv.Check(t, err)
		return slices.DeleteFunc(result.Manoeuvres, func(m sim.Manoeuvre) bool { return m.DecidedAt >= noon.Add(-30*unit.Minute) })
	}
	want := early(day.Flights)
	got := early(slices.DeleteFunc(day.Flights, func(f traffic.Flight) bool { return f.Period().Start > noon }))
	if len(want) < 1000 || !reflect.DeepEqual(got, want) {
		t.Errorf("%d decisions without the afternoon, and %d with it: want the same, and many", len(got), len(want))
	}
}
