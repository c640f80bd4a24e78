package clean

import (
	"cmp"
	"context"
	"math"
	"slices"
	"strings"

	"atmsim/traffic/unit"
)

// This file finds the pieces that are one aircraft, reported twice.

// mostTried bounds the pieces that one is compared with, on hopeless input.
const mostTried = 256

// mergeTwins returns the pieces with each aircraft once.
func mergeTwins(ctx context.Context, pieces []*Piece, log *Log) ([]*Piece, error) {
	sampled := slices.ContainsFunc(pieces, func(p *Piece) bool { return p.sampled })
	manyFiles := slices.ContainsFunc(pieces, func(p *Piece) bool { return p.file != pieces[0].file })
	if !manyFiles && (len(pieces) < 2 || pieces[0].nature == Written) {
		return pieces, nil
	}
	slices.SortFunc(pieces, func(a, b *Piece) int {
		if order := ComparePoints(a.Points[0], b.Points[0]); order != 0 {
			return order
		}
		return cmp.Or(strings.Compare(a.ID, b.ID), compareRank(a, b))
	})
	t := twins{pieces: pieces, leader: make([]int, len(pieces))}
	for i, p := range pieces {
		t.leader[i], p.sign = i, distinctive(p.Callsign)
	}
	t.tryNamesakes(ctx)
	if sampled || manyFiles {
		t.tryNeighbours(ctx)
	}
	return t.merge(log), ctx.Err()
}

// twins groups pieces, which are in the order of their starts.
type twins struct {
	pieces []*Piece
	leader []int // a piece of the same group; the group's best leads itself
}

func (t *twins) leaderOf(i int) int {
	for t.leader[i] != i {
		t.leader[i] = t.leader[t.leader[i]]
		i = t.leader[i]
	}
	return i
}

// try puts two pieces in one group if they are one aircraft. The leaders of their groups must be compatible too,
// or one ghost track would join the two aircraft of a formation.
func (t *twins) try(i, j int) {
	a, b := t.leaderOf(i), t.leaderOf(j)
	if a == b || !areTwins(t.pieces[i], t.pieces[j]) {
		return
	}
	if _, may := toleranceFor(t.pieces[a], t.pieces[b]); !may {
		return
	}
	if cmp.Or(compareRank(t.pieces[a], t.pieces[b]), a-b) > 0 {
		a, b = b, a
	}
	t.leader[b] = a
}

// tryNamesakes tries the pieces that fly at once under one callsign.
func (t *twins) tryNamesakes(ctx context.Context) {
	flying := make(map[string][]int, len(t.pieces))
	for i, p := range t.pieces {
		if p.sign == "" || ctx.Err() != nil {
			continue
		}
		others := slices.DeleteFunc(flying[p.sign], func(j int) bool { return t.pieces[j].Period().End < p.Period().Start })
		for _, j := range others {
			t.try(i, j)
		}
		flying[p.sign] = append(others[max(0, len(others)-mostTried):], i)
	}
}

// tryNeighbours tries each piece with those that are near it as it starts. Of
// two twins, the later starts beside the other.
func (t *twins) tryNeighbours(ctx context.Context) {
	const (
		slot = 10 * unit.Minute
		// Degrees of latitude: half a slot at 800 kt, and the widest tolerance.
		reach = 1.2
	)
	type entry struct {
		lat, lon float64 // in the middle of the slot
		piece    int
	}
	var flying []entry
	for first := 0; first < len(t.pieces) && ctx.Err() == nil; {
		start, last := t.pieces[first].Period().Start, first
		flying = slices.DeleteFunc(flying, func(e entry) bool { return t.pieces[e.piece].Period().End < start })
		for ; last < len(t.pieces) && t.pieces[last].Period().Start < start.Add(slot); last++ {
			flying = append(flying, entry{piece: last})
		}
		for k, e := range flying {
			pos := t.pieces[e.piece].At(start.Add(slot / 2)).Pos
			flying[k].lat, flying[k].lon = pos.Lat(), pos.Lon()
		}
		slices.SortFunc(flying, func(a, b entry) int { return cmp.Or(cmp.Compare(a.lat, b.lat), a.piece-b.piece) })
		for ; first < last && ctx.Err() == nil; first++ {
			pos := t.pieces[first].Points[0].Pos
			sideways := reach / math.Cos(min(89.9, abs(pos.Lat())+reach)*math.Pi/180)
			k, _ := slices.BinarySearchFunc(flying, pos.Lat()-reach, func(e entry, lat float64) int { return cmp.Compare(e.lat, lat) })
			for tried := 0; k < len(flying) && flying[k].lat <= pos.Lat()+reach && tried < mostTried; k++ {
				e := flying[k]
				if east := abs(e.lon - pos.Lon()); e.piece < first && min(east, 360-east) <= sideways && startsBeside(t.pieces[first], t.pieces[e.piece]) {
					t.try(first, e.piece)
					tried++
				}
			}
		}
	}
}

// merge has each leader absorb its group, and returns the leaders.
func (t *twins) merge(log *Log) (kept []*Piece) {
	groups := map[int][]*Piece{}
	for i, p := range t.pieces {
		if leader := t.leaderOf(i); leader != i {
			groups[leader] = append(groups[leader], p)
		}
	}
	for i, p := range t.pieces {
		if t.leader[i] != i {
			continue
		}
		// Each twin must touch what the leader has absorbed so far. So those that start before the leader go
		// first, the latest end first, and then the others in the order of their starts.
		group := groups[i]
		early := 0
		for early < len(group) && group[early].Period().Start < p.Period().Start {
			early++
		}
		slices.SortStableFunc(group[:early], func(a, b *Piece) int { return cmp.Compare(b.Period().End, a.Period().End) })
		for _, twin := range group {
			p = p.absorb(twin, log)
		}
		kept = append(kept, p)
	}
	return kept
}
