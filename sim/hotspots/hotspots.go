// Package hotspots finds what recurs across the days of a batch: the sectors
// and hours that overload, and the places where conflicts gather.
package hotspots

import (
	"bytes"
	"cmp"
	"errors"
	"maps"
	"path/filepath"
	"runtime"
	"slices"

	"atmsim/internal/parallel"
	"atmsim/sim"
	"atmsim/sim/capacity"
	"atmsim/sim/runfolder"
	"atmsim/sim/sectors"
)

// Spots are the hot spots of some days.
type Spots struct {
	// Days counts those that could be read, and Judged those of them that have capacities.
	Days   int `json:"days"`
	Judged int `json:"judged"`
	// Sectors are overloaded on some day, and Crossings have conflicts on some. The most frequent come first.
	Sectors   []Sector   `json:"sectors"`
	Crossings []Crossing `json:"crossings"`
	// Unread tells why each other day could not be read.
	Unread []error `json:"-"`
}

// Sector is a sector or group that is overloaded on some days.
type Sector struct {
	Code    string   `json:"code"`
	Members []string `json:"members,omitempty"`
	Days    int      `json:"days"`
	// ByHour counts, for each hour of the UTC day, the days on which an
	// overloaded hour starts within it.
	ByHour [24]int `json:"byHour"`
	// Entries and Capacity are those of its worst hour.
	Entries  int     `json:"entries"`
	Capacity float64 `json:"capacity"`
}

// day is what one folder gives.
type day struct {
	// loads hold the demand, as regulation would hide the overloads that cause it.
	loads     []capacity.Load
	groups    []capacity.Group
	conflicts []sim.Conflict
	err       error
}

// Find reads the run in each folder.
func Find(folders []string) Spots {
	days := make([]day, len(folders))
	parallel.Each(runtime.GOMAXPROCS(0), len(folders), func(_, i int) { days[i] = readDay(folders[i]) })
	var spots Spots
	days = slices.DeleteFunc(days, func(d day) bool {
		if d.err != nil {
			spots.Unread = append(spots.Unread, d.err)
		}
		return d.err != nil
	})
	for _, d := range days {
		if slices.ContainsFunc(d.loads, func(l capacity.Load) bool { return l.Capacity > 0 }) {
			spots.Judged++
		}
	}
	spots.Days, spots.Sectors, spots.Crossings = len(days), overloaded(days), crossings(days)
	return spots
}

func readDay(dir string) (d day) {
	var errs [4]error
	d.conflicts, errs[0] = runfolder.ReadConflicts(dir)
	d.groups, errs[1] = runfolder.ReadOpenGroups(dir)
	if d.loads, errs[2] = runfolder.ReadSteppedLoad(dir); d.loads == nil && declaresCapacities(dir) {
		var hours []sectors.Load // as the first release counted
		hours, errs[3] = sectors.ReadFile(filepath.Join(dir, runfolder.SectorsFile))
		for _, h := range hours {
			d.loads = append(d.loads, capacity.Load{Sector: h.Sector, Start: h.Hour, Demand: h.Entries, Capacity: h.Capacity.Entries})
		}
	}
	d.err = errors.Join(errs[:]...)
	return d
}

// declaresCapacities spares the reading of a grid's long table.
func declaresCapacities(dir string) bool {
	summary, err := runfolder.ReadSummary(dir)
	return err == nil && bytes.Contains(summary.Job, []byte(`"capacities"`))
}

func overloaded(days []day) []Sector {
	found := map[string]*Sector{}
	for _, d := range days {
		hours := map[string][24]bool{}
		for _, l := range d.loads {
			if l.Capacity == 0 || float64(l.Demand) <= l.Capacity {
				continue
			}
			s := cmp.Or(found[l.Sector], &Sector{Code: l.Sector, Capacity: 1})
			if found[l.Sector] = s; float64(l.Demand)/l.Capacity > float64(s.Entries)/s.Capacity {
				s.Entries, s.Capacity = l.Demand, l.Capacity
			}
			over := hours[l.Sector]
			over[l.Start.UTC().Hour()] = true
			hours[l.Sector] = over
		}
		for code, over := range hours {
			found[code].Days++
			for hour := range over {
				if over[hour] {
					found[code].ByHour[hour]++
				}
			}
		}
		for _, g := range d.groups {
			if s := found[g.Code]; s != nil {
				s.Members = g.Sectors
			}
		}
	}
	all := []Sector{}
	for _, code := range slices.Sorted(maps.Keys(found)) {
		all = append(all, *found[code])
	}
	slices.SortStableFunc(all, func(a, b Sector) int { return cmp.Or(b.Days-a.Days, b.hours()-a.hours()) })
	return all
}

func (s Sector) hours() (total int) {
	for _, days := range s.ByHour {
		total += days
	}
	return total
}
