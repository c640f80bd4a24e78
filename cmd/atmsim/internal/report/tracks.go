package report

import (
	"encoding/binary"
	"math"
	"runtime"
	"slices"

	"atmsim/internal/parallel"
	"atmsim/sim"
	"atmsim/traffic"
	"atmsim/traffic/unit"
)

// digits scales a point's time, longitude, latitude and altitude to the whole
// numbers that a trajectory CSV holds: ms, 10⁻⁶ degrees and 0.01 ft.
var digits = [4]float64{1e3, 1e6, 1e6, 1e2}

// grains are how many of those make a step of a point that need not be exact:
// 0.1 s, 10⁻⁴ degrees (11 m) and 10 ft.
var grains = [4]int64{100, 100, 100, 1000}

// trackStreams hold signed varints. Like numbers stand together, and gzip then
// stores once the places that a flown track shares with its plan.
type trackStreams struct {
	// heads has, for each track, its number of points, or zero if it is flown as
	// planned. Then come the number of its exact points, and for each of those
	// how many points it lies after the one before, and its four remainders.
	heads []byte
	// times, places and altitudes have each point's change, in grains.
	times, places, altitudes []byte
}

// encodeTracks packs each flight's planned track, then its flown one, for
// web/js/day/track.js: the lengths of the streams, then the streams. Where a
// pair that the page measures is close, its points have all their digits, so a
// pair that is apart in the files is apart on the page.
func encodeTracks(d *runFiles, s sim.Settings) []byte {
	exact := [2]map[string][]unit.Interval{d.closeSpells(d.planned, s), d.closeSpells(d.flown, s)}
	flights := make([]trackStreams, len(d.planned))
	parallel.Each(runtime.GOMAXPROCS(0), len(flights), func(_, i int) {
		planned, flown := d.planned[i], d.flown[i]
		if slices.Equal(planned.Points, flown.Points) {
			flights[i].add(thin(planned.Points, slices.Concat(exact[0][planned.ID], exact[1][planned.ID])))
			flights[i].add(nil)
			return
		}
		flights[i].add(thin(planned.Points, exact[0][planned.ID]))
		flights[i].add(thin(flown.Points, exact[1][planned.ID]))
	})
	var streams [4][]byte
	for _, f := range flights {
		for k, part := range [4][]byte{f.heads, f.times, f.places, f.altitudes} {
			streams[k] = append(streams[k], part...)
		}
	}
	var lengths []byte
	for _, stream := range streams {
		lengths = binary.AppendVarint(lengths, int64(len(stream)))
	}
	return slices.Concat(lengths, streams[0], streams[1], streams[2], streams[3])
}

func (s *trackStreams) add(points []keptPoint) {
	if s.heads = binary.AppendVarint(s.heads, int64(len(points))); len(points) == 0 {
		return
	}
	var (
		last             [4]int64
		remainders       []byte
		exact, lastExact int
	)
	into := [4]*[]byte{&s.times, &s.places, &s.places, &s.altitudes}
	for i, p := range points {
		if p.exact {
			remainders = binary.AppendVarint(remainders, int64(i-lastExact))
			exact, lastExact = exact+1, i
		}
		for k, value := range coordinates(p.Point) {
			fine := math.Round(value * digits[k])
			coarse := int64(math.Round(fine / float64(grains[k])))
			*into[k], last[k] = binary.AppendVarint(*into[k], coarse-last[k]), coarse
			if p.exact {
				remainders = binary.AppendVarint(remainders, int64(fine)-coarse*grains[k])
			}
		}
	}
	s.heads = append(binary.AppendVarint(s.heads, int64(exact)), remainders...)
}

func coordinates(p traffic.Point) [4]float64 {
	return [4]float64{float64(p.Time), p.Pos.Lon(), p.Pos.Lat(), float64(p.Alt)}
}
