package wind_test

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/paulmach/orb/geo"

	"atmsim/internal/testenv"
	"atmsim/internal/testflight"
	"atmsim/traffic"
	"atmsim/traffic/input"
	"atmsim/traffic/unit"
	"atmsim/traffic/wind"
)

// estimate first puts flights of one leg into the air, if there is one.
func estimate(t *testing.T, flights []traffic.Flight, air wind.Field) (*wind.Day, *wind.Fit, error) {
	t.Helper()
	for i := 0; air != nil && i < len(flights); i++ {
		f := flights[i]
		duration := f.Period().Duration()
		middle, airspeed := f.At(f.Period().Start.Add(duration/2)), unit.Knots(float64(f.Length())/float64(duration/unit.Hour))
		ground, _ := air.At(middle).GroundSpeed(airspeed, unit.Degrees(geo.Bearing(middle.Pos, f.Points[1].Pos)))
		f.Points[1].Time = f.Points[0].Time.Add(duration * unit.Seconds(airspeed/ground))
	}
	day, err := wind.NewDay(t.Context(), flights, nil, 195*unit.FL)
	testenv.Check(t, err)
	fit, err := wind.Estimate(t.Context(), day)
	return day, fit, err
}

func missBy(got, want wind.Air) (unit.Knots, unit.Degrees) {
	return unit.Knots(math.Abs(float64(got.Speed() - want.Speed()))), unit.Degrees(math.Abs(math.Remainder(float64(got.From()-want.From()), 360)))
}

// fan returns level flights over a map's centre, on the tracks that track draws.
func fan(m testflight.Map, seed uint64, n int, track func(*rand.Rand) float64) []traffic.Flight {
	rng := rand.New(rand.NewPCG(seed, 0))
	flights := make([]traffic.Flight, n)
	for i := range flights {
		east, north := math.Sincos(track(rng) * math.Pi / 180)
		start, x, y, alt := rng.Float64()*3600, rng.NormFloat64()*30, rng.NormFloat64()*30, 1000*float64(30+rng.IntN(8))
		flights[i] = m.Flight(fmt.Sprint(i), testflight.Fix{start, x - 100*east, y - 100*north, alt},
			testflight.Fix{start + 3600*200/(450+12*rng.NormFloat64()), x + 100*east, y + 100*north, alt})
	}
	return flights
}

func anyWay(rng *rand.Rand) float64 { return 360 * rng.Float64() }

func TestTheStatedUncertaintyHolds(t *testing.T) {
	air, misses := wind.Steady(50, 250), 0
	const trials = 40
	for seed := range uint64(trials) {
		day, fit, err := estimate(t, fan(testflight.Everywhere[seed%3], seed, 30, anyWay), air)
		testenv.Check(t, err)
		if knots, degrees := missBy(day.Mean(fit), day.Mean(air)); knots > fit.SpeedUncertainty || degrees > fit.FromUncertainty {
			misses++
		}
	}
	if t.Logf("%d of %d missed", misses, trials); misses > trials/8 {
		t.Error("the uncertainty is understated")
	}
}

func TestWhatIsNotWindIsNotTakenForIt(t *testing.T) {
	slowed := func(flights []traffic.Flight, change func(f *traffic.Flight)) []traffic.Flight {
		for i := range flights {
			f := &flights[i]
			f.Points[1].Time += (f.Points[1].Time - f.Points[0].Time) / 10
			change(f)
		}
		return flights
	}
	west := func(rng *rand.Rand) float64 { return 240 + 60*rng.Float64() }
	for name, others := range map[string][]traffic.Flight{
		"a slower type": slowed(fan(testflight.France, 2, 150, west), func(f *traffic.Flight) { f.AircraftType = "SLOW" }),
		"climbs":        slowed(fan(testflight.France, 2, 150, west), func(f *traffic.Flight) { f.Points[0].Alt -= 5000 }),
		"gaps":          slowed(fan(testflight.France, 2, 150, west), func(f *traffic.Flight) { f.Gaps = []unit.Interval{f.Period()} }),
		"a few strays":  slowed(fan(testflight.France, 2, 12, west), func(f *traffic.Flight) { f.Points[1].Time += 1500 }),
	} {
		day, fit, err := estimate(t, append(fan(testflight.France, 1, 200, anyWay), others...), nil)
		testenv.Check(t, err)
		if got := day.Mean(fit).Speed(); got > 4 || fit.FromUncertainty < 90 {
			t.Errorf("%s: in calm air, got %.1f kt ± %.0f°", name, got, fit.FromUncertainty)
		}
	}
}

func TestTrafficThatCannotTellSaysSo(t *testing.T) {
	for name, flights := range map[string][]traffic.Flight{
		"one way":       fan(testflight.France, 1, 2000, func(rng *rand.Rand) float64 { return 70 + 40*rng.Float64() }),
		"to and fro":    fan(testflight.France, 1, 2000, func(rng *rand.Rand) float64 { return float64(180*rng.IntN(2)) + 6*rng.Float64() }),
		"two ways":      fan(testflight.France, 1, 500, func(rng *rand.Rand) float64 { return float64(90 * rng.IntN(2)) }),
		"too few":       fan(testflight.France, 1, 9, anyWay),
		"few, one side": fan(testflight.France, 1, 14, func(rng *rand.Rand) float64 { return 110 * rng.Float64() }),
	} {
		if _, fit, err := estimate(t, flights, wind.Steady(50, 250)); !errors.Is(err, wind.ErrUndetermined) {
			t.Errorf("%s: got %v, with a fit: %t", name, err, fit != nil)
		} else if (name == "one way" || name == "to and fro") && !strings.Contains(err.Error(), name) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

// One steady wind, fitted to this day's level legs by other means, is 44 kt from 290°.
func TestTheRealDay(t *testing.T) {
	read, err := input.Read(t.Context(), []traffic.Source{{Name: "day", Path: testenv.Shared(t, "data/france-day.csv.gz")}}, input.Options{})
	testenv.Check(t, err)
	day, fit, err := estimate(t, read.Flights, nil)
	testenv.Check(t, err)
	mean := day.Mean(fit)
	if knots, degrees := missBy(mean, wind.Steady(44, 290).At(traffic.Point{})); knots > 7 || degrees > 10 {
		t.Errorf("got %.1f kt from %.0f°", mean.Speed(), mean.From())
	}
}
