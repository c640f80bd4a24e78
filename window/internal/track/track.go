// Package track holds trajectories as straight chords through the globe, each
// flown at constant speed. Separation then has a closed form, and needs no map
// projection.
package track

import (
	"math"

	"atmsim/internal/sphere"
	"atmsim/traffic"
	"atmsim/traffic/unit"
)

// Track is a trajectory of at least two nodes, in order of time. Leg i runs
// from node i to node i+1. A Track is never changed once it is shared.
type Track []Node

// Node is a corner of a track. Small figures are kept in few bytes, so that a
// node fills one cache line.
type Node struct {
	Time unit.Time
	Pos  sphere.Vec
	Alt  unit.Feet
	// PlannedAlt is the plan's altitude at this point of the route.
	PlannedAlt ShortFeet
	// Point is the index of the plan's point that this node stands for, or None.
	Point int32
	// Below and Above bound, in a prediction, how far from Alt the aircraft may be.
	Below, Above WholeFeet
	// Placed marks a node that a manoeuvre placed.
	Placed bool
	// Speed is the speed change on the leg that starts here.
	Speed SpeedChange
	// sense tells whether that leg climbs (+1), descends (−1) or is level. It is stored, so that no
	// delay or error turns a shallow climb into level flight.
	sense int8
}

// SpeedChange is so many steps over the planned speed, or under it if negative. A step is
// Mach 0.01, or with Knots 10 kt of indicated airspeed.
type SpeedChange struct {
	Steps int8
	Knots bool
}

type (
	// ShortFeet is an altitude to 0.004 ft or better.
	ShortFeet float32
	// ShortSeconds is a duration. Only the released nodes of package window have one.
	ShortSeconds float32
	// WholeFeet is a height, rounded up.
	WholeFeet uint16
)

// RoundUp converts a height that is not negative.
func RoundUp(h unit.Feet) WholeFeet { return WholeFeet(min(h+0.999, math.MaxUint16)) }

// None stands in Node.Point for a node that the plan does not have.
const None = -1

// Filler reports whether the node only keeps a long leg's chords short.
func (n *Node) Filler() bool { return n.Point == None && !n.Placed }

// AsPoint converts the node.
func (n *Node) AsPoint() traffic.Point {
	return traffic.Point{Time: n.Time, Pos: n.Pos.LonLat(), Alt: n.Alt}
}

const (
	// maxChord is the longest chord of a plan's track, in NM.
	maxChord = 25.0
	// ChordDip is how far under the surface such a chord passes: 0.023 NM.
	ChordDip = maxChord * maxChord / (8 * sphere.Radius)
)

// New returns the track of a valid flight's points.
func New(points []traffic.Point) Track {
	var room [96]Node
	t := room[:0]
	for i, p := range points {
		next := Node{Time: p.Time, Pos: sphere.FromLonLat(p.Pos), Alt: p.Alt, PlannedAlt: ShortFeet(p.Alt), Point: int32(i)}
		if i > 0 {
			t[len(t)-1].sense = senseOf(&t[len(t)-1], &next)
			t = appendFillers(t, &next)
		}
		t = append(t, next)
	}
	return append(Track(nil), t...)
}

// appendFillers adds evenly spaced nodes on the great circle from the track's end to b.
func appendFillers(t Track, b *Node) Track {
	a := t[len(t)-1]
	if d := b.Pos.Sub(a.Pos); d.Dot(d) <= maxChord*maxChord {
		return t
	}
	arc := float64(sphere.Distance(a.Pos, b.Pos))
	chords := math.Ceil(arc / maxChord)
	sin, cos := math.Sincos(arc / chords / sphere.Radius)
	// Each node is its predecessor turned by one step about the circle's axis.
	p, ahead := a.Pos, a.Pos.Cross(b.Pos).Unit().Cross(a.Pos)
	for k := 1.0; k < chords; k++ {
		p, ahead = p.Scale(cos).Step(ahead, sin), ahead.Scale(cos).Step(p, -sin)
		alt := between(a.Alt, b.Alt, k/chords)
		t = append(t, Node{Time: between(a.Time, b.Time, k/chords), Pos: p, Alt: alt, PlannedAlt: ShortFeet(alt), Point: None, sense: a.sense})
	}
	return t
}

func between[T ~float64 | ~float32](a, b T, share float64) T { return a + T(share)*(b-a) }

// Start is the time of the first node.
func (t Track) Start() unit.Time { return t[0].Time }

// End is the time of the last node.
func (t Track) End() unit.Time { return t[len(t)-1].Time }

