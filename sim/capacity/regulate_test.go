package capacity_test

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"atmsim/sim/capacity"
	"atmsim/sim/sectors"
	"atmsim/traffic"
	"atmsim/traffic/airspace"
	"atmsim/traffic/unit"
)

var methods = []capacity.Method{capacity.FirstPlannedFirstServed, capacity.LeastDelay}

func TestFirstPlannedFirstServed(t *testing.T) {
	// At 4 an hour, the slots are at 12:05, 12:20, 12:35, 12:50 and 13:05.
	flights := []traffic.Flight{fly("e", 9, 0.1, 0.9), fly("d", 8, 0.1, 0.9), fly("c", 7, 0.1, 0.9), fly("b", 6, 0.1, 0.9), fly("a", 5, 0.1, 0.9), fly("elsewhere", 0, 7, 8)}
	r := plan(t, flights, row(1, 4), capacity.Options{Regulate: capacity.FirstPlannedFirstServed})
	if want := []capacity.Delay{{"e", 56, "A", at(9)}, {"d", 42, "A", at(8)}, {"c", 28, "A", at(7)}, {"b", 14, "A", at(6)}}; !slices.Equal(r.Delays, want) {
		t.Errorf("got %v", r.Delays)
	}
	if want := []capacity.Regulation{{"A", during(5, 66), 4, 4, 140}}; !slices.Equal(r.Regulations, want) {
		t.Errorf("got %v", r.Regulations)
	}
	if want := (capacity.DelayTotals{Method: "fpfs", Flights: 5, Minutes: 140, PerFlight: 28, Delayed: 4, Over15: 3, Longest: 56}); *r.Regulated != want {
		t.Errorf("got %+v", r.Regulated)
	}
	if flights[0].Period().Start != at(9) {
		t.Error("the caller's flight was moved")
	}
}

func TestTurnIsTheEntryIntoTheRegulatedSector(t *testing.T) {
	centre := row(2, 50)
	centre.Capacities["B"] = sectors.Capacity{Entries: 2}
	r := plan(t, []traffic.Flight{fly("leaves first", 0, 0.1, 1.5), fly("enters first", 5, 1.1, 1.5)}, centre, capacity.Options{Regulate: capacity.FirstPlannedFirstServed})
	if want := []capacity.Delay{{"leaves first", 26, "B", at(9)}}; !slices.Equal(r.Delays, want) {
		t.Errorf("got %v", r.Delays)
	}
}

func TestDelayIsChargedToTheMostPenalisingSector(t *testing.T) {
	centre := row(2, 4)
	centre.Capacities["B"] = sectors.Capacity{Entries: 1}
	flights := append(slices.Concat(burst(2, 0, 0), burst(1, 0, 1)), fly("both", 5, 0.5, 1.5))
	for _, method := range methods {
		r := plan(t, flights, centre, capacity.Options{Regulate: method})
		if want := (capacity.Delay{"both", 50, "B", at(10)}); !slices.Contains(r.Delays, want) {
			t.Errorf("%s: got %v", method, r.Delays)
		}
	}
}

func TestDelayInAGroupIsChargedToItUnlessASectorIsCut(t *testing.T) {
	for _, want := range []string{"AB", "A"} {
		centre := row(2, 8, "AB")
		centre.Capacities["AB"] = sectors.Capacity{Occupancy: 20}
		if want == "A" {
			change(centre, "A", 0, 600, sectors.Capacity{Entries: 4})
		}
		for _, method := range methods {
			r := plan(t, burst(7, 0, 0), centre, capacity.Options{Regulate: method, Scheme: capacity.Scheme{{"AB", during(0, 600)}}})
			if len(r.Regulations) != 1 || r.Regulations[0].Sector != want || r.Regulations[0].Minutes != r.Regulated.Minutes {
				t.Errorf("%s: got %v, want one regulation of %s", method, r.Regulations, want)
			}
		}
	}
}

