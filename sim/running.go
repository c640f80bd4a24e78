package sim

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/paulmach/orb"

	"atmsim/traffic"
	"atmsim/traffic/unit"
	"atmsim/window"
)

// Running is a day under way, in which the caller is a controller. It shows the traffic as the
// radar does, and takes clearances. One goroutine uses it.
type Running struct {
	day     *simulation
	picture Picture
	// moves says that the window has flights to come, and finished that Finish has been called.
	moves, finished bool
	outside         *OutsideControl
}

// Picture is a running day at one instant.
type Picture struct {
	Time unit.Time
	// Done says that all flights have ended.
	Done bool
	// Aircraft are those aloft, in order of id.
	Aircraft []Target
	// Conflicts are the losses of separation that the latest window predicts, with all clearances so far.
	Conflicts []PairConflict
	// Losses were really flown during the last Advance, and are cut to that time.
	// Clearances were spoken during it, by any controller. Both are for scoring: they
	// tell what the radar would not.
	Losses     []PairConflict
	Clearances []Clearance
}

// Target is an aircraft as the radar shows it.
type Target struct {
	FlightID, Callsign, AircraftType string
	Pos                              orb.Point
	Alt                              unit.Feet
	GroundSpeed                      unit.Knots
	Track                            unit.Degrees
	Climb                            unit.FeetPerMinute
	// Position has the aircraft, and is empty outside the sectors. Yours says that the caller may clear it.
	Position string
	Yours    bool
	// Heading, Level and Speed are the values of the clearances that it has been told to hold, or 0.
	Heading, Level, Speed float64
	// NextPoint is the number, from 1, of the first point of its plan that it has yet to pass.
	NextPoint int
}

// PairConflict is a loss of separation between two flights.
type PairConflict struct {
	// A and B are flight ids, with A < B. PositionA and PositionB have them at the picture's time.
	A, B, PositionA, PositionB string
	unit.Interval
	MinDistance unit.NM
}

// Start begins a day with a voice controller, whatever the settings name, at the instant when its
// first flight appears. The caller takes the positions that it names, as by Take. With
// Settings.NoResolve, only the caller's clearances are flown. If it takes and sends nothing,
// Finish returns what Run would.
func Start(flights []traffic.Flight, settings Settings, opts Options, positions []string) (*Running, error) {
	settings.Controller = Voice
	d, err := open(flights, settings, opts)
	if err != nil {
		return nil, err
	}
	r := &Running{day: d, moves: true}
	if err := d.window.Take(positions); err != nil {
		return nil, err
	}
	r.noteTaken(positions)
	return r, r.moveTo(context.Background(), unit.Time(math.Ceil(float64(d.window.Begins()))))
}

// Take gives the caller some sectors or groups, in place of any that it had. It may then clear their
// aircraft and no others, and the built-in controller says nothing to these. With none, the caller may
// clear any aircraft, which the built-in controller then leaves alone while that clearance holds.
func (r *Running) Take(positions []string) error {
	if r.finished {
		return errFinished
	}
	if err := r.day.window.Take(positions); err != nil {
		return err
	}
	r.noteTaken(positions)
	now, err := r.day.window.Look(context.Background(), r.picture.Time)
	r.picture.Aircraft = r.targets(now.Targets)
	return err
}

var errFinished = errors.New("the day has been finished")

// Picture returns the day as Start, or the last Advance, left it.
func (r *Running) Picture() Picture { return r.picture }

// Clear puts a clearance in line on the frequency of the position that has the aircraft, or says
// why it is refused. A direct with the value 0 leads to the first point that the aircraft can join
// gently. A resume ends any heading, level and speed.
func (r *Running) Clear(flightID string, kind ClearanceKind, value float64) error {
	f, known := slices.BinarySearchFunc(r.day.planned, flightID, func(f traffic.Flight, id string) int { return cmp.Compare(f.ID, id) })
	switch {
	case r.finished:
		return errFinished
	case !known:
		return fmt.Errorf("no flight has the id %q", flightID)
	}
	if kind == "heading" && value == 0 {
		value = 360 // north, as it is spoken
	}
	err := r.day.window.Clear(f, string(kind), value)
	if err == nil {
		r.note(fmt.Sprintf("%q %s %v", flightID, kind, value)).Clearances++
	}
	return err
}

// Advance flies the day on by some time. If ctx ends, the day is of no more use.
func (r *Running) Advance(ctx context.Context, by unit.Seconds) error {
	const longest = 366 * unit.Day
	switch {
	case r.finished:
		return errFinished
	case !(by >= 0 && by <= longest):
		return fmt.Errorf("the time to advance is %v s: want from 0 up to a year", float64(by))
	}
	return r.moveTo(ctx, r.picture.Time.Add(by))
}

func (r *Running) moveTo(ctx context.Context, at unit.Time) error {
	d := r.day
	for r.moves && d.window.NextWindow() <= at && ctx.Err() == nil {
		if r.moves = d.window.Advance(); r.moves && !d.settings.NoResolve {
			d.step(ctx)
		}
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	d.window.Until(at)
	p, err := d.window.Look(ctx, at)
	r.picture = Picture{
		Time: at, Done: p.Over, Aircraft: r.targets(p.Targets), Conflicts: r.pairs(p.Predicted), Losses: r.pairs(p.Losses), Clearances: d.clearances(p.Clearances),
	}
	return err
}

func (r *Running) targets(shown []window.Target) []Target {
	all := make([]Target, len(shown))
	for i, t := range shown {
		f := &r.day.planned[t.Flight]
		all[i] = Target{
			FlightID: f.ID, Callsign: f.Callsign, AircraftType: f.AircraftType, Pos: t.Pos, Alt: t.Alt, GroundSpeed: t.GroundSpeed, Track: t.Track, Climb: t.Climb,
			Position: t.Position, Yours: t.Outsiders, Heading: t.Heading, Level: t.Level, Speed: t.Speed, NextPoint: t.NextPoint,
		}
	}
	return all
}

func (r *Running) pairs(conflicts []window.Conflict) (all []PairConflict) {
	d := r.day
	for _, c := range conflicts {
		all = append(all, PairConflict{d.planned[c.A].ID, d.planned[c.B].ID, d.window.PositionOf(c.A), d.window.PositionOf(c.B), c.Interval, c.Distance})
	}
	return all
}

// Finish flies the day to its end with no more clearances from the caller, who keeps the positions that it has.
func (r *Running) Finish(ctx context.Context) (*Result, error) {
	if r.finished {
		return nil, errFinished
	}
	r.finished = true
	r.day.outside = r.outside != nil
	result, err := r.day.finish(ctx)
	if err == nil {
		result.Totals.Outside = r.outside
	}
	return result, err
}
