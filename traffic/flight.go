// Package traffic defines flights. Its subpackages hold units, airspace and
// the file formats.
package traffic

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"sort"

	"github.com/paulmach/orb"

	"atmsim/internal/sphere"
	"atmsim/traffic/unit"
)

// Point is where an aircraft is at one instant. Pos is longitude, then
// latitude, in degrees.
type Point struct {
	Time unit.Time
	Pos  orb.Point
	Alt  unit.Feet
}

// Flight is a 4D trajectory. Between two points the aircraft flies the great
// circle at constant speed, and its altitude is linear in time.
//
// Flights may share their Points: replace the slice, never write into it.
type Flight struct {
	ID           string
	Callsign     string
	Origin       string
	Destination  string
	AircraftType string
	Points       []Point
	// Gaps are the periods, in order, that no receiver covered. The path through
	// them is inferred from their two ends.
	Gaps []unit.Interval
	// ReportInterval is the usual time between the surveillance reports that were
	// thinned to Points. It is zero where Points are as the file gave them.
	ReportInterval unit.Seconds
}

// Shifted returns the flight later by some time, or earlier if that is negative.
func (f Flight) Shifted(by unit.Seconds) Flight {
	f.Points, f.Gaps = slices.Clone(f.Points), slices.Clone(f.Gaps)
	for i := range f.Points {
		f.Points[i].Time = f.Points[i].Time.Add(by)
	}
	for i, gap := range f.Gaps {
		f.Gaps[i] = unit.Interval{Start: gap.Start.Add(by), End: gap.End.Add(by)}
	}
	return f
}

// Period is the time from the flight's first point to its last.
func (f Flight) Period() unit.Interval {
	return unit.Interval{Start: f.Points[0].Time, End: f.Points[len(f.Points)-1].Time}
}

// Length is the distance flown over the ground.
func (f Flight) Length() unit.NM {
	var sum unit.NM
	from := sphere.FromLonLat(f.Points[0].Pos)
	for _, p := range f.Points[1:] {
		to := sphere.FromLonLat(p.Pos)
		sum += sphere.Distance(from, to)
		from = to
	}
	return sum
}

// At returns the flight's state at t, or at its nearer end if t lies outside
// its period.
func (f Flight) At(t unit.Time) Point {
	next := sort.Search(len(f.Points), func(i int) bool { return f.Points[i].Time > t })
	if next == 0 {
		return f.Points[0]
	}
	a := f.Points[next-1]
	if next == len(f.Points) || a.Time == t {
		return a
	}
	b := f.Points[next]
	share := float64(t-a.Time) / float64(b.Time-a.Time)
	pos := sphere.Along(sphere.FromLonLat(a.Pos), sphere.FromLonLat(b.Pos), share)
	return Point{Time: t, Pos: pos.LonLat(), Alt: a.Alt + unit.Feet(share)*(b.Alt-a.Alt)}
}

// Validate says why the flight cannot be simulated, or returns nil.
func (f Flight) Validate() error {
	if f.ID == "" {
		return errors.New("a flight has no id")
	}
	if len(f.Points) < 2 {
		return fmt.Errorf("flight %q has %d points: want at least 2", f.ID, len(f.Points))
	}
	for i, p := range f.Points {
		switch {
		case !(math.Abs(p.Pos.Lat()) <= 90 && math.Abs(p.Pos.Lon()) <= 180):
			return fmt.Errorf("flight %q, point %d: latitude %v, longitude %v is not on the globe", f.ID, i+1, p.Pos.Lat(), p.Pos.Lon())
		case !(math.Abs(float64(p.Alt)) <= maxAltitude):
			return fmt.Errorf("flight %q, point %d: altitude %v ft is impossible", f.ID, i+1, p.Alt)
		case !(p.Time >= 0 && p.Time < endOfTime):
			return fmt.Errorf("flight %q, point %d: time is not between the years 1970 and 2200", f.ID, i+1)
		case i > 0 && p.Time <= f.Points[i-1].Time:
			return fmt.Errorf("flight %q, point %d: time does not increase", f.ID, i+1)
		case i > 0 && antipodal(f.Points[i-1].Pos, p.Pos):
			return fmt.Errorf("flight %q, point %d: it is opposite the point before on the globe, so the way between them is unknown", f.ID, i+1)
		}
	}
	if days := f.Period().Duration() / unit.Day; days > maxDays {
		return fmt.Errorf("flight %q lasts %.0f days: want at most %d", f.ID, days, maxDays)
	}
	return nil
}

func antipodal(a, b orb.Point) bool {
	return math.Abs(a.Lat()+b.Lat()) < 0.01 && sphere.FromLonLat(a).Add(sphere.FromLonLat(b)).Norm() < 0.1
}

const (
	maxDays     = 31
	maxAltitude = 1e6        // feet
	endOfTime   = 7258118400 // 2200-01-01; a float64 still resolves microseconds there
)

// Rounded returns the point as a trajectory CSV stores it: to the millisecond,
// the millionth of a degree (11 cm) and the hundredth of a foot.
func (p Point) Rounded() Point {
	return Point{
		Time: unit.Time(math.Round(float64(p.Time)*1e3) / 1e3),
		Pos:  orb.Point{math.Round(p.Pos[0]*1e6) / 1e6, math.Round(p.Pos[1]*1e6) / 1e6},
		Alt:  unit.Feet(math.Round(float64(p.Alt)*1e2) / 1e2),
	}
}
