package grib

import (
	"errors"
	"fmt"
	"math"
)

// Grid is a regular grid of longitude and latitude. Its columns run east from
// West and its rows north from South, in whatever order the file stores them.
type Grid struct {
	Columns, Rows int
	// West is from −180 up to 180. All are in degrees.
	West, South, LonStep, LatStep float64

	scanning int64
}

// Flags of the scanning mode: flag table 3.4.
const (
	westwards   = 0x80
	northwards  = 0x40
	byColumns   = 0x20
	alternating = 0x10
)

// newGrid takes its steps from its corners, which are less coarsely rounded
// than the steps that a file states.
func newGrid(columns, rows int64, firstLat, firstLon, lastLat, lastLon float64, scanning int64) (Grid, error) {
	switch {
	case columns < 1 || rows < 1:
		return Grid{}, fmt.Errorf("its grid of %d by %d points is empty", columns, rows)
	case columns > maxPoints/rows:
		return Grid{}, fmt.Errorf("its grid of %d by %d points has over %d: cut it down with: cdo sellonlatbox,WEST,EAST,SOUTH,NORTH IN OUT", columns, rows, maxPoints)
	case scanning&0x0f != 0:
		return Grid{}, refuseGrid("staggered", "")
	}
	if scanning&westwards != 0 {
		firstLon, lastLon = lastLon, firstLon
	}
	if scanning&northwards == 0 {
		firstLat, lastLat = lastLat, firstLat
	}
	width := lastLon - firstLon
	if width <= 0 && columns > 1 {
		width += 360
	}
	if !(firstLat >= -90.001 && lastLat <= 90.001 && (firstLat < lastLat || rows == 1) && math.Abs(firstLon) <= 720 && (width > 0 || columns == 1) && width <= 360.001) {
		return Grid{}, fmt.Errorf("its grid's corners, %g° to %g° north and %g° to %g° east, are impossible in its scanning order", firstLat, lastLat, firstLon, lastLon)
	}
	g := Grid{Columns: int(columns), Rows: int(rows), West: math.Mod(firstLon+900, 360) - 180, South: firstLat, LonStep: 1, LatStep: 1, scanning: scanning}
	if columns > 1 {
		g.LonStep = width / float64(columns-1)
	}
	if rows > 1 {
		g.LatStep = (lastLat - firstLat) / float64(rows-1)
	}
	return g, nil
}

func refuseReducedGrid() error {
	return errors.New("its grid is reduced, and " + onlyRegular + ": convert it with: cdo remapbil,r720x361 -setgridtype,regular IN OUT")
}

func refuseSpectral() error {
	return errors.New("it holds spherical harmonics, and " + onlyRegular + ": convert it with: cdo remapbil,r720x361 -sp2gp IN OUT")
}

// Index tells where among a field's values the file keeps a point.
func (g Grid) Index(column, row int) int {
	if g.scanning&westwards != 0 {
		column = g.Columns - 1 - column
	}
	if g.scanning&northwards == 0 {
		row = g.Rows - 1 - row
	}
	along, line, length := column, row, g.Columns
	if g.scanning&byColumns != 0 {
		along, line, length = row, column, g.Rows
	}
	if g.scanning&alternating != 0 && line%2 == 1 {
		along = length - 1 - along
	}
	return line*length + along
}

// Same reports whether two grids have the same points, to within the rounding
// of edition 1.
func (g Grid) Same(h Grid) bool {
	const tolerance = 0.002 // degrees
	return g.Columns == h.Columns && g.Rows == h.Rows &&
		max(math.Abs(g.West-h.West), math.Abs(g.South-h.South),
			math.Abs(g.LonStep-h.LonStep)*float64(g.Columns-1), math.Abs(g.LatStep-h.LatStep)*float64(g.Rows-1)) < tolerance
}
