package scenarios

import (
	"context"
	"fmt"
	"slices"
	"sync/atomic"

	"github.com/paulmach/orb"

	"atmsim/internal/sphere"
	"atmsim/traffic"
	"atmsim/traffic/airspace"
	"atmsim/traffic/unit"
)

// zone is a union of regions. An obstacle with a margin is the bare region plus a rim,
// so the bare region is built only once.
type zone []*airspace.Region

func (z zone) contains(p traffic.Point) bool {
	return slices.ContainsFunc(z, func(r *airspace.Region) bool { return r.Contains(p.Pos, p.Alt) })
}

func (z zone) entered(points []traffic.Point) bool {
	return slices.ContainsFunc(z, func(r *airspace.Region) bool { return r.Entered(points) })
}

// obstacle is closed airspace, with or without a margin round it.
type obstacle struct {
	zone
	blocks []block
	// holed means that some volume is subtracted. The blocks ignore such holes.
	holed bool
}

// block is one polygon of an obstacle.
type block struct {
	zone
	// corners surround the block, a little outside its margin.
	corners []sphere.Vec
	boundingSphere
}

func newBlock(z zone, corners []sphere.Vec) block { return block{z, corners, ballOf(corners)} }

// widestMargin, in NM, is far over any in use, and keeps a margin flat enough to draw.
const widestMargin = 1000

// newObstacles returns the areas with their margin, and without.
func newObstacles(ctx context.Context, areas []airspace.Area, margin unit.NM, workers int) (wide, bare obstacle, err error) {
	if !(margin >= 0 && margin <= widestMargin) {
		return wide, bare, fmt.Errorf("margin %v NM: want 0 to %d", margin, widestMargin)
	}
	var polygons []airspace.Volume
	for _, area := range areas {
		if err := area.Validate(); err != nil {
			return wide, bare, err
		}
		for _, v := range area.Volumes {
			for _, polygon := range v.Shape {
				v.Shape = orb.MultiPolygon{polygon}
				polygons = append(polygons, v)
			}
		}
	}
	rims := make([]airspace.Area, len(polygons))
	wide.blocks, bare.blocks = make([]block, len(polygons)), make([]block, len(polygons))
	var drawn atomic.Int64
	err = each(ctx, workers, len(polygons), func(i int) {
		v := polygons[i]
		// A subtracted volume needs a margin too, as its edges bound the closed airspace that is left.
		rim, hull := rimOf(v.Shape[0], margin, &drawn)
		rims[i].Volumes = []airspace.Volume{{Shape: rim, Floor: v.Floor, Ceiling: v.Ceiling}}
		if !v.Subtract && hull != nil {
			core := airspace.NewRegion(airspace.Area{Volumes: []airspace.Volume{v}})
			wide.blocks[i] = newBlock(zone{airspace.NewRegion(rims[i]), core}, cornersOf(hull, margin))
			bare.blocks[i] = newBlock(zone{core}, cornersOf(hull, 0))
		}
	})
	if err == nil && drawn.Load() > mostStrips {
		err = fmt.Errorf("the outlines are too jagged to draw a margin round, past the limit of %d straight pieces: simplify them with: ogr2ogr -simplify 0.005 OUT IN", mostStrips)
	}
	if err == nil {
		wide.zone = make(zone, 2)
		err = each(ctx, workers, 2, func(i int) { wide.zone[i] = airspace.NewRegion([...][]airspace.Area{rims, areas}[i]...) })
		bare.zone = wide.zone[1:]
	}
	for _, o := range []*obstacle{&wide, &bare} {
		o.blocks = slices.DeleteFunc(o.blocks, func(b block) bool { return b.zone == nil })
		o.holed = len(o.blocks) < len(polygons)
	}
	return wide, bare, err
}

// boundingSphere holds some points of the surface, and all the surface between them.
type boundingSphere struct {
	centre sphere.Vec
	radius float64 // NM
}

func ballOf(points []sphere.Vec) (b boundingSphere) {
	for _, p := range points {
		b.centre = b.centre.Add(p)
	}
	b.centre = b.centre.Unit().Scale(sphere.Radius)
	for _, p := range points {
		b.radius = max(b.radius, p.Sub(b.centre).Norm())
	}
	if b.radius > sphere.Radius { // too wide to tell which side of the globe is inside
		b.radius = 2 * sphere.Radius
	}
	return b
}

func (b boundingSphere) meets(c boundingSphere) bool {
	apart, reach := b.centre.Sub(c.centre), b.radius+c.radius
	return apart.Dot(apart) <= reach*reach
}

// beside is true if a path passes through the sphere, and false if it passes well clear.
func (b boundingSphere) beside(path polyline) bool {
	const spare = 0.5 // NM, for turns that a flight leaves out
	for i, to := range path.vertices[1:] {
		wayRound, off := to.Sub(path.vertices[i]), b.centre.Sub(path.vertices[i])
		length2 := wayRound.Dot(wayRound)
		if along := off.Dot(wayRound); along >= length2 {
			off = off.Sub(wayRound)
		} else if along > 0 {
			off = off.Step(wayRound, -along/length2)
		}
		// An arc rises over its chord by less than this.
		if reach := b.radius + spare + length2*(1/(4*sphere.Radius)); off.Dot(off) <= reach*reach {
			return true
		}
	}
	return false
}
