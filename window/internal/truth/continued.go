package truth

import (
	"slices"

	"atmsim/window/internal/track"
)

// Continued returns a flight's real track, left for a nominal one that starts where and when the
// aircraft really is. It flies that with its errors. Nothing changes until the result is given to Follow.
func (fl *Fleet) Continued(f int, flown, nominal track.Track) track.Track {
	start := nominal.Start()
	past := flown[:flown.Leg(start)+1]
	if past[len(past)-1].Time >= start {
		past = past[:len(past)-1]
	}
	return slices.Concat(past, fl.withErrors(f, nominal, start))
}
