package clean

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"atmsim/traffic"
	"atmsim/traffic/unit"
)

// join sorts the tracks by id, and joins those of one id that different files
// hold if they are one flight.
func join(tracks []*Track, log *Log) []*Track {
	for _, t := range tracks {
		if len(t.labels) > 1 {
			t.labelsOf(t.Fixes).give(&t.Flight)
		}
	}
	slices.SortFunc(tracks, func(a, b *Track) int {
		if order := strings.Compare(a.Flight.ID, b.Flight.ID); order != 0 {
			return order
		}
		return cmp.Or(compareFixes(*earliest(a), *earliest(b)), compareFixes(*latest(a), *latest(b)),
			strings.Compare(a.Flight.Callsign, b.Flight.Callsign))
	})
	kept := tracks[:0]
	for _, t := range tracks {
		i := len(kept) - 1
		for i >= 0 && kept[i].Flight.ID == t.Flight.ID && !continues(kept[i], t) {
			i--
		}
		if i < 0 || kept[i].Flight.ID != t.Flight.ID {
			kept = append(kept, t)
			continue
		}
		log.NoteFix(joined, t.Flight.ID, earliest(t))
		for j := range t.Fixes {
			if len(t.labels) > 0 {
				t.Fixes[j].Labels = kept[i].Label(t.labels[t.Fixes[j].Labels])
			}
		}
		kept[i].Fixes, kept[i].Nature = append(kept[i].Fixes, t.Fixes...), max(kept[i].Nature, t.Nature)
	}
	return kept
}

func earliest(t *Track) *Fix { f := slices.MinFunc(t.Fixes, compareFixes); return &f }
func latest(t *Track) *Fix   { f := slices.MaxFunc(t.Fixes, compareFixes); return &f }

// continues reports whether b, which starts no earlier than a, has a's labels
// and either starts on one of a's points or can be reached from its end.
func continues(a, b *Track) bool {
	const longestSeam = 2 * unit.Hour
	f, g := a.Flight, b.Flight
	if f.ID == Unnamed || f.Callsign != g.Callsign || f.Origin != g.Origin || f.Destination != g.Destination || f.AircraftType != g.AircraftType {
		return false
	}
	end, start := latest(a), earliest(b)
	holds := func(t *Track, f *Fix) bool {
		return slices.ContainsFunc(t.Fixes, func(g Fix) bool { return g.Point == f.Point })
	}
	if holds(a, start) {
		return holds(b, end) || holds(a, latest(b))
	}
	return airliner.allows(end, start) && start.Time.Sub(end.Time) <= longestSeam
}

// Piece is a cleaned flight before duplicates are merged and ids made distinct.
type Piece struct {
	traffic.Flight
	file  string // where its first point was read
	line  uint32
	later bool // whether its track gave another flight before it

	nature   Nature
	sampled  bool // whether it was made of reports
	military bool
	sign     string // its callsign, if that is distinctive
}

func (p *Piece) place() string { return fmt.Sprintf("%s:%d", p.file, p.line) }

// name gives the later flights of one id the ids "id-2", "id-3" and so on.
func name(pieces []*Piece, log *Log) []traffic.Flight {
	order := func(a, b *Piece) int {
		if a.ID != b.ID {
			return strings.Compare(a.ID, b.ID)
		}
		return ComparePoints(a.Points[0], b.Points[0])
	}
	if !slices.IsSortedFunc(pieces, order) {
		slices.SortStableFunc(pieces, order)
	}
	taken := func(id string) bool {
		_, found := slices.BinarySearchFunc(pieces, id, func(p *Piece, id string) int { return strings.Compare(p.ID, id) })
		return found
	}
	flights := make([]traffic.Flight, len(pieces))
	suffix, changed := 1, false
	for i, p := range pieces {
		if flights[i] = p.Flight; i == 0 || p.ID != pieces[i-1].ID {
			suffix = 1
			continue
		}
		for changed = true; taken(flights[i].ID); {
			suffix++
			flights[i].ID = fmt.Sprintf("%s-%d", p.ID, suffix)
		}
		if !p.later && !pieces[i-1].later {
			log.Note(renamed, func() string { return describe(p.place(), flights[i].ID, p.Points[0]) })
		}
	}
	if changed {
		slices.SortFunc(flights, func(a, b traffic.Flight) int { return strings.Compare(a.ID, b.ID) })
	}
	return flights
}
