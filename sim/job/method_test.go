package job

import (
	"strings"
	"testing"

	"atmsim/internal/testflight"
	"atmsim/sim"
	"atmsim/traffic/unit"
)

func TestAPriceChangesNoMethod(t *testing.T) {
	given := func(settings ...string) (int, error) {
		spec := DefaultSpec()
		for _, s := range settings {
			if name, value, _ := strings.Cut(s, "="); spec.Set(name, value) != nil {
				t.Fatal(s)
			}
		}
		r, err := sim.Run(t.Context(), testflight.France.Swarm(2, 250, unit.Hour), spec.Settings, sim.Options{})
		if err != nil {
			return 0, err
		}
		return r.Totals.Manoeuvres, nil
	}
	published, _ := given()
	priced, _ := given("method=priced")
	for _, price := range []string{"cost-instruction=99.99", "cost-instruction=100", "cost-instruction=100.01", "cost-fuel=1", "cost-delay=30"} {
		if got, err := given(price); err != nil || got != priced || got == published {
			t.Errorf("%s gives %d instructions (%v), the priced method %d and the published one %d", price, got, err, priced, published)
		}
	}
	for _, refused := range [][]string{
		{"cost-fuel=0", "cost-delay=0", "cost-instruction=0"}, {"method=published", "cost-delay=5"}, {"preset=operational", "method=published"},
	} {
		if _, err := given(refused...); err == nil {
			t.Errorf("%v is taken", refused)
		}
	}
}
