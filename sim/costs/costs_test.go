package costs

import (
	"context"
	"errors"
	"math"
	"reflect"
	"slices"
	"testing"

	"atmsim/internal/testenv"
	"atmsim/internal/testflight"
	"atmsim/sim"
	"atmsim/traffic"
	"atmsim/traffic/aircraft"
	"atmsim/traffic/input"
	"atmsim/traffic/unit"
)

// crossing is two flights that meet, and three far from any other.
func crossing() []traffic.Flight {
	fly := func(id, kind string, from, to testflight.Fix) traffic.Flight {
		f := testflight.France.Flight(id, from, to)
		f.AircraftType = kind
		return f
	}
	return []traffic.Flight{
		fly("a", "A320", testflight.Fix{0, -150, 0, 35000}, testflight.Fix{2400, 150, 0, 35000}),
		fly("b", "B77W", testflight.Fix{0, 0, -160, 35000}, testflight.Fix{2400, 0, 160, 35000}),
		fly("c", "SF34", testflight.Fix{0, 200, 0, 20000}, testflight.Fix{1200, 280, 0, 20000}),
		fly("d", "", testflight.Fix{0, 200, 90, 30000}, testflight.Fix{800, 350, 90, 30000}),
		fly("e", "", testflight.Fix{0, 200, 190, 30000}, testflight.Fix{800, 300, 190, 30000}),
	}
}

func simulate(tb testing.TB, flights []traffic.Flight, settings sim.Settings) *sim.Result {
	tb.Helper()
	result, err := sim.Run(tb.Context(), flights, settings, sim.Options{})
	testenv.Check(tb, err)
	return result
}

func count(tb testing.TB, result *sim.Result, opts Options) *Day {
	tb.Helper()
	day, err := Count(tb.Context(), result, opts)
	testenv.Check(tb, err)
	return day
}

func slowed(flights []traffic.Flight, by unit.Percent) []traffic.Flight {
	flights = slices.Clone(flights)
	for i := range flights {
		points := slices.Clone(flights[i].Points)
		for k := range points {
			points[k].Time = points[k].Time.Add(points[k].Time.Sub(points[0].Time) * unit.Seconds(by/100))
		}
		flights[i].Points = points
	}
	return flights
}

func TestATurnCostsItsMilesAtTheFlightsOwnRate(t *testing.T) {
	for _, speedError := range []unit.Percent{0, 3} {
		result := simulate(t, crossing(), sim.DefaultSettings())
		if speedError > 0 {
			result.Undisturbed, result.Flown = slowed(result.Planned, speedError), slowed(result.Flown, speedError)
		}
		day := count(t, result, Options{ATFMDelays: map[string]unit.Seconds{"c": 300}})
		if result.Totals.MovedFlights == 0 || day.Flights[2].ATFMDelay != 300 {
			t.Fatalf("%+v", day)
		}
		var added unit.Kilograms
		var delay unit.Seconds
		for i, f := range day.Flights {
			added, delay = added+f.AddedFuel, delay+f.Delay
			want := float64(f.Fuel) * float64(f.Added/result.Flown[i].Length())
			if (f.Manoeuvres > 0) != (f.AddedFuel > 0) || math.Abs(float64(f.AddedFuel)-want) > 0.1*want {
				t.Errorf("speed error %v%%: %+v, want %.2f kg added", speedError, f, want)
			}
		}
		if day.NetFuel != added || math.Abs(float64(delay-result.Totals.Delay)) > 1e-9 {
			t.Errorf("net fuel %v for %v, delay %v for %v", day.NetFuel, added, delay, result.Totals.Delay)
		}
	}
}

func TestASavingIsNetButNotAdded(t *testing.T) {
	planned := testflight.France.Flight("a", testflight.Fix{0, 0, 0, 35000}, testflight.Fix{400, 40, 30, 35000}, testflight.Fix{800, 80, 0, 35000})
	direct := testflight.France.Flight("a", testflight.Fix{0, 0, 0, 35000}, testflight.Fix{640, 80, 0, 35000})
	day := count(t, &sim.Result{
		Planned: []traffic.Flight{planned}, Flown: []traffic.Flight{direct}, Manoeuvres: []sim.Manoeuvre{{FlightID: "a", Delay: -160}},
	}, Options{})
	if f := day.Flights[0]; day.AddedFuel != 0 || math.Abs(float64(day.NetFuel/day.Fuel)+0.25) > 0.005 || math.Abs(float64(f.Added)+20) > 0.01 {
		t.Errorf("%+v", day)
	}
}

func TestTheFleetIsCounted(t *testing.T) {
	result := simulate(t, crossing(), sim.DefaultSettings())
	day := count(t, result, Options{})
	want := Fleet{Exact: 2, StandIn: 3, Propeller: 1, StandIns: []Substitute{{"", "A320", 2}, {"SF34", "AT76", 1}}, TooFast: day.Fleet.TooFast}
	// Flight d is too fast for its 800 s.
	if !reflect.DeepEqual(day.Fleet, want) || math.Abs(float64(want.TooFast)-100*800.0/7600) > 0.1 {
		t.Errorf("%+v", day.Fleet)
	}
	if f := day.Flights[2]; f.FlownAs != "AT76" || f.Match != aircraft.StandIn {
		t.Errorf("%+v", f)
	}
	if many := count(t, result, Options{Workers: 4}); !reflect.DeepEqual(many, day) {
		t.Errorf("four workers give %+v, and one %+v", many, day)
	}
}

func TestImpossibleDaysAreRefused(t *testing.T) {
	f := crossing()
	for name, result := range map[string]*sim.Result{
		"nil":               nil,
		"a flight missing":  {Planned: f, Flown: f[:1]},
		"another order":     {Planned: f[:1], Flown: f[1:2]},
		"no points":         {Planned: []traffic.Flight{{ID: "a"}}, Flown: []traffic.Flight{{ID: "a"}}},
		"a stray manoeuvre": {Planned: f, Flown: f, Manoeuvres: []sim.Manoeuvre{{FlightID: "z"}}},
	} {
		if _, err := Count(t.Context(), result, Options{}); err == nil {
			t.Errorf("%s: no error", name)
		}
	}
	result := &sim.Result{Planned: f, Flown: f}
	if _, err := Count(t.Context(), result, Options{ATFMDelays: map[string]unit.Seconds{"a": -1}}); err == nil {
		t.Error("a negative delay was taken")
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Count(ctx, result, Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("when cancelled: %v", err)
	}
}

func BenchmarkFiledDay(b *testing.B) {
	source := traffic.Source{Name: "day", Path: testenv.Shared(b, "data/france-filed.csv.gz")}
	day, err := input.Read(b.Context(), []traffic.Source{source}, input.Options{})
	testenv.Check(b, err)
	result := simulate(b, day.Flights, sim.DefaultSettings())
	for b.Loop() {
		count(b, result, Options{})
	}
}
