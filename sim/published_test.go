package sim_test

import (
	"crypto/sha256"
	"fmt"
	"runtime"
	"testing"

	"atmsim/internal/testenv"
	"atmsim/internal/testflight"
	"atmsim/sim"
	"atmsim/traffic/unit"
)

// The default is the method as it was first released. These digests of what is flown,
// and of what is left, are that release's own.
func TestTheDefaultFliesWhatTheFirstReleaseDid(t *testing.T) {
	if runtime.GOARCH != "amd64" {
		t.Skip("other processors round differently")
	}
	for flights, want := range map[int]string{330: "1 left, 16588 evaluations, 28ed8565ba2f7207", 800: "15 left, 236062 evaluations, 648cbf707db76b25"} {
		r, err := sim.Run(t.Context(), testflight.France.Swarm(2, flights, unit.Hour), sim.DefaultSettings(), sim.Options{})
		testenv.Check(t, err)
		digest := sha256.New()
		for _, f := range r.Flown {
			fmt.Fprintln(digest, f.ID, f.Points)
		}
		for _, left := range r.Residuals {
			fmt.Fprintln(digest, left.A, left.B, left.Interval, left.Cause)
		}
		if got := fmt.Sprintf("%d left, %.0f evaluations, %.8x", r.Totals.ResidualPairs, r.Totals.Evaluations, digest.Sum(nil)); got != want {
			t.Errorf("%d flights: %s, want %s", flights, got, want)
		}
	}
}
