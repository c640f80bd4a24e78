package aircraft

import (
	"fmt"
	"math"

	"github.com/paulmach/orb"

	"atmsim/internal/isa"
	"atmsim/internal/sphere"
	"atmsim/traffic"
	"atmsim/traffic/unit"
	"atmsim/traffic/wind"
)

// smoothing is the time over which shorter legs are taken together. The limits
// on thrust would otherwise turn the noise of a recorded track into fuel.
const smoothing = unit.Minute

const radiansPerDegree = math.Pi / 180

// track is a flight with the distance flown to each of its points.
type track struct {
	traffic.Flight
	along []unit.NM
}

func newTrack(f traffic.Flight) track {
	if len(f.Points) < 2 {
		panic(fmt.Sprintf("aircraft: flight %q has %d points: want at least 2", f.ID, len(f.Points)))
	}
	t := track{Flight: f, along: make([]unit.NM, len(f.Points))}
	cosFrom := math.Cos(f.Points[0].Pos.Lat() * radiansPerDegree)
	for i := 1; i < len(f.Points); i++ {
		from, to := &f.Points[i-1], &f.Points[i]
		cosTo := math.Cos(to.Pos.Lat() * radiansPerDegree)
		t.along[i] = t.along[i-1] + legLength(from.Pos, to.Pos, cosFrom*cosTo)
		if !(to.Time > from.Time && math.Abs(float64(t.along[i])+float64(to.Alt-from.Alt)+float64(to.Time-from.Time)) <= math.MaxFloat64) {
			panic(fmt.Sprintf("aircraft: flight %q, point %d: want finite values and a time that increases", f.ID, i+1))
		}
		cosFrom = cosTo
	}
	return t
}

// legLength is sphere.Distance by the haversine formula, in series that are
// within a metre of it up to 10°. cosines is the product of those of the latitudes.
func legLength(a, b orb.Point, cosines float64) unit.NM {
	east, north := b[0]-a[0], b[1]-a[1]
	if math.Abs(east) > 10 || math.Abs(north) > 10 {
		return sphere.Distance(sphere.FromLonLat(a), sphere.FromLonLat(b))
	}
	haversine := func(degrees float64) float64 {
		x := degrees * degrees * (radiansPerDegree * radiansPerDegree / 4)
		return x * (1 - x*(1.0/3-x*(2.0/45)))
	}
	h := haversine(north) + cosines*haversine(east)
	return unit.NM(2 * sphere.Radius * math.Sqrt(h) * (1 + h*(1.0/6+h*(3.0/40+h*(5.0/112)))))
}

// marks cuts the track into steps: each long leg, and each run of short legs
// that lasts the smoothing time or meets a long one.
func (t *track) marks() []mark {
	points := t.Points
	marks := make([]mark, 1, min(len(points), 64))
	for i, from := 1, 0; i < len(points); i++ {
		if i == len(points)-1 || points[i].Time.Sub(points[from].Time) >= smoothing || points[i+1].Time.Sub(points[i].Time) >= smoothing {
			marks, from = append(marks, mark{point: i}), i
		}
	}
	return marks
}

// step is a part of a track, taken as flown at one ground speed and rate of climb.
type step struct {
	unit.Interval
	fromAlt, toAlt unit.Feet
	length         unit.NM
	of             *traffic.Flight
}

func (s *step) duration() unit.Seconds { return s.End.Sub(s.Start) }

func (t *track) step(from, to int) step {
	a, b := &t.Points[from], &t.Points[to]
	return step{unit.Interval{Start: a.Time, End: b.Time}, a.Alt, b.Alt, t.along[to] - t.along[from], &t.Flight}
}

// cut is an instant of a track, with the leg in which it lies.
type cut struct {
	leg   int
	time  unit.Time
	alt   unit.Feet
	along unit.NM
}

// cut finds an instant on the track, searching from a given leg on.
func (t *track) cut(leg int, at unit.Time) cut {
	for leg < len(t.Points)-2 && t.Points[leg+1].Time <= at {
		leg++
	}
	a, b := &t.Points[leg], &t.Points[leg+1]
	share := float64(at.Sub(a.Time) / b.Time.Sub(a.Time))
	return cut{leg, at, a.Alt + unit.Feet(share)*(b.Alt-a.Alt), t.along[leg] + unit.NM(share)*(t.along[leg+1]-t.along[leg])}
}

func (t *track) between(a, b cut) step {
	return step{unit.Interval{Start: a.time, End: b.time}, a.alt, b.alt, b.along - a.along, &t.Flight}
}

// through gives the true airspeed, in m/s like groundSpeed, and the temperature
// between two shares of the step.
func (s *step) through(air wind.Field, from, to, groundSpeed float64) (float64, unit.Kelvin) {
	a, b := s.of.At(s.Start.Add(s.duration()*unit.Seconds(from))), s.of.At(s.Start.Add(s.duration()*unit.Seconds(to)))
	east, north := math.Remainder(b.Pos.Lon()-a.Pos.Lon(), 360), b.Pos.Lat()-a.Pos.Lat()
	middle := traffic.Point{
		Time: (a.Time + b.Time) / 2,
		Pos:  orb.Point{math.Remainder(a.Pos.Lon()+east/2, 360), a.Pos.Lat() + north/2},
		Alt:  (a.Alt + b.Alt) / 2,
	}
	here := air.At(middle)
	if !(here.Temperature > 0) {
		here.Temperature = isa.Temperature(middle.Alt)
	}
	east *= math.Cos(middle.Pos.Lat() * radiansPerDegree)
	moved := math.Sqrt(east*east + north*north)
	if moved == 0 {
		return 0, here.Temperature
	}
	east = groundSpeed*east/moved - float64(here.East)*isa.MetresPerSecondPerKnot
	north = groundSpeed*north/moved - float64(here.North)*isa.MetresPerSecondPerKnot
	return math.Sqrt(east*east + north*north), here.Temperature
}
