package sim_test

import (
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"atmsim/internal/flyable"
	"atmsim/internal/testflight"
	"atmsim/sim"
	"atmsim/traffic"
	"atmsim/traffic/aircraft"
	"atmsim/traffic/unit"
)

// limitsOf is what some settings let a flight do beyond its plan. wind is the most that the known wind can add.
func limitsOf(s sim.Settings, wind unit.Knots) flyable.Limits {
	share := float64(s.SpeedError) / 100
	l := flyable.Limits{Slower: share, Faster: share, Steeper: 2 * share, Wind: wind + 3*s.WindError + 6*s.SpeedDrift}
	if l.Steeper += float64(l.Wind / 400); s.SpeedDrift > 0 {
		l.Steeper += 0.75
	}
	kinds, _ := s.Manoeuvres.List()
	if slices.Contains(kinds, sim.Turn) {
		l.Turn = 40
	}
	if slices.Contains(kinds, sim.Speed) {
		l.Slower, l.Faster = l.Slower+0.06, l.Faster+0.03
	}
	return l
}

// unflyable lists what no aircraft could fly in a result, and what no controller would say.
func unflyable(r *sim.Result, limits flyable.Limits) (faults []string) {
	flown := map[string]traffic.Flight{}
	for i, f := range r.Flown {
		kind, _ := aircraft.Builtin().ForFlight(f)
		if err := flyable.Check(r.Planned[i], f, kind, limits); err != nil {
			faults = append(faults, err.Error())
		}
		flown[f.ID] = f
	}
	for _, m := range r.Manoeuvres {
		f := flown[m.FlightID]
		gain := func(from unit.Time) unit.Feet {
			return f.At(min(from+2, f.Period().End)).Alt - f.At(max(from, f.Period().Start)).Alt
		}
		const moving = 15 // feet in those two seconds
		opposed := func(a, b unit.Feet) bool { return a > moving && b < -moving || a < -moving && b > moving }
		switch {
		case m.Missed:
		case m.Kind == sim.Level && opposed(gain(m.Start-2), m.Level-m.Alt):
			faults = append(faults, fmt.Sprintf("flight %s reverses to %s at %v", f.ID, m.Text, m.Start))
		case m.Kind == sim.Level && opposed(gain(m.End-2), gain(m.End)):
			faults = append(faults, fmt.Sprintf("flight %s reverses after %s at %v", f.ID, m.Text, m.End))
		case m.Kind == sim.Speed && strings.HasSuffix(m.Text, "0 knots") != (m.Alt < 250*unit.FL-1):
			faults = append(faults, fmt.Sprintf("flight %s is told at %.0f ft to %s", f.ID, m.Alt, m.Text))
		}
	}
	return faults
}

// airlineHour has jets and turboprops that climb, cruise and descend through one another's levels.
func airlineHour(rng *rand.Rand, n int) (flights []traffic.Flight) {
	between := func(low, high float64) float64 { return low + (high-low)*rng.Float64() }
	for i := range n {
		designator, knots, cruise, rate := "A320", between(410, 440), 1000*float64(26+rng.IntN(6)), 2600.0
		if i%4 == 0 {
			designator, knots, cruise, rate = "AT76", between(250, 270), 1000*float64(20+rng.IntN(4)), 1100
		}
		at, heading := fix{between(0, 1500), between(-70, 70), between(-70, 70), cruise - 9000}, between(0, 2*math.Pi)
		fixes := []fix{at}
		for _, gain := range []float64{6000, 3000, 0, 1000 * float64(rng.IntN(3)), 0, -4000, -7000} {
			seconds := between(30, 500)
			if gain != 0 {
				seconds = math.Abs(gain) / between(0.35*rate, rate) * 60
			}
			heading += between(-0.3, 0.3)
			at = fix{at[0] + seconds, at[1] + knots*seconds/3600*math.Cos(heading), at[2] + knots*seconds/3600*math.Sin(heading), at[3] + gain}
			fixes = append(fixes, at)
		}
		f := testflight.France.Flight(fmt.Sprint(i), fixes...)
		f.AircraftType = designator
		flights = append(flights, f)
	}
	return flights
}

func TestEveryCombinationOfFeaturesIsFlyable(t *testing.T) {
	seen := map[string]int{}
	for seed := range uint64(32) {
		rng := rand.New(rand.NewPCG(seed, 1))
		maybe := func(size float64) float64 { return size * float64(rng.IntN(2)) }
		s := with([]sim.Kinds{sim.AllKinds, "level", "level,speed", "turn,speed"}[seed%4])
		s.Seed, s.Step, s.Margin, s.TimeMargin = seed, unit.Seconds(300-maybe(180)), unit.NM(maybe(1)), unit.Seconds(maybe(10))
		s.SpeedError, s.WindError, s.DepartureError, s.Response = unit.Percent(maybe(2)+maybe(8)), unit.Knots(maybe(6)), unit.Seconds(maybe(300)), unit.Seconds(maybe(40))
		s.SpeedDrift, s.RadarError, s.Missed = unit.Knots(maybe(10)), unit.NM(maybe(0.2)), unit.Percent(maybe(20))
		opts, limits := sim.Options{}, limitsOf(s, 0)
		if rng.IntN(3) == 0 {
			opts.Air, limits = shear{}, limitsOf(s, 60)
		}
		r := run(t, airlineHour(rng, 90), s, opts)
		if faults := unflyable(r, limits); len(faults) > 0 {
			t.Errorf("with %+v:\n%s", s, strings.Join(faults, "\n"))
		}
		for _, m := range r.Manoeuvres {
			for _, word := range []string{"turn", "climb FL", "descend FL", "stop climb", "stop descent", "Mach", "knots"} {
				seen[word] += strings.Count(m.Text, word)
			}
		}
	}
	if slices.Min(slices.Collect(maps.Values(seen))) < 5 {
		t.Errorf("some instructions are hardly tried: %v", seen)
	}
}
