package flows_test

import (
	"slices"
	"testing"

	"github.com/paulmach/orb"

	"atmsim/sim"
	"atmsim/sim/flows"
)

func TestPairs(t *testing.T) {
	south, east := sim.Party{Flow: "EG* to LE*", Track: 180}, sim.Party{Flow: "LP* to ED*", Track: 60}
	conflict := func(a, b string, first, second sim.Party, lon float64, sector string, certain bool) sim.Conflict {
		return sim.Conflict{A: a, B: b, Pos: orb.Point{lon, 45}, Encounter: sim.Encounter{First: first, Second: second, Sector: sector, Certain: certain}}
	}
	got := flows.Pairs([]sim.Conflict{
		conflict("1", "2", south, south, 0, "W", true),
		conflict("1", "3", south, east, 0, "W", false),
		conflict("4", "5", east, south, 5, "E", false),
		conflict("6", "7", south, east, 5.2, "E", false),
		conflict("1", "3", south, east, 0.1, "W", true), // the same flights again
	})
	want := []flows.Pair{
		{A: south.Flow, B: east.Flow, Conflicts: 3, Certain: 1, Pos: orb.Point{5, 45}, Near: 2, Sector: "E", TrackA: 180, TrackB: 60},
		{A: south.Flow, B: south.Flow, Conflicts: 1, Certain: 1, Pos: orb.Point{0, 45}, Near: 1, Sector: "W", TrackA: 180, TrackB: 180},
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %+v", got)
	}
}
