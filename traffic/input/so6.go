package input

import (
	"cmp"
	"slices"
	"strings"

	"atmsim/internal/textfile"
	"atmsim/traffic"
	"atmsim/traffic/input/internal/clean"
)

// so6Track is the segments of one flight number.
type so6Track struct {
	*gathered
	segments []segment
}

// so6File gathers the segments of one file. Those of one flight tend to come together, and are collected in run so
// that the track's slice grows once.
type so6File struct {
	*reader
	file     uint32
	byNumber map[string]*so6Track
	inOrder  []*so6Track
	count    int

	last   *so6Track
	number string       // of the last
	labels clean.Labels // of its last segment, as written
	index  uint8        // of those labels
	run    []segment
}

func (r *reader) readSO6(m *textfile.Member) error {
	if r.onlyRecognise {
		return nil
	}
	lines, err := m.Lines(r.opts.dialect())
	if err != nil {
		return err
	}
	defer lines.Close()
	r.noteRecoded(lines)
	var p so6Parser
	f := so6File{reader: r, file: uint32(len(r.log.Files) - 1), byNumber: map[string]*so6Track{}}
	for atTop := true; lines.Next(); {
		p.split(lines.Text())
		s, err := p.parse()
		if err != nil {
			if isSO6Comment(lines.Text(), atTop) {
				continue
			}
			return lines.Errorf("%w", err)
		}
		if atTop = false; !r.wants(s.ends[0].Time) {
			continue
		}
		s.line = uint32(lines.Line())
		if err := f.addSegment(s, p.fields); err != nil {
			return err
		}
	}
	if err := lines.Err(); err != nil {
		return err
	}
	f.endRun()
	var fixes []clean.Fix
	for _, track := range f.inOrder {
		if fixes, err = f.addPoints(track, fixes[:0]); err != nil {
			return err
		}
	}
	return nil
}

func (f *so6File) addSegment(s segment, fields []string) error {
	labels := clean.Labels{fields[so6Callsign], fields[so6Origin], fields[so6Destination], fields[so6Type]}
	changed := f.last == nil || fields[so6Flight] != f.number
	if err := f.checkTexts(f.file, s.line, fields[0], fields[so6Flight], labels[0], labels[1], labels[2], labels[3]); err != nil {
		return err
	}
	if changed {
		f.endRun()
		if f.number = fields[so6Flight]; f.byNumber[f.number] == nil {
			track := &so6Track{gathered: f.track(trackKey{int(f.file), so6ID(fields)}, clean.Planned)}
			f.byNumber[strings.Clone(f.number)], f.inOrder = track, append(f.inOrder, track)
		}
		f.last = f.byNumber[f.number]
	}
	if changed || labels != f.labels {
		f.labels = labels
		for i, text := range labels {
			if labels[i] = label(text); text == "-" { // what stands for no text between spaces
				labels[i] = ""
			}
		}
		f.index = f.label(f.last.gathered, labels)
	}
	// A segment takes the room of one point, and its point that of another.
	if f.count++; f.fixes+2*f.count+f.overhead() > f.room {
		return f.tooManyPoints(f.file, s.line)
	}
	if len(f.last.segments)+len(f.run) >= maxFixesPerID {
		return f.tooLong(f.last.gathered, f.file, s.line)
	}
	s.labels = f.index
	f.run = append(f.run, s)
	return nil
}

func (f *so6File) endRun() {
	if len(f.run) > 0 {
		f.last.segments, f.run = append(f.last.segments, f.run...), f.run[:0]
	}
}

// addPoints turns a track's segments into points, and reuses the memory of fixes. Flight plan systems number their
// segments. Files converted from surveillance do not, and are cleaned more strictly.
func (f *so6File) addPoints(t *so6Track, fixes []clean.Fix) ([]clean.Fix, error) {
	nature := clean.Planned
	for i := 1; i < len(t.segments); i++ {
		if t.segments[i].rank < t.segments[i-1].rank {
			slices.SortStableFunc(t.segments, func(a, b segment) int { return cmp.Compare(a.rank, b.rank) })
			break
		}
	}
	for i, s := range t.segments {
		if s.rank < 1 || i > 0 && s.rank == t.segments[i-1].rank && s.ends != t.segments[i-1].ends {
			nature, t.segments = clean.Recorded, chain(t.segments)
			break
		}
	}
	for _, s := range t.segments {
		for i, end := range s.ends {
			if i == 1 || len(fixes) == 0 || fixes[len(fixes)-1].Point != end {
				fixes = append(fixes, clean.Fix{Point: end, File: f.file, Line: s.line, Labels: s.labels})
			} else {
				fixes[len(fixes)-1].Labels = s.labels // a point's are those of the segment that starts there
			}
		}
	}
	t.segments = nil
	clean.MendMidnight(t.Flight.ID, nature, fixes, &f.log)
	f.track(t.key, nature).Nature = max(t.Nature, nature)
	for _, fix := range fixes {
		if err := f.add(fix); err != nil {
			return nil, err
		}
	}
	return fixes, nil
}

// chain orders segments without ranks so that each follows the one that ends
// where it starts, whatever the order of the lines.
func chain(segments []segment) []segment {
	if isChain(segments) {
		return segments
	}
	slices.SortFunc(segments, func(a, b segment) int {
		return cmp.Or(clean.ComparePoints(a.ends[0], b.ends[0]), clean.ComparePoints(a.ends[1], b.ends[1]))
	})
	next := make([]int, len(segments))
	follows := make([]bool, len(segments))
	for i, s := range segments {
		j, found := slices.BinarySearchFunc(segments, s.ends[1], func(s segment, p traffic.Point) int { return clean.ComparePoints(s.ends[0], p) })
		if found && j == i { // a segment that goes nowhere
			j, found = j+1, j+1 < len(segments) && segments[j+1].ends[0] == s.ends[1]
		}
		if next[i] = -1; found {
			next[i], follows[j] = j, true
		}
	}
	ordered := make([]segment, 0, len(segments))
	done := make([]bool, len(segments))
	for _, inLoop := range []bool{false, true} {
		for head := range segments {
			for i := head; follows[head] == inLoop && i >= 0 && !done[i]; i = next[i] {
				ordered, done[i] = append(ordered, segments[i]), true
			}
		}
	}
	return ordered
}

// isChain reports whether each segment goes forward in time from the end of the last.
func isChain(segments []segment) bool {
	for i := range segments {
		if s := &segments[i]; !(s.ends[1].Time > s.ends[0].Time) || i > 0 && s.ends[0] != segments[i-1].ends[1] {
			return false
		}
	}
	return true
}
