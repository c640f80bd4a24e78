package separation

import (
	"math"
	"sync/atomic"

	"atmsim/internal/sphere"
	"atmsim/traffic/airspace"
	"atmsim/traffic/unit"
	"atmsim/window/internal/track"
)

// chart tells, with no trigonometry, that a short path is well inside a region or well
// outside it. It remembers its answers by cell, and is safe for concurrent use.
type chart struct {
	region *airspace.Region
	// known holds a cell's key, and under it the cell's column.
	known [1 << chartBits]atomic.Uint64
}

const (
	chartBits = 15
	// A path is judged by the cube of its middle, and by its radius rounded up to whole cubes.
	cubeNM    = 8.0
	maxRadius = 3
)

// column is the flight levels between which the region holds all of a cell.
type column struct{ floor, ceiling int16 }

// apart stands for a cell that holds none of the region.
var apart = column{math.MaxInt16, math.MinInt16}

type whereabouts int

const (
	nearEdge whereabouts = iota
	inside
	outside
)

// locate places the part of a track that is flown during a period.
func (c *chart) locate(t track.Track, during unit.Interval) whereabouts {
	first := t.Leg(during.Start)
	last := t.LegNear(first, during.End)
	start, low := t.State(first, during.Start)
	end, high := t.State(last, during.End)
	low, high = min(low, high), max(low, high)
	middle := start.Add(end).Scale(0.5)
	radius2 := end.Sub(middle).Dot(end.Sub(middle))
	for i := first + 1; i <= last; i++ {
		off := t[i].Pos.Sub(middle)
		radius2, low, high = max(radius2, off.Dot(off)), min(low, t[i].Alt), max(high, t[i].Alt)
	}
	if radius2 >= maxRadius*cubeNM*maxRadius*cubeNM {
		return nearEdge
	}
	switch found := c.columnAt(middle, int(math.Sqrt(radius2)/cubeNM)+1); {
	case found == apart:
		return outside
	case low > unit.Feet(found.floor)*unit.FL+noise && high < unit.Feet(found.ceiling)*unit.FL-noise:
		return inside
	}
	return nearEdge
}

// columnAt covers all that lies within some cubes of a position.
func (c *chart) columnAt(p sphere.Vec, cubes int) column {
	const origin = 512 // cubes from the Earth's centre, which puts the globe in ten bits
	x, y, z := int(p.X/cubeNM+origin), int(p.Y/cubeNM+origin), int(p.Z/cubeNM+origin)
	key := uint32(cubes<<30 | x<<20 | y<<10 | z)
	memo := &c.known[key*0x9E3779B1>>(32-chartBits)]
	if answer := memo.Load(); uint32(answer>>32) == key {
		return column{int16(answer >> 16), int16(answer)}
	}
	centre := sphere.Vec{X: float64(x-origin) + 0.5, Y: float64(y-origin) + 0.5, Z: float64(z-origin) + 0.5}.Scale(cubeNM)
	const halfDiagonal = 0.87 // of a cube, rounded up
	bound, found := centre.Around(unit.NM((float64(cubes)+halfDiagonal)*cubeNM)), column{}
	if floor, ceiling, ok := c.region.Covers(bound); ok {
		level := func(fl float64) int16 { return int16(min(max(fl, -math.MaxInt16), math.MaxInt16)) }
		found = column{level(math.Ceil(float64(floor / unit.FL))), level(math.Floor(float64(ceiling / unit.FL)))}
	} else if !c.region.Touches(bound) {
		found = apart
	}
	memo.Store(uint64(key)<<32 | uint64(uint16(found.floor))<<16 | uint64(uint16(found.ceiling)))
	return found
}
