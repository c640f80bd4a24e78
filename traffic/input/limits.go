package input

import (
	"fmt"
	"runtime/debug"

	"github.com/dustin/go-humanize"

	"atmsim/traffic/input/internal/clean"
)

// Limits on the points held at once. A European day of flight plans has a
// million, and an aircraft that reports twice a second gives 173,000 a day.
const (
	maxFixes      = 100_000_000
	maxFixesPerID = 1_000_000
)

// The memory that reading takes, in bytes, garbage not yet collected included.
const (
	// A fix of 48 bytes, in a slice with room to grow, and then a point of 32.
	bytesPerPoint = 100
	// An id costs as much as this many points, with its labels and its flight.
	pointsPerTrack = 10
	// A callsign, or a set of labels, costs this much beside its text.
	bytesPerText = 150
)

// roomForPoints returns the limit on points: maxFixes, or as many as fit in the
// memory limit of the Go runtime, if that is fewer.
func roomForPoints() int { return int(min(maxFixes, memoryAtHand()/bytesPerPoint)) }

// memoryAtHand returns the runtime's memory limit. It is a variable so that tests can lower it without slowing the
// runtime.
var memoryAtHand = func() int64 { return debug.SetMemoryLimit(-1) }

func (r *reader) tooManyPoints(file, line uint32) error {
	limit := fmt.Sprintf("%d points", r.room)
	if r.room < maxFixes {
		limit += fmt.Sprintf(", which is what fits in the %s of memory at hand", humanize.IBytes(uint64(r.room)*bytesPerPoint))
	}
	if pointsPerTrack*len(r.order) > r.room/2 {
		return r.outOfRoom(fmt.Errorf("%s:%d: %d ids, which count as %d points each, go over the limit of %s: check that the id is a flight's, not a row's",
			r.log.Files[file], line, len(r.order), pointsPerTrack, limit))
	}
	return r.outOfRoom(fmt.Errorf("%s:%d: over the limit of %s: pick one day with --date, or one region with --crossing", r.log.Files[file], line, limit))
}

func (r *reader) tooLong(track *gathered, file, line uint32) error {
	return fmt.Errorf("%s:%d: flight %.40q is over the limit of %d points", r.log.Files[file], line, track.Flight.ID, maxFixesPerID)
}

// maxText is the length of an id or a label, in bytes. Real ones have a few dozen.
const maxText = 1 << 10

// checkTexts refuses an id or a label that is too long to be one.
func (r *reader) checkTexts(file, line uint32, texts ...string) error {
	for _, text := range texts {
		if len(text) > maxText {
			return fmt.Errorf("%s:%d: the id or label %.40q is over the limit of %d bytes", r.log.Files[file], line, text, maxText)
		}
	}
	return nil
}

// hold counts the bytes of a text that is kept, which leave less room for points.
func (r *reader) hold(bytes int) { r.held += bytes }

// overhead returns the memory that ids, callsigns and labels take, as a number of points.
func (r *reader) overhead() int { return pointsPerTrack*len(r.order) + r.held/bytesPerPoint }

// label returns the index of a set of labels in the track, and counts the memory of a new set.
func (r *reader) label(track *gathered, labels clean.Labels) uint8 {
	index := track.Label(labels)
	if int(index) >= track.labelSets {
		track.labelSets++
		r.hold(bytesPerText + len(labels[0]) + len(labels[1]) + len(labels[2]) + len(labels[3]))
	}
	return index
}
