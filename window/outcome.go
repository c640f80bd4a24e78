package window

import (
	"context"
	"errors"
	"slices"

	"atmsim/internal/parallel"
	"atmsim/traffic"
	"atmsim/traffic/unit"
	"atmsim/window/internal/index"
	"atmsim/window/internal/track"
)

// Outcome is a day as it was planned, or as it was flown.
type Outcome struct {
	// Flights are in the caller's order. Flown points are rounded as files store them.
	Flights []traffic.Flight
	// Conflicts are found on those very points, by the legal rules. Close are the stays
	// inside the margin, if there is one. Both are ordered by start.
	Conflicts, Close []Conflict

	// The rest is of a flown day only.

	// Instructions are in the order of their decisions.
	Instructions []Instruction
	// For holds, for each pair, the indices of the instructions that were given for it.
	For map[Pair][]int
	// Undisturbed are the flights with their errors and no manoeuvre, or nil without errors.
	Undisturbed []traffic.Flight
	// Known tells when each flight was learnt of, or is nil without a departure error.
	Known []unit.Time
	// Clearances, in the order in which they were spoken, and Work are those of a voice controller.
	Clearances []Clearance
	Work       []Work

	tracks []track.Track
}

// Instruction is a manoeuvre as it was flown, with its return to the plan.
type Instruction struct {
	Flight    int
	DecidedAt unit.Time
	// Cluster numbers the clusters passed to Resolve, from 1.
	Cluster int
	unit.Interval
	// From is where the aircraft left its route.
	From       traffic.Point
	Kind, Text string
	// A turn sets U and Offset, a level change Level, and a speed change Mach.
	U      float64
	Offset unit.NM
	Level  unit.Feet
	Mach   unit.Mach
	// Extra and Delay are negative for a saving.
	Extra unit.NM
	Delay unit.Seconds
	// Needless says that, with hindsight, none of the conflicts that it was for would have happened.
	Needless bool
	// Missed says that the pilot read it back and did not fly it.
	Missed bool
}

// Closest returns the two aircraft of one of the outcome's conflicts when they are
// closest, and the angle between their tracks.
func (o *Outcome) Closest(c Conflict) (a, b traffic.Point, angle unit.Degrees) {
	first, second := o.tracks[c.A], o.tracks[c.B]
	return first.At(c.Closest), second.At(c.Closest), first.Angle(second, c.Closest)
}

func (o *Outcome) count(ctx context.Context, probe *index.Probe, workers int) (*Outcome, error) {
	found, err := probe.Find(ctx, workers)
	if err != nil {
		return nil, err
	}
	o.Conflicts, o.Close = appendExported(nil, found.Conflicts), appendExported(nil, found.Close)
	return o, nil
}

// Planned counts the plan's own conflicts. While the window moves, it does part of the window's work.
func (d *Day) Planned(ctx context.Context, workers int) (*Outcome, error) {
	return (&Outcome{Flights: d.flights, tracks: d.tracks}).count(ctx, d.window.PlanProbe(), workers)
}

// Flown ends the day, and returns it with its errors and the manoeuvres so far. Its conflicts
// come from a search of the flown points alone, and owe nothing to any prediction.
func (d *Day) Flown(ctx context.Context) (*Outcome, error) {
	if d.ended {
		return nil, errors.New("window: Flown has already ended this day")
	}
	d.ended = true
	o := &Outcome{Flights: slices.Clone(d.flights), tracks: slices.Clone(d.tracks), For: map[Pair][]int{}}
	changed := make([]bool, len(d.flights))
	aircraft, config := d.link.Aircraft, d.window.Config()
	if d.window.Erring() {
		o.Undisturbed = make([]traffic.Flight, len(d.flights))
	}
	if config.Errors.Departure > 0 {
		o.Known = make([]unit.Time, len(d.flights))
	}
	if d.spoken != nil {
		d.spoken.Close()
		d.recordSpoken(o)
	}
	d.window.Close() // or a dense day would hold each route and what was flown of it at once
	parallel.Each(d.workers, len(d.flights), func(_, f int) {
		if o.Flights[f], changed[f] = d.link.Flown(f, d.flights[f]); changed[f] {
			o.tracks[f] = track.New(o.Flights[f].Points)
		}
		if o.Undisturbed != nil {
			if o.Undisturbed[f] = o.Flights[f]; aircraft.Moved(f) {
				o.Undisturbed[f].Points = aircraft.Undisturbed(f).Stored(d.flights[f].Points)
			}
		}
		if o.Known != nil {
			o.Known[f] = aircraft.TakesOff(f)
		}
		aircraft.Drop(f)
	})
	given := d.control.Instructions()
	o.Instructions = slices.Grow(o.Instructions, len(given))
	for i, in := range given {
		for _, p := range in.For {
			if known := o.For[Pair(p)]; !slices.Contains(known, i) {
				o.For[Pair(p)] = append(known, i)
			}
		}
		w := in.Words
		if in.Missed {
			w.Text += " (not flown)"
		}
		o.Instructions = append(o.Instructions, Instruction{
			Flight: in.Flight, DecidedAt: in.DecidedAt, Cluster: in.Cluster, Interval: in.Interval, From: in.From, Kind: w.Kind, Text: w.Text,
			U: w.U, Offset: w.Offset, Level: w.Level, Mach: w.Mach, Extra: in.Cost.Distance, Delay: in.Cost.Delay, Needless: in.Needless, Missed: in.Missed,
		})
	}
	if d.window.Erring() {
		return o.count(ctx, index.NewProbe(o.tracks, config.Legal, config.Margin, false), d.workers)
	}
	return o.count(ctx, d.window.PlanProbe().Recount(o.tracks, changed), d.workers)
}
