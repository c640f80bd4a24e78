package sim_test

import (
	"slices"
	"testing"

	"atmsim/internal/testflight"
	"atmsim/sim"
	"atmsim/traffic/unit"
)

func pairsLeft(r *sim.Result) map[[2]string]bool {
	pairs := map[[2]string]bool{}
	for _, c := range r.Residuals {
		pairs[[2]string{c.A, c.B}] = true
	}
	return pairs
}

func TestOutcomesAgreeWithARunThatResolvesNothing(t *testing.T) {
	flights, erring := testflight.France.Swarm(4, 300, 2*unit.Hour), sim.OperationalSettings()
	erring.DepartureError, erring.Missed = 20, 30
	for name, s := range map[string]sim.Settings{"no error": with("speed"), "errors": erring} {
		r := run(t, flights, s, sim.Options{})
		s.NoResolve = true
		alone := run(t, flights, s, sim.Options{})
		left, unaided, seen, linked := pairsLeft(r), pairsLeft(alone), map[sim.Outcome]int{}, 0
		for i, c := range r.Conflicts {
			pair, want, wantAlone := [2]string{c.A, c.B}, sim.DidNotOccur, sim.DidNotOccur
			if unaided[pair] {
				want, wantAlone = sim.Resolved, sim.Left
			}
			if left[pair] {
				want = sim.Left
			}
			if seen[want]++; c.Outcome != want || alone.Conflicts[i].Outcome != wantAlone {
				t.Errorf("%s: %v is %q, and %q with no resolution: want %q and %q", name, pair, c.Outcome, alone.Conflicts[i].Outcome, want, wantAlone)
			}
			own := func(row int) bool { return r.Manoeuvres[row].FlightID == c.A || r.Manoeuvres[row].FlightID == c.B }
			rows := c.Instructions.Indices(len(r.Manoeuvres))
			if len(rows) > 0 && !slices.ContainsFunc(rows, own) { // a neighbour may have to move as well
				t.Errorf("%s: %v lists only instructions to other flights: %s", name, pair, c.Instructions)
			} else if len(rows) > 0 && want == sim.Resolved {
				linked++
			}
		}
		if seen[sim.Left] == 0 || seen[sim.Resolved] < 10 || (seen[sim.DidNotOccur] > 0) != s.Erring() || linked < seen[sim.Resolved]*9/10 {
			t.Errorf("%s: the outcomes are %v, and %d resolved pairs list an instruction", name, seen, linked)
		}
	}
}
