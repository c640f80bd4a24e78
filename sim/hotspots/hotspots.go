// Package hotspots finds what recurs across the days of a batch: the sectors
// and hours that overload, and the places where conflicts gather. It also finds
// what changed most from one day to another.
package hotspots

import (
	"cmp"
	"errors"
	"maps"
	"net/url"
	"runtime"
	"slices"

	"atmsim/internal/parallel"
	"atmsim/sim"
	"atmsim/sim/capacity"
	"atmsim/sim/figure"
	"atmsim/sim/runfolder"
)

// Spots are the hot spots of some days. Each names its days by their index
// among the folders that Find was given.
type Spots struct {
	// Days counts those that could be read, and Judged those of them that declare a limit.
	Days   int `json:"days"`
	Judged int `json:"judged"`
	// Sectors are overloaded on some day, and Crossings have conflicts on some. The most frequent come first.
	Sectors   []Sector   `json:"sectors"`
	Crossings []Crossing `json:"crossings"`
	// Unread tells why each other day could not be read.
	Unread []error `json:"-"`
}

// Sector is a sector or group that passes its limit on one measure on some days.
type Sector struct {
	Code    string   `json:"code"`
	Members []string `json:"members,omitempty"`
	Days    int      `json:"days"`
	// Hours has, for each day and hour of the clock, the worst overload that
	// starts within it. Worst is the worst of them all.
	Hours []Overload `json:"hours"`
	Worst Overload   `json:"worst"`
}

// Overload is an overloaded hour of one day.
type Overload struct {
	Day int `json:"day"`
	figure.Overload
	// Address opens it on that day's page.
	Address string `json:"address"`
}

// Address opens an overload on its run's page.
func Address(o figure.Overload) string {
	// With a bare colon, a template would take the address for one with an unsafe scheme.
	return sectorAddress(o.Sector) + "&hour=" + url.QueryEscape(o.Start.UTC().Format("2006-01-02T15:04Z")) + "&measure=" + string(o.Measure)
}

func sectorAddress(code string) string { return "#sector=" + url.QueryEscape(code) }

// runFiles is what one run's folder gives.
type runFiles struct {
	// overloads count the demand, as regulation would hide the overloads that cause it.
	overloads []figure.Overload
	judged    bool
	entries   map[string]int
	groups    []capacity.Group
	conflicts []sim.Conflict
	err       error
}

// Find reads the run in each folder.
func Find(folders []string) Spots {
	days := make([]runFiles, len(folders))
	parallel.Each(runtime.GOMAXPROCS(0), len(folders), func(_, i int) { days[i] = read(folders[i]) })
	spots := Spots{Sectors: overloaded(days), Crossings: crossings(days, mostCrossings)}
	for _, d := range days {
		if d.err != nil {
			spots.Unread = append(spots.Unread, d.err)
		} else if spots.Days++; d.judged {
			spots.Judged++
		}
	}
	return spots
}

// read gives nothing but the error for a folder with a file at fault.
func read(dir string) runFiles {
	run, err := figure.Read(dir)
	conflicts, errConflicts := runfolder.Conflicts.Read(dir)
	groups, errGroups := runfolder.ReadOpenGroups(dir)
	if err := errors.Join(err, errConflicts, errGroups); err != nil {
		return runFiles{err: err}
	}
	d := runFiles{entries: map[string]int{}, groups: groups, conflicts: conflicts}
	for _, m := range []figure.Measure{figure.Demand, figure.Occupancy, figure.Workload} {
		overloads, declared := run.OverloadsOf(m)
		d.overloads, d.judged = append(d.overloads, overloads...), d.judged || declared
	}
	for _, hour := range run.Hours {
		d.entries[hour.Sector] += hour.Entries
	}
	return d
}

func overloaded(days []runFiles) []Sector {
	found := map[[2]string]*Sector{}
	for i, d := range days {
		for _, o := range d.overloads {
			key, over := [2]string{o.Sector, string(o.Measure)}, Overload{i, o, Address(o)}
			s := cmp.Or(found[key], &Sector{Code: o.Sector, Worst: over})
			found[key] = s
			s.add(over)
			if g := slices.IndexFunc(d.groups, func(g capacity.Group) bool { return g.Code == o.Sector }); g >= 0 {
				s.Members = d.groups[g].Sectors
			}
		}
	}
	all := []Sector{}
	for _, key := range slices.SortedFunc(maps.Keys(found), func(a, b [2]string) int { return slices.Compare(a[:], b[:]) }) {
		all = append(all, *found[key])
	}
	slices.SortStableFunc(all, func(a, b Sector) int { return cmp.Or(b.Days-a.Days, len(b.Hours)-len(a.Hours)) })
	return all
}

// add takes the overloads day after day.
func (s *Sector) add(o Overload) {
	if o.Worse(s.Worst.Overload) {
		s.Worst = o
	}
	if len(s.Hours) == 0 || s.Hours[len(s.Hours)-1].Day != o.Day {
		s.Days++
	}
	for i := len(s.Hours) - 1; i >= 0 && s.Hours[i].Day == o.Day; i-- {
		if known := &s.Hours[i]; known.Start.UTC().Hour() == o.Start.UTC().Hour() {
			if o.Worse(known.Overload) {
				*known = o
			}
			return
		}
	}
	s.Hours = append(s.Hours, o)
}
