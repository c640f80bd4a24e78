// Package airspace describes volumes of airspace and tells when a flight is
// inside them.
package airspace

import (
	"errors"
	"fmt"
	"math"

	"github.com/paulmach/orb"

	"atmsim/traffic/unit"
)

// The floor and ceiling of a volume that has none.
const (
	NoFloor   unit.Feet = -1e6
	NoCeiling unit.Feet = 1e6
)

// Volume is a prism. It includes its floor and excludes its ceiling, so that
// stacked volumes never overlap. As in GeoJSON, edges are straight in
// longitude and latitude.
type Volume struct {
	Shape          orb.MultiPolygon
	Floor, Ceiling unit.Feet
	// Subtract cuts the volume out of the earlier volumes of its part.
	Subtract bool
	// Part numbers the members of an area that joins others, so that what one
	// subtracts leaves the rest whole. The volumes of a part follow each other.
	Part int
}

// Area is a named piece of airspace, such as a sector or a FIR.
type Area struct {
	Code    string
	Name    string
	Volumes []Volume
}

// Validate says why the area cannot be made a Region, or returns nil.
func (a Area) Validate() error {
	for i, v := range a.Volumes {
		if err := v.validate(); err != nil {
			return fmt.Errorf("area %q, volume %d: %w", a.Code, i+1, err)
		}
	}
	return nil
}

// farthestLongitude is the largest longitude that subtracting 360 brings within ±180.
const farthestLongitude = 540

func (v Volume) validate() error {
	if !(v.Floor < v.Ceiling) {
		return fmt.Errorf("floor %v ft is not under ceiling %v ft: for all levels, give NoFloor and NoCeiling", v.Floor, v.Ceiling)
	}
	for _, polygon := range v.Shape {
		if len(polygon) == 0 || len(polygon[0]) < 3 {
			return errors.New("an outline has fewer than 3 vertices")
		}
		for _, ring := range polygon {
			for _, p := range ring {
				if !(math.Abs(p.Lat()) <= 90 && math.Abs(p.Lon()) <= farthestLongitude) {
					return fmt.Errorf("latitude %v, longitude %v is not on the globe", p.Lat(), p.Lon())
				}
			}
		}
	}
	return nil
}

// Closure is airspace that no flight may be in for a time.
type Closure struct {
	Region *Region
	During unit.Interval
}
