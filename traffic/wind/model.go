package wind

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"atmsim/traffic"
	"atmsim/traffic/unit"
)

// model explains each level leg by the wind triangle:
//
//	|ground velocity − wind(place, altitude, time)| = profile(altitude) + offset(type)
//
// The wind is a sum of layers, each linear between the nodes of its lattice.
// Every unknown has a normal prior, and neighbouring nodes are correlated, so
// the wind is smooth, and tends to the mean where nothing flies.
type model struct {
	legs   []levelLeg
	layers []layer
	// profile holds the altitudes at which the usual airspeed is an unknown.
	profile marks[unit.Feet]
	// values are the unknowns, in knots: the east and north wind of each layer's
	// nodes; from airspeeds on, the profile; from offsets on, the types.
	values             []float64
	airspeeds, offsets int
	// factors are those of the inverse of the unknowns' covariance.
	factors mat.Cholesky
}

// layer is one scale of the wind.
type layer struct {
	lattice
	// deviation is the prior of each component, in knots, and reach the degrees
	// over which its correlation falls to 1/e.
	deviation, reach float64
	first            int // unknown
}

// The priors. They are assumptions, of the size of the weather of middle latitudes.
const (
	meanDeviation                   = 150 // kt: so wide that it says nothing
	broadDeviation, broadReach      = 25, 20
	fineDeviation, fineReach        = 10, 6
	heightReach, timeReach          = 30_000, 24 * 3600 // ft, s
	usualAirspeed, profileDeviation = 430, 200          // kt
	profileReach                    = 300_000           // ft
	typeDeviation                   = 60                // kt
	// leastScatter keeps invented traffic, with no scatter at all, from seeming sure.
	leastScatter = 5 // kt
)

func newModel(legs []levelLeg, types int) *model {
	e := coreOf(legs)
	point := lattice{ruler{0, 1, 1}, ruler{0, 1, 1}, marks[unit.Feet]{0}, marks[unit.Time]{0}}
	broad, fine := point, point
	broad.lons, broad.lats = e.rulers(12, 6)
	broad.alts = spreadMarks(e.low, e.high, 8000, 3)
	broad.times = spreadMarks(e.Start, e.End, unit.Time(6*unit.Hour), 4)
	fine.lons, fine.lats = e.rulers(100, 2)
	m := &model{legs: legs, profile: spreadMarks(lowestLeg, 460*unit.FL, 4000, 10), layers: []layer{
		{lattice: point, deviation: meanDeviation, reach: 1},
		{lattice: broad, deviation: broadDeviation, reach: broadReach},
		{lattice: fine, deviation: fineDeviation, reach: fineReach},
	}}
	for i := range m.layers {
		m.layers[i].first = m.airspeeds
		m.airspeeds += 2 * m.layers[i].size()
	}
	m.offsets = m.airspeeds + len(m.profile)
	m.values = make([]float64, m.offsets+types)
	return m
}

// coreOf returns the box round the legs without the farthest 1% on each axis, so that a few long flights do not
// make the lattices coarse.
func coreOf(legs []levelLeg) extent {
	e := extentOf(len(legs), func(i int) traffic.Point { return legs[i].Point })
	values := make([]float64, len(legs))
	core := func(of func(*levelLeg) float64) (low, high float64) {
		for i := range legs {
			values[i] = of(&legs[i])
		}
		slices.Sort(values)
		return values[len(values)/200], values[len(values)-1-len(values)/200]
	}
	west := e.west
	e.west, e.east = core(func(l *levelLeg) float64 { return west + math.Mod(l.Pos[0]-west+360, 360) })
	e.south, e.north = core(func(l *levelLeg) float64 { return l.Pos[1] })
	low, high := core(func(l *levelLeg) float64 { return float64(l.Alt) })
	start, end := core(func(l *levelLeg) float64 { return float64(l.Time) })
	e.low, e.high, e.Start, e.End = unit.Feet(low), unit.Feet(high), unit.Time(start), unit.Time(end)
	return e
}

// term is an unknown's part in a sum.
type term struct {
	unknown int
	factor  float64
}

// appendWindTerms adds the terms of the east wind at p, in rising order. Those
// of the north wind are each one unknown further on.
func (m *model) appendWindTerms(terms []term, p traffic.Point) []term {
	for i := range m.layers {
		l := &m.layers[i]
		lon, lat, alt, time := l.locate(p)
		for t, inTime := range time.shares() {
			for z, inAlt := range alt.shares() {
				for y, inLat := range lat.shares() {
					for x, inLon := range lon.shares() {
						if share := inTime * inAlt * inLat * inLon; share > 0 {
							terms = append(terms, term{l.first + 2*l.index(lon.node+x, lat.node+y, alt.node+z, time.node+t), share})
						}
					}
				}
			}
		}
	}
	return terms
}

