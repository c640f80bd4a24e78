package position

import (
	"math"
	"slices"
	"testing"

	"github.com/paulmach/orb"

	"atmsim/internal/testenv"
	"atmsim/internal/testflight"
	"atmsim/traffic/airspace"
	"atmsim/traffic/unit"
)

const noon = testflight.Noon

// band is a sector between two distances north of the map's centre.
func band(code string, south, north float64) airspace.Area {
	box := orb.Bound{Min: orb.Point{0, testflight.France.Pos(0, south).Lat()}, Max: orb.Point{4, testflight.France.Pos(0, north).Lat()}}
	return airspace.Area{Code: code, Volumes: []airspace.Volume{{Shape: orb.MultiPolygon{box.ToPolygon()}, Ceiling: airspace.NoCeiling}}}
}

// northbound crosses A from 100 s to 700 s, the sliver S in 16 s, and B until 1,300 s.
var northbound = testflight.France.Flight("N", testflight.Fix{0, 0, -12.5, 35000}, testflight.Fix{1600, 0, 187.5, 35000}).Points

func centre(t *testing.T, opening ...Spell) *Centre {
	t.Helper()
	c, err := NewCentre([]airspace.Area{band("A", 0, 75), band("S", 75, 77), band("B", 77, 150)}, opening)
	testenv.Check(t, err)
	return c
}

func calls(r *Radio, task Task) (sum int) {
	for _, w := range r.Work() {
		sum += w.Calls[task]
	}
	return sum
}

func TestOneCheckInAndHandOffForEachPosition(t *testing.T) {
	all := []string{"A", "S", "B"}
	for name, c := range map[string]struct {
		opening []Spell
		want    int
	}{
		"alone, and the sliver is skipped": {nil, 2},
		"merged":                           {[]Spell{{"ALL", all, unit.Interval{Start: noon, End: noon + 9999}}}, 1},
		"merged on the way": {[]Spell{
			{"A", all[:1], unit.Interval{Start: noon, End: noon + 400}}, {"ALL", all, unit.Interval{Start: noon + 400, End: noon + 9999}},
		}, 2},
	} {
		centre := centre(t, c.opening...)
		r := NewRadio(centre, 1)
		r.Follow(0, centre.Stays(northbound, Outside))
		r.RunUntil(noon + 300)
		with, _ := r.With(0)
		r.Follow(0, centre.Stays(append(testflight.France.Flight("N", testflight.Fix{300, 0, 25, 35000}).Points, northbound[1]), with))
		r.RunUntil(noon + 9999)
		var inside, radio unit.Seconds
		for _, w := range r.Work() {
			inside, radio = inside+w.FlightTime, radio+w.Radio
		}
		if calls(r, CheckIn) != c.want || calls(r, HandOff) != c.want || math.Abs(float64(inside-1200)) > 0.1 || radio != 20*unit.Seconds(c.want) {
			t.Errorf("%s: %d check-ins, %d hand-offs, %v s inside, %v s on the radio", name, calls(r, CheckIn), calls(r, HandOff), inside, radio)
		}
	}
}

func TestCallsTakeTurnsByUrgency(t *testing.T) {
	centre := centre(t)
	r := NewRadio(centre, 4)
	for f := range 3 {
		r.Follow(f, centre.Stays(northbound, Outside))
	}
	var order []int
	var starts []unit.Seconds
	ask := func(f int, task Task, from, by unit.Time) *Call {
		c := &Call{Task: task, Flight: f, From: noon + from, By: noon + by, Takes: 11, Made: func(_ int, during unit.Interval) {
			order, starts = append(order, f), append(starts, unit.Seconds(math.Round(float64(during.Start-noon))))
		}}
		r.Ask(c)
		return c
	}
	ask(2, Resolution, 101, 400) // it goes before flight 1's check-in, but after its own
	ask(0, Return, 300, 300)
	ask(1, Resolution, 300, 600)
	ask(2, Resolution, 300, 500)
	ask(2, Resolution, 300, 400).Cancel()
	ask(3, Return, 301, 301) // it is outside, where there is no queue
	r.RunUntil(noon + 400)
	if !slices.Equal(order, []int{2, 2, 3, 1, 0}) || !slices.Equal(starts, []unit.Seconds{120, 300, 301, 311, 322}) {
		t.Errorf("flights %v were called at %v s", order, starts)
	}
	if wait := r.Work()[0].LongestWait; math.Abs(float64(wait-31)) > 0.1 {
		t.Errorf("the longest wait is %v s, want 31 for flight 1's check-in", wait)
	}
}

func TestAClearanceIntoTheNextSectorTakesBothControllers(t *testing.T) {
	centre := centre(t)
	r := NewRadio(centre, 1)
	r.Follow(0, centre.Stays(northbound, Outside))
	r.RunUntil(noon + 300)
	if r.Coordinate(0, noon+600) || !r.Coordinate(0, noon+800) {
		t.Fatal("only a clearance that lasts past the boundary is coordinated")
	}
	r.RunUntil(noon + 9999)
	if work := r.Work(); len(work) != 2 || work[0].Phone != coordinationTakes || work[1].Phone != coordinationTakes {
		t.Errorf("got %+v and %+v", work[0], work[len(work)-1])
	}
}

func TestAHandOffIsNotPutOffForEver(t *testing.T) {
	centre := centre(t)
	r := NewRadio(centre, 2)
	r.Follow(0, centre.Stays(northbound, Outside))
	r.Follow(1, []Stay{{Interval: unit.Interval{Start: noon, End: noon + 9999}}})
	for at := noon + 600; at < noon+2000; at += 10 { // returns fill the frequency of A
		r.Ask(&Call{Task: Return, Flight: 1, From: at, By: at, Takes: 10})
	}
	r.RunUntil(noon + 3000)
	if wait := r.Work()[0].LongestWait; wait < 30 || wait > 60 {
		t.Errorf("the hand-off waits %v s, want until just after the aircraft has left", wait)
	}
}
