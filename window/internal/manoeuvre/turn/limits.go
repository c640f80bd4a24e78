package turn

import (
	"atmsim/traffic/unit"
)

// Altitude stays tied to progress, so a bend that cuts a corner makes a climb or a descent
// steeper. Past briskRate, it may do so by maxSteeper. Both are judgements; less is safer.
const (
	briskRate  unit.FeetPerMinute = 2500
	maxSteeper float64            = 1.1
)

// steepens reports whether the placement asks for a vertical speed that the route does not show to be possible.
func (c *Curve) steepens() bool {
	for leg := c.first; leg < c.last; leg++ {
		if rate := c.bent.Climb(leg); max(rate, -rate) > briskRate && float64(c.base.Duration(leg)) > maxSteeper*float64(c.bent.Duration(leg)) {
			return true
		}
	}
	return false
}
