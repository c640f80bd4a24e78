package window

import (
	"context"
	"fmt"

	"atmsim/internal/sphere"
	"atmsim/traffic"
	"atmsim/traffic/unit"
	"atmsim/window/internal/track"
)

// The files named released_* keep the first release's plumbing working, as thin
// covers over the packages in internal.

// Track is a trajectory made of straight chords through the globe. It is never changed once made.
//
// Deprecated: [Find] and [Open] take flights.
type Track []node

// node keeps the fields that were released, whatever becomes of the engine's own node.
type node struct {
	Time unit.Time
	Pos  sphere.Vec
	Alt  unit.Feet
	// AltError and TimeError are zero: errors are now flown apart from any track.
	PlannedAlt, AltError track.ShortFeet
	TimeError            track.ShortSeconds
	Point                int32
	Below, Above         track.WholeFeet
	Placed               bool
	MachSteps            int8

	rest track.Node
}

func trackOf(t track.Track) Track {
	nodes := make(Track, len(t))
	for i, n := range t {
		nodes[i] = node{
			Time: n.Time, Pos: n.Pos, Alt: n.Alt, PlannedAlt: n.PlannedAlt, Point: n.Point,
			Below: n.Below, Above: n.Above, Placed: n.Placed, MachSteps: n.Speed.Steps, rest: n,
		}
	}
	return nodes
}

func (t Track) inner() track.Track {
	nodes := make(track.Track, len(t))
	for i, n := range t {
		n.rest.Time, n.rest.Pos, n.rest.Alt = n.Time, n.Pos, n.Alt
		nodes[i] = n.rest
	}
	return nodes
}

// NewTrack prepares a flight. It panics on one that is not valid.
//
// Deprecated: [Find] and [Open] take flights, and return an error.
func NewTrack(f traffic.Flight) Track {
	if f.ID == "" { // a track has no use for one
		f.ID = "with no id"
	}
	must(f.Validate())
	return trackOf(track.New(f.Points))
}

// must fails loudly where a released signature has no error to return.
func must(err error) {
	if err != nil {
		panic(err)
	}
}

// At returns the aircraft's state at an instant of its flight.
func (t Track) At(at unit.Time) traffic.Point { return t.inner().At(at) }

// Angle returns the angle between two aircraft's tracks at an instant.
func (t Track) Angle(other Track, at unit.Time) unit.Degrees {
	return t.inner().Angle(other.inner(), at)
}

// Above returns the unbroken period, within bounds, that the aircraft spends at
// or above an altitude around an instant. If it is not there at that instant,
// ok is false.
func (t Track) Above(floor unit.Feet, around unit.Time, bounds unit.Interval) (period unit.Interval, ok bool) {
	return t.inner().Above(floor, around, bounds)
}

// Detect finds every conflict among whole tracks, in continuous time, ordered by
// start. It refuses impossible rules.
//
// Deprecated: Use [Find].
func Detect(ctx context.Context, tracks []Track, rules Rules, workers int) ([]Conflict, error) {
	inner, err := innerTracks(tracks)
	if err != nil {
		return nil, err
	}
	return find(ctx, inner, rules, workers)
}

func innerTracks(tracks []Track) ([]track.Track, error) {
	inner := make([]track.Track, len(tracks))
	for i, t := range tracks {
		if inner[i] = t.inner(); len(t) < 2 {
			return nil, fmt.Errorf("window: track %d is not from NewTrack", i)
		}
	}
	return inner, nil
}
