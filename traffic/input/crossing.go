package input

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"

	"atmsim/internal/parallel"
	"atmsim/traffic"
	"atmsim/traffic/airspace"
	"atmsim/traffic/input/internal/clean"
	"atmsim/traffic/input/internal/reach"
)

// The two ways in which --crossing leaves traffic out. An aircraft that stays far from the region is never
// cleaned, so the number of its flights is not known.
var (
	notCrossing = clean.Kind{Name: "not_crossing", Description: "flights left out: they do not cross the region", Routine: true}
	farAway     = clean.Kind{Name: "far_from_region", Description: "aircraft or ids left out, with all their flights: never near the region", Routine: true}
)

var errNoRegion = errors.New("there is no region for the flights to cross")

// ReadCrossing is Read for the flights that are inside the region, within its
// levels, at any time. It keeps them whole. The others are counted among the
// day's Repairs, and are not held: the memory needed is that of the region's
// traffic. It is an error if the region is nil, or if no flight crosses it.
func ReadCrossing(ctx context.Context, sources []traffic.Source, opts Options, region *airspace.Region) (*Day, error) {
	if region == nil {
		return nil, errNoRegion
	}
	return read(ctx, sources, opts, crossing{region: region, maxHeld: maxHeld})
}

// KeepCrossing does to a day in memory what ReadCrossing does to its files. On
// an error, the day is unchanged.
func (d *Day) KeepCrossing(ctx context.Context, region *airspace.Region) error {
	if region == nil {
		return errNoRegion
	}
	var log clean.Log
	flights, err := keepCrossing(ctx, d.Flights, region, &log)
	if err == nil {
		d.Flights, d.Repairs = flights, slices.Concat(d.Repairs, repairs(&log))
	}
	return err
}

func crosses(f traffic.Flight, region *airspace.Region) bool {
	return len(region.AppendVisits(nil, f.Points)) > 0
}

// keepCrossing returns an error if the region has left out every flight, here
// or earlier in the log.
func keepCrossing(ctx context.Context, flights []traffic.Flight, region *airspace.Region, log *clean.Log) (kept []traffic.Flight, err error) {
	inside := make([]bool, len(flights))
	parallel.Each(runtime.GOMAXPROCS(0), len(flights), func(_, i int) {
		inside[i] = ctx.Err() == nil && crosses(flights[i], region)
	})
	for i, f := range flights {
		if inside[i] {
			kept = append(kept, f)
		} else {
			noteNotCrossing(log, f)
		}
	}
	left := slices.DeleteFunc(repairs(log), func(r Repair) bool { return r.Kind != notCrossing.Name && r.Kind != farAway.Name })
	if ctx.Err() == nil && len(kept) == 0 && len(left) > 0 {
		return nil, fmt.Errorf("no flight crosses the region: check the region, its levels, and that longitude comes first in it:%s", list(left))
	}
	return kept, ctx.Err()
}

func noteNotCrossing(log *clean.Log, f traffic.Flight) {
	log.Note(notCrossing, func() string { return fmt.Sprintf("flight %.40q", f.ID) })
}

// maxHeld is how many points, some 250 MB, are held before it is known whether
// their flights cross the region. It is fewer where memory is short.
const maxHeld = 4_000_000

// crossing is the reader's state when it keeps only the flights that cross a region. The rows of a table come in
// any order, so a flight's path is known only at the end of the file. A day that is too large to hold is therefore
// read twice: first to find a box round each id's points, and then for the points of the ids whose box touches the
// region.
type crossing struct {
	region  *airspace.Region // nil to keep every flight
	maxHeld int

	reaches map[string]*idReach
	last    *idReach
	// boxesOnly is set once the first reading has given up holding points, and secondPass during the second
	// reading.
	boxesOnly, secondPass bool
}

type idReach struct {
	reach.Box
	id  string
	far bool
}

// holds reports whether a point of the current track is to be kept.
func (r *reader) holds(fix *clean.Fix) bool {
	c := &r.crossing
	if c.region == nil {
		return true
	}
	if id := r.current.key.id; c.last == nil || c.last.id != id {
		if c.last = c.reaches[id]; c.last == nil {
			if c.last = (&idReach{id: id}); c.reaches == nil {
				c.reaches = map[string]*idReach{}
			}
			c.reaches[id] = c.last
		}
	}
	if c.secondPass {
		return !c.last.far
	}
	c.last.Add(fix.Pos)
	if !c.boxesOnly && r.fixes >= min(c.maxHeld, r.room/2) {
		c.boxesOnly, r.run, r.fixes = true, nil, 0
		for _, g := range r.order {
			g.Fixes = nil
		}
	}
	return !c.boxesOnly
}

// again returns the state for the second reading.
func (c crossing) again() crossing {
	for _, id := range c.reaches {
		id.far = !id.Touches(c.region)
	}
	c.boxesOnly, c.secondPass = false, true
	return c
}

// dropFar removes the tracks whose points were not held.
func (r *reader) dropFar() {
	r.order = slices.DeleteFunc(r.order, func(g *gathered) bool {
		id := r.crossing.reaches[g.key.id]
		if id == nil || !id.far {
			return false
		}
		r.log.Note(farAway, func() string { return fmt.Sprintf("%.40q", g.key.id) })
		return true
	})
}
