package clean

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"atmsim/internal/designator"
	"atmsim/traffic"
	"atmsim/traffic/unit"
)

// Military aircraft that fly together keep their own separation, and air traffic
// control handles them as one aircraft: their leader. So a follower is left out
// from when it nears its leader until it is clear again.

const (
	// Two aircraft are a formation if they stay this near for formationTime. A
	// standard formation keeps within 1 NM, and one in trail or behind a tanker
	// spreads further. Two that merely cross are near for seconds.
	formationWidth  unit.NM      = 3
	formationHeight unit.Feet    = 1000
	formationTime   unit.Seconds = 3 * unit.Minute
	// A follower is clear of its leader at twice the usual minima, so that the
	// margins of a run do not find a conflict where it joins or leaves.
	clearWidth  unit.NM   = 10
	clearHeight unit.Feet = 2000

	formationStep unit.Seconds = 10
)

var inFormation = Kind{
	Name: "formation", Description: "spells of military flights left out: in a formation, which flies as its leader", Routine: true,
	Advice: "a military formation counts as one aircraft, so this flight is left out, with its fuel, while it follows the other",
}

// militaryTypes tell a military aircraft in a feed that has no flag for one.
var militaryTypes = strings.Fields(`A10 A400 AJET AMX B1 B2 B52 C130 C135 C160 C17 C27J C30J C5M E2 E390 E3CF E3TF EUFI F14 F15 F16 F18 F18H F18S
	F22 F35 F4 F5 HAR HAWK K35E K35R KC10 M339 M346 MG29 MIR2 MRF1 PC21 PC7 PC9 R135 RFAL SB39 T38 TEX2 TOR TUCA V22 VF35`)

func (p *Piece) isMilitary() bool {
	return p.isRecord() && (p.military || slices.Contains(militaryTypes, designator.In(p.AircraftType)))
}

// foldFormations returns the pieces without the spells that they fly as followers.
// Of a formation, the flight that was seen for longest leads, or else the one
// that flies the shorter way, as a tanker does.
func foldFormations(ctx context.Context, pieces []*Piece, log *Log) []*Piece {
	var military, leaders []*Piece
	pieces = slices.DeleteFunc(pieces, func(p *Piece) bool {
		if p.isMilitary() {
			military = append(military, p)
		}
		return p.isMilitary()
	})
	slices.SortStableFunc(military, compareAsLeaders)
	for _, p := range military {
		parts := []*Piece{p}
		for _, leader := range leaders {
			for i := 0; i < len(parts) && ctx.Err() == nil; i++ {
				if spell, found := spellInFormation(parts[i], leader); found {
					log.Note(inFormation, func() string {
						return fmt.Sprintf("%s, with flight %.40q until %v", describe(p.place(), p.ID, parts[i].At(spell.Start)), leader.ID, spell.End)
					})
					parts = slices.Replace(parts, i, i+1, parts[i].without(spell)...)
					i--
				}
			}
		}
		leaders = append(leaders, parts...)
	}
	return append(pieces, leaders...)
}

func compareAsLeaders(a, b *Piece) int {
	return cmp.Or(cmp.Compare(b.Period().Duration(), a.Period().Duration()), cmp.Compare(a.Length(), b.Length()), strings.Compare(a.ID, b.ID))
}

// spellInFormation finds the first spell in which the follower is not clear of
// the leader, and flies in formation with it for a time.
func spellInFormation(follower, leader *Piece) (spell unit.Interval, found bool) {
	const fastestClosure = 2400 // kt
	both := unit.Interval{Start: max(follower.Period().Start, leader.Period().Start), End: min(follower.Period().End, leader.Period().End)}
	lastClear, lastApart := both.Start, both.Start
	for t := both.Start; t < both.End; t = t.Add(formationStep) {
		a, b := follower.At(t), leader.At(t)
		width, height := distance(&Fix{Point: a}, &Fix{Point: b}), abs(a.Alt-b.Alt)
		switch {
		case width >= clearWidth || height >= clearHeight:
			if found {
				return unit.Interval{Start: lastClear, End: t}, true
			}
			t = t.Add(unit.Seconds(max(0, width-clearWidth)/fastestClosure) * unit.Hour)
			lastClear, lastApart = t, t
		case width > formationWidth || height > formationHeight:
			lastApart = t
		case t.Sub(lastApart) >= formationTime:
			found = true
		}
	}
	return unit.Interval{Start: lastClear, End: both.End}, found
}

// without returns the parts of a piece before and after a spell, if they last a minute.
func (p *Piece) without(spell unit.Interval) (parts []*Piece) {
	for i, kept := range []unit.Interval{{Start: p.Period().Start, End: spell.Start}, {Start: spell.End, End: p.Period().End}} {
		if kept.Duration() < unit.Minute {
			continue
		}
		part := *p
		first, last := p.At(kept.Start).Rounded(), p.At(kept.End).Rounded()
		part.Points, part.Gaps, part.later = []traffic.Point{first}, nil, p.later || i > 0
		for _, point := range p.Points {
			if point.Time > first.Time && point.Time < last.Time {
				part.Points = append(part.Points, point)
			}
		}
		part.Points = append(part.Points, last)
		for _, gap := range p.Gaps {
			if gap = (unit.Interval{Start: max(gap.Start, first.Time), End: min(gap.End, last.Time)}); gap.Start < gap.End {
				part.Gaps = append(part.Gaps, gap)
			}
		}
		parts = append(parts, &part)
	}
	return parts
}
