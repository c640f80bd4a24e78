package complexity

import (
	"math"

	"atmsim/traffic"
	"atmsim/traffic/unit"
)

// passage is the time that a leg spends in one block, or in one layer of a cell.
type passage struct {
	motion       motion
	ticks, owner int32
}

// blockPassage is a passage through a block of some column.
type blockPassage struct {
	passage
	column int32
}

// tick is the unit of a passage's time, in seconds. Sums of whole numbers are exact in any order.
const tick = 0.01

// hourOfTraffic holds the passages of one clock hour. Its memory serves hour after hour.
type hourOfTraffic struct {
	// byLayer holds the passages through blocks, each layer's in the order flown.
	byLayer [layers][]blockPassage
	// byCell holds those through the cells of one lateral grid, each cell's in the order of their layers.
	byCell [][]passage
}

// cut follows some of the flights through the blocks for an hour.
func (h *hourOfTraffic) cut(s *space, flights []traffic.Flight, chosen []int32, start unit.Time) {
	for layer, passages := range h.byLayer {
		h.byLayer[layer] = passages[:0]
	}
	for i, f := range chosen {
		s.eachLeg(int32(i), flights[f].Points, unit.Interval{Start: start, End: start + 3600}, func(l *leg) {
			h.follow(s, l, float64(max(start-l.Start, 0)), float64(min(start+3600, l.End)-l.Start))
		})
	}
}

// follow walks a leg from block to block, between two times counted from its start.
func (h *hourOfTraffic) follow(s *space, l *leg, now, end float64) {
	// Along each axis: the present block, the step to the next, when that comes, and the time across one.
	var at, step [3]int32
	var next, across [3]float64
	for axis, rate := range l.rate {
		here := l.from[axis] + rate*now
		edge := math.Floor(here)
		at[axis], step[axis], next[axis], across[axis] = int32(edge), -1, math.Inf(1), 1/math.Abs(rate)
		if rate > 0 {
			step[axis], edge = 1, edge+1
		}
		if rate != 0 {
			next[axis] = now + (edge-here)/rate
		}
	}
	for now < end {
		axis := 0
		if next[1] < next[0] {
			axis = 1
		}
		if next[2] < next[axis] {
			axis = 2
		}
		until, index, layer := next[axis], s.column(at[0], at[1]), min(max(at[2], 0), layers-1)
		if until > end {
			until = end
		}
		if index != notCounted {
			c := s.columns[index]
			if c.owner[layer] == notYetAsked {
				c.owner[layer] = s.ask(c, layer)
			}
			if c.owner[layer] != notCounted && until > now {
				h.byLayer[layer] = append(h.byLayer[layer], blockPassage{passage{l.motion | motion(layer), int32((until-now)/tick + 0.5), c.owner[layer]}, index})
			}
		}
		now, at[axis], next[axis] = until, at[axis]+step[axis], next[axis]+across[axis]
	}
}

// gather joins the passages through blocks into passages through the cells of one of the four lateral grids.
func (h *hourOfTraffic) gather(s *space, grid int) {
	for len(h.byCell) < len(s.cellAt[grid]) {
		h.byCell = append(h.byCell, nil)
	}
	for cell, passages := range h.byCell {
		h.byCell[cell] = passages[:0]
	}
	cellOf := s.cellOf[grid]
	for _, passages := range h.byLayer {
		for i := 0; i < len(passages); {
			joined, cell := passages[i].passage, cellOf[passages[i].column]
			for i++; i < len(passages) && passages[i].motion == joined.motion && passages[i].owner == joined.owner && cellOf[passages[i].column] == cell; i++ {
				joined.ticks += passages[i].ticks
			}
			h.byCell[cell] = append(h.byCell[cell], joined)
		}
	}
}

// interact returns the hour's sums for each of space.owners. Each of two aircraft
// brings their interaction to the block that it is in.
func (h *hourOfTraffic) interact(s *space) []sums {
	byKind := make([][kinds]int64, len(s.owners))
	for grid := range s.cellAt {
		h.gather(s, grid)
		for _, passages := range h.byCell {
			meet(byKind, passages)
		}
	}
	const tickHours = tick / 3600
	found := make([]sums, len(s.owners))
	for _, passages := range h.byLayer {
		for i := range passages {
			found[passages[i].owner].flight += float64(passages[i].ticks) * tickHours
		}
	}
	for owner := range byKind {
		for k := otherFlight; k < kinds; k++ {
			hours := float64(byKind[owner][k]) * tickHours * tickHours / 12
			found[owner].add(sums{0, hours, hours * float64(k&vertical/vertical), hours * float64(k&horizontal/horizontal), hours * float64(k&speed/speed)})
		}
	}
	return found
}

// meet adds up the products of the times of the passages through one cell, by owner and
// by kind. A product counts once for each of the three vertical grids that joins the two layers.
func meet(byKind [][kinds]int64, passages []passage) {
	for i, p := range passages {
		own, from, ticks := &byKind[p.owner], p.motion.yardstick(), int64(p.ticks)
		for _, q := range passages[i+1:] {
			kind, higher := from.compare(q.motion)
			if higher >= 3 {
				break
			}
			product := ticks * int64(q.ticks) * (3 - higher)
			own[kind] += product
			byKind[q.owner][kind] += product
		}
	}
}
