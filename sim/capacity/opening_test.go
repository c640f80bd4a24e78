package capacity_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"atmsim/sim/capacity"
	"atmsim/sim/sectors"
	"atmsim/traffic"
	"atmsim/traffic/unit"
)

func TestAutoMatchesExhaustiveSearch(t *testing.T) {
	configurations := [][]string{{"A", "B", "C"}, {"AB", "C"}, {"A", "BC"}, {"ABC"}}
	for seed := range uint64(40) {
		rng := rand.New(rand.NewPCG(seed, 0))
		flights, limit, hold, positions := randomFlights(rng, 25, 3, 80), 6+rng.IntN(10), 1+rng.IntN(3), 2+rng.IntN(2)
		centre, late := row(3, 0, "AB", "BC", "ABC"), 1+rng.IntN(3) // the positions from 12:40 on
		centre.Capacities["*"] = sectors.Capacity{Entries: float64(limit), Occupancy: 99}
		r := plan(t, flights, centre, capacity.Options{Auto: true, Positions: positions, Roster: capacity.Roster{shift(45, 999, late)}, MinOpen: unit.Seconds(hold) * capacity.Step})

		entries, inside := map[string][]int{}, map[string][][]int{}
		for _, code := range slices.Concat(configurations...) {
			entries[code], inside[code] = firstEntries(flights, code), allInside(flights, code)
		}
		first := int(r.Scheme[0].Start.Sub(noon) / unit.Minute)
		steps := (int(r.Scheme[len(r.Scheme)-1].End.Sub(noon)/unit.Minute) - first) / 20
		best := []int{math.MaxInt, 0}
		var try func(step, current, held, excess, open int)
		try = func(step, current, held, excess, open int) {
			if step == steps {
				if held >= hold && slices.Compare([]int{excess, open}, best) < 0 {
					best = []int{excess, open}
				}
				return
			}
			for next, codes := range configurations {
				minute := first + 20*step
				if minute <= 40 && len(codes) > positions || minute >= 40 && len(codes) > late || next != current && held < hold || excess > best[0] {
					continue
				}
				over, kept := 0, 1
				for _, code := range codes {
					load := countIn(entries[code], minute, 60)
					if current < 0 || !slices.Contains(configurations[current], code) {
						load += inherited(inside[code], minute)
					}
					over += max(0, load-limit)
				}
				if next == current {
					kept += held
				}
				try(step+1, next, kept, excess+over, open+len(codes))
			}
		}
		try(0, -1, hold, 0, 0)

		_, _, excess := capacity.Overloads(r.Loads)
		hours := r.Scheme.SectorHours()
		if math.Round(3*excess) != float64(best[0]) || math.Round(3*hours) != float64(best[1]) {
			t.Errorf("seed %d: %v excess in %v sector-hours, want a third of %v", seed, excess, hours, best)
		}
		if p := r.Opening; p.ExcessBound > excess+1e-9 || p.SectorHoursBound > hours+1e-9 || p.Exact && (p.ExcessBound != excess || p.SectorHoursBound != hours) {
			t.Errorf("seed %d: the proof is %+v, for %v excess in %v sector-hours", seed, p, excess, hours)
		}
	}
}

func TestAutoHeedsOccupancy(t *testing.T) {
	flights := slices.Concat(burst(3, 0, 0), burst(3, 0, 1)) // six are inside for 8 minutes
	for _, c := range []struct {
		limits    sectors.Capacity
		positions int
	}{
		{sectors.Capacity{Entries: 12}, 1},
		{sectors.Capacity{Entries: 11}, 2}, // the group is assumed to hold 5
		{sectors.Capacity{Entries: 20, Occupancy: 6}, 1},
		{sectors.Capacity{Entries: 20, Occupancy: 5}, 2},
		{sectors.Capacity{Entries: 20, Sustained: 5}, 2},
		{sectors.Capacity{Entries: 20, Sustained: 6}, 1},
		{sectors.Capacity{Entries: 20, Sustained: 5, Tolerated: 9 * unit.Minute}, 1},
		{sectors.Capacity{Entries: 20, Sustained: 5, Tolerated: 9 * unit.Minute, Duration: 5 * unit.Minute}, 2},
	} {
		centre := row(2, 0, "AB")
		centre.Capacities["*"] = c.limits
		for _, method := range []capacity.Method{"", capacity.FirstPlannedFirstServed} {
			r := plan(t, flights, centre, capacity.Options{Auto: true, Regulate: method, MinOpen: unit.Day})
			if len(r.Scheme) != c.positions || len(r.Delays) > 0 {
				t.Errorf("%+v, regulated by %q: got %v, with delays %v", c.limits, method, r.Scheme, r.Delays)
			}
		}
	}
}

