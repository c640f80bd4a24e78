package sim_test

import (
	"fmt"
	"math"
	"testing"

	"atmsim/internal/sphere"
	"atmsim/internal/testflight"
	"atmsim/sim"
	"atmsim/traffic"
	"atmsim/traffic/unit"
)

// alongTrackMiss is the standard deviation of the error, some time ahead, of predicting that
// each of some straight flights keeps the mean ground speed of its last two minutes.
func alongTrackMiss(flights []traffic.Flight, ahead unit.Seconds) float64 {
	const past = 2 * unit.Minute
	var sum, n float64
	for _, f := range flights {
		between := func(from, to unit.Time) float64 {
			return float64(sphere.Distance(sphere.FromLonLat(f.At(from).Pos), sphere.FromLonLat(f.At(to).Pos)))
		}
		for now := f.Period().Start.Add(past); now.Add(ahead) < f.Period().End; now += 70 {
			miss := between(now, now.Add(ahead)) - between(now.Add(-past), now)*float64(ahead/past)
			sum, n = sum+miss*miss, n+1
		}
	}
	return math.Sqrt(sum / n)
}

// The figures were measured on 1,244 real flights: see docs/errors.md.
func TestADriftOfTenKnotsMissesAsRealFlightsDo(t *testing.T) {
	var flights []traffic.Flight
	for i := range 200 {
		start, north := float64(3000*i), float64(i%50)*4
		flights = append(flights, testflight.France.Flight(fmt.Sprint(i), fix{start, -225, north, 35000}, fix{start + 3600, 225, north, 35000}))
	}
	for name, s := range map[string]sim.Settings{"alone": sim.DefaultSettings(), "with the other errors": sim.OperationalSettings(), "realistic": sim.RealisticSettings()} {
		s.NoResolve, s.SpeedDrift, s.RadarError = true, 10, 0.19
		flown := run(t, flights, s, sim.Options{}).Flown
		for ahead, want := range map[unit.Seconds]float64{2 * unit.Minute: 0.12, 5 * unit.Minute: 0.42, 10 * unit.Minute: 1.10} {
			got := alongTrackMiss(flown, ahead)
			if t.Logf("%s, %v s ahead: %.3f NM", name, ahead, got); math.Abs(got/want-1) > 0.2 {
				t.Errorf("want %.2f NM, within a fifth", want)
			}
		}
	}
}
