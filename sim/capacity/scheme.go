package capacity

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"atmsim/internal/timetable"
	"atmsim/traffic/unit"
)

// steps returns the steps on whose hours a spell is judged: those that start in
// it, or else the one that it lies in.
func (s Spell) steps() (first, end int) {
	first, end = int(math.Ceil(float64(s.Start)/float64(Step))), int(math.Ceil(float64(s.End)/float64(Step)))
	return min(first, end-1), end
}

func (s Scheme) span() unit.Interval {
	span := s[0].Interval
	for _, spell := range s {
		span = unit.Interval{Start: min(span.Start, spell.Start), End: max(span.End, spell.End)}
	}
	return span
}

// tidy joins the spells of a sector that follow each other, and puts all in order.
func (s Scheme) tidy() (joined Scheme) {
	for _, spell := range slices.SortedFunc(slices.Values(s), func(a, b Spell) int {
		return cmp.Or(strings.Compare(a.Sector, b.Sector), cmp.Compare(a.Start, b.Start))
	}) {
		if last := len(joined) - 1; last >= 0 && joined[last].Sector == spell.Sector && joined[last].End == spell.Start {
			joined[last].End = spell.End
		} else {
			joined = append(joined, spell)
		}
	}
	slices.SortStableFunc(joined, func(a, b Spell) int { return cmp.Compare(a.Start, b.Start) })
	return joined
}

// extended holds the first and last configurations for as long as it takes to
// cover a period.
func (s Scheme) extended(period unit.Interval) Scheme {
	span, longer := s.span(), slices.Clone(s)
	for i, spell := range longer {
		if spell.Start == span.Start {
			longer[i].Start = min(span.Start, period.Start)
		}
		if spell.End == span.End {
			longer[i].End = max(span.End, period.End)
		}
	}
	return longer
}

func (s Scheme) clipped(period unit.Interval) (within Scheme) {
	for _, spell := range s {
		if spell.Start, spell.End = max(spell.Start, period.Start), min(spell.End, period.End); spell.Start < spell.End {
			within = append(within, spell)
		}
	}
	return within
}

const endOfDay = unit.Time(unit.Day)

// checkScheme makes sure that from its first instant to its last, a scheme
// covers each sector once.
func (l *layout) checkScheme(s Scheme, daily bool) error {
	if len(s) == 0 {
		return errors.New("the scheme opens no sector")
	}
	type change struct{ volume, sign int }
	changes, name := map[unit.Time][]change{}, unit.Time.String
	if daily {
		if span := s.span(); !(span.Start >= 0 && span.End <= endOfDay) {
			return errors.New("a daily scheme holds a time that is no time of day")
		}
		changes[0], changes[endOfDay] = nil, nil
		name = timetable.FormatClock
	}
	for _, spell := range s {
		i, known := l.byCode[spell.Sector]
		if !known {
			return fmt.Errorf("the scheme opens %q, which is neither a sector nor a group", spell.Sector)
		}
		if !(spell.Start < spell.End) || math.IsInf(float64(spell.Duration()), 0) {
			return fmt.Errorf("the scheme opens %s at %v, and does not close it later", spell.Sector, spell.Start)
		}
		changes[spell.Start], changes[spell.End] = append(changes[spell.Start], change{i, 1}), append(changes[spell.End], change{i, -1})
	}
	times := slices.Sorted(maps.Keys(changes))
	spells, covers := make([]int, len(l.volumes)), make([]int, l.sectors)
	for i, t := range times[:len(times)-1] {
		for _, c := range changes[t] {
			spells[c.volume] += c.sign
			for _, sector := range l.volumes[c.volume].sectors {
				covers[sector] += c.sign
			}
		}
		when := func() string { return fmt.Sprintf("from %s to %s", name(t), name(times[i+1])) }
		if twice := slices.IndexFunc(covers, func(n int) bool { return n > 1 }); twice >= 0 {
			by := l.codes(func(i int, v *volume) bool { return spells[i] > 0 && slices.Contains(v.sectors, twice) })
			return fmt.Errorf("%s, the scheme covers %s more than once, in %s", when(), l.volumes[twice].code, some(by))
		}
		if slices.Contains(covers, 0) {
			return fmt.Errorf("%s, the scheme leaves %s uncovered", when(), some(l.codes(func(i int, _ *volume) bool { return i < l.sectors && covers[i] == 0 })))
		}
	}
	return nil
}

// mostOutside is the share of the entries that may lie before or after a given
// scheme. A day's last flights run past midnight; a scheme that misses more than
// this is for other traffic.
const mostOutside = 0.1

// follow returns the given scheme, if it is one for this traffic.
func (p *planner) follow() (Scheme, error) {
	span, period := p.Scheme.span(), p.entryPeriod(p.filed)
	if p.Daily {
		var days Scheme
		for midnight := midnightBefore(period.Start) - endOfDay; midnight <= period.End.Add(LongestDelay); midnight += endOfDay {
			for _, spell := range p.Scheme {
				days = append(days, Spell{spell.Sector, unit.Interval{Start: midnight + spell.Start, End: midnight + spell.End}})
			}
		}
		return days.tidy(), nil
	}
	entries := p.entryTimes()
	from, _ := slices.BinarySearch(entries, span.Start)
	to, _ := slices.BinarySearch(entries, span.End)
	outside := len(entries) - (to - from)
	if float64(outside) > mostOutside*float64(len(entries)) {
		return nil, fmt.Errorf("the scheme runs from %v to %v, and leaves every sector uncovered for %d of the %d entries, which run from %v to %v",
			span.Start, span.End, outside, len(entries), period.Start, period.End)
	} else if outside > 0 {
		p.warnf("%d of %d entries lie outside the opening scheme, which runs from %v to %v: its first and last configurations take them",
			outside, len(entries), span.Start, span.End)
	}
	return p.Scheme.tidy(), nil
}

func (p *planner) entryTimes() (entries []unit.Time) {
	for _, t := range p.filed.tallies[:p.sectors] {
		for _, pass := range t.passages {
			entries = append(entries, pass.entry())
		}
	}
	slices.Sort(entries)
	return entries
}

// trim fits a scheme to the delayed traffic. It takes every entry. A given
// scheme of many days keeps only the traffic's hours, and all of the UTC day that
// holds the middle entry.
func (p *planner) trim(s Scheme, flown *loading) Scheme {
	const severalDays = 2 * unit.Day
	s = s.extended(p.entryPeriod(flown))
	if len(p.Scheme) == 0 || s.span().Duration() < severalDays {
		return s
	}
	entries, period := p.entryTimes(), p.period(flown)
	midnight := midnightBefore(entries[len(entries)/2])
	return s.clipped(unit.Interval{Start: min(period.Start, midnight), End: max(period.End, midnight.Add(unit.Day))}).tidy()
}

func midnightBefore(t unit.Time) unit.Time {
	return unit.Time(math.Floor(float64(t)/float64(unit.Day)) * float64(unit.Day))
}
