package track

import "atmsim/traffic/unit"

// LevelRate is the vertical speed under which a leg counts as level. Recorded
// cruises wander by less, and no climb or descent is cleared at less.
const LevelRate unit.FeetPerMinute = 300

// Sense is +1 on a climbing leg, −1 on a descending one, and 0 on a level one.
func (t Track) Sense(leg int) unit.Feet { return unit.Feet(t[leg].sense) }

// SetSenses takes note, in place, of new altitudes from one node to another.
func (t Track) SetSenses(first, last int) {
	for i := first; i < last; i++ {
		t[i].sense = senseOf(&t[i], &t[i+1])
	}
}

func senseOf(a, b *Node) int8 {
	switch least := unit.Feet(LevelRate) * unit.Feet(b.Time.Sub(a.Time)/unit.Minute); {
	case b.Alt-a.Alt >= least:
		return 1
	case a.Alt-b.Alt >= least:
		return -1
	}
	return 0
}

// Above returns the unbroken period, within bounds, that the aircraft spends at
// or above an altitude around an instant. If it is not there at that instant,
// ok is false.
func (t Track) Above(alt unit.Feet, around unit.Time, bounds unit.Interval) (period unit.Interval, ok bool) {
	from, to := max(t.Start(), bounds.Start), min(t.End(), bounds.End)
	at := min(max(around, from), to)
	leg := t.Leg(at)
	if from >= to || t.AltAt(at) < alt {
		return unit.Interval{}, false
	}
	for i := leg; i >= 0 && t[i+1].Time > from; i-- {
		if t[i].Alt < alt {
			from = max(from, t.Passes(i, alt))
			break
		}
	}
	for i := leg + 1; i < len(t) && t[i-1].Time < to; i++ {
		if t[i].Alt < alt {
			to = min(to, t.Passes(i-1, alt))
			break
		}
	}
	return unit.Interval{Start: from, End: to}, from < to
}

// Passes tells when a leg that is not flat passes an altitude.
func (t Track) Passes(leg int, alt unit.Feet) unit.Time {
	a, b := &t[leg], &t[leg+1]
	return between(a.Time, b.Time, float64((alt-a.Alt)/(b.Alt-a.Alt)))
}

// Band returns the least and the greatest altitude that the aircraft may have
// at an instant of a leg, which is extended if need be.
func (t Track) Band(leg int, at unit.Time) (low, high unit.Feet) {
	a, b, share := &t[leg], &t[leg+1], t.Share(leg, at)
	lowA, highA := a.Band()
	lowB, highB := b.Band()
	return between(lowA, lowB, share), between(highA, highB, share)
}

// Band returns the least and the greatest altitude that the aircraft may have at the node.
func (n *Node) Band() (low, high unit.Feet) {
	return n.Alt - unit.Feet(n.Below), n.Alt + unit.Feet(n.Above)
}

// Extent is Band over a period that starts on one leg and ends on another.
func (t Track) Extent(first int, from unit.Time, last int, to unit.Time) (low, high unit.Feet) {
	low, high = t.Band(first, from)
	l, h := t.Band(last, to)
	for i := first + 1; ; i++ {
		low, high = min(low, l), max(high, h)
		if i > last {
			return low, high
		}
		l, h = t[i].Band()
	}
}
