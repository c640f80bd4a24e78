package wind

import (
	"math"

	"atmsim/traffic"
	"atmsim/traffic/unit"
)

// extent is a box of place, altitude and time. Its longitudes run east from
// west, and may pass 180.
type extent struct {
	west, east, south, north float64
	low, high                unit.Feet
	unit.Interval
}

// extentOf returns the smallest box round some points, of which there is at
// least one. Its longitudes are whole degrees.
func extentOf(n int, point func(int) traffic.Point) extent {
	first := point(0)
	e := extent{south: 90, north: -90, low: first.Alt, high: first.Alt, Interval: unit.Interval{Start: first.Time, End: first.Time}}
	var flown [360]bool
	for i := range n {
		p := point(i)
		flown[int(p.Pos[0]+180)%360] = true
		e.south, e.north = min(e.south, p.Pos[1]), max(e.north, p.Pos[1])
		e.low, e.high = min(e.low, p.Alt), max(e.high, p.Alt)
		e.Start, e.End = min(e.Start, p.Time), max(e.End, p.Time)
	}
	// The box leaves out the widest run of longitudes that nothing flies.
	widest, run := 0, 0
	e.west = -180
	for i := range 720 {
		if run++; flown[i%360] {
			run = 0
		} else if run > widest {
			widest, e.west = run, float64((i+1)%360-180)
		}
	}
	e.east = e.west + float64(360-widest)
	return e
}

func extentOfSamples(samples []sample) extent {
	return extentOf(len(samples), func(i int) traffic.Point { return samples[i].Point })
}

// rulers returns the axes of a grid over the box. It has no more than most points, which are at least step degrees
// of latitude apart.
func (e extent) rulers(most int, step float64) (lons, lats ruler) {
	narrowing := max(math.Cos((e.south+e.north)/2*radiansPerDegree), 0.1)
	spread := func(first, length, step float64) ruler {
		steps := math.Round(length / step)
		if steps == 0 {
			return ruler{first + length/2, 1, 1}
		}
		return ruler{first, length / steps, int(steps) + 1}
	}
	for ; ; step *= 1.05 {
		lons, lats = spread(e.west, e.east-e.west, step/narrowing), spread(e.south, e.north-e.south, step)
		if lons.nodes*lats.nodes <= most {
			return lons, lats
		}
	}
}

// spreadMarks returns no more than most nodes, evenly spaced from low to high, and about step apart or more.
func spreadMarks[T ~float64](low, high, step T, most int) marks[T] {
	steps := min(int(math.Round(float64((high-low)/step))), most-1)
	if steps < 1 {
		return marks[T]{(low + high) / 2}
	}
	m := make(marks[T], steps+1)
	for i := range m {
		m[i] = low + (high-low)*T(i)/T(steps)
	}
	return m
}
