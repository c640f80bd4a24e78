package answer

import (
	"strings"
	"testing"

	"atmsim/sim/job"
	"atmsim/sim/setting"
)

func TestEachErrorIsAmongTheAssumptions(t *testing.T) {
	for _, entry := range setting.All() {
		if spec := job.DefaultSpec(); entry.Topic == "Error" && (spec.Set(entry.Name, "2") == nil || spec.Set(entry.Name, "2s") == nil) {
			if said := Prediction(spec.Settings).String(); !strings.Contains(said, "has errors") || !strings.Contains(said, spec.Text(entry.Name)) {
				t.Errorf("with --%s, the answer says %q", entry.Name, said)
			}
		}
	}
}