func TestAPositionWorksTheFlightsThatAreInsideWhenItOpens(t *testing.T) {
	// Eight flights enter at 12:15, and none after the sectors join at 12:20.
	flights, centre := slices.Concat(burst(4, 15, 0), burst(4, 15, 1)), row(2, 6, "AB")
	centre.Capacities["AB"] = sectors.Capacity{Entries: 6, Occupancy: 20}
	r := plan(t, flights, centre, capacity.Options{Scheme: capacity.Scheme{{"A", during(0, 20)}, {"B", during(0, 20)}, {"AB", during(20, 80)}}})
	if worst, _, _ := capacity.Overloads(r.Loads); len(worst) != 1 || worst[0].Sector != "AB" || worst[0].Entries != 8 || worst[0].Start != at(20) {
		t.Errorf("got %+v", worst)
	}
	if listed := slices.DeleteFunc(r.Entries, func(e capacity.Entry) bool { return e.Sector != "AB" }); len(listed) != 8 {
		t.Errorf("the group's entries are %v", listed)
	}
	// The search joins them at 12:40, once they have left.
	r = plan(t, append(flights, burst(1, 100, 0)...), centre, capacity.Options{Auto: true, MinOpen: capacity.Step})
	if last := r.Scheme[len(r.Scheme)-1]; last.Sector != "AB" || last.Start != at(40) {
		t.Errorf("got %v", r.Scheme)
	}
}

func TestJoiningSectorsHidesNoOverload(t *testing.T) {
	// Flights start in A or C, at times that bring them all into B together.
	var flights []traffic.Flight
	for i := range 24 {
		flights = append(flights, fly(fmt.Sprint(i), float64(i/3*6), []float64{0.05, 2.95, 0.55}[i%3], 1.55))
	}
	for _, method := range methods {
		r := plan(t, flights, row(3, 10, "AB", "ABC"), capacity.Options{Auto: true, Regulate: method})
		checkFits(t, flights, r, 10)
		if worst, _, _ := capacity.Overloads(plan(t, r.Flights, row(3, 10), capacity.Options{}).Loads); len(worst) > 0 {
			t.Errorf("%s: with every sector alone, got %+v", method, worst)
		}
	}
}

func TestAutoKeepsToTheRoster(t *testing.T) {
	flights := randomFlights(rand.New(rand.NewPCG(1, 0)), 80, 4, 240)
	roster := capacity.Roster{
		{Period: sectors.Period{Interval: unit.Interval{Start: 14 * 3600, End: 13 * 3600}, Daily: true}, Positions: 4},
		{Period: sectors.Period{Interval: unit.Interval{Start: 13 * 3600, End: 14 * 3600}, Daily: true}, Positions: 2},
		shift(150, 170, 1),
	}
	for _, method := range []capacity.Method{"", capacity.LeastDelay} {
		r := plan(t, flights, row(4, 12, "AB", "CD", "ABCD"), capacity.Options{Auto: true, Roster: roster, Regulate: method, MinOpen: capacity.Step})
		for minute, want := range map[float64]int{60: 2, 119: 2, 150: 1, 169: 1} {
			if open := slices.DeleteFunc(slices.Clone(r.Scheme), func(s capacity.Spell) bool { return s.Start > at(minute) || s.End <= at(minute) }); len(open) > want {
				t.Errorf("%q: %v are open at minute %v", method, open, minute)
			}
		}
		if want := (capacity.Roster{shift(60, 120, 2), shift(120, 150, 4), shift(150, 170, 1)}); len(r.Roster) < 5 || !slices.Equal(r.Roster[1:4], want) {
			t.Errorf("%q: the roster is laid out as %v", method, r.Roster)
		}
	}
	r := plan(t, flights, row(4, 12, "AB", "CD"), capacity.Options{Auto: true, Roster: capacity.Roster{shift(0, 600, 2)}})
	if !warned(r, "the roster leaves out 40 min") {
		t.Errorf("got %q", r.Warnings)
	}
}

func warned(r *capacity.Result, text string) bool {
	return strings.Contains(strings.Join(r.Warnings, "\n"), text)
}

