// Package pilot is the far end of the radio. Pilots hear clearances, take their time or miss them,
// and fly them with their aircraft's errors. Nothing that decides a clearance may import it.
package pilot

import (
	"math"
	"math/rand/v2"

	"atmsim/internal/parallel"
	"atmsim/traffic"
	"atmsim/traffic/unit"
	"atmsim/window/internal/clearance"
	"atmsim/window/internal/draw"
	"atmsim/window/internal/intent"
	"atmsim/window/internal/link"
	"atmsim/window/internal/position"
	"atmsim/window/internal/separation"
	"atmsim/window/internal/track"
)

// Setup is what pilots fly with.
type Setup struct {
	Link    *link.Link
	Flights []traffic.Flight
	// Nominal gives a flight with no errors.
	Nominal func(f int) *clearance.Flight
	Centre  *position.Centre
	Radio   *position.Radio
	Seed    uint64
}

// Pilots are those of one day. A pilot's draws depend on the seed, the flight, and how many
// clearances it has had.
type Pilots struct {
	Setup
	errors intent.Errors
	// heard has each flight's clearances, and all the day's, in the order in which they were spoken.
	heard [][]*Heard
	all   []*Heard
	// flying is nil for a flight that has followed no clearance.
	flying []*flying
}

// Heard is a clearance with what the pilot made of it.
type Heard struct {
	clearance.Spoken
	// FlownAt is when the aircraft starts to follow it, or would have if it was Missed.
	FlownAt unit.Time
	Missed  bool
	// Needless says that the conflict which it was for would not have happened.
	Needless bool
}

// New tells the radio which sectors each flight will pass.
func New(s Setup, workers int) *Pilots {
	p := &Pilots{Setup: s, errors: s.Link.Window.Config().Errors, heard: make([][]*Heard, len(s.Flights)), flying: make([]*flying, len(s.Flights))}
	if len(s.Centre.Sectors) == 0 {
		return p
	}
	stays := make([][]position.Stay, len(s.Flights))
	parallel.Each(workers, len(stays), func(_, f int) { stays[f] = p.staysFrom(f, unit.Time(math.Inf(-1))) })
	for f := range stays {
		p.Radio.Follow(f, stays[f])
	}
	return p
}

func (p *Pilots) staysFrom(f int, from unit.Time) []position.Stay {
	t := p.Link.Aircraft.Track(f)
	with, _ := p.Radio.With(f)
	return p.Centre.Stays(t.AppendPoints(nil, unit.Interval{Start: max(from, t.Start()), End: t.End()}), with)
}

// next returns the random numbers of a flight's next clearance.
func (p *Pilots) next(f int, purpose string) *rand.Rand {
	return draw.NewSeries(p.Seed, purpose+" of "+p.Flights[f].ID).At(int64(len(p.heard[f])))
}

// Takes tells how long a flight's next clearance will take with its readback. If pilots' responses
// vary, it is log-normal with a mean of 11 s, and 95% within 23 s.
func (p *Pilots) Takes(f int) unit.Seconds {
	if p.errors.Response == 0 {
		return clearance.Exchange
	}
	const sigma, shortest, longest = 0.536, 3, 60
	drawn := clearance.Exchange * unit.Seconds(math.Exp(sigma*p.next(f, "exchange").NormFloat64()-sigma*sigma/2))
	return unit.Seconds(math.Round(float64(min(max(drawn, shortest), longest))*10) / 10)
}

// Hear has a pilot take a clearance. It reports false if the flight ends before it could be flown.
func (p *Pilots) Hear(said clearance.Spoken) bool {
	f, aircraft := said.Flight, p.Link.Aircraft
	rng, before := p.next(f, "response"), aircraft.Track(f)
	response := said.Response() + min(p.errors.Response, 2*said.Response())*unit.Seconds(rng.Float64()-0.5)
	h := &Heard{Spoken: said, FlownAt: max(said.During.End.Add(response), before.Start()), Missed: rng.Float64() < p.errors.Missed}
	if n := len(p.heard[f]); n > 0 {
		h.FlownAt = max(h.FlownAt, p.heard[f][n-1].FlownAt)
	}
	if h.FlownAt.Add(2*track.MinLeg) >= before.End() {
		return false
	}
	h.Needless = said.Other != clearance.Nobody && !said.Returns() && !p.Link.WouldConflict(separation.PairOf(f, said.Other))
	p.heard[f], p.all = append(p.heard[f], h), append(p.all, h)
	if !h.Missed {
		if p.flying[f] == nil {
			p.flying[f] = p.newFlying(f, before)
		}
		p.flying[f].follow(h, h.FlownAt)
		aircraft.Follow(f, &intent.Route{Track: p.flying[f].track, Instructions: len(p.heard[f])})
		if len(p.Centre.Sectors) > 0 {
			p.Radio.Follow(f, p.staysFrom(f, said.During.Start))
		}
	}
	return true
}

// SpeedHeld is the speed clearance that an aircraft follows at an instant, or 0. A Mode S radar reads it from the aircraft.
func (p *Pilots) SpeedHeld(f int, at unit.Time) (speed float64) {
	for _, h := range p.heard[f] {
		if h.FlownAt <= at && !h.Missed && h.Governs(clearance.Longitudinal) {
			speed = h.Value
		}
	}
	return speed
}

// Transcript returns all clearances, in the order in which they were spoken.
func (p *Pilots) Transcript() []*Heard { return p.all }
