package capacity_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/paulmach/orb"

	"atmsim/internal/testenv"
	"atmsim/internal/testflight"
	"atmsim/sim/capacity"
	"atmsim/sim/sectors"
	"atmsim/traffic"
	"atmsim/traffic/airspace"
	"atmsim/traffic/unit"
)

const noon = testflight.Noon

func at(minutes float64) unit.Time { return noon.Add(unit.Seconds(minutes) * unit.Minute) }

func during(from, to float64) unit.Interval { return unit.Interval{Start: at(from), End: at(to)} }

// row returns sectors A, B and so on, each a degree wide, along the equator
// from longitude 0. A group is named by the letters of its sectors.
func row(n int, entries float64, groups ...string) capacity.Centre {
	c := capacity.Centre{Capacities: sectors.Capacities{"*": {Entries: entries}}}
	for i := range n {
		shape := orb.Bound{Min: orb.Point{float64(i), -1}, Max: orb.Point{float64(i + 1), 1}}.ToPolygon()
		c.Sectors = append(c.Sectors, airspace.Area{Code: string(rune('A' + i)), Volumes: []airspace.Volume{{Shape: orb.MultiPolygon{shape}, Ceiling: airspace.NoCeiling}}})
	}
	for _, code := range groups {
		c.Groups = append(c.Groups, capacity.Group{Code: code, Sectors: strings.Split(code, "")})
	}
	return c
}

// fly starts some minutes after noon, and takes ten minutes a degree through the longitudes.
func fly(id string, minutes float64, lons ...float64) traffic.Flight {
	f := traffic.Flight{ID: id}
	for i, lon := range lons {
		if i > 0 {
			minutes += 10 * math.Abs(lon-lons[i-1])
		}
		f.Points = append(f.Points, traffic.Point{Time: at(minutes), Pos: orb.Point{lon, 0}, Alt: 35000}.Rounded())
	}
	return f
}

// burst returns n flights that stay in one sector, a second apart.
func burst(n int, minutes float64, sector int) (flights []traffic.Flight) {
	for i := range n {
		flights = append(flights, fly(fmt.Sprintf("%d-%v-%02d", sector, minutes, i), minutes+float64(i)/60, float64(sector)+0.1, float64(sector)+0.9))
	}
	return flights
}

// randomFlights cross the edges of a row at half minutes, and some turn back.
func randomFlights(rng *rand.Rand, n, sectors, minutes int) (flights []traffic.Flight) {
	for i := range n {
		var lons []float64
		for legs := 2 + rng.IntN(2); len(lons) < legs; lons = slices.Compact(lons) {
			lons = append(lons, float64(rng.IntN(sectors*10))/10+0.05)
		}
		flights = append(flights, fly(fmt.Sprint("F", i), float64(rng.IntN(minutes)), lons...))
	}
	return flights
}

func plan(tb testing.TB, flights []traffic.Flight, c capacity.Centre, opts capacity.Options) *capacity.Result {
	tb.Helper()
	r, err := capacity.Plan(tb.Context(), flights, c, opts)
	testenv.Check(tb, err)
	return r
}

// minutesInside looks at a flight twice a minute, and returns the minutes after
// noon in which it is in any of a row's sectors that code names.
func minutesInside(f traffic.Flight, code string) (inside []int) {
	for t := f.Period().Start + 15; t < f.Period().End; t += 30 {
		if pos := f.At(t).Pos; pos.Lat() < 1 && pos.Lon() >= 0 && strings.ContainsRune(code, rune('A'+int(pos.Lon()))) {
			inside = append(inside, int(math.Floor(float64(t.Sub(noon)/unit.Minute))))
		}
	}
	return inside
}

// firstEntries returns the minute of each flight that enters.
func firstEntries(flights []traffic.Flight, code string) (entries []int) {
	for _, f := range flights {
		if inside := minutesInside(f, code); len(inside) > 0 {
			entries = append(entries, inside[0])
		}
	}
	return entries
}

func countIn(entries []int, from, length int) (n int) {
	for _, minute := range entries {
		if from <= minute && minute < from+length {
			n++
		}
	}
	return n
}

