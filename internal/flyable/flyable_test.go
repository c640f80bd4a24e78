package flyable

import (
	"fmt"
	"strings"
	"testing"

	"atmsim/internal/testflight"
	"atmsim/traffic/aircraft"
)

func TestEachFaultIsNamed(t *testing.T) {
	type fix = testflight.Fix
	a320, _ := aircraft.Builtin().Lookup("A320")
	start, end := fix{0, 0, 0, 35000}, fix{1800, 225, 0, 35000}
	plan, limits := testflight.France.Flight("a", start, end), Limits{Turn: 40, TurnRate: 1, Slower: 0.06, Faster: 0.03}
	for _, c := range []struct {
		want string
		via  []fix
	}{
		{"<nil>", []fix{{600, 75, 0, 35000}, {680, 85, 0, 33000}, {1000, 125, 5, 33000}}},
		{"climbs 253 ft", []fix{{600, 75, 0, 35000}, {602, 75.25, 0, 35253}}},
		{"descends 1000 ft", []fix{{600, 75, 0, 35000}, {616, 77, 0, 34000}}},
		{"over its ceiling", []fix{{1000, 125, 0, 43000}}},
		{"flies 480 kt", []fix{{600, 80, 0, 35000}}},
		{"flies 420 kt", []fix{{600, 70, 0, 35000}}},
		{"turns by 53°", []fix{{600, 75, 0, 35000}, {640, 78, 4, 35000}}},
		{"turns by 37°", []fix{{592, 74, 0, 35000}, {600, 75, 0, 35000}, {640, 79, 3, 35000}}},
	} {
		flown := testflight.France.Flight("a", append(append([]fix{start}, c.via...), end)...)
		if got := fmt.Sprint(Check(plan, flown, a320, limits)); !strings.Contains(got, c.want) {
			t.Errorf("got %s, want %s", got, c.want)
		}
		if err := Check(flown, flown, a320, Limits{}); err != nil {
			t.Errorf("a plan is refused: %v", err)
		}
	}
}
