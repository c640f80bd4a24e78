package sim

import (
	"atmsim/traffic/unit"
	"atmsim/window"
)

// Controller says how manoeuvres reach the aircraft.
type Controller string

// The controllers.
const (
	// Automatic has each aircraft fly the resolver's own curve.
	Automatic Controller = "automatic"
	// Voice has aircraft fly only what a controller says on the radio.
	Voice Controller = "voice"
)

// highMinimum is a voice controller's vertical minimum over FL410.
const highMinimum unit.Feet = 2000

// Spell is a time for which one position works some sectors.
type Spell = window.Spell

// ClearanceKind is a kind of clearance.
type ClearanceKind string

// The kinds of clearance, each with the unit of its value.
const (
	HeadingClearance ClearanceKind = "heading" // degrees true, in steps of 5
	DirectClearance  ClearanceKind = "direct"  // the number of a point of the plan, from 1
	LevelClearance   ClearanceKind = "level"   // feet, in steps of 1,000
	SpeedClearance   ClearanceKind = "speed"   // a Mach number in steps of 0.01, or knots indicated in steps of 10
	ResumeClearance  ClearanceKind = "resume"  // no value
)

// Clearance is one thing that a controller said to one pilot.
type Clearance struct {
	FlightID string
	// Position is the sector or group that spoke. It is empty outside the sectors.
	Position string
	Kind     ClearanceKind
	Value    float64
	// Resumes says what a resume gives back: navigation, level, speed or all.
	Resumes string
	// Text is the clearance in standard phraseology, with the callsign.
	Text string
	// Spoken includes the readback, and Wait is how long the call waited for its turn.
	Spoken unit.Interval
	Wait   unit.Seconds
	// FlownAt is when the aircraft started to follow it, or 0 if the pilot missed it.
	FlownAt unit.Time
	// Coordinated says that it lasts into another position's airspace, and was agreed with that.
	Coordinated bool
	// OtherID is the other flight of the conflict that it was for, and Cluster the ID of that
	// conflict's cluster. Both are zero for an outside controller's clearance.
	OtherID string
	Cluster int
}

// Missed reports whether the pilot read the clearance back and did not fly it.
func (c *Clearance) Missed() bool { return c.FlownAt == 0 }

// Work is what one position did for the aircraft in one sector during one clock hour.
type Work struct {
	Position, Sector string
	Hour             unit.Time
	// Entries counts the aircraft that the position took over, and Conflicts the clearances
	// that took one off its plan. Clearances counts those with their returns and repeats.
	Entries, Conflicts, Clearances, Coordinations int
	// Radio is the time on the frequency, and Phone that in coordination.
	FlightTime, Radio, Phone unit.Seconds
	// Waiting sums the times for which calls waited for their turn.
	Waiting, LongestWait unit.Seconds
}

func workOf(work []window.Work) (all []Work) {
	for _, w := range work {
		all = append(all, Work(w))
	}
	return all
}

func (d *simulation) clearances(spoken []window.Clearance) (all []Clearance) {
	for _, c := range spoken {
		next := Clearance{
			FlightID: d.planned[c.Flight].ID, Position: c.Position, Kind: ClearanceKind(c.Kind), Value: c.Value, Resumes: c.Resumes, Text: c.Text,
			Spoken: c.Spoken, Wait: c.Waited, FlownAt: c.FlownAt, Coordinated: c.Coordinated, Cluster: c.Cluster,
		}
		if c.Other >= 0 {
			next.OtherID = d.planned[c.Other].ID
		}
		all = append(all, next)
	}
	return all
}
