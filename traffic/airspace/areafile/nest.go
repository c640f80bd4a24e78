package areafile

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/paulmach/orb"

	"atmsim/internal/textfile"
	"atmsim/traffic/airspace"
	"atmsim/traffic/unit"
)

// block is a polygon of an .are file. Its levels are swapped if it is
// subtracted, and zero if an .sls file gives them.
type block struct {
	place
	name           string
	floor, ceiling unit.Feet
	shape          orb.MultiPolygon
}

// slice is a line of an .sls file: some levels of a block, as part of a sector.
type slice struct {
	place
	sector, block  string
	floor, ceiling unit.Feet
	subtract       bool
}

const areHeaderFields = 15

// fieldsOf splits a line into its fields. A comment has none.
func fieldsOf(line string) []string {
	fields := strings.Fields(line)
	if len(fields) > 0 && fields[0][0] == '#' {
		return nil
	}
	return fields
}

// firstFields splits the first line that is neither empty nor a comment.
func firstFields(head string) []string {
	for line := range strings.Lines(head) {
		if fields := fieldsOf(line); len(fields) > 0 {
			return fields
		}
	}
	return nil
}

func isAre(head string) bool {
	fields := firstFields(head)
	return len(fields) >= areHeaderFields && !slices.ContainsFunc(fields[:6], func(field string) bool {
		_, err := textfile.ParseNumber(field, '.')
		return err != nil
	})
}

func isSls(head string) bool {
	fields := firstFields(head)
	return len(fields) == 5 && (fields[1] == "+" || fields[1] == "-") && strings.ContainsAny(fields[4], "0123456789")
}

func nextFields(lines *textfile.Lines) []string {
	for lines.Next() {
		if fields := fieldsOf(lines.Text()); len(fields) > 0 {
			return fields
		}
	}
	return nil
}

func (r *reader) readAre(lines *textfile.Lines) error {
	for header := nextFields(lines); header != nil; header = nextFields(lines) {
		b := block{place: place{r.file, lines.Line()}, name: clipped(header[len(header)-1])}
		count, err := strconv.Atoi(header[0])
		if err != nil || len(header) < areHeaderFields {
			return b.errorf("want a block's header of %d fields, the first its number of vertices", areHeaderFields)
		}
		if b.floor, b.ceiling, err = parseLevels(header[4], header[5]); err != nil {
			return b.errorf("%w", err)
		}
		if err := cmp.Or(r.countVertices(max(count, 0)), r.countFeature()); err != nil {
			return b.errorf("%w", err)
		}
		vertices, err := readAreVertices(lines, count)
		if err != nil {
			return err
		}
		if len(vertices) < count {
			return b.errorf("block %s ends after %d of its %d vertices", b.name, len(vertices), count)
		}
		if b.shape, err = r.shapeOf(vertices, b.name); err != nil {
			return b.errorf("block %s: %w", b.name, err)
		}
		r.blocks = append(r.blocks, b)
	}
	return lines.Err()
}

// readAreVertices reads up to count vertices. It returns fewer if the file ends or the next block starts.
func readAreVertices(lines *textfile.Lines, count int) (orb.Ring, error) {
	var vertices orb.Ring
	for len(vertices) < count {
		fields := nextFields(lines)
		if fields == nil || len(fields) >= areHeaderFields {
			break
		}
		var p orb.Point
		for i, field := range fields {
			minutes, err := strconv.ParseFloat(strings.Replace(field, ",", ".", 1), 64)
			if err != nil || len(fields) != 2 {
				return nil, lines.Errorf("want a latitude and a longitude, in minutes of arc")
			}
			p[1-i] = minutes / 60
		}
		p, err := onGlobe(p)
		if err != nil {
			return nil, lines.Errorf("%w", err)
		}
		vertices = append(vertices, p)
	}
	return vertices, lines.Err()
}

func (r *reader) readSls(lines *textfile.Lines) error {
	for fields := nextFields(lines); fields != nil; fields = nextFields(lines) {
		if len(fields) != 5 || fields[1] != "+" && fields[1] != "-" {
			return lines.Errorf("want a sector, + or -, a block, a floor and a ceiling")
		}
		floor, ceiling, err := parseLevels(fields[3], fields[4])
		if err = cmp.Or(err, r.countFeature()); err != nil {
			return lines.Errorf("%w", err)
		}
		r.slices = append(r.slices, slice{place{r.file, lines.Line()}, clipped(fields[0]), clipped(fields[2]), floor, ceiling, fields[1] == "-"})
	}
	return lines.Err()
}

// joinNest makes areas of the blocks: as the .sls files say, or else by their names.
func (r *reader) joinNest() error {
	if len(r.slices) == 0 {
		for _, b := range r.blocks {
			if b.floor == b.ceiling {
				return b.errorf("block %s has no levels: put the .sls file that gives them beside this one, under the same name", b.name)
			}
			sector, _, _ := strings.Cut(b.name, ":")
			r.add(cmp.Or(sector, b.name), "", nestVolume(b.shape, b.floor, b.ceiling, false))
		}
		return nil
	}
	shapes, used := map[string]orb.MultiPolygon{}, map[string]bool{}
	for _, b := range r.blocks {
		shapes[b.name] = append(shapes[b.name], b.shape...)
	}
	for _, s := range r.slices {
		switch shape, ok := shapes[s.block]; {
		case len(shapes) == 0:
			return fmt.Errorf("%s: needs the .are file that draws its blocks beside it, under the same name", s.file)
		case !ok:
			return s.errorf("block %s is not in %s", s.block, r.blocks[0].file)
		case s.floor == s.ceiling:
			return s.errorf("floor and ceiling are both FL%v", s.floor/unit.FL)
		default:
			r.add(s.sector, "", nestVolume(shape, s.floor, s.ceiling, s.subtract))
			used[s.block] = true
		}
	}
	if unused := len(shapes) - len(used); unused > 0 {
		r.file = r.blocks[0].file
		r.warn("%d of its %d blocks are in no sector of %s, and are left out", unused, len(shapes), r.slices[0].file)
	}
	return nil
}

func nestVolume(shape orb.MultiPolygon, floor, ceiling unit.Feet, subtract bool) airspace.Volume {
	v := band(min(floor, ceiling), max(floor, ceiling))
	v.Shape, v.Subtract = shape, subtract || floor > ceiling
	return v
}