func TestASlotThatIsGivenBackGoesToAFlightThatWaits(t *testing.T) {
	// "through" takes A's slot of 12:15, and gives it back when B makes it wait until 13:00.
	centre := row(2, 4)
	centre.Capacities["B"] = sectors.Capacity{Entries: 1}
	flights := []traffic.Flight{fly("first", 0, 0.1, 0.2), fly("through", 1, 0.3, 1.5), fly("third", 2, 0.5, 0.6), fly("in B", 7, 1.7, 1.8)}
	r := plan(t, flights, centre, capacity.Options{Regulate: capacity.FirstPlannedFirstServed})
	if want := []capacity.Delay{{"through", 59, "B", at(8)}, {"third", 13, "A", at(2)}}; !slices.Equal(r.Delays, want) {
		t.Errorf("got %v", r.Delays)
	}
}

func TestRegulationsThatNearlyTouchAreJoined(t *testing.T) {
	// Each burst is through 24 minutes after it starts.
	for second, want := range map[float64]int{50: 1, 120: 2} {
		for _, method := range methods {
			if r := plan(t, slices.Concat(burst(13, 0, 0), burst(13, second, 0)), row(1, 25), capacity.Options{Regulate: method}); len(r.Regulations) != want {
				t.Errorf("%s, with a second burst at minute %v: got %v", method, second, r.Regulations)
			}
		}
	}
}

func TestFlightsInTrailStayApart(t *testing.T) {
	var flights []traffic.Flight
	for i := range 30 {
		flights = append(flights, fly(fmt.Sprint(i), 1.5*float64(i), -0.52, 1.5))
	}
	for _, method := range methods {
		r := plan(t, flights, row(1, 16), capacity.Options{Regulate: method})
		var starts []unit.Time
		for _, f := range r.Flights {
			starts = append(starts, f.Period().Start)
		}
		if method == capacity.FirstPlannedFirstServed && !slices.IsSorted(starts) {
			t.Errorf("a flight is served before its turn: %v", r.Delays)
		}
		slices.Sort(starts)
		for i := range starts[1:] {
			if gap := starts[i+1].Sub(starts[i]); gap < unit.Minute {
				t.Errorf("%s: two flights follow each other by %v s at %v", method, gap, starts[i])
			}
		}
	}
}

// abreast returns flights through A that enter it on levels of their own.
func abreast(n int, every float64) (flights []traffic.Flight) {
	for i := range n {
		f := fly(fmt.Sprint(i), every*float64(i), 0.05, 0.95)
		f.Points[0].Alt, f.Points[1].Alt = unit.Feet(1000*i), unit.Feet(1000*i)
		flights = append(flights, f)
	}
	return flights
}

func TestACutHoldsForItsPeriodAlone(t *testing.T) {
	flights := abreast(60, 4) // 15 an hour, from 12:00 to 16:00
	for _, method := range methods {
		centre := row(1, 40)
		change(centre, "A", 60, 180, sectors.Capacity{Entries: 6})
		r := plan(t, flights, centre, capacity.Options{Regulate: method})
		entries := firstEntries(r.Flights, "A")
		if during, after := countIn(entries, 60, 120), countIn(entries, 180, 60); during > 12 || during < 10 || after < 30 || r.Regulated.Unmet > 0 {
			t.Errorf("%s: %d entries during the cut, and %d in the hour after it", method, during, after)
		}
		if !slices.ContainsFunc(r.Regulations, func(g capacity.Regulation) bool { return g.Rate == 6 && g.Start >= at(60) && g.End == at(180) }) {
			t.Errorf("%s: got %v", method, r.Regulations)
		}
		for _, l := range r.Loads {
			if want, known := map[unit.Time]float64{at(0): 40, at(20): 28.67, at(120): 6, at(180): 40}[l.Start]; known && l.Capacity != want || l.Excess() > 0 {
				t.Errorf("%s: got %+v", method, l)
			}
		}
	}
}

func TestNoFlightEntersAClosedSectorAndNoCrowdFollows(t *testing.T) {
	flights, centre := abreast(40, 3), row(2, 60, "AB")
	change(centre, "A", 30, 100, sectors.Capacity{Closed: true})
	for _, scheme := range []capacity.Scheme{nil, {{"AB", during(0, 200)}}} {
		r := plan(t, flights, centre, capacity.Options{Scheme: scheme})
		if worst, _, _ := capacity.Overloads(r.Loads); len(worst) != 1 || worst[0].Start != at(40) || worst[0].Entries != 20 || worst[0].Capacity != 0 || !warned(r, "A is entered 24 times") {
			t.Errorf("got %+v, and %q", worst, r.Warnings)
		}
		for _, method := range methods {
			r := plan(t, append(burst(1, 50, 1), flights...), centre, capacity.Options{Scheme: scheme, Regulate: method})
			entries := firstEntries(r.Flights, "A")
			if n := countIn(entries, 30, 70); n > 0 || r.Regulated.Unmet > 0 || r.Flights[0].Period().Start != at(50) {
				t.Errorf("%s: %d flights enter, with delays %v", method, n, r.Delays)
			}
			if n := countIn(entries, 100, 1); n == 0 || n > 3 {
				t.Errorf("%s: %d flights enter as the sector opens", method, n)
			}
		}
	}
}