// Leg returns the leg flown at an instant, or the nearest leg.
func (t Track) Leg(at unit.Time) int {
	low, high := 0, len(t)-1
	for high-low > 1 {
		if mid := (low + high) >> 1; t[mid].Time <= at {
			low = mid
		} else {
			high = mid
		}
	}
	return low
}

// LegNear is Leg, and quicker for an instant that is few legs from a guess.
func (t Track) LegNear(guess int, at unit.Time) int {
	leg := min(guess, len(t)-2)
	for leg > 0 && t[leg].Time > at {
		leg--
	}
	for leg+2 < len(t) && t[leg+1].Time <= at {
		leg++
	}
	return leg
}

// Duration is the time that a leg takes.
func (t Track) Duration(leg int) unit.Seconds { return t[leg+1].Time.Sub(t[leg].Time) }

// Share tells how much of a leg is flown at an instant. It is under 0 before
// the leg, and over 1 after it.
func (t Track) Share(leg int, at unit.Time) float64 {
	return float64(at.Sub(t[leg].Time) / t.Duration(leg))
}

// State returns the position, on the chord, and the altitude on a leg.
func (t Track) State(leg int, at unit.Time) (sphere.Vec, unit.Feet) {
	a, b, share := &t[leg], &t[leg+1], t.Share(leg, at)
	return a.Pos.Step(b.Pos.Sub(a.Pos), share), between(a.Alt, b.Alt, share)
}

// AltAt is the altitude at an instant.
func (t Track) AltAt(at unit.Time) unit.Feet {
	leg := t.Leg(at)
	return between(t[leg].Alt, t[leg+1].Alt, t.Share(leg, at))
}

// On interpolates a node within a leg. Its position lies on the chord.
func (t Track) On(leg int, at unit.Time) Node {
	a, b, share := &t[leg], &t[leg+1], t.Share(leg, at)
	n := Node{
		Time: at, Pos: a.Pos.Step(b.Pos.Sub(a.Pos), share), Alt: between(a.Alt, b.Alt, share), Point: None, Speed: a.Speed, sense: a.sense,
		PlannedAlt: between(a.PlannedAlt, b.PlannedAlt, share),
	}
	if a.Below|a.Above|b.Below|b.Above != 0 {
		n.Below = RoundUp(between(unit.Feet(a.Below), unit.Feet(b.Below), share))
		n.Above = RoundUp(between(unit.Feet(a.Above), unit.Feet(b.Above), share))
	}
	return n
}

// Velocity is in NM a second.
func (t Track) Velocity(leg int) sphere.Vec {
	return t[leg+1].Pos.Sub(t[leg].Pos).Scale(1 / float64(t.Duration(leg)))
}

// Climb is a leg's vertical speed.
func (t Track) Climb(leg int) unit.FeetPerMinute {
	return unit.FeetPerMinute(float64(t[leg+1].Alt-t[leg].Alt) / float64(t.Duration(leg)/unit.Minute))
}

// During returns the fewest nodes that cover a period.
func (t Track) During(from, to unit.Time) Track { return t[t.Leg(from) : t.Leg(to)+2] }

// Abeam tells when the track comes nearest to a position, on the legs within some time of a guess.
func (t Track) Abeam(pos sphere.Vec, guess unit.Time, within unit.Seconds) unit.Time {
	// Of two equally near passes, as in a holding pattern, the one nearer the guess wins by this
	// many NM for each second. A leg shorter than still, in NM, has no direction.
	const tieBreak, still = 1e-4, 1e-3
	best, least := guess, math.Inf(1)
	for leg, last := t.Leg(guess.Add(-within)), guess.Add(within); ; leg++ {
		chord, off, share := t.Chord(leg), pos.Sub(t[leg].Pos), t.Share(leg, guess)
		if length2 := chord.Dot(chord); length2 > still*still {
			share = off.Dot(chord) / length2
		}
		share = min(max(share, 0), 1)
		at, miss := between(t[leg].Time, t[leg+1].Time, share), off.Step(chord, -share)
		if late := tieBreak * float64(at-guess); miss.Dot(miss)+late*late < least {
			best, least = at, miss.Dot(miss)+late*late
		}
		if leg+2 == len(t) || t[leg+1].Time > last {
			return best
		}
	}
}

// At returns the aircraft's state at an instant of its flight.
func (t Track) At(at unit.Time) traffic.Point {
	pos, alt := t.State(t.Leg(at), at)
	return traffic.Point{Time: at, Pos: pos.LonLat(), Alt: alt}
}

// Angle returns the angle between two aircraft's tracks at an instant.
func (t Track) Angle(other Track, at unit.Time) unit.Degrees {
	return sphere.Angle(t.Velocity(t.Leg(at)), other.Velocity(other.Leg(at)))
}
