package areafile

import (
	"cmp"
	"fmt"

	"atmsim/traffic/airspace"
)

// Limits on all the files of one set. France's whole airspace, restricted areas
// included, is 7 MB of GeoJSON.
const (
	// mostVertices take under 1 GB as a closure, which is the dearest use.
	mostVertices = 5_000_000
	mostOutlines = 500_000
	mostFeatures = 200_000
	// mostValueBytes holds any one text or number, and all of a feature's properties.
	mostValueBytes = 4 << 20
	mostNameBytes  = 1000
	mostFileBytes  = 512 << 20
	// mostTidySteps are comparisons of two edges, or of an edge and a point: a
	// few seconds' worth. A tidy outline takes about ten for each vertex.
	mostTidySteps = 300_000_000
	// mostCrossings are those of outlines with themselves.
	mostCrossings = 200_000
)

// tally counts what has been read, to check it against the limits.
type tally struct{ vertices, outlines, features, steps, nextLook, crossings int }

const simplifyAdvice = ": keep only the areas that you need, or simplify them with: ogr2ogr -simplify 0.0005 OUT IN"

// countVertices checks the limit on vertices. Call it before allocating them.
func (t *tally) countVertices(n int) error {
	if n > mostVertices-t.vertices {
		return fmt.Errorf("over the limit of %d vertices%s", mostVertices, simplifyAdvice)
	}
	t.vertices += n
	return nil
}

func (t *tally) countOutlines(n int) error {
	if t.outlines += n; t.outlines > mostOutlines {
		return fmt.Errorf("over the limit of %d outlines%s", mostOutlines, simplifyAdvice)
	}
	return nil
}

func (t *tally) countFeature() error {
	if t.features++; t.features > mostFeatures {
		return fmt.Errorf("over the limit of %d features or rows: keep only the areas that you need", mostFeatures)
	}
	return nil
}

// spend counts steps of geometry, and now and then looks whether to stop.
func (r *reader) spend(steps int) error {
	const between = 1 << 16
	if r.steps += steps; r.steps > mostTidySteps || r.crossings > mostCrossings {
		return fmt.Errorf("the outlines are too tangled to repair, past the limit of %d crossings or %d comparisons: are the vertices in order?", mostCrossings, mostTidySteps)
	} else if r.steps < r.nextLook {
		return nil
	}
	r.nextLook = r.steps + between
	return r.ctx.Err()
}

// checkSize checks the limits again on the finished areas, as NEST's files can use one outline many times.
func checkSize(areas []airspace.Area) error {
	var t tally
	for _, area := range areas {
		for _, v := range area.Volumes {
			for _, polygon := range v.Shape {
				for _, ring := range polygon {
					// Closing a ring may have added a vertex.
					if err := cmp.Or(t.countVertices(len(ring)-1), t.countOutlines(1)); err != nil {
						return err
					}
				}
			}
		}
	}
	return nil
}
