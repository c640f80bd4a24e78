package complexity

import (
	"math"
	"strings"

	"github.com/paulmach/orb"

	"atmsim/internal/sphere"
	"atmsim/traffic"
	"atmsim/traffic/airspace"
	"atmsim/traffic/unit"
)

const (
	blockWidth = 10 // NM
	// side is the number of blocks across the map of the whole globe, with some to spare.
	side = 1400
	// layers is the number of blocks from the ground up. Each has a flight level at its
	// centre, so that no level lies on an edge. The first and the last have no end.
	layers = 64
)

// space lays the blocks over the globe, and remembers whose each one is. Its map is
// Lambert's azimuthal projection about the traffic, so every block has the same area.
type space struct {
	Options
	centre, east, north sphere.Vec
	// bound holds the region, with a degree to spare.
	bound orb.Bound
	// columnAt holds, for each square of the map, its index in columns, notYetAsked or notCounted.
	// Most of its rows are never reached, and stay nil.
	columnAt [side]*[side]int32
	columns  []*column
	// cellAt numbers the cells of each lateral grid, by their south-western square.
	cellAt [4]map[int32]int32
	// cellOf holds, for each lateral grid, the cell that each column lies in.
	cellOf [4][]int32
	// owners lists, for each set of sectors that hold some block, their codes and the
	// region's empty one. ownerOf finds such a set from its codes joined.
	owners  [][]string
	ownerOf map[string]int32
	// codes and leg are scratch memory.
	codes []string
	leg   leg
}

// column is a stack of blocks.
type column struct {
	pos orb.Point
	// owner holds each block's index in space.owners, notYetAsked or notCounted.
	owner [layers]int32
}

const (
	notYetAsked = 0
	notCounted  = -1
)

func newSpace(flights []traffic.Flight, opts Options) *space {
	s := &space{Options: opts, columns: make([]*column, 1), owners: make([][]string, 1), ownerOf: map[string]int32{}}
	s.bound = boundOf(opts.Region)
	for grid := range s.cellAt {
		s.cellAt[grid], s.cellOf[grid] = map[int32]int32{}, make([]int32, 1)
	}
	var all, inside sphere.Vec
	for i := 0; i < len(flights); i += 1 + len(flights)/200 {
		for _, p := range flights[i].Points {
			v := sphere.FromLonLat(p.Pos)
			if all = all.Add(v); opts.Region.Contains(p.Pos, p.Alt) {
				inside = inside.Add(v)
			}
		}
	}
	if inside == (sphere.Vec{}) {
		inside = all
	}
	// A round centre gives most days of one region the same blocks.
	mean := inside.LonLat()
	s.centre = sphere.FromLonLat(orb.Point{15 * math.Round(mean.Lon()/15), 15 * min(max(math.Round(mean.Lat()/15), -5), 5)}).Unit()
	s.east = sphere.Vec{Z: 1}.Cross(s.centre).Unit()
	s.north = s.centre.Cross(s.east)
	return s
}

// boundOf closes in on a region from each side, a degree at a time.
func boundOf(region *airspace.Region) orb.Bound {
	b := orb.Bound{Min: orb.Point{-180, -90}, Max: orb.Point{180, 90}}
	for axis := range 2 {
		touches := func(from float64) bool {
			strip := b
			strip.Min[axis], strip.Max[axis] = from, from+1
			return b.Max[axis]-b.Min[axis] <= 1 || region.Touches(strip.Pad(1))
		}
		for !touches(b.Min[axis]) {
			b.Min[axis]++
		}
		for !touches(b.Max[axis] - 1) {
			b.Max[axis]--
		}
	}
	return b
}

// project returns a position on the map, in blocks.
func (s *space) project(v sphere.Vec) (x, y float64) {
	scale := math.Sqrt(2/max(1+v.Dot(s.centre)/sphere.Radius, 1e-9)) / blockWidth
	return side/2 + scale*v.Dot(s.east), side/2 + scale*v.Dot(s.north)
}

// column returns the index of the column on a square of the map.
func (s *space) column(x, y int32) int32 {
	if row := s.columnAt[y]; row != nil && row[x] != notYetAsked {
		return row[x]
	}
	return s.addColumn(x, y)
}

func (s *space) addColumn(x, y int32) int32 {
	if s.columnAt[y] == nil {
		s.columnAt[y] = new([side]int32)
	}
	s.columnAt[y][x] = s.newColumn(y*side + x)
	return s.columnAt[y][x]
}

func (s *space) newColumn(square int32) int32 {
	const perBlock = blockWidth / sphere.Radius
	x, y := (float64(square%side-side/2)+0.5)*perBlock, (float64(square/side-side/2)+0.5)*perBlock
	reach := min(x*x+y*y, 4)
	across := math.Sqrt(1 - reach/4)
	pos := s.centre.Scale(1-reach/2).Step(s.east, x*across).Step(s.north, y*across).LonLat()
	if !s.Region.Touches(pos.Bound()) {
		return notCounted
	}
	for grid, cellAt := range s.cellAt {
		corner := square - (square%side+int32(grid%2))%2 - (square/side+int32(grid/2))%2*side
		if _, known := cellAt[corner]; !known {
			cellAt[corner] = int32(len(cellAt))
		}
		s.cellOf[grid] = append(s.cellOf[grid], cellAt[corner])
	}
	s.columns = append(s.columns, &column{pos: pos})
	return int32(len(s.columns) - 1)
}

// ask finds whose a block is.
func (s *space) ask(c *column, layer int32) int32 {
	alt := unit.Feet(layer) * 1000
	if alt < s.Floor || !s.Region.Contains(c.pos, alt) {
		return notCounted
	}
	if s.codes = s.codes[:0]; s.Sectors != nil {
		s.codes = s.Sectors(s.codes, c.pos, alt)
	}
	key := strings.Join(s.codes, "\x00")
	if s.ownerOf[key] == notYetAsked {
		s.ownerOf[key], s.owners = int32(len(s.owners)), append(s.owners, append([]string{""}, s.codes...))
	}
	return s.ownerOf[key]
}
