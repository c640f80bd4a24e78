package job

import (
	"testing"

	"atmsim/internal/flyable"
	"atmsim/internal/testenv"
	"atmsim/traffic/aircraft"
)

// The engine's own test combines manoeuvres and errors. This one lays them on routes
// that a closure, a restriction or regulation has changed, and judges against the filed flight.
func TestChangedRoutesStayFlyableUnderEveryPreset(t *testing.T) {
	box := func(code, limits, corners string) string {
		return testenv.File(t, code+".geojson", `{"type":"Feature","properties":{"code":"`+code+`",`+limits+`},"geometry":{"type":"Polygon","coordinates":[[`+corners+`]]}}`)
	}
	const some = "growth=0.12 "
	closure := " close=" + box("TRA", `"min_fl":0,"max_fl":660`, "[3.5,46],[4.5,46],[4.5,47],[3.5,47],[3.5,46]")
	sector := " sectors=" + box("TOP", `"min_fl":345,"max_fl":660`, "[0,45],[2,45],[2,47],[0,47],[0,45]") + " sector-capacity=4"
	restricted := sector + " regulate=fpfs restrictions=" + testenv.File(t, "r.csv", "kind,sector,start,end\ncap,TOP,06:00,12:00\navoid,TOP,12:00,18:00\n")

	filed, _ := ran(t, specWith(t, "", some+"no-resolve=true"))
	// A corner may hold a detour's turn and a manoeuvre's. The rest is the sum of the presets' errors and speed changes.
	limits := flyable.Limits{Turn: 45 + 40, Slower: 0.09, Faster: 0.06, Wind: 75, Steeper: 1}
	for _, settings := range []string{
		"preset=operational" + closure + restricted,
		"preset=realistic" + closure + sector + " regulate=least-cost",
		"manoeuvres=turn,level,speed speed-error=2" + closure + sector + " regulate=least-cost",
	} {
		result, _ := ran(t, specWith(t, "", some+settings))
		if s := result.Summary; s.Manoeuvres == 0 || s.CappedFlights+s.ReroutedFlights == 0 || s.Flights != filed.Summary.Flights {
			t.Fatalf("%s changes too little to be a test: %+v", settings, s.Totals)
		}
		for i, flown := range result.Day.Flown {
			kind, _ := aircraft.Builtin().ForFlight(flown)
			if err := flyable.Check(filed.Day.Planned[i], flown, kind, limits); err != nil {
				t.Errorf("%.20s: %v", settings, err)
			}
		}
	}
}
