package figure

import (
	"regexp"
	"testing"
)

func TestEachFigureIsWhole(t *testing.T) {
	seen := map[string]bool{}
	for _, f := range All() {
		if !regexp.MustCompile(`^[a-z][a-z0-9_]*$`).MatchString(f.Key) || seen[f.Key] || f.Label == "" || f.Meaning == "" || len(f.Topic) > 15 {
			t.Errorf("%s needs a key of its own, a label, a meaning, and no topic over 15 characters", f.Key)
		}
		seen[f.Key] = true
		f.Of(&Run{}) // a run may lack any part
	}
}

func TestAnAliasIsTheSameFigureInItsOwnUnit(t *testing.T) {
	r := &Run{}
	r.FlightTime, r.Delay = 5400, 90
	for key, want := range map[string]float64{"flight_time_h": 1.5, "flight-time-min": 90, "flight_time_s": 5400, "delay_s": 90, "added_min": 1.5} {
		if f, ok := Find(key); !ok || f.Of(r) != want {
			t.Errorf("%s is %v, want %v", key, f.Of(r), want)
		}
	}
}
