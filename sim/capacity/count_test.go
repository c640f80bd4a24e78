package capacity_test

import (
	"context"
	"errors"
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

func TestSteppedHoursSeeWhatClockHoursMiss(t *testing.T) {
	r := plan(t, slices.Concat(burst(5, 50, 0), burst(5, 70, 0), burst(7, 0, 1)), row(2, 6), capacity.Options{})
	worst, hours, excess := capacity.Overloads(r.Loads)
	want := []capacity.Overload{
		{Sector: "A", Start: at(20), Entries: 10, Capacity: 6, Hours: 2.0 / 3, Excess: 8.0 / 3},
		{Sector: "B", Start: at(-40), Entries: 7, Capacity: 6, Hours: 1, Excess: 1},
	}
	if !slices.Equal(worst, want) || hours != 5.0/3 || excess != 11.0/3 {
		t.Errorf("got %+v, %v hours, %v excess", worst, hours, excess)
	}
}

func TestLoadsMatchBruteForce(t *testing.T) {
	for seed := range uint64(10) {
		rng := rand.New(rand.NewPCG(seed, 0))
		flights, centre := randomFlights(rng, 50, 3, 150), row(3, 0, "AB", "AC")
		duration := 1 + rng.IntN(10)
		limits := sectors.Capacity{Entries: 9, Occupancy: 7, Sustained: 4, Duration: unit.Seconds(duration * 60), Tolerated: 300, Window: 900}
		centre.Capacities["*"] = limits
		scheme := capacity.Scheme{{"AB", during(-40, 70)}, {"C", during(-40, 70)}, {"AC", during(70, 240)}, {"B", during(70, 240)}}
		got := map[capacity.Load]bool{}
		for _, l := range plan(t, flights, centre, capacity.Options{Scheme: scheme}).Loads {
			got[l] = true
		}
		eachOpenStep(scheme, func(sector string, start int) {
			var inside [][]int
			for _, f := range flights {
				inside = append(inside, minutesInside(f, sector))
			}
			occupancy := func(minute int) (n int) {
				for _, minutes := range inside {
					n += min(1, countIn(minutes, minute, duration))
				}
				return n
			}
			entries := countIn(firstEntries(flights, sector), start, 60)
			want := capacity.Load{Sector: sector, Start: at(float64(start)), Demand: entries, Entries: entries, Capacity: 9, PeakLimit: 7, SustainedLimit: 4, OccupancyMinutes: duration}
			for _, minutes := range inside {
				if opens := start == 80; opens && len(minutes) > 0 && minutes[0] < start && minutes[len(minutes)-1] >= start {
					want.Inherited, want.Demand, want.Entries = want.Inherited+1, want.Demand+1, want.Entries+1
				}
			}
			for minute := start; minute < start+20; minute++ {
				if want.Occupancy = max(want.Occupancy, occupancy(minute)); occupancy(minute) > 7 {
					want.OverPeak++
				}
				over := 0
				for back := range 15 {
					over += min(1, occupancy(minute-back)/5)
				}
				if occupancy(minute) > 4 && over > 5 {
					want.OverSustained++
				}
			}
			if !got[want] && want.Entries+want.Occupancy > 0 {
				t.Fatalf("seed %d: no load is %+v", seed, want)
			}
		})
	}
}

func TestGroupTakesTheLowestCapacityOfItsSectors(t *testing.T) {
	centre := row(4, 50, "AB", "CD")
	centre.Capacities["A"], centre.Capacities["B"] = sectors.Capacity{Entries: 30}, sectors.Capacity{Entries: 40, Occupancy: 12}
	centre.Capacities["CD"] = sectors.Capacity{Entries: 55}
	r := plan(t, burst(1, 0, 0), centre, capacity.Options{Scheme: capacity.Scheme{{"AB", during(0, 20)}, {"CD", during(0, 20)}}})
	if len(r.Loads) != 2 || r.Loads[0].Capacity != 30 || r.Loads[0].PeakLimit != 12 || r.Loads[0].AssumedPeak ||
		r.Loads[1].Capacity != 55 || r.Loads[1].PeakLimit != 27 || !r.Loads[1].AssumedPeak {
		t.Errorf("got %+v", r.Loads)
	}
	if len(r.Warnings) != 2 || !strings.HasSuffix(r.Warnings[0], "lowest of their sectors': AB") || !strings.HasSuffix(r.Warnings[1], "half their hourly capacity at once: CD") {
		t.Errorf("got warnings %q", r.Warnings)
	}
}

func TestAFlightYearsAwayCostsNothing(t *testing.T) {
	flights := slices.Concat(burst(3, 0, 0), burst(1, 20*365*1440, 0))
	if r := plan(t, flights, row(1, 2), capacity.Options{}); len(r.Loads) != 6 {
		t.Errorf("got %d loads", len(r.Loads))
	}
	if _, err := capacity.Plan(t.Context(), flights, row(1, 2), capacity.Options{Regulate: capacity.LeastDelay}); err == nil || !strings.Contains(err.Error(), "32 days") {
		t.Errorf("got %v", err)
	}
}

func TestPlanRefuses(t *testing.T) {
	type options = capacity.Options
	for want, c := range map[string]struct {
		centre  capacity.Centre
		options options
	}{
		"there is no sector":      {},
		"a limit is -1":           {centre: row(1, -1)},
		"a limit is NaN":          {centre: row(1, math.NaN())},
		`names "Z"`:               {centre: row(1, 5, "AZ")},
		"a code of its own":       {centre: row(1, 5, "A")},
		"no sector has such":      {row(1, 0), options{Regulate: capacity.LeastDelay}},
		"no method":               {row(1, 5), options{Regulate: "fifo"}},
		"longest delay is NaN":    {row(1, 5), options{MaxDelay: unit.Seconds(math.NaN())}},
		"least time open is -1":   {row(1, 5), options{MinOpen: -1}},
		"the prices are":          {row(1, 5), options{Prices: capacity.Prices{Delay: math.NaN()}}},
		"shift 2 of the roster":   {row(1, 5), options{Roster: capacity.Roster{shift(0, 60, 1), shift(59, 90, 1)}}},
		"1 positions are too few": {row(3, 5, "AB"), options{Auto: true, Roster: capacity.Roster{shift(0, 60, 1)}}},
		"12:30:00Z to 2026-07-17T13:00:00Z, the scheme needs 2 positions, and there are 1": {row(2, 5), options{
			Roster: capacity.Roster{shift(0, 30, 2), shift(30, 40, 1)}, Scheme: capacity.Scheme{{"A", during(0, 60)}, {"B", during(0, 60)}}}},
		"no negative":                    {row(1, 5), options{Positions: -1}},
		"among the groups has 2":         {row(3, 5, "AB"), options{Auto: true, Positions: 1}},
		"alone with 2 positions":         {row(3, 5), options{Positions: 2}},
		"both given":                     {row(1, 5), options{Auto: true, Scheme: capacity.Scheme{{"A", during(0, 60)}}}},
		"leaves B uncovered":             {row(2, 5), options{Scheme: capacity.Scheme{{"A", during(0, 60)}, {"B", during(0, 40)}}}},
		"covers A more than once":        {row(2, 5, "AB"), options{Scheme: capacity.Scheme{{"A", during(20, 40)}, {"AB", during(0, 60)}}}},
		"needs 2 positions":              {row(2, 5), options{Positions: 1, Scheme: capacity.Scheme{{"A", during(0, 60)}, {"B", during(0, 60)}}}},
		"uncovered for 3 of the 3":       {row(1, 5), options{Scheme: capacity.Scheme{{"A", during(1440, 2880)}}}},
		"from 00:00 to 06:00, the schem": {row(1, 5), options{Daily: true, Scheme: capacity.Scheme{{"A", unit.Interval{Start: 6 * 3600, End: 86400}}}}},
	} {
		if _, err := capacity.Plan(t.Context(), burst(3, 0, 0), c.centre, c.options); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	if _, err := capacity.Plan(t.Context(), burst(3, 0, 9), row(1, 5), options{}); !errors.Is(err, capacity.ErrNoTraffic) {
		t.Errorf("traffic elsewhere: got %v", err)
	}
	if _, err := capacity.Plan(t.Context(), []traffic.Flight{{ID: "no points"}}, row(1, 5), options{}); err == nil {
		t.Error("a flight with no points is taken")
	}
	stopped, stop := context.WithCancel(t.Context())
	stop()
	if _, err := capacity.Plan(stopped, burst(3, 0, 0), row(1, 5), options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("once stopped: got %v", err)
	}
}

func TestWorkersChangeNothing(t *testing.T) {
	flights := randomFlights(rand.New(rand.NewPCG(1, 0)), 150, 4, 300)
	on := func(workers int) *capacity.Result {
		return plan(t, flights, row(4, 14, "AB", "BC", "CD", "ABCD"), capacity.Options{Auto: true, Positions: 3, Regulate: capacity.LeastDelay, Workers: workers})
	}
	if one := on(1); !reflect.DeepEqual(one, on(3)) || one.Regulated.Minutes == 0 {
		t.Errorf("the results differ, or hold no delay: %+v", one.Regulated)
	}
}

func TestCausesNameTheHoursWithMostDelay(t *testing.T) {
	got := capacity.Causes(capacity.DelayByHour([]capacity.Delay{
		{"1", 10, "A", at(5)}, {"2", 30, "B", at(0)}, {"3", 20, "B", at(130)}, {"4", 20, "B", at(170)}, {"5", 35, "B", at(190)},
	}))
	if want := []capacity.Cause{{"B", 105, 4, during(120, 240), 75}, {"A", 10, 1, during(0, 60), 10}}; !slices.Equal(got, want) {
		t.Errorf("got %+v", got)
	}
}