func TestAGroupFollowsTheChangesOfItsSectorsAndItsOwn(t *testing.T) {
	centre := row(6, 40, "AB", "CD", "EF")
	centre.Capacities["CD"], centre.Capacities["EF"] = sectors.Capacity{Entries: 50}, sectors.Capacity{Entries: 50}
	for _, code := range []string{"A", "C", "EF"} {
		change(centre, code, 0, 60, sectors.Capacity{Entries: 10})
	}
	change(centre, "*", 60, 120, sectors.Capacity{Entries: 30})
	got := map[string][]float64{}
	scheme := capacity.Scheme{{"AB", during(0, 180)}, {"CD", during(0, 180)}, {"EF", during(0, 180)}}
	for _, l := range plan(t, abreast(9, 20), centre, capacity.Options{Scheme: scheme}).Loads {
		if minuteOf(l.Start)%60 == 0 && (len(l.Sector) > 1 || l.Start == at(0)) {
			got[l.Sector] = append(got[l.Sector], l.Capacity, l.PeakLimit)
		}
	}
	want := map[string][]float64{"A": {10, 0}, "AB": {10, 5, 30, 15, 40, 20}, "C": {10, 0}, "CD": {50, 25, 30, 15, 50, 25}, "EF": {10, 5, 30, 15, 50, 25}}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %v", got)
	}
}

func TestOccupancyIsRegulated(t *testing.T) {
	flights := randomFlights(rand.New(rand.NewPCG(1, 0)), 40, 2, 60)
	for _, limits := range []sectors.Capacity{{Occupancy: 3}, {Entries: 99, Sustained: 3}, {Entries: 99, Occupancy: 7, Sustained: 5, Duration: 6 * unit.Minute}} {
		centre := row(2, 0)
		centre.Capacities["*"] = limits
		for _, method := range methods {
			r := plan(t, flights, centre, capacity.Options{Regulate: method})
			if r.Regulated.Minutes == 0 || r.Regulations[0].Rate == 0 || slices.ContainsFunc(plan(t, r.Flights, centre, capacity.Options{}).Loads, func(l capacity.Load) bool { return l.OverPeak+l.OverSustained > 0 }) {
				t.Errorf("%s, %+v: a limit is passed, with %+v", method, limits, r.Regulated)
			}
		}
	}
	// Three minutes over the sustained limit are tolerated, and four are not.
	centre := row(1, 0)
	centre.Capacities["*"] = sectors.Capacity{Sustained: 1}
	for second, want := range map[float64]int{5: 0, 4: 4} {
		if r := plan(t, slices.Concat(burst(1, 0, 0), burst(1, second, 0)), centre, capacity.Options{Regulate: capacity.LeastDelay}); r.Regulated.Minutes != want {
			t.Errorf("with a second flight at minute %v: got %+v", second, r.Regulated)
		}
	}
}

func TestAResultFarFromItsBoundSaysSo(t *testing.T) {
	for _, c := range []struct {
		totals capacity.DelayTotals
		far    bool
	}{
		{capacity.DelayTotals{Minutes: 500}, false},
		{capacity.DelayTotals{Minutes: 109, Bound: new(100)}, false},
		{capacity.DelayTotals{Minutes: 111, Bound: new(100)}, true},
		{capacity.DelayTotals{Cost: new(109.0), CostBound: new(100.0)}, false},
		{capacity.DelayTotals{Cost: new(111.0), CostBound: new(100.0)}, true},
	} {
		if c.totals.FarFromBound() != c.far {
			t.Errorf("%+v: want %v", c.totals, c.far)
		}
	}
	// Flights in close trail wait a minute for each other, which the bound leaves out.
	flights := []traffic.Flight{fly("first", 0.5, -0.52, 1.5), fly("second", 1.25, -0.52, 1.5)}
	centre := row(1, 60)
	change(centre, "A", 0, 6, sectors.Capacity{Closed: true})
	if r := plan(t, flights, centre, capacity.Options{Regulate: capacity.LeastDelay}); !r.Regulated.FarFromBound() || !warned(r, "far from its bound: it found 2 min, and the best plan may have as little as 1") {
		t.Errorf("got %+v, and %q", r.Regulated, r.Warnings)
	}
}

