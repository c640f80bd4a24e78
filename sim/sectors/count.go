package sectors

import (
	"fmt"
	"maps"
	"slices"
	"sync/atomic"

	"atmsim/sim"
	"atmsim/traffic"
	"atmsim/traffic/airspace"
	"atmsim/traffic/unit"
)

// Options are what counting needs besides the sectors.
type Options struct {
	Tasks      TaskTimes
	Capacities Capacities
	// Workers changes the speed, never the result.
	Workers int
}

// Validate says which task time or capacity is impossible, or returns nil.
// Counting panics with this error, since such a value would hide an overload.
func (o Options) Validate() error {
	for _, code := range slices.Sorted(maps.Keys(o.Capacities)) {
		if c := o.Capacities[code]; !(c.Entries >= 0 && c.Occupancy >= 0 && c.Workload >= 0) {
			return fmt.Errorf("sectors: the capacity of %q is %+v: want no limit that is negative or NaN", code, c)
		}
	}
	return o.Tasks.validate()
}

func mustBeValid(err error) {
	if err != nil {
		panic(err)
	}
}

// Count returns the load of each area, in their order, for each hour in which
// some flight of the day is in the air. Areas may overlap: each counts all that
// it holds.
//
// Traffic is counted as flown. A conflict belongs where and when its aircraft
// are closest, and a manoeuvre where and when it starts. Count panics unless
// opts.Validate returns nil.
func Count(day *sim.Result, areas []airspace.Area, opts Options) []Load {
	mustBeValid(opts.Validate())
	index := newAreaIndex(areas)
	t := newTally(day, len(areas))
	t.addFlights(day.Flown, opts.Workers, index.newFinder)
	for e := range events(day) {
		for _, i := range index.near(index.grid.cellAt(e.Pos)) {
			if index.regions[i].Contains(e.Pos, e.Alt) {
				t.addEvent(i, e)
			}
		}
	}
	loads := make([]Load, 0, len(areas)*len(t.hours))
	for i, area := range areas {
		loads = t.appendLoads(loads, i, area, true, opts)
	}
	opts.Tasks.addSpoken(loads, day.Work)
	return loads
}

// areaIndex tells which areas lie in each cell of a grid, so that a flight is
// tested only against those on its way, and only while it is near them.
type areaIndex struct {
	grid    *Grid
	regions []*airspace.Region
	cells   []atomic.Pointer[[]int32] // filled when first asked for
}

func newAreaIndex(areas []airspace.Area) *areaIndex {
	g := newGrid(1)
	index := &areaIndex{grid: g, cells: make([]atomic.Pointer[[]int32], g.rows*g.columns)}
	for _, area := range areas {
		index.regions = append(index.regions, airspace.NewRegion(area))
	}
	return index
}

func (x *areaIndex) near(cell int32) []int32 {
	if known := x.cells[cell].Load(); known != nil {
		return *known
	}
	var areas []int32
	bound := x.grid.bound(cell).Pad(1e-3) // 100 m, for a flight along the cell's edge
	for i, region := range x.regions {
		if region.Touches(bound) {
			areas = append(areas, int32(i))
		}
	}
	x.cells[cell].Store(&areas)
	return areas
}

func (x *areaIndex) newFinder() func([]stay, []traffic.Point) []stay {
	var (
		cells  []stay
		passed []int32
		visits []unit.Interval
		// nearby holds, for each area passed, from when to when. Others have zero.
		nearby = make([]unit.Interval, len(x.regions))
		t      = tracer{grid: x.grid, floor: airspace.NoFloor, within: wholeGlobe}
	)
	return func(dst []stay, points []traffic.Point) []stay {
		cells, passed = t.appendStays(cells[:0], points), passed[:0]
		for _, cell := range cells {
			for _, area := range x.near(cell.sector) {
				if nearby[area].End == 0 {
					nearby[area].Start, passed = cell.Start, append(passed, area)
				}
				nearby[area].End = cell.End
			}
		}
		for _, area := range passed {
			visits = x.regions[area].AppendVisits(visits[:0], covering(points, nearby[area]))
			for _, visit := range visits {
				dst = append(dst, stay{area, visit})
			}
			nearby[area] = unit.Interval{}
		}
		return dst
	}
}

// covering returns the points of the legs that are flown during a time.
func covering(points []traffic.Point, during unit.Interval) []traffic.Point {
	for len(points) > 2 && points[1].Time <= during.Start {
		points = points[1:]
	}
	for len(points) > 2 && points[len(points)-2].Time >= during.End {
		points = points[:len(points)-1]
	}
	return points
}
