// Package position holds the working positions of a centre. Each open sector or group has
// one controller and one frequency, on which calls take turns.
package position

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"atmsim/traffic"
	"atmsim/traffic/airspace"
	"atmsim/traffic/unit"
)

// Spell is a time for which one position works some sectors. It excludes its end.
type Spell struct {
	Position string
	// Sectors are codes.
	Sectors []string
	unit.Interval
}

// Outside stands for the position, and the sector, of an aircraft that is in none.
const Outside = -1

// Centre tells which position works each place at each time. Sectors and positions are
// known by their index in Sectors and Positions.
type Centre struct {
	Sectors, Positions []string

	regions []*airspace.Region
	whole   *airspace.Region
	// shifts has, for each sector, who works it from when. The first starts at −Inf.
	shifts [][]shift
}

type shift struct {
	from     unit.Time
	position int
}

// NewCentre follows an opening scheme. A sector's first and last spells also take the time before
// and after them, and a sector that has none is open alone all day.
func NewCentre(sectors []airspace.Area, opening []Spell) (*Centre, error) {
	c := &Centre{shifts: make([][]shift, len(sectors))}
	for _, area := range sectors {
		if err := area.Validate(); err != nil {
			return nil, fmt.Errorf("sector %s: %w", area.Code, err)
		}
		c.Sectors, c.regions = append(c.Sectors, area.Code), append(c.regions, airspace.NewRegion(area))
	}
	c.whole = airspace.NewRegion(sectors...)
	for _, spell := range opening {
		for _, code := range spell.Sectors {
			sector := slices.Index(c.Sectors, code)
			if sector < 0 {
				return nil, fmt.Errorf("position %s works the sector %q, and there is none such", spell.Position, code)
			}
			c.shifts[sector] = append(c.shifts[sector], shift{spell.Start, c.named(spell.Position)})
		}
	}
	for sector, shifts := range c.shifts {
		if len(shifts) == 0 {
			shifts = []shift{{position: c.named(c.Sectors[sector])}}
		}
		slices.SortStableFunc(shifts, func(a, b shift) int { return cmp.Compare(a.from, b.from) })
		shifts[0].from, c.shifts[sector] = unit.Time(math.Inf(-1)), shifts
	}
	return c, nil
}

func (c *Centre) named(position string) int {
	if !slices.Contains(c.Positions, position) {
		c.Positions = append(c.Positions, position)
	}
	return slices.Index(c.Positions, position)
}

// Stay is a time for which one position has an aircraft in one sector.
type Stay struct {
	Position, Sector int
	unit.Interval
}

// shortest is the least stay for which an aircraft changes frequency. One that clips a corner,
// or climbs through a thin layer, stays with the position that has it. It is an assumption.
const shortest unit.Seconds = 30

// Stays returns, in order, the stays of an aircraft that flies through some points. with is the
// position that has it at the first. Where sectors overlap, it stays in the one that it entered first.
func (c *Centre) Stays(points []traffic.Point, with int) []Stay {
	if len(c.regions) == 0 || len(points) < 2 {
		return nil
	}
	visits := c.whole.AppendVisits(nil, points)
	if len(visits) == 0 {
		return nil
	}
	// Each sector is tried only on the legs that reach the centre.
	inside := points
	for len(inside) > 2 && inside[1].Time < visits[0].Start {
		inside = inside[1:]
	}
	for len(inside) > 2 && inside[len(inside)-2].Time > visits[len(visits)-1].End {
		inside = inside[:len(inside)-1]
	}
	var all []Stay
	for sector, region := range c.regions {
		visits = region.AppendVisits(visits[:0], inside)
		for _, visit := range visits {
			for i, s := range c.shifts[sector] {
				part := unit.Interval{Start: max(visit.Start, s.from), End: visit.End}
				if i+1 < len(c.shifts[sector]) {
					part.End = min(part.End, c.shifts[sector][i+1].from)
				}
				if part.Start < part.End {
					all = append(all, Stay{s.position, sector, part})
				}
			}
		}
	}
	slices.SortStableFunc(all, func(a, b Stay) int { return cmp.Compare(a.Start, b.Start) })
	stays := all[:0]
	last := Stay{Position: with, Interval: unit.Interval{End: points[0].Time}}
	for _, s := range all {
		if s.Start < last.End.Add(seam) {
			s.Start = last.End
		}
		if s.Start < s.End {
			stays, last = append(stays, s), s
		}
	}
	return withoutBrief(stays, Stay{Position: with, Interval: unit.Interval{End: points[0].Time}})
}

// seam is the longest time between two sectors that still counts as passing from one to the other.
const seam unit.Seconds = 1

// withoutBrief gives each short time with a new position to the stay before it, or to nobody.
func withoutBrief(stays []Stay, last Stay) []Stay {
	kept := stays[:0]
	for i, s := range stays {
		follows := s.Start == last.End
		switch {
		case follows && s.Position == last.Position || leaves(stays[i:]).Sub(s.Start) >= shortest:
			kept, last = append(kept, s), s
		case follows && len(kept) > 0:
			kept[len(kept)-1].End, last.End = s.End, s.End
		}
	}
	return kept
}

// leaves tells when the aircraft leaves the position of the first stay.
func leaves(stays []Stay) unit.Time {
	last := 0
	for last+1 < len(stays) && stays[last+1].Position == stays[0].Position && stays[last+1].Start == stays[last].End {
		last++
	}
	return stays[last].End
}