func TestAutoWarnsOfAGroupThatItLeavesCrowded(t *testing.T) {
	var flights []traffic.Flight
	for i := range 20 { // each is in excess once in AB, and twice in A and B
		flights = append(flights, fly(fmt.Sprint(i), float64(i)/10, 0.5, 1.5))
	}
	centre := row(2, 10, "AB")
	centre.Capacities["AB"] = sectors.Capacity{Occupancy: 20}
	r := plan(t, flights, centre, capacity.Options{Auto: true})
	if len(r.Warnings) != 1 || !strings.Contains(r.Warnings[0], "AB on one position with 20 of 10") {
		t.Errorf("got %q", r.Warnings)
	}
	for name, opts := range map[string]capacity.Options{
		"no position is free": {Auto: true, Positions: 1},
		"regulated":           {Auto: true, Regulate: capacity.FirstPlannedFirstServed},
	} {
		if r := plan(t, flights, centre, opts); len(r.Warnings) > 0 {
			t.Errorf("%s: got %q", name, r.Warnings)
		}
	}
}

func TestAutoLeavesRoomForDelayedFlights(t *testing.T) {
	// The demand fits the group from 13:00, but not with the backlog of A.
	flights := slices.Concat(burst(18, 0, 0), burst(3, 100, 1), burst(3, 120, 1))
	centre, fpfs := row(2, 6, "AB"), capacity.FirstPlannedFirstServed
	alone := plan(t, flights, centre, capacity.Options{Regulate: fpfs})
	naive := plan(t, flights, centre, capacity.Options{Regulate: fpfs, Scheme: plan(t, flights, centre, capacity.Options{Auto: true}).Scheme})
	auto := plan(t, flights, centre, capacity.Options{Regulate: fpfs, Auto: true})
	checkFits(t, flights, auto, 6)
	if auto.Regulated.Minutes != alone.Regulated.Minutes || naive.Regulated.Minutes <= auto.Regulated.Minutes {
		t.Errorf("%d min, against %d with all open and %d with the demand's scheme", auto.Regulated.Minutes, alone.Regulated.Minutes, naive.Regulated.Minutes)
	}
	replay := plan(t, flights, centre, capacity.Options{Regulate: fpfs, Scheme: auto.Scheme})
	if !reflect.DeepEqual(replay, auto) {
		t.Errorf("the replay gives %+v, want %+v", replay.Regulated, auto.Regulated)
	}
}

func TestAutoKeepsPositionsOpenWhileAQueueWaits(t *testing.T) {
	// No flight asks to enter after 12:01, but both sectors have a queue for three hours.
	flights, centre := slices.Concat(burst(20, 0, 0), burst(20, 0, 1), burst(1, 0, 2)), row(3, 6, "AB", "BC", "ABC")
	for _, method := range methods {
		alone := plan(t, flights, centre, capacity.Options{Regulate: method})
		auto := plan(t, flights, centre, capacity.Options{Regulate: method, Auto: true, Positions: 2})
		if auto.Regulated.Minutes > alone.Regulated.Minutes*110/100 {
			t.Errorf("%s: %d min under %v, against %d with all open", method, auto.Regulated.Minutes, auto.Scheme, alone.Regulated.Minutes)
		}
	}
}

func TestSchemeTakesTrafficPastItsEnd(t *testing.T) {
	r := plan(t, slices.Concat(burst(10, 0, 0), burst(1, 130, 0)), row(1, 5), capacity.Options{Scheme: capacity.Scheme{{"A", during(0, 60)}}})
	if !slices.Equal(r.Scheme, capacity.Scheme{{"A", during(0, 140)}}) || len(r.Warnings) != 1 {
		t.Errorf("got %v, with warnings %q", r.Scheme, r.Warnings)
	}
}

func TestDailySchemeKeepsToTheDayOfTheTraffic(t *testing.T) {
	morning, evening := unit.Interval{End: 43200}, unit.Interval{Start: 43200, End: 86400}
	r := plan(t, burst(1, 60, 0), row(2, 5, "AB"), capacity.Options{Daily: true, Scheme: capacity.Scheme{{"AB", morning}, {"A", evening}, {"B", evening}}})
	if want := (capacity.Scheme{{"AB", during(-720, 0)}, {"A", during(0, 720)}, {"B", during(0, 720)}}); !slices.Equal(r.Scheme, want) {
		t.Errorf("got %v", r.Scheme)
	}
}
