package complexity

import (
	"math"

	"atmsim/traffic"
	"atmsim/traffic/unit"
)

// passage is the time that a leg spends in one block, or in one layer of a cell.
type passage struct {
	motion
	ticks, layer, column, owner int32
}

// tick is the unit of a passage's time, in seconds. Sums of whole numbers are exact in any order.
const tick = 0.01

// hourOfTraffic holds the passages of one clock hour. Its memory serves hour after hour.
type hourOfTraffic struct {
	// byLayer holds the passages through blocks, each layer's in the order flown.
	byLayer [layers][]passage
	// byCell holds those through the cells of one lateral grid, each cell's in the order of their layers.
	byCell [][]passage
}

// cut follows some of the flights through the blocks for an hour.
func (h *hourOfTraffic) cut(s *space, flights []traffic.Flight, chosen []int32, start unit.Time) {
	for layer, passages := range h.byLayer {
		h.byLayer[layer] = passages[:0]
	}
	for _, f := range chosen {
		s.eachLeg(f, flights[f].Points, unit.Interval{Start: start, End: start + 3600}, func(l *leg) {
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
		until, index, layer := next[axis], s.column(at[1]*side+at[0]), min(max(at[2], 0), layers-1)
		if until > end {
			until = end
		}
		if index != notCounted {
			c := &s.columns[index]
			if c.owner[layer] == notYetAsked {
				c.owner[layer] = s.ask(c, layer)
			}
			if c.owner[layer] != notCounted && until > now {
				h.byLayer[layer] = append(h.byLayer[layer], passage{l.motion, int32((until-now)/tick + 0.5), layer, index, c.owner[layer]})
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
	for _, passages := range h.byLayer {
		for i := range passages {
			p := &passages[i]
			cell := &h.byCell[s.columns[p.column].cells[grid]]
			if n := len(*cell); n > 0 {
				if last := &(*cell)[n-1]; last.motion == p.motion && last.layer == p.layer && last.owner == p.owner {
					last.ticks += p.ticks
					continue
				}
			}
			*cell = append(*cell, *p)
		}
	}
}

// interact returns the hour's sums for each of space.owners. Each of two aircraft
// brings their interaction to the block that it is in.
func (h *hourOfTraffic) interact(s *space) []sums {
	byKind := make([][8]int64, len(s.owners))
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
	for owner, kinds := range byKind {
		for kind, product := range kinds {
			hours := float64(product) * tickHours * tickHours / 12
			found[owner].add(sums{0, hours, hours * float64(kind&1), hours * float64(kind>>1&1), hours * float64(kind>>2)})
		}
	}
	return found
}

// meet adds up the products of the times of the passages through one cell, once for each
// of the three vertical grids that joins their layers. It sorts them by owner, and by
// kind: a bit each for a vertical, a horizontal and a speed interaction.
func meet(byKind [][8]int64, passages []passage) {
	for i := range passages {
		p := &passages[i]
		own, others := &byKind[p.owner], passages[i+1:]
		for j := range others {
			q := &others[j]
			grids := p.layer + 3 - q.layer
			if grids <= 0 {
				break
			}
			if q.flight == p.flight {
				continue
			}
			// The differences wrap round, so one comparison serves both signs.
			kind := bit(q.phase != p.phase) | bit(q.track-p.track+trackApart > 2*trackApart)<<1 | bit(q.speed-p.speed+speedApart > 2*speedApart)<<2
			product := int64(p.ticks) * int64(q.ticks*grids)
			own[kind] += product
			byKind[q.owner][kind] += product
		}
	}
}

func bit(set bool) int {
	if set {
		return 1
	}
	return 0
}
