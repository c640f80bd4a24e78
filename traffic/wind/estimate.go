package wind

import (
	"context"
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/mat"

	"atmsim/traffic"
	"atmsim/traffic/unit"
)

// ErrUndetermined is wrapped by the error for traffic that cannot tell its wind.
var ErrUndetermined = errors.New("the traffic cannot tell the wind")

// Fit is a wind estimated from traffic, in air of standard temperature.
type Fit struct {
	grid
	// SpeedUncertainty and FromUncertainty tell how far the wind of Day.Mean may
	// be off, at 95% confidence. The wind at any one place is less sure.
	SpeedUncertainty unit.Knots
	FromUncertainty  unit.Degrees
	// Flights counts those with a level leg, on which the fit rests.
	Flights int
}

// At interpolates the fitted wind. Beyond the level legs, the nearest wind holds.
func (f *Fit) At(p traffic.Point) Air { return f.grid.At(p) }

// The thresholds at which traffic is too thin to estimate a wind from. All are assumptions; each is stricter when
// larger, except mostUncertain.
const (
	leastFlights = 10
	// leastSpread is the standard deviation of the tracks, as unit vectors, in the
	// direction in which they differ least. Tracks spread evenly over 80° have 0.07,
	// and over all directions 0.71.
	leastSpread              = 0.07
	mostUncertain unit.Knots = 20
)

// Crews fly faster into a headwind, and types and airlines keep to their own
// routes. No number of flights averages that out, so an assumed error of this
// standard deviation is added to what the scatter shows.
const (
	biasKnots = 1.5
	biasShare = 0.03
)

// Estimate fits a smooth wind to the ground speeds of a day's level legs. It
// assumes that aircraft of one type, at one altitude, have the same airspeed on
// average whichever way they fly.
func Estimate(ctx context.Context, day *Day) (*Fit, error) {
	if day == nil || len(day.samples) == 0 {
		return nil, errors.New("wind: Estimate wants a day from NewDay")
	}
	legs, flights, types := levelLegs(day.flights)
	if flights < leastFlights {
		return nil, fmt.Errorf("%w: %d flights fly level above FL%g, and at least %d must", ErrUndetermined, flights, lowestLeg/unit.FL, leastFlights)
	}
	if trackSpread(legs) < leastSpread {
		return nil, fmt.Errorf("%w: all of it flies one way, or to and fro along one line", ErrUndetermined)
	}
	m := newModel(legs, types)
	if err := m.solve(ctx); err != nil {
		return nil, err
	}
	fit := &Fit{grid: m.field(), Flights: flights}
	mean := day.Mean(fit)
	along, across, err := m.deviations(day.aloft, mean.From())
	if err != nil {
		return nil, err
	}
	const confidence = 1.96 // standard deviations
	speed := float64(mean.Speed())
	bias := math.Hypot(biasKnots, biasShare*speed)
	along, across = confidence*math.Hypot(along, bias), confidence*math.Hypot(across, bias)
	if worst := unit.Knots(max(along, across)); !(worst <= mostUncertain) {
		return nil, fmt.Errorf("%w: the level legs of its %d flights leave the mean uncertain by %.0f kt", ErrUndetermined, flights, worst)
	}
	fit.SpeedUncertainty, fit.FromUncertainty = unit.Knots(along), 180
	if across < speed {
		fit.FromUncertainty = unit.Degrees(math.Asin(across/speed) / radiansPerDegree)
	}
	return fit, nil
}

// trackSpread is how much the legs' directions differ, where they differ least.
func trackSpread(legs []levelLeg) float64 {
	var sum, x, y, xx, xy, yy float64
	for _, l := range legs {
		speed := math.Hypot(l.east, l.north)
		east, north := l.east/speed, l.north/speed
		sum, x, y = sum+l.share, x+l.share*east, y+l.share*north
		xx, xy, yy = xx+l.share*east*east, xy+l.share*east*north, yy+l.share*north*north
	}
	x, y = x/sum, y/sum
	xx, xy, yy = xx/sum-x*x, xy/sum-x*y, yy/sum-y*y
	return math.Sqrt(max(0, (xx+yy)/2-math.Hypot((xx-yy)/2, xy)))
}

// deviations returns the standard deviations of the mean wind over some
// samples, along a direction and across it.
func (m *model) deviations(samples []sample, from unit.Degrees) (along, across float64, err error) {
	var total float64
	var terms []term
	weights := make([]float64, len(m.values)) // of each node's east wind, in the mean
	for _, s := range samples {
		terms = m.appendWindTerms(terms[:0], s.Point)
		for _, t := range terms {
			weights[t.unknown] += t.factor * float64(s.duration)
		}
		total += float64(s.duration)
	}
	deviation := func(east, north float64) float64 {
		mean := mat.NewVecDense(len(weights), nil)
		for i := 0; i < m.airspeeds; i += 2 {
			mean.SetVec(i, east*weights[i]/total)
			mean.SetVec(i+1, north*weights[i]/total)
		}
		var solved mat.VecDense
		err = errors.Join(err, m.factors.SolveVecTo(&solved, mean))
		return math.Sqrt(mat.Dot(mean, &solved))
	}
	sin, cos := math.Sincos(float64(from) * radiansPerDegree)
	along, across = deviation(sin, cos), deviation(cos, -sin)
	return along, across, err
}
