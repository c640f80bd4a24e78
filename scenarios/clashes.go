package scenarios

import (
	"cmp"
	"context"
	"fmt"
	"iter"
	"math"
	"slices"
	"sort"

	"atmsim/internal/sphere"
	"atmsim/traffic"
	"atmsim/traffic/unit"
)

// startConflict says that a flight starts on top of another, or the other on top of it,
// if it is shifted by between from and to seconds more than the other is.
// There are millions on a busy day, hence the narrow types.
type startConflict struct {
	other    int32
	from, to float32
	// alt is the altitude of the start, in feet.
	alt float32
	// bothStart means that the two start at one place. from then equals to.
	bothStart bool
}

const (
	// Within clearance and headroom, a flight is on top of a start. They are the
	// usual minima, with some to spare. Under terminalCeiling, the minimum is 3 NM.
	clearance, terminalClearance           = 6, 3.2 // NM
	headroom                     unit.Feet = 1000
	// Recorded flights from one runway start at various heights, so two starts
	// under terminalCeiling are at one place if they are within climbOut.
	climbOut        unit.Feet = 3000
	terminalCeiling unit.Feet = 100 * unit.FL
	// longestPiece keeps a piece of a leg within a cell's padding, and its chord
	// within 0.1 NM of its arc.
	longestPiece = 40 // NM
	cellSize     = 64 // NM
)

type start struct {
	flight int32
	at     sphere.Vec
	time   unit.Time
	alt    unit.Feet
}

// startGrid lists, for each cube of space and in order of time, the starts
// in it or near it.
type startGrid map[[3]int32][]start

func cellOf(p sphere.Vec, pad float64) [3]int32 {
	index := func(x float64) int32 { return int32(math.Floor((x + pad) / cellSize)) }
	return [3]int32{index(p.X), index(p.Y), index(p.Z)}
}

// newStartGrid takes the starts at or above an altitude, and lists each in the cubes within reach NM.
func newStartGrid(flights []traffic.Flight, lowest unit.Feet, reach float64) startGrid {
	var starts []start
	for i, f := range flights {
		if first := f.Points[0]; first.Alt >= lowest {
			starts = append(starts, start{int32(i), sphere.FromLonLat(first.Pos), first.Time, first.Alt})
		}
	}
	slices.SortFunc(starts, func(a, b start) int { return cmp.Compare(a.time, b.time) })
	grid := startGrid{}
	for _, s := range starts {
		low, high := cellOf(s.at, -reach), cellOf(s.at, reach)
		for x := low[0]; x <= high[0]; x++ {
			for y := low[1]; y <= high[1]; y++ {
				for z := low[2]; z <= high[2]; z++ {
					grid[[3]int32{x, y, z}] = append(grid[[3]int32{x, y, z}], s)
				}
			}
		}
	}
	return grid
}

func (g startGrid) near(at sphere.Vec, from, to unit.Time) []start {
	cell := g[cellOf(at, 0)]
	index := func(t unit.Time) int { return sort.Search(len(cell), func(i int) bool { return cell[i].time >= t }) }
	return cell[index(from):index(to)]
}

// mostClashes take 20 bytes each. A French day has about a million.
const mostClashes = 30_000_000

