package capacity

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"atmsim/sim/sectors"
)

// volume is a sector or a group.
type volume struct {
	code string
	// sectors index the elementary sectors that it holds, which are the first volumes.
	sectors []int
	// allDay is its capacity outside any change. varies says that some change touches
	// it, and byMinute then remembers the capacities that were looked up.
	allDay   sectors.Capacity
	varies   bool
	byMinute map[int]sectors.Capacity
	// assumedEntries marks a group that takes the lowest of capacities that differ,
	// and assumedPeak one for which no occupancy limit is declared.
	assumedEntries, assumedPeak bool
}

// duration is the minutes over which the volume's occupancy is counted.
func (v *volume) duration() int { return wholeMinutes(v.allDay.WithDefaults().Duration) }

// layout is a centre that has been checked. It is not safe for concurrent use.
type layout struct {
	volumes []volume
	sectors int
	byCode  map[string]int
	// holding lists, for each sector, itself and the groups that hold it.
	holding    [][]int
	capacities sectors.Capacities
}

// allOthers is the code of the capacity that holds for each sector with none of its own.
const allOthers = "*"

func newLayout(c Centre) (layout, error) {
	l := layout{sectors: len(c.Sectors), byCode: map[string]int{}, holding: make([][]int, len(c.Sectors)), capacities: c.Capacities}
	if l.sectors == 0 {
		return l, errors.New("there is no sector")
	}
	if err := c.Capacities.Validate(); err != nil {
		return l, err
	}
	usual := sectors.Capacities{}
	for code, capacity := range c.Capacities {
		if capacity.Changes != nil {
			capacity.Changes = &sectors.Timetable{}
		}
		usual[code] = capacity
	}
	for i, area := range c.Sectors {
		if err := l.add(volume{code: area.Code, sectors: []int{i}, allDay: usual.At(area.Code, 0)}); err != nil {
			return l, err
		}
	}
	for _, g := range c.Groups {
		v, err := l.join(g, usual)
		if err == nil {
			err = l.add(v)
		}
		if err != nil {
			return l, err
		}
	}
	return l, nil
}

func (l *layout) add(v volume) error {
	if _, taken := l.byCode[v.code]; taken || v.code == "" {
		return fmt.Errorf("each sector and group needs a code of its own, and %q is not one", v.code)
	}
	v.varies = v.varies || l.capacities[v.code].Changes != nil || l.capacities[allOthers].Changes != nil
	v.byMinute = map[int]sectors.Capacity{}
	for _, sector := range v.sectors {
		l.holding[sector] = append(l.holding[sector], len(l.volumes))
	}
	l.byCode[v.code], l.volumes = len(l.volumes), append(l.volumes, v)
	return nil
}

// join makes the volume of a group. usual holds the capacities without their changes.
func (l *layout) join(g Group, usual sectors.Capacities) (volume, error) {
	v := volume{code: g.Code}
	var inherited sectors.Capacity
	for _, code := range g.Sectors {
		i, known := l.byCode[code]
		if !known || i >= l.sectors {
			return v, fmt.Errorf("group %q names %q, which is not a sector", g.Code, code)
		}
		v.sectors, v.varies, inherited = append(v.sectors, i), v.varies || l.volumes[i].varies, lowest(inherited, l.volumes[i].allDay)
	}
	if len(v.sectors) == 0 {
		return v, fmt.Errorf("group %q has no sector", g.Code)
	}
	slices.Sort(v.sectors)
	v.sectors = slices.Compact(v.sectors)

	own := sectors.Capacities{g.Code: usual[g.Code]}.At(g.Code, 0)
	if v.allDay = inherited; own.Occupancy+own.Sustained > 0 {
		v.allDay = own
	}
	v.allDay.Entries = cmp.Or(own.Entries, inherited.Entries)
	v.assumedEntries = own.Entries == 0 && (usual.At(g.Code, 0).Entries > inherited.Entries ||
		slices.ContainsFunc(v.sectors, func(i int) bool { return l.volumes[i].allDay.Entries != inherited.Entries }))
	if v.assumedPeak = v.allDay.Occupancy+v.allDay.Sustained == 0; v.assumedPeak {
		v.allDay.Occupancy, v.allDay.Duration = assumedPeak(v.allDay.Entries), 0
	}
	return v, nil
}

// assumedPeak is the occupancy limit of a group that declares none. Marseille's
// declared limits are a little under half of their hourly capacities.
func assumedPeak(entries float64) float64 {
	if entries == 0 {
		return 0
	}
	return max(1, math.Floor(entries/2))
}

// capacityAt returns a volume's capacity at a minute.
func (l *layout) capacityAt(i, minute int) sectors.Capacity {
	v := &l.volumes[i]
	if !v.varies {
		return v.allDay
	}
	now, known := v.byMinute[minute]
	if !known {
		if now = l.capacities.At(v.code, timeOf(minute)); i >= l.sectors {
			now = l.groupCapacityAt(v, minute)
		}
		v.byMinute[minute] = now
	}
	return now
}

// groupCapacityAt takes each limit from the group's own rows, or else from its
// sectors at that minute. A closed sector does not close the rest of its group.
func (l *layout) groupCapacityAt(v *volume, minute int) sectors.Capacity {
	var inherited sectors.Capacity
	allClosed := true
	for _, sector := range v.sectors {
		c := l.capacityAt(sector, minute)
		inherited, allClosed = lowest(inherited, c), allClosed && c.Closed
	}
	rows := sectors.Capacities{v.code: l.capacities[v.code]}
	if l.capacities[v.code].Entries > 0 { // otherwise a change of "*" comes through the sectors
		rows[allOthers] = sectors.Capacity{Changes: l.capacities[allOthers].Changes}
	}
	own, now := rows.At(v.code, timeOf(minute)), v.allDay
	now.Entries, now.Closed = cmp.Or(own.Entries, inherited.Entries), own.Closed || allClosed
	switch {
	case own.Occupancy+own.Sustained > 0:
		now.Occupancy, now.Sustained = own.Occupancy, own.Sustained
	case v.assumedPeak:
		now.Occupancy = assumedPeak(now.Entries)
	default:
		now.Occupancy, now.Sustained = inherited.Occupancy, inherited.Sustained
	}
	return now
}

// lower returns the lower of two limits, of which zero is none.
func lower(a, b float64) float64 {
	if a == 0 || b == 0 {
		return a + b
	}
	return min(a, b)
}

// lowest joins the limits of two sectors. Occupancy limits go with the way that
// they are counted, so they are taken whole, from the sector with the lowest.
func lowest(a, b sectors.Capacity) sectors.Capacity {
	entries := lower(a.Entries, b.Entries)
	if x, y := lower(a.Occupancy, a.Sustained), lower(b.Occupancy, b.Sustained); lower(x, y) != x {
		a = b
	}
	a.Entries = entries
	return a
}

// unknown says what a code that the layout lacks is not.
func (l *layout) unknown() string {
	if len(l.volumes) == l.sectors {
		return "not a sector, and no file of groups is given"
	}
	return "neither a sector nor a group"
}

// codes lists the volumes for which keep is true.
func (l *layout) codes(keep func(i int, v *volume) bool) (codes []string) {
	for i := range l.volumes {
		if keep(i, &l.volumes[i]) {
			codes = append(codes, l.volumes[i].code)
		}
	}
	return codes
}

// some lists the first few names.
func some(names []string) string {
	const most = 5
	if len(names) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(names[:most], ", "), len(names)-most)
	}
	return strings.Join(names, ", ")
}
