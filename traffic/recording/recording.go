// Package recording tells recorded traffic from planned traffic by its data, and
// says how far a recording can be trusted.
package recording

import (
	"fmt"
	"math"
	"slices"
	"sort"

	"atmsim/internal/sphere"
	"atmsim/traffic"
	"atmsim/traffic/unit"
)

// Quality is what a day's points say about their origin.
type Quality struct {
	// Recorded says that the points of some flights are observations, and not a plan.
	Recorded bool `json:"recorded"`
	// Mixed says that the other flights, which have no ReportInterval, are plans.
	Mixed bool `json:"mixed,omitempty"`
	// Spacing is the median time between two points, to the second. Where reading
	// thinned a track, it counts the reports that the file had.
	Spacing unit.Seconds `json:"spacing_s"`
	// LevelFlight is the time flown level from FL100 up. OnLevels is the share of it
	// that keeps one altitude within 100 ft of a flight level, and nine tenths of
	// it lie within Offset of one.
	LevelFlight unit.Seconds `json:"level_flight_s"`
	OnLevels    unit.Percent `json:"on_levels_percent"`
	Offset      unit.Feet    `json:"level_offset_ft"`
}

// Assess measures the flights. They are a recording if the reader found raw
// reports, if most level flight lies off the flight levels, or if the points come
// as a radar's do: densely, or at one steady interval. A plan has its points where
// the route turns or the climb ends.
func Assess(flights []traffic.Flight) Quality {
	var all, unthinned evidence
	for i := range flights {
		all.add(&flights[i])
	}
	thinned := func(f traffic.Flight) bool { return f.ReportInterval > 0 }
	anyThinned := slices.ContainsFunc(flights, thinned)
	if !anyThinned {
		unthinned = all
	} else {
		for i, f := range flights {
			if !thinned(f) {
				unthinned.add(&flights[i])
			}
		}
	}
	q := Quality{Spacing: all.spacing(), LevelFlight: unit.Seconds(math.Round(all.level))}
	observed := unthinned.observed()
	q.Recorded, q.Mixed = anyThinned || observed, anyThinned && !observed && unthinned.flights > 0
	if all.level > 0 {
		q.OnLevels, q.Offset = unit.Percent(math.Round(1000*all.onLevels/all.level)/10), unit.Feet(offsetStep*quantile(all.offsets[:], 0.9))
	}
	return q
}

// offsetStep is the step in which transponders report altitude, in feet.
const offsetStep = 25

// evidence holds two histograms of the legs of some flights.
type evidence struct {
	flights, legs float64
	// spacings counts legs by their seconds. The last holds all of an hour or more.
	spacings [3601]float64
	// offsets sums the seconds of level flight by their distance from a flight level.
	offsets         [500/offsetStep + 1]float64
	level, onLevels float64
}

func (e *evidence) add(f *traffic.Flight) {
	count := func(spacing unit.Seconds, legs float64) {
		e.spacings[min(int(spacing+0.5), len(e.spacings)-1)] += legs
		e.legs += legs
	}
	e.flights++
	if f.ReportInterval > 0 {
		count(f.ReportInterval, float64(f.Period().Duration()/f.ReportInterval))
	}
	for i := 1; i < len(f.Points); i++ {
		a, b := &f.Points[i-1], &f.Points[i]
		seconds, rise := float64(b.Time-a.Time), math.Abs(float64(b.Alt-a.Alt))
		if f.ReportInterval == 0 {
			count(unit.Seconds(seconds), 1)
		}
		if a.Alt < 100*unit.FL || rise > 50*seconds/60 { // 50 ft/min is a drift, and no climb
			continue
		}
		altitude := float64(a.Alt+b.Alt) / 2
		offset := math.Abs(altitude - 1000*math.Round(altitude/1000))
		e.level += seconds
		e.offsets[int(offset/offsetStep+0.5)] += seconds
		if rise <= 2*offsetStep && offset <= 100 { // China's metric levels lie 100 ft off
			e.onLevels += seconds
		}
	}
}

func (e *evidence) spacing() unit.Seconds { return unit.Seconds(quantile(e.spacings[:], 0.5)) }

// observed reports whether the legs look like observations.
func (e *evidence) observed() bool {
	if e.onLevels < e.level/2 {
		return true
	}
	usual := int(e.spacing())
	if e.legs == 0 || e.legs < 6*e.flights || usual > 300 { // too few points to show a rhythm
		return false
	}
	var steady float64
	for _, legs := range e.spacings[usual-usual/20 : usual+usual/20+1] {
		steady += legs
	}
	return usual <= 30 || steady >= e.legs*2/3
}

// quantile returns the bin of a histogram in which a share of its total is reached.
func quantile(histogram []float64, share float64) int {
	var total, sum float64
	for _, n := range histogram {
		total += n
	}
	for bin, n := range histogram {
		if sum += n; sum >= share*total {
			return bin
		}
	}
	return 0
}

// Observed reports whether one of the flights is a recording.
func (q Quality) Observed(f *traffic.Flight) bool {
	return f.ReportInterval > 0 || q.Recorded && !q.Mixed
}

// Doubt returns how far from its trajectory a recorded aircraft may have been at t,
// sideways and vertically. Both are zero for a plan, and grow with the time from
// the nearest report. They are assumptions: the aircraft may have been 10° off its
// leg, as a controller would turn it, and 1,000 ft/min off its leg's rate of climb,
// or level in what looks like a faster climb.
func (q Quality) Doubt(f *traffic.Flight, t unit.Time) (lateral unit.NM, vertical unit.Feet) {
	if !q.Observed(f) {
		return 0, 0
	}
	next := sort.Search(len(f.Points)-2, func(i int) bool { return f.Points[i+1].Time > t }) + 1
	a, b := f.Points[next-1], f.Points[next]
	unseen := max(min(t.Sub(a.Time), b.Time.Sub(t)), 0)
	if f.ReportInterval > 0 && !slices.ContainsFunc(f.Gaps, unit.Interval{Start: t, End: t}.Overlaps) {
		unseen = min(unseen, f.ReportInterval/2)
		lateral, vertical = 0.1, 40 // the most that thinning moves a track
	}
	const sin10 = 0.174
	share := float64(unseen / b.Time.Sub(a.Time))
	lateral += sphere.Distance(sphere.FromLonLat(a.Pos), sphere.FromLonLat(b.Pos)) * unit.NM(share*sin10)
	vertical += unit.Feet(max(share*math.Abs(float64(b.Alt-a.Alt)), 1000*float64(unseen/unit.Minute)))
	return lateral, vertical
}

// Coarse reports whether a recording is too sparse, or too far off the flight
// levels, to show most losses of separation for certain.
func (q Quality) Coarse() bool { return q.Recorded && (q.Spacing > 30 || q.Offset > 200) }

// String says in a sentence or two what the traffic is.
func (q Quality) String() string {
	levels := "it has no level flight from FL100 up"
	switch {
	case q.LevelFlight > 0 && q.Offset > 100:
		levels = fmt.Sprintf("%.0f%% of its level flight lies off the flight levels, by up to %.0f ft or so", 100-q.OnLevels, q.Offset)
	case q.LevelFlight > 0:
		levels = "its level flight lies on flight levels"
	}
	what := "a plan, and is taken as exact"
	if q.Mixed {
		what = "a recording mixed with plans"
	} else if q.Recorded {
		what = "a recording"
	}
	return fmt.Sprintf("The traffic looks like %s: its points are %.0f s apart at the median, and %s.", what, q.Spacing, levels)
}