// findStartConflicts returns each flight's conflicts at relative shifts up to span, or an
// error if there are more than most in all.
func findStartConflicts(ctx context.Context, flights []traffic.Flight, span unit.Seconds, most int) ([][]startConflict, error) {
	// The grid is searched at the middle of each piece, so its reach includes half a piece.
	starts, passed := newStartGrid(flights, -anyAltitude, clearance), newStartGrid(flights, spacingRules[0].above, clearance+longestPiece/2)
	clashes := make([][]startConflict, len(flights))
	count := 0
	for i, f := range flights {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		first, at := f.Points[0], sphere.FromLonLat(f.Points[0].Pos)
		for _, s := range starts.near(at, first.Time.Add(-span), first.Time.Add(span)) {
			depth := headroom
			if min(s.alt, first.Alt) < terminalCeiling {
				depth = climbOut
			}
			if int(s.flight) != i && max(s.alt-first.Alt, first.Alt-s.alt) < depth && s.at.Sub(at).Norm() < clearance {
				lead := float32(s.time - first.Time)
				clashes[i] = append(clashes[i], startConflict{other: s.flight, from: lead, to: lead, bothStart: true})
				count++
			}
		}
		for p := range pieces(f) {
			low, high := min(p.alt, p.alt+p.climb)-headroom-1, max(p.alt, p.alt+p.climb)+headroom+1
			near := passed.near(p.a.Add(p.b).Scale(0.5), p.from.Add(-span), p.to.Add(span))
			for k := range near {
				s := &near[k]
				if s.alt < low || s.alt > high {
					continue
				}
				if over, ok := p.over(s); ok {
					// A second each way covers rounding, and makes the ends count.
					from, to := float32(over.Start-s.time)-1, float32(over.End-s.time)+1
					clashes[s.flight] = append(clashes[s.flight], startConflict{other: int32(i), from: from, to: to, alt: float32(s.alt)})
					clashes[i] = append(clashes[i], startConflict{other: s.flight, from: -to, to: -from, alt: float32(s.alt)})
					count += 2
				}
			}
			if count > most {
				return nil, fmt.Errorf("the traffic is too dense to space: flights start at or pass over each other's starts more than %d times within %.0f min", most, span/unit.Minute)
			}
		}
	}
	return clashes, nil
}

// piece is a part of a leg, short enough to be straight.
type piece struct {
	a, b       sphere.Vec
	from, to   unit.Time
	alt, climb unit.Feet
}

func pieces(f traffic.Flight) iter.Seq[*piece] {
	return func(yield func(*piece) bool) {
		p := piece{b: sphere.FromLonLat(f.Points[0].Pos), to: f.Points[0].Time}
		for i, end := range f.Points[1:] {
			begin, a, b := f.Points[i], p.b, sphere.FromLonLat(end.Pos)
			n := math.Floor(float64(sphere.Distance(a, b))/longestPiece) + 1
			for k := 1.0; k <= n; k++ {
				climb := (end.Alt - begin.Alt) / unit.Feet(n)
				p = piece{p.b, b, p.to, begin.Time + (end.Time-begin.Time)*unit.Time(k/n), begin.Alt + climb*unit.Feet(k-1), climb}
				if k < n {
					p.b = sphere.Along(a, b, k/n)
				}
				if !yield(&p) {
					return
				}
			}
		}
	}
}

// over returns the time for which the piece is too near the place of a start.
func (p *piece) over(s *start) (unit.Interval, bool) {
	first, last := 0.0, 1.0
	if above := p.alt - s.alt; min(above, above+p.climb) >= headroom || max(above, above+p.climb) <= -headroom {
		return unit.Interval{}, false
	} else if p.climb != 0 {
		a, b := float64((-headroom-above)/p.climb), float64((headroom-above)/p.climb)
		first, last = max(first, min(a, b)), min(last, max(a, b))
	}
	wayRound, off := p.b.Sub(p.a), s.at.Sub(p.a)
	radius := float64(clearance)
	if s.alt < terminalCeiling {
		radius = terminalClearance
	}
	length2 := max(wayRound.Dot(wayRound), 1e-12)
	nearest := off.Dot(wayRound) / length2
	half2 := nearest*nearest - (off.Dot(off)-radius*radius)/length2
	if half2 <= 0 {
		return unit.Interval{}, false
	}
	first, last = max(first, nearest-math.Sqrt(half2)), min(last, nearest+math.Sqrt(half2))
	duration := p.to - p.from
	return unit.Interval{Start: p.from + duration*unit.Time(first), End: p.from + duration*unit.Time(last)}, first <= last
}
