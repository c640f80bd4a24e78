package sectors

import (
	"github.com/paulmach/orb"

	"atmsim/traffic/airspace"
	"atmsim/traffic/unit"
)

// Locator appends the codes of the sectors that hold a place. One goroutine may use it at a time.
type Locator func(codes []string, pos orb.Point, alt unit.Feet) []string

// Locate finds places in the areas, and gives their codes in the areas' order.
func Locate(areas []airspace.Area) Locator {
	index := newAreaIndex(areas)
	return func(codes []string, pos orb.Point, alt unit.Feet) []string {
		for _, i := range index.near(index.grid.cellAt(pos)) {
			if index.regions[i].Contains(pos, alt) {
				codes = append(codes, areas[i].Code)
			}
		}
		return codes
	}
}

// Locator finds places in the grid's cells.
func (g *Grid) Locator() Locator {
	known := map[int32]string{}
	return func(codes []string, pos orb.Point, _ unit.Feet) []string {
		cell := g.cellAt(pos)
		if known[cell] == "" {
			known[cell] = g.code(cell)
		}
		return append(codes, known[cell])
	}
}