func TestEveryOpenSectorFits(t *testing.T) {
	for seed := range uint64(6) {
		rng := rand.New(rand.NewPCG(seed, 0))
		flights, limit := randomFlights(rng, 60, 4, 120), 5+rng.IntN(15)
		centre := row(4, float64(limit)+0.5, "AB", "BC", "CD", "ABCD")
		opts := []capacity.Options{{}, {Auto: true, Positions: 1 + rng.IntN(4)},
			{Scheme: capacity.Scheme{{"ABCD", during(-40, 30)}, {"AB", during(30, 200)}, {"CD", during(30, 200)}}}}[seed%3]
		var totals []*capacity.DelayTotals
		for _, opts.Regulate = range methods {
			r := plan(t, flights, centre, opts)
			checkFits(t, flights, r, limit)
			totals = append(totals, r.Regulated)
		}
		if first, least := totals[0], totals[1]; first.Minutes == 0 || least.Minutes > first.Minutes || *least.Bound > least.Minutes {
			t.Errorf("seed %d: fpfs gives %d, least-delay %d, and its bound is %d", seed, first.Minutes, least.Minutes, *least.Bound)
		}
	}
}

func TestExemptFlightsKeepTheirTimeAndTakeRoom(t *testing.T) {
	flights := []traffic.Flight{fly("early", 1, 0.1, 0.9), fly("exempt", 5, 0.1, 0.9)}
	for _, method := range methods {
		r := plan(t, flights, row(1, 2), capacity.Options{Regulate: method, Exempt: func(f traffic.Flight) bool { return f.ID == "exempt" }})
		if want := []capacity.Delay{{"early", map[capacity.Method]int{"fpfs": 30, "least-delay": 24}[method], "A", at(1)}}; !slices.Equal(r.Delays, want) || r.Regulated.Exempt != 1 {
			t.Errorf("%s: got %v, %+v", method, r.Delays, r.Regulated)
		}
	}
}

func TestALimitThatCannotBeMetIsReported(t *testing.T) {
	for _, opts := range []capacity.Options{{MaxDelay: 30 * unit.Minute}, {Exempt: func(traffic.Flight) bool { return true }}} {
		for _, opts.Regulate = range methods {
			r := plan(t, burst(10, 0, 0), row(1, 2), opts)
			_, _, excess := capacity.Overloads(r.Loads)
			if total := r.Regulated; total.Unmet == 0 || total.Longest > 30 || total.Bound != nil || excess == 0 || !strings.Contains(strings.Join(r.Warnings, ""), "cannot meet") {
				t.Errorf("got %+v, an excess of %v, and warnings %q", total, excess, r.Warnings)
			}
			if opts.Exempt == nil && !warned(r, "A alone has no room for 8 of its flights") {
				t.Errorf("got %q", r.Warnings)
			}
		}
	}
}

func TestNoFlightIsDelayedIntoClosedAirspace(t *testing.T) {
	// The second flight would wait for the slot of 12:30, and then be in B from 12:35.
	flights := []traffic.Flight{fly("first", 0, 0.5, 0.9), fly("second", 1, 0.5, 1.5)}
	closed := []airspace.Closure{{Region: airspace.NewRegion(row(2, 0).Sectors[1]), During: during(15, 40.5)}}
	for method, want := range map[capacity.Method]capacity.Delay{
		capacity.FirstPlannedFirstServed: {"second", 35, "A", at(1)},
		capacity.LeastDelay:              {"first", 21, "A", at(0)},
	} {
		if r := plan(t, flights, row(1, 2), capacity.Options{Regulate: method, Closed: closed}); !slices.Equal(r.Delays, []capacity.Delay{want}) {
			t.Errorf("%s: got %v", method, r.Delays)
		}
	}
}
