package hotspots

import (
	"cmp"
	"errors"
	"maps"
	"slices"

	"atmsim/internal/words"
	"atmsim/sim/figure"
	"atmsim/sim/flows"
)

// Changes name what differs most between two days, A and B. Each list starts
// with the largest change, up or down.
type Changes struct {
	// Flows count the planned conflicts that a flow has a part in.
	Flows []Change `json:"flows,omitempty"`
	// Sectors count a sector's entries over the day.
	Sectors []Change `json:"sectors,omitempty"`
	// Overloads count the clock hours in which an overload of a sector starts, before any regulation.
	Overloads []Change `json:"overloads,omitempty"`
	// Crossings count the planned conflicts within Radius of a point.
	Crossings []Change `json:"crossings,omitempty"`
}

// Change is a count on each of two days.
type Change struct {
	Name string `json:"name"`
	A    int    `json:"a"`
	B    int    `json:"b"`
	// Address opens it on the page of the day that has more, if there is a place for it.
	Address string `json:"address,omitempty"`
}

const (
	mostChanges = 10
	// comparedCrossings is how many of the two days' busiest points are looked at.
	comparedCrossings = 40
)

// Compare reads the runs in two folders. It compares only the sectors that both
// have, unless sameSectors says that one which a run lacks had no traffic.
func Compare(dirA, dirB string, sameSectors bool) (Changes, error) {
	days := []runFiles{read(dirA), read(dirB)}
	return compare(days, sameSectors), errors.Join(days[0].err, days[1].err)
}

func compare(days []runFiles, sameSectors bool) Changes {
	sectors, overloads, points := tally{}, tally{}, tally{}
	for i, d := range days {
		for code, entries := range d.entries {
			if _, shared := days[1-i].entries[code]; shared || sameSectors {
				sectors.add(code, i, entries, sectorAddress(code))
			}
		}
	}
	if days[0].judged && days[1].judged {
		for _, s := range overloaded(days) {
			name := s.Code
			if m := s.Worst.Measure; m == figure.Occupancy || m == figure.Workload {
				name += " (" + string(m) + ")"
			}
			for _, o := range s.Hours {
				overloads.add(name, o.Day, 1, o.Address)
			}
		}
	}
	for _, c := range crossings(days, comparedCrossings) {
		for _, conflict := range c.Conflicts {
			points.add(c.Place+" at "+c.Levels, conflict.Day, 1, conflict.Address)
		}
	}
	return Changes{Flows: byFlow(days).largest(), Sectors: sectors.largest(), Overloads: overloads.largest(), Crossings: points.largest()}
}

// byFlow is empty if a run was stored with no flows.
func byFlow(days []runFiles) tally {
	counts := tally{}
	for i, d := range days {
		for _, pair := range flows.Pairs(d.conflicts) {
			if pair.A == "" {
				return nil
			}
			for _, name := range slices.Compact([]string{pair.A, pair.B}) {
				counts.add(name, i, pair.Conflicts, "#flows")
			}
		}
	}
	return counts
}

// tally holds, by name, each day's count and the first address given for it.
type tally map[string][2]struct {
	count   int
	address string
}

func (t tally) add(name string, day, count int, address string) {
	both := t[name]
	both[day].count, both[day].address = both[day].count+count, cmp.Or(both[day].address, address)
	t[name] = both
}

func (t tally) largest() (changes []Change) {
	for _, name := range slices.Sorted(maps.Keys(t)) {
		if a, b := t[name][0], t[name][1]; a.count > b.count {
			changes = append(changes, Change{name, a.count, b.count, a.address})
		} else if a.count < b.count {
			changes = append(changes, Change{name, a.count, b.count, b.address})
		}
	}
	size := func(c Change) int { return max(c.B-c.A, c.A-c.B) }
	slices.SortStableFunc(changes, func(a, b Change) int { return size(b) - size(a) })
	return changes[:min(len(changes), mostChanges)]
}

// Signed is the change in words, such as "+12".
func (c Change) Signed() string { return words.Plus(words.Count(c.B - c.A)) }

// Kind is one of the lists of Changes.
type Kind struct {
	// Title says what is counted, and Preposition joins that to a change's name.
	Title, Preposition string
	Changes            []Change
}

// Kinds returns the lists that are not empty. It takes the addresses of the two
// days' pages, and makes each change's a whole one, or empty if there is no page.
func (c Changes) Kinds(pageA, pageB string) (kinds []Kind) {
	for _, kind := range []Kind{
		{"Conflicts of a flow", "for", c.Flows}, {"Entries", "in", c.Sectors},
		{"Hours with an overload", "in", c.Overloads}, {"Conflicts at a crossing point", "near", c.Crossings},
	} {
		kind.Changes = slices.Clone(kind.Changes)
		for i, change := range kind.Changes {
			page := pageB
			if change.A > change.B {
				page = pageA
			}
			if kind.Changes[i].Address = page + change.Address; page == "" {
				kind.Changes[i].Address = ""
			}
		}
		if len(kind.Changes) > 0 {
			kinds = append(kinds, kind)
		}
	}
	return kinds
}