func (m *model) wind(terms []term) (east, north float64) {
	for _, t := range terms {
		east, north = east+t.factor*m.values[t.unknown], north+t.factor*m.values[t.unknown+1]
	}
	return east, north
}

// equation is a leg's wind triangle, made linear at the present wind: the sum
// of its terms should be its target.
type equation struct {
	terms, wind    []term
	target, misfit float64
}

func (m *model) linearise(q *equation, l *levelLeg) {
	q.wind = m.appendWindTerms(q.wind[:0], l.Point)
	east, north := m.wind(q.wind)
	airspeed := max(math.Hypot(l.east-east, l.north-north), 1)
	toEast, toNorth := (l.east-east)/airspeed, (l.north-north)/airspeed // the heading
	q.terms = q.terms[:0]
	for _, t := range q.wind {
		q.terms = append(q.terms, term{t.unknown, t.factor * toEast}, term{t.unknown + 1, t.factor * toNorth})
	}
	alt := m.profile.locate(l.Alt)
	for z, share := range alt.shares() {
		if share > 0 {
			q.terms = append(q.terms, term{m.airspeeds + alt.node + z, share})
		}
	}
	if l.kind >= 0 {
		q.terms = append(q.terms, term{m.offsets + l.kind, 1})
	}
	q.target = l.east*toEast + l.north*toNorth - usualAirspeed
	q.misfit = q.target
	for _, t := range q.terms {
		q.misfit -= t.factor * m.values[t.unknown]
	}
}

// solve takes Gauss–Newton steps. Each weighs the legs by their misfit in the
// step before, as Student's t with 4 degrees of freedom does, so that a holding
// pattern or a wrong type counts for little.
func (m *model) solve(ctx context.Context) error {
	const steps, freedom = 6, 4
	n := len(m.values)
	prior, normal, right := m.prior(), make([]float64, n*n), make([]float64, n)
	var q equation
	for range steps {
		scatters := m.scatters()
		copy(normal, prior)
		clear(right)
		for i := range m.legs {
			if i%4096 == 0 && ctx.Err() != nil {
				return ctx.Err()
			}
			l := &m.legs[i]
			m.linearise(&q, l)
			scatter := scatters[m.profile.locate(l.Alt).nearest()]
			weight := l.share * freedom / (freedom*scatter*scatter + q.misfit*q.misfit)
			for j, a := range q.terms {
				row, factor := normal[a.unknown*n:][:n], weight*a.factor
				right[a.unknown] += factor * q.target
				for _, b := range q.terms[j:] {
					row[b.unknown] += factor * b.factor
				}
			}
		}
		if !m.factors.Factorize(mat.NewSymDense(n, normal)) || m.factors.SolveVecTo(mat.NewVecDense(n, m.values), mat.NewVecDense(n, right)) != nil {
			return fmt.Errorf("%w: the equations of its level legs have no one solution", ErrUndetermined)
		}
	}
	return nil
}

// scatters returns the standard deviation of the misfits round each altitude of
// the profile, from their median size. Low down, airspeeds differ far more.
func (m *model) scatters() []float64 {
	const leastLegs, medianDeviation = 50, 0.6745
	type misfit struct{ size, share float64 }
	bands := make([][]misfit, len(m.profile))
	var q equation
	for i := range m.legs {
		m.linearise(&q, &m.legs[i])
		band := m.profile.locate(m.legs[i].Alt).nearest()
		bands[band] = append(bands[band], misfit{math.Abs(q.misfit), m.legs[i].share})
	}
	scatter := func(misfits []misfit) float64 {
		slices.SortFunc(misfits, func(a, b misfit) int { return cmp.Compare(a.size, b.size) })
		sizes, shares := make([]float64, len(misfits)), make([]float64, len(misfits))
		for i, x := range misfits {
			sizes[i], shares[i] = x.size, x.share
		}
		return max(stat.Quantile(0.5, stat.Empirical, sizes, shares)/medianDeviation, leastScatter)
	}
	scatters, overall := make([]float64, len(bands)), scatter(slices.Concat(bands...))
	for i, band := range bands {
		if scatters[i] = overall; len(band) >= leastLegs {
			scatters[i] = scatter(band)
		}
	}
	return scatters
}

// field sums the layers on one lattice, which At can read quickly. Below the
// lowest fitted altitude, the wind is assumed to fall evenly to calm at sea level.
func (m *model) field() grid {
	broad, fine := &m.layers[1], &m.layers[2]
	g := grid{lattice: lattice{fine.lons, fine.lats, append(marks[unit.Feet]{0}, broad.alts...), broad.times}}
	g.nodes = make([]node, g.size())
	var terms []term
	for i := range g.nodes {
		if p := g.point(i); p.Alt > 0 {
			terms = m.appendWindTerms(terms[:0], p)
			east, north := m.wind(terms)
			g.nodes[i] = node{float32(east), float32(north)}
		}
	}
	return g
}
