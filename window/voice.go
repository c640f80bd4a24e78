package window

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"atmsim/traffic/airspace"
	"atmsim/traffic/unit"
	"atmsim/window/internal/clearance"
	"atmsim/window/internal/manoeuvre"
	"atmsim/window/internal/manoeuvre/level"
	"atmsim/window/internal/manoeuvre/speed"
	"atmsim/window/internal/manoeuvre/turn"
	"atmsim/window/internal/pilot"
	"atmsim/window/internal/planner"
	"atmsim/window/internal/position"
	"atmsim/window/internal/separation"
	"atmsim/window/internal/voice"
)

// Voice describes controllers who speak. docs/controller.md tells how they work.
type Voice struct {
	// Sectors are worked as Opening says. One that it does not name is open alone.
	Sectors []airspace.Area
	Opening []Spell
	// Silent has them give no clearance of their own.
	Silent bool
}

// Spell is a time for which one position works some sectors, which are named by their codes.
type Spell struct {
	Position string
	Sectors  []string
	unit.Interval
}

// Clearance is one that was spoken.
type Clearance struct {
	// Other is the other flight of the conflict that it was for, or −1, and Cluster that conflict's, or 0.
	Flight, Other, Cluster int
	// Position is empty outside the sectors.
	Position, Kind string
	Value          float64
	// Resumes is navigation, level, speed or all for a resume, and otherwise empty.
	Resumes, Text string
	// Spoken includes the readback, and Waited is how long the call waited for its turn.
	Spoken unit.Interval
	Waited unit.Seconds
	// FlownAt is when the aircraft started to follow it, or 0 if it was Missed.
	FlownAt             unit.Time
	Missed, Coordinated bool
}

// Work is what one position did for the aircraft in one sector during one clock hour.
type Work struct {
	Position, Sector                              string
	Hour                                          unit.Time
	Entries, Conflicts, Clearances, Coordinations int
	FlightTime, Radio, Phone                      unit.Seconds
	Waiting, LongestWait                          unit.Seconds
}

// spoken is the two ends of the radio.
type spoken struct {
	*voice.Controller
	pilots   *pilot.Pilots
	progress progress
}

func (d *Day) newSpoken(s *Settings, fleet *manoeuvre.Fleet, planners []*planner.Planner) (*spoken, error) {
	var opening []position.Spell
	for _, spell := range s.Voice.Opening {
		opening = append(opening, position.Spell(spell))
	}
	centre, err := position.NewCentre(s.Voice.Sectors, opening)
	if err != nil {
		return nil, fmt.Errorf("window: %w", err)
	}
	radio := position.NewRadio(centre, len(d.flights))
	nominal := func(f int) *clearance.Flight { return clearance.NewFlight(d.tracks[f], fleet.Of(f), s.Air) }
	pilots := pilot.New(pilot.Setup{Link: d.link, Flights: d.flights, Nominal: nominal, Centre: centre, Radio: radio, Seed: s.Seed}, d.workers)
	return &spoken{pilots: pilots, Controller: voice.New(voice.Setup{
		Window: d.window, Radar: d.link.Radar, Radio: radio, Centre: centre, Pilots: pilots, Flights: d.flights, Nominal: nominal,
		Planners: planners, Kinds: s.Kinds, Closed: s.Closed, Silent: s.Voice.Silent,
	})}, nil
}

// NextWindow is the earliest instant to which Advance can move the window.
func (d *Day) NextWindow() unit.Time { return d.Period().Start.Add(d.window.Config().Step) }

// Blame tells whether a flown conflict would have been avoided had no clearance been missed, and
// had none waited for its turn, or been given up after a wait. Both are false without a voice controller.
func (d *Day) Blame(c Conflict) (missed, late bool) {
	if d.spoken == nil {
		return false, false
	}
	loss := separation.Conflict{Pair: separation.Pair(c.Pair), Interval: c.Loss}
	missed, late = d.spoken.pilots.Blame(loss)
	return missed, late || d.spoken.Overtaken(loss)
}

func (s *spoken) positionName(at int) string {
	if at == position.Outside {
		return ""
	}
	return s.Centre.Positions[at]
}

func (s *spoken) exported(heard []*pilot.Heard) []Clearance {
	all := make([]Clearance, len(heard))
	for i, h := range heard {
		all[i] = Clearance{
			Flight: h.Flight, Other: h.Other, Cluster: h.Cluster, Position: s.positionName(h.Position), Kind: string(h.Kind), Value: h.Value,
			Text: h.Text, Spoken: h.During, Waited: h.Waited, Missed: h.Missed, Coordinated: h.Coordinated,
		}
		if !h.Missed {
			all[i].FlownAt = h.FlownAt
		}
		if h.Kind == clearance.Resume {
			all[i].Resumes = [...]string{"navigation", "level", "speed", "all"}[h.Resumes]
		}
	}
	return all
}

// recordSpoken gives an outcome the clearances, the manoeuvres that they made, and the positions' work.
func (d *Day) recordSpoken(o *Outcome) {
	s := d.spoken
	o.Clearances = s.exported(s.pilots.Transcript())
	for _, w := range s.Radio.Work() {
		o.Work = append(o.Work, Work{
			Position: s.Centre.Positions[w.Position], Sector: s.Centre.Sectors[w.Sector], Hour: w.Hour, Entries: w.Entries, Conflicts: w.Conflicts,
			Clearances: w.Calls[position.Resolution] + w.Calls[position.Return], Coordinations: w.Calls[position.Coordination],
			FlightTime: w.FlightTime, Radio: w.Radio, Phone: w.Phone, Waiting: w.Waiting, LongestWait: w.LongestWait,
		})
	}
	var all []pilot.Manoeuvre
	for f := range d.flights {
		all = append(all, s.pilots.Manoeuvres(f)...)
	}
	slices.SortStableFunc(all, func(a, b pilot.Manoeuvre) int {
		return cmp.Or(cmp.Compare(a.DecidedAt, b.DecidedAt), cmp.Compare(a.Cluster, b.Cluster))
	})
	for i, m := range all {
		in := Instruction{
			Flight: m.Flight, DecidedAt: m.DecidedAt, Cluster: m.Cluster, Interval: m.Interval, From: m.From,
			Kind: [...]string{turn.Name, level.Name, speed.Name}[m.Axis()], Text: m.Text[strings.LastIndex(m.Text, ", ")+len(", "):],
			U: m.U, Offset: m.Offset, Mach: unit.Mach(math.Round(float64(m.Mach)*1000) / 1000), Extra: m.Extra, Delay: m.Delay, Needless: m.Needless,
		}
		if m.Kind == clearance.Level {
			in.Level = unit.Feet(m.Value)
		}
		if o.Instructions = append(o.Instructions, in); m.Other != clearance.Nobody {
			o.For[PairOf(m.Flight, m.Other)] = append(o.For[PairOf(m.Flight, m.Other)], i)
		}
	}
}
