package track

import (
	"math"

	"atmsim/traffic/unit"
)

// catchUpRate is how fast an aircraft that is off its level closes on it. It is
// an assumption: the rate advised for the last 1,000 ft before a level.
const catchUpRate unit.FeetPerMinute = 1000

// CatchUp is the height that such an aircraft makes up during a leg.
func (t Track) CatchUp(leg int) unit.Feet {
	return unit.Feet(catchUpRate) * unit.Feet(t.Duration(leg)/unit.Minute)
}

// LevelOff returns the node that ends the climb or descent of a leg. known is the answer for
// an earlier leg, or 0.
func (t Track) LevelOff(leg, known int) int {
	if known > leg {
		return known
	}
	top := leg + 1
	for top < len(t)-1 && t[top].sense == t[leg].sense {
		top++
	}
	return top
}

// AppendDeviating appends the track as it is flown by an aircraft that starts off its altitude,
// and gains extra(leg) more than the track does on each leg of a climb or a descent. The aircraft
// never passes the level that it is making for, and never jumps: a node is added wherever it
// reaches that level, early or late.
func (t Track) AppendDeviating(dst Track, off unit.Feet, extra func(leg int) unit.Feet) Track {
	dst = append(dst, t[0].AtAlt(t[0].Alt+off))
	for leg, top := 0, 0; leg < len(t)-1; leg++ {
		a, b, up, more := &t[leg], &t[leg+1], t.Sense(leg), unit.Feet(0)
		if up != 0 {
			more = extra(leg)
		}
		if off == 0 && more == 0 {
			dst = append(dst, *b)
			continue
		}
		// The aircraft makes for the line from one altitude to another, and is gap above that.
		from, to := a.Alt, b.Alt
		if up != 0 {
			top = t.LevelOff(leg, top)
			from, to = t[top].Alt, t[top].Alt
		}
		first, gap := len(dst)-1, dst[len(dst)-1].Alt-from
		change, onSlope := unit.Feet(math.Copysign(float64(t.CatchUp(leg)), float64(-gap))), up*gap < 0
		if onSlope {
			change = b.Alt - a.Alt + more
		}
		if share := float64(-gap / change); share < 0 || share > 1 {
			to += gap + change
		} else if at := max(between(a.Time, b.Time, share), a.Time.Add(MinLeg)); gap != 0 && at.Add(MinLeg) < b.Time {
			dst = append(dst, t.On(leg, at).AtAlt(between(from, to, t.Share(leg, at))))
		}
		dst, off = append(dst, b.AtAlt(to)), to-b.Alt
		for i := first; i < len(dst); i++ {
			dst[i].Placed = dst[i].Placed || dst[i].Point == None
		}
		if onSlope { // that part keeps its sense, however shallow it has become
			first++
		}
		dst.SetSenses(first, len(dst)-1)
	}
	return dst
}

// SameAlt is the difference under which two altitudes are one. It is well over the rounding of PlannedAlt.
const SameAlt unit.Feet = 0.5

// OnPlan reports whether no level change has taken the node off its planned altitude.
func (n *Node) OnPlan() bool {
	return math.Abs(float64(n.Alt)-float64(n.PlannedAlt)) < float64(SameAlt)
}

// AtAlt returns the node at another altitude, through an error: one that was on its plan still counts as on it.
func (n Node) AtAlt(alt unit.Feet) Node {
	if n.OnPlan() {
		n.PlannedAlt = ShortFeet(alt)
	}
	n.Alt = alt
	return n
}
