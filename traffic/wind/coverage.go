package wind

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"atmsim/traffic"
	"atmsim/traffic/unit"
)

// How far from its grid points, levels and times a file's wind is still used. All are assumptions; smaller is
// stricter.
const (
	reachDegrees           = 0.5
	reachHeight  unit.Feet = 2000
	// A jet stream is some 10,000 ft deep, and is lost between levels that are far
	// apart. Over widestSpacing, as from 500 to 250 hPa, there is a warning. A
	// flight that is further than farHeight from both levels is not covered.
	widestSpacing unit.Feet = 15_000
	farHeight     unit.Feet = 10_000
	// A field is used up to nearTime before and after its time, which is half the step of a six-hourly file. With
	// a warning it is used up to farTime, so that a field at noon covers its whole day.
	nearTime = 3 * unit.Hour
	farTime  = 12 * unit.Hour
	// mostUncovered is the share of the flight time that counts beyond which a
	// file is refused. Under it, the nearest wind holds, with a warning.
	mostUncovered unit.Percent = 10
)

// coverage is the places, levels and times that a file has.
type coverage struct{ lattice }

func (c *coverage) missesPlace(p traffic.Point) bool {
	east, north := c.lons.eastOf(p.Pos[0]), p.Pos[1]-c.lats.first
	return max(-east, east-c.lons.length(), -north, north-c.lats.length()) > reachDegrees
}

func (c *coverage) missesLevel(p traffic.Point) bool {
	return p.Alt < c.alts[0]-reachHeight || p.Alt > c.alts[len(c.alts)-1]+reachHeight
}

// inHole returns a test for points that lie between two levels too far apart,
// and further than reach from both.
func (c *coverage) inHole(reach unit.Feet) func(traffic.Point) bool {
	return func(p traffic.Point) bool {
		at := c.alts.locate(p.Alt)
		if at.share == 0 {
			return false
		}
		below, above := c.alts[at.node], c.alts[at.node+1]
		return above-below > widestSpacing && min(p.Alt-below, above-p.Alt) > reach
	}
}

// missesHour returns a test for points that are further than reach from every time.
func (c *coverage) missesHour(reach unit.Seconds) func(traffic.Point) bool {
	return func(p traffic.Point) bool {
		return math.Abs(float64(c.times[c.times.locate(p.Time).nearest()].Sub(p.Time))) > float64(reach)
	}
}

// shareOf is the share of the samples' time that passes a test.
func shareOf(samples []sample, test func(traffic.Point) bool) unit.Percent {
	var part, whole unit.Seconds
	for _, s := range samples {
		if whole += s.duration; test(s.Point) {
			part += s.duration
		}
	}
	return unit.Percent(100 * part / whole)
}

func percent(share unit.Percent) string {
	if share < 1 {
		return "under 1%"
	}
	return fmt.Sprintf("%.0f%%", share)
}

// judge refuses a file that misses much of the traffic that counts, and warns
// of one that misses any. With anyDate, hours are never refused.
func (c *coverage) judge(day *Day, anyDate bool) (warnings []string, err error) {
	e := extentOfSamples(day.counted)
	place := fmt.Sprintf("lies outside its grid (%s)", box(c.lons.first, c.lons.at(c.lons.nodes-1), c.lats.first, c.lats.at(c.lats.nodes-1)))
	levels := fmt.Sprintf("lies outside its levels (FL%03.0f to FL%03.0f)", c.alts[0]/unit.FL, c.alts[len(c.alts)-1]/unit.FL)
	times := clock(c.times[0])
	if len(c.times) > 1 {
		times += " to " + clock(c.times[len(c.times)-1])
	}
	hours := func(reach unit.Seconds) string {
		return fmt.Sprintf("is over %g hours from any of its times (%s)", reach/unit.Hour, times)
	}
	var all []string
	for _, alt := range c.alts {
		all = append(all, fmt.Sprintf("FL%03.0f", alt/unit.FL))
	}
	hole := fmt.Sprintf("lies between two of its levels (%s) that are over %.0f ft apart", strings.Join(all, ", "), widestSpacing)
	flown := fmt.Sprintf("FL%03.0f to FL%03.0f", e.low/unit.FL, e.high/unit.FL)
	const nearest = ", and takes the nearest wind"
	var errs []error
	for _, axis := range []struct {
		name, flown   string
		far, near     func(traffic.Point) bool
		ifFar, ifNear string
	}{
		{"place", box(e.west, e.east, e.south, e.north), c.missesPlace, c.missesPlace, place, place + nearest},
		{"levels", flown, c.missesLevel, c.missesLevel, levels, levels + nearest},
		{"levels", flown, c.inHole(farHeight), c.inHole(reachHeight), hole, hole + ", where a jet stream would be missed"},
		{"hours", clock(e.Start) + " to " + clock(e.End), c.missesHour(farTime), c.missesHour(nearTime), hours(farTime), hours(nearTime) + nearest},
	} {
		if share := shareOf(day.counted, axis.far); share > mostUncovered && (!anyDate || axis.name != "hours") {
			errs = append(errs, fmt.Errorf("it does not cover the day's %s (%s): %s of the flight time that counts %s", axis.name, axis.flown, percent(share), axis.ifFar))
		} else if share := shareOf(day.counted, axis.near); share > 0 {
			warnings = append(warnings, fmt.Sprintf("%s of the flight time that counts %s", percent(share), axis.ifNear))
		} else if share := shareOf(day.samples, axis.near); share >= 1 {
			warnings = append(warnings, fmt.Sprintf("%s of the flight time, none of which counts for conflicts, %s", percent(share), axis.ifNear))
		}
	}
	return warnings, errors.Join(errs...)
}

