package hotspots

import (
	"fmt"
	"math"
	"testing"

	"github.com/paulmach/orb"

	"atmsim/sim"
	"atmsim/sim/capacity"
	"atmsim/traffic/unit"
)

func TestOverloadedCountsDaysNotSteps(t *testing.T) {
	load := func(sector string, minute unit.Time, demand int) capacity.Load {
		return capacity.Load{Sector: sector, Start: 60 * minute, Demand: demand, Entries: 40, Capacity: 40}
	}
	got := overloaded([]day{
		{loads: []capacity.Load{load("ONCE", 540, 70), load("OFTEN", 600, 41), load("OFTEN", 620, 45), load("FULL", 600, 40)}},
		{loads: []capacity.Load{load("OFTEN", 1440+640, 42), load("OFTEN", 1440+660, 41)}},
	})
	if len(got) != 2 || got[0].Code != "OFTEN" || got[0].Days != 2 || got[0].ByHour[10] != 2 || got[0].ByHour[11] != 1 || got[0].Entries != 45 || got[1].Days != 1 {
		t.Errorf("got %+v", got)
	}
}

func TestCrossingsGatherAcrossDaysAndLongitude180(t *testing.T) {
	days := make([]day, 3)
	add := func(d int, lon, lat float64) {
		c := sim.Conflict{A: "a", B: fmt.Sprint(len(days[d].conflicts)), Pos: orb.Point{lon, lat}, Alt: 35000}
		days[d].conflicts = append(days[d].conflicts, c, c) // a pair's second loss does not count
	}
	for d := range days {
		add(d, 179.98, -20)
		add(d, -179.98, -20)
		add(d, float64(10*d), 50) // alone
	}
	for range 3 {
		add(0, 2, 45)
	}
	got := crossings(days)
	if len(got) != 2 || got[0].Conflicts != 6 || got[0].Days != 3 || math.Abs(got[0].Pos.Lon()) < 179.99 || got[1].Conflicts != 3 || got[1].Days != 1 {
		t.Errorf("got %+v", got)
	}
}
