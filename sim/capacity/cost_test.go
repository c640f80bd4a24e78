package capacity_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"atmsim/sim/capacity"
	"atmsim/sim/sectors"
	"atmsim/traffic"
	"atmsim/traffic/airspace"
)

// moved returns a flight some degrees further east and north.
func moved(f traffic.Flight, east, north float64) traffic.Flight {
	f.Points = slices.Clone(f.Points)
	for i := range f.Points {
		f.Points[i].Pos[0] += east
		f.Points[i].Pos[1] += north
	}
	return f
}

// leastCost lets a flight in A move to B for 300 euros, or out of the row for 900.
func leastCost() capacity.Options {
	return capacity.Options{Regulate: capacity.LeastCost, Prices: capacity.Prices{Delay: 100, Position: 210},
		Alternatives: func(f traffic.Flight, sector string) []capacity.Alternative {
			if sector != "A" {
				return nil
			}
			return []capacity.Alternative{{moved(f, 0, 5), 900}, {moved(f, 1, 0), 300}}
		}}
}

func TestLeastCostKeepsTheLimitsOfTheSectorsThatReceive(t *testing.T) {
	// A and B each take two in 20 minutes. The late flight is cheaper to delay than to move.
	flights := slices.Concat(burst(5, 0, 0), burst(1, 0, 1), burst(1, 18, 0))
	r := plan(t, flights, row(2, 4), leastCost())
	checkFits(t, flights, r, 4)
	taken := map[int]int{}
	for _, m := range r.Measures {
		taken[m.Alternative]++
		if want := leastCost().Alternatives(flights[m.Flight], "A")[m.Alternative].Flight; m.FlightID != want.ID || m.Sector != "A" ||
			m.Entry != want.Period().Start || !slices.Equal(r.Flights[m.Flight].Points, want.Points) {
			t.Errorf("%+v flies %v", m, r.Flights[m.Flight])
		}
	}
	if total := r.Regulated; taken[0] != 2 || taken[1] != 1 || total.Minutes != 2 || *total.Cost != 2300 || *total.CostBound > 2300 || *total.CostBound < 2200 || total.Bound != nil {
		t.Errorf("got %v, %+v, for %v euros against %v", r.Measures, total, *total.Cost, *total.CostBound)
	}
}

func TestFlightsThatAreMovedArriveInNoCrowd(t *testing.T) {
	centre := row(2, 60)
	change(centre, "A", 0, 600, sectors.Capacity{Closed: true})
	r := plan(t, abreast(8, 0), centre, leastCost())
	if entries := firstEntries(r.Flights, "B"); len(entries) != 8 || countIn(entries, 0, 1) != 3 {
		t.Errorf("B is entered at the minutes %v", entries)
	}
}

func TestLeastCostHeedsItsOptions(t *testing.T) {
	flights := slices.Concat(burst(2, 0, 0), burst(1, 18, 0))
	for name, c := range map[string]struct {
		change         func(*capacity.Options)
		minutes, moved int
	}{
		"as it is":         {func(*capacity.Options) {}, 2, 0},
		"dear delay":       {func(o *capacity.Options) { o.Prices.Delay = 200 }, 0, 1},
		"free delay":       {func(o *capacity.Options) { o.Prices.Delay = 0 }, 2, 0},
		"no delay":         {func(o *capacity.Options) { o.NoDelay = true }, 0, 1},
		"no alternatives":  {func(o *capacity.Options) { o.Prices.Delay, o.Alternatives = 200, nil }, 2, 0},
		"least delay only": {func(o *capacity.Options) { o.Prices.Delay, o.Regulate, o.NoDelay = 200, capacity.LeastDelay, true }, 2, 0},
		"all exempt":       {func(o *capacity.Options) { o.Prices.Delay, o.Exempt = 200, func(traffic.Flight) bool { return true } }, 0, 0},
	} {
		opts := leastCost()
		c.change(&opts)
		if r := plan(t, flights, row(2, 4), opts); r.Regulated.Minutes != c.minutes || len(r.Measures) != c.moved {
			t.Errorf("%s: got %+v and %v", name, r.Regulated, r.Measures)
		}
	}
	opts := leastCost()
	opts.Alternatives = func(f traffic.Flight, _ string) []capacity.Alternative {
		return []capacity.Alternative{{f, math.NaN()}}
	}
	if _, err := capacity.Plan(t.Context(), flights, row(2, 4), opts); err == nil || !strings.Contains(err.Error(), "costs NaN") {
		t.Errorf("got %v", err)
	}
}

func TestAnAlternativeIsNotDelayedIntoAClosure(t *testing.T) {
	// Moved to B at 12:18, the flight would wait 2 minutes for room, and then meet the closure.
	flights, opts := slices.Concat(burst(1, 18, 0), burst(2, 0, 1)), leastCost()
	centre := row(2, 4)
	change(centre, "A", 0, 60, sectors.Capacity{Closed: true})
	if r := plan(t, flights, centre, opts); *r.Regulated.Cost != 500 {
		t.Errorf("with no closure, got %v and %v", r.Measures, r.Delays)
	}
	opts.Closed = []airspace.Closure{{Region: airspace.NewRegion(centre.Sectors[1]), During: during(27, 99)}}
	if r := plan(t, flights, centre, opts); *r.Regulated.Cost != 900 {
		t.Errorf("got %v and %v", r.Measures, r.Delays)
	}
}

func TestAPositionOpensWhenItSavesMoreThanItCosts(t *testing.T) {
	// Joined, the sectors have to lead one flight out, for 900 euros. Apart, they take an hour more.
	flights, centre := slices.Concat(burst(2, 0, 0), burst(1, 0, 1)), row(2, 4, "AB")
	for price, want := range map[float64]int{800: 2, 1000: 1} {
		opts := leastCost()
		opts.Auto, opts.Prices.Position = true, price
		opts.Alternatives = func(f traffic.Flight, _ string) []capacity.Alternative {
			return []capacity.Alternative{{moved(f, 0, 5), 900}}
		}
		if r := plan(t, flights, centre, opts); len(r.Scheme) != want || len(r.Measures) != 2-want {
			t.Errorf("at %v euros an hour, got %v and %v", price, r.Scheme, r.Measures)
		}
	}
}

func TestLeastCostIsNeverDearerThanLeastDelay(t *testing.T) {
	for seed := range uint64(6) {
		rng := rand.New(rand.NewPCG(seed, 0))
		flights, centre, opts := randomFlights(rng, 30, 3, 90), row(3, 12, "AB", "BC"), leastCost()
		opts.Auto, opts.Prices = seed%2 == 0, capacity.Prices{Delay: float64(1 + rng.IntN(60)), Position: float64(rng.IntN(2000))}
		opts.Alternatives = func(f traffic.Flight, _ string) []capacity.Alternative {
			return []capacity.Alternative{{moved(f, 0, 5), 900}}
		}
		cheapest := plan(t, flights, centre, opts)
		opts.Regulate = capacity.LeastDelay
		waiting := plan(t, flights, centre, opts)
		got, most := *cheapest.Regulated.Cost, opts.Prices.Delay*float64(waiting.Regulated.Minutes)
		if opts.Auto {
			got, most = got+opts.Prices.Position*cheapest.Scheme.SectorHours(), most+opts.Prices.Position*waiting.Scheme.SectorHours()
		}
		if got > most+1e-6 || *cheapest.Regulated.CostBound > *cheapest.Regulated.Cost || cheapest.Regulated.Unmet > 0 {
			t.Errorf("seed %d: %v euros, against %v for waiting: %+v", seed, got, most, cheapest.Regulated)
		}
	}
}