func box(west, east, south, north float64) string {
	if east-west < 360 {
		west, east = math.Remainder(west, 360), math.Remainder(east, 360)
	}
	return fmt.Sprintf("latitudes %.1f to %.1f, longitudes %.1f to %.1f", south, north, west, east)
}

// moveOnto moves the times of a file of other dates by the whole days that
// bring them nearest to the traffic's, and says so. Of equal moves it takes none,
// or else the one that uses the file's earliest day.
func (c *coverage) moveOnto(day *Day) (warnings []string) {
	// A file of the day before ends a few hours before this day's morning, but does not hold it.
	missesHour := c.missesHour(nearTime)
	if shareOf(day.counted, func(p traffic.Point) bool {
		return p.Time < c.times[0] || p.Time > c.times[len(c.times)-1] || missesHour(p)
	}) <= 50 {
		return nil
	}
	// A few hundred samples are enough to choose among the shifts.
	var few []sample
	for part := range slices.Chunk(day.counted, len(day.counted)/500+1) {
		few = append(few, part[0])
	}
	middle := slices.SortedFunc(slices.Values(few), func(a, b sample) int { return int(a.Time - b.Time) })[len(few)/2].Time
	distance := func(days int) (sum float64) {
		for _, s := range few {
			t := s.Time.Add(-unit.Seconds(days) * unit.Day)
			sum += math.Round(math.Abs(float64(c.times[c.times.locate(t).nearest()] - t)))
		}
		return sum
	}
	least, days, tried := distance(0), 0, 0
	for _, own := range c.times {
		if move := int(math.Round(float64(middle.Sub(own) / unit.Day))); move != tried {
			if tried = move; distance(move) < least {
				least, days = distance(move), move
			}
		}
	}
	for i := range c.times {
		c.times[i] = c.times[i].Add(unit.Seconds(days) * unit.Day)
	}
	if days == 0 {
		return nil
	}
	return []string{fmt.Sprintf("it does not cover the day's date, so its wind of %s stands in for that of %s, hour for hour",
		middle.Add(-unit.Seconds(days)*unit.Day).UTC().Format(time.DateOnly), middle.UTC().Format(time.DateOnly))}
}

// fillGaps gives each node without a wind that of the nearest node with one, and
// each without a temperature the standard one. It judges the gaps as it would
// places outside the grid.
func (f *Forecast) fillGaps(ctx context.Context, day *Day) (warnings []string, err error) {
	var gaps []bool
	var standard int
	for i := range f.nodes {
		n := &f.nodes[i]
		if math.IsNaN(float64(n[2])) {
			n[2], standard = 0, standard+1
		}
		if math.IsNaN(float64(n[0] + n[1])) {
			if gaps == nil {
				gaps = make([]bool, len(f.nodes))
			}
			gaps[i] = true
		}
	}
	if gaps == nil {
		if standard > 0 {
			warnings = append(warnings, fmt.Sprintf("%d of its points have no temperature, and take that of standard air", standard))
		}
		return warnings, nil
	}
	inGap := func(p traffic.Point) bool {
		lon, lat, alt, time := f.locate(p)
		return gaps[f.index(lon.nearest(), lat.nearest(), alt.nearest(), time.nearest())]
	}
	if share := shareOf(day.counted, inGap); share > mostUncovered {
		return nil, fmt.Errorf("it does not cover the day: its wind is marked as missing for %s of the flight time that counts", percent(share))
	}
	warnings = append(warnings, fmt.Sprintf("its wind is marked as missing at some points, where %s of the flight time is spent: they take the nearest wind", percent(shareOf(day.samples, inGap))))
	return warnings, f.spread(ctx, gaps)
}

// spread copies the wind into the gaps, a node further in each round: first
// within each level, and then between levels and times, for those with no wind at all.
func (f *Forecast) spread(ctx context.Context, gaps []bool) error {
	lengths := []int{f.lons.nodes, f.lats.nodes, len(f.alts), len(f.times)}
	queue := make([]int32, 0, len(gaps))
	for i, gap := range gaps {
		if !gap {
			queue = append(queue, int32(i))
		}
	}
	for axes := 2; axes <= len(lengths) && len(queue) < len(gaps); axes++ {
		for next := 0; next < len(queue); next++ {
			if next%(1<<16) == 0 && ctx.Err() != nil {
				return ctx.Err()
			}
			from, stride := int(queue[next]), 1
			for _, length := range lengths[:axes] {
				along := from / stride % length
				for _, step := range [2]int{-1, 1} {
					if to := from + step*stride; along+step >= 0 && along+step < length && gaps[to] {
						f.nodes[to][0], f.nodes[to][1], gaps[to] = f.nodes[from][0], f.nodes[from][1], false
						queue = append(queue, int32(to))
					}
				}
				stride *= length
			}
		}
	}
	return nil
}
