package wind

import (
	"context"
	"errors"
	"math"
	"slices"

	"atmsim/internal/sphere"
	"atmsim/traffic"
	"atmsim/traffic/airspace"
	"atmsim/traffic/unit"
)

// Day is the traffic for which a wind is wanted: where and when it flies, and
// which part of that counts.
type Day struct {
	flights []traffic.Flight
	// samples cover all the flight time, aloft the part of it at and above the floor, and counted the part of
	// aloft that is in the region.
	samples, aloft, counted []sample
}

// sample is the middle of a short piece of a flight.
type sample struct {
	traffic.Point
	duration unit.Seconds
}

// sampleLength is the longest piece that one sample stands for. The wind at
// cruising levels changes over hundreds of miles.
const sampleLength unit.NM = 60

// NewDay describes some flights. What they fly in the region, at and above the
// floor, counts; a nil region is everywhere. A region or a floor that would
// leave nothing is ignored.
func NewDay(ctx context.Context, flights []traffic.Flight, region *airspace.Region, floor unit.Feet) (*Day, error) {
	if len(flights) == 0 {
		return nil, errors.New("wind: a day needs at least one flight")
	}
	if math.IsNaN(float64(floor)) {
		return nil, errors.New("wind: the floor is not a number")
	}
	d := &Day{flights: flights}
	for _, f := range flights {
		if err := errors.Join(f.Validate(), ctx.Err()); err != nil {
			return nil, err
		}
		for i, b := range f.Points[1:] {
			eachPiece(f.Points[i], b, func(p piece) {
				s := sample{p.middle, p.duration}
				d.samples = append(d.samples, s)
				if s.Alt < floor {
					return
				}
				if d.aloft = append(d.aloft, s); region != nil && region.Contains(s.Pos, s.Alt) {
					d.counted = append(d.counted, s)
				}
			})
		}
	}
	if len(d.aloft) == 0 {
		d.aloft = d.samples
	}
	if len(d.counted) == 0 {
		d.counted = d.aloft
	}
	return d, nil
}

// piece is a part of a leg, so short that one wind serves for it.
type piece struct {
	middle   traffic.Point
	duration unit.Seconds
	// at is the middle's position, and way the chord from the piece's start to its end.
	at, way sphere.Vec
}

// eachPiece cuts the leg from a to b into equal pieces.
func eachPiece(a, b traffic.Point, visit func(piece)) {
	const sampleHeight unit.Feet = 4000
	from, to := sphere.FromLonLat(a.Pos), sphere.FromLonLat(b.Pos)
	n := math.Ceil(max(1, float64(sphere.Distance(from, to)/sampleLength), math.Abs(float64((b.Alt-a.Alt)/sampleHeight))))
	start := from
	for i := 1.0; i <= n; i++ {
		end, share := to, (i-0.5)/n
		if i < n {
			end = sphere.Along(from, to, i/n)
		}
		at := start.Add(end).Surface()
		middle := traffic.Point{Time: a.Time + unit.Time(share)*(b.Time-a.Time), Pos: at.LonLat(), Alt: a.Alt + unit.Feet(share)*(b.Alt-a.Alt)}
		visit(piece{middle, b.Time.Sub(a.Time) / unit.Seconds(n), at, end.Sub(start)})
		start = end
	}
}

// Mean is the vector mean of the air over all the time that is flown at and
// above the floor.
func (d *Day) Mean(field Field) Air { return meanOver(d.aloft, field) }

// MeanInRegion is the vector mean of the air over the flight time that counts.
func (d *Day) MeanInRegion(field Field) Air { return meanOver(d.counted, field) }

func meanOver(samples []sample, field Field) (mean Air) {
	var total float64
	for _, s := range samples {
		air, weight := At(field, s.Point), float64(s.duration)
		mean.East += air.East * unit.Knots(weight)
		mean.North += air.North * unit.Knots(weight)
		mean.Temperature += air.Temperature * unit.Kelvin(weight)
		total += weight
	}
	return Air{mean.East / unit.Knots(total), mean.North / unit.Knots(total), mean.Temperature / unit.Kelvin(total)}
}

// Outline returns a coarse lattice over the traffic that counts, from which its
// air can be drawn: up to 9 whole hours, the given altitudes, and up to 150
// places. It is ordered by time, altitude, latitude and longitude.
func (d *Day) Outline(altitudes ...unit.Feet) []traffic.Point {
	const mostTimes, mostPlaces, leastStep = 9, 150, 0.5
	e := extentOfSamples(d.counted)
	l := lattice{alts: slices.Clone(altitudes)}
	l.lons, l.lats = e.rulers(mostPlaces, leastStep)
	const hour = unit.Time(unit.Hour)
	start := hour * unit.Time(math.Round(float64(e.Start/hour)))
	step := hour * unit.Time(max(1, math.Ceil(float64((e.End-start)/hour)/(mostTimes-0.5))))
	for t := start; t == start || t < e.End+step/2; t += step {
		l.times = append(l.times, t)
	}
	points := make([]traffic.Point, l.size())
	for i := range points {
		points[i] = l.point(i)
	}
	return points
}