// eachOpenStep calls do with the minute of each step that starts in a spell.
func eachOpenStep(scheme capacity.Scheme, do func(sector string, minute int)) {
	for _, spell := range scheme {
		for minute := 20 * int(math.Ceil(float64(spell.Start.Sub(noon)/capacity.Step))); at(float64(minute)) < spell.End; minute += 20 {
			do(spell.Sector, minute)
		}
	}
}

func shift(from, to float64, positions int) capacity.Shift {
	return capacity.Shift{Period: sectors.Period{Interval: during(from, to)}, Positions: positions}
}

// change gives a sector or group another capacity for some minutes after noon.
func change(c capacity.Centre, code string, from, to float64, limits sectors.Capacity) {
	own := c.Capacities[code]
	own.Changes = &sectors.Timetable{{Period: sectors.Period{Interval: during(from, to)}, Capacity: limits}}
	c.Capacities[code] = own
}

func minuteOf(t unit.Time) int { return int(math.Floor(float64(t.Sub(noon) / unit.Minute))) }

// inherited counts the flights that entered before a minute, and have not left for good.
func inherited(inside [][]int, minute int) (n int) {
	for _, minutes := range inside {
		if len(minutes) > 0 && minutes[0] < minute && minutes[len(minutes)-1] >= minute {
			n++
		}
	}
	return n
}

func occupancy(inside [][]int, minute int) (n int) {
	for _, minutes := range inside {
		n += min(1, countIn(minutes, minute, 1))
	}
	return n
}

func allInside(flights []traffic.Flight, code string) (inside [][]int) {
	for _, f := range flights {
		inside = append(inside, minutesInside(f, code))
	}
	return inside
}

// checkFits counts a regulated row again, from its flights alone. Each sector and
// group takes limit entries an hour, and a group holds half of that.
func checkFits(t *testing.T, asked []traffic.Flight, r *capacity.Result, limit int) {
	t.Helper()
	for _, spell := range r.Scheme {
		from, to := minuteOf(spell.Start), minuteOf(spell.End)
		for _, code := range slices.Compact(append(strings.Split(spell.Sector, ""), spell.Sector)) {
			entries := firstEntries(r.Flights, code)
			for minute := from; minute <= (to-1)/20*20; minute++ {
				if hour, step := countIn(entries, minute, 60), countIn(entries, minute, 20); hour > limit || step > max(1, limit/2) {
					t.Fatalf("%s has %d entries in the 60 minutes and %d in the 20 from minute %d, at a capacity of %d", code, hour, step, minute, limit)
				}
			}
		}
		inside := allInside(r.Flights, spell.Sector)
		if n := inherited(inside, from) + countIn(firstEntries(r.Flights, spell.Sector), from, 60); from%20 == 0 && n > limit {
			t.Errorf("%s works %d flights in its first hour, from minute %d", spell.Sector, n, from)
		}
		for minute := from; minute < to && len(spell.Sector) > 1; minute++ {
			if n := occupancy(inside, minute); n > limit/2 {
				t.Fatalf("%s holds %d flights at minute %d", spell.Sector, n, minute)
			}
		}
	}
	var shifted, listed, charged int
	for i, f := range r.Flights {
		shift := f.Period().Start.Sub(asked[i].Period().Start) / unit.Minute
		if shift < 0 || shift != unit.Seconds(int(shift)) {
			t.Errorf("%s is moved by %v min", f.ID, shift)
		}
		shifted += int(shift)
		sector, minute := rune('A'+int(f.Points[0].Pos.Lon())), f.Period().Start
		if !slices.ContainsFunc(r.Scheme, func(s capacity.Spell) bool {
			return strings.ContainsRune(s.Sector, sector) && s.Start <= minute && minute < s.End
		}) {
			t.Errorf("nothing is open for %s at %v", f.ID, minute)
		}
	}
	for _, d := range r.Delays {
		listed += d.Minutes
	}
	for _, regulation := range r.Regulations {
		charged += regulation.Minutes
	}
	if total := r.Regulated.Minutes; shifted != total || listed != total || charged != total || r.Regulated.Unmet != 0 {
		t.Errorf("flights are moved by %d min, %d are listed and %d charged, against %+v", shifted, listed, charged, r.Regulated)
	}
}
