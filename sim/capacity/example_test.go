package capacity_test

import (
	"context"
	"fmt"
	"log"

	"github.com/paulmach/orb"

	"atmsim/sim/capacity"
	"atmsim/sim/sectors"
	"atmsim/traffic"
	"atmsim/traffic/airspace"
	"atmsim/traffic/unit"
)

// Six flights, a minute apart, ask to enter a sector that takes four an hour.
func ExamplePlan() {
	square := orb.Bound{Min: orb.Point{0, 45}, Max: orb.Point{2, 47}}.ToPolygon()
	centre := capacity.Centre{
		Sectors:    []airspace.Area{{Code: "WEST", Volumes: []airspace.Volume{{Shape: orb.MultiPolygon{square}, Ceiling: airspace.NoCeiling}}}},
		Capacities: sectors.Capacities{"WEST": {Entries: 4}},
	}
	var flights []traffic.Flight
	for i := range 6 {
		start := unit.Time(1784289600 + 60*i)
		flights = append(flights, traffic.Flight{ID: fmt.Sprint("F", i), Points: []traffic.Point{
			{Time: start, Pos: orb.Point{1, 46}, Alt: 35000}, {Time: start + 900, Pos: orb.Point{4, 46}, Alt: 35000},
		}})
	}
	plan, err := capacity.Plan(context.Background(), flights, centre, capacity.Options{Regulate: capacity.LeastDelay})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%d flights wait %d min in all; no plan is under %d\n", plan.Regulated.Delayed, plan.Regulated.Minutes, *plan.Regulated.Bound)
	// Output: 4 flights wait 148 min in all; no plan is under 148
}
