package compare

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"

	"atmsim/internal/words"
	"atmsim/sim/capacity"
	"atmsim/sim/figure"
	"atmsim/traffic/unit"
)

// Load is one sector's clock hour in both runs.
type Load struct {
	Sector string `json:"sector"`
	// Hour counts from the midnight (UTC) that starts each run's date, so it is
	// negative on the evening before.
	Hour int  `json:"hour"`
	A    Hour `json:"a"`
	B    Hour `json:"b"`
}

// Hour is a sector's clock hour in one run.
type Hour struct {
	// Entries are those flown. Capacity is zero where none is declared, or the sector is closed.
	Entries  int     `json:"entries"`
	Capacity float64 `json:"-"`
	// Overload tells of the worst overload, of the sector or of its open group,
	// that starts in the hour. It is judged as the run's own answer judges it,
	// which Entries and Capacity alone cannot show.
	Overload string `json:"overload,omitempty"`
}

// loads is ordered by sector, then hour. It leaves out the hours in which nothing happens.
func (c *Comparison) loads() []Load {
	if c.differs("sectors.grid") && c.A.spec.Get("sectors") == "" { // cells of two sizes can share a code
		return nil
	}
	type place struct {
		sector string
		hour   int
	}
	found, codes := map[place]*Load{}, [2]map[string]bool{{}, {}}
	for side, r := range [2]*Run{&c.A, &c.B} {
		midnight := r.Midnight()
		if !c.differs("traffic", "reading.date") { // a change can move the middle of one day's traffic
			midnight = c.A.Midnight()
		}
		hourOf := func(sector string, t unit.Time) *Hour {
			at := place{sector, int(math.Floor(float64(unit.Seconds(t-midnight) / unit.Hour)))}
			found[at], codes[side][sector] = cmp.Or(found[at], &Load{Sector: sector, Hour: at.hour}), true
			return [2]*Hour{&found[at].A, &found[at].B}[side]
		}
		for _, l := range r.Hours {
			*hourOf(l.Sector, l.Hour) = Hour{Entries: l.Entries, Capacity: l.Capacity.Entries}
		}
		for _, o := range r.overloads() {
			for _, sector := range r.members(o.Sector) {
				hourOf(sector, o.Start).Overload = fmt.Sprintf("%s at %s: %s %s of %s", o.Sector, words.Clock(o.Start), o.Measure, words.Amount(o.Value), words.Amount(o.Limit))
			}
		}
	}
	// A grid lists only the cells that have traffic. So a sector that one run
	// lacks had none, unless the runs did not count the same airspace.
	sharedOnly := c.differs("sectors.areas", "region")
	var loads []Load
	for l := range maps.Values(found) {
		idle := l.A.Entries+l.B.Entries == 0 && l.A.Overload+l.B.Overload == ""
		if !idle && (!sharedOnly || codes[0][l.Sector] && codes[1][l.Sector]) {
			loads = append(loads, *l)
		}
	}
	slices.SortFunc(loads, func(a, b Load) int { return cmp.Or(cmp.Compare(a.Sector, b.Sector), a.Hour-b.Hour) })
	return loads
}

// overloads lists those of every measure, the worst last.
func (r *Run) overloads() (all []figure.Overload) {
	for _, m := range []figure.Measure{figure.Entries, figure.Occupancy, figure.Workload} {
		overloads, _ := r.OverloadsOf(m)
		all = append(all, overloads...)
	}
	slices.SortStableFunc(all, func(a, b figure.Overload) int { return cmp.Compare(a.Value*b.Limit, b.Value*a.Limit) })
	return all
}

// members returns the sectors of a group, or a sector alone.
func (r *Run) members(code string) []string {
	if i := slices.IndexFunc(r.groups, func(g capacity.Group) bool { return g.Code == code }); i >= 0 {
		return r.groups[i].Sectors
	}
	return []string{code}
}
