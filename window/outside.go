package window

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/paulmach/orb"

	"atmsim/traffic/unit"
	"atmsim/window/internal/clearance"
	"atmsim/window/internal/index"
	"atmsim/window/internal/separation"
	"atmsim/window/internal/track"
)

// This file lets an outside controller work a Day that has a voice controller. It calls Until
// for the instants between two windows, and Advance only once NextWindow has come.

// progress is how far Look has got through the day.
type progress struct {
	// coming is ordered by the instant of appearing, and aloft by flight.
	coming, aloft []int
	// since is the instant that Until last started from, and heard counts the clearances spoken by then.
	since unit.Time
	heard int
}

// Begins tells when the first flight appears.
func (d *Day) Begins() unit.Time {
	first := unit.Time(math.Inf(1))
	for f := range d.flights {
		first = min(first, d.link.Aircraft.Appears(f))
	}
	return first
}

// Take gives the outside controller some positions or sectors, in place of any that it had.
func (d *Day) Take(names []string) error {
	centre := d.spoken.Centre
	for _, name := range names {
		if len(centre.Sectors) == 0 {
			return fmt.Errorf("there is no position %q, as the day has no sectors", name)
		}
		if known := slices.Concat(centre.Positions, centre.Sectors); !slices.Contains(known, name) {
			slices.Sort(known)
			return fmt.Errorf("no sector, and no group that opens, is called %q: want one of %s", name, strings.Join(slices.Compact(known), ", "))
		}
	}
	d.spoken.Taken = slices.Clone(names)
	return nil
}

// Until runs the frequencies up to an instant, which is NextWindow at the latest.
func (d *Day) Until(at unit.Time) { d.spoken.Until(at) }

// Clear puts a clearance in line on the frequency, or says why it cannot be flown.
func (d *Day) Clear(f int, kind string, value float64) error {
	said := clearance.Clearance{Kind: clearance.Kind(kind), Value: value}
	if said.Kind == clearance.Resume {
		said.Value, said.Resumes = 0, clearance.AllAxes
	}
	return d.spoken.Clear(f, said)
}

// Target is an aircraft as the radar shows it.
type Target struct {
	Flight      int
	Pos         orb.Point
	Alt         unit.Feet
	GroundSpeed unit.Knots
	Track       unit.Degrees
	Climb       unit.FeetPerMinute
	// Position has the aircraft, and Outsiders says that the outside controller may clear it.
	Position  string
	Outsiders bool
	// Heading, Level and Speed are the values of the clearances that it holds, or 0.
	Heading, Level, Speed float64
	NextPoint             int
}

// Picture is the day at one instant.
type Picture struct {
	Targets []Target
	// Predicted are the conflicts of the present window that are not over, by the legal minima.
	Predicted []Conflict
	// Losses were really flown, and Clearances spoken, since the last picture.
	Losses     []Conflict
	Clearances []Clearance
	// Over says that all flights have ended.
	Over bool
}

// Look returns the picture at an instant, up to which Until has run. Instants never go back.
func (d *Day) Look(ctx context.Context, now unit.Time) (p Picture, err error) {
	s, aircraft := &d.spoken.progress, d.link.Aircraft
	if s.coming == nil {
		s.coming, s.since = make([]int, len(d.flights)), now
		for f := range s.coming {
			s.coming[f] = f
		}
		slices.SortStableFunc(s.coming, func(f, g int) int { return cmp.Compare(aircraft.Appears(f), aircraft.Appears(g)) })
	}
	for ; len(s.coming) > 0 && aircraft.Appears(s.coming[0]) <= now; s.coming = s.coming[1:] {
		s.aloft = append(s.aloft, s.coming[0])
	}
	slices.Sort(s.aloft)
	if p.Losses, err = d.lossesDuring(ctx, s.aloft, unit.Interval{Start: s.since, End: now}); err != nil {
		return p, err
	}
	s.aloft = slices.DeleteFunc(s.aloft, func(f int) bool { return aircraft.Track(f).End() <= now })
	heard := d.spoken.pilots.Transcript()
	p.Clearances, p.Over = d.spoken.exported(heard[s.heard:]), len(s.aloft)+len(s.coming) == 0
	s.since, s.heard = now, len(heard)

	p.Targets = make([]Target, len(s.aloft))
	for i, f := range s.aloft {
		seen, velocity, climb := d.link.Radar.Tracked(f, now)
		held, next := d.spoken.Told(f)
		p.Targets[i] = Target{
			Flight: f, Pos: seen.Pos.LonLat(), Alt: seen.Alt, GroundSpeed: unit.Knots(velocity.Norm() / track.Knot), Track: clearance.Bearing(seen.Pos, velocity), Climb: climb,
			Position: d.PositionOf(f), Outsiders: d.spoken.Outsiders(f),
			Heading: held[clearance.Lateral], Level: held[clearance.Vertical], Speed: held[clearance.Longitudinal], NextPoint: next,
		}
	}
	if !p.Over {
		p.Predicted = appendExported(nil, d.spoken.Predicted(now))
	}
	return p, nil
}

// lossesDuring finds the conflicts that some flights really have, cut to a period.
func (d *Day) lossesDuring(ctx context.Context, flights []int, period unit.Interval) (losses []Conflict, err error) {
	if period.Duration() <= 0 {
		return nil, nil
	}
	parts := make([]track.Track, len(flights))
	for i, f := range flights {
		parts[i] = d.link.Aircraft.Track(f).During(period.Start, period.End)
	}
	found, err := index.NewProbe(parts, d.window.Config().Legal, separation.Margin{}, false).Find(ctx, 1)
	for _, c := range found.Conflicts {
		if c.Start < period.End && c.End > period.Start {
			a, b := parts[c.A], parts[c.B]
			c.Pair, c.Start, c.End = separation.PairOf(flights[c.A], flights[c.B]), max(c.Start, period.Start), min(c.End, period.End)
			c.Closest = min(max(c.Closest, c.Start), c.End)
			posA, _ := a.State(a.Leg(c.Closest), c.Closest)
			posB, _ := b.State(b.Leg(c.Closest), c.Closest)
			c.Distance = unit.NM(posA.Sub(posB).Norm())
			losses = append(losses, exported(c))
		}
	}
	return losses, err
}

// LeftOutside reports whether the built-in controller saw a flown conflict coming, and left it to the outside one.
func (d *Day) LeftOutside(c Conflict) bool {
	return d.spoken != nil && d.spoken.LeftOutside(separation.Conflict{Pair: separation.Pair(c.Pair), Interval: c.Interval})
}

// PositionOf names the position that has an aircraft now, or is empty.
func (d *Day) PositionOf(f int) string {
	at, _ := d.spoken.Radio.With(f)
	return d.spoken.positionName(at)
}
