package capacity

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"atmsim/internal/textfile"
	"atmsim/internal/timetable"
	"atmsim/sim/sectors"
	"atmsim/traffic"
	"atmsim/traffic/unit"
)

// Shift is the most positions that can be open during a period.
type Shift struct {
	sectors.Period
	Positions int
}

// Roster is the staff through the day. No two shifts clash, and a dated one is an
// exception to the daily ones.
type Roster []Shift

// mostShifts is a change every 20 minutes for a month.
const mostShifts = 2500

// ReadRoster reads a table with the columns start, end and positions. Its times are
// UTC times of day, or dated ones.
func ReadRoster(ctx context.Context, source traffic.Source) (Roster, error) {
	file, err := textfile.Open(ctx, source)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	var times timetable.Columns
	var positions int
	table, err := file.Table(textfile.Dialect{}, func(h textfile.Header) bool {
		times, positions = timetable.Find(h), h.Column("positions", "position", "postes")
		return min(times.Start, times.End, positions) >= 0
	})
	if errors.Is(err, textfile.ErrNoHeader) {
		return nil, fmt.Errorf("%w: want the columns start, end and positions", err)
	} else if err != nil {
		return nil, err
	}
	defer table.Close()

	var roster Roster
	var lines []int
	for table.Next() {
		var shift Shift
		if shift.Interval, shift.Daily, err = times.Read(table); err != nil {
			return nil, err
		}
		n, err := textfile.ParseNumber(table.Field(positions), table.Decimal())
		if err != nil || !(n >= 1 && n <= math.MaxInt32) || n != math.Round(n) {
			return nil, table.Errorf("positions is %q: want a whole number, 1 or more", table.Field(positions))
		}
		if i := roster.clashWith(shift); i >= 0 {
			return nil, table.Errorf("line %d already gives the positions for some of this time", lines[i])
		} else if len(roster) == mostShifts {
			return nil, table.Errorf("the roster has over %d rows", mostShifts)
		}
		shift.Positions = int(n)
		roster, lines = append(roster, shift), append(lines, table.Line())
	}
	if err := table.Err(); err != nil || len(roster) > 0 {
		return roster, err
	}
	return nil, fmt.Errorf("%s lists no shift", file.Name())
}

func (r Roster) clashWith(shift Shift) int {
	return slices.IndexFunc(r, func(other Shift) bool { return other.Clashes(shift.Period) })
}

func (r Roster) validate() error {
	for i, shift := range r {
		if !shift.Valid() || shift.Positions < 1 || r[:i].clashWith(shift) >= 0 {
			return fmt.Errorf("shift %d of the roster has no position, lasts no time, or shares some with an earlier one", i+1)
		}
	}
	return nil
}

// at returns the positions at an instant, or zero if no shift covers it.
func (r Roster) at(t unit.Time) (positions int) {
	for _, shift := range r {
		if shift.Contains(t) && (positions == 0 || !shift.Daily) {
			positions = shift.Positions
		}
	}
	return positions
}

// positionsAt is the most positions that may be open at an instant.
func (p *planner) positionsAt(t unit.Time) int {
	return min(cmp.Or(p.Roster.at(t), p.Positions, p.sectors), p.sectors)
}

// positionsIn is the most positions that may be open for the whole of a step.
func (p *planner) positionsIn(step int) int {
	least := p.sectors
	for minute := step * stepMinutes; minute < (step+1)*stepMinutes; minute++ {
		least = min(least, p.positionsAt(timeOf(minute)))
	}
	return least
}

// fewestPositions is the lowest bound on the positions at any time.
func (p *planner) fewestPositions() int {
	fewest := min(cmp.Or(p.Positions, p.sectors), p.sectors)
	for _, shift := range p.Roster {
		fewest = min(fewest, shift.Positions)
	}
	return fewest
}

// rosterOver lays the roster out over a period, and warns of the time that it leaves out.
func (p *planner) rosterOver(period unit.Interval) (dated Roster) {
	if len(p.Roster) == 0 {
		return nil
	}
	var uncovered []unit.Time
	for t := timeOf(minuteOf(period.Start)); t < min(period.End, period.Start.Add(2*mostDays*unit.Day)); t = t.Add(unit.Minute) {
		switch last, positions := len(dated)-1, p.Roster.at(t); {
		case positions == 0:
			uncovered = append(uncovered, t)
		case last >= 0 && dated[last].End == t && dated[last].Positions == positions:
			dated[last].End = t.Add(unit.Minute)
		default:
			dated = append(dated, Shift{sectors.Period{Interval: unit.Interval{Start: t, End: t.Add(unit.Minute)}}, positions})
		}
	}
	if len(uncovered) > 0 && p.Positions == 0 {
		p.warnf("the roster leaves out %d min, the first at %v: any number of positions may open then", len(uncovered), uncovered[0])
	}
	return dated
}

// checkPositions makes sure that a scheme never needs more positions than there are.
func (p *planner) checkPositions(s Scheme, daily bool) error {
	if p.fewestPositions() == p.sectors {
		return nil
	}
	name, changes := unit.Time.String, map[unit.Time]int{}
	if daily {
		name = timetable.FormatClock
	}
	for _, spell := range s {
		changes[spell.Start]++
		changes[spell.End]--
	}
	times, open := slices.Sorted(maps.Keys(changes)), 0
	for i, from := range times[:len(times)-1] {
		open += changes[from]
		for t := from; t < times[i+1] && (t == from || len(p.Roster) > 0); t = t.Add(unit.Minute) {
			if most := p.positionsAt(t); open > most {
				return fmt.Errorf("from %s to %s, the scheme needs %d positions, and there are %d", name(t), name(times[i+1]), open, most)
			}
		}
	}
	return nil
}
