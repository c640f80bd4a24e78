package hotspots

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/paulmach/orb"

	"atmsim/sim"
	"atmsim/sim/figure"
	"atmsim/traffic/unit"
)

func overload(sector string, minute unit.Time, entries float64) figure.Overload {
	return figure.Overload{Sector: sector, Start: 60 * minute, Measure: figure.Demand, Value: entries, Limit: 40}
}

func TestOverloadedCountsDaysNotSteps(t *testing.T) {
	got := overloaded([]runFiles{
		{overloads: []figure.Overload{overload("ONCE", 540, 70), overload("OFTEN", 600, 41), overload("OFTEN", 620, 45), overload("OFTEN", 640, 42)}},
		{}, // could not be read
		{overloads: []figure.Overload{overload("OFTEN", 1440+640, 42), overload("OFTEN", 1440+660, 41)}},
	})
	if len(got) != 2 || got[0].Code != "OFTEN" || got[0].Days != 2 || len(got[0].Hours) != 3 || got[0].Worst.Value != 45 || got[1].Days != 1 {
		t.Fatalf("got %+v", got)
	}
	if first, last := got[0].Hours[0], got[0].Hours[2]; first.Address != "#sector=OFTEN&hour=1970-01-01T10%3A20Z&measure=demand" || last.Day != 2 {
		t.Errorf("the hours are %+v: want the worst of each, with its day", got[0].Hours)
	}
}

func TestChangesStartWithTheLargestEitherWay(t *testing.T) {
	at := func(lon float64, n int) (all []sim.Conflict) {
		for i := range n {
			all = append(all, sim.Conflict{A: fmt.Sprint(lon), B: fmt.Sprint(i), Pos: orb.Point{lon, 45}, Alt: 35000})
			all[i].First.Flow, all[i].Second.Flow = "via "+all[i].A, "other"
		}
		return all
	}
	days := []runFiles{
		{judged: true, entries: map[string]int{"UP": 10, "DOWN": 50, "SAME": 90}, conflicts: slices.Concat(at(2, 9), at(-4, 1))},
		{judged: true, entries: map[string]int{"UP": 15, "DOWN": 30, "SAME": 90, "NEW": 7}, conflicts: slices.Concat(at(2, 8), at(-4, 5)), overloads: []figure.Overload{overload("UP", 600, 41)}},
	}
	const want = "[{via -4 1 5 #flows} {other 10 13 #flows} {via 2 9 8 #flows}] [{DOWN 50 30 #sector=DOWN} {UP 10 15 #sector=UP}] [{UP 0 1 #sector=UP&hour=1970-01-01T10%3A00Z&measure=demand}] " +
		"[{45.00°N 4.00°W at FL350 1 5 #conflict=c9} {45.00°N 2.00°E at FL350 9 8 #conflict=c1}]"
	if c := compare(days, false); fmt.Sprint(c.Flows, c.Sectors, c.Overloads, c.Crossings) != want {
		t.Errorf("got %v\nwant %s", c, want)
	}
	if c := compare(days, true); c.Sectors[1].Name != "NEW" {
		t.Errorf("among the same sectors, %v leaves out one that had no traffic", c.Sectors)
	}
}

func TestCrossingsGatherAcrossDaysAndLongitude180(t *testing.T) {
	days := make([]runFiles, 3)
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
	got := crossings(days, mostCrossings)
	if len(got) != 2 || len(got[0].Conflicts) != 6 || got[0].Days != 3 || math.Abs(got[0].Pos.Lon()) < 179.99 || len(got[1].Conflicts) != 3 || got[1].Days != 1 {
		t.Errorf("got %+v", got)
	}
}
